"""Shapes and wires at given points, and their DOT. Users' text enters the DOT only as a label."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from netrel.views.diagram import style
from netrel.views.diagram.style import Look
from netrel.views.diagram.text import extent, visible

_LEAST_WIDTH = 0.3


@dataclass(frozen=True, slots=True)
class Shape:
    """A box with centred text, or with text that starts at its `left`."""

    centre: complex
    size: complex
    lines: Sequence[str]
    look: Look
    id: str = ""
    left: bool = False
    points_to: complex | None = None
    """The place that its text refers to. On a sheet, it also tells which sheet has that place."""

    def moved(self, scale: float, shift: complex) -> "Shape":
        centre, look = self.centre * scale + shift, _scaled(self.look, scale)
        return Shape(centre, self.size * scale, self.lines, look, self.id, self.left)


@dataclass(frozen=True, slots=True)
class Wire:
    """A line through `points`, or if it is `curved`, the cubic Bézier curve that they control."""

    points: Sequence[complex]
    look: Look
    id: str = ""
    tip: complex | None = None
    """The point of its arrowhead."""
    curved: bool = False
    ends: tuple[str, str] | None = None
    """The ids of the shapes that it joins."""

    def moved(self, scale: float, shift: complex) -> "Wire":
        return replace(
            self,
            points=[point * scale + shift for point in self.points],
            look=_scaled(self.look, scale),
            tip=None if self.tip is None else self.tip * scale + shift,
        )


class Canvas:
    """Boxes, lines and text at given points. An `id` is made by netrel, never from a user's name."""

    def __init__(self, margin: float = 16) -> None:
        self.shapes: list[Shape] = []
        self.wires: list[Wire] = []
        self.tips: dict[str, str] = {}
        """The text to show when the pointer rests on an element, by id."""
        self._margin = margin * (1 + 1j)
        self._corners: list[complex] = []

    @property
    def bounds(self) -> tuple[complex, complex]:
        """The lower left and upper right corners of what is drawn so far."""
        corners = np.array(self._corners or [0j])
        x, y = corners.real, corners.imag
        return complex(x.min(), y.min()), complex(x.max(), y.max())

    @property
    def page(self) -> tuple[complex, complex]:
        """The same, with the margin."""
        low, high = self.bounds
        return low - self._margin, high + self._margin

    def add(self, items: Iterable[Shape | Wire]) -> None:
        for item in items:
            if isinstance(item, Shape):
                self.shapes.append(item)
                self.include(item.centre - item.size / 2, item.centre + item.size / 2)
            else:
                self.wires.append(item)
                if not item.curved:
                    self.include(*item.points)

    def paste(self, other: "Canvas", scale: float = 1, shift: complex = 0j) -> None:
        """Draw all of `other`, scaled and then shifted."""
        self.add(shape.moved(scale, shift) for shape in other.shapes)
        self.add(wire.moved(scale, shift) for wire in other.wires)
        self.include(*(corner * scale + shift for corner in other.bounds))
        self.tips |= other.tips

    def box(
        self,
        centre: complex,
        size: complex,
        lines: Sequence[str],
        look: Look,
        id: str = "",
        *,
        left: bool = False,
    ) -> str:
        """Draw a shape with text, and return its id."""
        self.add([Shape(complex(centre), complex(size), lines, look, id, left)])
        return id

    def text(self, corner: complex, lines: Sequence[str], look: Look) -> complex:
        """Write `lines` from their upper left corner, and return their size."""
        size = extent(lines, float(look["fontsize"]) * (1.15 if "fontname" in look else 1))
        self.box(corner + size.conjugate() / 2, size, lines, look | {"peripheries": 0}, left=True)
        return size

    def line(
        self, ends: Sequence[str], curve: np.ndarray, look: Look, id: str = "", tip: complex | None = None
    ) -> None:
        """Draw a curve between the two boxes whose ids are `ends`; `tip` is the point of its arrowhead."""
        self.add([Wire(curve.tolist(), look, id, tip, curved=True, ends=(ends[0], ends[1]))])

    def stroke(self, start: complex, end: complex, look: Look, *, arrow: bool = False) -> None:
        """Draw a line that joins nothing. One with an `arrow` runs to the right."""
        if arrow:
            self.add([Wire([start, end - style.ARROW_LENGTH], look, tip=end)])
        else:
            self.add([Wire([start, end], look)])

    def include(self, *corners: complex) -> None:
        self._corners += corners

    def finish(self) -> tuple[str, complex]:
        """The DOT text and the size of the page."""
        low, high = self.page
        page: Look = {
            "layout": "nop2",
            "bb": f"{_point(low)},{_point(high)}",
            "pad": 0,
            "bgcolor": style.PAPER,
            "outputorder": "edgesfirst",
        }
        usual: Look = {
            "shape": "box",
            "fixedsize": "shape",
            "margin": 0,
            "fontname": style.FONT,
            "color": style.INK,
            "fontcolor": style.INK,
        }
        corners = [Shape(corner, 1 + 1j, [], {"style": "invis"}) for corner in (low, high)]
        names = {shape.id: f"n{i}" for i, shape in enumerate(self.shapes, len(corners)) if shape.id}
        statements = [f"graph {_listed(page)}", f"node {_listed(usual)}"]
        for i, shape in enumerate([*corners, *self.shapes]):
            statements.append(f"n{i} {_listed(_node(shape))}")
        for wire in self.wires:
            tail, head = (names.get(end, "n0") for end in wire.ends or ("", ""))
            statements.append(f"{tail} -> {head} {_listed(_edge(wire))}")
        return "digraph netrel {\n" + ";\n".join(statements) + ";\n}\n", high - low


