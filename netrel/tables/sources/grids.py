"""Cells in rows, from delimited text or from Python's own tables. Nothing here knows what they mean."""

import csv
import datetime
import io
import re
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from netrel.errors import InputError, LimitError
from netrel.storage.text import decoded

if TYPE_CHECKING:
    from _csv import Reader as CsvReader

MAX_ROWS, MAX_CELLS = 5_000_000, 50_000_000
HEAD = 200
"""The header is looked for in this many rows."""

DAY_ZERO, DAY_ZERO_1904 = datetime.date(1899, 12, 30), datetime.date(1904, 1, 1)
"""What a workbook counts days from: most do from the first, and some from a Mac from the second."""

MERGED = "\ue000"
"""Stands in a cell that a merged one covers."""

Row = list[Any]
"""Cells as their source gives them: text, numbers, dates, or whatever a data frame holds."""

_STATED_DELIMITER = re.compile(r'"?sep=([,;\t|])"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)  # Excel's line
_HEAD_LENGTH = 131_072
"""The header is looked for in this many characters of a text."""
_CELL_LIMIT = threading.Lock()
_PADDING = "\u200b\ufeff"


class Grid(NamedTuple):
    """One way to see a source as rows: a sheet of a workbook, or text split by one delimiter."""

    head: list[Row]
    whole: Callable[[int], tuple[list[Row], Sequence[int]]]
    """Given the header's place: all rows, and the number that the user knows each by."""
    delimiter: str = ""
    sheet: str | None = None
    hidden: bool = False
    doubts: tuple[str, ...] = ()
    day_zero: datetime.date = DAY_ZERO


def trimmed(text: str) -> str:
    return text.strip().strip(_PADDING).strip()


def filled(row: Iterable[object]) -> list[object]:
    """The cells that hold something, trimmed."""
    cells = (trimmed(cell) if isinstance(cell, str) else cell for cell in row)
    return [cell for cell in cells if cell not in ("", MERGED)]


def check_size(rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise LimitError(
            f"a table may span {MAX_ROWS:,} rows and {MAX_CELLS:,} cells, and this one spans {rows:,} and "
            f"{cells:,}; split it, or remove the columns and stray cells that are not needed"
        )


def text_grids(text: str) -> list[Grid]:
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError("this is HTML or XML, not a table; open it in a spreadsheet and save it as XLSX")
    if stated := _STATED_DELIMITER.match(text):
        text = text[stated.end() :]
    return [_text_grid(text, delimiter) for delimiter in (stated[1] if stated else ",;\t|")]


@contextmanager
def _long_cells() -> Iterator[None]:
    """Lift the csv module's limit on a cell, which a line on a map passes. It holds for the whole process."""
    with _CELL_LIMIT:
        before = csv.field_size_limit(2**31 - 1)
        try:
            yield
        finally:
            csv.field_size_limit(before)


def _text_grid(text: str, delimiter: str) -> Grid:
    def reader(stream: io.StringIO, strict: bool) -> "CsvReader":
        return csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=strict)

    @_long_cells()
    def whole(top: int) -> tuple[list[Row], Sequence[int]]:
        check_size(breaks := text.count("\n"), breaks + text.count(delimiter))
        if '"' not in text:
            try:
                return (rows := list(reader(io.StringIO(text), True))), range(1, len(rows) + 1)
            except csv.Error:
                pass  # the careful way names the row
        stream, rows, lines = io.StringIO(text), [], [1]
        try:
            for strict, count in ((False, top), (True, None)):  # a title may use quotation marks freely
                source, before = reader(stream, strict), lines[-1]
                for row in islice(source, count):
                    rows.append(row)
                    lines.append(before + source.line_num)
        except csv.Error as error:
            problem = f"a quotation mark is out of place or never closed ({error})"
            raise InputError(f"row {lines[-1]}: {problem}") from None
        return rows, lines[:-1]

    with _long_cells():
        head = list(islice(reader(io.StringIO(text[:_HEAD_LENGTH]), False), HEAD))
    return Grid(head, whole, delimiter)


def object_grid(source: Any) -> Grid:
    """A data frame, a dict of columns, or rows of dicts. Its rows count from 1, under the header."""
    if hasattr(source, "columns"):
        if any(getattr(getattr(source, "index", None), "names", ())):  # as after set_index("name")
            source = source.reset_index(allow_duplicates=True) if source.index.name not in source else source
        header = list(source.columns)
        columns = [column for _, column in source.items()] if hasattr(source, "items") else list(source)
    elif isinstance(source, Mapping):
        header, columns = list(source), list(source.values())
        if len({tuple(column.keys()) for column in columns if hasattr(column, "keys")}) > 1:
            raise InputError("the columns have different indexes; join them in one data frame first")
        columns = [list(column.values()) if isinstance(column, Mapping) else column for column in columns]
    elif isinstance(source, Iterable) and all(isinstance(row, Mapping) for row in source):
        header = list({key: None for row in source for key in row})
        if None in header:  # where csv.DictReader puts them
            raise InputError("some rows have more cells than the header; is a comma in a number unquoted?")
        columns = [[row.get(key) for row in source] for key in header]
    else:
        raise InputError(f"expected a file name, a data frame or rows of dicts, not {source!r:.60}")
    lengths = {len(column) for column in columns if _is_column(column)} or {1}
    if len(lengths) > 1:
        raise InputError(f"the columns differ in length, from {min(lengths)} to {max(lengths)} values")
    (count,) = lengths
    check_size(count, count * len(header))
    cells = [_cells(column if _is_column(column) else [column] * count) for column in columns]
    titles = [str(title) for title in header]
    return Grid([titles], lambda _: ([titles, *map(list, zip(*cells, strict=True))], range(count + 1)))


def _is_column(value: object) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def _cells(column: Any) -> Row:
    """Plain values, with "" for what is missing."""
    return [_cell(value) for value in (_coarse(column).tolist() if hasattr(column, "tolist") else column)]


def _coarse(values: Any) -> Any:
    """NumPy's times in nanoseconds would come out as integers."""
    kind = str(getattr(values, "dtype", ""))
    return values.astype(kind.replace("[ns]", "[us]")) if kind.endswith("64[ns]") else values


def _cell(value: Any) -> object:
    if isinstance(value, bytes):
        return decoded(value, "a cell") if value.strip() else ""
    if isinstance(value, Decimal):
        return "" if value.is_nan() else value
    if isinstance(value, str | int | float):
        return value if value == value else ""
    if _is_column(value):
        return "|".join(map(str, value))
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    return _cell(_coarse(value).item()) if hasattr(value, "item") else value
