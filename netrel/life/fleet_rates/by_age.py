"""The failure rate of cables by age, from one table of lengths and failures at each age."""

import math

import numpy as np

from netrel.arguments import argument
from netrel.checks import number
from netrel.errors import InputError
from netrel.life.arrays import Floats
from netrel.life.columns import column, require
from netrel.life.fleet_rates.exposure import Exposure
from netrel.life.fleet_rates.flaws import NO_FLAWS
from netrel.life.fleet_rates.fleet import together, warn_of_types, with_cautious_laws
from netrel.life.fleet_rates.layouts import BY_AGE
from netrel.life.fleet_rates.period import Period
from netrel.life.fleet_rates.results import Fleet, FleetType
from netrel.life.fleet_rates.study import Settings, Study
from netrel.life.law_result import PLAIN_TYPE
from netrel.tables.arguments import columns_of
from netrel.tables.table import TableLike

_OLDEST = 200
_MOST = 1e9


def fleet_by_age(
    table: TableLike,
    *,
    years: float | None = None,
    first_year: float | None = None,
    last_year: float | None = None,
    bin_years: float = 5,
    fit: str = "poisson",
    forecast_years: int = 5,
    reference_rate: float | None = None,
    confidence: float = 0.95,
) -> Fleet:
    """Find the failure rate by age from an age histogram and the failures at each age.

    The rate at an age is `100 · failures / (length_km · years)`, per 100 km and year, so the histogram is
    taken to hold throughout the study. The fits and the result are those of `fleet`.

    Parameters
    ----------
    table : table
        It has `age_years` in whole years, `length_km` and `failures`, and may have `type`.
    years : float, optional
        For how long the failures were counted. The result then numbers the study's years from 1.
    first_year, last_year : float, optional
        In place of `years`: the study period, both years included.
    bin_years, fit, forecast_years, reference_rate, confidence
        As for `fleet`. The forecast takes the ages to be those of the study's last year.

    Returns
    -------
    Fleet
        The findings for each type, and the forecast for all together.

    Raises
    ------
    InputError
        For bad rows, for no failures, and unless the length of the study is given in one way.

    References
    ----------
    T. Sikora and R. Goňo, "MV cables failure rate function analysis", 2007, equation 2.

    Examples
    --------
    >>> table = {"age_years": [20, 40], "length_km": [100, 100], "failures": [20, 40]}
    >>> round(fleet_by_age(table, years=5).law["weibull"]["shape"], 3)
    2.0
    """
    settings = Settings(first_year, last_year, bin_years, fit, forecast_years, reference_rate, confidence)
    first_year, last_year, years = _period(years, first_year, last_year)
    with columns_of(table, BY_AGE) as records:
        ages, km, failures = (column(key, records.columns[key]) for key in BY_AGE.required)
        require((ages % 1 == 0) & (ages <= _OLDEST), "age_years", ages, f"a whole number up to {_OLDEST}")
        require((failures % 1 == 0) & (failures <= _MOST), "failures", failures, "a whole number up to 1e9")
        require(km <= _MOST, "length_km", km, "at most 1e9")
        require((km > 0) | (failures == 0), "length_km", km, "above 0 where there are failures")
        if not failures.any():
            raise InputError("there are no failures")
        names = np.array(records.columns.get("type", [PLAIN_TYPE] * len(ages)))
    types = {}
    for name in np.unique(names).tolist():
        own = names == name
        types[name] = _study(name, ages[own], km[own], failures[own], years, math.ceil(last_year), settings)
    result = Fleet(
        first_year=first_year,
        last_year=last_year,
        period_from_log=False,
        failures_outside_period=0,
        confidence=confidence,
        types=with_cautious_laws(types, confidence),
        forecast=together([found.forecast for found in types.values() if found.fit], confidence),
        failures=int(failures.sum()),
        failures_per_year=float(failures.sum()) / years,
        flaws=NO_FLAWS,
    )
    warn_of_types(result, fit)
    return result


def _period(years: float | None, first: float | None, last: float | None) -> tuple[float, float, float]:
    """The first and the last year of the study, and its length."""
    if years is not None and first is None and last is None:
        years = number("years", years, positive=True, most=_OLDEST)
        return min(1, years), years, years
    if years is not None or first is None or last is None:
        raise InputError(
            f"give a log of failures too; or, for a table by age, either {argument('years')} "
            f"or {argument('first_year')} and {argument('last_year')}"
        )
    end = last + 1 if last == math.floor(last) else last
    if end <= first:
        raise InputError("the study period is empty")
    return first, last, end - first


def _study(
    name: str, ages: Floats, km: Floats, failures: Floats, years: float, last: int, settings: Settings
) -> FleetType:
    """As one year's study of a fleet that has all the km-years."""
    laid, removed = last - ages, np.full(len(ages), np.inf)
    served = np.where(ages == 0, 0.5, 1.0)  # cable of age 0 is laid in the course of that year
    exposure = Exposure(laid, removed, km * years / served, Period(last, last + 1))
    dated = np.bincount(ages.astype(int), failures).astype(float).reshape(exposure.shape)
    future = Exposure(laid, removed, km, Period(last + 1, last + 1 + settings.forecast_years))
    return Study(exposure, dated, np.zeros(1), settings).result(name, future)
