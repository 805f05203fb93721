"""A table, and what the user says about reading it."""

import os
import shlex
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, Protocol, TypeGuard

from netrel.arguments import either
from netrel.errors import InputError, unknown
from netrel.storage.text import FilePath

SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")

Decimal = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]


class Frame(Protocol):
    """A pandas DataFrame."""

    @property
    def columns(self) -> Iterable[Hashable]: ...


Source = FilePath | Frame | Mapping[str, object] | Iterable[Mapping[str, object]]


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
                raise InputError(
                    f"{column_hint(key, header)}: no table that was read has that key and header"
                )


class Table:
    """A table with hints for reading it. Whatever takes a table takes this, or the bare `source`.

    Parameters
    ----------
    source : path, DataFrame, list of dict or dict of list
        A CSV, TSV, XLSX, XLS or ODS file, a pandas DataFrame, rows of dicts or a dict of columns.
    sheet : str, optional
        The sheet of a workbook, by its name or its number from 1. By default it is the only sheet that
        has the columns needed.
    columns : dict, optional
        Maps netrel's keys to the table's headers. An empty header says that the key has no column.
    encoding : str, optional
        The code page of a text file that is not Unicode, such as "cp1250".
    decimal : {"point", "comma"}, optional
        The decimal mark, which settles whether 1,250 is a little over one or over a thousand.
    date_order : {"dmy", "mdy"}, optional
        Whether the day or the month comes first in a date such as 01/02/2024.

    Raises
    ------
    InputError
        If a hint is not of the kind described. The table itself is not read until it is used.

    Examples
    --------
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
        self._source: Source = list(source) if isinstance(source, Iterator) else source
        self._hints = Hints(() if sheet is None else (str(sheet),), pairs, encoding, decimal, date_order)
        self._last = True


TableLike = Table | Source


def column_hint(key: str, header: str) -> str:
    """How the reader of a message says that `key` is in the column `header`, or in none if it is empty."""
    return either(
        f"Table(..., columns={{{key!r}: {header!r}}})", f"--column {shlex.quote(f'{key}={header}')}"
    )


def hint(keyword: str, value: str | None = None) -> str:
    """For a message: how its reader gives one of the other hints of a `Table`.

    >>> hint("date_order", "dmy")
    "Table(..., date_order='dmy')"
    """
    flag = "--" + keyword.replace("_", "-")
    if value is None:
        return either(f"Table(..., {keyword}=...)", flag)
    return either(f"Table(..., {keyword}={value!r})", f"{flag} {value}")


def with_hints(source: Source, hints: Hints, *, last: bool = True) -> Table:
    """A table that shares its hints with others. Once the `last` is read, all hints must have been used."""
    table = Table(source)
    table._hints, table._last = hints, last
    return table


def as_table(value: TableLike) -> Table:
    return value if isinstance(value, Table) else Table(value)


def is_file(source: object) -> TypeGuard[FilePath]:
    return isinstance(source, str | os.PathLike)


def is_table(value: object) -> bool:
    """Whether `value` is a table, and not one column of numbers."""
    rows = isinstance(value, list | tuple) and bool(value) and isinstance(value[0], Mapping)
    return (
        rows or is_file(value) or isinstance(value, Table | Mapping | Iterator) or hasattr(value, "columns")
    )
