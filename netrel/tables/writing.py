"""Write tables as CSV or XLSX, so that a spreadsheet takes no name for a formula."""

import csv
import io
import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from netrel.errors import InputError, LimitError, listing
from netrel.storage.atomic import write_file
from netrel.storage.text import FilePath
from netrel.tables.values.escapes import decoded, encoded
from netrel.tables.values.placeholders import needs_guard

if TYPE_CHECKING:
    from xlsxwriter import Workbook

MAX_CELL = 32_767
"""The most characters in a cell of a workbook."""
_WIDEST = 70
"""The width of the widest column, in characters."""
_LINE_POINTS, _HIGHEST_POINTS = 15, 409
"""The height of a line of text, and of the highest row that a spreadsheet allows."""

SUFFIXES = (".csv", ".tsv", ".xlsx")

Rows = Sequence[Mapping[str, object]]

_LIKE_FORMULA = re.compile(r"'*[=+\-@\t\r]")


@dataclass(frozen=True)
class Sheet:
    """The rows of one sheet, and by their headers the columns that need more than values.

    Attributes
    ----------
    choices
        What a drop-down list offers.
    texts
        Columns formatted as text, so that a name typed in, such as 007 or 1-2, stays as it is.
    wrapped
        Columns of prose.
    """

    rows: Rows
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    texts: Collection[str] = ()
    wrapped: Collection[str] = ()


def write_tables(path: FilePath, tables: Mapping[str, Rows]) -> None:
    """A workbook gets a sheet for each table, and a text file the first. A list's items are joined by `|`."""
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"{path}: the name of a table ends in one of {listing(SUFFIXES)}")
    if suffix == ".xlsx":
        write_workbook(path, {name: Sheet(rows) for name, rows in tables.items()})
        return
    text = io.StringIO()
    writer = csv.writer(text, delimiter="," if suffix == ".csv" else "\t")
    writer.writerows(map(_guarded, row) for row in _grid(next(iter(tables.values()))))
    # Without the mark, Excel reads UTF-8 as a legacy code page.
    content = text.getvalue()
    write_file(path, content if content.isascii() else "\ufeff" + content)


def _grid(rows: Rows) -> Iterator[Sequence[object]]:
    yield (header := list({key: None for row in rows for key in row}))
    for row in rows:
        cells = map(row.get, header)
        yield list(map(_plain, cells))


def _plain(cell: object) -> object:
    """A file's name may hold bytes that are no characters."""
    cell = _joined(cell) if isinstance(cell, list | tuple) else cell
    return cell.encode(errors="backslashreplace").decode() if isinstance(cell, str) else cell


def _joined(items: Sequence[object]) -> str:
    texts = list(map(str, items))
    return json.dumps(texts, ensure_ascii=False) if any("|" in text for text in texts) else "|".join(texts)


def _guarded(cell: object) -> object:
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, str) and decoded(cell) != cell:  # it only looks encoded
        return encoded(cell)
    if isinstance(cell, str) and (_LIKE_FORMULA.match(cell) or needs_guard(cell)):
        return f"'{cell}"
    return cell


def write_workbook(path: FilePath, sheets: Mapping[str, Sheet]) -> None:
    """Write the sheets, each with a header that stays in view and columns that fit their cells."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, sheet in sheets.items():
            _add_sheet(book, name, sheet)
    write_file(path, content.getvalue())


def _add_sheet(book: "Workbook", name: str, sheet: Sheet) -> None:
    page = book.add_worksheet(name[-31:])
    header, *rows = _grid(sheet.rows)
    headings = []
    for place, title in enumerate(map(str, header)):
        cells = [row[place] for row in rows]
        side = "left" if any(isinstance(cell, str) for cell in cells) else "right"
        style = {"align": side, "indent": 1, "valign": "top"}
        headings.append(book.add_format(style | {"bold": True, "bg_color": "#E8EDF2", "bottom": 1}))
        if title in sheet.texts:
            style["num_format"] = "@"
        if title in sheet.wrapped:
            style["text_wrap"] = True
            for line, cell in enumerate(cells, 1):
                page.set_row(line, min(_LINE_POINTS * (_width(cell) // _WIDEST + 1), _HIGHEST_POINTS))
        width = max(map(_width, [title, *cells]))
        page.set_column(place, place, min(width, _WIDEST) + 5, book.add_format(style))
        if title in sheet.choices:
            choices = {"validate": "list", "source": list(sheet.choices[title])}
            page.data_validation(1, place, page.xls_rowmax - 1, place, choices)
    for line, row in enumerate([header, *rows]):
        for place, cell in enumerate(row):
            if isinstance(cell, float):
                cell = _AllDigits(cell) if -1e308 < cell < 1e308 else str(cell)
            write = page.write_string if isinstance(cell, str) else page.write
            if write(line, place, cell, None if line else headings[place]):
                raise LimitError(f"table {name!r} has more rows or longer cells than a sheet; use .csv")
    page.freeze_panes(1, 0)
    page.repeat_rows(0)
    page.set_landscape()
    page.fit_to_pages(1, 0)


def _width(cell: object) -> int:
    """About how many characters a spreadsheet shows of `cell`."""
    if isinstance(cell, float):
        return len(f"{cell:.9g}")
    return 0 if cell is None else len(str(cell))


class _AllDigits(float):
    """XlsxWriter formats a number to 16 digits, and some need 17 to be read back unchanged."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).removesuffix(".0").upper()
