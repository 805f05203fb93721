"""The failure rate of cables by age, from an inventory and a log of failures."""

import math
from collections import defaultdict
from contextlib import suppress

import numpy as np

from netrel.errors import InputError, RowError, warn
from netrel.life.arrays import Floats, Integers, Mask
from netrel.life.fleet_rates import records
from netrel.life.fleet_rates.exposure import Exposure
from netrel.life.fleet_rates.period import Period
from netrel.life.fleet_rates.records import Log
from netrel.life.fleet_rates.results import FITS, Fleet, FleetType, Forecast
from netrel.life.fleet_rates.study import Settings, Study, forecast_of
from netrel.life.law_result import PLAIN_TYPE
from netrel.tables.arguments import columns_of
from netrel.tables.layouts import FAILURE_LOG, INVENTORY
from netrel.tables.reader import read
from netrel.tables.table import TableLike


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

    The rate `a·t^b` is that of a Weibull law of shape `b + 1`. Cables age during the study, and failures
    with no year laid count towards the level of the rate.

    Parameters
    ----------
    inventory : table
        The cables, as a file, a data frame, rows of dicts or a dict of columns. It has `year_laid` and
        `length_km`, and may have `type`, `name` and `year_removed`. A whole number is a calendar year, a
        fraction is a date, and None or NaN is a blank.
    log : table
        The failures. It has the `year` of each, either the cable's `year_laid` and `type` or its `name`,
        and may have `count`.
    first_year, last_year : float, optional
        The study period, both years included. One that is not given is taken from the log.
    bin_years : float, default 5
        The width of the bins of age.
    fit : str, default "poisson"
        The fit that gives each type's law and forecast. A type that cannot have it gets a warning, and a
        constant rate if it had a failure.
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
        For a bad value, for a failure of a cable that the inventory lacks, and if no type can have the fit.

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
    try:
        with columns_of(inventory, INVENTORY, "the inventory") as table:
            cables = records.checked_inventory(table.columns)
    except InputError as error:  # the log's bad rows are reported along with it
        with suppress(InputError):
            if (found := read(log, FAILURE_LOG, "the log")).problems:
                error = InputError(f"{error}\n{found.error()}")
        raise error from None
    with columns_of(log, FAILURE_LOG, "the log") as table:
        return _study(cables, table.columns, settings)


def _study(cables: records.Inventory, log: records.Columns, settings: Settings) -> Fleet:
    failures = records.matched_log(log, cables, settings.first_year, settings.last_year)
    period, counted = failures.period, failures.counted
    if outside := int(failures.count[~counted].sum()):
        warn(f"failures outside the study period are left out: {outside}")

    coming = math.floor(period.end + 0.5)
    future = Period(coming, coming + settings.forecast_years)
    logged = _rows_by_type(failures.types, len(counted))
    types = {}
    for name, own in _rows_by_type(cables.types if failures.types else None, len(cables.laid)).items():
        service = cables.laid[own], cables.removed[own], cables.length_km[own]
        exposure, rows = Exposure(*service, period), logged.get(name, np.arange(0))
        study = Study(exposure, *_counts(failures, rows[counted[rows]], exposure, name), settings)
        types[name] = study.result(name, Exposure(*service, future))
    _report_obstacles(types, settings.fit)
    return Fleet(
        first_year=_year(period.start),
        last_year=_year(period.end - 1 if period.end.is_integer() else period.end),
        period_from_log=settings.first_year is None or settings.last_year is None,
        failures_outside_period=outside,
        confidence=settings.confidence,
        types=types,
        forecast=_together([found.forecast for found in types.values() if found.law], settings.confidence),
    )


def _rows_by_type(types: list[str] | None, rows: int) -> dict[str, Integers]:
    if types is None:
        return {PLAIN_TYPE: np.arange(rows)}
    found = defaultdict(list)
    for row, name in enumerate(types):
        found[name].append(row)
    return {name: np.array(found[name]) for name in sorted(found)}


def _counts(log: Log, rows: Integers, exposure: Exposure, name: str) -> tuple[Floats, Floats]:
    """The failures in these rows: by cell if they have a year laid, and otherwise by calendar year."""
    year, laid, count = log.year[rows].astype(int), log.laid[rows], log.count[rows]
    known, index = ~np.isnan(laid), year - exposure.years[0]
    age = np.where(known, year - laid, 0).astype(int)
    serving: Mask = np.pad(exposure.amount > 0, ((0, 0), (0, 1)))  # one more age, for all too old
    at_that_age = serving[index, age.clip(max=exposure.shape[1])]
    at_any_age = (np.count_nonzero(serving, axis=1) > 0)[index]
    possible: Mask = np.where(known, at_that_age, at_any_age)
    if not possible.all():
        kind, problems = f" of type {name!r}" if log.types else "", {}
        for bad in np.flatnonzero(~possible).tolist():
            which = f"{kind} laid in {laid[bad]:.0f}" if known[bad] else kind
            problems[int(rows[bad])] = (
                f"the inventory has no cable{which} in service in {year[bad]}; add it, with its year_removed "
                "if it has gone, or mend the log"
            )
        raise RowError(problems)
    dated = np.zeros(exposure.shape)
    np.add.at(dated, (index[known], age[known]), count[known])
    return dated, np.bincount(index[~known], count[~known], len(dated)).astype(float)


def _report_obstacles(types: dict[str, FleetType], fit: str) -> None:
    if all(found.note for found in types.values()):
        name = max(types, key=lambda name: types[name].failures)
        lead = "no type can be fitted, not even" if len(types) > 1 else "cannot fit type"
        raise InputError(f"{lead} {name!r}: {types[name].note}; the fit 'constant' needs just one failure")
    for name, found in types.items():
        if found.note:
            outcome = "a constant rate, not the" if found.law else "no forecast and no"
            warn(f"type {name!r} gets {outcome} {FITS[fit]} fit: {found.note}")


def _together(forecasts: list[tuple[Forecast, ...]], confidence: float) -> tuple[Forecast, ...]:
    """The sum of the types' forecasts, which are independent."""
    totals = []
    for items in zip(*forecasts, strict=True):
        variances = [item._variance for item in items if item._variance is not None]
        variance = sum(variances) if len(variances) == len(items) else None
        totals.append(forecast_of(items[0].year, sum(item.failures for item in items), variance, confidence))
    return tuple(totals)


def _year(moment: float) -> float:
    return int(moment) if moment.is_integer() else moment
