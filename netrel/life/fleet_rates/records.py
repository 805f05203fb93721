"""A fleet's two tables, matched with each other. The reader has checked each cell by itself."""

import functools
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from netrel.errors import InputError, RowError, listing, unknown, warn
from netrel.life import columns
from netrel.life.arrays import Floats, Mask
from netrel.life.columns import require
from netrel.life.fleet_rates.period import Period, study_period, within
from netrel.tables.names import lookalikes

Columns = Mapping[str, list[Any]]
"""A table as the reader gives it. Its layout says what each column holds."""

UNTYPED = "untyped"
"""The type of the cables that have none, where others do."""


@dataclass(frozen=True)
class Inventory:
    """A row for each cable, or for each year's cables. One that was never removed has infinity there."""

    laid: Floats
    removed: Floats
    length_km: Floats
    types: list[str] | None
    names: list[str | None] | None


@dataclass(frozen=True)
class Log:
    """A row for each failure, or for `count` alike. `laid` is a whole year, or NaN where it is not known."""

    year: Floats
    laid: Floats
    count: Floats
    period: Period
    counted: Mask
    """Which rows hold failures of the period."""
    types: list[str] | None
    """None if the log cannot be split by type."""


def checked_inventory(table: Columns) -> Inventory:
    """The inventory in a table of columns."""
    laid, length = np.array(table["year_laid"]), np.array(table["length_km"])
    require(length <= 1e9, "length_km", length, "at most 1e9")
    removed = _years(table, "year_removed", len(laid))
    removed[np.isnan(removed)] = np.inf
    latest = np.where(removed == np.floor(removed), np.nextafter(removed + 1, 0), removed)
    require(latest >= laid, "year_removed", removed, "year_laid or later")
    given = table.get("type")
    types = None if given is None else [name or UNTYPED for name in given]
    if alike := [name for group in lookalikes(types or ()) for name in group]:
        warn(f"types {listing(alike)} look alike but are fitted apart")
    return Inventory(laid, removed, length, types, table.get("name"))


def matched_log(table: Columns, inventory: Inventory, first: float | None, last: float | None) -> Log:
    """The log in a table of columns, with the type and the year laid of each cable that it names."""
    year = np.array(table["year"])
    rows = len(year)
    count = columns.counted(table.get("count", 1), rows, most=1e12)
    laid = np.floor(_years(table, "year_laid", rows))
    require(~(laid > year), "the log's year_laid", laid, "the year of the failure or earlier")
    period = study_period(year, first, last)
    counted = within(period, year) & (count > 0)
    if not counted.any():
        raise InputError("the log has no failures in the study period")
    types, names = table.get("type"), table.get("name")
    if names and not inventory.names:
        if np.isnan(laid).all():
            raise InputError("the log names the failed cables, but the inventory has no column 'name'")
        names = None
    known = dict.fromkeys(inventory.types or ())
    pooled = not known or (len(known) > 1 and not types and not names)
    if pooled and (known or len(set(types or ()) - {None}) > 1):
        message = f"the {'log' if known else 'inventory'} has no types, so all cables are fitted together"
        warn(message)
    found: list[str | None] = types if known and types else [None] * rows
    if names:
        wanted = [name if counts else None for name, counts in zip(names, counted.tolist(), strict=True)]
        found = _look_up(wanted, year, laid, found, inventory)
    return Log(year, laid, count, period, counted, None if pooled else _settled(found, counted, known))


def _settled(types: list[str | None], counted: Mask, known: Collection[str]) -> list[str]:
    """The type of each failure. A blank is the only type there is, or else that of the untyped cables."""
    blank = next(iter(known)) if len(known) == 1 else UNTYPED
    settled = [name or blank for name in types]
    missing = "the failed cable's type is missing, and the inventory has several"

    @functools.cache
    def problem(name: str | None) -> str:
        return str(unknown("type", name, known)) if name else missing

    if rows := [row for row in np.flatnonzero(counted).tolist() if settled[row] not in known]:
        raise RowError({row: problem(types[row]) for row in rows})
    return settled


def _look_up(
    names: list[str | None], year: Floats, laid: Floats, types: list[str | None], inventory: Inventory
) -> list[str | None]:
    """The types of the named cables; their years go into `laid`. A cable and its renewal may share a name."""
    cables = defaultdict(list)
    kinds: Sequence[str | None] = inventory.types or [None] * len(inventory.laid)
    spans = zip(np.floor(inventory.laid).tolist(), inventory.removed.tolist(), kinds, strict=True)
    for label, span in zip(inventory.names or (), spans, strict=True):
        cables[label].append(span)

    problems: dict[int, str] = {}

    @functools.cache
    def cable(name: str, when: int, stated_year: float, stated_type: str | None) -> tuple[float, str | None]:
        if name not in cables:
            raise unknown("cable", name, filter(None, cables), suggest=len(problems) < 20)
        serving = {(first, kind) for first, last, kind in cables[name] if first <= when <= last}
        if not serving:
            raise InputError(f"cable {name!r} was not in service in {when}, going by the inventory")
        fitting = [
            (first, kind)
            for first, kind in serving
            if stated_year in (0, first) and stated_type in (None, kind)
        ]
        if not fitting:
            raise InputError(f"the inventory gives cable {name!r} another year_laid or type")
        if len(fitting) > 1:
            raise InputError(f"several cables were named {name!r} in {when}; give its year_laid and type too")
        return fitting[0]

    found = list(types)
    records = zip(names, year.astype(int).tolist(), np.nan_to_num(laid).tolist(), types, strict=True)
    for row, (name, when, stated_year, stated_type) in enumerate(records):
        if name is not None:
            try:
                laid[row], found[row] = cable(name, when, stated_year, stated_type)
            except InputError as error:
                problems[row] = str(error)
    if problems:
        raise RowError(problems)
    return found


def _years(table: Columns, key: str, rows: int) -> Floats:
    """An optional column of years, with NaN for a blank."""
    return np.array(table.get(key, [None] * rows), dtype=float)
