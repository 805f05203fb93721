"""Signs, in a column as a whole, that cells which each read well do not mean what they seem to."""

import re
from collections.abc import Iterator

from netrel.errors import InputError, listing
from netrel.tables.headers import plain
from netrel.tables.layouts import Column
from netrel.tables.lives.status_cells import StatusCells
from netrel.tables.sources.marked import Marked
from netrel.tables.table import column_hint
from netrel.tables.values.cells import Cells


def doubts_of(title: str, cells: Cells, column: Column, values: list[object], typed: bool) -> Iterator[str]:
    """What to warn of. Raises InputError where no reading is likely enough. `typed` is for a workbook."""
    match, units = cells.match, sorted({unit.name for unit in cells.units})
    yield from (doubt for _, doubt in sorted(cells.doubts.items()))
    if match.remark and match.key == "cost":
        yield f"the values stay in {match.remark!r}, so a budget must be in that unit too"
    elif match.remark:
        yield f"{match.remark!r} is not understood, so the values are read as {match.key!r}, as they stand"
    if re.search(r"\bm(Ω|Ω|Ohm)", title):
        yield "read as megohms, not milliohms"

    if column.unit is None and len(units) > 1:
        raise InputError(f"mixes the units {listing(units)}")
    if units and cells.assumed and match.key != "cost" and (column.unit is None or column.usual):
        raise InputError(f"only some cells state their unit, and {cells.assumed:g} does not")
    if column.usual is not None and cells.assumed:
        if cells.assumed > column.usual:
            advice = f"put it in the header, or give {column_hint(match.key, title)} for {column.unit}"
            raise InputError(f"does not state the unit of {cells.assumed:g}; {advice}")
        yield f"states no unit, so it is read as {column.unit}"

    if match.unit and match.unit.name == "percent" and not match.named:
        # A cell that a spreadsheet shows as 99.5 % holds 0.995.
        small = any(isinstance(value, float) and 0 < value <= 0.01 for value in values)
        if small and (match.key == "reliability" or (typed and any(map(_is_fraction, cells.given)))):
            raise InputError(
                "says %, but its values may be fractions already; if so give "
                f"{column_hint(f'{match.key}_fraction', title)}, "
                f"and if not {column_hint(f'{match.key}_percent', title)}"
            )
    elif match.key == "unreliability" and "percent" in units and not all(map(_is_percent, cells.given)):
        yield "only some cells have %, so the others are read as fractions"

    has_codes = isinstance(cells, StatusCells) and cells.has_codes
    if has_codes and plain(title) in column.two_faced.split() and not match.named:
        yield (
            "1 is read as a survivor, but under this header some data sets have 1 for a failure; "
            f"give {column_hint('failed', title)} if this one does, or else {column_hint('censored', title)}"
        )

    if match.key == "count" and plain(title) != "count" and not match.named:
        denial = column_hint("count", "")
        if _is_numbering(values):
            raise InputError(
                f"seems to number the rows; give {denial} if so, or else {column_hint('count', title)}"
            )
        yield f"read as the count of what each row stands for; {denial} denies that"


def _is_numbering(values: list[object]) -> bool:
    if len(values) < 3 or not isinstance(values[0], float):
        return False
    first = int(values[0])
    return values == list(range(first, first + len(values)))


def _is_fraction(cell: object) -> bool:
    return isinstance(cell, float) and 0 < cell <= 1


def _is_percent(cell: object) -> bool:
    return not cell or isinstance(cell, Marked) or "%" in str(cell)
