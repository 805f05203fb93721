"""Read a map into a network: complete its attributes to a register, and read that as any other."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from netrel.arguments import argument
from netrel.errors import InputError, warn
from netrel.files.gis import choosing, gaps, placing
from netrel.files.gis.attributes import Attributes
from netrel.files.gis.coordinates import Surface, on_surface
from netrel.files.gis.joining import join, one_line
from netrel.files.gis.layers import Layer, Points
from netrel.files.gis.lengths import settle_lengths
from netrel.files.gis.points import Sites, keep_used, sites_of
from netrel.files.gis.well_known import wkt_of
from netrel.files.register.layout import REGISTER
from netrel.files.sheets.reading import read_tables
from netrel.network.components import Component
from netrel.network.internals import rebuilt
from netrel.network.network import Network
from netrel.network.properties.resolving import Properties
from netrel.network.requests.request import Request
from netrel.tables.names import unused
from netrel.tables.table import Source, column_hint

Builder = Callable[[Source, Request], Network]

_ENDS = ("from", "to")


class _Map(NamedTuple):
    """The cables, with their ends among the attributes, and where everything is."""

    table: Attributes
    lines: Sequence[Points | None]
    """Each cable's points, from its start to its end."""
    places: Mapping[str, Points]


def read(file: Path, request: Request, build: Builder = read_tables) -> Network:
    """The network on a map. `build` makes it of the completed register, and of the nodes in its request."""
    layers = choosing.layers_in(file, request.hints)
    chosen = choosing.the_one(choosing.candidates(layers, "line", request.hints), "line", file)
    stated = choosing.features_of(chosen, "line")
    layer, surface = on_surface(stated)
    table = Attributes(layer, REGISTER, request.hints)
    sites = sites_of(layers, stated, table, surface, request)
    if all(key in table.headers for key in _ENDS):
        found = _as_named(table, sites, surface, request.join_metres)
    else:
        found = _joined(table, sites, surface, request)
    settle_lengths(found.table, _drawn_km(found.table.layer, surface))
    found.table.put("geometry", [None if line is None else wkt_of(line) for line in found.lines])
    request = replace(request, changes=request.changes | {"name": file.stem})
    net = _from_tables(found.table, sites, request, build)
    labels = {node: _label(node, place, surface) for node, place in found.places.items()}
    gaps.warn_of_islands(net, layer.title, labels)
    return _with_places(
        net,
        found.places,
        surface,
        sites.table is None and (request.nodes is not None or build is not read_tables),
    )


def _as_named(table: Attributes, sites: Sites, surface: Surface, metres: float) -> _Map:
    """The map of lines that name their ends. The parts of one may be apart, as where a duct is not drawn."""
    layer = table.layer
    named = {}
    for place, (start, end, shape) in enumerate(zip(*map(table.values, _ENDS), layer.shapes, strict=True)):
        if start and end and shape.parts:
            line = one_line(shape.parts, surface, metres)
            named[place] = placing.NamedLine(
                start, end, np.concatenate(shape.parts) if line is None else line
            )
    lines = list(named.values())
    places = placing.node_places(lines, sites.places, surface)
    routes = dict(zip(named, placing.directed(lines, places, surface), strict=True))
    lines = [line._replace(points=routes[place]) for place, line in named.items()]
    if strays := placing.strays(lines, places, surface):
        order = list(named)
        warn(
            f"{layer.features([order[stray] for stray in strays])}: ends over {placing.STRAY_METRES} m from "
            "a node that it names; the names count, and not the drawing"
        )
    return _Map(table, [routes.get(place) for place in range(len(layer.shapes))], places)


