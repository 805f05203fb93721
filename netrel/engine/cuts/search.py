"""A core's minimal cuts, by a search on its graph. It needs no diagram, so it serves any network.

A cut must break every path. So take one path, and try each of its signals as the first that the cut
holds. Where more paths share no signal than the cut may have members, there is nothing to find.

Each member of a minimal cut touches a node that stays fed, or it could be spared. So a branch counts that
node as one more source. Its paths are then short and many, and most branches end at once.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from netrel.engine.problem import ALWAYS, Core
from netrel.errors import LimitError

Cut = tuple[int, ...]

_Path = dict[int, int]
"""A path's signals, but for those that are spared, from the target back: each with the tail of its arc."""

_MOST_PATHS = 8
"""Disjoint paths are counted only for a cut that has room for fewer further members than this."""
_PATH_FOR_EACH_APPROACH = 3
"""Trying each approach to a node or risk pays only on a path with this many signals for each."""


class Effort:
    """Counts steps, so that a listing that is too long stops soon."""

    def __init__(self, steps: float, report: Callable[[float], None] = lambda share: None) -> None:
        """`report` is told the share of the steps that is used."""
        self._steps = self._left = self._reported = steps
        self._report = report

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise LimitError("too many cuts to list")
        if self._reported - self._left > self._steps / 200:
            self._reported = self._left
            self._report(1 - self._left / self._steps)


class _Graph:
    """A core as the search walks it, from a target back."""

    def __init__(self, core: Core) -> None:
        self.feeds: list[list[tuple[int, Cut]]] = [[] for _ in core.nodes]
        """For each node, the tails of the arcs into it, with the signals that each arc needs."""
        self.approaches = defaultdict[int, set[int]](set)
        """For each failing node and each risk, the nodes of which one is fed if it is in a minimal cut."""
        for link in core.links:
            for tail, head in link.arcs():
                needs = (link.signal, *link.risks, core.nodes[tail])
                self.feeds[head].append((tail, tuple(signal for signal in needs if signal != ALWAYS)))
                for signal in (*link.risks, core.nodes[head]):
                    self.approaches[signal].add(tail)
        degrees = [len(arcs) for arcs in self.feeds]
        for arcs in self.feeds:  # a path through well-connected nodes has branches that end sooner
            arcs.sort(key=lambda arc: -degrees[arc[0]])


def core_cuts(core: Core, most: int, effort: Effort) -> list[Cut]:
    """The minimal cuts of at most `most` signals, smallest first."""
    graph = _Graph(core)
    # A cut is found at the first target that it cuts off, so the earlier ones are as good as sources.
    fed, found = {core.source}, set[Cut]()
    for target in sorted(core.targets):
        found.update(_Search(graph, fed, target, effort).cuts(most))
        fed.add(target)

    minimal, by_first = [], defaultdict[int, list[Cut]](list)
    for cut in sorted(found, key=lambda cut: (len(cut), cut)):
        members, others = set(cut), [other for signal in cut for other in by_first[signal]]
        effort.spend(len(others) // 8)
        if not any(map(members.issuperset, others)):
            minimal.append(cut)
            by_first[cut[0]].append(cut)
    return minimal


class _Branch(NamedTuple):
    """The cuts that hold all of `failed` and none of `spared`, and that leave the nodes `fed` fed."""

    failed: frozenset[int]
    spared: frozenset[int]
    fed: frozenset[int]


class _Search:
    """The cuts between one target and the nodes that are fed."""

    def __init__(self, graph: _Graph, fed: set[int], target: int, effort: Effort) -> None:
        self._graph, self._fed, self._target, self._effort = graph, fed, target, effort

    def cuts(self, most: int) -> Iterator[Cut]:
        """Every minimal cut of at most `most` signals, and some that are not minimal."""
        stack = [_Branch(frozenset(), frozenset(), frozenset())]
        while stack:
            failed, spared, fed = branch = stack.pop()
            path = self._path(branch, failed)
            if path is None:
                yield tuple(sorted(failed))
                continue
            for signal, tail in self._candidates(path, branch, most - len(failed)).items():
                for more in self._fed_beside(signal, tail, fed, len(path)):
                    stack.append(_Branch(failed | {signal}, spared, more))
                spared |= {signal}
                self._effort.spend(len(spared) // 16)

    def _fed_beside(self, signal: int, tail: int, fed: frozenset[int], length: int) -> list[frozenset[int]]:
        """The ways in which `fed` grows if a minimal cut holds `signal`, met at `tail` on a path so long."""
        if signal not in self._graph.approaches:  # a link's own, whose head is known to reach the target
            return [fed | {tail}]
        nodes = self._graph.approaches[signal]
        if len(nodes) * _PATH_FOR_EACH_APPROACH > length or not nodes.isdisjoint(fed) or nodes & self._fed:
            return [fed]
        return [fed | {node} for node in nodes]

    def _candidates(self, path: _Path, branch: _Branch, room: int) -> _Path:
        """The signals of which a cut with `room` more members must hold one."""
        if room == 1 and path:  # it must lie on every path: compare with one that avoids this one if it can
            other = self._path(branch, branch.failed, dear=path) or {}
            return {signal: tail for signal, tail in path.items() if signal in other}
        used, paths = branch.failed, [path]
        while paths[-1] and len(paths) <= room < _MOST_PATHS:
            used = used.union(paths[-1])
            if (another := self._path(branch, used)) is None:
                return min(paths, key=len)
            paths.append(another)
        return path if room >= _MOST_PATHS else {}

    def _path(self, branch: _Branch, closed: frozenset[int], dear: _Path | None = None) -> _Path | None:
        """A path that avoids `closed`, with few signals that are not spared; or with few `dear` ones."""
        feeds, sources, fed, spared = self._graph.feeds, self._fed, branch.fed, branch.spared
        is_free = dear.keys().isdisjoint if dear else spared.issuperset
        came: dict[int, tuple[int, Cut]] = {}
        queue = deque([(self._target, -1, Cut())])
        while queue:
            node, onward, signals = queue.popleft()
            if node in came:
                continue
            came[node] = onward, signals
            if node in sources or node in fed:
                break
            for tail, needs in feeds[node]:
                if tail not in came and closed.isdisjoint(needs):
                    if is_free(needs):
                        queue.appendleft((tail, node, needs))
                    else:
                        queue.append((tail, node, needs))
        self._effort.spend(len(came) + 5)
        if node not in sources and node not in fed:
            return None
        tails = []
        while node != self._target:
            tails.append(node)
            node = came[node][0]
        return {signal: tail for tail in reversed(tails) for signal in came[tail][1] if signal not in spared}
