"""Random means: drawn from a sample's interpolated distribution, or by shuffling a population."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from netrel.life.arrays import Floats, Integers, Values

Draw = Callable[[int], Floats]
"""Gives that many random means."""

Quantile = Callable[[Floats], Floats]
"""A law's quantile function: from levels between 0 and 1 to values."""

_BLOCK = 250_000
"""The random values in memory at once."""

_MOST_SUBSETS = 100_000
"""Up to so many subsets are all counted, for an exact p-value. More are sampled."""

# Draws double until a p-value's binomial standard error is at most alpha/50, or a limit below is reached.
# A split runs many tests, so it has lower limits, and also stops at four standard errors from alpha.
_FIRST_DRAWS, _FIRST_DRAWS_IN_SPLIT = 1000, 500  # or 10/alpha, if that is more
_MOST_DRAWS = 512_000
_MOST_VALUES, _MOST_VALUES_IN_SPLIT = 50_000_000, 5_000_000  # random values for one test


@dataclass
class Sampler:
    """The random generator, the rule for when to stop drawing, and a count of the values drawn."""

    rng: np.random.Generator
    alpha: float
    brief: bool = False
    """Draw only until the decision is clear, as a split must: it runs hundreds of tests."""
    spent: int = 0

    def batch(self, done: int, cost: int, p: float) -> int:
        """How many more draws of `cost` values an estimate `p` needs after `done`: 0 when it is enough."""
        if not done:
            return max(_FIRST_DRAWS_IN_SPLIT if self.brief else _FIRST_DRAWS, math.ceil(10 / self.alpha))
        wanted = self.alpha / 50
        if self.brief:
            wanted = max(wanted, abs(p - self.alpha) / 4)
        # Critical values lie at alpha, and need their draws even where p is 0.
        precise = standard_error(min(max(p, self.alpha), 1 - self.alpha), done) <= wanted
        capped = 2 * done > _MOST_DRAWS or 2 * done * cost > (
            _MOST_VALUES_IN_SPLIT if self.brief else _MOST_VALUES
        )
        return 0 if precise or capped else done

    def blocks(self, draws: int, cost: int) -> list[int]:
        """`draws` in pieces that fit in memory."""
        self.spent += draws * cost
        step = max(1, _BLOCK // cost)
        return [min(step, draws - start) for start in range(0, draws, step)]

    def means(self, quantile: Quantile, size: int) -> Draw:
        """Means of `size` independent values from the law that has this quantile function."""

        def draw(draws: int) -> Floats:
            levels = (self.rng.random((rows, size)) for rows in self.blocks(draws, size))
            return np.concatenate([quantile(block).mean(axis=1) for block in levels])

        return draw

    def shuffled(self, values: Floats, rows: int) -> Floats:
        return self.rng.permuted(np.broadcast_to(values, (rows, len(values))).copy(), axis=1)


def standard_error(p: float, draws: int) -> float:
    return math.sqrt(p * (1 - p) / draws)


def interpolated(values: Floats) -> Quantile:
    """The quantile function that joins the sorted values by straight lines, each of probability 1/n.

    That makes n − 1 lines. The last 1/n goes to the two extremes, half each, which keeps the mean.
    """
    ordered = np.sort(values)
    knots = np.concatenate([ordered[:1], ordered, ordered[-1:]])
    slopes = np.diff(knots)

    def quantile(level: Floats) -> Floats:
        place = level * len(values) + 0.5
        line = place.astype(np.intp)
        return knots[line] + slopes[line] * (place - line)

    return quantile


def two_sided(above: Integers | int, below: Integers | int, draws: int) -> Floats:
    """Twice the smaller tail. The observed value counts as one more draw, so this is never 0."""
    return np.minimum(1.0, 2 * (np.minimum(above, below) + 1) / (draws + 1))


def permutation_p(
    values: Floats, members: Integers, slack: float, sampler: Sampler
) -> tuple[float, int | None]:
    """The two-sided p-value of one subgroup's mean, and the draws made: None if every subset was counted.

    Means within `slack` of one another are tied.
    """
    inside, outside = values[members], np.delete(values, members)
    part = min(inside, outside, key=len)  # either decides the other
    total, size, mean = len(values), len(part), part.mean()
    slack += 1e-13 * abs(mean)
    if size == 1 or (size < 20 and math.comb(total, size) <= _MOST_SUBSETS):
        means = values[np.array(list(itertools.combinations(range(total), size)))].mean(axis=1)
        smaller_tail = min(np.mean(means >= mean - slack), np.mean(means <= mean + slack))
        return min(1.0, 2 * float(smaller_tail)), None

    def draw(rows: int) -> Floats:
        if total < 1000:
            return sampler.shuffled(values, rows)[:, :size].mean(axis=1)
        chosen = [sampler.rng.choice(total, size, replace=False, shuffle=False) for _ in range(rows)]
        return values[np.array(chosen)].mean(axis=1)

    cost = max(size, min(total, 1000))
    done = above = below = 0
    p = 1.0
    while more := sampler.batch(done, cost, p):
        for means in map(draw, sampler.blocks(more, cost)):
            above += int(np.sum(means >= mean - slack))
            below += int(np.sum(means <= mean + slack))
        done += more
        p = float(two_sided(above, below, done))
    return p, done


class Surprise:
    """Scores how unusual a subgroup's mean is, on one scale for every size of subgroup.

    The score is k·I(subgroup's mean) + (n − k)·I(the rest's mean), where I is Cramér's rate function of
    the population. For normal data that is z²/2. On skewed data the largest z would nearly always belong
    to a tiny group that holds an outlier, and would hide real differences between large groups.
    """

    def __init__(self, values: Floats) -> None:
        self.mean, self.spread = values.mean(), values.std()
        distinct, counts = np.unique((values - self.mean) / self.spread, return_counts=True)
        tilts = np.geomspace(1e-4, 1e6, 60)
        means, rates = [], []
        for tilt in (*-tilts[::-1], *tilts):
            edge = distinct[-1 if tilt > 0 else 0]
            weights = counts * np.exp(np.maximum(tilt * (distinct - edge), -200))
            gap = np.sum(weights * (distinct - edge)) / weights.sum()
            means.append(edge + gap)
            rates.append(tilt * gap - math.log(weights.sum() / len(values)))
        self._means, first = np.unique(means, return_index=True)
        # The signed root is nearly straight, so it is the one to interpolate.
        self._roots = np.maximum.accumulate(np.copysign(np.sqrt(np.abs(rates)), means)[first])

    def __call__(self, offset: Floats, size: Integers, total: int) -> Floats:
        """The score of subgroups of `size` out of `total`, with means `offset` above the population's."""
        z, rest = offset / self.spread, total - size
        own = np.interp(z, self._means, self._roots)
        other = np.interp(-z * size / rest, self._means, self._roots)
        return size * own**2 + rest * other**2


class Family:
    """Permutation tests of several subgroups of one population, corrected for trying them all.

    A corrected p-value is the share of shuffles in which any subgroup scores as high (the single-step
    maximum of Westfall and Young). The subgroups may overlap.
    """

    def __init__(self, values: Floats, groups: Sequence[Integers], slack: float, sampler: Sampler) -> None:
        self.surprise = surprise = Surprise(values)
        self.sizes = sizes = np.array([len(group) for group in groups])
        order, starts, total = np.concatenate(groups), np.cumsum(sizes) - sizes, len(values)
        self.means = np.add.reduceat(values[order], starts) / sizes
        slacks, offsets = slack + 1e-13 * np.abs(self.means), self.means - surprise.mean
        shrunk = np.sign(offsets) * np.maximum(np.abs(offsets) - slacks, 0)  # so that ties count against
        self.scores = surprise(shrunk, sizes, total) * (1 - 1e-9)

        self.draws, self._highest = 0, np.empty(0)
        above, below = np.zeros((2, len(groups)), dtype=np.int64)
        best = 1.0
        cost = max(total, len(order))
        while more := sampler.batch(self.draws, cost, best):
            highest = [self._highest]
            for rows in sampler.blocks(more, cost):
                shuffled = sampler.shuffled(values, rows)
                means = np.add.reduceat(shuffled.take(order, axis=1), starts, axis=1) / sizes
                above += np.sum(means >= self.means - slacks, axis=0)
                below += np.sum(means <= self.means + slacks, axis=0)
                highest.append(surprise(means - surprise.mean, sizes, total).max(axis=1))
            self.draws, self._highest = self.draws + more, np.sort(np.concatenate(highest))
            self.p_values = two_sided(above, below, self.draws)
            self.corrected = np.maximum(self.p_values, self.chance_of(self.scores))
            best = float(self.corrected.min())

    def chance_of(self, scores: Values) -> Values:
        """The chance that shuffling gives some subgroup such a score."""
        return (self.draws - np.searchsorted(self._highest, scores) + 1) / (self.draws + 1)
