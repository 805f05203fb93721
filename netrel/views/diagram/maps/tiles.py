"""Divide a map into sheets, so that each is legible and few cables run from one to another."""

import numpy as np
from numpy.typing import NDArray

from netrel.views.diagram.maps.ground import Box, Points
from netrel.views.diagram.maps.view import AREA_PER_NODE

_ELBOW_ROOM = 14.0
"""The side of the square, in points, that a node needs to itself."""
_LEAST_APART = 0.8
"""A sheet is legible if this share of its nodes have that."""
_FEW = 8
"""So few nodes are never divided."""


def tiles_of(points: Points, lows: Points, highs: Points, frame: complex) -> list[Box]:
    """The rectangles of the ground that hold all `points`, each legible in a `frame` of that size.

    `lows` and `highs` are the corners of the rectangles around the cables. The order is that of reading.
    """
    found, waiting = [], [(np.unique(points), lows, highs)]
    while waiting:
        own, lows, highs = waiting.pop()
        box = _around(own)
        if _is_legible(own, box, frame):
            found.append(box)
            continue
        inside = box.holds(lows) & box.holds(highs)
        lows, highs = lows[inside], highs[inside]
        across = _best_cut(own.real / frame.real, lows.real / frame.real, highs.real / frame.real)
        down = _best_cut(own.imag / frame.imag, lows.imag / frame.imag, highs.imag / frame.imag)
        before = own.real / frame.real <= across[1] if across > down else own.imag / frame.imag <= down[1]
        if before.all() or not before.any():
            found.append(box)
        else:
            waiting += [(own[before], lows, highs), (own[~before], lows, highs)]
    row = float(np.median([box.size.imag for box in found]))
    return sorted(found, key=lambda box: (round(box.low.imag / row), box.low.real))


def _around(points: Points) -> Box:
    """The rectangle that holds the points, with a rim. A lone point gets a twentieth of the map."""
    low = complex(points.real.min(), points.imag.min())
    size = complex(np.ptp(points.real), np.ptp(points.imag))
    rim = (0.02 * abs(size) if abs(size) > 1e-9 else 0.025) * (1 + 1j)
    return Box(low - rim, low + size + rim)


def _is_legible(points: Points, box: Box, frame: complex) -> bool:
    if len(points) <= _FEW:
        return True
    if len(points) > 1.25 * frame.real * frame.imag / AREA_PER_NODE:
        return False
    zoom = min(frame.real / box.size.real, frame.imag / box.size.imag)
    squares = np.unique(np.round((points - box.low) * zoom / _ELBOW_ROOM))
    return len(squares) >= _LEAST_APART * len(points)


def _best_cut(
    places: NDArray[np.float64], starts: NDArray[np.float64], ends: NDArray[np.float64]
) -> tuple[float, float]:
    """The merit of the best cut across one axis, and where it is.

    A good cut crosses few cables, shortens a long side, and either halves the nodes or runs through a gap.
    """
    places = np.sort(places)
    cuts, length = (places[1:] + places[:-1]) / 2, float(np.ptp(places))
    if not length:
        return 0.0, 0.0
    crossed = np.searchsorted(np.sort(starts), cuts) - np.searchsorted(np.sort(ends), cuts)
    before = np.arange(1, len(places)) / len(places)
    gaps = np.diff(places) / length
    merits = length * np.maximum(2 * np.minimum(before, 1 - before), gaps) ** 2 / (2 + crossed) * (gaps > 0)
    best = np.argmax(merits)
    return float(merits[best]), float(cuts[best])
