"""A station: its ends X and Y and the command point between them, each in a frame with its reliability."""

from dataclasses import replace

import numpy as np

from netrel.errors import LimitError, warnings_heard
from netrel.laws.scalar import Chances, at_least
from netrel.network.internals import stated_parts
from netrel.network.network import Network
from netrel.network.station import Station
from netrel.views.diagram import style
from netrel.views.diagram.canvas import Canvas
from netrel.views.diagram.figure import Figure, positions_of
from netrel.views.diagram.legend import annotate
from netrel.views.diagram.routing import Layout, arrange, route, trace
from netrel.views.diagram.shading import Shading
from netrel.views.diagram.text import extent
from netrel.wording import probability

_PAD, _GAP = 14, 10


def draw_station(canvas: Canvas, station: Station, shading: Shading | None = None) -> None:
    figure = Figure(station, shading=shading)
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

    values = {name: _chances(net) for name, net in station.subsystems.items()}
    parts = stated_parts(station)
    rule = "works while any group does" if station.needs == "any" else "works while all groups do"
    captions = {
        "X": ["End X", _equation("F_X", values["X"]), *([] if isinstance(parts.x, Network) else [rule])],
        "CP": ["CP", _equation("F_CP", values["CP"])],
        "Y": ["End Y", _equation("F_Y", values["Y"]), *([] if isinstance(parts.y, Network) else [rule])],
    }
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

    top, bottom = layout.high.imag + 66, layout.low.imag - _PAD
    for (name, (heading, *lines)), start, width in zip(captions.items(), lefts, widths, strict=True):
        centre = complex(start + width / 2, (top + bottom) / 2)
        canvas.box(centre, complex(width, top - bottom), [], style.FRAME, f"subsystem-{name}")
        canvas.text(complex(start + _PAD, top - 8), [heading], style.HEADING)
        canvas.text(complex(start + _PAD, top - 28), lines, style.TEXT)
    figure.paint(canvas, layout)
    known = [value for value in values.values() if not isinstance(value, str)]
    headline = "F = F_X · F_CP · F_Y"
    headline = _equation(headline, at_least(3, known)) if len(known) == 3 else headline
    if not (isinstance(parts.x, Network) and isinstance(parts.y, Network)):
        headline += f", with needs = {station.needs}"
    annotate(canvas, figure, layout, [headline])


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
