"""The period of a fleet's study."""

import math
import numbers
from typing import NamedTuple

import numpy as np

from netrel.errors import InputError
from netrel.life.arrays import Floats, Mask
from netrel.tables.dates import FIRST_YEAR, LAST_YEAR


class Period(NamedTuple):
    """Two moments: the calendar years 2010 to 2019 start at 2010.0 and end at 2020.0."""

    start: float
    end: float


def check_year(name: str, value: object) -> None:
    """Refuse an end of the study period that is given and is no year."""
    if value is not None and not (
        isinstance(value, numbers.Real) and FIRST_YEAR <= float(value) <= LAST_YEAR
    ):
        raise InputError(f"{name} must be a calendar year from {FIRST_YEAR} to {LAST_YEAR}, not {value!r}")


def study_period(year: Floats, first: float | None, last: float | None) -> Period:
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


def within(period: Period, year: Floats) -> Mask:
    """Which failures fall in the period. A whole year does if any part of it does."""
    start = np.where(year == np.floor(year), math.floor(period.start), period.start)
    return (year >= start) & (year < period.end)