def _joined(table: Attributes, sites: Sites, surface: Surface, request: Request) -> _Map:
    """The map of lines that meet where they are drawn to."""
    metres = request.join_metres
    for key, other in (_ENDS, _ENDS[::-1]):
        if key in table.headers:
            warn(
                f"{table.layer.title}: column {table.headers[key]!r} is not used, since none is {other!r}; "
                f"the lines are joined where they meet, unless {column_hint(other, 'HEADER')} names one"
            )
            table.drop(key)
    if shapeless := table.layer.places_of("none"):
        warn(f"{table.layer.features(shapeless)}: left out, having neither a line nor the names of its ends")
        table.keep(table.layer.places_of("line"))
    lines = _whole_lines(table.layer, surface, metres)
    joints = join(lines, np.array(list(sites.places.values())).reshape(-1, 2), surface, metres)
    taken, numbers = set(sites.places), dict[str, int]()
    made_up = [unused(surface.place(place), taken, numbers) for place in joints.places[joints.points :]]
    nodes = [*sites.places, *made_up]
    labels = [_label(node, place, surface) for node, place in zip(nodes, joints.places, strict=True)]
    gaps.warn_of_gaps(table.layer, lines, joints, labels, surface, metres)

    for key, own in zip(_ENDS, joints.ends.T.tolist(), strict=True):
        table.put(key, [nodes[node] for node in own])
    is_loop = joints.ends[:, 0] == joints.ends[:, 1]
    if is_loop.any():
        loops, others = np.flatnonzero(is_loop).tolist(), np.flatnonzero(~is_loop).tolist()
        if not others:
            raise InputError(f"{table.layer.title}: every line ends where it starts")
        warn(f"{table.layer.features(loops)}: left out, since both its ends are at one node")
        table.keep(others)
        lines = [lines[place] for place in others]
    return _Map(table, lines, dict(zip(nodes, joints.places, strict=True)))


def _whole_lines(layer: Layer, surface: Surface, metres: float) -> list[Points]:
    lines = [one_line(shape.parts, surface, metres) for shape in layer.shapes]
    if broken := [place for place, line in enumerate(lines) if line is None]:
        raise InputError(
            f"{layer.features(broken)}: its parts branch, or are over {metres:g} m apart, so it is not one "
            f"cable; split it into single parts, or raise {argument('join_metres')}"
        )
    return [line for line in lines if line is not None]


def _label(node: str, place: Points, surface: Surface) -> str:
    """A node for a message, with its place unless that is its name."""
    where = surface.place(place)
    return node if node.startswith(where) else f"{node!r} {where}"


def _drawn_km(layer: Layer, surface: Surface) -> list[float | None]:
    """To the millimetre, since more digits would only clutter a model file."""
    metres = iter(surface.lengths([part for shape in layer.shapes for part in shape.parts]).tolist())
    return [
        round(sum(next(metres) for _ in own.parts) / 1000, 6) if own.parts else None for own in layer.shapes
    ]


def _from_tables(cables: Attributes, sites: Sites, request: Request, build: Builder) -> Network:
    """Read the completed attributes as any register and table of nodes."""
    denied = [
        pair for pair in request.hints.columns if not pair[1] and cables.headers.get(pair[0]) == pair[0]
    ]
    request.hints.used.update(denied)  # these keys have columns now
    hinted = tuple(pair for pair in request.hints.columns if pair not in denied)
    request = replace(request, hints=replace(request.hints, columns=hinted))
    with ExitStack() as stack:
        stack.enter_context(cables.in_own_terms("the register"))
        if sites.table:
            keep_used(sites.table, {node for key in _ENDS for node in cables.values(key)})
            request = replace(request, nodes=sites.table.columns if sites.table.layer.shapes else None)
            stack.enter_context(sites.table.in_own_terms("the table of nodes"))
        return build(cables.columns, request)


def _with_places(net: Network, places: Mapping[str, Points], surface: Surface, is_described: bool) -> Network:
    """Give coordinates to the nodes that lack them. `is_described` if a table has added some of those."""
    missing = {}
    for node, part in net.nodes.items():
        if part.name in places and surface.keys[0] not in part.given:
            missing[node] = dict(zip(surface.keys, places[part.name].tolist(), strict=True))

    def given(part: Component) -> Properties:
        if part.kind == "node" and part.name in missing:
            return part.given | missing.pop(part.name)
        return part.given

    if is_described:
        net = rebuilt(net, given=given)
    for node, coordinates in missing.items():
        net.add_node(node, **coordinates)
    return net
