"""The tree of routes that lead back from a target to a source, grown on demand and free of dead ends."""

from collections import deque
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from netrel.engine.problem import ALWAYS, FIRST_COMPONENT, Link
from netrel.network.network import Network
from netrel.network.to_problem import problem_of

Arc = tuple[Hashable, Hashable, str]
Chain = tuple[Any, "Chain"] | None
"""A linked list, `(first, rest)`. Many of them can share one tail."""


class Run(NamedTuple):
    """Cables in series, taken in one direction, from the junction or terminal `tail` to the next."""

    tail: int
    arcs: tuple[Arc, ...]
    components: tuple[str, ...]


class Step:
    """The upstream end of a route that has been traced back from a target and can still reach a source."""

    __slots__ = ("depth", "escape", "feeds", "floor", "node", "parent", "run")

    def __init__(self, node: int, floor: int, run: Run, parent: "Step | None", escape: Chain) -> None:
        self.node, self.run, self.parent = node, run, parent
        self.depth: int = parent.depth + 1 if parent else 0
        # The least distance from a source along the route: it cannot cut off a node that is no farther.
        self.floor: int = min(floor, parent.floor) if parent else floor
        self.escape = escape  # nodes already known to lead on towards a source
        self.feeds: list[Step] | None = None


class Routes:
    """A network's runs, and which of them can extend a route. `work` counts the effort spent."""

    def __init__(self, net: Network) -> None:
        problem = problem_of(net)
        self._nodes, self._names = list(net.nodes), list(net.components)
        self._signals = problem.nodes
        self.sources, self.targets = set(problem.sources), problem.targets
        self.distance = self._distances(problem.links)
        self._into = self._runs(problem.links)
        self._route: list[Step] = []
        self._on_route: set[int] = set()
        self._dead: dict[int, Step] = {}
        self.work = 0

    def component_of(self, node: int) -> list[str]:
        """The node's name if it can fail, else nothing."""
        signal = self._signals[node]
        return [] if signal == ALWAYS else [self._names[signal - FIRST_COMPONENT]]

    def feeds(self, step: Step, present: Sequence[bool]) -> list[Step]:
        """The ways on from `step`. Nodes that are `present` but off its route are known to be fed."""
        self._follow(step)
        step.feeds = []
        for run in self._into[step.node]:
            self.work += 3
            if run.tail in self._on_route:
                continue
            known = step.escape and step.escape[0] == run.tail
            if escape := step.escape if known else self._escape(run.tail, step, present):
                step.feeds.append(Step(run.tail, self.distance[run.tail], run, step, escape[1]))
        return step.feeds

    def _holds(self, step: Step) -> bool:
        return step.depth < len(self._route) and self._route[step.depth] is step

    def _follow(self, step: Step | None) -> None:
        """Make the current route the one that ends at `step`, keeping the part they share."""
        fresh = []
        while step and not self._holds(step):
            fresh.append(step)
            step = step.parent
        shared = step.depth + 1 if step else 0
        self._on_route.difference_update(old.node for old in self._route[shared:])
        self._on_route.update(new.node for new in fresh)
        self._route[shared:] = reversed(fresh)
        self.work += len(fresh)

    def _escape(self, start: int, step: Step, present: Sequence[bool]) -> Chain:
        """Nodes from `start` back to one that is surely fed, avoiding the route; None at a dead end."""
        came_from = {start: start}
        stack = [start]
        while stack:
            node = stack.pop()
            if present[node] or self.distance[node] <= step.floor:
                escape: Chain = (node, None)
                while node != start:
                    node = came_from[node]
                    escape = (node, escape)
                return escape
            if node in self._dead and self._holds(self._dead[node]):
                continue
            self.work += len(self._into[node])
            for run in reversed(self._into[node]):
                if run.tail not in came_from and run.tail not in self._on_route:
                    came_from[run.tail] = node
                    stack.append(run.tail)
        for node in came_from:  # dead for as long as the route holds this step
            if not (node in self._dead and self._holds(self._dead[node])):
                self._dead[node] = step
        return None

    def _distances(self, links: list[Link]) -> dict[int, int]:
        """Cables from the nearest source, for the nodes that a source reaches."""
        onward: list[list[int]] = [[] for _ in self._nodes]
        for link in links:
            onward[link.tail].append(link.head)
            if link.two_way:
                onward[link.head].append(link.tail)
        distance, queue = dict.fromkeys(self.sources, 0), deque(self.sources)
        while queue:
            node = queue.popleft()
            for head in onward[node]:
                if head not in distance:
                    distance[head] = distance[node] + 1
                    queue.append(head)
        return distance

    def _runs(self, links: list[Link]) -> dict[int, list[Run]]:
        """The runs into each junction and terminal, nearest to a source first. None enters a source."""
        at: dict[int, list[Link]] = {node: [] for node in self.distance}
        for link in links:
            if link.tail != link.head and link.tail in at and link.head in at:
                at[link.tail].append(link)
                at[link.head].append(link)
        terminals = self.sources.union(self.targets)
        into: dict[int, list[Run]] = {node: [] for node in at if len(at[node]) != 2 or node in terminals}
        for end in into.keys() - self.sources:
            for link in at[end]:
                head, arcs, components = end, [], self.component_of(end)
                while link.two_way or link.head == head:
                    tail = link.tail + link.head - head
                    names = [self._names[signal - FIRST_COMPONENT] for signal in (*link.risks, link.signal)]
                    arcs.append((self._nodes[tail], self._nodes[head], names[-1]))
                    components += names + self.component_of(tail)
                    if tail in into:
                        into[end].append(Run(tail, tuple(arcs[::-1]), tuple(components[::-1])))
                        break
                    head, link = tail, at[tail][at[tail][0] is link]
            into[end].sort(key=lambda run: self.distance[run.tail])
        return into
