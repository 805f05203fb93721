"""Find the nodes: join the ends of lines that are near one another, and the parts of one line."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from networkx.utils import UnionFind
from numpy.typing import NDArray
from scipy.spatial import KDTree

from netrel.arguments import argument
from netrel.errors import LimitError
from netrel.files.gis.coordinates import Surface
from netrel.files.gis.layers import Points

MAX_NEAR_PAIRS = 5_000_000
ROUNDING_METRES = 1e-3
"""Added to the tolerance, since a change of coordinate system moves points a little."""


class Joints(NamedTuple):
    """The nodes of a map, by number. The first are the given points, in their order."""

    ends: NDArray[np.intp]
    """For each line, the nodes at its start and its end."""
    places: Points
    """Where each node is."""
    reach: NDArray[np.float64]
    """For each node, the distance in metres to the farthest of the ends that it joins."""
    points: int
    """How many of the nodes are given points."""


def join(lines: Sequence[Points], points: Points, surface: Surface, metres: float) -> Joints:
    """Join the ends of `lines` to one another and to `points`, wherever they are at most `metres` apart.

    The nearest pairs are joined first, and a node may grow by a chain of joins. But two points never become
    one node, and no join bypasses a line that is itself about as short as the tolerance. The order of the
    lines makes no difference.
    """
    ends = np.concatenate([line[[0, -1]] for line in lines])
    spots, spot_of, crowds = np.unique(
        np.concatenate([points, ends]), axis=0, return_inverse=True, return_counts=True
    )
    point_spots, end_spots = np.split(spot_of.ravel(), [len(points)])
    space = surface.in_space(spots)
    is_short = surface.lengths(lines) <= 2 * metres
    short_lines = end_spots.reshape(-1, 2)[is_short]
    leaders = _clusters(len(spots), _near_pairs(space, metres), point_spots, short_lines)

    node_of = np.full(len(spots), -1)  # by leader
    taken, firsts = np.unique(leaders[point_spots], return_index=True)
    node_of[taken] = firsts
    by_crowd = np.argsort(-crowds, kind="stable")  # a node with no point is where most of its ends are
    free = by_crowd[node_of[leaders[by_crowd]] < 0]
    centres = np.sort(free[np.unique(leaders[free], return_index=True)[1]])
    node_of[leaders[centres]] = len(points) + np.arange(len(centres))

    nodes, node_spots = node_of[leaders[end_spots]], np.concatenate([point_spots, centres])
    reach = np.zeros(len(node_spots))
    np.maximum.at(reach, nodes, np.linalg.norm(space[end_spots] - space[node_spots[nodes]], axis=1))
    return Joints(nodes.reshape(-1, 2), spots[node_spots], reach, len(points))


def _near_pairs(space: NDArray[np.float64], metres: float) -> NDArray[np.intp]:
    """The pairs of spots within the tolerance, the nearest first."""
    tree, radius = KDTree(space), metres + ROUNDING_METRES
    if (tree.count_neighbors(tree, radius) - len(space)) / 2 > MAX_NEAR_PAIRS:
        raise LimitError(
            f"more than {MAX_NEAR_PAIRS:,} pairs of ends are within {metres:g} m of each other; "
            f"lower {argument('join_metres')}"
        )
    pairs = tree.query_pairs(radius, output_type="ndarray")
    first, second = pairs.T
    return pairs[np.lexsort((second, first, np.linalg.norm(space[first] - space[second], axis=1)))]


def _clusters(
    count: int, pairs: NDArray[np.intp], point_spots: NDArray[np.intp], short_lines: NDArray[np.intp]
) -> NDArray[np.intp]:
    """For each spot, the one that stands for all those joined to it."""
    joined, linked = UnionFind(), UnionFind()  # the second also follows short lines
    for start, end in short_lines.tolist():
        linked.union(start, end)
    with_point = set(point_spots.tolist())
    for first, second in pairs.tolist():
        if linked[first] == linked[second]:
            continue
        pointed = (joined[first] in with_point) + (joined[second] in with_point)
        if pointed < 2:
            joined.union(first, second)
            linked.union(first, second)
            if pointed:
                with_point.add(joined[first])
    leaders = np.arange(count)
    for spot in list(joined):
        leaders[spot] = joined[spot]
    return leaders


def one_line(parts: Sequence[Points], surface: Surface, metres: float) -> Points | None:
    """The parts end to end, in the direction of the first. None if they branch or leave a gap."""
    if len(parts) == 1:
        return parts[0]
    ends = join(parts, np.zeros((0, 2)), surface, metres).ends.tolist()
    meeting: dict[int, list[int]] = {}
    for part, nodes in enumerate(ends):
        for node in nodes:
            meeting.setdefault(node, []).append(part)
    if max(map(len, meeting.values())) > 2:
        return None
    node = next((node for node, own in meeting.items() if len(own) == 1), ends[0][0])
    forwards: dict[int, bool] = {}
    while (onward := next((part for part in meeting[node] if part not in forwards), None)) is not None:
        forwards[onward] = ends[onward][0] == node
        node = ends[onward][1 if forwards[onward] else 0]
    if len(forwards) < len(parts):
        return None
    line = np.concatenate([parts[part] if ahead else parts[part][::-1] for part, ahead in forwards.items()])
    line = line[np.append(True, (line[1:] != line[:-1]).any(axis=1))] if np.ptp(line, axis=0).any() else line
    return line if forwards[0] else line[::-1]
