"""Each type's failures set against its exposure, with every record used as far as it goes.

A rate is failures over exposure, so a failure counts only if the exposure that it came from does.

- A failure whose cable's age is unknown counts towards the level of its type's rate, and not its shape.
- One whose type is unknown too is shared among the types by the failures that each expects that year.
- One on a cable that has gone came from exposure that the inventory lacks. If that cable was replaced, its
  exposure lies before the laying of some present cable. As many such failures as that can account for are
  left out with it. Any more must have been on routes that the inventory does hold, and are shared out.
- So are the failures that led to a renewal, for without them the cable that is left would look too good.
"""

from dataclasses import dataclass

import numpy as np

from netrel.life.arrays import Floats, Integers, Mask
from netrel.life.fleet_rates.curves import FEWEST_FAILURES
from netrel.life.fleet_rates.exposure import REFERENCE_KM, Exposure
from netrel.life.fleet_rates.inventory import Inventory, Service
from netrel.life.fleet_rates.records import Log, Standing
from netrel.life.law_result import PLAIN_TYPE

_ROUNDS = 30
"""Of sharing out and estimating the rates anew. The first is exact if records are as good in every year."""


@dataclass
class TypeCounts:
    """One type's failures: `dated` by cell, and `undated` by calendar year."""

    service: Service
    exposure: Exposure
    dated: Floats
    undated: Floats

    @property
    def by_year(self) -> Floats:
        return self.dated.sum(axis=1) + self.undated


@dataclass(frozen=True)
class Counts:
    """The failures of each type, and what became of the log's rows."""

    types: dict[str, TypeCounts]
    standing: Integers
    """As in the log, but a failure at an age or in a year when no such cable served counts as removed."""
    left_out: float
    """How many failures went with exposure that the inventory lacks."""


def counts_of(cables: Inventory, log: Log) -> Counts:
    """Set the log's failures against the inventory."""
    groups = cables.rows_by_type if log.type_names else {PLAIN_TYPE: np.arange(len(cables.laid))}
    standing, types = log.standing.copy(), {}
    for place, (name, own) in enumerate(groups.items()):
        rows = np.flatnonzero((log.types == place) & (log.standing < Standing.NO_TYPE))
        types[name], possible = _of_type(cables, own, log, rows)
        standing[rows[~possible]] = Standing.REMOVED

    amounts = np.array([own.exposure.amount.sum(axis=1) for own in types.values()])
    typed = np.array([own.by_year for own in types.values()])
    index = log.year.astype(int) - int(log.period.start)
    watched = amounts[typed.sum(axis=1) > 0].sum(axis=0) > 0
    standing[(standing == Standing.NO_TYPE) & ~watched[index]] = Standing.REMOVED

    def yearly(rows: Mask) -> Floats:
        return np.bincount(index[rows], log.count[rows], len(watched)).astype(float)

    gone = yearly(standing >= Standing.REMOVED)
    loose = yearly(standing == Standing.NO_TYPE)
    left_out = float(gone.sum())
    if (gone * watched).any():
        room = cables.km_years_before_laying(log.period, 0) / REFERENCE_KM
        rate = _highest_rate(typed + _shared_out(loose, typed, amounts), amounts)
        unexplained = max(gone @ watched - room * rate, _causes_of_renewal(cables, log))
        surplus = gone * watched * min(unexplained / (gone @ watched), 1)
        loose, left_out = loose + surplus, max(left_out - float(surplus.sum()), 0)
    for counts, share in zip(types.values(), _shared_out(loose, typed, amounts), strict=True):
        counts.undated += share
    return Counts(types, standing, left_out)


def _of_type(cables: Inventory, own: Integers, log: Log, rows: Integers) -> tuple[TypeCounts, Mask]:
    """The counts of the log's `rows` on the cables `own`, and which of those rows these can account for."""
    year, laid, count = log.year[rows].astype(int), log.laid[rows], log.count[rows]
    index = year - int(log.period.start)
    ageless = np.isnan(cables.laid[own])
    # The known years laid cannot stand for the others if cable was failing before the earliest of them.
    has_ages = not ageless.all() and not (ageless.any() and (year < np.nanmin(cables.laid[own]) // 1).any())
    service = cables.service(own) if has_ages else cables.service_throughout(own, log.period)
    exposure = Exposure(*service, log.period)

    stated = ~np.isnan(laid)
    age = np.where(stated, year - laid, 0).astype(int)
    serving: Mask = np.pad(exposure.amount > 0, ((0, 0), (0, 1)))  # one more age, for all too old
    known = stated & serving[index, age.clip(max=exposure.shape[1])] & has_ages
    at_any_age = (np.count_nonzero(serving, axis=1) > 0)[index]
    possible: Mask = known | (at_any_age & (~stated | ageless.any()))
    dated = np.zeros(exposure.shape)
    np.add.at(dated, (index[known], age[known]), count[known])
    rest = possible & ~known
    undated = np.bincount(index[rest], count[rest], len(dated)).astype(float)
    return TypeCounts(service, exposure, dated, undated), possible


def _causes_of_renewal(cables: Inventory, log: Log) -> float:
    """How many more failures fell in the year before a renewal than the years before that would suggest."""
    renewed = log.standing == Standing.RENEWED
    just_before = renewed & (log.laid - np.floor(log.year) == 1)
    whole, early = (cables.km_years_before_laying(log.period, margin) for margin in (0, 1))
    if not early:
        return 0.0
    by_chance = log.count[renewed & ~just_before].sum() * (whole - early) / early
    return max(float(log.count[just_before].sum() - by_chance), 0.0)


def _shared_out(loose: Floats, typed: Floats, amounts: Floats) -> Floats:
    """Each year's `loose` failures by type and year, at the types' mean rates of greatest likelihood."""
    shares = np.zeros_like(typed)
    for _ in range(_ROUNDS if loose.any() else 0):
        rates = _ratio((typed + shares).sum(axis=1), amounts.sum(axis=1))
        expected = rates[:, None] * amounts
        shares = expected * _ratio(loose, expected.sum(axis=0))
    return shares


def _highest_rate(failures: Floats, amounts: Floats) -> float:
    """The mean rate of the worst type that has enough failures to tell, for it is bad cable that goes."""
    totals, exposures = failures.sum(axis=1), amounts.sum(axis=1)
    rates = _ratio(totals, exposures)[totals >= FEWEST_FAILURES]
    return float(rates.max(initial=totals.sum() / exposures.sum()))


def _ratio(above: Floats, below: Floats) -> Floats:
    return np.divide(above, below, out=np.zeros_like(above), where=below > 0)
