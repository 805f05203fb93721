"""Normalised spacings: the total time on test from one failure to the next.

Time on test is a clock that runs as fast as there are units at risk. If life is exponential, failures
on that clock are a Poisson process, whenever units enter or leave, so the spacings are an exponential
sample.

Rounding spoils that: tied failures have spacings of 0. So each failure is put back at a random point
of the time on test that its recorded time stands for, which is called its cell.
"""

import numpy as np
from scipy.special import gammainc

from netrel.errors import InputError, warn
from netrel.life.arrays import Floats, Integers, Mask

_DRAWS = 201
"""Tied failures are spread this many times, and each statistic is the median."""

_DRAWN_SPACINGS = 2_000_000
"""The most spacings over all draws, so a lot of more than about 10,000 failures is spread fewer times."""

_IMPLAUSIBLE = 0.01
"""The chance below which ties are too large to come from rounding to the smallest step in the record."""


class Clock:
    """The time on test of a lot, as a function of age."""

    def __init__(self, time: Floats, entry: Floats, count: Floats) -> None:
        self.ages, place = np.unique(np.concatenate([[0.0], entry, time]), return_inverse=True)
        at_risk = np.cumsum(np.bincount(place, np.concatenate([[0.0], count, -count])))
        with np.errstate(over="ignore"):
            self._pieces = at_risk[:-1] * np.diff(self.ages)
            self._elapsed = np.concatenate([[0.0], np.cumsum(self._pieces)])
            self.total = float(self._pieces.sum())

    def between(self, start: Floats, end: Floats) -> Floats:
        return np.interp(end, self.ages, self._elapsed) - np.interp(start, self.ages, self._elapsed)

    def spacings(self, failure_times: Floats) -> Floats:
        """For distinct, rising times of the record. Each is summed apart, so a small one keeps its digits."""
        ends = np.searchsorted(self.ages, failure_times)
        owner = np.repeat(np.arange(len(ends)), np.diff(ends, prepend=0))
        return np.bincount(owner, self._pieces[: ends[-1]], len(ends)).astype(float, copy=False)


def grouped(time: Floats, count: Floats) -> tuple[Floats, Integers]:
    """The distinct times, rising, and the count at each. 0.1 + 0.2 and 0.3 are one time."""
    times, place = np.unique(time, return_inverse=True)
    noise = min(1e-9, 1e-6 / len(times) ** 2)  # far closer than so many times come by chance
    first = np.diff(times, prepend=-np.inf) > noise * times
    return times[first], np.bincount((np.cumsum(first) - 1)[place], count).astype(int)


def smallest_step(times: Floats) -> float:
    """The coarsest rounding that the distinct failure times allow."""
    if len(times) < 2:
        raise InputError(
            "all failures have the same time; give the resolution, the step that times were rounded to"
        )
    return float(np.diff(times).min())


def spread(clock: Clock, times: Floats, counts: Integers, step: float, stated: bool, seed: int) -> Floats:
    """Spacings with the failures at random points of their cells: a row for each of an odd number of draws.

    `step` is what times were rounded to. Unless the user `stated` it, the cells of tied failures may
    prove wider.
    """
    failures = int(counts.sum())
    gaps = np.diff(times)
    if len(gaps):
        before, after = np.r_[gaps[0], gaps], np.r_[gaps, gaps[-1]]
    else:
        before = after = np.array([step])
    back, ahead = np.minimum(before, step), np.minimum(after, step)
    cells, empty = _cells(clock, times, counts, back, ahead)
    tied: Mask = counts > 1
    chances = gammainc(counts[tied] - 1, (cells * (failures / clock.total))[tied])
    room = (np.maximum(before, after)[tied] > 1.5 * step).any()
    if not stated and room and len(times) * chances.min(initial=1.0) < _IMPLAUSIBLE:
        warn(
            "too many failures share a time for rounding alone, so each such group is taken as found at an "
            "inspection; if they really struck together, give the resolution"
        )
        back[tied], ahead[tied] = before[tied], after[tied]
        cells, empty = _cells(clock, times, counts, back, ahead)

    # k uniform points cut a cell into k + 1 pieces, which are exponentials scaled to the cell's size.
    draws = min(_DRAWS, _DRAWN_SPACINGS // failures) | 1
    generator = np.random.default_rng([seed, 1])
    leading = generator.standard_exponential((draws, failures))
    trailing = generator.standard_exponential((draws, len(times)))
    starts = np.cumsum(counts) - counts
    scale = cells / (np.add.reduceat(leading, starts, axis=1) + trailing)
    leading *= np.repeat(scale, counts, axis=1)
    leading[:, starts] += empty
    leading[:, starts[1:]] += (trailing * scale)[:, :-1]
    return leading


def _cells(
    clock: Clock, times: Floats, counts: Integers, before: Floats, after: Floats
) -> tuple[Floats, Floats]:
    """The time on test in each cell, and in the stretch without failures that leads up to it.

    A record does not say whether its times were rounded up, down or to the nearest, nor when in a cell a
    unit came or left. Within the range that this leaves, take what best fits a constant rate: a mean
    life for each failure in a cell, and the least for a stretch that has none. Otherwise the first and
    last cells alone would reject any large lot.
    """
    from scipy.optimize import brentq

    shift = np.array([[0.0], [0.5], [1.0]])
    start, end = times - (1 - shift) * before, times + shift * after
    inside = clock.between(start, end)
    empty = clock.between(np.insert(end[:, :-1], 0, 0.0, axis=1), start).min(axis=0)
    own = counts * np.minimum(before, after) / 2  # what the failing units bring, if no other is at risk
    least, most, empty = inside.min(axis=0), np.maximum(inside.max(axis=0), own), np.maximum(empty, 0)

    # The mean life is that of the cells themselves. The record's is off if it rounds one way.
    widest = most.sum() + empty.sum()
    shares = counts / counts.sum()

    def cells(used: float) -> Floats:
        return np.clip(used * widest * shares, least, most)

    def excess(used: float) -> float:
        return (cells(used).sum() + empty.sum()) / widest - used + 1e-9  # of many roots, take the largest

    return cells(brentq(excess, 0, 2)), empty
