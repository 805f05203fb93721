"""The log-likelihood of one law for records of every kind, as a surface over two coordinates.

At the point (a, b), `Z = a·u − b`, where `u = (ln(age) − centre) / spread`. So the point (1, 0) is the law
whose scale is `exp(centre)` and whose spread is `spread`. An item that was found failed counts as a survivor
to its lower age, times the chance of then failing by its upper age.
"""

import math

import numpy as np

from netrel.life.arrays import Floats
from netrel.life.fitting.inspections import Inspections
from netrel.life.lifetimes import Lifetimes
from netrel.life.likelihood import Height, Standard, Summand, height_at

_MANY_ROWS = 5000
_MERGED_WIDTH = 0.002
"""In spreads. Merging ages this close changes their cumulative hazard by less than a millionth."""
_MOST_MERGED = 50_000
_SURELY_FAILED = 300.0
"""A Z that nothing survives, and whose hazard can still be squared."""


class Surface:
    """Call it with a point to get the height there. If `merged`, many close ages count as their mean."""

    def __init__(
        self,
        standard: Standard,
        lives: Lifetimes,
        found: Inspections,
        centre: float,
        spread: float,
        merged: bool = False,
    ) -> None:
        self._standard, self._centre, self._spread = standard, centre, spread
        failed = lives.failed
        self._exact = float(lives.count[failed].sum())
        self._constant = -float(lives.count[failed] @ (np.log(lives.time[failed]) + math.log(spread)))
        self.oldest = (math.log(max(lives.time.max(initial=0), found.upper.max(initial=0))) - centre) / spread
        """The greatest u."""
        survived = np.append(lives.time[~failed], found.lower), np.append(lives.count[~failed], found.count)
        entered = np.append(lives.entry, found.entry), -np.append(lives.count, found.count)
        terms = [Summand(standard.log_density, self._rows(lives.time[failed]), lives.count[failed])]
        for ages, weights in (survived, entered):
            kept = ages > 0
            u, weights = self._u(ages[kept]), weights[kept]
            if merged and len(u) > _MANY_ROWS:
                u, weights = _merged(u, weights)
            terms.append(Summand(standard.log_survival, _with_level(u), weights))
        self._terms = [term for term in terms if len(term.weight)]
        self._from_new, self._count = found.lower == 0, found.count
        self._lower = self._rows(np.where(self._from_new, found.upper, found.lower))
        self._upper = self._rows(found.upper)

    def _u(self, ages: Floats) -> Floats:
        return (np.log(ages) - self._centre) / self._spread

    def _rows(self, ages: Floats) -> Floats:
        return _with_level(self._u(ages))

    def __call__(self, point: Floats) -> Height:
        value, noise, gradient, information = height_at(self._terms, self._exact, point)
        known = Height(value + self._constant, noise + 1e-15 * abs(self._constant), gradient, information)
        if not len(self._count):
            return known
        found = self._found(point)
        return Height(
            known.value + found.value,
            known.noise + found.noise,
            known.gradient + found.gradient,
            known.information + found.information,
        )

    def _found(self, point: Floats) -> Height:
        """`Σ count · ln(1 − exp(drop))`, where the drop is that of ln(survival) from lower to upper."""
        lower, upper, count, aged = self._lower, self._upper, self._count, ~self._from_new
        start = self._standard.log_survival(point @ lower)
        end = self._standard.log_survival(np.minimum(point @ upper, _SURELY_FAILED))
        drop = end.value - aged * start.value
        slopes = upper * end.slope - lower * (aged * start.slope)
        odds = 1 / np.expm1(-drop)
        weights = count * odds
        information = (slopes * weights) @ (slopes * (1 + odds)).T
        information += (upper * (weights * end.bend)) @ upper.T
        information -= (lower * (weights * aged * start.bend)) @ lower.T
        value = float(count @ np.log(-np.expm1(drop)))
        return Height(value, -1e-14 * (value + weights @ end.value), -slopes @ weights, information)


def _with_level(u: Floats) -> Floats:
    return np.vstack([u, np.full(len(u), -1.0)])


def _merged(u: Floats, weights: Floats) -> tuple[Floats, Floats]:
    cells = np.minimum((u.max() - u) / _MERGED_WIDTH, _MOST_MERGED).astype(np.intp)
    totals, moments = np.bincount(cells, weights), np.bincount(cells, weights * u)
    used = totals != 0
    return np.asarray(moments[used] / totals[used], dtype=float), totals[used].astype(float)
