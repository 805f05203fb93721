"""Where the cables and their labels go. A curve is the four control points of a cubic Bézier curve."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from netrel.views.diagram.placing import Box, Link, across, first_places, spread
from netrel.views.diagram.style import ARROW_LENGTH

_BENDS = np.array(
    sorted(
        itertools.product((0, 1, -1, 2, -2, 3.5, -3.5, 5.5, -5.5, 8, -8), repeat=2),
        key=lambda bend: abs(bend[0]) + abs(bend[1]) + 2 * abs(bend[0] - bend[1]),
    )
)
"""Sideways shifts of a curve's two inner control points, the gentlest first."""

_HOPELESS = 30
"""With more cables than this behind a node, a layout is too crowded to be worth a long search."""

_STOPS = np.array(sorted(np.linspace(0.08, 0.92, 43), key=lambda t: abs(t - 0.5)))
"""The places along a curve that a label may take, the middle first."""


@dataclass(frozen=True)
class Layout:
    points: np.ndarray
    curves: np.ndarray
    labels: np.ndarray
    low: complex
    high: complex
    collisions: int
    """How many labels overlap a node or label, and how many cables pass behind a node."""
    doubts: int
    """How many labels lie on a second cable."""


def arrange(
    boxes: Sequence[Box], links: Sequence[Link], starts: Sequence[int], ends: Sequence[int], slack: float
) -> Layout:
    """Lay a network out, growing it a few times if that clears collisions."""
    points = first_places(boxes, links, starts, ends, slack)
    tried: list[tuple[float, Layout]] = []
    for attempt in range(6 if len(links) <= 700 else 3):
        points = spread(points, boxes, links, slack)
        layout = route(points, boxes, links)
        tried.append((10 * layout.collisions + layout.doubts + attempt * (0.3 + len(links) / 100), layout))
        if not layout.collisions and layout.doubts <= len(links) / 100:
            break
        points = points * (1.6 if layout.collisions > max(len(links) / 20, 5) else 1.2)
    return min(tried, key=lambda pair: pair[0])[1]


def along(curves: np.ndarray, t: np.ndarray) -> np.ndarray:
    """The points at parameters `t`, on one curve or on each of several."""
    weights = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3)
    return sum((curves[..., i, None] * weight for i, weight in enumerate(weights)), np.zeros(1))


def trace(curves: np.ndarray, step: float) -> np.ndarray:
    """Points about `step` apart."""
    length = abs(np.diff(curves)).sum(axis=-1).min()
    return along(curves, np.linspace(0, 1, int(min(length / step, 600)) + 8))


def arrow(curve: np.ndarray, centre: complex, box: Box) -> tuple[np.ndarray, complex]:
    """The curve cut short for an arrowhead, and that arrowhead's tip on the border of the box."""
    t = np.linspace(0, 1, int(abs(np.diff(curve)).sum() * 2) + 8)
    points = along(curve, t)
    x, y = abs((points - centre).real) / box.size.real, abs((points - centre).imag) / box.size.imag
    tip = np.flatnonzero(np.maximum(x + box.pointed * y / 2, y) > 0.5).max(initial=1)
    cut = t[np.flatnonzero(abs(points[:tip] - points[tip]) >= ARROW_LENGTH).max(initial=0)]
    controls = []
    for _ in range(4):  # de Casteljau's subdivision
        controls.append(curve[0])
        curve = curve[:-1] + cut * np.diff(curve)
    return np.array(controls), points[tip]


def bounds(centres: np.ndarray, sizes: np.ndarray | complex) -> tuple[complex, complex]:
    if not centres.size:
        return 0j, 0j
    low, high = centres - sizes / 2, centres + sizes / 2
    return complex(low.real.min(), low.imag.min()), complex(high.real.max(), high.imag.max())


