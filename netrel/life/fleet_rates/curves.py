"""Curves of failure rate against age, per 100 km and year, and the ways to fit them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import optimize, special

from netrel.life.arrays import Floats, Values
from netrel.life.fleet_rates.exposure import REFERENCE_KM, Exposure
from netrel.life.intervals import Interval, poisson_interval
from netrel.life.law_result import Properties
from netrel.results import Result

FEWEST_FAILURES = 5
"""With a year laid, for a curve of two parameters."""

_BARTLETT = 1.5
"""With n dated failures, the likelihood ratio's cut-off grows by this over n. It was found by simulation."""

_SHAPES = np.geomspace(0.05, 30, 25)
"""Where a shape is looked for. One outside this range says only that the failures are all of an age."""


@dataclass(frozen=True)
class Curve(Result):
    """A fitted failure rate at age t years, per 100 km and year.

    Attributes
    ----------
    form : str
        `power` for `a·t^b`, `linear` for `a + b·t`, or `constant` for `a`.
    a, b : float
        The coefficients of that form.
    shape, scale_years : float or None
        The parameters of the Weibull law for 100 km that has this rate, or for a line its rising part. None
        for a rate that is constant in form or a line that is level.
    law : dict
        The curve as the properties of a model file. The Poisson fit states it for the `reference_km` at
        which shape and scale are uncorrelated.
    shape_interval, scale_years_interval : (float, float) or None
        The likelihood-ratio intervals, for the Poisson fit only.
    """

    form: str
    a: float
    b: float
    shape: float | None
    scale_years: float | None
    law: Properties
    shape_interval: Interval | None = None
    scale_years_interval: Interval | None = None
    _shape_variance: float | None = field(default=None, repr=False)
    """Of the shape itself; 0 if it is fixed, and None for a fit that has no intervals."""

    def _rate(self, age_years: Values) -> Values:
        """Failures per 100 km and year at this age."""
        return self.a + self.b * age_years if self.form == "linear" else self.a * age_years**self.b

    def _expected(self, exposure: Exposure) -> Floats:
        """The failures in each cell of `exposure`."""
        if self.form == "linear":
            return self.a * exposure.amount + self.b / 2 * exposure.expected(2.0)
        return self.a / (self.b + 1) * exposure.expected(self.b + 1)


def power_curve(a: float, b: float) -> Curve:
    """`a·t^b`, the rate of a Weibull law.

    >>> round(power_curve(0.476022, 0.573).scale_years, 3)
    2.138
    """
    shape, scale = b + 1, ((b + 1) / a) ** (1 / (b + 1))
    return Curve("power", a, b, shape, scale, _weibull(shape, scale))


def linear_curve(a: float, b: float) -> Curve:
    """`a + b·t`: random failures in series with wear-out, which follows a Weibull law of shape 2."""
    random = {"failures_per_100km_year": a}
    if b == 0:
        return Curve("linear", a, b, None, None, random)
    scale = math.sqrt(2 / b)
    wear = _weibull(2.0, scale)
    return Curve("linear", a, b, 2.0, scale, {"modes": {"random": random, "wear": wear}} if a else wear)


def _weibull(shape: float, scale: float, reference_km: float = REFERENCE_KM) -> Properties:
    return {"weibull": {"shape": shape, "scale_years": scale, "reference_km": reference_km}}


def fit_constant(failures: float, exposure: Exposure) -> Curve:
    """The one rate for all ages, by maximum likelihood."""
    rate = failures / float(exposure.amount.sum())
    uncertainty = {"parameters": ["failures_per_100km_year"], "log_covariance": [[1 / failures]]}
    law = {"failures_per_100km_year": rate, "uncertainty": uncertainty}
    return Curve("constant", rate, 0.0, None, None, law, _shape_variance=0.0)


def fit_linear(rates: Floats, mean_ages: Floats, weights: Floats) -> Curve:
    """The weighted least-squares line, refitted without `a` or `b` if that comes out negative."""
    age, rate = (float(np.average(values, weights=weights)) for values in (mean_ages, rates))
    b = float(weights @ ((mean_ages - age) * (rates - rate)) / (weights @ (mean_ages - age) ** 2))
    if b <= 0:
        return linear_curve(rate, 0.0)
    if rate < b * age:
        return linear_curve(0.0, float(weights @ (mean_ages * rates) / (weights @ mean_ages**2)))
    return linear_curve(rate - b * age, b)


def fit_power(rates: Floats, exposure: Exposure, binned: Callable[[Floats], Floats]) -> Curve | None:
    """The power curve whose mean over each bin is nearest to `rates`, by weighted least squares.

    It takes no logarithm of a rate, so a bin without failures counts. None if there is no best curve.
    """
    weights = binned(exposure.amount)

    def explained(shape: float) -> float:
        """With the best `a` for this shape, the logarithm of the sum of squares that it accounts for."""
        counts = binned(exposure.expected(shape))
        return 2 * math.log(rates @ counts) - math.log(counts @ (counts / weights))

    def slope(shape: float) -> float:
        counts, slopes = binned(exposure.expected(shape)), binned(exposure.expected(shape, 1))
        by_count = rates / (rates @ counts) - counts / weights / (counts @ (counts / weights))
        return float(2 * by_count @ slopes)

    if (shape := _best_shape(explained, slope)) is None:
        return None
    counts = binned(exposure.expected(shape))
    return _representable(shape * float(rates @ counts / (counts @ (counts / weights))), shape)


