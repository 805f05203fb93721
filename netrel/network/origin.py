"""What is known of a network's input, beyond the model that it describes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, NamedTuple, TypeVar, get_args, get_type_hints

from netrel.checks import number
from netrel.errors import InputError, at
from netrel.network.properties.checks import keyed
from netrel.tables.readings import ColumnReading


class RemovedCable(NamedTuple):
    """A row of a register whose cable is gone. Its years in service still count towards a failure rate."""

    name: str | None
    type: str | None
    length_km: float | None
    year_laid: float | None
    year_removed: float


class FaultRecord(NamedTuple):
    """What the log held that a network's laws were fitted to."""

    faults: float
    first_year: float
    last_year: float
    faults_per_year: float


class _File(NamedTuple):
    name: str
    sha256: str


_Record = TypeVar("_Record", _File, ColumnReading, RemovedCable, FaultRecord)

LISTS = ("files", "warnings", "columns", "removed", "undated")
"""The keys of a stored origin that hold any number of items."""
TEXTS = ("warnings", "undated")
"""Those lists whose items are text."""
KEYS = ("as_of", "fault_record", *LISTS)


@dataclass(frozen=True)
class Origin:
    """Where a network came from, and how that was read.

    Attributes
    ----------
    files
        The files that it was loaded from, each with its SHA-256.
    warnings
        The warnings on reading them, which include each assumption that was made.
    columns
        How each column of each table was read.
    as_of
        The year, with a fraction, that ages were counted to, if any were.
    removed
        The cables that the register lists as removed.
    undated
        The names of a register's cables that have neither an age nor a year laid.
    fault_record
        The log of failures in brief, if one was given.
    defaults
        The failure law, repair time and price that were given on loading for the cables that have none. New
        cables get them too. No file keeps them.
    """

    files: Mapping[str, str] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    columns: Sequence[ColumnReading] = ()
    as_of: float | None = None
    removed: Sequence[RemovedCable] = ()
    fault_record: FaultRecord | None = None
    undated: Sequence[str] = ()
    defaults: Mapping[str, float] = field(default_factory=dict, compare=False)

    def then(self, later: "Origin") -> "Origin":
        """This origin, which a converted file has kept, followed by that of reading the file."""
        return Origin(
            files={**self.files, **later.files},
            warnings=list(dict.fromkeys([*self.warnings, *later.warnings])),
            columns=list(dict.fromkeys([*self.columns, *later.columns])),
            as_of=later.as_of if self.as_of is None else self.as_of,  # the ages were counted then
            removed=[*self.removed, *later.removed],
            fault_record=later.fault_record or self.fault_record,
            undated=[*self.undated, *later.undated],
            defaults={**self.defaults, **later.defaults},
        )

    def without_folders(self, text: str) -> str:
        """`text` with the files by their bare names, since a folder's name may be private."""
        for path in sorted(self.files, key=len, reverse=True):
            text = text.replace(path, PurePath(path).name)
        return text


def stored(origin: Origin) -> dict[str, Any]:
    """The origin as plain data for a file to keep. It is empty if there is no more to tell than the files."""
    bare = origin.without_folders
    table = {
        "as_of": origin.as_of,
        "fault_record": origin.fault_record and _fields(origin.fault_record),
        "files": [_fields(_File(bare(path), sha256)) for path, sha256 in origin.files.items()],
        "warnings": [bare(warning) for warning in origin.warnings],
        "columns": [_fields(column._replace(table=bare(column.table))) for column in origin.columns],
        "removed": [_fields(cable) for cable in origin.removed],
        "undated": list(origin.undated),
    }
    table = {key: value for key, value in table.items() if value}
    return {} if table.keys() <= {"files"} else table


def restored(table: object) -> Origin:
    """The origin that `stored` gave `table` for. Raises InputError if it has been spoilt since."""
    with at("origin"):
        given = keyed(table, KEYS)
        for key in LISTS:
            if not isinstance(given.get(key, []), list):
                raise InputError(f"{key} must be a list, not {given[key]!r:.60}")
            if key in TEXTS and not all(isinstance(item, str) for item in given.get(key, ())):
                raise InputError(f"each of {key} must be text")

        def records(key: str, kind: type[_Record]) -> list[_Record]:
            return _records(key, kind, given.get(key, ()))

        fault_record = None
        if "fault_record" in given:
            [fault_record] = _records("fault_record", FaultRecord, [given["fault_record"]])
        return Origin(
            files={file.name: file.sha256 for file in records("files", _File)},
            warnings=list(given.get("warnings", ())),
            columns=records("columns", ColumnReading),
            as_of=number("as_of", given["as_of"]) if "as_of" in given else None,
            removed=records("removed", RemovedCable),
            fault_record=fault_record,
            undated=list(given.get("undated", ())),
        )


def _fields(record: _Record) -> dict[str, object]:
    return {key: value for key, value in record._asdict().items() if value is not None}


def _records(key: str, kind: type[_Record], tables: Sequence[object]) -> list[_Record]:
    """A record for each table, its values checked against the types that `kind` declares."""
    types = {name: get_args(hint) or (hint,) for name, hint in get_type_hints(kind).items()}
    optional = [name for name in types if type(None) in types[name]]
    required = [name for name in types if name not in optional and name not in kind._field_defaults]
    records = []
    with at(key):
        for table in tables:
            values: dict[str, Any] = dict.fromkeys(optional)
            for name, value in keyed(table, kind._fields, required).items():
                if str in types[name] and not isinstance(value, str):
                    raise InputError(f"{name} must be text, not {value!r:.60}")
                values[name] = value if str in types[name] else number(name, value)
            records.append(kind(**values))
    return records