def route(points: np.ndarray, boxes: Sequence[Box], links: Sequence[Link]) -> Layout:
    """Bend cables round the nodes in their way, and slide each label along its cable to a free place."""
    sizes = np.array([box.size for box in boxes], complex)
    curves, blocked = _curves(points, sizes, links)
    wires = [trace(curve, 5) for curve in curves]
    wire = np.concatenate([np.zeros(0, complex), *wires])
    owner = np.repeat(np.arange(len(links)), [len(each) for each in wires])
    heads = [
        (short[3] + tip) / 2
        for link, curve in zip(links, curves, strict=True)
        for wanted, node, way in zip(link.arrows, (link.tail, link.head), (-1, 1), strict=True)
        if wanted
        for short, tip in [arrow(curve[::way], points[node], boxes[node])]
    ]
    taken = np.concatenate([points, heads])
    room = np.concatenate([sizes, np.full(len(heads), 0.7 * ARROW_LENGTH * (1 + 1j))])
    labels, overlaps, doubts = np.zeros(len(links), complex), 0, 0
    for i in sorted(range(len(links)), key=lambda i: len(wires[i])):  # short cables have least choice
        size, stops = links[i].label, along(curves[i], _STOPS)
        near = _near(stops, taken, room + size)
        hits = _inside(stops[:, None] - taken[near], room[near] + size + 2 + 2j).sum(axis=1)
        others = wire[_near(stops, wire, size) & (owner != i)]
        crossed = _inside(stops[:, None] - others[:: len(others) // 4000 + 1], size + 3 + 3j).sum(axis=1)
        best = np.argmin(10_000 * hits + crossed)
        labels[i] = stops[best]
        overlaps += bool(hits[best])
        doubts += bool(crossed[best])
        taken, room = np.append(taken, labels[i]), np.append(room, size)
    low, high = bounds(np.concatenate([taken, wire]), np.concatenate([room, np.zeros(len(wire))]))
    return Layout(points, curves, labels, low, high, blocked + overlaps, doubts)


def _curves(points: np.ndarray, sizes: np.ndarray, links: Sequence[Link]) -> tuple[np.ndarray, int]:
    """A curve for each link, and how many could not avoid a node."""
    parallel = defaultdict(list)
    for i, link in enumerate(links):
        parallel[min(link.tail, link.head), max(link.tail, link.head)].append(i)
    curves, blocked = np.zeros((len(links), 4), complex), 0
    for (a, b), group in parallel.items():
        start, end = points[a], points[b]
        labels = np.array([links[i].label for i in group])
        others = np.delete(np.arange(len(points)), [a, b])
        if a == b:
            neighbours = [points[sum(pair) - a] for pair in parallel if a in pair and pair != (a, a)]
            options = _loops(start, sizes[a], labels, neighbours)
        else:
            options = _fans(start, end, labels)
        # All the cables of a group bend as one, so they never land on each other.
        hits = _hits(options[: 3 if blocked > _HOPELESS else None], points[others], sizes[others])
        blocked += bool(hits.min())
        for i, curve in zip(group, options[np.argmin(hits)], strict=True):
            curves[i] = curve if links[i].tail == a else curve[::-1]
    return curves, blocked


def _fans(start: complex, end: complex, labels: np.ndarray) -> np.ndarray:
    """Ways to run parallel cables, indexed by way, cable and control point."""
    span = end - start
    side = 1j * np.exp(1j * np.angle(span))
    side = -side if side.imag > 0 else side  # the first cable goes on top
    widths = abs(side.real) * labels.real + abs(side.imag) * labels.imag + 10
    offsets = (widths.cumsum() - widths / 2 - widths.sum() / 2) / 0.75  # a curve reaches 3/4 of the way
    inset = 1 / 3 if len(labels) == 1 else 0.08
    bends = np.pad(_BENDS, ((0, 0), (1, 1))) * max(14, abs(span) / 30)
    shifts = bends[:, None, :] + offsets[:, None] * np.array([0, 1, 1, 0])
    return start + span * np.array([0, inset, 1 - inset, 1]) + side * shifts


def _loops(centre: complex, size: complex, labels: np.ndarray, neighbours: list[complex]) -> np.ndarray:
    """Ways to run cables from a node to itself, those that point away from its other cables first."""
    ways = 1j * np.exp(2j * np.pi * np.arange(8) / 8)
    used = np.exp(1j * np.angle(np.array(neighbours) - centre))
    ways = ways[np.argsort(-abs(ways[:, None] - used).min(axis=1, initial=2).round(1), kind="stable")][
        :, None
    ]
    widths = across(labels, ways) + 12
    reach = (across(size, ways) / 2 + 16 + widths.cumsum(axis=1) - widths / 2) / 0.75
    return centre + (reach * ways)[..., None] * np.array([0, 1 + 0.8j, 1 - 0.8j, 0])


def _hits(options: np.ndarray, centres: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """For each way to run a group of cables, how many of the boxes it touches. It stops at a clear way."""
    counts = []
    for curves in options:
        wire = trace(curves, 9).ravel()
        near = _near(wire, centres, sizes)
        counts.append(_inside(wire[:, None] - centres[near], sizes[near] + 10 + 10j).any(axis=0).sum())
        if not counts[-1]:
            break
    return np.array(counts)


def _inside(offsets: np.ndarray, sizes: np.ndarray | complex) -> np.ndarray:
    return (abs(offsets.real) < sizes.real / 2) & (abs(offsets.imag) < sizes.imag / 2)


def _near(points: np.ndarray, centres: np.ndarray, sizes: np.ndarray | complex) -> np.ndarray:
    """Which boxes come close to the rectangle round `points`."""
    low, high = bounds(points, 10 + 10j)
    return _inside(centres - (low + high) / 2, sizes + high - low)
