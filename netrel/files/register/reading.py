"""Read a register into a network: a cable for each row, with the keys of a model file as columns.

The rows stay in columns until they are added, so that each distinct value is looked at once.
"""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from netrel.arguments import argument
from netrel.errors import InputError, listing
from netrel.files.register import more_properties, rows, service, wiring
from netrel.files.register.layout import MTBF, TOO_BIG_FOR_A_CELL
from netrel.network.internals import add_cables, check_risks, origin_of, set_origin
from netrel.network.network import Network
from netrel.network.properties.resolving import FLAT_KEYS, LAWS, PARAMETERS
from netrel.runtime.gc_pause import in_bulk
from netrel.tables.dates import TO_TODAY, age_at, moment_of, today
from netrel.tables.names import unused
from netrel.tables.reader import Records
from netrel.tables.units import TIME

_MAX_COUNT_DIGITS = 8
"""A longer `combine` is no count of cables. It stays text, for the check to refuse."""


@in_bulk()
def add_records(net: Network, records: Records, as_of: float | None, risks: Collection[str] = ()) -> None:
    """Add a register's cables to `net`, as they stand at the year `as_of`.

    They may name the risks that `net` has, and the `risks` that the caller is yet to add. If there are none
    of either, each route that they name becomes a risk that never fails. A cable with no year laid gets no
    age, and is listed in the origin for `ages.with_assumed_ages`.
    """
    as_of = _date_for(records, as_of)
    _refuse_nameless(records)
    wiring.read_directions(records, net.types)
    _define_types(net, records)
    service.read_status(records)
    wiring.expand_circuits(records)
    removed = service.leave_out_absent(records, as_of)
    wiring.doubt_both_directions(records)
    wiring.read_switchgear(records)
    wiring.read_geometry(records)
    to_properties(records, as_of)

    names = records.columns.pop("name", None) or _names_from_ends(records)
    _split_risks(records, {*risks, *net.risks})
    routes = [] if risks or net.risks else _routes(records, names)
    _add(net, records, names, {*risks, *net.risks, *routes})
    records.settle()
    for route in routes:
        net.add_risk(route, failures_per_year=0)

    origin = origin_of(net)
    ages = rows.column(records, "age_years")
    undated = [name for name, age in zip(names, ages, strict=True) if age is None]
    set_origin(
        net,
        replace(
            origin,
            as_of=origin.as_of if as_of is None else as_of,
            removed=[*origin.removed, *removed],
            undated=[*origin.undated, *undated],
        ),
    )


def to_properties(records: Records, as_of: float | None) -> None:
    """Turn the columns into properties. This much is the same for cables, nodes, types and risks."""
    as_of = _date_for(records, as_of)
    _refuse_what_fits_no_cell(records)
    _count_ages(records, as_of)
    _gather_laws(records)
    _rates_from_mean_times(records)
    rows.convert(records, "combine", _combine)
    more_properties.spread(records)


def _date_for(records: Records, as_of: float | None) -> float | None:
    """The date that the register's years count to, or None if it needs none."""
    columns = records.columns
    lacks_an_age = "age_years" not in columns or None in columns["age_years"]
    needs_a_date = "year_removed" in columns or ("year_laid" in columns and lacks_an_age)
    if as_of is None and needs_a_date:
        day = today()
        records.doubts.append(f"{TO_TODAY}, {day}; {argument('as_of')} fixes the date")
        return moment_of(day)
    return as_of


def _refuse_nameless(records: Records) -> None:
    names = records.columns.get("name", [])
    if not all(names):
        rows.refuse(records, {place: "the cable has no name" for place, name in enumerate(names) if not name})


def _define_types(net: Network, records: Records) -> None:
    """Where no types are defined, those that the register names are empty."""
    if "type" in records.columns and not net.types:
        records.doubts.append(
            f"no types are defined, so the column of types changes nothing; see {argument('types')}"
        )
        for name in filter(None, dict.fromkeys(records.columns["type"])):
            net.add_type(name)


def _refuse_what_fits_no_cell(records: Records) -> None:
    for key in TOO_BIG_FOR_A_CELL:
        if key in records.columns and key != "geometry":
            problem = f"{key} does not fit in one cell; give it in a type, in a model file"
            values = records.columns.pop(key)
            rows.refuse(records, {place: problem for place, value in enumerate(values) if value is not None})


