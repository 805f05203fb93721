"""Prepare an XLSX or ODS archive for Calamine, which reads values and nothing else.

Calamine reads an error such as #N/A, and a formula that was never calculated, as an empty cell or a 0, and
it drops a unit that stands in a number's format. So those cells are turned into text before it sees them.
"""

import datetime
import html
import io
import re
import zipfile
from collections import Counter
from typing import NamedTuple

from netrel.errors import InputError, LimitError
from netrel.tables.sources import marked
from netrel.tables.sources.grids import DAY_ZERO, DAY_ZERO_1904, MERGED, check_size

UNCALCULATED = "#FORMULA (never calculated: open the workbook, recalculate it and save it)"

_FEW_FORMULAS = 2
"""So many formulas may all come to 0 by chance."""
_ASKS_FOR_CALCULATION = re.compile(
    rb'alcPr\b[^<>]*(?:fullCalcOnLoad="(?:1|true)"|calc(?:OnSave|Completed)="(?:0|false)"|calcId="0")'
)
_FORMULA = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c\b(?P<attributes>[^<>]*)>\s*<\1f\b(?:[^<>]*/>|[^<>]*>(?P<formula>[^<]*)</\1f>)"
    rb"\s*(?P<result><\1v ?/>|<\1v>(?P<value>[^<]*)</\1v>)?\s*</\1c>"
)
_STYLED = (
    rb'<(?P<prefix>(?:\w+:)?)c\b(?P<attributes>[^<>]* s="(?P<style>%b)"[^<>/]*)>\s*'
    rb"(?:<\1f\b(?:[^<>]*/>|[^<>]*>[^<]*</\1f>)\s*)?<\1v>(?P<value>%b)</\1v>\s*</\1c>"
)
_NUMBER = rb"-?\d+(?:\.\d*)?(?:[eE][+-]?\d+)?"
_ZEROS = (b"0", b"0.0")
_COLUMN = re.compile(rb' r="([A-Z]+)')
_FAR_COLUMN = re.compile(rb' r="([A-Z]{2,})\d+"[^<>/]*>')
_FAR_ROW = re.compile(rb' r="[A-Z]+(\d{7,})"[^<>/]*>')

_ODS_TEXT = b' office:value-type="string" office:string-value="%b"'
_ODS_ERROR = re.compile(rb'(?:office:string-value=""([^<>]*))?calcext:value-type="error"')
_ODS_NO_VALUE = re.compile(
    rb'<table:table-cell\b(?=[^<>]*table:formula=)(?:(?![^<>]*value-type)|(?=[^<>]*office:value="0"))([^<>]*)/>'
)
_ODS_WITH_UNIT = re.compile(
    rb'<table:table-cell\b(?=[^<>]*office:value-type="float")(?=[^<>]*office:value="(%b)")([^<>]*)>'
    rb"<text:p>[-\d][-+\d.,E \xc2\xa0]*+([^<]+)</text:p></table:table-cell>" % _NUMBER
)
_ODS_VALUE = re.compile(rb' \w+:value(?:-type)?="[^"]*"')
_ODS_COVERED = re.compile(rb"<table:covered-table-cell\b(?![^<>]*value-type)")
_ODS_MANY_ROWS = re.compile(rb'number-rows-repeated="(\d{4,})"(.*?)</table:table-row>', re.DOTALL)
_ODS_RUN = re.compile(rb'number-columns-repeated="(\d+)"')
_ODS_DAY_ZERO = re.compile(rb'<table:null-date\b[^<>]*date-value="(\d{4}-\d\d-\d\d)')


class Mended(NamedTuple):
    """An archive for Calamine, and what it will not find out from it."""

    data: bytes
    day_zero: datetime.date
    has_marks: bool
    """Whether some cells are marked numbers, as text."""


