"""Maximum-likelihood estimates of the four life laws, and the cases in which there are none.

Let y be the logarithm of age, and spread each item evenly in y over the span in which it was watched.
Call that the exposure. The Weibull and the lognormal likelihood each have a maximum exactly when

    mean of the exposure < mean y of the failures < greatest y of the exposure.

At the upper end the laws close in on one age. At the lower end, which only late entry can reach, both tend
to a hazard of c/age, and no law of either kind fits as well as that limit. (For the Weibull, the profile
likelihood is concave in the shape, and these are the signs of its slope at the two ends. For the lognormal,
apply Jensen's inequality: the normal hazard is increasing, convex and log-concave.)
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from netrel.errors import InputError
from netrel.life.arrays import Floats, Mask
from netrel.life.lifetimes import Lifetimes
from netrel.life.likelihood import EXTREME, NORMAL, Group, NoMaximum, Standard, maximise

FIXED_SHAPES = {"exponential": 1.0, "rayleigh": 2.0}
LAWS = (*FIXED_SHAPES, "weibull", "lognormal")

_FLAT = 0.005
"""The least gain in log-likelihood over the limit c/age. Below it the shape is known only within e^±20."""
FARTHEST = math.log(1e100)
"""How far ln(scale) may lie from the logarithm of the greatest age."""
_WAY_ROUND = "fit the exponential law, or add items that were watched from new"


@dataclass(frozen=True, eq=False)
class Estimate:
    """One fitted law. For the lognormal, the shape is σ and the scale is the median."""

    distribution: str
    shape: float
    scale: float
    log_covariance: Floats
    """Of ln(shape) and ln(scale). A fixed shape has no variance."""
    log_likelihood: float
    gain: float = math.inf
    """In log-likelihood, over the limit c/age."""

    @property
    def aic(self) -> float:
        return 2 * (1 if self.distribution in FIXED_SHAPES else 2) - 2 * self.log_likelihood

    @property
    def spread(self) -> float:
        """The divisor in `Z = ln(age / scale) / spread`."""
        return self.shape if self.distribution == "lognormal" else 1 / self.shape

    def score(self, ages: Floats) -> Floats:
        """Z at these ages."""
        return (np.log(ages) - math.log(self.scale)) / self.spread

    def log_survival(self, ages: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return standard_of(self.distribution).log_survival(self.score(ages)).value


def standard_of(law: str) -> Standard:
    """The law of Z."""
    return NORMAL if law == "lognormal" else EXTREME


class _LateEntries(NamedTuple):
    """The rows that were not watched from new. Each was watched from `y − spans` to `y`."""

    y: Floats
    items: Floats
    spans: Floats


class _Exposure(NamedTuple):
    """The size of the weighted exposure, and its moments in y."""

    log_total: float
    mean: float
    variance: float


class Estimator:
    """Fits laws to one set of records. Ages are kept as logarithms, with 0 for the greatest."""

    def __init__(self, lives: Lifetimes) -> None:
        self.lives = lives
        self.failures = _dot(lives.count, lives.failed)
        if not self.failures:
            raise InputError("there are no failures, so the likelihood rises for ever as the life grows")
        self.origin = math.log(lives.time.max())
        self.y = np.log(lives.time)
        self.y -= self.y.max()
        self.failure_mean = _dot(lives.count * self.y, lives.failed) / self.failures
        self.late = lives.entry > 0
        entry, time = lives.entry[self.late], lives.time[self.late]
        with np.errstate(over="ignore"):
            spans = np.log1p((time - entry) / entry)
        if not np.isfinite(spans).all():
            spans = np.where(spans < 700, spans, np.log(time) - np.log(entry))
        self._late = _LateEntries(self.y[self.late], lives.count[self.late], spans)
        self._new = (self.y[~self.late], lives.count[~self.late]) if len(spans) else (self.y, lives.count)

    def estimate(self, law: str) -> Estimate:
        """Raises NoMaximum, with the reason, if the records do not determine `law`."""
        if law in FIXED_SHAPES:
            return self._weibull(law, FIXED_SHAPES[law], math.inf)
        if self.failure_mean > -1e-12:
            raise NoMaximum(
                "every failure is at one time and nothing outlived it, "
                "so the likelihood rises for ever as the scatter shrinks; fit the exponential law"
            )
        limit = self._limit()
        if law == "weibull":
            return self._weibull(law, self._weibull_shape(), limit)
        return self._lognormal(limit)

    def _log_likelihood(self, log_exposure: float, shape: float) -> float:
        """For a hazard in proportion to `age^(shape − 1)`, at its best level."""
        per_failure = math.log(self.failures) - log_exposure - 1 + (shape - 1) * self.failure_mean
        return self.failures * (per_failure - self.origin)

    def _limit(self) -> float:
        """The log-likelihood of the hazard c/age, which is −inf if any item was watched from new."""
        if not self.late.all():
            return -math.inf
        y, count, spans = self._late
        exposure = _dot(count, spans)
        if self.failure_mean <= _dot(count * spans, y - spans / 2) / exposure:
            raise NoMaximum(
                "every item entered late and the failure rate falls as fast as 1/age or faster, "
                f"so the likelihood has no maximum: it rises as the scale tends to 0; {_WAY_ROUND}"
            )
        return self._log_likelihood(math.log(exposure), 0.0)

    def _exposure(self, shape: float) -> _Exposure:
        """The exposure, weighted by `age^shape`."""
        y, count = self._new
        weights = np.exp(shape * y)
        weights *= count
        total, first = weights.sum(), _dot(weights, y)
        weights *= y
        second = _dot(weights, y)
        # So far these are moments of the end of each span. The mean lies 1/shape before it, if it began at 0.
        second += (2 * total / shape - 2 * first) / shape
        first -= total / shape
        y, count, spans = self._late
        if len(y):
            u = np.maximum(shape * spans, 1e-100)
            share = -np.expm1(-u)
            weights = count * np.exp(shape * y) * share
            odds = (1 - share) / share
            short = u < 0.01  # where the exact forms cancel, and their series take over
            mean = y - spans * np.where(short, 0.5 - u / 12, 1 / u - odds)
            variance = spans**2 * np.where(short, 1 / 12, 1 / u**2 - odds / share)
            total += weights.sum()
            first += _dot(weights, mean)
            second += _dot(weights, mean**2 + variance)
        centre = float(first / total)
        return _Exposure(math.log(total / shape), centre, float(second / total) - centre**2)

    def _weibull_shape(self) -> float:
        """The root of the profile likelihood's slope, by Newton's method on ln(shape) within a bracket."""
        low, high, shape = 0.0, math.inf, 1.0
        for _ in range(200):
            _, mean, variance = self._exposure(shape)
            slope = self.failure_mean - mean
            low, high = (shape, high) if slope > 0 else (low, shape)
            step = slope / (shape * variance) if variance > 0 else math.copysign(2, slope)
            shape *= math.exp(max(-2, min(step, 2)))
            if abs(step) < 1e-7 or high - low < 1e-12 * low:  # the error left is about the step's square
                return shape
            if not low < shape < high:
                shape = math.sqrt(low * high)
        raise flat()

    def _weibull(self, law: str, shape: float, limit: float) -> Estimate:
        log_exposure, mean, variance = self._exposure(shape)
        log_scale = (log_exposure + math.log(shape / self.failures)) / shape
        covariance = np.diag([0.0, 1 / (self.failures * shape**2)])
        height, gain = self._log_likelihood(log_exposure, shape), math.inf
        if law == "weibull":
            if (gain := height - limit) < _FLAT or not variance > 0:
                raise flat()
            along = np.array([1.0, mean + 1 / shape - log_scale])  # the ridge of the likelihood
            covariance += np.outer(along, along) / (self.failures * variance * shape**2)
        return Estimate(law, shape, self._scale(log_scale), covariance, height, gain)

    def _lognormal(self, limit: float) -> Estimate:
        failed, count = self.lives.failed, self.lives.count
        late_y, late_count, spans = self._late
        failures, survivors = (Group(self.y[rows], count[rows]) for rows in (failed, ~failed))
        try:
            best = maximise(NORMAL, failures, survivors, Group(late_y - spans, late_count))
        except NoMaximum:
            raise flat() from None
        height = best.log_likelihood - self.failures * self.origin
        if height - limit < _FLAT:
            raise flat()
        scale = self._scale(best.coefficients[0])
        return Estimate("lognormal", best.spread, scale, best.covariance[::-1, ::-1], height, height - limit)

    def _scale(self, log_scale: float) -> float:
        if log_scale < -FARTHEST and self.late.any():
            raise flat()
        if abs(log_scale) > FARTHEST or abs(log_scale + self.origin) > 690:
            exponent = (log_scale + self.origin) / math.log(10)
            raise NoMaximum(f"the scale would be about 1e{exponent:.0f}, which is out of range")
        return math.exp(log_scale + self.origin)


def _dot(one: Floats, other: Floats | Mask) -> float:
    """Not `@`, whose threads cost more than they save when the machine is busy."""
    return float(np.einsum("i,i", one, other))


def flat() -> NoMaximum:
    return NoMaximum(
        "the likelihood is flat: the items were watched too briefly or too late in life "
        f"to tell the shape from the scale; {_WAY_ROUND}"
    )
