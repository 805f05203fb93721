"""Fit a line to the logarithm of a cable's insulation resistance, and extend it to a limit.

Time is counted in years from the newest reading of all, and nothing is forecast for before then.
"""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.analysis.insulation.readings import History

CONFIDENCE = 0.95
DRAWS = 4000

_FLAT = 1e-12  # a slope this small is rounding


@dataclass(frozen=True, slots=True)
class Trend:
    """`ln R = level + slope · (t − centre)`, by least squares."""

    count: int
    centre: float
    level: float
    slope: float
    spread: float
    """The sum of the squared distances of the dates from `centre`."""
    variance: float
    """Of a reading about the line; undefined for two readings."""

    def wait(self, limit: float) -> float:
        """The years until a falling line is at `limit`."""
        return max(0.0, self.centre + (math.log(limit) - self.level) / self.slope)

    def interval(self, limit: float) -> tuple[float, float] | None:
        """Fieller's interval for `wait`: the times at which the line's confidence band holds `limit`."""
        if self.count < 3:
            return None
        gap, band = self.level - math.log(limit), _student(self.count - 2) ** 2 * self.variance
        a, b, c = self.slope**2 - band / self.spread, gap * self.slope, gap**2 - band / self.count
        root = math.sqrt(max(0.0, band * (gap**2 / self.spread + a / self.count)))  # of b² − ac
        band_today = math.sqrt(band * (1 / self.count + self.centre**2 / self.spread))
        holds_limit_today = gap - self.slope * self.centre <= band_today
        low = 0.0 if holds_limit_today else self.centre + c / (root - b)
        high = self.centre + (root - b) / a if a > 0 else math.inf  # the band also holds a level line
        return max(0.0, low), max(0.0, high)


class Course(NamedTuple):
    """A cable's latest reading, and its trend if it has one."""

    latest: float
    trend: Trend | None


def fitted(history: History, now: float) -> Trend | None:
    """The trend of two or more readings. A dead short has no logarithm; only what follows it counts."""
    start = max((i + 1 for i, value in enumerate(history.megohms) if value == 0), default=0)
    points = [
        (year - now, math.log(value))
        for year, value in zip(history.years[start:], history.megohms[start:], strict=False)
    ]
    if (count := len(points)) < 2:
        return None
    centre, level = (math.fsum(column) / count for column in zip(*points, strict=True))
    points = [(x - centre, y - level) for x, y in points]
    spread = math.fsum(x * x for x, _ in points)
    slope = math.fsum(x * y for x, y in points) / spread
    variance = math.fsum((y - slope * x) ** 2 for x, y in points) / (count - 2) if count > 2 else math.nan
    return Trend(count, centre, level, slope if abs(slope) > _FLAT else 0.0, spread, variance)


def falls(trend: Trend | None) -> bool:
    return trend is not None and trend.slope < 0


def node_waits(nodes: Sequence[Sequence[Course]], limit: float) -> list[float]:
    """For each node, the years until its cables in parallel are at `limit`.

    A cable that does not fall stays at its latest reading: no improvement is counted on.
    """
    if not nodes:
        return []
    levels, slopes = np.array([_line(*course) for courses in nodes for course in courses]).T
    return _waits(levels - math.log(limit), slopes, np.array([len(courses) for courses in nodes])).tolist()


def node_interval(courses: Sequence[Course], limit: float) -> tuple[float, float] | None:
    """The same node's interval, from seeded draws of each line's Student distribution."""
    if any(trend and trend.slope < 0 and trend.count < 3 for _, trend in courses):
        return None
    if len(courses) == 1 and (only := courses[0].trend):
        return only.interval(limit)
    rng = np.random.default_rng(0)
    levels, slopes = np.zeros((2, DRAWS, len(courses)))
    for i, (latest, trend) in enumerate(courses):
        levels[:, i] = math.log(latest)
        if trend and trend.count > 2:
            sigma = np.sqrt(trend.variance * (trend.count - 2) / rng.chisquare(trend.count - 2, DRAWS))
            level = rng.normal(trend.level, sigma / math.sqrt(trend.count))
            slope = rng.normal(trend.slope, sigma / math.sqrt(trend.spread))
            falling = slope < -_FLAT
            levels[falling, i], slopes[falling, i] = (level - slope * trend.centre)[falling], slope[falling]
    waits = _waits(levels.ravel() - math.log(limit), slopes.ravel(), np.full(DRAWS, len(courses)))
    low, high = np.quantile(waits, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2], method="nearest")
    return float(low), float(high)


def _line(latest: float, trend: Trend | None) -> tuple[float, float]:
    if trend and trend.slope < 0:
        return trend.level - trend.slope * trend.centre, trend.slope
    return math.log(latest), 0.0


def _waits(
    levels: NDArray[np.float64], slopes: NDArray[np.float64], sizes: NDArray[np.intp]
) -> NDArray[np.float64]:
    """For each run of `sizes` lines, the first t ≥ 0 at which `Σ exp(−level − slope·t)` reaches 1.

    The sum's logarithm is convex and rising, so Newton's method comes down to the root without passing
    it, from the time at which the first line gets there alone.
    """
    starts = np.cumsum(sizes) - sizes
    alone = np.divide(levels, -slopes, out=np.full(len(levels), np.inf), where=slopes < 0)
    first = np.minimum.reduceat(alone, starts)
    there = np.add.reduceat(np.exp(np.minimum(-levels, 1)), starts) >= 1
    moving = np.isfinite(first) & ~there
    t = np.where(moving, first, 0.0)
    for _ in range(100):
        terms = np.exp(np.minimum(-levels - slopes * np.repeat(t, sizes), 1))
        total, rise = (np.add.reduceat(each, starts)[moving] for each in (terms, -slopes * terms))
        step = np.log(total) * total / rise
        t[moving] -= step
        if (step <= 1e-11 * (1 + t[moving])).all():
            break
    return np.where(moving | there, np.maximum(t, 0), np.inf)


@functools.cache
def _student(freedom: int) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(freedom, (1 + CONFIDENCE) / 2))
