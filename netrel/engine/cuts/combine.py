"""The minimal cuts of a whole problem, put together from those of its independent parts.

A cut of two signals in series is a cut of either. A cut of two in parallel joins a cut of each.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache

from netrel.engine.cuts.search import Cut, Effort, core_cuts
from netrel.engine.diagram.builder import Gates
from netrel.engine.diagram.passes import forward
from netrel.engine.problem import ALWAYS, FIRST_COMPONENT, NEVER, Problem
from netrel.engine.reduction.cores import reduce
from netrel.errors import LimitError

_Family = dict[int, list[Cut]]
"""Cuts by their order."""


class Structure:
    """A problem after its reductions. Every gate is then a pair in series or in parallel."""

    def __init__(self, problem: Problem) -> None:
        gates = Gates(problem.components)
        required, self.cores = reduce(problem, gates)
        self._root = gates.series(required)
        self._first = FIRST_COMPONENT + problem.components
        self._gates = list(gates.diagram(self._root))

    def cuts(self, most: int, max_cuts: int, effort: Effort) -> list[Cut]:
        """The minimal cuts of at most `most` components. Raises LimitError past `max_cuts` or `effort`."""
        outer = [(self._root,), *(cut for core in self.cores for cut in core_cuts(core, most, effort))]
        families: dict[int, _Family] = {NEVER: {0: [()]}, ALWAYS: {}}

        def family(signal: int) -> _Family:
            return families[signal] if signal in families else {1: [(signal - FIRST_COMPONENT,)]}

        def product(one: _Family, other: _Family, room: int) -> _Family:
            result: _Family = defaultdict(list)
            for size, cuts in one.items():
                for more, others in other.items():
                    if size + more <= room:
                        if len(cuts) * len(others) > max_cuts:
                            raise LimitError("too many cuts to list")
                        effort.spend(len(cuts) * len(others) * (1 + (size + more) // 16))
                        result[size + more] += [cut + rest for cut in cuts for rest in others]
            return dict(result)

        lowest, rooms = self._orders(outer, most)
        for signal, (first, high, low) in enumerate(self._gates, self._first):
            if rooms[signal] < lowest[signal]:
                families[signal] = {}
            elif low == NEVER:
                families[signal] = merged = family(first)
                for size, cuts in family(high).items():
                    shorter, longer = sorted((cuts, merged.get(size, [])), key=len)
                    longer += shorter  # in place, so that a long chain is not copied at every gate
                    merged[size] = longer
            else:
                families[signal] = product(family(first), family(low), rooms[signal])

        found: list[Cut] = []
        for cut in outer:
            joint, rest = {0: [Cut()]}, sum(lowest[signal] for signal in cut)
            for signal in cut:
                rest -= lowest[signal]
                joint = product(joint, family(signal), most - rest)
            found += [cut for cuts in joint.values() for cut in cuts]
            if len(found) > max_cuts:
                raise LimitError("too many cuts to list")
        return found

    def _halves(self, signal: int) -> tuple[tuple[int, int], ...]:
        """Each half of a gate, with what must fail beside it: the other half if in parallel, else NEVER."""
        first, high, low = self._gates[signal - self._first]
        if low == NEVER:
            return (first, NEVER), (high, NEVER)
        return (first, low), (low, first)

    def _orders(self, outer: list[Cut], most: int) -> tuple[list[int], list[int]]:
        """For each signal, the order of its smallest cut, and of the largest that can still be of use."""
        lowest = [0, most + 1] + [1] * (self._first - FIRST_COMPONENT)
        for first, high, low in self._gates:
            lowest.append(min(lowest[first], lowest[high]) if low == NEVER else lowest[first] + lowest[low])
        rooms = [-1] * len(lowest)
        for cut in outer:
            spare = most - sum(lowest[signal] for signal in cut)
            for signal in cut:
                rooms[signal] = max(rooms[signal], lowest[signal] + spare)
        for signal in reversed(range(self._first, len(lowest))):
            for part, other in self._halves(signal):
                rooms[part] = max(rooms[part], rooms[signal] - lowest[other])
        return lowest, rooms

    def failed_cuts(self, works: Sequence[float], fails: Sequence[float], effort: Effort) -> list[float]:
        """For each component, the chance that some minimal cut which holds it has failed."""
        spare = [0.0] * len(self._gates)
        p, q = [0.0, 1.0, *works, *spare], [1.0, 0.0, *fails, *spare]
        forward(self._gates, p, q)
        # The chance that the rest of some cut has failed, given a signal that is in it.
        rest = [0.0] * len(p)
        rest[self._root] = 1.0
        for core in self.cores:
            holding = defaultdict(set)
            for cut in core_cuts(core, len(p), effort):
                for signal in cut:
                    holding[signal].add(frozenset(cut) - {signal})
            for signal, others in holding.items():
                rest[signal] = _any_failed(frozenset(others), p, q, effort)
        for signal in reversed(range(self._first, len(p))):
            for part, other in self._halves(signal):
                rest[part] += rest[signal] * q[other]
        return [rest[signal] * q[signal] for signal in range(FIRST_COMPONENT, self._first)]


def _any_failed(sets: frozenset[frozenset[int]], p: list[float], q: list[float], effort: Effort) -> float:
    """The chance that all of some set have failed. None of the `sets` holds another.

    It factors on the commonest signal s: P = p(s) · P(given that s works) + q(s) · P(given that it fails).
    """

    @cache
    def chance(sets: frozenset[frozenset[int]]) -> float:
        if len(sets) <= 1:
            return sum(math.prod(q[signal] for signal in only) for only in sets)
        uses = Counter(signal for each in sets for signal in each)
        signal = min(uses, key=lambda signal: (-uses[signal], signal))
        apart = frozenset(each for each in sets if signal not in each)
        shrunk = [each - {signal} for each in sets if signal in each]
        effort.spend(2 * len(sets) + len(apart) * len(shrunk) // 16)
        joined = frozenset([*shrunk, *(each for each in apart if not any(map(each.issuperset, shrunk)))])
        return p[signal] * chance(apart) + q[signal] * chance(joined)

    return chance(sets)
