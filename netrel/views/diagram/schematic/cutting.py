"""Cut a canvas into tiles, between its labels where that is possible."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from netrel.views.diagram.canvas import Canvas, Shape, Wire
from netrel.views.diagram.routing import along

Floats = NDArray[np.float64]
Cell = tuple[int, int]
"""A tile's row, counted from the top, and its column."""

_LARGE = 40.0
"""A shape with no text and a longer side than this is a frame or a bar, which may be cut."""


@dataclass(frozen=True)
class Exit:
    """Where a wire leaves a tile."""

    point: complex
    wire: str
    to: Cell


@dataclass
class Tile:
    shapes: list[Shape] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)
    exits: list[Exit] = field(default_factory=list)


class Tiling:
    """The tiles that have anything on them, in reading order. None is larger than `most`."""

    def __init__(self, canvas: Canvas, most: complex) -> None:
        low, high = canvas.bounds
        whole = [shape for shape in canvas.shapes if not _is_large(shape)]
        shapes = np.array(
            [(each.centre - each.size / 2, each.centre + each.size / 2) for each in whole], complex
        )
        wires = np.array([part for wire in canvas.wires for part in pairwise(wire.points)], complex)
        self._xs = _cuts(shapes.real, wires.real, low.real, high.real, most.real)
        self._depths = _cuts(-shapes.imag, -wires.imag, -high.imag, -low.imag, most.imag)
        self.tiles: dict[Cell, Tile] = defaultdict(Tile)
        for shape in canvas.shapes:
            self._add_shape(shape)
        for wire in canvas.wires:
            self._add_wire(wire)
        self.tiles = dict(sorted(self.tiles.items()))

    @property
    def columns(self) -> int:
        return len(self._xs) - 1

    def cell_of(self, point: complex) -> Cell:
        depths, xs = self._depths, self._xs
        return bisect(depths, -point.imag, 1, len(depths) - 1) - 1, bisect(xs, point.real, 1, len(xs) - 1) - 1

    def corners(self, cell: Cell) -> tuple[complex, complex]:
        """The lower left and upper right corners of a tile."""
        row, column = cell
        return complex(self._xs[column], -self._depths[row + 1]), complex(
            self._xs[column + 1], -self._depths[row]
        )

    def _add_shape(self, shape: Shape) -> None:
        if not _is_large(shape):
            self.tiles[self.cell_of(shape.centre)].shapes.append(shape)
            return
        low, high = shape.centre - shape.size / 2, shape.centre + shape.size / 2
        (bottom, left), (top, right) = self.cell_of(low), self.cell_of(high)
        for cell in ((row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)):
            start, end = self.corners(cell)
            start = complex(max(start.real, low.real), max(start.imag, low.imag))
            end = complex(min(end.real, high.real), min(end.imag, high.imag))
            self.tiles[cell].shapes.append(replace(shape, centre=(start + end) / 2, size=end - start))
            if shape.id.startswith("node"):
                middle = (start.real + end.real) / 2
                if cell[0] > top:
                    self.tiles[cell].exits.append(
                        Exit(complex(middle, end.imag), shape.id, (cell[0] - 1, cell[1]))
                    )
                if cell[0] < bottom:
                    self.tiles[cell].exits.append(
                        Exit(complex(middle, start.imag), shape.id, (cell[0] + 1, cell[1]))
                    )

    def _add_wire(self, wire: Wire) -> None:
        cells = {self.cell_of(point) for point in wire.points}
        if len(cells) == 1:
            self.tiles[cells.pop()].wires.append(wire)
            return
        points = along(np.array(wire.points), np.linspace(0, 1, 24)).tolist() if wire.curved else wire.points
        pieces: list[tuple[Cell, list[complex]]] = []
        for start, end in self._segments(list(points)):
            cell = self.cell_of((start + end) / 2)
            if not pieces or pieces[-1][0] != cell:
                pieces.append((cell, [start]))
            pieces[-1][1].append(end)
        seen = set()
        for place, (cell, piece) in enumerate(pieces):
            id = f"{wire.id}-{place}" if wire.id and cell in seen else wire.id
            seen.add(cell)
            self.tiles[cell].wires.append(
                Wire(piece, wire.look, id, wire.tip if place == len(pieces) - 1 else None)
            )
        if wire.id:
            for (cell, piece), (following, _) in pairwise(pieces):
                self.tiles[cell].exits.append(Exit(piece[-1], wire.id, following))
                self.tiles[following].exits.append(Exit(piece[-1], wire.id, cell))

    def _segments(self, points: list[complex]) -> Iterator[tuple[complex, complex]]:
        """The line through the points, in straight parts that each lie in one tile."""
        for start, end in pairwise(points):
            shares = {0.0, 1.0}
            for cuts, a, b in ((self._xs, start.real, end.real), (self._depths, -start.imag, -end.imag)):
                shares |= {(cut - a) / (b - a) for cut in cuts[1:-1] if min(a, b) < cut < max(a, b)}
            yield from pairwise(start + share * (end - start) for share in sorted(shares))


def _is_large(shape: Shape) -> bool:
    return not shape.lines and max(shape.size.real, shape.size.imag) > _LARGE


def _cuts(shapes: Floats, wires: Floats, start: float, end: float, most: float) -> list[float]:
    """Places from `start` to `end`, at most `most` apart, that cut the fewest shapes and then wires."""
    shapes, wires = (np.sort(np.sort(spans.reshape(-1, 2)), axis=0) for spans in (shapes, wires))
    cuts = [start]
    while end - cuts[-1] > most:
        places = cuts[-1] + np.arange(most, 0.8 * most, -0.25)
        cost = 100 * _crossed(shapes, places) + _crossed(wires, places)
        cuts.append(float(places[np.argmin(cost)]))
    return [*cuts, end]


def _crossed(spans: Floats, places: Floats) -> NDArray[np.intp]:
    """How many spans touch each place. Their starts and their ends are the two columns, each in order."""
    return np.searchsorted(spans[:, 0], places + 0.5) - np.searchsorted(spans[:, 1], places - 0.5)