def mended(data: bytes, most: int) -> Mended:
    """Raises LimitError if the archive unpacks to more than `most` bytes, or a sheet is too large."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [
            item for item in archive.infolist() if item.filename.endswith((".xml", ".rels", "mimetype"))
        ]
        if sum(item.file_size for item in members) > most:
            raise LimitError(f"the workbook unpacks to over {most // 10**9} GB; save the sheet as CSV")
        if "xl/workbook.bin" in archive.namelist():
            raise InputError("a binary workbook (XLSB) cannot be read; save it as XLSX")
        parts = {item.filename: archive.read(item) for item in members}
    if any(b"<!ENTITY" in part for part in parts.values()):
        raise InputError("the workbook declares XML entities, which are never expanded")

    book, units = parts.get("xl/workbook.xml", b""), _units_by_style(parts.get("xl/styles.xml", b""))
    day_zero = DAY_ZERO_1904 if re.search(rb'date1904="(1|true)"', book) else DAY_ZERO
    packed, has_marks = io.BytesIO(), False
    with zipfile.ZipFile(packed, "w") as copy:
        while parts:
            name = next(iter(parts))
            part = parts.pop(name)
            if name == "content.xml":
                part = _ods_sheets(part)
                if stated := _ODS_DAY_ZERO.search(part):
                    day_zero = datetime.date.fromisoformat(stated[1].decode())
            elif b"sheetData" in part:
                part = _xlsx_sheet(part, book, units)
            has_marks = has_marks or marked.MARK.encode() in part
            copy.writestr(name, part)
    return Mended(packed.getvalue(), day_zero, has_marks)


def _units_by_style(styles: bytes) -> dict[bytes, bytes]:
    """The unit, as XML, of each cell style whose number format shows one."""
    units = {}
    for tag in re.findall(rb"<(?:\w+:)?numFmt\b[^<]*", styles.split(b"cellXfs")[0]):
        code = re.search(rb'formatCode="([^"]*)"', tag)
        if code and (unit := marked.unit_shown(html.unescape(code[1].decode()))):
            units[_format_number(tag)] = html.escape(unit).encode()
    cell_styles = re.findall(rb"<(?:\w+:)?xf\b[^<]*", b"".join(styles.split(b"cellXfs")[1:2]))
    numbers = map(_format_number, cell_styles)
    return {b"%d" % style: units[number] for style, number in enumerate(numbers) if number in units}


def _format_number(tag: bytes) -> bytes:
    return b"".join(re.findall(rb'numFmtId="(\d+)"', tag))


def _xlsx_sheet(xml: bytes, book: bytes, units: dict[bytes, bytes]) -> bytes:
    _check_extent(xml)
    if b"f>" in xml:
        asks = _ASKS_FOR_CALCULATION.search(book) or _ASKS_FOR_CALCULATION.search(xml)
        xml = _with_formulas_judged(xml, is_calculated=not asks)

    def with_unit(cell: re.Match[bytes]) -> bytes:
        if re.search(rb' t="[^n]', cell["attributes"]):
            return cell[0]
        return _text_cell(cell, marked.as_text(cell["value"], units[cell["style"]]))

    if units:
        xml = re.sub(_STYLED % (b"|".join(units), _NUMBER), with_unit, xml)
    return re.sub(rb' t="e"(?=[^<>]*>)', b' t="str"', xml)


def _check_extent(xml: bytes) -> None:
    """Calamine holds the whole rectangle up to the farthest cell, and aborts if that does not fit."""
    letters = max(set(_FAR_COLUMN.findall(xml)), key=lambda name: (len(name), name), default=b"")
    width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:9]))) or 26
    rows = _FAR_ROW if width < 48 else re.compile(rb' r="[A-Z]+(\d+)"[^<>/]*>')
    height = max(map(int, rows.findall(xml)), default=0)
    check_size(height, height * width)


def _with_formulas_judged(xml: bytes, is_calculated: bool) -> bytes:
    """Programs that write workbooks leave a formula's result out, or store a 0 and ask for a calculation.

    In a workbook that asks for one, a 0 is refused, or only doubted if other formulas of its column have
    results. Some programs save such a workbook again, zeros and all, so in any other a 0 is doubted if no
    formula of the sheet has another result.
    """
    zeros = Counter[bytes]()
    with_results: set[bytes] = set()
    is_whole = True
    for cell in _FORMULA.finditer(xml):
        if cell["value"] in _ZEROS:
            zeros[_column_of(cell)] += 1
        elif not cell["value"]:
            is_whole = False
        elif not (is_calculated and with_results):
            with_results.add(_column_of(cell))
    trusts_zeros = is_calculated and (bool(with_results) or zeros.total() <= _FEW_FORMULAS)
    if is_whole and (trusts_zeros or not zeros):
        return xml

    def judged(cell: re.Match[bytes]) -> bytes:
        if not cell["value"]:
            is_empty_text = b't="str"' in cell["attributes"] and cell["result"]
            return cell[0] if is_empty_text else _text_cell(cell, UNCALCULATED.encode())
        if trusts_zeros or cell["value"] not in _ZEROS or b't="b"' in cell["attributes"]:
            return cell[0]
        if is_calculated or _column_of(cell) in with_results:
            return _text_cell(cell, marked.as_text(b"0", is_unsure=True))
        return _text_cell(cell, UNCALCULATED.encode())

    return _FORMULA.sub(judged, xml)


def _column_of(cell: re.Match[bytes]) -> bytes:
    return b"".join(_COLUMN.findall(cell["attributes"]))


def _text_cell(cell: re.Match[bytes], text: bytes) -> bytes:
    prefix, attributes = cell["prefix"], re.sub(rb' t="\w*"', b"", cell["attributes"])
    return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (prefix, attributes, prefix, text, prefix, prefix)


def _ods_sheets(xml: bytes) -> bytes:
    for count, cells in _ODS_MANY_ROWS.findall(xml):
        runs = re.findall(rb"<table:table-cell\b[^<>]*value-type[^<>]*", cells)
        check_size(
            int(count) * bool(runs),
            int(count) * sum(int(b"".join(_ODS_RUN.findall(run)) or 1) for run in runs),
        )
    if b"table:formula" in xml:
        xml = _ODS_ERROR.sub(rb"\1", xml)
        xml = _ODS_NO_VALUE.sub(lambda cell: _ods_text_cell(cell[1], UNCALCULATED.encode()), xml)
    xml = _ODS_WITH_UNIT.sub(_ods_with_unit, xml)
    return _ODS_COVERED.sub(b"<table:covered-table-cell" + _ODS_TEXT % MERGED.encode(), xml)


def _ods_with_unit(cell: re.Match[bytes]) -> bytes:
    """An ODS file holds the text that a cell shows. A format may also scale the number, as to thousands."""
    value, attributes, unit = cell.groups()
    shown = re.sub(rb"\D", b"", cell[0].split(b"<text:p>")[1].split(unit)[0]).lstrip(b"0")
    if re.search(rb'^[\d/:]|"', unit) or len(shown) < len(b"%d" % min(abs(float(value)), 1e300)) - 1:
        return cell[0]
    return _ods_text_cell(attributes, marked.as_text(value, unit))


def _ods_text_cell(attributes: bytes, text: bytes) -> bytes:
    return b"<table:table-cell" + _ODS_VALUE.sub(b"", attributes) + _ODS_TEXT % text + b"/>"
