import random

import pytest

from netrel import ModelWarning
from netrel.printing.measures import columns_of
from netrel.printing.pdf import pdf
from netrel.printing.pieces import Grid, Heading, Image, PageBreak, Plate, Printout, Prose, Run
from netrel.printing.word import word
from tests.printing.reading import NAMES, opened, pages_of, squeezed, through_libreoffice, within_margins

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 180 120"><text x="30" y="60">%s</text></svg>'


def sample():
    """Every name in every place, a wide and long table, and two sheets of which one lies on its side."""
    header = [f"Column{place}" for place in range(12)]
    rows = [[f"row{number}", "W" * 40, "some more words", *["123,456.789"] * 9] for number in range(30)]
    pieces = [
        Prose(
            [Run("See "), Run("the names", link="names"), Run(" or ", "code"), Run("nothing", link="gone")]
        ),
        Prose([Run("y" * 300)]),
        Image(SVG % "Würzburg", 90 + 60j, NAMES[-1]),
        PageBreak(),
        Heading("Names", 1, "names"),
        *(own for name in NAMES for own in (Heading(name, 2), Prose([Run(name, "strong")], "bullet"))),
        Grid((), [[name] for name in NAMES], [False]),
        Grid(header, rows, [False] * 3 + [True] * 9),
        Plate(Image(SVG % "first", 720 + 480j, "")),
        Plate(Image(SVG % "second", 480 + 728j, "")),
    ]
    return Printout("#title $", pieces)


@pytest.mark.parametrize("form", ["pdf", "word"])
def test_the_pages_hold_what_they_were_given(form, tmp_path):
    pages = pages_of(pdf(sample())) if form == "pdf" else through_libreoffice(word(sample()), tmp_path)
    assert within_margins(pages)
    assert all(f"Page {number} of {len(pages)}" in page.text for number, page in enumerate(pages, 1))
    assert "y" * 300 in squeezed(pages[0].text) and pages[1].text.startswith("Names")
    text = squeezed("".join(page.text for page in pages))
    assert all(text.count(squeezed(name)) >= 3 for name in NAMES)
    with_rows = [squeezed(page.text) for page in pages if "row" in page.text]
    assert len(with_rows) > 1 and all("Col" in page for page in with_rows)
    assert [page.width > page.height for page in pages[-3:]] == [False, True, False]
    assert "row29" in squeezed(pages[-3].text)


def test_word_has_real_styles_and_every_name_as_it_is():
    document = opened(word(sample()))
    for style in ("Heading 2", "List Bullet"):
        assert [own.text for own in document.paragraphs if own.style.name == style] == NAMES
    assert [row.cells[0].text for row in document.tables[0].rows] == NAMES
    body = document.element.body
    assert body.xpath(".//w:hyperlink/@w:anchor") == body.xpath(".//w:bookmarkStart/@w:name") != []
    assert {part.content_type for part in document.part.package.image_parts} == {"image/png"}


def test_a_character_that_no_font_has_is_named_and_spelled():
    with pytest.warns(ModelWarning, match="no font on this machine has"):
        written = pdf(Printout("", [Prose([Run("a\U0010fffdЖ")])]))
    assert "a[U+10FFFD]Ж" in pages_of(written)[0].text


def test_columns_never_exceed_their_room():
    rng = random.Random(1)
    for _ in range(200):
        count, room = rng.randint(1, 30), rng.uniform(400, 730)
        header, *rows = [
            ["".join(rng.choices("iW 1电", k=rng.choice([0, 3, 12, 90]))) for _ in range(count)]
            for _ in range(rng.randint(1, 4))
        ]
        columns = columns_of(Grid(header, rows, [rng.random() < 0.5 for _ in header]), room)
        assert sum(columns.widths) <= room + 1e-9 and min(columns.widths) > 6 and columns.text_size >= 6
