"""Intervals of the shape and the scale that hold their level with few failures.

An end lies where the modified root of the likelihood ratio, `r* = r + ln(q/r)/r`, reaches the normal
quantile. Here q is that of DiCiccio and Martin, "Simple modifications for signed roots of likelihood ratio
statistics", 1993, for the matching prior `da·db / a^k` on the `Surface`.

The power k is known in three cases. It is 2 if the watch ends at a failure, where the intervals are the
exact conditional ones but for the error of r*. It is 1 if the watch ends at a set age and few items fail.
It is 0 if items are watched briefly and late in life. `_prior_power` moves evenly between these.
"""

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np
from scipy import optimize

from netrel.life.arrays import Floats
from netrel.life.fitting.estimates import FARTHEST, FIXED_SHAPES, Estimate, standard_of
from netrel.life.fitting.inspections import Inspections
from netrel.life.fitting.surface import Surface
from netrel.life.intervals import Interval, log_interval
from netrel.life.lifetimes import Lifetimes
from netrel.life.likelihood import Height

_MANY_FAILURES = 1000
"""From here on Wald's intervals serve. From half as many, the ends move evenly towards them."""
_FARTHEST_SHAPE = math.log(1e4)
"""An end that lies further from the estimate, in logarithms, is given as 0 or infinity."""
_MOST_CORRECTION = 1.0
"""Of r. More comes only from a likelihood that levels off, where the expansion behind r* fails."""


def intervals_of(
    law: Estimate, lives: Lifetimes, found: Inspections, failures: float, confidence: float
) -> tuple[Interval | None, Interval]:
    """The intervals of the shape, unless the law fixes it, and of the scale."""
    z = NormalDist().inv_cdf((1 + confidence) / 2)
    of_shape, of_scale = (z * np.sqrt(np.diag(law.log_covariance))).tolist()
    fixed = law.distribution in FIXED_SHAPES
    if failures >= _MANY_FAILURES:
        return None if fixed else log_interval(law.shape, of_shape), log_interval(law.scale, of_scale)
    share = min(2 - 2 * failures / _MANY_FAILURES, 1)

    def interval(value: float, root: Callable[[float], float], wald: float, farthest: float) -> Interval:
        down, up = (share * _reach(root, side, z, wald, farthest) + (1 - share) * wald for side in (-1, 1))
        return log_interval(value, down)[0], log_interval(value, up)[1]

    with np.errstate(all="ignore"):
        roots = _Roots(law, lives, found, failures)
        shapes = None if fixed else interval(law.shape, roots.of_shape, of_shape, _FARTHEST_SHAPE)
        return shapes, interval(law.scale, roots.of_scale, of_scale, FARTHEST)


def _reach(root: Callable[[float], float], side: int, z: float, guess: float, farthest: float) -> float:
    """How far the logarithm of a parameter can move to one side before its `root` passes `z`."""
    known = {0.0: -z}

    def excess(distance: float) -> float:
        if distance not in known:
            known[distance] = root(side * distance) - z
        return known[distance]

    near, far = 0.0, min(guess, 1.0) or 1e-300
    while excess(far) < 0:
        if far >= farthest:
            return math.inf
        near, far = far, min(2 * far, farthest)
    return float(optimize.brentq(excess, near, far, xtol=1e-7 * far, disp=False))


class _Roots:
    """The size of r*, as the logarithm of the shape or of the scale moves away from its estimate."""

    def __init__(self, law: Estimate, lives: Lifetimes, found: Inspections, failures: float) -> None:
        self._law = law
        standard = standard_of(law.distribution)
        self._surface = Surface(standard, lives, found, math.log(law.scale), law.spread, merged=True)
        self._top = self._surface(np.array([1.0, 0.0]))
        self._power = _prior_power(law, lives, found, failures)

    def of_shape(self, change: float) -> float:
        a = math.exp(-change if self._law.distribution == "lognormal" else change)
        oldest = self._surface.oldest
        level = (a - 1) * oldest if a > 1 or oldest < 0 else 0.0  # so that no Z is much greater than it was
        return self._along(np.array([a, level]), np.array([0.0, 1.0]))

    def of_scale(self, change: float) -> float:
        line = np.array([1.0, change / self._law.spread])
        if self._law.distribution in FIXED_SHAPES:
            there = self._surface(line)
            return self._modified(there, abs(there.gradient[1]) / np.sqrt(self._top.information[1, 1]))
        oldest = self._surface.oldest
        return self._along(line / max(abs(oldest - line[1]) / (abs(oldest) + 1), 1), line)

    def _along(self, start: Floats, direction: Floats) -> float:
        """r* at the highest point of a straight line."""
        direction = direction / np.hypot(*direction)
        point, there = self._highest(start, direction)
        slope = abs(there.gradient @ [direction[1], -direction[0]])
        bends = direction @ there.information @ direction / np.linalg.det(self._top.information)
        return self._modified(there, slope * np.sqrt(bends) * point[0] ** self._power)

    def _highest(self, point: Floats, direction: Floats) -> tuple[Floats, Height]:
        """Newton's method with step halving. It stops short if the line is highest at its very end."""
        here = self._surface(point)
        for _ in range(100):
            slope = here.gradient @ direction
            step = slope / abs(direction @ here.information @ direction)
            if not step * slope > 1e-11 + here.noise:
                break
            if direction[0]:
                step = max(step, -0.9 * point[0] / direction[0])
            for _ in range(60):
                there = self._surface(point + step * direction)
                if there.value > here.value:
                    break
                step /= 2
            else:
                break
            point, here = point + step * direction, there
        return point, here

    def _modified(self, there: Height, q: float) -> float:
        fall = self._top.value - there.value
        if not math.isfinite(fall):  # the records are impossible there
            return 1e3
        r = math.sqrt(2 * max(fall, 0))
        if r < 1e-3 or not q > 0:
            return r
        return r + max(-_MOST_CORRECTION, min(math.log(q / r) / r, _MOST_CORRECTION))


def _prior_power(law: Estimate, lives: Lifetimes, found: Inspections, failures: float) -> float:
    """1 plus the share that failed, or 2 if the watch ended at a failure; less where entry was late."""
    last_failure = lives.time[lives.failed].max(initial=0)
    if last_failure >= max(lives.time.max(initial=0), found.upper.max(initial=0)):
        power = 2.0
    else:
        power = 1 + failures / float(lives.count.sum() + found.count.sum())
    if not (lives.entry.any() or found.entry.any()):
        return power
    hazards = -law.log_survival(np.append(lives.entry, found.entry))
    unwatched = float(np.append(lives.count, found.count) @ hazards)  # failures expected before entry
    return power * failures / (failures + unwatched)
