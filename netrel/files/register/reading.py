"""Read a register into a network: a cable for each row, with the keys of a model file as columns."""

from collections.abc import Collection

from netrel.arguments import argument
from netrel.errors import InputError, listing
from netrel.files.register.layout import REGISTER, TOO_BIG_FOR_A_CELL
from netrel.network.components import Component
from netrel.network.internals import check_risks
from netrel.network.network import Network
from netrel.network.properties import FLAT_KEYS, PARAMETERS, Properties, tables_within
from netrel.tables.dates import TO_TODAY, age_at, is_whole, moment_of, today
from netrel.tables.names import unused
from netrel.tables.reader import read
from netrel.tables.table import TableLike

_MAX_COUNT_DIGITS = 8
"""A longer `combine` is no count of cables. It stays text, for the check to refuse."""


def add_register(net: Network, table: TableLike, as_of: float | None, risks: Collection[str] = ()) -> None:
    """Add a register's cables to `net`, as they stand at the year `as_of`. They may name the `risks`."""
    records = read(table, REGISTER, "the register")
    columns = records.columns
    if "type" in columns and not net.types:
        records.doubts.append(
            f"no types are defined, so the column of types changes nothing; see {argument('types')}"
        )
        for name in filter(None, dict.fromkeys(columns["type"])):
            net.add_type(name)
    lacks_an_age = "age_years" not in columns or None in columns["age_years"]
    needs_a_date = "year_removed" in columns or ("year_laid" in columns and lacks_an_age)
    if as_of is None and needs_a_date:
        day = today()
        records.doubts.append(f"{TO_TODAY}, {day}; {argument('as_of')} fixes the date")
        as_of = moment_of(day)

    names: set[str] = set()
    last_numbers: dict[str, int] = {}
    ageless, removed = [], []
    cables = net.cables
    for line, row in zip(records.lines, zip(*columns.values(), strict=True), strict=True):
        values = {key: value for key, value in zip(columns, row, strict=True) if value is not None}
        try:
            start, end = values.pop("from"), values.pop("to")
            if "name" in columns and "name" not in values:
                raise InputError("the cable has no name")
            if _is_removed(values, as_of):
                removed.append(line)
                continue
            name = values.pop("name", None) or unused(f"{start}-{end}", names, last_numbers)
            net.add_cable(name, start, end, **_properties(values, as_of))
            check_risks(cables[name], risks)
            if _needs_an_age(cables[name]):
                ageless.append(name)
        except InputError as error:
            records.problems[line] = str(error)
    if removed:
        records.doubts.append(f"row {listing(removed)}: left out, since the cable has been removed")
    if ageless:
        records.doubts.append(f"cable {listing(ageless)}: no age or year laid, so counted as new")
    records.settle()


def _end_of(year: float) -> float:
    """The end of a calendar year. A day stays as it is."""
    return year + 1 if is_whole(year) else year


def _is_removed(values: Properties, as_of: float | None) -> bool:
    """Whether the row's cable is gone by the end of `as_of`."""
    if "year_removed" not in values:
        return False
    if _end_of(values["year_removed"]) < values.get("year_laid", 0):
        raise InputError("year_removed is before year_laid")
    return as_of is not None and values["year_removed"] < _end_of(as_of)


def _needs_an_age(cable: Component) -> bool:
    """Whether the cable has no age, and yet a law that depends on one."""
    if "age_years" in cable.properties:
        return False
    return any(law in table for table in tables_within(cable.properties) for law in PARAMETERS)


def _properties(values: Properties, as_of: float | None) -> Properties:
    """Turn a row's `values` into the keywords of `add_cable`."""
    values.pop("year_removed", None)
    laid = values.pop("year_laid", None)
    if laid and "age_years" not in values:
        assert as_of is not None
        values["age_years"] = age_at(laid, as_of)
    for key in TOO_BIG_FOR_A_CELL:
        if key in values:
            raise InputError(f"{key} does not fit in one cell; give it in a type, in a model file")
    for key in list(values):
        if key in FLAT_KEYS:
            law, parameter = FLAT_KEYS[key]
            values.setdefault(law, {})[parameter] = values.pop(key)
    if combine := values.get("combine"):
        is_count = combine.isdecimal() and len(combine) <= _MAX_COUNT_DIGITS
        values["combine"] = int(combine) if is_count else combine.casefold()
    return values
