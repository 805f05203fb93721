"""Options that share no term, even by way of others, are independent: the gains of such groups add.

So choosing one plan from each group is a knapsack, solved here by the lists of Nemhauser and Ullmann.
"""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple

import networkx as nx

from netrel import progress
from netrel.analysis.reinforcement.terms import NOTHING, Plan, Tally

MAX_COMBINATIONS = 2_000_000
"""The most sums of two groups' plans."""


class _Point(NamedTuple):
    cost: int
    value: float
    plan: Plan


def independent_groups(tally: Tally) -> list[list[int]]:
    """The options that fit the budget, in independent groups, each with its cheapest first."""
    joined = nx.utils.UnionFind()
    for term in tally.terms:
        joined.union(*(option for option in term.options if tally.costs[option] <= tally.budget))
    return sorted(sorted(sorted(group), key=tally.costs.__getitem__) for group in joined.to_sets())


def best_combination(tally: Tally, groups: Sequence[Sequence[Plan]]) -> Plan | None:
    """The best union of one plan from each group that fits the budget. None if that is too much work.

    Each group's plans must include the empty one.
    """
    best, combinations = [_Point(0, 0.0, NOTHING)], 0
    with progress.task("Comparing plans") as report:
        for done, plans in enumerate(groups, 1):
            values = [0.0] * len(plans)
            for place in tally.affected(NOTHING.union(*plans)):
                options = tally.terms[place].options
                term = tally.values(place, [plan & options for plan in plans])
                values = [total + value for total, value in zip(values, term, strict=True)]
            own = _unbeaten(map(_Point, map(tally.cost, plans), values, plans))
            combinations += len(best) * len(own)
            if combinations > MAX_COMBINATIONS:
                return None
            best = _combined(best, own, tally.budget)
            report(done / len(groups))
    return best[-1].plan


def _unbeaten(points: Iterable[_Point]) -> list[_Point]:
    """The points that are better than all cheaper ones, by rising cost."""
    kept: list[_Point] = []
    for point in sorted(points, key=attrgetter("cost", "value")):
        if not kept or point.value < kept[-1].value:
            kept.append(point)
    return kept


def _combined(first: list[_Point], second: list[_Point], budget: int) -> list[_Point]:
    best: dict[int, tuple[float, Plan, Plan]] = {}
    for one in first:
        for other in second:
            cost, value = one.cost + other.cost, one.value + other.value
            if cost > budget:
                break
            if cost not in best or value < best[cost][0]:
                best[cost] = value, one.plan, other.plan
    return _unbeaten(_Point(cost, value, one | other) for cost, (value, one, other) in best.items())
