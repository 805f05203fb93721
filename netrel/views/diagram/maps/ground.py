"""Where a network lies on a flat plane, in true proportions."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.network.network import Network
from netrel.network.places import MEAN_RADIUS_KM, in_degrees, is_geographic, positions
from netrel.network.station import Station
from netrel.wording import counted

Points = NDArray[np.complex128]

MAX_SKETCH_CABLES = 60
"""Up to this size, bare positions that are not geographic were placed by hand, and make no map."""
LEAST_PLACED = 0.8
"""The share of the nodes that must have coordinates."""

_WIDEST_DEGREES = 100
"""Past this span of longitude, no one scale holds for a whole map."""
_UNITS_KM = {"metres": 0.001, "kilometres": 1.0}


class Box(NamedTuple):
    """A rectangle, by its upper left and lower right corners."""

    low: complex
    high: complex

    @property
    def size(self) -> complex:
        return self.high - self.low

    def holds(self, points: Points) -> NDArray[np.bool_]:
        x, y = points.real, points.imag
        return (x >= self.low.real) & (x <= self.high.real) & (y >= self.low.imag) & (y <= self.high.imag)


@dataclass(frozen=True)
class Ground:
    """The nodes' `points` and the cables' `routes`, in the network's order, within a square of side 1.

    `km` is that side's length, if it is known. `notes` say how the coordinates were read.
    """

    points: Points
    routes: list[list[complex]]
    km: float | None
    notes: list[str]

    @property
    def box(self) -> Box:
        """What the network covers, but never a mere line."""
        everything = np.array([*self.points, *(point for route in self.routes for point in route)])
        low = complex(everything.real.min(), everything.imag.min())
        size = complex(np.ptp(everything.real), np.ptp(everything.imag))
        extra = complex(max(0.2 - size.real, 0), max(0.2 - size.imag, 0)) / 2
        return Box(low - extra, low + size + extra)


def has_map(net: Network) -> bool:
    """Whether the network is drawn as a map."""
    places = positions(net)
    if (
        isinstance(net, Station)
        or len(set(places.values())) < 2
        or len(places) < LEAST_PLACED * len(net.nodes)
    ):
        return False
    surveyed = any("x" in net.nodes[node].properties for node in places)
    return surveyed or len(net.cables) > MAX_SKETCH_CABLES or is_geographic(net)


def ground_of(net: Network) -> Ground:
    places = positions(net)
    lines = [cable.properties.get("geometry", ()) for cable in net.cables.values()]
    given = np.array([*places.values(), *(point for line in lines for point in line)], float)
    km: float | None = None
    notes = []
    if in_degrees(net):
        flat, true_to_scale = _projected(given)
        km = 1.0 if true_to_scale and is_geographic(net) else None
        if not is_geographic(net):
            notes.append("Positions are read as longitude and latitude.")
    else:
        flat = given[:, 0] - 1j * given[:, 1]
        if unit := _unit(net, dict(zip(places, flat.tolist(), strict=False))):
            km = _UNITS_KM[unit]
            notes.append(f"Coordinates are read as {unit}, which agrees with the cables' lengths.")
    side = float(max(np.ptp(flat.real), np.ptp(flat.imag))) or 1.0
    scaled = iter(((flat - complex(flat.real.min(), flat.imag.min())) / side).tolist())
    points = {node: next(scaled) for node in places}
    if unplaced := len(net.nodes) - len(places):
        _settle(net, points)
        notes.append(f"With no coordinates, and so drawn beside a neighbour: {counted(unplaced, 'node')}.")
    routes = [
        _route(points[cable.ends[0]], [next(scaled) for _ in line], points[cable.ends[1]])
        for cable, line in zip(net.cables.values(), lines, strict=True)
    ]
    return Ground(np.array([points[node] for node in net.nodes]), routes, km and km * side, notes)


def _projected(degrees: NDArray[np.float64]) -> tuple[Points, bool]:
    """Places in km, and whether one scale holds throughout.

    The projection is azimuthal equidistant about the middle. For much of the world it is equirectangular.
    """
    around = np.sort(degrees[:, 0] % 360)
    west = around[(np.argmax(np.diff(around, append=around[0] + 360)) + 1) % len(around)]
    east = (degrees[:, 0] % 360 - west) % 360  # from the widest gap, which may not be the date line
    if east.max() > 180:  # the world as atlases show it
        east = (degrees[:, 0] + 180) % 360
    longitude, latitude = np.radians(east - east.max() / 2), np.radians(degrees[:, 1])
    middle = (latitude.min() + latitude.max()) / 2
    if east.max() > _WIDEST_DEGREES:
        return MEAN_RADIUS_KM * (longitude * np.cos(middle) - 1j * latitude), False
    x = np.cos(latitude) * np.sin(longitude)
    y = np.cos(middle) * np.sin(latitude) - np.sin(middle) * np.cos(latitude) * np.cos(longitude)
    z = np.sin(middle) * np.sin(latitude) + np.cos(middle) * np.cos(latitude) * np.cos(longitude)
    angle = np.arctan2(np.hypot(x, y), z)
    return MEAN_RADIUS_KM * (x - 1j * y) / np.sinc(angle / np.pi), True


def _unit(net: Network, points: dict[Hashable, complex]) -> str | None:
    """The unit of a plan's coordinates, if most cables are then a little longer than the straight line."""
    spans = [
        (length, abs(points[cable.ends[0]] - points[cable.ends[1]]))
        for cable in net.cables.values()
        if (length := cable.properties.get("length_km")) and all(end in points for end in cable.ends)
    ]
    for unit, km in _UNITS_KM.items():
        if 2 * sum(0.9 * km * direct <= length <= 2.5 * km * direct for length, direct in spans) > len(spans):
            return unit
    return None


def _settle(net: Network, points: dict[Hashable, complex]) -> None:
    """Put each node that has no point among its neighbours, or else in a row below the rest."""
    neighbours: dict[Hashable, list[Hashable]] = {node: [] for node in net.nodes}
    for cable in net.cables.values():
        start, end = cable.ends
        neighbours[start].append(end)
        neighbours[end].append(start)
    step, queue = 0.2 / np.sqrt(len(neighbours)), list(points)
    for known in queue:
        for node in neighbours[known]:
            if node not in points:
                near = [points[other] for other in neighbours[node] if other in points]
                points[node] = complex(np.mean(near) + step * np.exp(2.4j * len(points)))
                queue.append(node)
    apart = [node for node in neighbours if node not in points]
    bottom = max(point.imag for point in points.values()) + 0.05
    points.update({node: complex(i / len(apart), bottom) for i, node in enumerate(apart)})


def _route(start: complex, line: list[complex], end: complex) -> list[complex]:
    """A cable's way from `start` to `end`, along a `line` that may have been surveyed from either."""
    if line and abs(line[0] - start) + abs(line[-1] - end) > abs(line[0] - end) + abs(line[-1] - start):
        line = line[::-1]
    return [start, *(point for point in line if point not in (start, end)), end]
