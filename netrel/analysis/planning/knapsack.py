"""The 0–1 knapsack problem, solved exactly for whole costs and real gains.

The search starts from the *greedy* plan, which takes items by falling gain for their cost until one does not
fit. Items are then *flipped*, into that plan or out of it, the most promising first. A *state* is a set of
flips. It is dropped if another gains as much for no more cost, or if a bound shows that it cannot win.

Where gains go with costs, the usual bound of buying by the metre is weak, because it takes a fraction of one
more item. A real plan has either no more items than the greedy one, or at least one more. Each of the two
cases gets a Lagrangian bound, with a price for money and a price for an item.

References
----------
Martello, Pisinger and Toth, "Dynamic Programming and Strong Bounds for the 0-1 Knapsack Problem", 1999.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.analysis.planning.candidates import EQUAL

Floats = NDArray[np.float64]
Whole = NDArray[np.int64]
Chosen = NDArray[np.bool_]

MAX_STATES = 40_000_000
"""The states of a whole search: some seconds. One step may hold a twentieth of them."""

_LARGEST_SUM = 2**61
_HALVINGS = 64
_COUNTS = 16
"""How many numbers of items, beside that of the greedy plan, get a remainder of their own."""


class Packing(NamedTuple):
    """The items chosen, and how much more any choice could gain: 0 if this is the best, to 12 digits."""

    chosen: Chosen
    gap: float


def knapsack(gains: Floats, costs: Sequence[int], budget: int, max_states: int | None = None) -> Packing:
    """The items with the most gain whose costs add up to at most `budget`. None that gains nothing is taken.

    >>> knapsack(np.array([6.0, 5.0, 5.0]), [5, 5, 5], 10).gap
    0.0
    >>> knapsack(np.array([7.0, 5.0, 5.0]), [6, 5, 5], 10).chosen.tolist()
    [False, True, True]
    """
    useful = [item for item in np.flatnonzero(gains > 0).tolist() if costs[item] <= budget]
    own, worth = [costs[item] for item in useful], gains[useful]
    limit = MAX_STATES if max_states is None else max_states
    # Costs with too many digits for 64 bits are rounded down, which loses no plan.
    unit = (math.gcd(*own) or 1) * (1 + sum(own) // (math.gcd(*own) or 1) // _LARGEST_SUM)
    room = min(budget, sum(own)) // unit
    packing = _packed(worth, np.array([cost // unit for cost in own], np.int64), room, limit)
    if sum(own[item] for item in np.flatnonzero(packing.chosen)) > budget:
        most = worth[packing.chosen].sum() + packing.gap
        chosen = _packed(worth, np.array([-(-cost // unit) for cost in own], np.int64), room, limit).chosen
        gap = float(most - worth[chosen].sum())
        packing = Packing(chosen, gap if gap > EQUAL * most else 0.0)
    chosen = np.zeros(len(gains), bool)
    chosen[useful] = packing.chosen
    return Packing(chosen, packing.gap)


def _packed(gains: Floats, costs: Whole, budget: int, max_states: int) -> Packing:
    chosen = costs <= budget
    if costs[chosen].sum() <= budget:
        return Packing(chosen, 0.0)
    priced = np.flatnonzero(chosen & (costs > 0))
    chosen[priced], gap = _Search(gains[priced], costs[priced], budget).run(max_states)
    return Packing(chosen, gap)


class _Relaxed(NamedTuple):
    """The best plan if items could be bought in part: its whole items, its count, and the price of money."""

    whole: NDArray[np.intp]
    items: float
    price: float


def _relaxed(gains: Floats, costs: Whole, budget: int) -> _Relaxed:
    order = np.argsort(-gains / costs, kind="stable")[: np.count_nonzero(gains > 0)]
    spent = np.cumsum(costs[order])
    fit = int(np.searchsorted(spent, budget, side="right"))
    if fit == len(order):
        return _Relaxed(order, fit, 0.0)
    last = order[fit]
    return _Relaxed(order[:fit], fit + 1 - (spent[fit] - budget) / costs[last], gains[last] / costs[last])


class _Case(NamedTuple):
    """The prices that bound the plans with at most as many items as the greedy one, or with more."""

    extra_items: int
    per_cost: float
    per_item: float


def _cases(gains: Floats, costs: Whole, budget: int, count: int) -> list[_Case]:
    """Any prices of the right sign give a true bound. Bisection finds those of the tightest."""
    ranges = {0: (0.0, float(gains.max()))}
    if np.sort(costs)[: count + 1].sum() <= budget:
        ranges[1] = (-64 * float(gains.max()), 0.0)
    cases = []
    for extra, (low, high) in ranges.items():
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            if _relaxed(gains - middle, costs, budget).items > count + extra:
                low = middle
            else:
                high = middle
        cases.append(_Case(extra, _relaxed(gains - high, costs, budget).price, high))
    return cases


class _States(NamedTuple):
    """What each state adds to the greedy plan. Both costs and gains rise along the arrays."""

    costs: Whole
    gains: Floats
    items: NDArray[np.int32]

    def only(self, rows: NDArray[np.intp]) -> "_States":
        return _States(self.costs[rows], self.gains[rows], self.items[rows])


def _onwards(function: np.ufunc, values: Floats) -> Floats:
    """For each place, `function` over the values from there to the end."""
    return function.accumulate(values[::-1])[::-1]


class _Search:
    """Every item fits the budget alone and costs something, and they do not all fit together."""

    def __init__(self, gains: Floats, costs: Whole, budget: int) -> None:
        self.greedy = np.zeros(len(gains), bool)
        self.greedy[_relaxed(gains, costs, budget).whole] = True
        self.slack = budget - int(costs[self.greedy].sum())
        self.tolerance = EQUAL * float(gains[self.greedy].sum())
        self.cases = _cases(gains, costs, budget, int(self.greedy.sum()))

        signs = np.where(self.greedy, -1, 1)
        profits = [signs * (gains - case.per_cost * costs - case.per_item) for case in self.cases]
        promise = [
            case.per_cost * self.slack + case.per_item * case.extra_items + own[own > 0].sum() + own
            for case, own in zip(self.cases, profits, strict=True)
        ]
        self.order = self._ordered(np.max(promise, axis=0))
        self.signs = signs[self.order]
        self.costs, self.gains = (signs * costs)[self.order], (signs * gains)[self.order]
        self.futures = [
            self._future(own[self.order]) - self._least_waste(case, costs)
            for case, own in zip(self.cases, profits, strict=True)
        ]
        ratios = self.gains / self.costs
        self.best_to_add = _onwards(np.maximum, np.where(self.signs > 0, ratios, 0.0))
        self.worst_to_drop = _onwards(np.minimum, np.where(self.signs < 0, ratios, ratios.max()))

        self.parents: list[NDArray[np.int32]] = []
        """For each step and state, twice its place in the step before, plus 1 if the item was flipped."""
        self.best_gain = 0.0
        self.best_flips: list[int] = []

    def _ordered(self, promise: Floats) -> NDArray[np.intp]:
        """Additions and removals in turn, so that states stay near the budget, each by falling promise."""
        shortfall = np.round((promise.max() - promise) / (self.tolerance or 1.0))  # rounding breaks no tie
        ranked = np.argsort(shortfall, kind="stable")
        removes = self.greedy[ranked]
        turn = np.where(removes, np.cumsum(removes), np.cumsum(~removes))
        return ranked[np.argsort(turn, kind="stable")]

    def _least_waste(self, case: _Case, costs: Whole) -> float:
        """The least that a plan falls short of the case's bound, through money and items left unused.

        With a fee for each cable and a price for each metre, costs differ by multiples of one step. A given
        number of items then leaves a remainder of the budget that cannot be spent.
        """
        first, step = int(costs[0]), int(np.gcd.reduce(costs - costs[0])) or int(costs[0])
        wastes = [abs(case.per_item) * _COUNTS]
        for away in range(_COUNTS):
            items = case.extra_items + (away if case.extra_items else -away)
            wastes.append(abs(case.per_item) * away + case.per_cost * ((self.slack - items * first) % step))
        return min(wastes)

    @staticmethod
    def _future(profits: Floats) -> Floats:
        """For each step, the most profit from one or more of the flips that remain."""
        return _onwards(np.add, np.maximum(profits, 0.0)) + np.minimum(_onwards(np.maximum, profits), 0.0)

    def run(self, max_states: int) -> Packing:
        states = _States(np.zeros(1, np.int64), np.zeros(1), np.zeros(1, np.int32))
        work, paired_at, gap = 0, 0, 0.0
        for step in range(len(self.order)):
            if step == 0 or work - paired_at > len(self.order) / 4:
                self._complete(states, np.arange(step, len(self.order)))
                paired_at = work
            else:
                self._complete(states, np.array([step]))
            bounds = self._bounds(states, step)
            alive = np.flatnonzero(bounds > self.best_gain + self.tolerance)
            if not len(alive):
                break
            work += len(alive)
            if work > max_states or len(alive) > max_states / 20:
                gap = float(bounds.max()) - self.best_gain
                break
            states = self._flipped(states, alive, step)
        chosen = self.greedy.copy()
        chosen[self.order[self.best_flips]] ^= True
        return Packing(chosen, gap)

    def _complete(self, states: _States, flips: NDArray[np.intp]) -> None:
        """Try each of `flips` on the best state that leaves room for it."""
        places = np.searchsorted(states.costs, self.slack - self.costs[flips], side="right") - 1
        gains = np.where(places >= 0, states.gains[places] + self.gains[flips], -np.inf)
        best = int(np.argmax(gains))
        if gains[best] > self.best_gain:
            self.best_gain, self.best_flips = float(gains[best]), [int(flips[best])]
            place = int(places[best])
            for step in reversed(range(len(self.parents))):
                place, flipped = divmod(int(self.parents[step][place]), 2)
                if flipped:
                    self.best_flips.append(step)

    def _bounds(self, states: _States, step: int) -> Floats:
        """The most that each state can gain with further flips from `step` on."""
        room = self.slack - states.costs
        by_the_metre = room * np.where(room >= 0, self.best_to_add[step], self.worst_to_drop[step])
        by_case = [
            case.per_cost * room + case.per_item * (case.extra_items - states.items) + future[step]
            for case, future in zip(self.cases, self.futures, strict=True)
        ]
        return states.gains + np.minimum(by_the_metre, np.max(by_case, axis=0))

    def _flipped(self, states: _States, alive: NDArray[np.intp], step: int) -> _States:
        """The `alive` states with and without this step's flip, less those that another outdoes."""
        old = states.only(alive)
        both = _States(
            np.concatenate([old.costs, old.costs + self.costs[step]]),
            np.concatenate([old.gains, old.gains + self.gains[step]]),
            np.concatenate([old.items, old.items + int(self.signs[step])]),
        )
        rows = np.argsort(both.costs, kind="stable")
        gains = both.gains[rows]
        rows = rows[np.append(True, gains[1:] > np.maximum.accumulate(gains)[:-1])]
        rows = rows[np.append(np.diff(both.costs[rows]) > 0, True)]
        self.parents.append(np.concatenate([2 * alive, 2 * alive + 1])[rows].astype(np.int32))
        return both.only(rows)
