"""The sheets of XLSX, ODS and XLS workbooks.

Calamine reads an error such as #N/A, and a formula that was never calculated, as an empty cell, and an empty
cell often has a default. So those cells are turned into text before it sees them.
"""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, partial
from typing import TYPE_CHECKING

from netrel.errors import InputError, LimitError
from netrel.tables.sources.grids import HEAD, MERGED, Grid, Row, check_size

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook
    from xlrd.sheet import Cell, Sheet

Corner = tuple[int, int]
"""A cell's row and column, from 0."""

Sheets = dict[str, Callable[[], Grid]]

MAX_UNPACKED = 2_000_000_000

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UNCALCULATED = b"#FORMULA (never calculated: open the workbook and save it)"
_NO_VALUE = re.compile(
    rb"<((?:\w+:)?)c\b([^<>]*)><\1f\b(?:[^<>]*/>|[^<>]*>[^<]*</\1f>)(?:<\1v ?/>|<\1v></\1v>)?</\1c>"
)
_ODS_ERROR = re.compile(rb'(?:office:string-value=""([^<>]*))?calcext:value-type="error"')
_ODS_NO_VALUE = re.compile(rb"<table:table-cell\b(?![^<>]*value-type)([^<>]*table:formula=[^<>]*)/>")
_ODS_COVERED = re.compile(rb"<table:covered-table-cell\b(?![^<>]*value-type)")
_ODS_MANY_ROWS = re.compile(rb'number-rows-repeated="(\d{4,})"(.*?)</table:table-row>', re.DOTALL)
_ODS_RUN = re.compile(rb'number-columns-repeated="(\d+)"')
_FAR_COLUMN = re.compile(rb' r="([A-Z]{2,})\d+"[^<>/]*>')
_FAR_ROW = re.compile(rb' r="[A-Z]+(\d{7,})"[^<>/]*>')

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
            return {sheet.name: partial(_old_grid, sheet) for sheet in book.sheets()}
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        book = CalamineWorkbook.from_filelike(io.BytesIO(_mended(data)))
        return {
            sheet.name: partial(_grid, book, sheet.name, sheet.visible != SheetVisibleEnum.Visible)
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


def _grid(book: "CalamineWorkbook", name: str, hidden: bool) -> Grid:
    with _damage():
        sheet = book.get_sheet_by_name(name)
        height, width = (index + 1 for index in sheet.end or (0, 0))
        check_size(height, height * width)

    def rows(most: int | None = None) -> list[Row]:
        with _damage():
            return _covered(
                sheet.to_python(skip_empty_area=False, nrows=most), sheet.merged_cell_ranges or ()
            )

    return Grid(rows(HEAD), lambda _: (rows(), range(1, height + 1)), "", name, hidden)


def _old_grid(sheet: "Sheet") -> Grid:
    import xlrd

    def value(cell: "Cell") -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, sheet.book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    with _damage():
        merged = [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in sheet.merged_cells]
        rows = _covered([list(map(value, row)) for row in sheet.get_rows()], merged)
    lines = range(1, len(rows) + 1)
    return Grid(rows[:HEAD], lambda _: (list(map(list, rows)), lines), "", sheet.name, sheet.visibility > 0)


def _covered(rows: list[Row], ranges: Iterable[tuple[Corner, Corner]]) -> list[Row]:
    """`rows`, with MERGED in every cell of the merged `ranges` but the first."""
    for (top, left), (bottom, right) in ranges:
        if top < len(rows) and left < len(rows[top]) and (first := rows[top][left]) != "":
            for row in rows[top : bottom + 1]:
                row[left : right + 1] = [MERGED] * len(row[left : right + 1])
            rows[top][left] = first
    return rows


def _mended(data: bytes) -> bytes:
    """The archive, within the limits, and with every cell that would be read as empty in error as text."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [
            item for item in archive.infolist() if item.filename.endswith((".xml", ".rels", "mimetype"))
        ]
        if sum(item.file_size for item in members) > MAX_UNPACKED:
            raise LimitError(
                f"the workbook unpacks to over {MAX_UNPACKED // 10**9} GB; save the sheet as CSV"
            )
        if "xl/workbook.bin" in archive.namelist():
            raise InputError("a binary workbook (XLSB) cannot be read; save it as XLSX")
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as copy:
            for item in members:
                if b"<!ENTITY" in (part := archive.read(item)):
                    raise InputError("the workbook declares XML entities, which are never expanded")
                mend = _ods_sheets if item.filename == "content.xml" else _xlsx_sheet
                copy.writestr(item.filename, mend(part))
    return packed.getvalue()


def _xlsx_sheet(xml: bytes) -> bytes:
    if b"sheetData" not in xml:
        return xml
    # Calamine holds the whole rectangle up to the farthest cell, and aborts if that does not fit.
    letters = max(set(_FAR_COLUMN.findall(xml)), key=lambda name: (len(name), name), default=b"")
    width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:9]))) or 26
    height = max(
        map(int, (_FAR_ROW if width < 48 else re.compile(rb' r="[A-Z]+(\d+)"[^<>/]*>')).findall(xml)),
        default=0,
    )
    check_size(height, height * width)

    def as_text(cell: re.Match[bytes]) -> bytes:
        if b't="str"' in cell[2] and b"v" in cell[0][-16:]:  # its value is the empty text
            return cell[0]
        prefix, place = cell[1], re.sub(rb' t="\w*"', b"", cell[2])
        return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (prefix, place, prefix, _UNCALCULATED, prefix, prefix)

    if b"f>" in xml:
        xml = _NO_VALUE.sub(as_text, xml)
    return re.sub(rb' t="e"(?=[^<>]*>)', b' t="str"', xml)


def _ods_sheets(xml: bytes) -> bytes:
    for count, cells in _ODS_MANY_ROWS.findall(xml):
        runs = re.findall(rb"<table:table-cell\b[^<>]*value-type[^<>]*", cells)
        check_size(
            int(count) * bool(runs),
            int(count) * sum(int(b"".join(_ODS_RUN.findall(run)) or 1) for run in runs),
        )
    text = b' office:value-type="string" office:string-value="%b"'
    if b"table:formula" in xml:
        xml = _ODS_NO_VALUE.sub(
            rb"<table:table-cell\1" + text % _UNCALCULATED + b"/>", _ODS_ERROR.sub(rb"\1", xml)
        )
    return _ODS_COVERED.sub(b"<table:covered-table-cell" + text % MERGED.encode(), xml)
