"""The sheet of direct paths and k-loop subgraphs, each a small copy of the network above its term."""

import math
from collections import defaultdict
from functools import partial

from netrel.arguments import either
from netrel.errors import LimitError
from netrel.network.internals import check_question
from netrel.network.network import Network
from netrel.symbolic.sums.subgraphs import subgraphs
from netrel.views.diagram import style
from netrel.views.diagram.canvas import Canvas
from netrel.views.diagram.figure import Figure
from netrel.views.diagram.legend import Explain, annotate
from netrel.views.diagram.text import extent, wrapped
from netrel.wording import counted

MAX_SUBGRAPHS = 300
MAX_MARKS = 8000
"""The most nodes and cables that a sheet holds, over all its copies of the network."""

_GAP = 26


def draw_sheet(canvas: Canvas, net: Network, widest: float | None = None) -> Explain:
    check_question(net)
    limit = min(MAX_SUBGRAPHS, MAX_MARKS // (len(net.nodes) + len(net.cables)))
    try:
        found = list(subgraphs(net, limit=limit))
    except LimitError:
        raise LimitError(
            f"a sheet holds at most {limit} subgraphs of a network of this size, and there are more; "
            f"draw the network view, or list the sums with {either('netrel.signed_sums', 'netrel sums')}"
        ) from None
    figure = Figure(net, brief=True)
    layout = figure.arranged()
    size = layout.high - layout.low
    width = max(size.real, 110)
    order = {name: i for i, name in enumerate(net.components)}
    groups = defaultdict(list)
    for subgraph in sorted(
        found, key=lambda each: (each.loops, sorted(map(order.__getitem__, each.components)))
    ):
        groups[subgraph.loops].append(subgraph)
    largest = max(map(len, groups.values()), default=1)
    columns = min(
        largest, max(int(1100 / (width + _GAP)), math.ceil(math.sqrt(len(found) * size.imag / width)), 1)
    )
    if widest:
        columns = min(columns, max(int((widest + _GAP) / (width + _GAP)), 1))

    y = 0.0
    for loops, group in groups.items():
        what = counted(len(group), "subgraph") + " with " + counted(loops, "loop")
        heading = f"S{loops}: {what if loops else counted(len(group), 'direct path')}"
        canvas.stroke(1j * y, columns * (width + _GAP) - _GAP + 1j * y, style.UNUSED)
        canvas.text(1j * (y - 8), [heading], style.HEADING)
        y -= 38
        for first in range(0, len(group), columns):
            depth = 0.0
            for column, subgraph in enumerate(group[first : first + columns]):
                middle, name = column * (width + _GAP) + width / 2, f"s{loops}-{first + column}-"
                shift = complex(middle - (layout.low + layout.high).real / 2, y - layout.high.imag)
                figure.paint(canvas, layout, shift, name, {cable: (a, b) for a, b, cable in subgraph.arcs})
                lines = _term(sorted(subgraph.components, key=order.__getitem__), width)
                room = extent(lines, style.TEXT_SIZE)
                centre = complex(middle, y - size.imag - 8 - room.imag / 2)
                canvas.box(centre, room, lines, style.TEXT | {"peripheries": 0}, name + "term")
                depth = max(depth, room.imag)
            y -= size.imag + depth + _GAP
    total = " ".join(f"{'−' if loops % 2 else '+'} S{loops}" for loops in groups).removeprefix("+ ")
    headline = [f"F = {total}", "Each S is the sum of the terms below it; a name stands for its reliability."]
    headline = headline if found else ["F = 0: no path joins the terminals."]
    return partial(annotate, figure=figure, layout=layout, headline=headline)


def _term(names: list[str], width: float) -> list[str]:
    """A product, broken between its factors. Brackets keep a name such as `W-1` from reading as a sum."""
    lines: list[str] = []
    for name in names:
        first, *rest = wrapped(name if name.replace(".", "_").isidentifier() else f"({name})")
        if lines and extent([f"{lines[-1]} · {first}"], style.TEXT_SIZE).real <= width:
            lines[-1] += f" · {first}"
        else:
            lines.append(f"· {first}" if lines else first)
        lines += rest
    return lines or ["1"]
