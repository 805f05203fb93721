"""The question in the form the engine takes."""

from dataclasses import dataclass
from typing import NamedTuple

NEVER, ALWAYS = 0, 1
FIRST_COMPONENT = 2
"""A *signal* is something that works or fails: the two constants, then the components, then gates."""


class Link(NamedTuple):
    """A cable between numbered nodes. It conducts while its signal and all its risks work."""

    tail: int
    head: int
    two_way: bool
    signal: int
    risks: tuple[int, ...]

    def arcs(self) -> tuple[tuple[int, int], ...]:
        """The (tail, head) of each direction in which it conducts."""
        if self.two_way:
            return (self.tail, self.head), (self.head, self.tail)
        return ((self.tail, self.head),)


@dataclass(frozen=True)
class Problem:
    """Is every target reached from at least one source?

    Component `i` is the signal `FIRST_COMPONENT + i`. `nodes[v]` is node v's signal: ALWAYS if it cannot
    fail. A cable's or node's signal is used once; a risk's may be used by any number of links.
    """

    components: int
    nodes: list[int]
    links: list[Link]
    sources: list[int]
    targets: list[int]


@dataclass(frozen=True)
class Core:
    """An independent part of a problem. Its one source and its targets cannot fail."""

    nodes: list[int]
    links: list[Link]
    source: int
    targets: set[int]
