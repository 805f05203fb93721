"""Turn a document into a printout, which is then set as PDF or for Word."""

import re
from collections.abc import Iterator, Sequence
from typing import assert_never

from netrel.printing import pieces
from netrel.printing.pieces import MUTED, Piece, Printout, Prose, Run
from netrel.symbolic.export.equations import equations
from netrel.views.diagram.paper import MARGIN, PAPERS, room_on
from netrel.views.report import blocks
from netrel.views.report.document import Chapter, Document
from netrel.views.report.section import command
from netrel.wording import counted, printable

RANKED_ROWS = 40
"""The rows of the ranking that are printed."""
MAX_ROWS = 500
"""The same for any other table."""
MAX_SHEETS = 16
"""The most numbered sheets of the drawing that are attached."""
MAX_LINES = 400
"""The most lines of a formula that is printed."""

_MOST_ON_SHEETS = 4000
"""With more components, the sheets would be too many, and are not even drawn."""
_CAPTION_HEIGHT = 60.0
_PLOT_WIDTH = 330.0
_COLOURS: dict[blocks.Tone, str | None] = {
    "plain": None,
    "missing": MUTED,
    "passed": "0A6B3D",
    "caution": "8A4B00",
    "alarm": "B3001B",
}


def printout_of(document: Document, page: str) -> Printout:
    layout = _Layout(document, room_on(page))
    first = [own for own in document.chapters if own.section.place in ("first page", "diagram")]
    rest = [own for own in document.chapters if own.section.place not in ("first page", "diagram")]
    content = [*_opening(document), *layout.chapters(first), pieces.PageBreak(), *layout.chapters(rest)]
    return Printout(printable(document.title), content + layout.sheets, PAPERS[page], MARGIN)


def _opening(document: Document) -> Iterator[Piece]:
    yield Prose([Run(f"Reliability report · {document.date}")], "note", MUTED)
    yield Prose(_runs(document.title), "title")
    yield Prose(_runs(document.headline), "headline")
    yield Prose(_runs(document.introduction.text))
    for finding, _ in document.summary:
        yield Prose(_runs(finding.text), "bullet")
    for notice in document.notices:
        yield Prose(_runs(notice.text), "bullet", _COLOURS[notice.tone])


class _Layout:
    """Turns blocks into pieces, and gathers the numbered sheets, which close the document."""

    def __init__(self, document: Document, room: complex) -> None:
        self._components, self._room = document.net.components, room
        self.sheets: list[Piece] = []

    def chapters(self, chapters: Sequence[Chapter]) -> Iterator[Piece]:
        for chapter in chapters:
            yield pieces.Heading(printable(chapter.section.title), 1, chapter.section.name)
            for block in chapter.content.blocks:
                yield from self._block(block)

    def _block(self, block: blocks.Block) -> Iterator[Piece]:
        match block:
            case blocks.Heading():
                yield pieces.Heading(printable(block.text), 2, block.name)
            case blocks.Paragraph():
                yield Prose(_runs(block.text), "body", _COLOURS[block.tone])
            case blocks.Bullets():
                yield from (Prose(_runs(item), "bullet", _COLOURS[block.tone]) for item in block.items)
            case blocks.Facts():
                yield from _caption(block.caption)
                rows = [(_plain(label), _plain(value)) for label, value in block.rows]
                yield from [pieces.Grid((), rows, (False, False))] if rows else []
            case blocks.Table():
                yield from _caption(block.caption)
                yield from _table(block, MAX_ROWS)
            case blocks.Ranking():
                yield from _table(block, RANKED_ROWS)
            case blocks.Picture():
                yield _image(block.svg.decode(), block.description, complex(_PLOT_WIDTH, self._room.imag))
            case blocks.Drawing():
                yield from self._drawing(block)
            case blocks.Equations():
                yield from self._equations(block)
            case blocks.Illustrated():
                for own in [block.picture, *block.blocks] if block.picture else block.blocks:
                    yield from self._block(own)
            case _:
                assert_never(block)

    def _drawing(self, drawing: blocks.Drawing) -> Iterator[Piece]:
        yield _image(drawing.diagram.svg, "The network", self._room - _CAPTION_HEIGHT * 1j)
        sheets: Sequence[str] = ()
        more = ""
        if len(self._components) > _MOST_ON_SHEETS or len(drawing.diagram.sheets) > MAX_SHEETS:
            more = f"Sheets that show it in detail are too many to attach: {command('draw')} writes them."
        elif sheets := drawing.diagram.sheets:
            more = f"It is shown in detail on {counted(len(sheets), 'numbered sheet')} at the end."
        if caption := f"{drawing.caption} {more}".strip():
            yield _note(printable(caption))
        for number, svg in enumerate(sheets, 1):
            size = _size_of(svg)
            turned = size.real > max(size.imag, self._room.real + 1)
            room = complex(self._room.imag, self._room.real) if turned else self._room
            self.sheets.append(pieces.Plate(_image(svg, f"Sheet {number} of {len(sheets)}", room)))

    def _equations(self, block: blocks.Equations) -> Sequence[Piece]:
        if len(block.lines) <= MAX_LINES:
            return equations(block.lines, self._components)
        return [_note(f"Its {len(block.lines):,} lines are not printed. The report as a web page has them.")]


def _table(table: blocks.Table | blocks.Ranking, most: int) -> Iterator[Piece]:
    rows = [
        [_plain(own.text if isinstance(own, blocks.Number) else own) for own in row.cells]
        for row in table.rows[:most]
    ]
    yield pieces.Grid(
        [_plain(own.title) for own in table.columns], rows, [own.numeric for own in table.columns]
    )
    if len(table.rows) > most:
        yield _note(f"The first {most} rows are printed. The report as a web page has {len(table.rows):,}.")


def _caption(text: str) -> list[Piece]:
    return [Prose(_runs(text), "caption")] if text else []


def _note(text: str) -> Prose:
    return Prose([Run(text)], "note", MUTED)


def _image(svg: str, description: str, room: complex) -> pieces.Image:
    """At its own size, or smaller if it would not fit."""
    size = _size_of(svg)
    return pieces.Image(
        svg, size * min(1, room.real / size.real, room.imag / size.imag), printable(description)
    )


def _size_of(svg: str) -> complex:
    box = re.search(r'viewBox="([^"]*)"', svg)
    assert box
    *_, width, height = box[1].split()
    return complex(float(width), float(height))


def _plain(text: blocks.Text) -> str:
    return "".join(run.text for run in _runs(text))


def _runs(text: blocks.Text | blocks.Inline) -> list[Run]:
    match text:
        case str():
            return [Run(printable(text).replace(" %", "\u00a0%"))]
        case blocks.Span():
            return [Run(printable(text.text), text.style)]
        case blocks.Link():
            return [Run(printable(text.text), link=text.target)]
        case blocks.LineBreak():
            return [Run("\n")]
        case list():
            return [run for part in text for run in _runs(part)]
    assert_never(text)
