"""The failure rate of cables by age, from an inventory and a log of failures."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from netrel.errors import InputError, at, warn
from netrel.life.arrays import Mask
from netrel.life.fleet_rates import records
from netrel.life.fleet_rates.counts import counts_of
from netrel.life.fleet_rates.exposure import REFERENCE_KM, Exposure
from netrel.life.fleet_rates.flaws import flaws_of, warn_of_cables, warn_of_log
from netrel.life.fleet_rates.inventory import Inventory, inventory_of
from netrel.life.fleet_rates.layouts import FAILURE_LOG, INVENTORY
from netrel.life.fleet_rates.period import Period
from netrel.life.fleet_rates.records import Log
from netrel.life.fleet_rates.results import FITS, Fleet, FleetType, Forecast
from netrel.life.fleet_rates.study import Settings, Study, forecast_of
from netrel.tables.reader import read
from netrel.tables.table import TableLike, as_table, is_file
from netrel.wording import names


def fleet(
    inventory: TableLike,
    log: TableLike,
    *,
    first_year: float | None = None,
    last_year: float | None = None,
    bin_years: float = 5,
    fit: str = "poisson",
    forecast_years: int = 5,
    reference_rate: float | None = None,
    confidence: float = 0.95,
) -> Fleet:
    """Find the failure rate by age of each type of cable, the law that fits it, and the failures to expect.

    A repaired cable keeps its age, so failures are a non-homogeneous Poisson process. Its rate at age t,
    per 100 km and year, is fitted in four ways::

        poisson    a·t^b     by maximum likelihood, with uncertainty
        power      a·t^b     by weighted least squares on bins of age
        linear     a + b·t   likewise
        constant   a         as failures over exposure

    The rate `a·t^b` is that of a Weibull law of shape `b + 1`. Cables age during the study. Records
    that are incomplete, or that match no cable, are used as far as they go and counted in `flaws`.

    Parameters
    ----------
    inventory : table
        The cables, as a file, a data frame, rows of dicts or a dict of columns. It has `year_laid` and
        `length_km`, and may have `type`, `name` and `year_removed`. A whole number is a calendar year, a
        fraction is a date, and None or NaN is a blank.
    log : table
        The failures. It has the `year` of each, either the cable's `year_laid` and `type` or its `name`,
        and may have `count` and `repair_hours`.
    first_year, last_year : float, optional
        The study period, both years included. One that is not given is taken from the log.
    bin_years : float, default 5
        The width of the bins of age.
    fit : str, default "poisson"
        The fit that gives each type's law and forecast. A type that cannot have it gets a warning and a
        constant rate, which is a cautious one if it never failed.
    forecast_years : int, default 5
        How many years to forecast, from 1 to 100.
    reference_rate : float, optional
        A constant rate from elsewhere, per 100 km and year, to verify beside the fits.
    confidence : float, default 0.95
        The level of the intervals.

    Returns
    -------
    Fleet
        The findings for each type, and the forecast for all together.

    Raises
    ------
    InputError
        For the bad rows of both tables, and if the log does not seem to be about this inventory.

    Notes
    -----
    The intervals take failures to be independent: repeat faults or a bad batch make them too narrow. The
    time taken grows in proportion to the rows.

    References
    ----------
    T. Sikora and R. Goňo, "MV cables failure rate function analysis", 2007.

    Examples
    --------
    >>> inventory = {"year_laid": [1975, 1995], "length_km": [100, 100]}
    >>> log = {"year": [2015, 2015], "year_laid": [1975, 1995], "count": [8, 4]}
    >>> result = fleet(inventory, log)
    >>> round(result.law["weibull"]["shape"], 3), round(result.forecast[0].failures, 1)
    (2.0, 12.4)
    """
    settings = Settings(first_year, last_year, bin_years, fit, forecast_years, reference_rate, confidence)
    inventory, log = as_table(inventory), as_table(log)
    cables, errors = None, []
    try:
        table = read(inventory, INVENTORY, "the inventory")
        if table.lines:
            with at(table.name):
                cables = inventory_of(table)
        table.settle()
    except InputError as error:  # the log's bad rows are reported along with it
        errors.append(str(error))
    try:
        failures = read_log(log, cables, settings, beside_cables=_is_same_file(inventory, log))
    except InputError as error:
        errors.append(str(error))
    if errors:
        raise InputError("\n".join(dict.fromkeys(errors)))
    assert cables and failures
    result = study_fleet(cables, failures, settings)
    warn_of_cables(result.flaws)
    warn_of_types(result, fit)
    return result


def _is_same_file(one: TableLike, other: TableLike) -> bool:
    first, second = as_table(one)._source, as_table(other)._source
    return is_file(first) and is_file(second) and Path(first) == Path(second)


def read_log(
    log: TableLike, cables: Inventory | None, settings: Settings, *, beside_cables: bool = False
) -> Log | None:
    """The log, matched with the `cables`. Without those it is only checked.

    `beside_cables` says that it shares their workbook. Raises one InputError for all its bad rows.
    """
    table = read(log, FAILURE_LOG._replace(among_sheets=beside_cables), "the log")
    records.check_rows(table)
    failures = None
    try:
        if cables and table.lines:
            with at(table.name):
                failures = records.matched_log(table, cables, settings.first_year, settings.last_year)
    except InputError:
        if not table.problems:  # otherwise it may only follow from the bad rows
            raise
    table.settle()
    return failures


def study_fleet(cables: Inventory, log: Log, settings: Settings) -> Fleet:
    """Fit each type, and warn of the flaws in the log."""
    period, counts = log.period, counts_of(cables, log)
    if not any(own.by_year.any() for own in counts.types.values()):
        raise InputError("none of the log's failures is on a cable that the inventory has in service then")
    flaws = flaws_of(cables, log, counts)
    warn_of_log(flaws, log, counts)

    coming = math.floor(period.end + 0.5)
    future = Period(coming, coming + settings.forecast_years)
    pooled_hours, _ = _mean_repair(log, np.ones(len(log.year), dtype=bool))
    types = {}
    for place, (name, own) in enumerate(counts.types.items()):
        study = Study(own.exposure, own.dated, own.undated, settings)
        hours, repairs = _mean_repair(log, log.types == place)
        types[name] = replace(
            study.result(name, Exposure(*own.service, future)),
            repair_hours=hours if repairs else pooled_hours,
            failures_with_repair_hours=repairs,
        )
    return Fleet(
        first_year=_year(period.start),
        last_year=_year(period.end - 1 if period.end.is_integer() else period.end),
        period_from_log=settings.first_year is None or settings.last_year is None,
        failures_outside_period=log.outside,
        confidence=settings.confidence,
        types=with_cautious_laws(types, settings.confidence),
        forecast=together([found.forecast for found in types.values() if found.fit], settings.confidence),
        failures=int(log.count.sum()),
        failures_per_year=float(log.count.sum()) / (period.end - period.start),
        flaws=flaws,
    )


def _mean_repair(log: Log, rows: Mask) -> tuple[float | None, int]:
    """The mean repair time in these rows, and how many failures have one."""
    timed = rows & ~np.isnan(log.repair_hours)
    if not timed.any():
        return None, 0
    return float(np.average(log.repair_hours[timed], weights=log.count[timed])), int(log.count[timed].sum())


def with_cautious_laws(types: dict[str, FleetType], confidence: float) -> dict[str, FleetType]:
    """Give each type that never failed the highest rate that its record allows, up to the fleet's mean.

    The bound alone grows without limit as the exposure shrinks, and would make a little new cable look
    worse than any old.
    """
    failures = sum(found.failures for found in types.values())
    mean = REFERENCE_KM * failures / sum(found.exposure_km_years for found in types.values())
    completed = dict(types)
    for name, found in types.items():
        if not found.fit:
            exposure = found.exposure_km_years / REFERENCE_KM
            bound = -math.log1p(-confidence) / exposure if exposure else math.inf
            basis = f"its {100 * confidence:g} % upper bound" if bound < mean else "the mean of all cables"
            law = {"failures_per_100km_year": min(bound, mean)}
            completed[name] = replace(found, law=law, cautious_basis=basis)
    return completed


def warn_of_types(result: Fleet, fit: str) -> None:
    for name, found in result.types.items():
        if not found.fit:
            warn(f"type {name!r} gets no forecast, and {found._verdict()}")
        elif found.note:
            warn(f"type {name!r} gets a constant rate, not the {FITS[fit]} fit: {found.note}")
    untimed = [
        repr(name)
        for name, found in result.types.items()
        if found.repair_hours is not None and not found.failures_with_repair_hours
    ]
    if untimed:
        warn(f"the log has no repair time for {names(untimed)}, so the mean of all repairs stands in")


def together(forecasts: list[tuple[Forecast, ...]], confidence: float) -> tuple[Forecast, ...]:
    """The sum of the types' forecasts, which are independent."""
    totals = []
    for items in zip(*forecasts, strict=True):
        variances = [item._variance for item in items if item._variance is not None]
        variance = sum(variances) if len(variances) == len(items) else None
        totals.append(forecast_of(items[0].year, sum(item.failures for item in items), variance, confidence))
    return tuple(totals)


def _year(moment: float) -> float:
    return int(moment) if moment.is_integer() else moment
