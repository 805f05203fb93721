"""The rows of the tables of nodes, types and risks, as checked properties."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import repeat
from typing import NamedTuple

from netrel.errors import InputError
from netrel.files.register.reading import to_properties
from netrel.files.sheets.kinds import LAYOUTS, SideKind
from netrel.files.sheets.sheet import Sheet
from netrel.network.many import checked_rows
from netrel.network.properties.resolving import Properties, checked
from netrel.network.properties.table import keys_of
from netrel.tables.reader import Records, read


class Faults:
    """The errors of several tables, to be raised as one."""

    def __init__(self) -> None:
        self.messages: list[str] = []

    @contextmanager
    def noted(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.messages.append(str(error))

    def settle(self) -> None:
        if self.messages:
            raise InputError("\n".join(self.messages))


class Entry(NamedTuple):
    """One node, type or risk, and the row that first names it."""

    properties: Properties
    records: Records
    line: int

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Count an InputError as a fault of this row."""
        try:
            yield
        except InputError as error:
            self.records.problems[self.line] = str(error)


@dataclass
class SideTable:
    """All that one or more sheets say of one kind.

    Attributes
    ----------
    entries
        The good rows, by name. Several sheets may each give some properties of the same name.
    in_doubt
        What the sheets with faults hold. No cable is blamed for naming one of these.
    """

    kind: SideKind
    entries: dict[str, Entry] = field(default_factory=dict)
    records: list[Records] = field(default_factory=list)
    in_doubt: set[str] = field(default_factory=set)

    @property
    def place(self) -> str:
        return " and ".join(records.name for records in self.records) or f"the table of {self.kind}s"

    def read(self, sheet: Sheet, names: Collection[str], as_of: float | None, faults: Faults) -> None:
        """Add a sheet's rows. `names` are those that the cables use."""
        layout = LAYOUTS[self.kind]
        sheet = sheet.with_names(layout, names)
        with faults.noted():
            records = read(sheet.table(), layout, f"the table of {self.kind}s")
            self.records.append(records)
            self._add_rows(records, as_of)
            if not records.problems:
                return
        self.in_doubt.update(cell for column in sheet.columns(layout) for cell in column.cells if cell)

    def settle(self, faults: Faults) -> None:
        for records in self.records:
            with faults.noted():
                records.settle()

    def _add_rows(self, records: Records, as_of: float | None) -> None:
        to_properties(records, as_of)
        if self.kind == "node" and not self.entries and self._add_at_once(records):
            return
        columns = records.columns
        lines: dict[str, int] = {}
        for line, row in zip(records.lines, zip(*columns.values(), strict=True), strict=True):
            values = {key: value for key, value in zip(columns, row, strict=True) if value is not None}
            name = values.pop("name")
            with Entry({}, records, line).blamed():
                if lines.setdefault(name, line) != line:
                    raise InputError(f"{self.kind} {name!r} is in row {lines[name]} too")
                self._add(name, Entry(values, records, line))

    def _add_at_once(self, records: Records) -> bool:
        """Add the rows column by column, which is quicker. If any is wrong, add none and return False."""
        columns = dict(records.columns)
        names = columns.pop("name")
        if len(set(names)) < len(names):
            return False
        try:
            rows = checked_rows(columns, len(names), keys_of(self.kind))
        except InputError:
            return False
        self.entries.update(zip(names, map(Entry, rows, repeat(records), records.lines), strict=True))
        return True

    def _add(self, name: str, entry: Entry) -> None:
        first = self.entries.get(name, entry)
        for key, value in entry.properties.items():
            if first.properties.get(key, value) != value:
                raise InputError(f"{self.kind} {name!r} has another {key} in {first.records.name}")
        properties = checked(first.properties | entry.properties, keys_of(self.kind))
        self.entries[name] = first._replace(properties=properties)
