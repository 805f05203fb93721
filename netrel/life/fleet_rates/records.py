"""A log of failures, matched with the inventory. The reader has checked each cell by itself."""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from netrel.errors import InputError, listing, unknown, warn
from netrel.life.arrays import Floats, Integers, Mask
from netrel.life.fleet_rates.inventory import UNTYPED, Inventory
from netrel.life.fleet_rates.period import Period, study_period, within
from netrel.tables.dates import HALF_DAY, date_of
from netrel.tables.names import lookalikes
from netrel.tables.reader import Records
from netrel.tables.table import column_hint

_MOST_COUNT = 1e12


class Standing(IntEnum):
    """How a failure stands to the inventory."""

    MATCHED = 0
    CONTRADICTED = 1
    """Its cable is there, with another type or year laid than the log states."""
    NO_TYPE = 2
    """The log does not say which cable failed, nor its type."""
    REMOVED = 3
    """Its cable is not there, or was not in service by then."""
    RENEWED = 4
    """It is dated before its cable was laid, so it was the predecessor's."""


class _Match(NamedTuple):
    standing: Standing
    laid: float
    type: str | None


@dataclass(frozen=True)
class Log:
    """The failures of the study period: a row for each, or for `count` alike."""

    lines: Integers
    year: Floats
    count: Floats
    laid: Floats
    """A whole year, or NaN where it is not known. For a cable renewed since, it is the year of that."""
    types: Integers
    """Positions among `type_names`, or -1 where the type is not known."""
    standing: Integers
    unnamed: Mask
    """Which rows name no cable, where others do."""
    repair_hours: Floats
    """NaN where there is none."""
    type_names: list[str]
    """Empty if the failures cannot be split by type."""
    period: Period
    outside: int
    """How many failures were outside the period."""
    duplicate_lines: list[int]


def check_rows(table: Records) -> None:
    """Add what is wrong with the log's rows, whatever the inventory holds, to its `problems`."""
    for line, count in zip(table.lines, table.columns.get("count", ()), strict=False):
        if count % 1:
            table.problems[line] = f"count must be a whole number, 0 or more, not {count:g}"
        elif count > _MOST_COUNT:
            table.problems[line] = f"count must be at most {_MOST_COUNT:g}, not {count:g}"


def matched_log(table: Records, cables: Inventory, first: float | None, last: float | None) -> Log:
    """The log in a table, with the type and the year laid of each cable that can be found.

    A type that the inventory lacks is added to the table's `problems`, since it is probably misspelt.
    """
    year, lines = np.array(table.columns["year"]), np.array(table.lines)
    blank = [None] * len(year)
    count = np.array(table.columns.get("count", np.ones(len(year))), dtype=float)
    period = study_period(year, first, last)
    inside = within(period, year)
    names = _respelt(table.columns.get("name", blank), cables.names)
    if any(names) and not any(cables.names):
        if "year_laid" not in table.columns:
            warn("the log names the failed cables, but the inventory has no names, so their ages are unknown")
        names = list(blank)
    repeated = inside & _repeats(table, names, year)
    rows = np.flatnonzero(inside & ~repeated & (count > 0))
    if not len(rows):
        raise InputError("the log has no failures in the study period")

    stated_types = _respelt(table.columns.get("type", blank), cables.rows_by_type)
    stated_laid = table.columns.get("year_laid", blank)
    match = _matcher(cables, blank_is_untyped="type" in table.columns and not any(names))
    found = [match(names[row], int(year[row]), stated_laid[row], stated_types[row]) for row in rows.tolist()]
    _check_names([names[row] for row in rows.tolist()], cables)

    places = {name: place for place, name in enumerate(cables.rows_by_type)}
    types = np.array([places.get(own.type or "", -1) for own in found])
    standing = np.array([own.standing for own in found])
    problem = functools.cache(lambda name: str(unknown("type", name, places)))
    for index in np.flatnonzero((types < 0) & (standing == Standing.MATCHED)).tolist():
        table.problems[table.lines[rows[index]]] = problem(found[index].type)
    pooled = len(places) > 1 and not (types[standing < Standing.NO_TYPE] >= 0).any()
    if not table.problems and (pooled or (not cables.has_types and len(set(stated_types) - {None}) > 1)):
        warn(f"the {'log' if pooled else 'inventory'} has no types, so all cables are fitted together")
    return Log(
        lines=lines[rows],
        year=year[rows],
        count=count[rows],
        laid=np.array([own.laid for own in found]),
        types=np.zeros_like(types) if pooled else types,
        standing=np.where(standing == Standing.NO_TYPE, Standing.MATCHED, standing) if pooled else standing,
        unnamed=np.array([not name for name in names])[rows] & any(names),
        repair_hours=np.array(table.columns.get("repair_hours", blank), dtype=float)[rows],
        type_names=[] if pooled else list(places),
        period=period,
        outside=int(count[~inside].sum()),
        duplicate_lines=lines[repeated].tolist(),
    )


