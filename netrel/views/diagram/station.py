"""A station: its ends X and Y and the command point between them, each in a frame with its reliability."""

from dataclasses import replace
from functools import partial

import numpy as np

from netrel.errors import LimitError, warnings_heard
from netrel.laws.scalar import Chances, at_least
from netrel.network.internals import stated_parts
from netrel.network.network import Network
from netrel.network.station import Station
from netrel.views.diagram import style
from netrel.views.diagram.canvas import Canvas
from netrel.views.diagram.figure import Figure, positions_of
from netrel.views.diagram.legend import Explain, annotate
from netrel.views.diagram.routing import Layout, arrange, route, trace
from netrel.views.diagram.schematic.choosing import fits_ranks, is_branching
from netrel.views.diagram.schematic.forest import Twig, forest_of
from netrel.views.diagram.schematic.pen import Pen
from netrel.views.diagram.schematic.ranks import LEFT, RIGHT, Side
from netrel.views.diagram.text import extent
from netrel.wording import probability

Captions = dict[str, list[str]]
"""The heading and further lines of the frames X, CP and Y."""

_PAD, _GAP = 14, 10


def draw_station(canvas: Canvas, station: Station, figure: Figure) -> Explain:
    values = {name: _chances(net) for name, net in station.subsystems.items()}
    parts = stated_parts(station)
    rule = "works while any group does" if station.needs == "any" else "works while all groups do"
    captions = {
        "X": ["End X", _equation("F_X", values["X"]), *([] if isinstance(parts.x, Network) else [rule])],
        "CP": ["CP", _equation("F_CP", values["CP"])],
        "Y": ["End Y", _equation("F_Y", values["Y"]), *([] if isinstance(parts.y, Network) else [rule])],
    }
    known = [value for value in values.values() if not isinstance(value, str)]
    headline = "F = F_X · F_CP · F_Y"
    headline = _equation(headline, at_least(3, known)) if len(known) == 3 else headline
    if not (isinstance(parts.x, Network) and isinstance(parts.y, Network)):
        headline += f", with needs = {station.needs}"
    layout = None
    if trees := _trees(station, figure):
        if len(devices := station.subsystems["X"].targets) > 1:
            figure.show_as_target(devices[-1])  # in the model, CP goes on from it
        _draw_ranks(canvas, figure, trees, captions)
    else:
        layout = _draw_meshes(canvas, station, figure, captions)
    return partial(annotate, figure=figure, layout=layout, headline=[headline])


def _trees(station: Station, figure: Figure) -> list[Twig]:
    """The roots of X and Y, if each end fans out from one node and one of them does so widely.

    CP is drawn between those two nodes. All of an end is in series with it, so that changes nothing.
    """
    ends = [station.subsystems["X"], station.subsystems["Y"]]
    hubs = [
        end.sources[0] if len(end.targets) > 1 else joint
        for end, joint in zip(ends, station.cables["CP"].ends, strict=True)
    ]
    if any(len(end.sources) > 1 and len(end.targets) > 1 for end in ends) or len(ends[1].sources) > 1:
        return []
    forests = [
        forest_of(station, [hub], [figure.index[node] for node in end.nodes])
        for end, hub in zip(ends, hubs, strict=True)
    ]
    can_rank = all(fits_ranks(forest) and forest.roots[0].children for forest in forests)
    if can_rank and any(map(is_branching, ends, forests)):
        return [forest.roots[0] for forest in forests]
    return []


def _draw_ranks(canvas: Canvas, figure: Figure, trees: list[Twig], captions: Captions) -> None:
    pen = Pen(canvas, figure)
    cp = [cable.name for cable in figure.cables].index("CP")
    label = pen.cable_captions[cp]
    middle = max(label.width, extent(captions["CP"], style.TEXT_SIZE).real) + _PAD
    widths, joints = [], []
    for root, way, name in zip(trees, (LEFT, RIGHT), "XY", strict=True):
        side, half = Side(pen, root.node, root.children, way), pen.box_size(root.node).real / 2
        joints.append(complex(way * (middle / 2 + _GAP + _PAD / 2)))
        pen.node(root.node, joints[-1] + way * half)
        side.draw(joints[-1] + way * half)
        widths.append(max(half + side.width + _PAD, extent(captions[name], style.TEXT_SIZE).real + 2 * _PAD))
    pen.cable(cp, joints)
    pen.cable_label(cp, 0j, label.names, label.details)
    low, high = canvas.bounds
    lefts = [-middle / 2 - _GAP - widths[0], -middle / 2, middle / 2 + _GAP]
    _draw_frames(canvas, captions, lefts, [widths[0], middle, widths[1]], high.imag + 48, low.imag - _PAD / 2)


