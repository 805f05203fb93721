"""The trees that grow from the sources in the normal state, and the ties between their branches."""

from collections import deque
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field

from netrel.network.network import Network


@dataclass(eq=False)
class Twig:
    """A node with the cable that feeds it, or a port. Nodes and cables are given by their indices."""

    node: int
    """For a port, the node at the tie's other end."""
    cable: int = -1
    parent: "Twig | None" = None
    children: list["Twig"] = field(default_factory=list)
    partner: "Twig | None" = None
    """For a port, the tie's other port."""
    labelled: bool = True
    """Whether the cable's label goes here. Only one port of a tie has it."""
    height: int = 0
    """The most cables from here to a tip, ports aside."""

    @property
    def feeding_node(self) -> int:
        return self.parent.node if self.parent else self.node

    def walk(self) -> Iterator["Twig"]:
        """This twig and all beyond it, each before its children."""
        waiting = [self]
        while waiting:
            twig = waiting.pop()
            yield twig
            waiting += reversed(twig.children)


@dataclass(frozen=True)
class Forest:
    roots: list[Twig]
    twigs: dict[int, Twig]
    """The twig of each node."""
    ties: list[Twig]
    """The labelled port of each tie."""


def forest_of(net: Network, roots: Sequence[Hashable], nodes: Sequence[int] | None = None) -> Forest:
    """The forest over the indices `nodes`, or over all. Open cables feed what nothing else reaches."""
    cables, index = list(net.cables.values()), {node: i for i, node in enumerate(net.nodes)}
    ends = [[index[node] for node in cable.ends] for cable in cables]
    around: dict[int, list[int]] = {node: [] for node in nodes or index.values()}
    unused = {i for i, (tail, head) in enumerate(ends) if tail in around and head in around}
    for i in sorted(unused):
        for node in ends[i]:
            around[node].append(i)

    twigs = {index[node]: Twig(index[node]) for node in roots if node in index}
    forest = Forest(list(twigs.values()), twigs, [])
    closed: deque[tuple[Twig, int]] = deque()
    opened: deque[tuple[Twig, int]] = deque()

    def reach(twig: Twig) -> None:
        twigs[twig.node] = twig
        for i in around[twig.node]:
            (opened if cables[i].properties.get("open") else closed).append((twig, i))

    def grow() -> None:
        while closed or opened:
            parent, i = (closed or opened).popleft()
            if (node := sum(ends[i]) - parent.node) not in twigs:
                unused.remove(i)
                parent.children.append(Twig(node, i, parent))
                reach(parent.children[-1])

    for root in forest.roots:
        reach(root)
    grow()
    for node in around:
        if node not in twigs:
            forest.roots.append(Twig(node))
            reach(forest.roots[-1])
            grow()
    for twig in reversed(twigs.values()):
        if twig.parent:
            twig.parent.height = max(twig.parent.height, twig.height + 1)

    for i in sorted(unused):
        near, far = (twigs[node] for node in ends[i])
        open_end = cables[i].properties.get("open")
        if open_end == "from" or (open_end is None and far.height > near.height == 0):
            near, far = far, near
        port = Twig(far.node, i, near)
        port.partner = Twig(near.node, i, far, partner=port, labelled=False)
        near.children.append(port)
        far.children.append(port.partner)
        forest.ties.append(port)
    return forest


def tied_together(root: Twig) -> list[list[Twig]]:
    """The root's branches in groups that ties join. Within a group, tied branches follow one another."""
    branch_of = {twig: branch for branch in root.children for twig in branch.walk()}
    groups, seen = [], set()
    for first in root.children:
        group, waiting = [], [first]
        while waiting:
            if (branch := waiting.pop()) not in seen:
                seen.add(branch)
                group.append(branch)
                tied = [branch_of[twig.partner] for twig in branch.walk() if twig.partner in branch_of]
                waiting += reversed(tied)
        if group:
            groups.append(group)
    return groups


def lanes(spans: dict[Twig, tuple[int, int]], reach: list[float], gap: float) -> dict[Twig, float]:
    """How far out each tie runs from its first row to its last, to pass all that the rows `reach`."""
    found = {}
    for port, (first, last) in sorted(spans.items(), key=lambda item: item[1][1] - item[1][0]):
        found[port] = max(reach[first : last + 1]) + gap
        reach[first : last + 1] = [found[port]] * (last + 1 - first)
    return found
