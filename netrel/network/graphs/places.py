"""Where a graph's nodes stand and its edges run, in the forms that other tools give."""

import re
from collections.abc import Mapping
from typing import Any

from netrel.errors import InputError
from netrel.network.graphs.data import Attributes, from_json
from netrel.network.properties.resolving import Properties
from netrel.network.properties.table import PROPERTIES

_GEOGRAPHIC = (("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"))
PLACES = ("pos", "x", "y", *(key for pair in _GEOGRAPHIC for key in pair))
"""The attributes that may say where a node is, besides `position`."""

_WKT_LINE = re.compile(r"\s*LINESTRING\s*(?:Z?M?\s*)\(([^()]*)\)\s*", re.IGNORECASE)


def located(places: Attributes, stated: object, *, in_memory: bool) -> Properties:
    """A node's coordinates, and its `position` unless they give that. `stated` is a position of its own."""
    pairs = (pair_of([places.get(east), places.get(north)]) for east, north in _GEOGRAPHIC)
    geographic = next(filter(None, pairs), None)
    pos, plan = pair_of(places.get("pos")), pair_of([places.get("x"), places.get("y")])
    found = _coordinates(("longitude", "latitude"), geographic)
    if plan != pos:  # otherwise x and y only repeat it, for the tools that know no `pos`
        found = found | _coordinates(("x", "y"), plan)
    # A file's `pos` is often a drawing program's layout. In NetworkX it is what the user chose.
    position = stated
    if stated is None:
        position = (pos or geographic or plan) if in_memory else (geographic or pos or plan)
    implied = list(found.values())[:2]
    if position is not None and not (found and pair_of(position) == implied):
        found["position"] = position
    return found


def _coordinates(keys: tuple[str, str], pair: list[float] | None) -> Properties:
    """The pair under its keys. Nothing if it is out of range, as are metres under the name `longitude`."""
    try:
        return {key: PROPERTIES[key].check(key, value) for key, value in zip(keys, pair or (), strict=False)}
    except InputError:
        return {}


def pair_of(value: Any) -> list[float] | None:
    """The first two coordinates of a point, as in [1, 2], {"x": 1, "y": 2} or Graphviz's "1,2!"."""
    items = value.strip("[]()! \n").split(",") if isinstance(value, str) else value
    try:
        if isinstance(items, Mapping):
            items = [items["x"], items["y"]]
        x, y = map(float, items[:2])
    except (TypeError, ValueError, LookupError, OverflowError):
        return None
    return [x, y] if len(items) < 4 and abs(x + y) < float("inf") else None


def line_of(value: Any) -> list[list[float] | None]:
    """The points of a line in Shapely, GeoJSON, well-known text or a list. None stands for a bad point."""
    value = getattr(value, "__geo_interface__", value)
    if isinstance(value, str):
        if wkt := _WKT_LINE.fullmatch(value):
            return [pair_of(point.split()[:2]) for point in wkt[1].split(",")]
        value = from_json(value)
    if isinstance(value, Mapping) and value.get("type") == "LineString":
        value = value.get("coordinates")
    if hasattr(value, "tolist"):
        value = value.tolist()
    if not isinstance(value, list | tuple):
        raise InputError("geometry must be a line")
    return [pair_of(point) for point in value]
