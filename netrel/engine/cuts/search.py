"""A core's minimal cuts, by a search on its graph. It needs no diagram, so it serves any network.

A cut must break every path. So take one path, and try each of its signals as the first that the cut
holds. Where more paths share no signal than the cut may have members, there is nothing to find.
"""

from collections import defaultdict, deque
from collections.abc import Collection, Iterator

from netrel.engine.problem import ALWAYS, Core
from netrel.errors import LimitError

Cut = tuple[int, ...]

_MOST_PATHS = 8
"""Disjoint paths are counted only for a cut that has room for fewer further members than this."""


class Effort:
    """Counts steps, so that a listing that is too long stops soon."""

    def __init__(self, steps: float) -> None:
        self._left = steps

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise LimitError("too many cuts to list")


def core_cuts(core: Core, most: int, effort: Effort) -> list[Cut]:
    """The minimal cuts of at most `most` signals, smallest first."""
    feeds: list[list[tuple[int, Cut]]] = [[] for _ in core.nodes]
    for link in core.links:
        for tail, head in link.arcs():
            needs = (link.signal, *link.risks, core.nodes[tail])
            feeds[head].append((tail, tuple(signal for signal in needs if signal != ALWAYS)))
    # A cut is found at the first target that it cuts off, so the earlier ones are as good as sources.
    fed, found = {core.source}, set[Cut]()
    for target in sorted(core.targets):
        found.update(_Search(feeds, fed, target, effort).cuts(most))
        fed.add(target)

    minimal, by_first = [], defaultdict[int, list[Cut]](list)
    for cut in sorted(found, key=lambda cut: (len(cut), cut)):
        members, others = set(cut), [other for signal in cut for other in by_first[signal]]
        effort.spend(len(others) // 8)
        if not any(map(members.issuperset, others)):
            minimal.append(cut)
            by_first[cut[0]].append(cut)
    return minimal


class _Search:
    """The cuts between one target and the nodes that are fed."""

    def __init__(
        self, feeds: list[list[tuple[int, Cut]]], fed: set[int], target: int, effort: Effort
    ) -> None:
        self._feeds, self._fed, self._target, self._effort = feeds, fed, target, effort

    def cuts(self, most: int) -> Iterator[Cut]:
        """Every minimal cut of at most `most` signals, and some that are not minimal."""
        stack = [(frozenset[int](), frozenset[int]())]
        while stack:
            failed, spared = stack.pop()
            path = self._path(failed, spared, ())
            if path is None:
                yield tuple(sorted(failed))
                continue
            for signal in self._candidates(path, failed, spared, most - len(failed)):
                stack.append((failed | {signal}, spared))
                spared |= {signal}
                self._effort.spend(len(spared) // 16)

    def _candidates(
        self, path: list[int], failed: frozenset[int], spared: frozenset[int], room: int
    ) -> list[int]:
        """The signals of which a cut with `room` more members must hold one."""
        if room == 1 and path:  # it must lie on every path: compare with one that avoids this one if it can
            other = set(self._path(failed, spared, set(path)) or ())
            return [signal for signal in path if signal in other]
        used, paths = failed, [path]
        while paths[-1] and len(paths) <= room < _MOST_PATHS:
            used = used.union(paths[-1])
            if (another := self._path(used, spared, ())) is None:
                return min(paths, key=len)
            paths.append(another)
        return path if room >= _MOST_PATHS else []

    def _path(
        self, failed: frozenset[int], spared: frozenset[int], dear: Collection[int]
    ) -> list[int] | None:
        """The signals, but for those `spared`, of a working path that uses few: of the `dear` ones if any."""
        came: dict[int, tuple[int, Cut]] = {}
        queue = deque([(self._target, -1, Cut())])
        while queue:
            node, onward, signals = queue.popleft()
            if node in came:
                continue
            came[node] = onward, signals
            if node in self._fed:
                break
            for tail, needs in self._feeds[node]:
                if tail not in came and failed.isdisjoint(needs):
                    free = not any(signal in dear for signal in needs) if dear else spared.issuperset(needs)
                    if free:
                        queue.appendleft((tail, node, needs))
                    else:
                        queue.append((tail, node, needs))
        self._effort.spend(len(came) + 5)
        if node not in self._fed:
            return None
        path: list[int] = []
        while node >= 0:
            node, signals = came[node]
            path += signals
        return [signal for signal in dict.fromkeys(path) if signal not in spared]
