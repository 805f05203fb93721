"""Write tables as CSV or XLSX, so that a spreadsheet takes no name for a formula."""

import csv
import io
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from netrel.errors import InputError, LimitError, listing
from netrel.storage.atomic import write_file
from netrel.storage.text import FilePath

SUFFIXES = (".csv", ".tsv", ".xlsx")

Rows = Sequence[Mapping[str, object]]

_LIKE_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def write_tables(path: FilePath, tables: Mapping[str, Rows]) -> None:
    """A workbook gets a sheet for each table, and a text file the first. A list's items are joined by `|`."""
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"{path}: the name of a table ends in one of {listing(SUFFIXES)}")
    if suffix == ".xlsx":
        write_file(path, _workbook(tables))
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
    return f"'{cell}" if isinstance(cell, str) and _LIKE_FORMULA.match(cell) else cell


def _workbook(tables: Mapping[str, Rows]) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, rows in tables.items():
            sheet = book.add_worksheet(name[-31:])
            for line, row in enumerate(_grid(rows)):
                for place, cell in enumerate(row):
                    if isinstance(cell, float) and not -1e308 < cell < 1e308:
                        cell = str(cell)
                    write = sheet.write_string if isinstance(cell, str) else sheet.write
                    if write(line, place, cell, None if line else bold):
                        raise LimitError(
                            f"table {name!r} has more rows or longer cells than a sheet; use .csv"
                        )
            sheet.freeze_panes(1, 0)
            sheet.autofit()
    return content.getvalue()
