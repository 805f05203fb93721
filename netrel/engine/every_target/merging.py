"""Merge a part's links in series and in parallel, and undo that to reach the nodes in between."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from netrel.engine.diagram.builder import Gates
from netrel.engine.every_target.parts import Part
from netrel.engine.problem import ALWAYS, NEVER


class Ends(NamedTuple):
    """Signals that say whether a link's ends are fed, given that it is up and given that it is down.

    While it is up they differ only if an end can fail.
    """

    tail_if_up: int
    head_if_up: int
    either_if_up: int
    tail_if_down: int
    head_if_down: int

    def turned(self) -> "Ends":
        return Ends(self.head_if_up, self.tail_if_up, self.either_if_up, self.head_if_down, self.tail_if_down)


@dataclass(slots=True, eq=False)
class Branch:
    """A cable, or two branches: in series through the node `middle`, or in parallel if that is None."""

    tail: int
    head: int
    signal: int
    cable: int
    """The signal of one of its cables, by which it can be told in another circuit."""
    risks: tuple[int, ...] = ()
    halves: tuple["Branch", ...] = ()
    """In series, the one at the tail comes first."""
    middle: int | None = None

    def cables(self) -> Iterator[int]:
        pending = [self]
        while pending:
            branch = pending.pop()
            pending += branch.halves
            if not branch.halves:
                yield branch.cable


class Merged:
    """A part, as the branches of a `mesh` and the dead ends that hang from them. It takes linear time."""

    def __init__(self, part: Part, nodes: list[int], gates: Gates) -> None:
        self._entry, self._nodes, self._gates = part.entry, nodes, gates
        self._around: dict[int, dict[int, Branch]] = defaultdict(dict)
        self._dead_ends: list[tuple[int, Branch]] = []
        self.mesh: list[Branch] = []
        users = Counter(risk for link in part.links for risk in link.risks)
        for tail, head, _, cable, risks in part.links:
            signal = cable
            if risks:
                signal = gates.series([cable, *(risk for risk in risks if users[risk] == 1)])
                risks = tuple(risk for risk in risks if users[risk] > 1)
            if risks:
                self.mesh.append(Branch(tail, head, signal, cable, risks))
            else:
                self._add(Branch(tail, head, signal, cable))
        self._merge({part.entry, *(end for branch in self.mesh for end in (branch.tail, branch.head))})
        for node, branches in self._around.items():
            self.mesh += (branch for branch in branches.values() if branch.tail == node)

    def fed(self, mesh_ends: list[Ends]) -> dict[int, int]:
        """For each node, the signal that it is fed if the entry is. `mesh_ends` follows `mesh`."""
        choice, fed = self._gates.choice, {self._entry: ALWAYS}
        for branch, ends in zip(self.mesh, mesh_ends, strict=True):
            if branch.tail not in fed:
                fed[branch.tail] = choice(branch.signal, ends.tail_if_up, ends.tail_if_down)
            if branch.head not in fed:
                fed[branch.head] = choice(branch.signal, ends.head_if_up, ends.head_if_down)
            self._undo(branch, ends, fed)
        for node, branch in reversed(self._dead_ends):
            stem = fed[branch.tail if branch.head == node else branch.head]
            if_up = choice(self._nodes[node], stem, NEVER)
            fed[node] = choice(branch.signal, if_up, NEVER)
            ends = Ends(stem, if_up, stem, stem, NEVER)
            self._undo(branch, ends if branch.head == node else ends.turned(), fed)
        del fed[self._entry]
        return fed

    def _add(self, branch: Branch) -> None:
        tail, head = branch.tail, branch.head
        if beside := self._around[tail].get(head):
            signal = self._gates.parallel(beside.signal, branch.signal)
            branch = Branch(tail, head, signal, beside.cable, (), (beside, branch))
        self._around[tail][head] = self._around[head][tail] = branch

    def _merge(self, kept: set[int]) -> None:
        """Take out every node that has one or two neighbours, apart from those `kept`."""
        around, queue = self._around, list(self._around)
        while queue:
            node = queue.pop()
            if node in kept or not 0 < len(around.get(node, ())) <= 2:
                continue
            branches = around.pop(node)
            for other in branches:
                del around[other][node]
            queue += branches
            if len(branches) == 1:
                self._dead_ends.append((node, branches.popitem()[1]))
            else:
                (tail, first), (head, second) = branches.items()
                signal = self._gates.series((first.signal, self._nodes[node], second.signal))
                self._add(Branch(tail, head, signal, first.cable, (), (first, second), node))

    def _undo(self, whole: Branch, whole_ends: Ends, fed: dict[int, int]) -> None:
        """Add the nodes within a branch to `fed`."""
        pending = [(whole, whole_ends)] if whole.halves else []
        while pending:
            branch, ends = pending.pop()
            first, second = branch.halves
            if branch.middle is None:
                for half, other in ((first, second), (second, first)):
                    if half.halves:
                        own = self._in_parallel(ends, other.signal)
                        pending.append((half, own if half.tail == branch.tail else own.turned()))
                continue
            middle = self._nodes[branch.middle]
            own = self._in_series(ends, middle, second.signal)
            fed[branch.middle] = self._gates.choice(first.signal, own.head_if_up, own.head_if_down)
            if first.halves:
                pending.append((first, own if first.tail == branch.tail else own.turned()))
            if second.halves:
                own = self._in_series(ends.turned(), middle, first.signal)
                pending.append((second, own if second.tail == branch.head else own.turned()))

    def _in_parallel(self, whole: Ends, other: int) -> Ends:
        """The ends of one of two branches in parallel, from those of the `whole`."""
        choice = self._gates.choice
        return whole._replace(
            tail_if_down=choice(other, whole.tail_if_up, whole.tail_if_down),
            head_if_down=choice(other, whole.head_if_up, whole.head_if_down),
        )

    def _in_series(self, whole: Ends, middle: int, other: int) -> Ends:
        """The ends of the branch from the tail of the `whole` to a middle node, where `other` follows."""
        choice = self._gates.choice
        rest = choice(middle, other, NEVER)
        either = choice(rest, whole.either_if_up, whole.tail_if_down)
        tail = head = either
        if whole.tail_if_up != whole.either_if_up:
            tail = choice(rest, whole.tail_if_up, whole.tail_if_down)
        if middle != ALWAYS:
            head = choice(middle, choice(other, whole.either_if_up, whole.tail_if_down), NEVER)
        return Ends(tail, head, either, whole.tail_if_down, choice(rest, whole.head_if_down, NEVER))
