"""The curves of life against temperature. Each is a straight line of ln(hours) on some function of it."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import constants, special

from netrel.errors import InputError
from netrel.life.arrays import Floats, Mask, Values
from netrel.life.intervals import Interval
from netrel.life.likelihood import EXTREME, NORMAL, Group, NoMaximum, maximise

EQUATIONS = {
    "arrhenius": "exp(A + B/(celsius + 273.15))",
    "arrhenius-celsius": "exp(A + B/celsius)",
    "montsinger": "K*exp(-m*(celsius - theta0)/theta0)",
    "dakin": "a*exp(-b*celsius)",
}
STANDARDS = {"lognormal": NORMAL, "weibull": EXTREME}

_POLES = {"arrhenius": -constants.zero_Celsius, "arrhenius-celsius": 0.0}
_ROUNDING = 1e-11
"""A smaller scatter in ln(hours) counts as none."""


def coldest(name: str) -> float:
    """The temperature at and below which the curve `name` has no meaning."""
    return _POLES.get(name, -constants.zero_Celsius)


def stress(name: str, celsius: Values) -> Values:
    """The function of temperature on which ln(hours) is a line. It falls as the temperature rises."""
    return 1 / (celsius - _POLES[name]) if name in _POLES else -celsius


def celsius_of(name: str, x: float) -> float | None:
    """The temperature whose stress is x, if there is one."""
    if name in _POLES:
        return 1 / x + _POLES[name] if x > 0 else None
    return -x if -x > coldest(name) else None


@dataclass(frozen=True, eq=False)
class Specimens:
    """Each row is `count` specimens, aged for `hours` at `celsius`."""

    celsius: Floats
    hours: Floats
    failed: Mask
    count: Floats

    def only(self, rows: Mask) -> "Specimens":
        return Specimens(self.celsius[rows], self.hours[rows], self.failed[rows], self.count[rows])


@dataclass(frozen=True, eq=False)
class Curve:
    """`ln(hours) = level + slope·(stress − centre) + spread·Z`, where Z has the median `offset`."""

    name: str
    centre: float
    level: float
    slope: float
    spread: float
    covariance: Floats
    """Of the level, the slope and ln(spread). NaN where nothing shows the scatter."""
    offset: float = 0.0
    freedom: float = math.inf
    log_likelihood: float | None = None

    def log_scale(self, celsius: Values) -> Values:
        return self.level + self.slope * (stress(self.name, celsius) - self.centre)

    def log_median(self, celsius: Values) -> Values:
        return self.log_scale(celsius) + self.offset * self.spread

    def half_width(self, celsius: Values, confidence: float) -> Values:
        """Of the interval on the logarithm of the median."""
        (constant, cross), (_, square) = self._band(confidence)
        x = stress(self.name, celsius) - self.centre
        return np.sqrt(np.maximum(constant + 2 * cross * x + square * x * x, 0))

    def _band(self, confidence: float) -> Floats:
        """The covariance of the median's line, times the square of the critical value."""
        slopes = np.array([[1, 0, self.offset * self.spread], [0, 1, 0]])
        level = (1 + confidence) / 2
        critical = special.ndtri(level) if math.isinf(self.freedom) else special.stdtrit(self.freedom, level)
        return critical**2 * slopes @ self.covariance @ slopes.T

    def temperature(self, hours: float, confidence: float) -> tuple[float | None, Interval | None]:
        """Where the median is `hours`, and where the edges of its band are: Fieller's interval."""
        gap = math.log(hours) - self.level - self.offset * self.spread
        if self.slope <= 0 or (best := celsius_of(self.name, self.centre + gap / self.slope)) is None:
            return None, None
        (constant, cross), (_, square) = self._band(confidence)
        a, b, c = self.slope**2 - square, self.slope * gap + cross, gap**2 - constant
        if not a > 0:  # the band admits a level line
            return best, None
        root = math.sqrt(max(b * b - a * c, 0))
        low, high = (celsius_of(self.name, self.centre + (b + sign * root) / a) for sign in (1, -1))
        lowest = coldest(self.name) if low is None else float(low)
        highest = math.inf if high is None else float(high)
        return best, (lowest, highest)

    def coefficients(self, theta0: float) -> dict[str, float]:
        """Of the median, named as in `EQUATIONS`."""
        intercept = self.level + self.offset * self.spread - self.slope * self.centre
        with np.errstate(over="ignore"):
            if self.name == "montsinger":
                return {
                    "K": float(np.exp(self.log_median(theta0))),
                    "m": self.slope * theta0,
                    "theta0": theta0,
                }
            if self.name == "dakin":
                return {"a": float(np.exp(intercept)), "b": self.slope}
        return {"A": intercept, "B": self.slope}

    def correlation_ratio(self, failures: Specimens) -> float | None:
        """`√(1 − Σ(hours − fitted)² / Σ(hours − mean)²)`; None if the curve is no better than the mean."""
        hours, count = failures.hours / failures.hours.max(), failures.count
        with np.errstate(over="ignore"):
            fitted = np.exp(self.log_median(failures.celsius) - math.log(failures.hours.max()))
            missed = count @ (hours - fitted) ** 2
        total = count @ (hours - np.average(hours, weights=count)) ** 2
        return math.sqrt(1 - missed / total) if missed < total else None


def least_squares(name: str, failures: Specimens) -> Curve:
    """The line through failures at two or more temperatures."""
    x, y, count = stress(name, failures.celsius), np.log(failures.hours), failures.count
    centre, level = (float(np.average(values, weights=count)) for values in (x, y))
    x, y = x - centre, y - level
    if not (width := count @ x**2) > 0:
        raise InputError("the temperatures are too close together to give a slope")
    slope, freedom = float(count @ (x * y) / width), float(count.sum() - 2)
    if not freedom:
        return Curve(name, centre, level, slope, 0.0, np.full((3, 3), math.nan), freedom=0)
    variance = float(count @ (y - slope * x) ** 2 / freedom)
    if variance <= _ROUNDING**2:
        variance = 0.0
    covariance = np.diag([variance / count.sum(), variance / width, 1 / (2 * freedom)])
    return Curve(name, centre, level, slope, math.sqrt(variance), covariance, freedom=freedom)


def maximum_likelihood(name: str, law: str, specimens: Specimens) -> Curve:
    """The line that counts the survivors too. It needs failures at two or more temperatures.

    Given those, the likelihood lacks a maximum only if they lie on a line that no survivor is above.
    """
    failed, y = specimens.failed, np.log(specimens.hours)
    line = least_squares(name, specimens.only(failed))
    above = y - line.log_scale(specimens.celsius)
    if max(np.abs(above[failed]).max(), above.max()) < _ROUNDING:
        raise NoMaximum(
            "the failures lie exactly on a line and no survivor is above it, "
            "so the likelihood rises for ever as the scatter shrinks; more failures are needed"
        )
    x = stress(name, specimens.celsius) - line.centre
    width = float(np.abs(x[failed]).max())
    groups = [Group(y[rows], specimens.count[rows], x[rows] / width) for rows in (failed, ~failed)]
    best, units = maximise(STANDARDS[law], *groups), np.array([1, 1 / width, 1])
    level, slope = map(float, best.coefficients * units[:2])
    covariance = best.covariance * np.outer(units, units)
    return Curve(
        name=name,
        centre=line.centre,
        level=level,
        slope=slope,
        spread=best.spread,
        covariance=covariance,
        offset=STANDARDS[law].median,
        log_likelihood=best.log_likelihood,
    )
