"""Find the table in a source: the sheet or the delimiter, and the header among title rows."""

from collections.abc import Callable, Mapping

from netrel.errors import InputError, listing, unknown
from netrel.tables.headers import Vocabulary, titles_of
from netrel.tables.sources import workbooks
from netrel.tables.sources.grids import Grid, filled, text_grids
from netrel.tables.table import Hints


def in_text(text: str, words: Vocabulary) -> Grid:
    """Split by the delimiter that gives the best header."""
    grids = [(*header_of(grid, words), grid) for grid in text_grids(text)]
    _, place, grid = max(grids, key=lambda found: found[0])
    lone = grid.head and len(grid.head[place]) == 1 and "," in text  # then the comma is a decimal mark
    return grids[-1][2] if lone else grid


def in_workbook(data: bytes, words: Vocabulary, hints: Hints, shared: bool) -> Grid:
    """The sheet that the user named, or else the only one with the columns needed."""
    sheets = workbooks.sheet_grids(data)
    named = {own: name for name in hints.sheets if (own := _sheet(name, sheets))}
    if hints.sheets and not named and not shared:
        raise unknown("sheet", hints.sheets[0], sheets)
    grids = [sheets[own]() for own in named]
    fitting = [grid for grid in grids if header_of(grid, words)[0][0]]
    if not fitting and (shared or not named):
        grids = [read() for read in sheets.values()]
        fitting = [grid for grid in grids if header_of(grid, words)[0][0]]
        fitting = [grid for grid in fitting if not grid.hidden] or fitting
    if len(fitting) > 1:
        several = listing(grid.sheet for grid in fitting)
        raise InputError(f"sheets {several} all have the columns needed; choose one with --sheet")
    if not (grids := [grid for grid in grids if any(map(filled, grid.head))]):
        raise InputError("the sheet is empty")
    grid = fitting[0] if fitting else max(grids, key=lambda grid: header_of(grid, words)[0])
    hints.used.add(named.get(grid.sheet or ""))
    if grid.sheet not in named:
        full = [own for own in grids if sum(len(filled(row)) > 1 for row in own.head) > 1 and not own.hidden]
        if others := [own.sheet for own in full if own is not grid]:
            grid = grid._replace(
                doubts=(f"sheet {listing(others)} lacks the columns needed, and was not read",)
            )
        if grid.hidden:
            grid = grid._replace(doubts=(*grid.doubts, "this sheet is hidden; --sheet chooses another"))
    return grid if len(sheets) > 1 else grid._replace(sheet="")


def _sheet(name: str, sheets: Mapping[str, Callable[[], Grid]]) -> str | None:
    """By its name, whatever the case, or else by its number from 1."""
    numbered = {str(place): own for place, own in enumerate(sheets, 1)}
    return (numbered | {own.strip().casefold(): own for own in sheets}).get(name.strip().casefold())


def header_of(grid: Grid, words: Vocabulary) -> tuple[tuple[bool, int, int], int]:
    """How well the best header fits, and its place. A title may have known words too, but fewer."""
    best, place = (False, 0, 0), 0
    for index, row in enumerate(grid.head):
        fits, known = words.score(titles_of(row))
        if (score := (fits, known, 0 if known else len(filled(row)))) > best:
            best, place = score, index
        if best[0] and best[1] > 1 and index > place + 2:
            break
    return best, place