class _Likelihood:
    """The Poisson likelihood of a power curve.

    `dated` counts failures by cell. `undated` counts, by calendar year, those of unknown age: each could
    have come from any cell of its year. So the share of records with a year laid may change from year
    to year. The likelihood splits into two independent parts: the total, which gives the level, and the
    shares of the cells, which give the shape.
    """

    def __init__(self, dated: Floats, undated: Floats, exposure: Exposure) -> None:
        self.exposure, self.cells, self.years = exposure, dated > 0, undated > 0
        self.dated, self.total = float(dated.sum()), float(dated.sum() + undated.sum())
        self.counts = np.concatenate([dated[self.cells], undated[self.years], [-self.total]])

    def means(self, shape: float, derivative: int = 0) -> Floats:
        """What a scale of one year expects of each count. The last is the total."""
        expected = self.exposure.expected(shape, derivative)
        return np.concatenate([expected[self.cells], expected.sum(axis=1)[self.years], [expected.sum()]])

    def value(self, shape: float) -> float:
        """The log-likelihood at the best level, but for a constant."""
        return self.counts @ np.log(self.means(shape))

    def slope(self, shape: float) -> float:
        return self.counts @ (self.means(shape, 1) / self.means(shape))

    def intervals(self, best: float, confidence: float) -> tuple[Interval, Interval]:
        """How far the shape and the scale reach over the region that a likelihood-ratio test accepts."""
        widening = 1 + _BARTLETT / self.dated
        floor = self.value(best) - widening * special.ndtri((1 - confidence) / 2) ** 2 / 2

        def slack(shape: float) -> float:
            return self.value(shape) - floor

        ends = _SHAPES[[0, -1]].tolist()
        low, high = (optimize.brentq(slack, best, end) if slack(end) < 0 else end for end in ends)
        shapes = low + (high - low) * np.sin(np.linspace(0, np.pi / 2, 41)) ** 2
        means = np.array([self.means(shape) for shape in shapes])
        spare = np.maximum((np.log(means) @ self.counts - floor) / self.total, 1e-12)
        # The level may stray by the two factors x that use up the slack: x − 1 − log(x) = spare.
        factors = -np.array([special.lambertw(-np.exp(-1 - spare), branch).real for branch in (0, -1)])
        scales = np.exp((np.log(means[:, -1] / (self.total * factors)) / shapes).clip(max=700))
        return (
            (0.0 if low in ends else low, math.inf if high in ends else high),
            (float(scales.min()), float(scales.max())),
        )


def fit_poisson(dated: Floats, undated: Floats, exposure: Exposure, confidence: float) -> Curve | None:
    """The power curve of greatest likelihood, or None if there is none.

    Its law is stated for the length at which shape and scale are uncorrelated. For 100 km their likely
    values lie along a curved ridge, which no normal distribution follows.
    """
    likelihood = _Likelihood(dated, undated, exposure)
    if (shape := _best_shape(likelihood.value, likelihood.slope)) is None:
        return None
    mean, first, second = (likelihood.means(shape, derivative) for derivative in range(3))
    information = float(likelihood.counts @ ((first / mean) ** 2 - second / mean))
    curve = _representable(shape * likelihood.total / float(mean[-1]), shape)
    if curve is None or curve.scale_years is None or information * shape**2 < 1:  # a peak in name only
        return None
    pivot = float(first[-1] / mean[-1])  # the log(scale) at which a change of shape leaves the total alone
    reference = float(f"{REFERENCE_KM * (curve.scale_years / math.exp(pivot)) ** shape:.2g}")
    scale = curve.scale_years * (REFERENCE_KM / reference) ** (1 / shape)
    of_shape, lever = 1 / (information * shape**2), pivot - math.log(scale)
    of_scale = lever**2 * of_shape + 1 / (likelihood.total * shape**2)
    uncertainty = {
        "parameters": ["weibull.shape", "weibull.scale_years"],
        "log_covariance": [[of_shape, lever * of_shape], [lever * of_shape, of_scale]],
    }
    shapes, scales = likelihood.intervals(shape, confidence)
    law = _weibull(shape, scale, reference) | {"uncertainty": uncertainty}
    return replace(
        curve, law=law, shape_interval=shapes, scale_years_interval=scales, _shape_variance=1 / information
    )


def _best_shape(value: Callable[[float], float], slope: Callable[[float], float]) -> float | None:
    """The highest peak of a function of the shape, unless an end of the range is as high."""
    rising = np.array([slope(shape) > 0 for shape in _SHAPES])
    peaks = [
        optimize.brentq(slope, _SHAPES[index], _SHAPES[index + 1], xtol=1e-13)
        for index in np.flatnonzero(rising[:-1] & ~rising[1:])
    ]
    best = max(peaks, key=value, default=None)
    at_ends = max(map(value, _SHAPES[[0, -1]]))
    if best is None or not value(best) > at_ends + 1e-9:
        return None
    return float(best)


def _representable(a: float, shape: float) -> Curve | None:
    return power_curve(a, shape - 1) if abs(math.log(shape / a) / shape) < 600 else None


def log_interval(value: float, log_variance: float, confidence: float) -> Interval:
    """The interval of an estimate whose logarithm is normal."""
    reach = -float(special.ndtri((1 - confidence) / 2)) * math.sqrt(log_variance)
    return value * math.exp(-reach), value * math.exp(reach) if reach < 700 else math.inf


def count_interval(count: float, unit: float, confidence: float) -> Interval:
    """Of the mean of a Poisson count, times `unit`."""
    low, high = poisson_interval(count, confidence)
    return low * unit, high * unit
