"""Levels and intervals, and how an estimate reads."""

import math

from netrel.checks import number
from netrel.errors import InputError, LimitError

Interval = tuple[float, float]

_ALMOST_ONE = 1 - 1e-12


def level(name: str, value: object, least: float = 0.0, most: float = _ALMOST_ONE) -> float:
    """The level of an interval or a test. A test that draws at random cannot resolve one below `least`."""
    result = number(name, value)
    if not 0 < result <= most:
        bound = "below 1" if most == _ALMOST_ONE else f"at most {most:g}"
        raise InputError(f"{name} must be above 0 and {bound}, not {value!r}")
    if result < least:
        raise LimitError(f"{name} {result:g} needs too many draws; use {least:g} or more")
    return result


def poisson_interval(count: float, confidence: float) -> Interval:
    """Garwood's exact interval for the mean of a Poisson count."""
    from scipy.special import gammainccinv, gammaincinv

    tail = (1 - confidence) / 2
    return float(gammaincinv(count, tail)) if count else 0.0, float(gammainccinv(count + 1, tail))


def log_interval(value: float, half_width: float) -> Interval:
    """The interval whose logarithm is `ln(value) ± half_width`."""
    factor = math.exp(half_width) if half_width < 700 else math.inf
    return value / factor, value * factor
