"""The cables of a fleet, and what stands in for a length or a year laid that is not known."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from netrel.errors import InputError, listing, warn
from netrel.life.arrays import Floats, Integers
from netrel.life.fleet_rates.period import Period
from netrel.life.law_result import PLAIN_TYPE
from netrel.tables.names import lookalikes
from netrel.tables.reader import Records

UNTYPED = "untyped"
"""The type of the cables that have none, where others do."""

_MOST_KM = 1e9

Numbers = Sequence[float | None]
Texts = Sequence[str | None]


class Service(NamedTuple):
    """When some lengths of cable were laid and removed."""

    laid: Floats
    removed: Floats
    length_km: Floats


class Inventory:
    """A row for each cable, or for each year's cables.

    `laid` is NaN where it is not known, and `removed` is infinity for a cable in service. A cable with no
    length has the mean length of its type, or else of all cables.
    """

    def __init__(
        self, laid: Numbers, removed: Numbers, length_km: Numbers, types: Texts, names: Texts
    ) -> None:
        self.laid = np.array(laid, dtype=float)
        self.removed = np.nan_to_num(np.array(removed, dtype=float), nan=np.inf)
        self.names = names
        self.has_types = any(types)
        blank = UNTYPED if self.has_types else PLAIN_TYPE
        self.types = [name or blank for name in types]
        self.untyped = sum(not name for name in types) if self.has_types else 0
        self.rows_by_type = _rows_by_type(self.types)
        if alike := [name for group in lookalikes(self.rows_by_type) for name in group]:
            warn(f"types {listing(alike)} look alike but are fitted apart")
        self.length_km = np.array(length_km, dtype=float)
        self.unmeasured = np.isnan(self.length_km)
        if self.unmeasured.all():
            raise InputError("no cable has a length, so there is no rate per km")
        overall = np.nanmean(self.length_km)
        for rows in self.rows_by_type.values():
            gaps = self.unmeasured[rows]
            self.length_km[rows[gaps]] = overall if gaps.all() else self.length_km[rows[~gaps]].mean()

    def service(self, rows: Integers) -> Service:
        """The service of these cables, at least one of which has a year laid.

        One that has none is spread over the years laid of the others, in proportion to their lengths. A
        cable in service takes them from those in service, and a removed one from those removed.
        """
        laid, removed, length = self.laid[rows], self.removed[rows], self.length_km[rows]
        known = ~np.isnan(laid)
        parts = [Service(laid[known], removed[known], length[known])]
        for gone in np.unique(removed[~known]).tolist():
            earlier = known & (laid <= gone) & (length > 0)
            alike = earlier & (np.isinf(removed) == np.isinf(gone))
            donors = alike if alike.any() else earlier
            if donors.any():
                years, group = np.unique(np.floor(laid[donors]), return_inverse=True)
                shares = np.bincount(group, length[donors]) / length[donors].sum()
            else:
                years, shares = np.array([min(np.nanmin(laid), gone) // 1 - 1]), np.ones(1)
            km = length[~known & (removed == gone)].sum()
            parts.append(Service(years, np.full(len(years), gone), km * shares))
        return Service(*map(np.concatenate, zip(*parts, strict=True)))

    def service_throughout(self, rows: Integers, period: Period) -> Service:
        """The service of these cables, if those with no year laid were there before the period began."""
        laid = np.nan_to_num(self.laid[rows], nan=period.start // 1 - 1)
        return Service(laid, self.removed[rows], self.length_km[rows])

    def km_years_before_laying(self, period: Period, margin_years: float) -> float:
        """The period's exposure on each cable's route, up to this long before the year that it was laid."""
        years = np.nan_to_num(np.floor(self.laid)) - margin_years - period.start
        return float(years.clip(0, period.end - period.start) @ self.length_km)


def _rows_by_type(types: list[str]) -> dict[str, Integers]:
    found = defaultdict(list)
    for row, name in enumerate(types):
        found[name].append(row)
    return {name: np.array(found[name]) for name in sorted(found)}


def inventory_of(table: Records) -> Inventory:
    """The inventory in a table. What is wrong with its rows is added to the table's `problems`."""
    blank = [None] * len(table.lines)
    keys = ("year_laid", "year_removed", "length_km", "type", "name")
    cables = Inventory(*(table.columns.get(key, blank) for key in keys))
    removed, length = cables.removed, cables.length_km
    latest = np.where(removed == np.floor(removed), np.nextafter(removed + 1, 0), removed)
    for row in np.flatnonzero(latest < cables.laid).tolist():
        table.problems[table.lines[row]] = f"year_removed must be year_laid or later, not {removed[row]:g}"
    for row in np.flatnonzero((length > _MOST_KM) & ~cables.unmeasured).tolist():
        table.problems[table.lines[row]] = f"length_km must be at most 1e9, not {length[row]:g}"
    return cables
