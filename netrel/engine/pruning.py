"""Compile a problem that is past the exact limit, by dropping the states that are unlikely to occur.

Every state lighter than one threshold goes, so the levels where it matters get the most states. The
threshold falls from round to round, until the dropped mass is small enough or the diagram large enough.
"""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from netrel import progress
from netrel.engine.budget import MAX_GATES, Budget
from netrel.engine.compiler import Compiler, exact_signal
from netrel.engine.diagram.evaluate import Chances
from netrel.engine.diagram.pruned import PrunedEvaluator
from netrel.engine.frontier.plan import Plan
from netrel.runtime.gc_pause import in_bulk

if TYPE_CHECKING:
    from netrel.engine.frontier.pruned_search import Levels

WHOLE_CORE = 20_000
"""A core with no more predicted states than this is kept whole."""

_FIRST_THRESHOLD, _FIRST_ROOM = 1e-5, 300_000
_GROWTH = 12
"""The most by which the states are meant to grow from one round to the next."""
_FAIR = 1e-4
"""A relative gap above this is worth `Aim.most` states."""


class Aim(NamedTuple):
    """How far to go. The gap is measured against the smaller of the reliability and the unreliability."""

    gap: float = 1e-9
    states: int = 6_000_000
    """Where to stop short of that, if the gap is fairly small."""
    most: int = 12_000_000
    """Where to stop in any case."""


class _Round(NamedTuple):
    threshold: float
    states: int
    gap: float
    """Relative, as in `Aim`."""


class Pruner:
    """Builds diagrams of one problem, each for the chances that it is given."""

    def __init__(self, compiler: Compiler) -> None:
        """Raises LimitError if a core's frontier is too wide for a state to describe."""
        self._gates, self._required = compiler.gates.copy(), list(compiler.required)
        self._plans: list[Plan] = []
        budget = Budget(MAX_GATES, MAX_GATES, lambda share: None)
        for order in compiler.orders:
            if order.work > WHOLE_CORE:
                self._plans.append(order.plan(budget))
            else:
                self._required.append(exact_signal(order, self._gates, budget))

    @in_bulk()
    def evaluator(self, works: Chances, fails: Chances, aim: Aim) -> PrunedEvaluator:
        """A diagram that suits the components' chances, and others near them."""
        from netrel.engine.frontier import pruned_search  # it loads Numba

        gates = self._gates.copy()
        root = gates.series(self._required)
        dropped = gates.constant()
        p, q = PrunedEvaluator(gates.diagram(root), dropped).signals(works, fails)
        threshold, room = _FIRST_THRESHOLD, min(_FIRST_ROOM, aim.most)
        earlier = None
        with progress.task("Building a diagram of the likely states") as report:
            while True:
                searched = self._searched(p, q, threshold, room, _within(report, room, aim))
                latest = _Round(
                    threshold, sum(own.states for own in searched), _gap(p[root], q[root], searched)
                )
                limit = aim.states if latest.gap < _FAIR else aim.most
                if latest.gap <= aim.gap or latest.states > limit / 2 or not threshold:
                    break
                if earlier and latest.states <= earlier.states and room >= limit:
                    break  # the widest levels are full
                size = min(_GROWTH * max(latest.states, 10_000), limit * 3 // 4)
                threshold *= _fall(earlier, latest, size, aim.gap)
                earlier, room = latest, min(3 * size, limit)
        cores = [pruned_search.build(*own, gates, dropped) for own in zip(self._plans, searched, strict=True)]
        return PrunedEvaluator(gates.diagram(gates.series([root, *cores])), dropped)

    def _searched(
        self, p: list[float], q: list[float], threshold: float, room: int, report: Callable[[float], None]
    ) -> list["Levels"]:
        """The cores share the room by their lengths, and pass on what they leave."""
        from netrel.engine.frontier import pruned_search

        searched = []
        steps = sum(len(plan.steps) for plan in self._plans)
        for plan in reversed(self._plans):  # the easiest first
            searched.append(
                pruned_search.search(plan, p, q, threshold, room * len(plan.steps) // steps, report)
            )
            room, steps = max(room - searched[-1].states, 0), steps - len(plan.steps)
        return searched[::-1]


def _within(report: Callable[[float], None], room: int, aim: Aim) -> Callable[[float], None]:
    """Show a round as the part of the bar up to its share of the most states."""
    end = min(room / aim.states, 1.0)
    return lambda share: report(end * (1 + (_GROWTH - 1) * share) / _GROWTH)


def _gap(reliability: float, unreliability: float, searched: list["Levels"]) -> float:
    """The relative gap of the whole, given the chances of all but the searched cores."""
    gap = 0.0
    for core in searched:
        gap = gap * (core.success + core.dropped) + reliability * core.dropped
        reliability, unreliability = reliability * core.success, unreliability + reliability * core.failure
    if not gap:
        return 0.0
    smaller = min(reliability, unreliability)
    return gap / smaller if smaller else math.inf


def _fall(earlier: _Round | None, latest: _Round, size: int, gap: float) -> float:
    """The factor on the threshold that should reach `gap`, or else `size` states. Both follow power laws."""
    growth, closing = 0.5, 0.6
    if earlier:
        span = math.log(earlier.threshold / latest.threshold)
        growth = max(math.log(latest.states / earlier.states) / span, 0.05)
        if earlier.gap < math.inf:
            closing = min(max(math.log(earlier.gap / latest.gap) / span, 0.3), 1.0)
    by_size = math.log(size / latest.states) / growth
    by_gap = math.log(10 * latest.gap / gap) / closing if gap else math.inf
    return math.exp(-min(by_size, by_gap, 30.0))
