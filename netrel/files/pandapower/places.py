"""Where buses stand and lines run: in a column of GeoJSON, or before pandapower 3 in tables of their own."""

import math
from contextlib import suppress
from statistics import median

from netrel.errors import InputError
from netrel.files.pandapower.buses import bus_of
from netrel.files.pandapower.elements import Element, Net
from netrel.network.graphs.data import Attributes, from_json
from netrel.network.graphs.places import line_of, pair_of

_KM_PER_DEGREE = 111.2
_STRAIGHTNESS = (0.2, 2.0)
"""On a map, the usual distance between a line's ends, as a multiple of its length, lies within these."""


def bus_places(net: Net) -> dict[int, Attributes]:
    """Each bus's coordinates. A net does not say if they are degrees, so its lines' lengths must show it."""
    points = {index: point for index, bus in net["bus"].items() if (point := _point(net, bus))}
    keys = ("longitude", "latitude") if _are_degrees(net, points) else ("x", "y")
    return {index: dict(zip(keys, point, strict=True)) for index, point in points.items()}


def route_of(net: Net, line: Element) -> list[list[float] | None] | None:
    """A line's points. None if it has none that can be read, since they only serve pictures."""
    drawn = net["line_geodata"].get(line.number)
    with suppress(InputError):
        points = line_of(drawn.cells.get("coords") if drawn else line.cells.get("geo"))
        if len(points) > 1 and all(points):
            return points
    return None


def _point(net: Net, bus: Element) -> list[float] | None:
    if drawn := net["bus_geodata"].get(bus.number):
        return pair_of(drawn.cells)
    shape = bus.cells.get("geo")
    with suppress(InputError):
        shape = from_json(shape) if isinstance(shape, str) else shape
    return pair_of(shape.get("coordinates")) if isinstance(shape, dict) else None


def _are_degrees(net: Net, points: dict[int, list[float]]) -> bool:
    if any(abs(x) > 180 or abs(y) > 90 for x, y in points.values()):
        return False
    ratios = []
    for line in net["line"].values():
        start, end = (points.get(bus_of(net, line, column).number) for column in ("from_bus", "to_bus"))
        if start and end and start != end and (length := line.amount("length_km", 0.0)) > 0:
            east = (end[0] - start[0]) * math.cos(math.radians(start[1]))
            ratios.append(_KM_PER_DEGREE * math.hypot(east, end[1] - start[1]) / length)
    return bool(ratios) and _STRAIGHTNESS[0] <= median(ratios) <= _STRAIGHTNESS[1]
