"""A fleet's two tables, checked and matched with each other, and the period that they cover."""

import functools
import math
import numbers
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from netrel.errors import InputError, RowError, listing, unknown, warn
from netrel.life.columns import column, require

EARLIEST, LATEST = 1800, 2200
"""Calendar years lie between these, so 85, 0 and 9999 are never taken for one."""

WHOLE_FLEET, UNTYPED = "cable", "untyped"
"""The names of a type: where the tables have no types, and where only some cables have none."""

_A_YEAR = f"a calendar year from {EARLIEST} to {LATEST}"


@dataclass(frozen=True)
class Inventory:
    """A row for each cable, or for each year's cables. One that was never removed has infinity there."""

    laid: Any
    removed: Any
    length_km: Any
    types: list[str] | None
    names: list[str | None] | None


class Period(NamedTuple):
    """Two moments: the calendar years 2010 to 2019 start at 2010.0 and end at 2020.0."""

    start: float
    end: float


@dataclass(frozen=True)
class Log:
    """A row for each failure, or for `count` alike. `laid` is a whole year, or NaN where it is not known."""

    year: Any
    laid: Any
    count: Any
    period: Period
    counted: Any
    """Which rows hold failures of the period."""
    types: list[str] | None
    """None if the log cannot be split by type."""


def checked_inventory(table: Any) -> Inventory:
    """The inventory in a table of columns."""
    laid = _years("the inventory's year_laid", table["year_laid"])
    rows = len(laid)
    length = column("length_km", table["length_km"], rows)
    require((length >= 0) & (length <= 1e9), "length_km", length, "from 0 to 1e9")
    removed = _years_or_blanks("year_removed", table, "year_removed", rows)
    removed[np.isnan(removed)] = np.inf
    latest = np.where(removed == np.floor(removed), np.nextafter(removed + 1, 0), removed)
    require(latest >= laid, "year_removed", removed, "year_laid or later")
    given = table.get("type")
    types = None if given is None else [name or UNTYPED for name in given]
    spellings = {name: "".join(name.casefold().split()) for name in dict.fromkeys(types or ())}
    uses = Counter(spellings.values())
    if alike := [name for name, spelling in spellings.items() if uses[spelling] > 1]:
        warn(f"types {listing(alike)} look alike but are fitted apart")
    return Inventory(laid, removed, length, types, table.get("name"))


def matched_log(table: Any, inventory: Inventory, first: float | None, last: float | None) -> Log:
    """The log in a table of columns, with the type and the year laid of each cable that it names."""
    year = _years("the log's year", table["year"])
    rows = len(year)
    count = column("count", table.get("count", 1), rows)
    require(
        (count >= 0) & (count <= 1e12) & (count == np.floor(count)), "count", count, "a whole number from 0"
    )
    laid = np.floor(_years_or_blanks("the log's year_laid", table, "year_laid", rows))
    require(~(laid > year), "the log's year_laid", laid, "the year of the failure or earlier")
    period = _study_period(year, first, last)
    counted = _within(period, year) & (count > 0)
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


def _settled(types: list[str | None], counted: Any, known: Collection[str]) -> list[str]:
    """The type of each failure. A blank is the only type there is, or else that of the untyped cables."""
    blank = next(iter(known)) if len(known) == 1 else UNTYPED
    settled = [name or blank for name in types]
    missing = "the failed cable's type is missing, and the inventory has several"
    problem = functools.cache(lambda name: str(unknown("type", name, known)) if name else missing)
    if rows := [row for row in np.flatnonzero(counted).tolist() if settled[row] not in known]:
        raise RowError({row: problem(types[row]) for row in rows})
    return settled


def _look_up(
    names: list[str | None], year: Any, laid: Any, types: list[Any], inventory: Inventory
) -> list[str | None]:
    """The types of the named cables; their years go into `laid`. A cable and its renewal may share a name."""
    cables = defaultdict(list)
    kinds: list[Any] = inventory.types or [None] * len(inventory.laid)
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
        fitting = [pair for pair in serving if stated_year in (0, pair[0]) and stated_type in (None, pair[1])]
        if not fitting:
            raise InputError(f"the inventory gives cable {name!r} another year_laid or type")
        if len(fitting) > 1:
            raise InputError(f"several cables were named {name!r} in {when}; give its year_laid and type too")
        return fitting[0]

    found = list(types)
    records = zip(names, year.astype(int).tolist(), np.nan_to_num(laid).tolist(), types, strict=True)
    for row, record in enumerate(records):
        if record[0] is not None:
            try:
                laid[row], found[row] = cable(*record)
            except InputError as error:
                problems[row] = str(error)
    if problems:
        raise RowError(problems)
    return found


def check_year(name: str, value: object) -> None:
    """Refuse an end of the study period that is given and is no year."""
    if value is not None and not (isinstance(value, numbers.Real) and EARLIEST <= float(value) <= LATEST):
        raise InputError(f"{name} must be {_A_YEAR}, not {value!r}")


def _study_period(year: Any, first: float | None, last: float | None) -> Period:
    """The period from `first` to `last`. An end that is not given comes from the log's `year`.

    A log of whole years covers them whole. A log of dates reaches beyond its first and its last by the
    mean gap between dates, which is unbiased for evenly spread failures, but not into another year.
    """
    dates = np.unique(year)
    start, end = float(math.floor(dates[0])), math.floor(dates[-1]) + 1.0
    if len(dates) > 1 and np.mean(year != np.floor(year)) > 0.5:
        gap = float(dates[-1] - dates[0]) / (len(dates) - 1)
        start = max(start, math.floor((dates[0] - gap) * 100) / 100)
        end = min(end, math.ceil((dates[-1] + gap) * 100) / 100)
    if first is not None:
        start = float(first)
    if last is not None:
        end = float(last + 1 if last == math.floor(last) else last)
    if end - start < 0.005:
        raise InputError(f"the study period is empty; the log runs from {dates[0]:g} to {dates[-1]:g}")
    return Period(start, end)


def _within(period: Period, year: Any) -> Any:
    """Which failures fall in the period. A whole year does if any part of it does."""
    start = np.where(year == np.floor(year), math.floor(period.start), period.start)
    return (year >= start) & (year < period.end)


def _years(name: str, values: Any, rows: int | None = None) -> Any:
    years = column(name, values, rows)
    if not len(years):
        raise InputError(f"{name} has no values")
    require((years >= EARLIEST) & (years <= LATEST), name, years, _A_YEAR)
    return years


def _years_or_blanks(name: str, table: Any, key: str, rows: int) -> Any:
    """A column of years in which None or NaN, given back as NaN, is a blank."""
    try:
        values = np.asarray(table.get(key), dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a list of numbers, with None for a blank") from None
    blank = np.isnan(values)
    return np.where(blank, np.nan, _years(name, np.where(blank, EARLIEST, values), rows))
