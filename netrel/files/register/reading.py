"""Cable registers: tables with a row for each cable and the keys of a model file as columns."""

import datetime
import math
from collections.abc import Collection
from typing import Any

from netrel.errors import InputError, listing
from netrel.network.from_networkx import unused
from netrel.network.network import Network
from netrel.network.properties import FLAT_KEYS, PARAMETERS, tables_within
from netrel.tables.dates import is_whole, year_of
from netrel.tables.layouts import REGISTER, Column, Layout
from netrel.tables.reader import read
from netrel.tables.table import TableLike

TO_TODAY = "ages count to today"

_NESTED = (*PARAMETERS, "modes", "uncertainty")
_LAYOUT = Layout(
    {
        **REGISTER.columns,
        **dict.fromkeys(FLAT_KEYS, Column("number")),
        **dict.fromkeys(_NESTED, Column("text")),
    },
    REGISTER.required,
)


def add_register(net: Network, table: TableLike, as_of: float | None, risks: Collection[str] = ()) -> None:
    """Add a register's cables to `net`, as they stand at the year `as_of`. They may name the `risks`."""
    records = read(table, _LAYOUT, "the register")
    columns = records.columns
    if "type" in columns and not net.types:
        records.doubts.append("no types are defined, so the column of types changes nothing; see --types")
        for name in filter(None, dict.fromkeys(columns["type"])):
            net.add_type(name)
    if as_of is None and (
        "year_removed" in columns or ("year_laid" in columns and None in columns.get("age_years", [None]))
    ):
        today = datetime.date.today()
        records.doubts.append(f"{TO_TODAY}, {today}; --as-of fixes the date")
        as_of = year_of(today) + 1e-3
    names, numbered = set[str](), dict[str, int]()
    ageless, removed = [], []
    for line, row in zip(records.lines, zip(*columns.values(), strict=True), strict=True):
        values = {key: value for key, value in zip(columns, row, strict=True) if value is not None}
        try:
            start, end = values.pop("from"), values.pop("to")
            if "name" in columns and "name" not in values:
                raise InputError("the cable has no name")
            if _end_of(values.get("year_removed", math.inf)) < values.get("year_laid", 0):
                raise InputError("year_removed is before year_laid")
            if as_of is not None and values.get("year_removed", math.inf) < _end_of(as_of):
                removed.append(line)
                continue
            name = values.pop("name", None) or unused(f"{start}-{end}", names, numbered)
            net.add_cable(name, start, end, **_properties(values, as_of))
            (part := net.components[name])._check_risks(risks)
            if "age_years" not in part.properties and any(
                law in inner for inner in tables_within(part.properties) for law in PARAMETERS
            ):
                ageless.append(name)
        except InputError as error:
            records.problems[line] = str(error)
    if removed:
        records.doubts.append(f"row {listing(removed)}: left out, since the cable has been removed")
    if ageless:
        records.doubts.append(f"cable {listing(ageless)}: no age or year laid, so counted as new")
    records.settle()


def _end_of(year: float) -> float:
    return year + is_whole(year)


def _properties(values: dict[str, Any], as_of: float | None) -> dict[str, Any]:
    values.pop("year_removed", None)
    if (laid := values.pop("year_laid", None)) and "age_years" not in values:
        assert as_of is not None
        # Where either is a calendar year and no day, only the years count.
        age = math.floor(as_of) - math.floor(laid) if is_whole(as_of) or is_whole(laid) else as_of - laid
        if age < -0.002:
            raise InputError("year_laid is later than the date that ages count to; give a later --as-of")
        values["age_years"] = max(age, 0)
    for key in _NESTED:
        if key in values:
            raise InputError(f"{key} does not fit in one cell; give it in a type, in a model file")
    for key in list(values):
        if key in FLAT_KEYS:
            law, parameter = FLAT_KEYS[key]
            values[law] = values.get(law, {}) | {parameter: values.pop(key)}
    if combine := values.get("combine"):
        values["combine"] = int(combine) if combine.isdecimal() and len(combine) < 9 else combine.casefold()
    return values
