import pytest

import netrel
from netrel import Network
from netrel.views.report import printout
from tests.printing.reading import NAMES, opened, pages_of, squeezed, within_margins

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")


def ring():
    """Each name is that of a cable, a node and a type."""
    net = Network(NAMES[0], NAMES[9], name=NAMES[22])
    for place, name in enumerate(NAMES):
        net.add_type(name, unreliability=0.001 * (place + 1))
        net.add_cable(name, name, NAMES[place - 1], type=name)
    return net


def town(side):
    """Streets of houses, each fed from the first, with coordinates."""
    net = Network("0/0")
    for x in range(side):
        for y in range(side):
            net.add_node(f"{x}/{y}", x=x, y=y, customers=5)
            if x or y:
                before = f"{x}/{y - 1}" if y else f"{x - 1}/0"
                net.add_cable(f"C{x}/{y}", before, f"{x}/{y}", failures_per_year=0.01, repair_hours=5)
    return net


@pytest.mark.parametrize(("page", "size"), [("A4", (595, 842)), ("A3", (842, 1191)), ("letter", (612, 792))])
def test_both_forms_have_the_summary_and_every_name_on_their_paper(page, size, tmp_path):
    written = netrel.report(ring(), tmp_path / "r.pdf", page=page)
    pages = pages_of((tmp_path / "r.pdf").read_bytes())
    assert (round(pages[0].width), round(pages[0].height)) == size and within_margins(pages)
    assert squeezed(written.summary[0]) in squeezed(pages[0].text)
    assert "Which cable matters most" not in pages[0].text
    text = squeezed("".join(own.text for own in pages))
    assert all(squeezed(f"type {name}") in text for name in NAMES)

    netrel.report(ring(), tmp_path / "r.docx", page=page)
    word = opened((tmp_path / "r.docx").read_bytes())
    assert (round(word.sections[0].page_width.pt), round(word.sections[0].page_height.pt)) == size
    headings = [own.text for own in word.paragraphs if own.style.name == "Heading 1"]
    assert "Formula" in headings and all(squeezed(heading) in text for heading in headings)
    assert [row.cells[0].text for row in word.tables[-1].rows[1:]] == NAMES
    assert word.element.body.xpath(".//m:oMath")


def test_sheets_close_the_report_and_what_is_left_out_is_said(tmp_path, monkeypatch):
    def pages():
        netrel.report(town(17), tmp_path / "r.pdf", objective="saidi")
        return [own.text for own in pages_of((tmp_path / "r.pdf").read_bytes())]

    whole = pages()
    assert "numbered sheets at the end" in whole[0] and "Sheet " in whole[-1]
    assert "The first 40 rows are printed" in " ".join(whole)
    monkeypatch.setattr(printout, "MAX_SHEETS", 1)
    shortened = pages()
    assert "too many to attach" in shortened[0] and len(shortened) < len(whole)