def _count_ages(records: Records, as_of: float | None) -> None:
    """Turn the years laid into ages, for the cables that state none."""
    columns = records.columns
    if "year_laid" not in columns or as_of is None:
        columns.pop("year_laid", None)
        return
    if "age_years" in columns:
        pairs = zip(columns["year_laid"], columns["age_years"], strict=True)
        columns["year_laid"] = [laid if age is None else None for laid, age in pairs]
    rows.convert(records, "year_laid", lambda laid: float(age_at(laid, as_of)))
    counted = columns.pop("year_laid")
    if "age_years" in columns:
        counted = [
            age if own is None else own for age, own in zip(counted, columns["age_years"], strict=True)
        ]
    columns["age_years"] = counted


def _gather_laws(records: Records) -> None:
    """Put columns such as `weibull_shape` into one column of their law."""
    columns = records.columns
    for law in PARAMETERS:
        flat = [key for key in columns if key in FLAT_KEYS and FLAT_KEYS[key][0] == law]
        if not flat:
            continue
        keys = [FLAT_KEYS[key][1] for key in flat]
        values = list(zip(*map(columns.pop, flat), strict=True))
        tables = {
            own: {key: value for key, value in zip(keys, own, strict=True) if value is not None} or None
            for own in set(values)
        }
        columns[law] = list(map(tables.__getitem__, values))


def _rates_from_mean_times(records: Records) -> None:
    """A mean time between failures gives a constant rate to the rows that state no other law."""
    if MTBF not in records.columns:
        return
    rows.convert(records, MTBF, _rate_of)
    columns = records.columns
    rates = columns.pop(MTBF)
    laws = [columns[key] for key in LAWS if key in columns]
    stated = list(columns.get("failures_per_year") or [None] * len(rates))
    unused_in = []
    for place, rate in enumerate(rates):
        if all(law[place] is None for law in laws):
            stated[place] = rate
        elif rate is not None:
            unused_in.append(records.lines[place])
    columns["failures_per_year"] = stated
    if unused_in:
        records.doubts.append(
            f"row {listing(unused_in)}: the mean time between failures is not used, as another law is given"
        )


def _rate_of(mean_hours: float) -> float:
    if not mean_hours:
        raise InputError("the mean time between failures must be more than 0")
    return float(TIME["years"].size) / mean_hours


def _split_risks(records: Records, known: Collection[str]) -> None:
    """Read "A, B" or "A; B" as two risks, if both are `known` and no risk has that very name."""

    def parts_of(name: str) -> list[str]:
        parts = [part.strip() for part in re.split(r"[,;+&\n]", name)]
        return parts if all(part in known for part in parts) else [name]

    lists = records.columns.get("risks", []) if known else []
    named = set(chain.from_iterable(filter(None, lists)))
    if split := {name: parts_of(name) for name in named if name not in known}:
        records.columns["risks"] = [
            own and [part for name in own for part in split.get(name, [name])] for own in lists
        ]


def _combine(word: str) -> str | int:
    return int(word) if word.isdecimal() and len(word) <= _MAX_COUNT_DIGITS else word.casefold()


def _names_from_ends(records: Records) -> list[str]:
    names = list(map("-".join, zip(records.columns["from"], records.columns["to"], strict=True)))
    if len(set(names)) == len(names):
        return names
    taken: set[str] = set()
    last_numbers: dict[str, int] = {}
    return [unused(name, taken, last_numbers) for name in names]


def _routes(records: Records, cables: Collection[str]) -> list[str]:
    """The shared routes that the register names. One that has a cable's name is renamed."""
    lists = records.columns.get("risks", [])
    routes = list(dict.fromkeys(chain.from_iterable(filter(None, lists))))
    if not routes:
        return []
    if clashing := set(routes).intersection(cables):
        taken = {*routes, *cables}
        renamed = {route: unused(f"route {route}", taken) if route in clashing else route for route in routes}
        records.columns["risks"] = [own and [renamed[route] for route in own] for own in lists]
        routes = list(renamed.values())
    records.doubts.append(
        f"no risk is defined, so the shared route {listing(routes)} counts as never failing; "
        f"a table of risks can give each a failure law: see {argument('risks')}"
    )
    return routes


def _add(net: Network, records: Records, names: list[str], risks: Collection[str]) -> None:
    """Add all the cables at once. If one is wrong, add them singly to find every bad row."""
    columns = records.columns
    ends = list(zip(columns.pop("from"), columns.pop("to"), strict=True))
    named = chain(columns.get("risks", ()), (given.get("risks") for given in net.types.values()))
    if all(risk in risks for own in filter(None, named) for risk in own):
        with suppress(InputError):
            add_cables(net, names, ends, columns)
            return
    for place, (name, line) in enumerate(zip(names, records.lines, strict=True)):
        try:
            net.add_cable(name, *ends[place], **{key: values[place] for key, values in columns.items()})
            check_risks(net.cables[name], risks)
        except InputError as error:
            records.problems.setdefault(line, str(error))
