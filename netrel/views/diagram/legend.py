"""The title above a diagram, and the key and notes below it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from netrel.views.diagram import style
from netrel.views.diagram.canvas import Canvas
from netrel.views.diagram.figure import Figure, is_bundle, named_by_ends
from netrel.views.diagram.placing import is_mapped
from netrel.views.diagram.routing import Layout
from netrel.views.diagram.style import Look
from netrel.views.diagram.text import extent, is_timed, wrapped
from netrel.wording import counted

Explain = Callable[[Canvas], None]
"""Adds a drawing's title and key to a canvas, round whatever is on it."""

_SAMPLE_WIDTH = 28


class Sign(NamedTuple):
    """One entry of the key: a sample, and what it means."""

    kind: Literal["node", "line", "arrow"]
    look: Look
    meaning: str


def annotate(canvas: Canvas, figure: Figure, layout: Layout | None, headline: Sequence[str] = ()) -> None:
    """Put the network's name and `headline` above what is drawn, and explain its signs below."""
    low, high = canvas.bounds
    width = max((high - low).real, 320)
    columns = int(width / (0.56 * style.TEXT_SIZE))
    corner = complex(low.real, high.imag + 12)
    title = wrapped(figure.title, columns // 2) if figure.title else []
    lead = [line for text in headline for line in wrapped(text, columns, most=20)]
    for lines, look in ((lead, style.TEXT | {"fontsize": style.NODE_SIZE}), (title, style.TITLE)):
        if lines:
            corner += 1j * (extent(lines, float(look["fontsize"])).imag + 6)
            canvas.text(corner, lines, look)

    x, y, height = 0.0, low.imag - 20, 0.0
    y -= _draw_scale(canvas, figure, complex(low.real, y))
    for kind, look, meaning in _key(figure):
        lines = wrapped(meaning, min(columns - 8, 90), most=6)
        size = extent(lines, style.TEXT_SIZE) + _SAMPLE_WIDTH + 6
        if x and x + size.real > width:
            x, y, height = 0.0, y - height - 10, 0.0
        start = complex(low.real + x, y - 6)
        if kind == "node":
            sample = 26 + 17j if "peripheries" in look else 24 + 13j
            canvas.box(start + _SAMPLE_WIDTH / 2, sample, [], look)
        else:
            canvas.stroke(start, start + _SAMPLE_WIDTH, look, arrow=kind == "arrow")
        canvas.text(start + _SAMPLE_WIDTH + 6 + 6j, lines, style.TEXT)
        x, height = x + size.real + 16, max(height, size.imag)
    if notes := _notes(figure, layout):
        lines = wrapped(" ".join(notes), min(columns, 140), most=40)
        canvas.text(complex(low.real, y - height - 10), lines, style.NOTE)


def _draw_scale(canvas: Canvas, figure: Figure, corner: complex) -> float:
    """Draw the colour scale, worst first, if there is one, and return its height."""
    shading, scale = figure.shading, figure.scale
    if not (shading and scale and shading.values):
        return 0.0
    ticks, labels = zip(*scale.steps(shading.spell), strict=True)
    width = max(extent(labels, style.TEXT_SIZE).real + 12, 50)
    heading = shading.quantity + (", on a logarithmic scale" if scale.logarithmic else "")
    canvas.text(corner, [heading], style.TEXT)
    for place, (tick, label) in enumerate(zip(ticks, labels, strict=True)):
        start = corner + place * width - 22j
        canvas.stroke(start, start + width - 4, style.hot_line(scale.heat(tick)))
        canvas.text(start - 7j, [label], style.TEXT)
    return 54.0


def _key(figure: Figure) -> Iterator[Sign]:
    """The signs that the picture uses."""
    yield from _node_signs(figure)
    if figure.brief:
        yield Sign("arrow", style.USED_CABLE, "cable in use, and its direction")
        yield Sign("line", style.UNUSED, "not in use")
        return
    yield from _cable_signs(figure)
    for name, number in figure.risks.items():
        meaning = f"[R{number}] shared risk {name}"
        if details := figure.describe(figure.net.components[name]):
            meaning += f": {', '.join(details)}"
        yield Sign("line", figure.line_look(("risk", name), style.risk_look([number])), meaning)


def _node_signs(figure: Figure) -> Iterator[Sign]:
    net, blank = figure.net, style.NO_VALUE_NODE if figure.shading else {}

    def role(word: str, nodes: Sequence[object]) -> str:
        """In a large picture the terminals are hard to find, so the key names them."""
        return f"{word}: {', '.join(map(str, nodes))}" if len(figure.index) > 20 and len(nodes) <= 4 else word

    if net.sources:
        yield Sign("node", style.node_look(source=True) | blank, role("source", net.sources))
    if net.targets:
        yield Sign("node", style.node_look(target=True) | blank, role("target", net.targets))
    failing = any(part.kind == "node" and not part.out_of_service for part in net.components.values())
    if failing and not figure.shading:
        yield Sign("node", style.node_look(failing=True), "node that can fail")


def _cable_signs(figure: Figure) -> Iterator[Sign]:
    if any(cable.one_way for cable in figure.cables):
        yield Sign("arrow", style.CABLE, "one-way")
    if figure.shading:
        if figure.shading.absent and any(mark.look == style.NO_VALUE for mark in figure.cable_marks):
            yield Sign("line", style.NO_VALUE, figure.shading.absent)
    else:
        if any(map(is_bundle, figure.cables)):
            yield Sign("line", style.CABLE | style.BUNDLE, "bundle")
        if any(not cable.law for cable in figure.cables):
            yield Sign("line", style.CABLE | style.NO_LAW, "no failure law")
    if figure.idle:
        yield Sign("line", style.OUT_OF_SERVICE, "out of service")


def _notes(figure: Figure, layout: Layout | None) -> list[str]:
    net, notes = figure.net, []
    if not figure.index:
        notes.append("The network is empty.")
    loads = net.targets or any(node.properties.get("customers") for node in net.nodes.values())
    if missing := [role for role, nodes in (("source", net.sources), ("target", loads)) if not nodes]:
        notes.append(f"No {' or '.join(missing)} is set.")
    if not figure.brief:
        horizon = f" over {counted(net.time_years, 'year')}" if is_timed(net) else ""
        if figure.shading:
            notes += figure.shading.notes
        elif any(part.law for part in net.components.values()):
            notes.append(f"Numbers are reliabilities{horizon}.")
        if any(map(named_by_ends, figure.cables)):
            notes.append("A cable with no name shown is named after its ends.")
    if layout is None:
        return notes
    if is_mapped(figure.boxes):
        given = [box.position for box in figure.boxes if box.position is not None]
        which = "Nodes" if len(given) == len(figure.boxes) else f"{len(given)} of {len(figure.boxes)} nodes"
        reading = ", read as longitude and latitude" if figure.boxes[0].in_degrees else ""
        notes.append(f"{which} follow their positions{reading}; not to scale.")
    if layout.collisions:
        notes.append(
            f"Crowded: in {counted(layout.collisions, 'place')}, a label or node hides another part."
        )
    if layout.doubts:
        notes.append("Where a label covers two cables, it belongs to the one through its centre.")
    return notes