def _scaled(look: Look, scale: float) -> Look:
    if scale == 1:
        return look
    width = float(look.get("penwidth", 1))
    scaled = look | {"penwidth": round(max(width * scale, min(width, _LEAST_WIDTH)), 2)}
    if "fontsize" in look:
        scaled["fontsize"] = round(float(look["fontsize"]) * scale, 2)
    return scaled


def _node(shape: Shape) -> Look:
    size = shape.size
    if shape.look.get("peripheries") == 2:
        size -= 8 + 8j  # Graphviz adds the second border outside
    # An empty first line makes Graphviz free memory that it never set, and crash.
    label = "".join(_escaped(line or " ") + ("\\l" if shape.left else "\\n") for line in shape.lines)
    width, height = (f"{max(side, 1) / 72:.3f}" for side in (size.real, size.imag))
    place: Look = {"pos": _point(shape.centre), "width": width, "height": height, "label": label}
    return shape.look | place | ({"id": shape.id} if shape.id else {})


def _edge(wire: Wire) -> Look:
    controls = list(wire.points)
    if not wire.curved:
        controls[1:] = [a + (b - a) * third / 3 for a, b in pairwise(wire.points) for third in (1, 2, 3)]
    path = " ".join(map(_point, controls))
    place: Look = {"pos": path, "dir": "none"}
    if wire.tip is not None:  # Graphviz enlarges the arrowhead of a thick line
        size = 0.9 if float(wire.look["penwidth"]) < 2 else 0.75
        size *= min(abs(wire.tip - controls[-1]) / style.ARROW_LENGTH, 1)
        place = {"pos": f"e,{_point(wire.tip)} {path}", "arrowsize": round(size, 2)}
    return wire.look | place | ({"id": wire.id} if wire.id else {})


def _escaped(line: str) -> str:
    """Graphviz reads backslash escapes and HTML entities even in a quoted label."""
    return visible(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")


def _listed(look: Look) -> str:
    return "[" + ", ".join(f'{key}="{value}"' for key, value in look.items()) + "]"


def _point(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
