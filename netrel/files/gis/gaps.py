"""Warn of what a map shows as joined, or nearly so, and the network has apart."""

from collections.abc import Iterator, Mapping, Sequence

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from netrel.arguments import argument
from netrel.errors import warn
from netrel.files.gis.coordinates import Surface, segments_of
from netrel.files.gis.joining import ROUNDING_METRES, Joints
from netrel.files.gis.layers import Layer, Points
from netrel.network.network import Network
from netrel.wording import counted, figure, names

_NEAR = 10
"""A miss is near within this many times the tolerance, and always within this many metres."""
_MOST_NAMED = 10
_NEIGHBOURS = 6
_CHUNK = 50_000


def warn_of_gaps(
    layer: Layer,
    lines: Sequence[Points],
    joints: Joints,
    labels: Sequence[str],
    surface: Surface,
    metres: float,
) -> None:
    """Report long chains of joins, near misses and tees. `labels` has each node's name and place."""

    def report(what: str, items: list[str], advice: str) -> None:
        if items:
            listed = names(items, most=_MOST_NAMED)
            warn(f"{layer.title}: {counted(len(items), what)}, at {listed}; {advice}")

    tolerance, reach = argument("join_metres"), _NEAR * max(metres, 1)
    chains = np.flatnonzero(joints.reach > metres + ROUNDING_METRES).tolist()
    report(
        "long join",
        [f"{labels[node]} ({figure(joints.reach[node], 2)} m)" for node in chains],
        f"a chain of ends, each within {metres:g} m of the next, became one node; {tolerance} sets that",
    )
    degrees = np.bincount(joints.ends.ravel(), minlength=len(labels))
    loose = np.flatnonzero(degrees <= 1)
    space = surface.in_space(joints.places)
    misses = _near_misses(joints, space, degrees, reach)
    report(
        "near-miss gap",
        [
            f"{labels[node]} ({figure(gap, 2)} m from {labels[other]})"
            for node, (gap, other) in misses.items()
        ],
        f"ends are joined only within {metres:g} m, so mend the map or raise {tolerance}",
    )
    tees: dict[int, tuple[float, int]] = {}
    for node, line, gap in sorted(_passing_lines(lines, joints, space, loose, surface, reach)):
        is_nearer = node not in misses or gap < misses[node][0] / 2
        is_meant = (
            node < joints.points and gap > metres + ROUNDING_METRES
        )  # a line may well pass near a point
        if is_nearer and not is_meant:
            tees[node] = min(tees.get(node, (gap, line)), (gap, line))
    report(
        "unjoined tee",
        [
            f"{labels[node]} ({figure(round(gap, 2), 2)} m from feature {layer.numbers[line]})"
            for node, (gap, line) in tees.items()
        ],
        "lines are joined only at their ends, so split that feature there if they are connected",
    )


def _near_misses(
    joints: Joints, space: NDArray[np.float64], degrees: NDArray[np.intp], reach: float
) -> dict[int, tuple[float, int]]:
    """For each dead end that is at no point, the nearest other node within reach, with its distance first."""
    dead_ends = np.flatnonzero(degrees == 1)
    dead_ends = dead_ends[dead_ends >= joints.points]
    far_end = np.empty(len(space), np.intp)
    far_end[joints.ends] = joints.ends[:, ::-1]
    gaps, others = KDTree(space).query(space[dead_ends], _NEIGHBOURS, distance_upper_bound=reach)
    fits = np.isfinite(gaps) & (others != dead_ends[:, None]) & (others != far_end[dead_ends, None])
    misses: dict[int, tuple[float, int]] = {}
    for row in np.flatnonzero(fits.any(axis=1)):
        nearest = fits[row].argmax()
        misses[int(dead_ends[row])] = (float(gaps[row, nearest]), int(others[row, nearest]))
    return {
        node: (gap, other)
        for node, (gap, other) in misses.items()
        if not (other < node and other in misses and misses[other][1] == node)  # each pair once
    }


def _passing_lines(
    lines: Sequence[Points],
    joints: Joints,
    space: NDArray[np.float64],
    nodes: NDArray[np.intp],
    surface: Surface,
    reach: float,
) -> Iterator[tuple[int, int, float]]:
    """Each of `nodes`, a line whose middle passes it within reach, and the distance.

    A straight piece with no node near it is dropped. The others are halved until they are short.
    """
    if not len(nodes):
        return
    tree = KDTree(space[nodes])
    waiting = [segments_of(lines)]
    while waiting:
        starts, ends, owners = waiting.pop()
        if len(owners) > _CHUNK:
            waiting += [(starts[half::2], ends[half::2], owners[half::2]) for half in (0, 1)]
            continue
        middles = surface.halfway(starts, ends)
        first, middle, last = map(surface.in_space, (starts, middles, ends))
        radius = np.linalg.norm(middle - first, axis=1)
        is_near = tree.query(middle)[0] <= radius + reach
        if (long := is_near & (radius > reach)).any():
            halves = ([starts[long], middles[long]], [middles[long], ends[long]])
            waiting.append((np.concatenate(halves[0]), np.concatenate(halves[1]), np.tile(owners[long], 2)))
        short = np.flatnonzero(is_near & ~long & (radius > 0))
        found = tree.query(middle[short], _NEIGHBOURS, distance_upper_bound=2 * reach)[1]
        rows, ranks = np.nonzero(found < len(nodes))
        piece, node = short[rows], nodes[found[rows, ranks]]
        gap = _distances(space[node], first[piece], last[piece])
        own_ends = joints.ends[owners[piece]]
        to_ends = np.linalg.norm(space[own_ends] - space[node, None], axis=2).min(axis=1)
        is_mid_line = np.where(node < joints.points, 2 * gap < to_ends, to_ends > reach)  # or a near miss
        passes = (gap <= reach) & is_mid_line & (own_ends != node[:, None]).all(axis=1)
        yield from zip(
            node[passes].tolist(), owners[piece][passes].tolist(), gap[passes].tolist(), strict=True
        )


def _distances(
    points: NDArray[np.float64], starts: NDArray[np.float64], ends: NDArray[np.float64]
) -> NDArray[np.float64]:
    """From each point to its straight piece."""
    step, offset = ends - starts, points - starts
    share = np.clip((offset * step).sum(axis=1) / (step * step).sum(axis=1), 0, 1)
    return np.linalg.norm(offset - share[:, None] * step, axis=1)


def warn_of_islands(net: Network, title: str, labels: Mapping[str, str]) -> None:
    """Report the groups of cables that are joined neither to the largest group nor to a source."""
    graph = nx.Graph([cable.ends for cable in net.cables.values()])
    groups = sorted(nx.connected_components(graph), key=len, reverse=True)
    sources = set(net.sources)
    fed = [bool(group & sources) for group in groups]
    apart = (
        [group for group, is_fed in zip(groups, fed, strict=True) if not is_fed] if any(fed) else groups[1:]
    )
    if apart:
        where = [f"{labels.get(min(group), min(group))} ({counted(len(group), 'node')})" for group in apart]
        cut_off_from = "any source" if any(fed) else "the rest of the network"
        listed = names(where, most=_MOST_NAMED)
        warn(f"{title}: {counted(len(apart), 'island')} not joined to {cut_off_from}, at {listed}")
