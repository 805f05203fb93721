"""Find room for labels, so that none hides another or a node. Those that find none are left out."""

from collections.abc import Sequence

import numpy as np

from netrel.views.diagram.maps import svg
from netrel.views.diagram.maps.ground import Points
from netrel.views.diagram.text import extent

_CELL = 1.5
"""The side of the squares in which room is counted, in points."""
_SIDES = (1, -1, -1j, 1j, 1 - 1j, 1 + 1j, -1 - 1j, -1 + 1j)
_FURTHER = (0, 10, 20, 32, 46, 62)
_ANCHORS = {1: "start", 0: "middle", -1: "end"}


class Room:
    """What is taken on a map of this `size`. A label may cover a cable, but avoids it where it can."""

    def __init__(self, size: complex) -> None:
        self._size = size
        self._taken = np.zeros((int(size.real / _CELL) + 1, int(size.imag / _CELL) + 1), bool)
        self._inked = np.zeros_like(self._taken)

    def take(self, centre: complex, size: complex) -> None:
        self._taken[_cells(centre, size)] = True

    def ink(self, starts: Points, ends: Points, *, keep_free: bool = False) -> None:
        """Note the straight pieces of cables. No label covers those that are to `keep_free`."""
        counts = np.minimum(np.abs(ends - starts) / _CELL, 2000).astype(int) + 1
        piece = np.repeat(np.arange(len(starts)), counts)
        along = (np.arange(len(piece)) - (counts.cumsum() - counts)[piece]) / counts[piece]
        points = starts[piece] + along * (ends - starts)[piece]
        x, y = points.real, points.imag
        inside = (x >= 0) & (y >= 0) & (x < self._size.real) & (y < self._size.imag)
        squares = self._taken if keep_free else self._inked
        squares[(x[inside] / _CELL).astype(int), (y[inside] / _CELL).astype(int)] = True

    def label(
        self,
        point: complex,
        gap: float,
        lines: Sequence[str],
        colour: str,
        *,
        bold: bool = False,
        clear: bool = False,
        urgent: bool = False,
    ) -> str:
        """The SVG of a label at `gap` from `point`, or nothing if it has no room.

        A `clear` one covers no cable. An `urgent` one may stand further off, at the end of a thin line.
        """
        size = extent(lines, svg.TEXT_SIZE)
        size = complex(size.real * (1.12 if bold else 1), size.imag - 1)
        for further in _FURTHER if urgent else _FURTHER[:1]:
            if spot := self._spot(point, gap + further, size, clear=clear):
                centre, side = spot
                self.take(centre, size + 3 + 1j)
                top = centre - complex(side.real * size.real, size.imag + 1) / 2
                words = svg.text(top, lines, colour, anchor=_ANCHORS[int(side.real)], bold=bold, halo=True)
                if not further:
                    return words
                ends = point + side / abs(side) * np.array([gap - 1.5, gap + further])
                self.ink(ends[:1], ends[1:])
                return svg.leader(ends[0], ends[1], colour) + words
        return ""

    def _spot(
        self, point: complex, gap: float, size: complex, *, clear: bool
    ) -> tuple[complex, complex] | None:
        """The centre of the free place that covers the least cable, and the side of `point` that it is on."""
        options = []
        for order, side in enumerate(map(complex, _SIDES)):
            centre = (
                point + gap * side / abs(side) + complex(side.real * size.real, side.imag * size.imag) / 2
            )
            low, high = centre - size / 2, self._size - centre - size / 2
            if min(low.real, low.imag, high.real, high.imag) < 1:
                continue
            cells = _cells(centre, size)
            if self._taken[cells].any():
                continue
            crossed = np.count_nonzero(self._inked[cells])
            if not crossed:
                return centre, side
            if not (clear and crossed > 2):
                options.append((crossed, order, centre, side))
        return min(options)[2:] if options else None


def _cells(centre: complex, size: complex) -> tuple[slice, slice]:
    low, high = (centre - size / 2) / _CELL, (centre + size / 2) / _CELL
    return (
        slice(max(round(low.real), 0), max(round(high.real), 0)),
        slice(max(round(low.imag), 0), max(round(high.imag), 0)),
    )
