"""A grid's single-line diagram: each busbar upright on the left, and its feeders as rows to the right."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from netrel.views.diagram import style
from netrel.views.diagram.canvas import Shape
from netrel.views.diagram.schematic.forest import Forest, Twig, lanes, tied_together
from netrel.views.diagram.schematic.pen import CLEARANCE, FONT_SIZE, LINE, QUIET, Pen
from netrel.views.diagram.text import extent

MAX_TIE_ROWS = 12
"""A tie across more rows, or with no room beside them, has two loose ends that name each other."""

_DOT, _LANE, _PORT = 7.0, 6.0, 28.0
_POINTER_WIDTH = extent(["on sheet 100"], FONT_SIZE).real


@dataclass
class _Row:
    above: float = 0.0
    below: float = 0.0
    reach: float = 0.0
    """The x at which its content ends."""
    start: float = 0.0
    """The x at which it begins."""


@dataclass(frozen=True)
class _Place:
    x: float
    row: int


class Feeders:
    """The rows of a forest. A feeder that would be wider than `width` goes on in a further row."""

    def __init__(self, pen: Pen, forest: Forest, width: float) -> None:
        self._pen, self._forest = pen, forest
        self._rows: list[_Row] = []
        self._places: dict[Twig, _Place] = {}
        self._resumed: dict[Twig, _Place] = {}
        """The second place of each node at which a row is broken."""
        needs = [self._need(twig) for twig in forest.twigs.values() if twig.parent]
        self._step = float(np.quantile(needs or [0], 0.9))
        left = max(pen.box_size(root.node).real for root in forest.roots) / 2
        self._right = width - left - 1
        for root in forest.roots:
            self._place_busbar(root)
        depths = np.cumsum([row.above + row.below for row in self._rows]).tolist()
        self._y = [row.below - depth for row, depth in zip(self._rows, depths, strict=True)]

    def draw(self) -> None:
        for root in self._forest.roots:
            top = self._at(root)
            self._pen.node(root.node, top)
            if root.children:
                self._pen.busbar(root.node, [top, 1j * (self._at(root.children[-1]).imag - CLEARANCE)])
            for twig in root.walk():
                if twig.parent and not twig.partner:
                    self._draw_twig(twig)
        self._draw_ties()

    def _need(self, twig: Twig) -> float:
        """The least length of a twig's cable, for its label and for the names of its nodes."""
        captions = self._pen.node_captions
        names = (captions[twig.node].width + captions[twig.feeding_node].width) / 2
        return max(self._pen.cable_captions[twig.cable].width + 10, names + 6)

    def _place_busbar(self, root: Twig) -> None:
        half = self._pen.box_size(root.node) / 2
        self._places[root] = _Place(0, len(self._rows))
        self._rows.append(_Row(half.imag + 10, half.imag, half.real))
        root.children = [feeder for group in tied_together(root) for feeder in group]
        for feeder in root.children:
            broken = deque(self._place_branches([feeder], 0, None))
            while broken:
                twig = broken.popleft()
                x = max(self._step, self._pen.node_captions[twig.node].width / 2 + _DOT)
                self._resumed[twig] = _Place(x, self._new_row())
                self._make_room_for_node(twig, self._resumed[twig])
                broken += self._place_branches(twig.children, x, self._resumed[twig].row)

    def _place_branches(self, branches: list[Twig], start: float, first_row: int | None) -> list[Twig]:
        """Place all that fits the width, the longest way straight on. Return the nodes that had to wait."""
        broken = []
        waiting = [(twig, start, first_row if twig is branches[0] else None) for twig in reversed(branches)]
        while waiting:
            twig, x, row = waiting.pop()
            row = self._row_for(twig, x) if row is None else row
            x += self._length(twig)
            place = self._places[twig] = _Place(x, row)
            room = self._rows[place.row]
            room.above, room.reach = max(room.above, LINE + CLEARANCE), max(room.reach, x)
            label = self._pen.cable_captions[twig.cable].height if twig.labelled else LINE
            room.below = max(room.below, label + CLEARANCE)
            if twig.partner:
                continue
            self._make_room_for_node(twig, place)
            twig.children.sort(key=lambda child: (bool(child.partner), -child.height))
            if any(self._end_of(child, x) + _LANE > self._right for child in twig.children):
                broken.append(twig)
                room.reach = max(room.reach, x + _DOT + _POINTER_WIDTH)
            else:
                first = twig.children[:1]
                waiting += [
                    (child, x, place.row if child in first else None) for child in twig.children[::-1]
                ]
        return broken

    def _length(self, twig: Twig) -> float:
        return max(self._need(twig), self._step) if twig.labelled else _PORT

    def _row_for(self, branch: Twig, start: float) -> int:
        """The row of a side branch. A plain spur shares the last row, if it ends before that begins."""
        end, twig = start + self._length(branch), branch
        while len(twig.children) == 1 and end < self._rows[-1].start:
            twig = twig.children[0]
            end += self._length(twig)
        is_spur = not twig.children and not twig.partner
        end += self._pen.node_captions[twig.node].width / 2 + CLEARANCE
        parent = branch.parent or branch
        is_below = self._resumed.get(parent, self._places[parent]).row < len(self._rows) - 1
        if not (is_spur and parent.parent and is_below and end < self._rows[-1].start):
            self._new_row()
        self._rows[-1].start = start
        return len(self._rows) - 1

    def _new_row(self) -> int:
        self._rows.append(_Row())
        return len(self._rows) - 1

    def _make_room_for_node(self, twig: Twig, place: _Place) -> None:
        caption, room = self._pen.node_captions[twig.node], self._rows[place.row]
        room.above = max(room.above, caption.height + CLEARANCE + 1.5)
        room.reach = max(room.reach, place.x + caption.width / 2)

    def _point(self, place: _Place) -> complex:
        return complex(place.x, self._y[place.row])

    def _at(self, twig: Twig) -> complex:
        return self._point(self._places[twig])

    def _lead(self, twig: Twig) -> list[complex]:
        """The way from a twig's parent to its place. This draws its label and what it has at that end."""
        parent = twig.parent or twig
        start, end = self._point(self._resumed.get(parent, self._places[parent])), self._at(twig)
        corner = complex(start.real, end.imag)
        self._pen.cable_end(twig.cable, parent.node, corner + _DOT / 2, 1)
        if twig.labelled:
            caption = self._pen.cable_captions[twig.cable]
            self._pen.cable_label(twig.cable, (corner + end) / 2, [], caption.names + caption.details)
        return [start, corner, end] if parent.parent and start != corner else [corner, end]

    def _draw_twig(self, twig: Twig) -> None:
        pen, here = self._pen, self._at(twig)
        caption = pen.node_captions[twig.node]
        pen.cable(twig.cable, self._lead(twig))
        pen.cable_end(twig.cable, twig.node, here - _DOT / 2, -1)
        pen.node(twig.node, here, _DOT * (1 + 1j))
        pen.node_label(twig.node, here + 1j * (CLEARANCE + 1), caption.names + caption.details)
        if twig in self._resumed:
            again = self._point(self._resumed[twig])
            self._pointer(here + _DOT - 1j * CLEARANCE, ["see below"], again)
            pen.canvas.box(
                again,
                _DOT * (1 + 1j),
                [],
                {"style": "filled,rounded", "color": style.FAINT, "fillcolor": style.PAPER},
            )
            pen.write(again + 1j * (CLEARANCE + 1), ["from", *caption.names], 1, look=QUIET)

    def _draw_ties(self) -> None:
        spans = {}
        for port in self._forest.ties:
            first, last = sorted(self._places[each].row for each in (port, port.partner or port))
            spans[port] = first, last
        apart = [port for port, (first, last) in spans.items() if last - first > MAX_TIE_ROWS]
        while True:
            for port in apart:
                del spans[port]
                self._draw_loose_ends(port)
            found = lanes(spans, [row.reach for row in self._rows], _LANE)
            if not (apart := [port for port, x in found.items() if x > self._right]):
                break
        for port, x in found.items():
            there, back = self._lead(port), self._lead(port.partner or port)
            turns = [complex(x, way[-1].imag) for way in (there, back)]
            self._pen.cable(port.cable, there + turns + back[::-1])

    def _draw_loose_ends(self, port: Twig) -> None:
        other = port.partner or port
        for near, far, suffix in ((port, other, ""), (other, port, "-end")):
            self._pen.cable(port.cable, self._lead(near), suffix)
            room = self._rows[self._places[near].row]
            room.reach = max(room.reach, self._pointer(self._at(near) + 2, self._naming(near), self._at(far)))

    def _naming(self, port: Twig) -> list[str]:
        first, *rest = self._pen.node_captions[port.node].names
        return [f"to {first}…" if rest else f"to {first}"]

    def _end_of(self, twig: Twig, start: float) -> float:
        """The x that a twig may reach with its text, if its cable begins at `start`."""
        if twig.partner:
            text = extent(self._naming(twig), FONT_SIZE).real
        else:
            text = self._pen.node_captions[twig.node].width / 2
        return start + self._length(twig) + max(text, _POINTER_WIDTH) + _DOT

    def _pointer(self, start: complex, lines: list[str], to: complex) -> float:
        """Write where a row goes on, with room to name a sheet, and return the x at which that ends."""
        size = complex(max(extent(lines, FONT_SIZE).real, _POINTER_WIDTH), LINE * (len(lines) + 1))
        self._pen.canvas.add([Shape(start + size.real / 2, size, lines, QUIET, left=True, points_to=to)])
        return start.real + size.real
