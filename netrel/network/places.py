"""Where a network's nodes are, and how far apart places on the Earth are.

A place is a pair of x and y. On the Earth, that is the longitude and then the latitude, in degrees.
"""

from collections.abc import Hashable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from netrel.network.network import Network

MEAN_RADIUS_KM = 6371.0088
EQUATOR_RADIUS_KM, FLATTENING = 6378.137, 1 / 298.257223563
"""The ellipsoid of WGS 84."""

_LEAST_DETOUR, _MOST_DETOUR = 0.8, 2.5
"""What a cable's length may be, over the distance between its ends, if their positions are geographic."""


def positions(net: Network) -> dict[Hashable, tuple[float, float]]:
    """The place of each node that has one."""
    given = {node: part.properties.get("position") for node, part in net.nodes.items()}
    return {node: (position[0], position[1]) for node, position in given.items() if position}


def may_be_degrees(places: ArrayLike) -> bool:
    """Whether every place is within the range of longitudes and latitudes. Some maps count east to 360."""
    x, y = np.asarray(places, float).reshape(-1, 2).T
    return bool(np.all((x >= -180) & (x <= 360) & (np.abs(y) <= 90)))


def is_geographic(net: Network) -> bool:
    """Whether the nodes' positions are longitudes and latitudes.

    They are if they were given as `longitude` and `latitude`, and are not if any was given as `x` and `y`.
    A bare position, such as a graph's `pos`, is geographic if most cables' lengths agree with that.
    """
    places = positions(net)
    given = [net.nodes[node].properties for node in places]
    if not places or any("x" in own and "longitude" not in own for own in given):
        return False
    if not may_be_degrees(list(places.values())):
        return False
    return any("longitude" in own for own in given) or _lengths_agree(net, places)


def _lengths_agree(net: Network, places: dict[Hashable, tuple[float, float]]) -> bool:
    starts, ends, lengths = [], [], []
    for cable in net.cables.values():
        start, end = (places.get(node) for node in cable.ends)
        if start and end and start != end and (length := cable.properties.get("length_km")):
            starts.append(start)
            ends.append(end)
            lengths.append(length)
    if not lengths:
        return False
    direct = great_circle_km(starts, ends)
    agrees = (_LEAST_DETOUR * direct <= lengths) & (_MOST_DETOUR * direct >= lengths)
    return bool(agrees.mean() > 0.5)


def great_circle_km(start: ArrayLike, end: ArrayLike) -> NDArray[np.float64]:
    """The distance between places, or between arrays of them, on a sphere of the Earth's mean radius.

    >>> round(float(great_circle_km((0, 0), (0, 90))))
    10008
    """
    first, second = np.radians(start), np.radians(end)
    return MEAN_RADIUS_KM * _angle(first[..., 1], second[..., 1], second[..., 0] - first[..., 0])


def geodesic_km(start: ArrayLike, end: ArrayLike) -> NDArray[np.float64]:
    """The distance on the WGS 84 ellipsoid, from which that on a sphere differs by up to 0.6 %.

    This is Lambert's formula, from "The distance between two widely separated points on the surface of the
    earth" (1942). Up to 10,000 km, its relative error is under 2e-6.

    >>> round(float(geodesic_km((0, 0), (0, 90))))
    10002
    """
    first, second = np.radians(start), np.radians(end)
    one, other = (np.arctan((1 - FLATTENING) * np.tan(place[..., 1])) for place in (first, second))
    angle = _angle(one, other, second[..., 0] - first[..., 0])
    mean, half = (one + other) / 2, (other - one) / 2
    tiny = np.finfo(float).tiny
    x = (angle - np.sin(angle)) * (np.sin(mean) * np.cos(half) / np.cos(angle / 2)) ** 2
    y = (angle + np.sin(angle)) * (np.cos(mean) * np.sin(half) / np.maximum(np.sin(angle / 2), tiny)) ** 2
    return EQUATOR_RADIUS_KM * (angle - FLATTENING / 2 * (x + y))


def _angle(
    latitude: NDArray[np.float64], other: NDArray[np.float64], eastward: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The angle at a sphere's centre between two places, by the haversine formula. All are in radians."""
    across = np.cos(latitude) * np.cos(other) * np.sin(eastward / 2) ** 2
    return 2 * np.arcsin(np.sqrt(np.clip(np.sin((other - latitude) / 2) ** 2 + across, 0, 1)))


def in_degrees(net: Network) -> bool:
    """Whether to draw the positions as longitude and latitude.

    Bare positions with no lengths to test them by are judged by their look: round ones are a sketch.
    """
    if is_geographic(net):
        return True
    has_lengths = any(cable.properties.get("length_km") for cable in net.cables.values())
    if has_lengths or any("x" in node.properties for node in net.nodes.values()):
        return False
    places = list(positions(net).values())
    return may_be_degrees(places) and any(x % 0.5 or y % 0.5 for x, y in places)
