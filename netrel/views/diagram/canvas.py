"""Build DOT in which everything has its place. Users' text enters it here only, and only as a label."""

from collections.abc import Sequence

import numpy as np
import pydot

from netrel.views.diagram import style
from netrel.views.diagram.routing import bounds
from netrel.views.diagram.style import Look
from netrel.views.diagram.text import extent, visible

_MARGIN = 16 + 16j


class Canvas:
    """Boxes, lines and text at given points. An `id` is made by netrel, never from a user's name."""

    def __init__(self) -> None:
        self._graph = pydot.Dot("netrel", graph_type="digraph")
        self._graph.set_node_defaults(
            shape="box",
            fixedsize="shape",
            margin="0",
            fontname=style.FONT,
            color=style.INK,
            fontcolor=style.INK,
        )
        self._corners: list[complex] = []
        self._count = 0
        self.tips: dict[str, str] = {}
        """The text to show when the pointer rests on an element, by id."""

    @property
    def bounds(self) -> tuple[complex, complex]:
        """The lower left and upper right corners of what is drawn so far."""
        return bounds(np.array(self._corners), 0j)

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
        """Draw a shape with text, and return its name in the DOT."""
        self._corners += [centre - size / 2, centre + size / 2]
        if look.get("peripheries") == 2:
            size -= 8 + 8j  # Graphviz adds the second border outside
        name = self._name("n")
        # An empty first line makes Graphviz free memory that it never set, and crash.
        label = "".join(_escaped(line or " ") + ("\\l" if left else "\\n") for line in lines)
        shape = {"pos": _point(centre), "width": f"{size.real / 72:.3f}", "height": f"{size.imag / 72:.3f}"}
        self._graph.add_node(pydot.Node(name, **_quoted(look | shape | {"label": label, "id": id or name})))
        return name

    def text(self, corner: complex, lines: Sequence[str], look: Look) -> complex:
        """Write `lines` from their upper left corner, and return their size."""
        size = extent(lines, float(look["fontsize"]) * (1.15 if "fontname" in look else 1))
        self.box(corner + size.conjugate() / 2, size, lines, look | {"peripheries": 0}, left=True)
        return size

    def line(
        self, ends: Sequence[str], curve: np.ndarray, look: Look, id: str = "", tip: complex | None = None
    ) -> None:
        """Draw a curve between two boxes; `tip` is the point of its arrowhead."""
        path = " ".join(map(_point, curve))
        place: Look = {"pos": path, "dir": "none"} if tip is None else {"pos": f"e,{_point(tip)} {path}"}
        if tip is not None:  # Graphviz enlarges the arrowhead of a thick line
            place["arrowsize"] = 0.9 if float(look["penwidth"]) < 2 else 0.75
        self._graph.add_edge(
            pydot.Edge(ends[0], ends[1], **_quoted(look | place | {"id": id or self._name("e")}))
        )

    def stroke(self, start: complex, end: complex, look: Look, *, arrow: bool = False) -> None:
        """Draw a level line that joins nothing."""
        anchor = self.box(start, 1 + 1j, [], {"style": "invis"})
        curve = np.linspace(start, end - arrow * style.ARROW_LENGTH, 4)
        self.line((anchor, anchor), curve, look, tip=end if arrow else None)

    def include(self, *corners: complex) -> None:
        self._corners += corners

    def finish(self) -> tuple[str, complex]:
        """The DOT text and the size of the page."""
        low, high = self.bounds
        low, high = low - _MARGIN, high + _MARGIN
        page: Look = {
            "layout": "nop2",
            "bb": f"{_point(low)},{_point(high)}",
            "pad": 0,
            "bgcolor": style.PAPER,
            "outputorder": "edgesfirst",
        }
        for corner in (low, high):
            self.box(corner, 1 + 1j, [], {"style": "invis"})
        for key, value in _quoted(page).items():
            self._graph.set(key, value)
        return self._graph.to_string(), high - low

    def _name(self, prefix: str) -> str:
        self._count += 1
        return f"{prefix}{self._count}"


def _escaped(line: str) -> str:
    """Graphviz reads backslash escapes and HTML entities even in a quoted label."""
    return visible(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")


def _quoted(look: Look) -> dict:
    return {key: f'"{value}"' for key, value in look.items()}


def _point(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
