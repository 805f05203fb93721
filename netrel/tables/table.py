"""A table, and what the user says about reading it."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Protocol

from netrel.errors import InputError, unknown
from netrel.storage.text import FilePath

SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")

Decimal = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]


class Frame(Protocol):
    """A pandas DataFrame."""

    @property
    def columns(self) -> Any: ...


Source = FilePath | Frame | Mapping[str, Any] | Iterable[Mapping[str, Any]]


@dataclass(frozen=True)
class Hints:
    """One command's hints serve all its tables, so each table takes those that fit it."""

    sheets: tuple[str, ...] = ()
    columns: tuple[tuple[str, str], ...] = ()
    """Pairs of a key and its header. An empty header says that the key has no column."""
    encoding: str | None = None
    decimal: Decimal | None = None
    date_order: DateOrder | None = None
    used: set[object] = field(default_factory=set, compare=False)

    def over(self, other: "Hints") -> "Hints":
        """These hints, and those of `other` where these are silent."""
        keys = dict(self.columns)
        return replace(
            self,
            sheets=self.sheets or other.sheets,
            columns=(*self.columns, *(pair for pair in other.columns if pair[0] not in keys)),
            encoding=self.encoding or other.encoding,
            decimal=self.decimal or other.decimal,
            date_order=self.date_order or other.date_order,
        )

    def check(self) -> None:
        """Refuse a hint that no table took: it is probably misspelt."""
        for sheet in self.sheets:
            if sheet not in self.used:
                raise InputError(f"no sheet {sheet!r} with the columns needed was read")
        for key, header in self.columns:
            if (key, header) not in self.used:
                raise InputError(f"--column {key}={header}: no table that was read has that key and header")


class Table:
    """A table with hints for reading it. Whatever takes a table takes this, or the bare `source`.

    `source` is a CSV, TSV, XLSX, XLS or ODS file, a pandas DataFrame, rows of dicts or a dict of columns.
    `columns` maps netrel's keys to the table's headers. The other hints settle what a file leaves open:
    which `sheet`, its `encoding`, whether 1,250 has a `decimal` comma, and the `date_order` of 01/02/2024.

    >>> from netrel import load
    >>> rows = [{"Kabel": "K1", "Anfang": "UW", "Ziel": "Depot"}]
    >>> load(Table(rows, columns={"from": "Anfang", "to": "Ziel"}))
    <Network: 2 nodes, 1 cables>
    """

    def __init__(
        self,
        source: Source,
        *,
        sheet: str | None = None,
        columns: Mapping[str, str] | None = None,
        encoding: str | None = None,
        decimal: Decimal | None = None,
        date_order: DateOrder | None = None,
    ) -> None:
        if not isinstance(columns, Mapping | None):
            raise InputError(f"columns must map each key to its header, not {columns!r}")
        if not isinstance(encoding, str | None):
            raise InputError(f"encoding must be a name such as 'cp1250', not {encoding!r}")
        if decimal not in (None, "point", "comma"):
            raise unknown("decimal", decimal, ("point", "comma"))
        if date_order not in (None, "dmy", "mdy"):
            raise unknown("date_order", date_order, ("dmy", "mdy"))
        pairs = tuple((str(key), str(header)) for key, header in (columns or {}).items())
        self._source: Any = list(source) if isinstance(source, Iterator) else source
        self._hints = Hints(() if sheet is None else (str(sheet),), pairs, encoding, decimal, date_order)
        self._last = True


TableLike = Table | Source


def with_hints(source: Source, hints: Hints, *, last: bool = True) -> Table:
    """A table that shares its hints with others. Once the `last` is read, all hints must have been used."""
    table = Table(source)
    table._hints, table._last = hints, last
    return table


def as_table(value: TableLike) -> Table:
    return value if isinstance(value, Table) else Table(value)


def is_file(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def is_table(value: object) -> bool:
    """Whether `value` is a table, and not one column of numbers."""
    rows = isinstance(value, list | tuple) and bool(value) and isinstance(value[0], Mapping)
    return (
        rows or is_file(value) or isinstance(value, Table | Mapping | Iterator) or hasattr(value, "columns")
    )
