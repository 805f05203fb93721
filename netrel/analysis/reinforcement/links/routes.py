"""The pairs of nodes that a new link could join, and how long it would be."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from netrel.arguments import argument
from netrel.engine.arrays import Floats
from netrel.errors import InputError, LimitError, listing, warn
from netrel.network.network import Network
from netrel.network.places import MEAN_RADIUS_KM, great_circle_km, is_geographic, positions
from netrel.wording import figure

MAX_LINKS = 50_000
"""The most pairs of nodes within the length."""


class Route(NamedTuple):
    ends: tuple[Hashable, Hashable]
    length_km: float


class Routes(NamedTuple):
    """The routes in the order of the nodes, and a sentence on how their lengths were estimated."""

    routes: list[Route]
    estimate: str


def routes_within(net: Network, most_km: float) -> Routes:
    """Every pair of nodes that no cable joins yet, and whose link would be no longer than `most_km`."""
    places, on_earth = _places(net), is_geographic(net)
    nodes, points = list(places), np.array(list(places.values()), float)
    scale, estimate = _scale(net, places, on_earth=on_earth)
    # A chord is never longer than its arc, so a search in space misses no pair on the sphere.
    tree, reach = KDTree(_in_space(points) if on_earth else points), most_km / scale * (1 + 1e-9)
    if _too_many(tree, reach):
        raise LimitError(
            f"more than {MAX_LINKS:,} pairs of nodes are within {figure(most_km)} km of each other, which "
            f"is the limit; give a shorter {argument('link_km')}"
        )
    near = tree.query_pairs(reach, output_type="ndarray")
    near = near[np.lexsort(near.T[::-1])]
    lengths = scale * _distances(points[near[:, 0]], points[near[:, 1]], on_earth=on_earth)
    joined = {frozenset(cable.ends) for cable in net.cables.values()}
    routes = [
        Route((nodes[start], nodes[end]), length)
        for (start, end), length in zip(near.tolist(), map(_rounded, lengths), strict=True)
        if 0 < length <= most_km and frozenset((nodes[start], nodes[end])) not in joined
    ]
    return Routes(routes, estimate)


def _places(net: Network) -> dict[Hashable, tuple[float, float]]:
    places = positions(net)
    if len(places) < 2:
        raise InputError(
            f"{argument('link_km')} needs the nodes' coordinates; give them longitude and latitude, or x and "
            f"y, or list the new cables in {argument('options')}"
        )
    if nowhere := [node for node in net.nodes if node not in places]:
        warn(f"node {listing(nowhere)}: no coordinates, so no new link is offered there")
    return places


def _scale(net: Network, places: dict[Hashable, tuple[float, float]], *, on_earth: bool) -> tuple[float, str]:
    """The km of cable for each unit of straight distance, and that in words."""
    measured = [
        (places[cable.ends[0]], places[cable.ends[1]], cable.properties["length_km"])
        for cable in net.cables.values()
        if cable.properties.get("length_km") and len(set(map(places.get, cable.ends)) - {None}) == 2
    ]
    line = "the great-circle distance" if on_earth else "the straight distance on the plan"
    if not measured:
        if on_earth:
            return 1.0, f"{line}, with no allowance for detours"
        raise InputError(
            f"the positions have no known unit, so {argument('link_km')} needs some cables with a length; "
            "give those, or longitude and latitude"
        )
    starts, ends, lengths = map(np.array, zip(*measured, strict=True))
    scale = float(f"{np.median(lengths / _distances(starts, ends, on_earth=on_earth)):.3g}")
    if on_earth and scale <= 1:
        return 1.0, f"{line}, since the existing cables are typically no longer than that"
    unit = "" if on_earth else " km a unit"
    return scale, f"{line} times {scale:g}{unit}, which is the median for the existing cables"


def _too_many(tree: KDTree, reach: float) -> bool:
    """Whether the pairs within reach pass the limit. The count stops as soon as they do."""
    count = 0
    for start in range(0, tree.n, 256):
        points = tree.data[start : start + 256]
        count += int(np.sum(tree.query_ball_point(points, reach, return_length=True))) - len(points)
        if count > 2 * MAX_LINKS:
            return True
    return False


def _distances(starts: Floats, ends: Floats, *, on_earth: bool) -> Floats:
    if on_earth:
        return great_circle_km(starts, ends)
    return np.asarray(np.linalg.norm(ends - starts, axis=1))


def _in_space(points: Floats) -> Floats:
    east, north = np.radians(points).T
    across = np.cos(north)
    return MEAN_RADIUS_KM * np.column_stack([across * np.cos(east), across * np.sin(east), np.sin(north)])


def _rounded(length: float) -> float:
    """An estimate needs no more digits than these, and its cost then reads well."""
    return float(f"{length:.5g}")
