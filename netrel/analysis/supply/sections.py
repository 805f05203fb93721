"""What the loss of each section cuts off, for all sections in linear time.

Join the sections by the ends that conduct, and add a root that feeds the sources. A section cuts a vertex off
just if it is a cut vertex between that one and the root. Each section's nearest such cut vertex is its
*feeder*, and the feeders form a tree, in which a section's loss cuts off its subtree.
"""

from functools import cached_property

import numpy as np

from netrel.analysis.supply.grid import Flags, Floats, Grid, Indices

UNFED = 0
"""The root's number. What no source reaches has it too, since its loss cuts nothing off."""


def component_labels(size: int, first: Indices, second: Indices) -> Indices:
    """For each of `size` vertices, the lowest vertex that the edges from `first` to `second` join it to.

    SciPy has this too, but importing it takes longer than a grid of 10,000 cables does here.

    >>> component_labels(4, np.array([3, 2]), np.array([2, 1])).tolist()
    [0, 1, 1, 1]
    """
    label = np.arange(size)
    while (apart := first != second).any():
        first, second = first[apart], second[apart]
        np.minimum.at(label, np.maximum(first, second), np.minimum(first, second))
        while not np.array_equal(shortened := label[label], label):
            label = shortened
        first, second = label[first], label[second]
    return label


class Sections:
    """The sections into which the ends that are `rigid` merge a grid, with the ends in `links` between them.

    Attributes
    ----------
    of_vertex
        Each vertex's section.
    feeder
        Each section's nearest cut vertex towards the sources, which has a lower number.
    """

    def __init__(self, grid: Grid, rigid: Flags, links: Flags) -> None:
        labels = component_labels(grid.size, grid.node[rigid], grid.cable[rigid])
        root, fed = grid.size, labels[grid.is_source]
        first = np.concatenate([labels[grid.node[links]], np.full(len(fed), root)])
        second = np.concatenate([labels[grid.cable[links]], fed])
        numbers, self._feeders, self._blocks = _depth_first(root, first, second)
        self.of_vertex = np.maximum(numbers, UNFED)[labels]
        self.feeder = np.array(self._feeders)

    def lost_with(self, weights: Floats) -> Floats:
        """For each section, the sum of the `weights` of the vertices that its loss cuts off."""
        totals = np.bincount(self.of_vertex, weights, len(self.feeder)).tolist()
        feeders = self._feeders
        for section in range(len(totals) - 1, UNFED, -1):
            totals[feeders[section]] += totals[section]
        totals[UNFED] = 0.0
        return np.array(totals)

    def suffered(self, sections: Indices, weights: Floats) -> Floats:
        """For each vertex, the sum of the `weights` of those `sections` whose loss cuts it off."""
        totals = np.bincount(sections, weights, len(self.feeder)).tolist()
        totals[UNFED] = 0.0
        for section, feeder in enumerate(self._feeders):
            totals[section] += totals[feeder]
        return np.array(totals)[self.of_vertex]

    def cut_off_by(self, section: int) -> Flags:
        """For each vertex, whether the loss of `section`, which must be fed, cuts it off."""
        starts, sizes, of_vertex = self.subtrees
        return (starts[section] <= of_vertex) & (of_vertex < starts[section] + sizes[section])

    def outermost(self, vertices: Indices) -> list[int] | None:
        """Sections whose subtrees do not overlap, and are together what the loss of all `vertices` cuts off.

        None if two lie on one ring, since their joint loss can cut off more than each does alone.
        """
        starts, sizes, _ = self.subtrees
        found, covered = [], 0
        for section in sorted(set(self.of_vertex[vertices].tolist()) - {UNFED}, key=starts.__getitem__):
            if starts[section] >= covered:
                found.append(section)
                covered = starts[section] + sizes[section]
        return found if len({self._blocks[section] for section in found}) == len(found) else None

    @cached_property
    def subtrees(self) -> tuple[list[int], list[int], Indices]:
        """In an order that keeps each subtree together: their starts and sizes, and each vertex's place."""
        sizes = [1] * len(self._feeders)
        for section in range(len(sizes) - 1, UNFED, -1):
            sizes[self._feeders[section]] += sizes[section]
        starts, free = [0], [1]
        for section in range(1, len(sizes)):
            feeder = self._feeders[section]
            starts.append(free[feeder])
            free.append(free[feeder] + 1)
            free[feeder] += sizes[section]
        return starts, sizes, np.array(starts)[self.of_vertex]


def _depth_first(root: int, first: Indices, second: Indices) -> tuple[Indices, list[int], list[int]]:
    """Hopcroft and Tarjan's search from `root`, the highest vertex.

    Returns each vertex's number in the order of the search, or -1 if it is not reached; and, by those
    numbers, each one's feeder, and the block that it shares with its feeder.
    """
    tails, heads = np.concatenate([first, second]), np.concatenate([second, first])
    neighbours = heads[np.argsort(tails, kind="stable")].tolist()
    ends = np.cumsum(np.bincount(tails, minlength=root + 1)).tolist()
    starts = [0, *ends]

    numbers = [-1] * (root + 1)
    parents: list[int] = []
    lowest: list[int] = []  # the lowest number that an edge from each subtree leads to
    waiting = [(root, UNFED)]
    while waiting:
        vertex, parent = waiting.pop()
        if numbers[vertex] >= 0:
            continue
        numbers[vertex] = own = low = len(parents)
        for neighbour in neighbours[starts[vertex] : ends[vertex]]:
            if numbers[neighbour] < 0:
                waiting.append((neighbour, own))
            elif numbers[neighbour] < low:
                low = numbers[neighbour]
        parents.append(parent)
        lowest.append(low)

    for own in range(len(parents) - 1, UNFED, -1):
        if lowest[own] < lowest[parents[own]]:
            lowest[parents[own]] = lowest[own]
    feeders, blocks = [UNFED], [UNFED]
    for own in range(1, len(parents)):
        parent = parents[own]
        starts_block = lowest[own] >= parent
        feeders.append(parent if starts_block else feeders[parent])
        blocks.append(own if starts_block else blocks[parent])
    return np.array(numbers), feeders, blocks
