"""The nodes that come with a map: a layer of points, or a table that may have coordinates."""

from collections.abc import Collection, Set
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from netrel.errors import InputError, listing, warn, warnings_heard
from netrel.files.gis import choosing
from netrel.files.gis.attributes import Attributes
from netrel.files.gis.coordinates import Surface, on_surface
from netrel.files.gis.layers import Layer, Points, Shape
from netrel.files.register.layout import NODES
from netrel.network.properties.table import COORDINATES
from netrel.network.requests.request import Request
from netrel.tables.names import unused
from netrel.tables.reader import read
from netrel.tables.table import Hints, TableLike, as_table, column_hint, hint, is_file, with_hints
from netrel.tables.vocabulary import titles_of

_MATTERS_ALONE = ("source", "target", "customers", "load_mw")
"""A point with one of these changes the answer even if no cable reaches it."""


@dataclass(frozen=True)
class Sites:
    """Named places, and the attributes of the points that they come from, if they do."""

    places: dict[str, Points] = field(default_factory=dict)
    table: Attributes | None = None


def sites_of(
    layers: list[Layer], stated: Layer, cables: Attributes, surface: Surface, request: Request
) -> Sites:
    """Those in the caller's nodes, or else among `layers`. `stated` has the cables' own coordinates."""
    ends = {end for key in ("from", "to") for end in cables.values(key) if end}
    if request.nodes is not None:
        given = as_table(request.nodes)
        hints = request.hints.over(given._hints)
        file = Path(given._source) if is_file(given._source) else None
        if file is None or file.suffix.lower() not in choosing.READERS:
            return _in_table(with_hints(given._source, hints, last=False), stated, surface)
        layer = choosing.the_one(
            choosing.candidates(choosing.layers_in(file, hints), "point", hints), "point", file
        )
        return _in_layer(layer, surface, hints, ends)
    found = choosing.candidates(layers, "point", request.hints)
    if not found:
        return Sites()
    layer = found[0] if len(found) == 1 else _nearest(found, cables.layer, surface, request.join_metres)
    return _in_layer(layer, surface, request.hints, ends)


def points_in(file: Path, hints: Hints, ends: Set[str]) -> Attributes:
    """A map's points as a table of nodes, for cables that are not on a map and name these `ends`."""
    layers = choosing.candidates(choosing.layers_in(file, hints), "point", hints)
    layer = choosing.the_one(layers, "point", file)
    with warnings_heard(only=True):  # they are given when the points are read
        _, surface = on_surface(choosing.features_of(layer, "point"))
    table = _in_layer(layer, surface, hints, ends).table
    assert table
    return table


def _nearest(layers: list[Layer], lines: Layer, surface: Surface, metres: float) -> Layer:
    """Of several layers of points, the one that most ends of lines are at."""
    ends = surface.in_space(np.concatenate([part[[0, -1]] for shape in lines.shapes for part in shape.parts]))

    def ends_met(layer: Layer) -> int:
        with warnings_heard(only=True):
            points, _ = on_surface(layer.only(layer.places_of("point")))
        tree = KDTree(surface.in_space(np.concatenate([shape.parts[0] for shape in points.shapes])))
        return int((tree.query(ends)[0] <= max(metres, 1)).sum())

    best = max(layers, key=ends_met)
    others = listing(layer.name for layer in layers if layer is not best)
    warn(
        f"{best.title}: taken as the nodes, and layer {others} was not read; {hint('sheet')} chooses another"
    )
    return best


def _in_layer(layer: Layer, surface: Surface, hints: Hints, ends: Set[str]) -> Sites:
    """`ends` are the names that the cables give their ends, if they do."""
    layer, own = on_surface(choosing.features_of(layer, "point"))
    if own != surface:
        raise InputError(
            f"{layer.title}: the points and the lines cannot be put on one map; give both a coordinate system"
        )
    table = Attributes(layer, NODES, hints)
    _find_names(table, ends)
    names = table.values("name")
    taken = set(filter(None, names))
    numbers: dict[str, int] = {}
    places: dict[str, Points] = {}
    for place, shape in enumerate(layer.shapes):
        if shape.parts:
            point = shape.parts[0][0]
            names[place] = names[place] or unused(surface.place(point), taken, numbers)
            if names[place] in places:
                twins = [other for other, name in enumerate(names) if name == names[place]]
                raise InputError(f"{layer.features(twins)}: each is named {names[place]!r}")
            places[names[place]] = point
    table.put("name", names, table.headers.get("name"))
    for key in (key for pair in COORDINATES for key in pair):
        table.drop(key)
    for axis, key in enumerate(surface.keys):
        table.put(key, [shape.parts[0][0, axis] if shape.parts else None for shape in layer.shapes])
    return Sites(places, table)


def _find_names(table: Attributes, ends: Set[str]) -> None:
    """The column that has most of the cables' `ends` holds the names, whatever its header."""
    shared = {header: len(ends & set(titles_of(list(own)))) for header, own in table.columns.items()}
    others = {header for key, header in table.headers.items() if key not in ("name", "label")}
    own = table.headers.get("name", "")
    best = max((header for header in shared if header not in others), key=shared.__getitem__, default="")
    if 2 * shared.get(best, 0) > len(ends) and not shared.get(own):
        table.put("name", table.columns[best])
        if best not in table.headers.values():
            del table.columns[best]
    elif not own:
        warn(
            f"{table.layer.title}: no column names the points, so they are named after their places; "
            f"{column_hint('name', 'HEADER')} chooses one"
        )


def _in_table(table: TableLike, lines: Layer, surface: Surface) -> Sites:
    """A table's x and y are taken to be in the coordinate system of the lines."""
    with warnings_heard(only=True):  # they are given when the nodes are added
        records = read(table, NODES, "the table of nodes")
        keys = next((pair for pair in COORDINATES if set(pair) <= records.columns.keys()), None)
        if keys is None or (keys == COORDINATES[0] and not surface.is_earth):
            return Sites()
        rows = zip(*(records.columns[key] for key in ("name", *keys)), strict=True)
        places = {name: np.array([x, y]) for name, x, y in rows if x is not None and y is not None}
        if keys == COORDINATES[0] or not places:
            return Sites(places)
        shapes = [Shape("point", [point[None]]) for point in places.values()]
        layer = replace(lines, file=records.name, name="", numbers=records.lines, columns={}, shapes=shapes)
        moved, _ = on_surface(layer)
    return Sites({name: shape.parts[0][0] for name, shape in zip(places, moved.shapes, strict=True)})


def keep_used(table: Attributes, reached: Collection[str]) -> None:
    """Leave out the points that no cable reaches, but for those that matter even so."""
    names = table.columns[table.headers["name"]]
    marks = [table.values(key) for key in _MATTERS_ALONE if key in table.headers]
    is_kept = [name in reached or any(own[place] for own in marks) for place, name in enumerate(names)]
    kept = [place for place, keep in enumerate(is_kept) if keep]
    if apart := [name for name, keep in zip(names, is_kept, strict=True) if not keep]:
        warn(f"{table.layer.title}: point {listing(apart)}: left out, since no cable ends there")
    table.keep(kept)
