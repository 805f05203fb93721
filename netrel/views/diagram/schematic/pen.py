"""The small text, straight cables and switchgear of a schematic."""

from collections.abc import Sequence
from dataclasses import dataclass

from netrel.network.components import Component
from netrel.views.diagram import style
from netrel.views.diagram.canvas import Canvas, Shape, Wire
from netrel.views.diagram.figure import Figure, named_by_ends
from netrel.views.diagram.style import Look
from netrel.views.diagram.text import LINE_HEIGHT, extent, wrapped

FONT_SIZE = 8.0
LINE = LINE_HEIGHT * FONT_SIZE
CLEARANCE = 2.5
"""The room between a cable's middle and its text."""
TEXT: Look = {"fontsize": FONT_SIZE, "peripheries": 0}
QUIET: Look = TEXT | {"fontcolor": style.MUTED}
BUSBAR: Look = {"color": style.INK, "penwidth": 3}

_VALUE_WIDTH = extent(["0.000123"], FONT_SIZE).real
_OPEN = "open point"
_SOLID: Look = {"style": "filled", "fillcolor": style.INK, "penwidth": 0.7}
_HOLLOW = _SOLID | {"fillcolor": style.PAPER}
_SYMBOLS: dict[str, tuple[complex, Look]] = {
    "breaker": (5.5 + 5.5j, _SOLID),
    "fuse": (8 + 4j, _HOLLOW),
    "switch": (5 + 5j, _HOLLOW | {"shape": "diamond"}),
    "remote switch": (6.5 + 6.5j, _SOLID | {"shape": "diamond"}),
}


@dataclass(frozen=True)
class Caption:
    """A part's text. The room that it takes is the same under any colouring."""

    names: list[str]
    details: list[str]
    name_width: float
    detail_width: float
    detail_lines: int
    has_own_details: bool
    """Whether it has details when there is no colouring."""

    @property
    def width(self) -> float:
        return max(self.name_width, self.detail_width)

    @property
    def height(self) -> float:
        return LINE * (len(self.names) + self.detail_lines)

    @property
    def run_on_size(self) -> complex:
        height = self.height - LINE if self.names else self.height
        return complex(self.name_width + 5 + self.detail_width, height)

    def run_on(self, spare: Sequence[str] = ()) -> list[str]:
        """The lines, with the first detail after the name. The `spare` details stand in if there are none."""
        details = self.details or list(spare)
        joined = "\N{EN SPACE}".join(self.names[-1:] + details[:1])
        return [*self.names[:-1], joined, *details[1:]] if joined else []


