"""The tables of a net as plain rows, whichever version of pandapower wrote them.

A file names a Python module and class for each of its objects. Those names are never followed.
"""

import datetime
import math
from collections.abc import Mapping
from contextlib import AbstractContextManager
from typing import Any, NamedTuple

from netrel.checks import number
from netrel.errors import InputError, at
from netrel.network.graphs.data import from_json, limit_edges, truth

_EPOCH = datetime.datetime(1970, 1, 1)


class Element(NamedTuple):
    """One row of a table. Its empty cells are left out."""

    table: str
    number: int
    """Its index in the table."""
    cells: dict[str, Any]

    def __str__(self) -> str:
        return f"{self.table} {self.number}"

    def blamed(self) -> AbstractContextManager[object]:
        return at(str(self))

    def text(self, column: str) -> str | None:
        value = self.cells.get(column)
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        return None if value is None else str(value).strip()

    def flag(self, column: str, default: bool = True) -> bool:
        value = self.cells.get(column, default)
        if isinstance(value, bool):
            return value
        with self.blamed():
            return truth(column, value)

    def whole(self, column: str, default: int | None = None) -> int:
        value = self.cells.get(column, default)
        if type(value) is int:
            return value
        with self.blamed():
            return _whole(column, value)

    def amount(self, column: str, default: float) -> float:
        """A finite number of either sign."""
        value = self.cells.get(column, default)
        if type(value) is float and math.isfinite(value):
            return value
        is_negative = isinstance(value, int | float) and value < 0
        with self.blamed():
            return -number(column, -value) if is_negative else number(column, value)

    @property
    def in_service(self) -> bool:
        return self.flag("in_service")


class Net:
    """A net's tables, each of which is decoded only when it is asked for."""

    def __init__(self, members: Mapping[str, object]) -> None:
        self._members = members
        self._tables: dict[str, dict[int, Element]] = {}
        name = members.get("name")
        self.name = name.strip() if isinstance(name, str) else ""

    def __getitem__(self, table: str) -> dict[int, Element]:
        """The elements by index. A table that the net lacks is empty."""
        if table not in self._tables:
            with at(f"table {table!r}"):
                self._tables[table] = _elements(table, self._members.get(table))
        return self._tables[table]


def net_in(text: str) -> Net:
    members = _unwrapped(from_json(text))
    if not isinstance(members, dict):
        raise InputError("expected the tables of a pandapower net")
    return Net(members)


def _unwrapped(value: object) -> object:
    """The content of a stored object, which may itself be JSON within a string."""
    if isinstance(value, dict) and "_object" in value:
        value = value["_object"]
    return from_json(value) if isinstance(value, str) else value


def _elements(table: str, stored: Any) -> dict[int, Element]:
    if stored is None:
        return {}
    elements: dict[int, Element] = {}
    dates = _date_columns(stored)
    for label, row in _rows(stored):
        index = _whole("the index", label)
        if index in elements:
            raise InputError(f"two rows have the index {index}")
        cells = {
            column: value
            for column, value in row.items()
            if value is not None and (value.strip() if isinstance(value, str) else not _is_nan(value))
        }
        for column in dates:
            if type(cells.get(column)) is int and abs(cells[column]) < 1e13:
                cells[column] = _EPOCH + datetime.timedelta(milliseconds=cells[column])
        elements[index] = Element(table, index, cells)
    return elements


def _is_nan(value: object) -> bool:
    return isinstance(value, float) and math.isnan(value)


def _date_columns(stored: object) -> list[str]:
    """pandas writes a date as milliseconds, and only the column's type tells that from a number."""
    types = stored.get("dtype") if isinstance(stored, dict) and "_object" in stored else None
    if not isinstance(types, dict):
        return []
    return [column for column, kind in types.items() if str(kind).startswith("datetime")]


def _rows(stored: Any) -> list[tuple[object, dict[str, Any]]]:
    """Each row with its index, from a DataFrame or from JSON that is laid out by rows or by columns."""
    if hasattr(stored, "notna"):
        content = stored.astype(object).where(stored.notna(), None).to_dict("split")
    else:
        content = _unwrapped(stored)
    try:
        if isinstance(content.get("data"), list):
            limit_edges(len(content["data"]))
            columns = list(map(str, content["columns"]))
            return [
                (label, dict(zip(columns, row, strict=True)))
                for label, row in zip(content["index"], content["data"], strict=True)
            ]
        rows: dict[object, dict[str, Any]] = {}
        for column, cells in content.items():
            for label, value in cells.items():
                rows.setdefault(label, {})[column] = value
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError("it is not a table as pandapower writes them") from None
    limit_edges(len(rows))
    return list(rows.items())


def _whole(what: str, value: Any) -> int:
    if value is None:
        raise InputError(f"{what} is missing")
    try:
        amount = float(value)
    except (TypeError, ValueError, OverflowError):
        amount = math.nan
    if not amount.is_integer():
        raise InputError(f"{what} must be a whole number, not {value!r:.60}")
    return value if type(value) is int else int(amount)
