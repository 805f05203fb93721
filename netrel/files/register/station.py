"""Read a station from a table with a row for each cable, which names the cable's end and its group."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from netrel.arguments import argument
from netrel.errors import InputError, at, listing
from netrel.files.register.layout import MTBF, REGISTER
from netrel.files.register.reading import to_properties
from netrel.network.internals import add_types
from netrel.network.network import Network
from netrel.network.properties.resolving import FLAT_KEYS, Properties
from netrel.network.properties.table import keys_of
from netrel.network.requests.documents import NETWORK_KEYS
from netrel.network.requests.request import Request
from netrel.network.station import Station
from netrel.tables.layouts import Column, Layout
from netrel.tables.reader import Records, read
from netrel.tables.readings import readings_heard
from netrel.tables.table import Source, with_hints

_PARTS = {"x": "X", "y": "Y", "cp": "CP", "pc": "CP", "command point": "CP"}
_OF_A_GROUP = ("combine", "repair_hours", "out_of_service")
"""The properties that a bundle has as a whole, and not cable by cable."""
_KEYS = {"name", "year_laid", "cost", MTBF, *FLAT_KEYS, *keys_of("member"), *_OF_A_GROUP}

STATION = Layout(
    {
        "end": Column("text", "stationend side terminal subsystem"),
        "group": Column("text", "cablegroup bundle gruppe skupina grupa"),
        **{key: column for key, column in REGISTER.columns.items() if key in _KEYS},
    },
    required=("end", "group"),
    patchy=("end", "group"),
)


class _Row(NamedTuple):
    line: int
    given: Properties
    has_law: bool


def is_station(source: Source, request: Request) -> bool:
    """Whether a table that is no register has an end and a group column, and names a station's end."""
    try:
        with readings_heard(only=True):
            records = read(with_hints(source, request.hints, last=False), STATION)
    except InputError:
        return False
    return "group" in records.columns and any(map(_part_named, records.columns.get("end", ())))


def read_rows(source: Source, request: Request) -> Records:
    """The rows of a station's table."""
    last = request.last_table and not request.has_tables
    records = read(with_hints(source, request.hints, last=last), STATION, "the station's table")
    unfit = [key for key in request.changes if key in NETWORK_KEYS]
    unfit += [key for key in ("nodes", "risks", "failures") if getattr(request, key) is not None]
    if unfit:
        raise InputError(f"{records.name}: a station's table of groups takes no {argument(unfit[0])}")
    return records


def station_of(records: Records, types: Mapping[str, Properties], title: str, request: Request) -> Station:
    """The station whose groups are the bundles of the rows that name them."""
    to_properties(records, request.as_of)
    parts = _grouped(records, types, request.fallback)
    groups = {
        part: {name: _bundle(rows, records.problems) for name, rows in own.items()}
        for part, own in parts.items()
    }
    records.settle()
    with at(records.name):
        if missing := [part for part, own in groups.items() if not own]:
            raise InputError(f"no row has the end {listing(missing)}; a station needs X, CP and Y")
        if len(groups["CP"]) > 1:
            raise InputError(f"the command point is one group, but its rows name {listing(groups['CP'])}")
        (cp,) = groups["CP"].values()
        years = request.changes.get("time_years")
        return Station(groups["X"], cp, groups["Y"], types=types, name=title, time_years=years)


def _part_named(end: str | None) -> str | None:
    return _PARTS.get((end or "").casefold())


def _grouped(
    records: Records, types: Mapping[str, Properties], fallback: Properties
) -> dict[str, dict[str, list[_Row]]]:
    """The good rows, by part and group. What is wrong with the others goes to the records' problems."""
    parts: dict[str, dict[str, list[_Row]]] = {"X": {}, "CP": {}, "Y": {}}
    cables = Network()  # which checks each row's properties, and that no cable is listed twice
    add_types(cables, dict(types))
    for place, line in enumerate(records.lines):
        given = {key: values[place] for key, values in records.columns.items() if values[place] is not None}
        end, group = given.pop("end", ""), given.pop("group", "")
        part = _part_named(end or group)
        if part is None or (not end and part != "CP"):
            records.problems[line] = f"end must be X, Y or CP, not {end!r}"
            continue
        if not group and part != "CP":
            records.problems[line] = "group: the cell is empty"
            continue
        name = ".".join(filter(None, [part, group, given.pop("name", f"row {line}")]))
        try:
            cables.add_cable(name, "from", "to", **{key: given[key] for key in given if key != "combine"})
        except InputError as error:
            records.problems[line] = str(error)
            continue
        has_law = cables.cables[name].law is not None
        row = _Row(line, given if has_law else given | fallback, has_law or bool(fallback))
        parts[part].setdefault(group, []).append(row)
    for groups in parts.values():
        _note_lookalikes(groups, records.problems)
    return parts


def _note_lookalikes(groups: Mapping[str, list[_Row]], problems: dict[int, str]) -> None:
    """One group typed in two ways would count as two in parallel, and make its end look better."""
    spellings: dict[str, str] = {}
    for name, rows in groups.items():
        if (first := spellings.setdefault(name.casefold(), name)) != name:
            problems[rows[0].line] = f"group {name!r} is also spelt {first!r}; keep one spelling"


def _bundle(rows: list[_Row], problems: dict[int, str]) -> dict[str, Any]:
    """The properties of the group that these rows make."""
    if len(rows) == 1 and "combine" not in rows[0].given:
        return rows[0].given
    group: dict[str, Any] = {}
    for row in rows:
        for key in _OF_A_GROUP:
            if key in row.given and group.setdefault(key, row.given[key]) != row.given[key]:
                problems[row.line] = f"{key} is for the whole group, and an earlier row has {group[key]!r}"
    for row in rows:
        if group.get("out_of_service") and "out_of_service" not in row.given:
            problems[row.line] = "out_of_service is for the whole group, so each of its rows must say so"
    if _on_every_row(rows, ["cost" in row.given for row in rows], "a cost", problems):
        group["cost"] = sum(row.given["cost"] for row in rows)
    if not _on_every_row(rows, [row.has_law for row in rows], "a failure law", problems):
        return {key: value for key, value in group.items() if key != "combine"}
    own = [key for key in keys_of("member") if key not in _OF_A_GROUP]
    return group | {"reliability": [{key: row.given[key] for key in own if key in row.given} for row in rows]}


def _on_every_row(rows: list[_Row], present: list[bool], what: str, problems: dict[int, str]) -> bool:
    """Whether all rows have it. If only some do, the others are at fault."""
    if any(present):
        for row, has in zip(rows, present, strict=True):
            if not has:
                problems[row.line] = f"the cable lacks {what}, which others of its group have"
    return all(present)
