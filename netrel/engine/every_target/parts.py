"""Split a network at its cut nodes, into parts that each depend on the source through one node only."""

from collections import defaultdict
from typing import NamedTuple

from netrel.engine.problem import Core, Link
from netrel.engine.reduction.blocks import needed_blocks


class Part(NamedTuple):
    """A node of the part is fed if the `entry` is, and the `links` lead from there to it.

    These two events are independent.
    """

    entry: int
    links: list[Link]


def parts_of(core: Core) -> list[Part]:
    """The parts on the way to a target, each after the one that holds its entry.

    A part is a two-connected block, unless a risk threatens both a block and another on the way to it.
    Those two and all between them are then one part. Blocks side by side may share a risk and stay apart,
    since no node depends on both.
    """
    blocks = [Part(*block) for block in needed_blocks(core)[0]]
    if not any(link.risks for link in core.links):
        return blocks
    parts: dict[int, Part] = {}
    for block, leader in zip(blocks, _leaders(blocks), strict=True):
        parts.setdefault(leader, Part(block.entry, [])).links.extend(block.links)
    return list(parts.values())


def _leaders(blocks: list[Part]) -> list[int]:
    """For each block, the first of its part. Each block must be directly followed by those beyond it."""
    holder: dict[int, int] = {}
    parents = []
    for index, (entry, links) in enumerate(blocks):
        parents.append(holder.get(entry, -1))
        holder.update((end, index) for link in links for end in (link.tail, link.head) if end != entry)
    last_beyond = list(range(len(blocks)))
    for index in reversed(range(len(blocks))):
        if (parent := parents[index]) >= 0:
            last_beyond[parent] = max(last_beyond[parent], last_beyond[index])

    joined_to = list(range(len(blocks)))

    def leader(index: int) -> int:
        while joined_to[index] != index:
            joined_to[index] = joined_to[joined_to[index]]
            index = joined_to[index]
        return index

    threatened: dict[int, list[int]] = defaultdict(list)
    for index, block in enumerate(blocks):
        for risk in {risk for link in block.links for risk in link.risks}:
            on_the_way = threatened[risk]
            while on_the_way and last_beyond[on_the_way[-1]] < index:
                on_the_way.pop()
            while on_the_way and (first := leader(index)) > on_the_way[-1]:
                joined_to[first] = parents[first]
            on_the_way.append(index)
    return [leader(index) for index in range(len(blocks))]
