"""Inclusion–exclusion over the minimal paths. As a check, it shares no code with the subgraph search."""

from collections.abc import Hashable, Iterator
from itertools import compress, count

from netrel.errors import LimitError
from netrel.network.internals import check_question
from netrel.network.network import Network
from netrel.symbolic.terms import Terms

MAX_STEPS = 5_000_000
"""A step merges one term. Trying a cable on a path costs a few. Past this, a check uses the engine."""

_BITS = bytes.maketrans(b"01", b"\0\1")


def inclusion_exclusion(net: Network, *, limit: int = MAX_STEPS) -> Terms:
    """The reliability polynomial, as the probability that at least one minimal path works.

    Paths join the union one at a time, by `P(U or p) = P(U) + P(p) − P(U and p)`. A product is a set of
    components, held as the bits of an integer, and equal products are merged at once, so the cost
    follows the number of distinct terms instead of 2^paths. Raises LimitError past `limit` steps.
    """
    check_question(net)
    budget = _Budget(limit, len(net.components))
    union: dict[int, int] = {}
    for path in _minimal_paths(net, budget):
        budget.spend_on_sets(len(union))
        for term, coefficient in [(0, -1), *union.items()]:
            term |= path
            if merged := union.get(term, 0) - coefficient:
                union[term] = merged
            else:
                del union[term]
    return {
        tuple(compress(count(), f"{term:b}"[::-1].encode().translate(_BITS))): coefficient
        for term, coefficient in union.items()
    }


class _Budget:
    def __init__(self, limit: int, components: int) -> None:
        self._limit, self._left, self._width = limit, limit, 1 + components // 500

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise LimitError(f"inclusion–exclusion needs more than {self._limit:,} steps")

    def spend_on_sets(self, sets: int) -> None:
        self.spend(sets * self._width)


def _minimal_paths(net: Network, budget: _Budget) -> list[int]:
    """The smallest unions of one route to each target."""
    place = {name: index for index, name in enumerate(net.components)}
    needs = {node: [place[part.name]] for node, part in net.nodes.items() if part.law is not None}
    sources = set(net.sources)
    onward: dict[Hashable, list[tuple[Hashable, list[int]]]] = {node: [] for node in net.nodes}
    for cable in net.cables.values():
        for tail, head in [cable.ends] if cable.one_way else [cable.ends, cable.ends[::-1]]:
            if head not in sources:
                used = [place[name] for name in (cable.name, *cable.risks)]
                onward[tail].append((head, used + needs.get(head, [])))
    starts = [(source, needs.get(source, [])) for source in net.sources]

    def routes(target: Hashable) -> Iterator[int]:
        walk: dict[Hashable, list[int]] = {}
        untried = [iter(starts)]
        while untried:
            for node, used in untried[-1]:
                budget.spend(4)
                if node == target:
                    budget.spend(len(walk) + len(place) // 100)
                    digits = bytearray(b"0" * (len(place) + 1))
                    for indices in (used, *walk.values()):
                        for index in indices:
                            digits[~index] = ord("1")
                    yield int(digits, 2)
                elif node not in walk:
                    walk[node] = used
                    untried.append(iter(onward[node]))
                    break
            else:
                untried.pop()
                if walk:
                    walk.popitem()

    first, *others = net.targets
    paths = list(routes(first))
    for target in others:
        branches = list(routes(target))
        budget.spend_on_sets(len(paths) * len(branches))
        unions, paths = {path | branch for path in paths for branch in branches}, []
        for candidate in sorted(unions, key=int.bit_count):
            budget.spend_on_sets(len(paths) // 2)
            if all(path & candidate != path for path in paths):
                paths.append(candidate)
    return paths
