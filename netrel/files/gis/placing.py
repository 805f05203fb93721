"""Place the nodes of a map whose lines name their ends, and so need no joining."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from netrel.files.gis.coordinates import Surface
from netrel.files.gis.layers import Points

STRAY_METRES = 200
"""A line may end this far from its node, since a substation is larger than its point."""
_MOST_COMPARED = 8
"""A node is placed by this many of its lines."""


class NamedLine(NamedTuple):
    """A line and the nodes that it is said to join. It may be drawn either way round."""

    start: str
    end: str
    points: Points


def node_places(
    lines: Sequence[NamedLine], known: Mapping[str, Points], surface: Surface
) -> dict[str, Points]:
    """The `known` places, and for each other node the end that its lines have in common."""
    places = dict(known)
    tips: dict[str, dict[str, Points]] = defaultdict(dict)  # by node, and by the node at the far end
    for line in lines:
        tips[line.start][line.end] = tips[line.end][line.start] = line.points[[0, -1]]
    for node, own in tips.items():
        if node not in places and len(own) > 1:
            ends = np.concatenate(list(islice(own.values(), _MOST_COMPARED)))
            space = surface.in_space(ends)
            gaps = np.linalg.norm(space[:, None] - space, axis=2).reshape(len(ends), -1, 2)
            places[node] = ends[gaps.min(axis=2).sum(axis=1).argmin()]
    open_ended = [line for line in lines if line.start not in places or line.end not in places]
    for line, points in zip(open_ended, directed(open_ended, places, surface), strict=True):
        places.setdefault(line.start, points[0])
        places.setdefault(line.end, points[-1])
    return places


def directed(lines: Sequence[NamedLine], places: Mapping[str, Points], surface: Surface) -> list[Points]:
    """Each line's points from its start to its end, as far as the places of those show which way that is."""
    tips = np.array([(line.points[0], line.points[-1]) for line in lines]).reshape(-1, 2, 2)
    nodes = _end_places(lines, places)
    lead = np.nansum(surface.metres(tips[:, ::-1], nodes) - surface.metres(tips, nodes), axis=1)
    return [line.points if own >= 0 else line.points[::-1] for line, own in zip(lines, lead, strict=True)]


def strays(lines: Sequence[NamedLine], places: Mapping[str, Points], surface: Surface) -> list[int]:
    """The positions of the directed lines that end far from a node which they name."""
    tips = np.array([(line.points[0], line.points[-1]) for line in lines]).reshape(-1, 2, 2)
    gaps = surface.metres(tips, _end_places(lines, places))
    return np.flatnonzero((gaps > STRAY_METRES).any(axis=1)).tolist()


def _end_places(lines: Sequence[NamedLine], places: Mapping[str, Points]) -> Points:
    """For each line, the places of its two nodes, or NaN where one has none."""
    nowhere = np.full(2, np.nan)
    ends = [(places.get(line.start, nowhere), places.get(line.end, nowhere)) for line in lines]
    return np.array(ends).reshape(-1, 2, 2)