def _respelt(given: list[str | None] | list[None], known: Iterable[str | None]) -> list[str | None]:
    """`given`, spelt as in `known` where a name differs from just one there in case, spaces or the like."""
    if not any(given):
        return list(given)
    right = dict.fromkeys(filter(None, known))
    spelling: dict[str | None, str] = {}
    if strangers := [name for name in dict.fromkeys(given) if name and name not in right]:
        for group in lookalikes([*right, *strangers]):
            if group[0] in right and group[1] not in right:
                spelling |= dict.fromkeys(group[1:], group[0])
    return [spelling.get(name, name) for name in given]


def _repeats(table: Records, names: list[str | None], year: Floats) -> Mask:
    """The rows that say the same as an earlier one, of the same cable on the same day.

    Two failures in one year or month are two failures, so a log that has no days has no duplicates.
    """
    repeated = np.zeros(len(year), dtype=bool)
    has_day = year != year.round(2)
    if not any(names) or not has_day.any() or _is_monthly(np.unique(year[has_day])):
        return repeated
    others = [values for key, values in table.columns.items() if key != "name"]
    seen = set()
    for row, record in enumerate(zip(names, *others, strict=True)):
        repeated[row] = bool(names[row]) and has_day[row] and record in seen
        seen.add(record)
    return repeated


def _is_monthly(dates: Floats) -> bool:
    """Whether there are several dates, and all are on the same day of a month."""
    days = (date_of(moment - HALF_DAY / 2).day for moment in dates.tolist())
    first = next(days)
    return len(dates) > 1 and all(day == first for day in days)


def _check_names(names: list[str | None], cables: Inventory) -> None:
    """Refuse a log that seems to name its cables in another way than the inventory does."""
    named = Counter(filter(None, names))
    known = set(cables.names) if named else set()
    strangers = [name for name in named if name not in known]
    if 2 * sum(named[name] for name in strangers) > named.total():
        raise InputError(
            f"most failures are on cables that the inventory lacks, such as {listing(strangers, 3)}, where "
            f"it has {listing(filter(None, cables.names), 3)}; name them alike in both tables"
            f", or choose the column with {column_hint('name', 'HEADER')}"
        )


def _matcher(
    cables: Inventory, blank_is_untyped: bool
) -> Callable[[str | None, int, float | None, str | None], _Match]:
    """A function from a failure's cable name, calendar year, year laid and type to what is known of it."""
    only_type = cables.types[0] if len(cables.rows_by_type) == 1 else None
    blank = only_type or (UNTYPED if blank_is_untyped and cables.untyped else None)
    rows_by_name = defaultdict(list)
    for row, label in enumerate(cables.names):
        rows_by_name[label].append(row)
    first, last = np.floor(cables.laid).tolist(), cables.removed.tolist()

    def on_named_cable(name: str, when: int, laid: float, kind: str | None) -> _Match:
        """A cable and its renewal may share a name."""
        rows = rows_by_name.get(name, [])
        serving = [row for row in rows if not first[row] > when and when <= last[row]]
        if not serving:
            if later := [first[row] for row in rows if first[row] > when]:
                return _Match(Standing.RENEWED, min(later), kind or only_type)
            return _Match(Standing.REMOVED, math.nan, kind or only_type)
        fitting = [
            row for row in serving if not abs(laid - first[row]) > 0 and kind in (None, cables.types[row])
        ]
        years = {first[row] for row in fitting or serving}
        kinds = {cables.types[row] for row in fitting or serving}
        year = years.pop() if len(years) == 1 else math.nan
        if len(kinds) > 1:
            return _Match(Standing.NO_TYPE, math.nan, None)
        return _Match(Standing.MATCHED if fitting else Standing.CONTRADICTED, year, kinds.pop())

    @functools.cache
    def match(name: str | None, when: int, stated_laid: float | None, stated_type: str | None) -> _Match:
        laid = math.nan if stated_laid is None else stated_laid // 1
        kind = stated_type if cables.has_types else None
        if name:
            return on_named_cable(name, when, laid, kind)
        if laid > when:
            return _Match(Standing.RENEWED, laid, only_type)
        kind = kind or blank
        return _Match(Standing.MATCHED if kind else Standing.NO_TYPE, laid, kind)

    return match