def _draw_meshes(canvas: Canvas, station: Station, shaded: Figure, captions: Captions) -> Layout:
    figure = shaded.plain
    positions = positions_of(station.subsystems["X"]) | positions_of(station.subsystems["Y"])
    for node, i in figure.index.items():
        figure.boxes[i] = replace(figure.boxes[i], position=positions.get(node))
    cp = [cable.name for cable in figure.cables].index("CP")
    link = figure.links[cp]
    left = [figure.index[node] for node in station.subsystems["X"].nodes]
    right = sorted(set(figure.index.values()) - set(left))
    sources, targets = (
        [figure.index[node] for node in nodes if figure.index[node] in side]
        for nodes, side in ((station.sources, left), (station.targets, right))
    )
    x, y = _end(figure, left, sources, [link.tail]), _end(figure, right, [link.head], targets)

    widths = [
        max(inner, extent(lines, style.TEXT_SIZE).real) + 2 * _PAD
        for inner, lines in zip(
            ((x.high - x.low).real, link.label.real + 10, (y.high - y.low).real),
            captions.values(),
            strict=True,
        )
    ]
    lefts = [0, widths[0] + _GAP, widths[0] + widths[1] + 2 * _GAP]
    points = np.zeros(len(figure.boxes), complex)
    for end, nodes, joint, frame in ((x, left, link.tail, 0), (y, right, link.head, 2)):
        middle = lefts[frame] + widths[frame] / 2
        shift = complex(middle - (end.low + end.high).real / 2, -end.points[nodes.index(joint)].imag)
        points[nodes] = end.points + shift
    layout = route(points, figure.boxes, figure.links)
    wire = trace(layout.curves[cp], 1)
    layout.labels[cp] = wire[np.argmin(abs(wire.real - lefts[1] - widths[1] / 2))]

    _draw_frames(canvas, captions, lefts, widths, layout.high.imag + 66, layout.low.imag - _PAD)
    shaded.paint(canvas, layout)
    return layout


def _draw_frames(
    canvas: Canvas, captions: Captions, lefts: list[float], widths: list[float], top: float, bottom: float
) -> None:
    for (name, (heading, *lines)), start, width in zip(captions.items(), lefts, widths, strict=True):
        centre = complex(start + width / 2, (top + bottom) / 2)
        inset = min(_PAD, (width - extent(lines, style.TEXT_SIZE).real) / 2)
        canvas.box(centre, complex(width, top - bottom), [], style.FRAME, f"subsystem-{name}")
        canvas.text(complex(start + inset, top - 8), [heading], style.HEADING)
        canvas.text(complex(start + inset, top - 28), lines, style.TEXT)


def _end(figure: Figure, nodes: list[int], starts: list[int], ends: list[int]) -> Layout:
    """One end, laid out by itself."""
    place = {node: i for i, node in enumerate(nodes)}
    links = [
        replace(link, tail=place[link.tail], head=place[link.head])
        for link in figure.links
        if link.tail in place and link.head in place
    ]
    boxes = [figure.boxes[node] for node in nodes]
    return arrange(boxes, links, [place[n] for n in starts], [place[n] for n in ends], figure.slack)


def _chances(net: Network) -> Chances | str:
    """A subsystem's reliability and unreliability, or why there are none."""
    from netrel.analysis.reliability import analyze

    if any(part.law is None for part in net.components.values()):
        return "a law is missing"
    try:
        with warnings_heard(only=True):
            result = analyze(net, method="exact")
    except LimitError:
        return "too large to compute"
    return result.reliability, result.unreliability


def _equation(symbol: str, value: Chances | str) -> str:
    if isinstance(value, str):
        return f"{symbol}: {value}"
    return f"{symbol} = {probability(value, digits=6)}".replace("= ≈", "≈ ")
