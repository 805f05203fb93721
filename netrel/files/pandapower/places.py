"""Where buses stand and lines run: in a column of GeoJSON, or before pandapower 3 in tables of their own."""

import json
from contextlib import suppress

from netrel.errors import InputError
from netrel.files.pandapower.elements import Element, Net
from netrel.network.graphs.places import line_of, pair_of


def route_of(net: Net, line: Element) -> list[list[float] | None] | None:
    """A line's points. None if it has none that can be read, since they only serve pictures."""
    drawn = net["line_geodata"].get(line.number)
    shape = drawn.cells.get("coords") if drawn else line.cells.get("geo")
    if shape is None:
        return None
    with suppress(InputError):
        points = line_of(shape)
        if len(points) > 1 and all(points):
            return points
    return None


def position_of(net: Net, bus: Element) -> list[float] | None:
    """A bus's two coordinates. A net does not say whether they are degrees."""
    if drawn := net["bus_geodata"].get(bus.number):
        return pair_of(drawn.cells)
    shape = bus.cells.get("geo")
    with suppress(ValueError, RecursionError):
        shape = json.loads(shape) if isinstance(shape, str) else shape
    return pair_of(shape.get("coordinates")) if isinstance(shape, dict) else None
