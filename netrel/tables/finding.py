"""Find the table in a source: the sheet or the delimiter, and the header among title rows."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from netrel.errors import InputError, listing, unknown
from netrel.tables.sources import workbooks
from netrel.tables.sources.grids import Grid, filled, text_grids
from netrel.tables.table import Hints, hint
from netrel.tables.vocabulary import Score, Vocabulary, titles_of


class Header(NamedTuple):
    """The row of a grid that is most like a header."""

    score: Score
    place: int
    joined: list[str] | None = None
    """The titles, if the header goes on in the next row."""


def in_text(text: str, words: Vocabulary) -> Grid:
    """Split by the delimiter that gives the best header."""
    grids = text_grids(text)
    headers = [header_of(grid, words) for grid in grids]
    best = max(range(len(grids)), key=lambda index: headers[index].score)
    grid = grids[best]
    if grid.head and len(grid.head[headers[best].place]) == 1 and "," in text:
        return grids[-1]  # a lone column, in which the comma is a decimal mark
    return grid


def in_workbook(
    data: bytes, words: Vocabulary, hints: Hints, shared: bool, among_sheets: bool = False
) -> Grid:
    """The sheet that the user named, or else the only one with the columns needed."""
    sheets = workbooks.sheet_grids(data)
    named = {own: name for name in hints.sheets if (own := _sheet(name, sheets))}
    if hints.sheets and not named and not shared:
        raise unknown("sheet", hints.sheets[0], sheets)
    grids = [sheets[own]() for own in named]
    fitting = [grid for grid in grids if header_of(grid, words).score.fits]
    if not fitting and (shared or not named):
        grids = [read() for read in sheets.values()]
        fitting = [grid for grid in grids if header_of(grid, words).score.fits]
        fitting = [grid for grid in fitting if not grid.hidden] or fitting
    if len(fitting) > 1:
        several = listing(grid.sheet for grid in fitting)
        raise InputError(f"sheets {several} all have the columns needed; choose one with {hint('sheet')}")
    if not (grids := [grid for grid in grids if any(map(filled, grid.head))]):
        raise InputError("the sheet is empty")
    grid = fitting[0] if fitting else max(grids, key=lambda grid: header_of(grid, words).score)
    hints.used.add(named.get(grid.sheet or ""))
    if grid.sheet not in named:
        full = [own for own in grids if _holds_a_table(own) and not own.hidden]
        others = [own.sheet for own in full if own is not grid]
        if others and not among_sheets:
            grid = grid._replace(
                doubts=(f"sheet {listing(others)} lacks the columns needed, and was not read",)
            )
        if grid.hidden:
            grid = grid._replace(
                doubts=(*grid.doubts, f"this sheet is hidden; {hint('sheet')} chooses another")
            )
    return grid if len(sheets) > 1 else grid._replace(sheet="")


def _holds_a_table(grid: Grid) -> bool:
    return sum(len(filled(row)) > 1 for row in grid.head) > 1


def _sheet(name: str, sheets: Mapping[str, Callable[[], Grid]]) -> str | None:
    """By its name, whatever the case, or else by its number from 1."""
    numbered = {str(place): own for place, own in enumerate(sheets, 1)}
    return (numbered | {own.strip().casefold(): own for own in sheets}).get(name.strip().casefold())


def header_of(grid: Grid, words: Vocabulary) -> Header:
    """A title may have known words too, but fewer than the header."""
    best = Header(Score(fits=False, known=0), place=0)
    for index, row in enumerate(grid.head):
        score = words.score(titles_of(row), strictly=best.score.fits and best.score.known > 1)
        if not score.fits and any(title.replace(".", "").isdigit() for title in titles_of(row)):
            score = score._replace(known=0)  # a record, though it may have a word such as "Suspended"
        if not score.known:
            score = score._replace(width=len(filled(row)))
        if score > best.score:
            best = Header(score, index)
        if best.score.fits and best.score.known > 1 and index > best.place + 2:
            break
    for top in range(max(best.place - 1, 0), min(best.place + 1, len(grid.head) - 1)):
        if joined := words.joined(grid.head[top], grid.head[top + 1]):
            score = words.score(joined)
            if score.known and score > best.score:
                best = Header(score, top, joined)
    return best
