"""The one reader of tables. The caller declares its columns and gets rows of typed values."""

import csv
import difflib
import io
import re
import warnings
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from netrel.errors import InputError, ModelWarning, at, listing
from netrel.files.cells import Kind, decimal_marks, value_of
from netrel.textfiles import FilePath, read_text

SUFFIXES = (".csv", ".tsv", ".txt")

_DELIMITERS = ",;\t"
_STATED_DELIMITER = re.compile(r"sep=([,;\t|])$", re.IGNORECASE | re.MULTILINE)  # Excel's first line
_PADDING = re.compile(r"^[\s\u200b\ufeff]+|[\s\u200b\ufeff]+$")
_SHIFTED = "is a header missing, or is there a comma in a number or name that has no quotes round it?"

Columns = Mapping[str, Kind]
_Line = tuple[int, list[str]]


class Row(NamedTuple):
    """One record of a table."""

    place: str
    """The file and the row, counted as an editor counts lines, for `netrel.errors.at`."""
    values: dict[str, Any]
    """By the declared name of the column. An empty cell is absent or, with `keep_empty`, None."""


def read_table(
    path: FilePath, columns: Columns, required: Collection[str] = (), *, keep_empty: bool = False
) -> list[Row]:
    """The rows of a table whose first line is its header. Blank rows are skipped.

    Headers match `columns` whatever their case, spacing and punctuation. Every row fills the `required`
    columns. Other columns are ignored with a warning, unless one looks like a declared column misspelt.
    Raises InputError, naming the file, the row and the column.
    """
    text = read_text(path)
    with at(str(path)):
        if stated := _STATED_DELIMITER.match(text):
            text = text[stated.end() :]
        delimiter = stated[1] if stated else _delimiter(text, columns)
        lines = _lines(text, delimiter)
        start, header = next(lines, (1, []))
        with at(f"row {start}"):
            found = _match(header, columns, required)
        if not (body := list(lines)):
            raise InputError("there are no rows under the header")
        short = _check_widths(header, body, delimiter)
    others = [title for index, title in enumerate(header) if index not in found and (title or index == 0)]
    if ignored := [title or "(unnamed)" for title in others]:
        warnings.warn(f"{path}: ignored column {listing(ignored, most=50)}", ModelWarning, stacklevel=2)
    if short:
        message = f"{path}: row {listing(short)}: fewer cells than the header; the last ones count as empty"
        warnings.warn(message, ModelWarning, stacklevel=2)

    numeric = [index for index, name in found.items() if columns[name] in ("number", "numbers")]
    marks = decimal_marks({cells[index] for _, cells in body for index in numeric})
    if delimiter == ",":  # where the comma is the decimal mark, spreadsheets do not separate cells by it
        marks = marks or {"."}
    rows = []
    for line, cells in body:
        row = Row(f"{path}: row {line}", {})
        for index, name in found.items():
            try:
                if cells[index]:
                    row.values[name] = value_of(cells[index], columns[name], marks)
                elif name in required:
                    raise InputError("the cell is empty")
                elif keep_empty:
                    row.values[name] = None
            except InputError as error:
                raise InputError(f"{row.place}: column {header[index]!r}: {error}") from None
        rows.append(row)
    return rows


def _plain(title: str) -> str:
    return "".join(filter(str.isalnum, title.casefold()))


def _delimiter(text: str, columns: Columns) -> str:
    """The delimiter that splits the header into the most known columns."""
    known = set(map(_plain, columns))
    header = re.search(r"^.*\w.*", text, re.MULTILINE)
    first = header[0] if header else ""
    return max(_DELIMITERS, key=lambda mark: len(known.intersection(map(_plain, first.split(mark)))))


def _lines(text: str, delimiter: str) -> Iterator[_Line]:
    """The rows that are not blank, as trimmed cells, each with the line that it starts on."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    trim = str.strip if text.isascii() else lambda cell: _PADDING.sub("", cell)
    line = 1
    try:
        for raw in reader:
            if any(cells := list(map(trim, raw))):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"row {line}: a quotation mark is out of place or never closed ({error})") from None


def _match(header: list[str], columns: Columns, required: Collection[str]) -> dict[int, str]:
    """The declared name of each column of the header that has one, by position."""
    absent = {_plain(name): name for name in columns}
    found: dict[int, str] = {}
    for index, title in enumerate(header):
        if _plain(title) in absent:
            found[index] = absent.pop(_plain(title))
        elif _plain(title) in map(_plain, found.values()):
            raise InputError(f"column {title!r} appears twice")
    for index, title in enumerate(header):
        if index not in found and (near := difflib.get_close_matches(_plain(title), absent, 1, cutoff=0.8)):
            hint = f"did you mean {absent[near[0]]!r}? If not, rename or remove it"
            raise InputError(f"unknown column {title!r}; {hint}")
    if missing := [name for name in required if name not in found.values()]:
        raise InputError(f"no column {listing(missing)} in the header, which has {listing(header)}")
    return found


def _check_widths(header: list[str], body: list[_Line], delimiter: str) -> list[int]:
    """Refuse values beyond the header. Pad the rows that end early, and return their lines."""
    width = max((index + 1 for index, title in enumerate(header) if title), default=0)
    unnamed = [index for index in range(1, width) if not header[index]]
    short = []
    for line, cells in body:
        if len(cells) < width:
            short.append(line)
            cells += [""] * (width - len(cells))
        if stray := [cell for cell in (*cells[width:], *(cells[index] for index in unnamed)) if cell]:
            raise InputError(f"row {line}: {stray[0]!r} is under no column; {_SHIFTED}")
        if delimiter == "," and len(cells) > len(header):  # 0,9 may have pushed an empty cell off the end
            raise InputError(f"row {line}: {len(cells)} cells, but the header has {len(header)}; {_SHIFTED}")
    return short
