"""The sheets of XLSX, ODS and XLS workbooks."""

import datetime
import io
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, partial
from typing import TYPE_CHECKING

from netrel.errors import InputError, LimitError
from netrel.tables.sources.grids import DAY_ZERO, DAY_ZERO_1904, HEAD, MERGED, Grid, Row, check_size
from netrel.tables.sources.marked import Marked, restored, unit_shown
from netrel.tables.sources.mending import UNCALCULATED, mended

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook
    from xlrd.sheet import Cell, Sheet

Corner = tuple[int, int]
"""A cell's row and column, from 0."""

Sheets = dict[str, Callable[[], Grid]]

MAX_UNPACKED = 2_000_000_000

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_BY_XLWT = b"\x5c\x00\x70\x00None  "
"""How the library xlwt signs a file. It stores an empty text as each formula's result, and nowhere else."""
_OPEN: ContextVar[dict[bytes, Sheets] | None] = ContextVar("workbooks", default=None)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


@contextmanager
def parsed_once() -> Iterator[None]:
    """Keep the workbooks that are opened meanwhile, so that several tables come from one parsing of each."""
    books = _OPEN.get()
    token = _OPEN.set({} if books is None else books)
    try:
        yield
    finally:
        _OPEN.reset(token)


def sheet_grids(data: bytes) -> Sheets:
    """Each sheet by name, to be read when it is first asked for."""
    books = _OPEN.get()
    if books is None:
        books = {}
    if data not in books:
        books[data] = {name: cache(grid) for name, grid in _sheets(data).items()}
    return books[data]


def _sheets(data: bytes) -> Sheets:
    with _damage():
        if data.startswith(_OLE):
            if "EncryptedPackage".encode("utf-16-le") in data:
                raise InputError("the workbook has a password; save a copy without one")
            import xlrd

            book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
            return {sheet.name: partial(_old_grid, sheet, _BY_XLWT not in data) for sheet in book.sheets()}
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        data, day_zero, has_marks = mended(data, MAX_UNPACKED)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return {
            sheet.name: partial(
                _grid, book, sheet.name, sheet.visible != SheetVisibleEnum.Visible, day_zero, has_marks
            )
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }


@contextmanager
def _damage() -> Iterator[None]:
    """The libraries fail in many ways on a damaged file, a Rust panic among them."""
    try:
        yield
    except (InputError, LimitError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:
        raise InputError(
            f"not a workbook, or one that is damaged or has a stray cell far out ({str(error)[:200]!r})"
        ) from None


def _grid(
    book: "CalamineWorkbook", name: str, hidden: bool, day_zero: datetime.date, has_marks: bool
) -> Grid:
    with _damage():
        sheet = book.get_sheet_by_name(name)
        height, width = (index + 1 for index in sheet.end or (0, 0))
        check_size(height, height * width)

    def rows(most: int | None = None) -> list[Row]:
        with _damage():
            cells: list[Row] = sheet.to_python(skip_empty_area=False, nrows=most)
            if has_marks:
                cells = [list(map(restored, row)) for row in cells]
            return _covered(cells, sheet.merged_cell_ranges or ())

    return Grid(rows(HEAD), lambda _: (rows(), range(1, height + 1)), "", name, hidden, day_zero=day_zero)


def _old_grid(sheet: "Sheet", is_calculated: bool) -> Grid:
    import xlrd

    book = sheet.book
    formats = {key: unit_shown(own.format_str or "") for key, own in book.format_map.items()}
    units = [formats.get(style.format_key) for style in book.xf_list]

    def value(cell: "Cell") -> object:
        if cell.ctype == xlrd.XL_CELL_NUMBER and (unit := units[cell.xf_index]):
            return Marked(cell.value, unit)
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and not is_calculated:
            return UNCALCULATED
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if 0 <= cell.value < 1 else moment
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    with _damage():
        merged = [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in sheet.merged_cells]
        rows = _covered([list(map(value, row)) for row in sheet.get_rows()], merged)
    lines = range(1, len(rows) + 1)
    return Grid(
        rows[:HEAD],
        lambda _: (list(map(list, rows)), lines),
        sheet=sheet.name,
        hidden=sheet.visibility > 0,
        day_zero=DAY_ZERO_1904 if book.datemode else DAY_ZERO,
    )


def _covered(rows: list[Row], ranges: Iterable[tuple[Corner, Corner]]) -> list[Row]:
    """`rows`, with MERGED in every cell of the merged `ranges` but the first."""
    for (top, left), (bottom, right) in ranges:
        if top < len(rows) and left < len(rows[top]) and (first := rows[top][left]) != "":
            for row in rows[top : bottom + 1]:
                row[left : right + 1] = [MERGED] * len(row[left : right + 1])
            rows[top][left] = first
    return rows
