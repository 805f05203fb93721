"""Read a register's rows, and hold them against the types and the tables that they name."""

from netrel.arguments import argument
from netrel.errors import InputError, listing, unknown
from netrel.files.register.layout import REGISTER
from netrel.files.sheets.kinds import LAYOUTS, kind_named
from netrel.files.sheets.sheet import Sheet, only_sheet
from netrel.files.sheets.side_tables import SideTable
from netrel.files.sheets.workbook import Names, Workbook
from netrel.network.network import Network
from netrel.tables.reader import Records, read
from netrel.tables.table import Hints, Source, with_hints
from netrel.tables.values.flags import yes_or_no

_SUGGESTIONS = 20


def read_cables(source: Source, book: Workbook | None, hints: Hints, *, last: bool) -> Records:
    """The rows of the register. It is `last` if no other file is left to take a hint."""
    sheet = _sheet_in(book, hints, last) if book else None
    table = sheet.table() if sheet else with_hints(source, hints, last=last)
    records = read(table, REGISTER, "the register")
    ends = [records.columns.get(key, ()) for key in ("from", "to")]
    if all(yes_or_no(end) is not None for column in ends for end in column):
        sheet = sheet or (book.sheets[0] if book else only_sheet(source, hints, REGISTER, records.name))
        _refuse_marks(sheet, records.name)
    return records


def _sheet_in(book: Workbook, hints: Hints, last: bool) -> Sheet | None:
    """None leaves it to the reader, which says best what is amiss with a sheet or a hint."""
    if len(book.sheets) < 2:
        return None
    chosen = [own.name for name in hints.sheets if (own := book.sheet_called(name))]
    if last and hints.sheets and not chosen:
        return None
    sheet = book.register(hints)
    chooses_side_table = any(kind_named(str(name)) in LAYOUTS for name in chosen)
    if sheet and last and hints.sheets and sheet.name not in chosen and not chooses_side_table:
        return None
    return sheet


def _refuse_marks(sheet: Sheet, name: str) -> None:
    """Nodes may well be called 0 and 1, or A and X, but then no cell is empty."""
    marks = [
        column.title
        for column in sheet.marks()
        if any(cell == "" or (len(cell) > 1 and cell.isalpha()) for cell in column.cells)
    ]
    if marks and len(sheet.marks()) == 2:
        raise InputError(
            f"{name}: column {listing(marks)} holds yes and no, so this is a table of nodes and no register; "
            f"give it with {argument('nodes')}, beside a table of cables"
        )


def names_of(records: Records) -> Names:
    columns = records.columns
    return {
        "node": {*columns.get("from", ()), *columns.get("to", ())},
        "type": set(columns.get("type", ())) - {None},
        "risk": {risk for risks in columns.get("risks", ()) for risk in risks or ()},
    }


def add_missing_types(net: Network, records: Records, table: SideTable, *, fitted: bool) -> None:
    """Define the types that the cables name and `net` lacks, and blame the rows that may not name them.

    They may if their laws are to be `fitted`, or the type's own row in `table` is at fault.
    """
    named = records.columns.get("type", ())
    missing = [name for name in dict.fromkeys(named) if name is not None and name not in net.types]
    if not (fitted or table.records or table.in_doubt):
        return
    problems = {}
    if not fitted:
        lacking = [name for name in missing if name not in table.in_doubt]
        for count, name in enumerate(lacking):
            error = unknown("type", name, net.types, suggest=count < _SUGGESTIONS)
            problems[name] = f"{error} (each type needs a row in {table.place})"
    for name in missing:
        net.add_type(name)
    removed = records.columns.get("year_removed") or [None] * len(named)
    for line, name, year in zip(records.lines, named, removed, strict=False):
        if name in problems and year is None:
            records.problems[line] = problems[name]