class Pen:
    """Draws the parts of a figure, which are given by their indices, on a canvas."""

    def __init__(self, canvas: Canvas, figure: Figure) -> None:
        self.canvas, self.figure = canvas, figure
        self.cables = list(figure.cables)
        self._footnotes: list[str] = []
        self.cable_captions = [self._cable_caption(cable) for cable in self.cables]
        self.node_captions = [self._node_caption(i, node) for i, node in enumerate(figure.net.nodes.values())]
        self._symbols_used: set[str] = set()

    def box_size(self, node: int, *, slim: bool = False) -> complex:
        """The size of a node that has its text inside. A `slim` one keeps no line free for a colouring."""
        caption = self.node_captions[node]
        size = complex(caption.width + 8, caption.height + 4)
        if slim and not caption.has_own_details:
            size -= 1j * LINE
        if self.figure.node_marks[node].look.get("shape") == "hexagon":
            size += 0.3 * size.real + 4j
        return size

    def node(self, node: int, centre: complex, size: complex | None = None, *, slim: bool = False) -> None:
        """Draw a node with its text inside, or bare if it has a `size`."""
        mark, caption = self.figure.node_marks[node], self.node_captions[node]
        details = [] if slim and not caption.has_own_details else caption.details
        lines = [] if size else caption.names + details
        look = mark.look | {"fontsize": FONT_SIZE, "penwidth": 0.7}
        self.canvas.box(centre, size or self.box_size(node, slim=slim), lines, look, mark.id)
        self.canvas.tips[mark.id] = mark.tip

    def write(self, edge: complex, lines: Sequence[str], way: int, id: str = "", look: Look = TEXT) -> None:
        """Write above the point `edge` if `way` is 1, and below it if it is -1."""
        if lines:
            size = extent(lines, FONT_SIZE)
            self.canvas.box(edge + 0.5j * way * size.imag, size, lines, look, id)

    def node_label(self, node: int, foot: complex, lines: Sequence[str]) -> None:
        mark = self.figure.node_marks[node]
        self.write(foot, lines, 1, f"{mark.id}-label")
        self.canvas.tips[f"{mark.id}-label"] = mark.tip

    def cable_label(self, cable: int, middle: complex, above: Sequence[str], below: Sequence[str]) -> None:
        mark = self.figure.cable_marks[cable]
        ids = [f"{mark.id}-label", f"{mark.id}-value"]
        for lines, way in ((above, 1), (below, -1)):
            if lines:
                id = ids.pop(0)
                self.write(middle + 1j * way * CLEARANCE, lines, way, id, QUIET)
                self.canvas.tips[id] = mark.tip

    def cable(self, cable: int, points: Sequence[complex], suffix: str = "") -> None:
        mark = self.figure.cable_marks[cable]
        width = round(float(mark.look["penwidth"]) * FONT_SIZE / style.TEXT_SIZE, 2)
        self.canvas.add([Wire(points, mark.look | {"penwidth": width}, mark.id + suffix)])
        self.canvas.tips[mark.id + suffix] = mark.tip

    def busbar(self, node: int, points: Sequence[complex], suffix: str = "") -> None:
        mark = self.figure.node_marks[node]
        self.canvas.add([Wire(points, BUSBAR, f"{mark.id}-busbar{suffix}")])
        self.canvas.tips[f"{mark.id}-busbar{suffix}"] = mark.tip

    def cable_end(self, cable: int, node: int, border: complex, way: int) -> None:
        """Draw what a cable has where it leaves the `border` of a node, to the right if `way` is 1."""
        part = self.cables[cable]
        end = "from" if self.figure.index[part.ends[0]] == node else "to"
        symbols = [
            part.properties.get(f"{end}_device"),
            _OPEN if part.properties.get("open") == end else None,
        ]
        for symbol in symbols:
            if symbol == _OPEN or symbol in _SYMBOLS:
                width = 13 if symbol == _OPEN else 9
                self._symbol(str(symbol), border + way * (width / 2 + 1))
                border += way * width
        if part.one_way and end == "to":
            look = self.figure.cable_marks[cable].look
            self.canvas.add([Wire([border + 9 * way, border + 8 * way], look, tip=border)])

    def explain(self, canvas: Canvas) -> None:
        """Put the footnotes and a key to the switchgear below what is drawn."""
        low, high = canvas.bounds
        if self._footnotes:
            columns = int(max((high - low).real, 320) / (0.6 * style.TEXT_SIZE))
            text = wrapped(" ".join(self._footnotes), columns, most=len(self._footnotes) + 4)
            low -= 1j * (canvas.text(low - 10j, text, style.TEXT).imag + 10)
        place = low + 8 - 16j
        for symbol in (*_SYMBOLS, _OPEN):
            if symbol in self._symbols_used:
                canvas.stroke(place - 8, place + 12, style.CABLE)
                _draw_symbol(canvas, symbol, place + 2)
                place += canvas.text(place + 16 + 6j, [symbol], style.TEXT).real + 34

    def _symbol(self, symbol: str, centre: complex) -> None:
        self._symbols_used.add(symbol)
        _draw_symbol(self.canvas, symbol, centre)

    def _cable_caption(self, cable: Component) -> Caption:
        def names(figure: Figure) -> list[str]:
            lines = [] if named_by_ends(cable) else wrapped(cable.name)
            tags = [f"[R{figure.risks[risk]}]" for risk in cable.risks if risk in figure.risks]
            return lines[:-1] + wrapped(" ".join(lines[-1:] + tags)) if tags else lines

        plain = self.figure.plain
        details = self._fitted(cable, self.figure.describe(cable), usual := plain.describe(cable))
        return _caption(names(self.figure), details, names(plain), usual)

    def _node_caption(self, index: int, node: Component) -> Caption:
        names = wrapped(node.ends[0])
        shown, plain = (
            each.node_marks[index].lines[len(names) :] for each in (self.figure, self.figure.plain)
        )
        return _caption(names, self._fitted(node, shown, plain), names, plain)

    def _fitted(self, part: Component, details: list[str], plain: list[str]) -> list[str]:
        """The details in the lines of the plain ones. What a colouring says beyond them is a footnote."""
        count = max(len(plain), 1)
        if len(details) <= count:
            return details
        self._footnotes.append(f"*{part.name}: {' '.join(details[count:])}.")
        return [*details[: count - 1], details[count - 1] + "*"]


def _caption(names: list[str], details: list[str], plain_names: list[str], plain: list[str]) -> Caption:
    return Caption(
        names=names + [""] * (len(plain_names) - len(names)),
        details=details,
        name_width=extent(plain_names, FONT_SIZE).real,
        detail_width=max(extent(plain, FONT_SIZE).real, _VALUE_WIDTH),
        detail_lines=max(len(plain), 1),
        has_own_details=bool(plain),
    )


def _draw_symbol(canvas: Canvas, symbol: str, centre: complex) -> None:
    if symbol != _OPEN:
        size, look = _SYMBOLS[symbol]
        canvas.box(centre, size, [], look)
        return
    gap = Shape(centre, 8 + 6.2j, [], _HOLLOW | {"color": style.PAPER, "penwidth": 0})
    contacts = [Shape(centre + side, 1 + 9j, [], _SOLID) for side in (-3, 3)]
    canvas.add([gap, *contacts])
