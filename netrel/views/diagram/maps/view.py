"""Paint a rectangle of the ground: the cables, their devices, the nodes, and the labels that have room."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from netrel.views.diagram import style
from netrel.views.diagram.maps import svg
from netrel.views.diagram.maps.features import DASHES, PLAIN, UNSHADED, Features, Line, Site
from netrel.views.diagram.maps.ground import Box, Points
from netrel.views.diagram.maps.key import SOURCE_FILL, hot_radius, hot_width
from netrel.views.diagram.maps.labels import Room
from netrel.views.diagram.text import wrapped

AREA_PER_NODE = 2600
"""The room, in square points, in which most nodes can have a label."""
PADDING = 16 + 16j

_WORST = 6
"""So many of the worst parts are labelled before the rest."""
_BAD = 0.6
"""The heat above which a part is worth a label of its own."""
_FULL_SIZE_CABLE = 22.0
"""Where the median cable is shorter than this on the page, lines and signs shrink."""
_LEAST_LENGTHS = {"switch": _FULL_SIZE_CABLE, "fuse": 5, "breaker": 5, "remote switch": 5, "open point": 2}
"""The shortest cable, on the page, that shows each device."""


class View:
    """The part `box` of the ground, in the middle of a frame of this `size`, at one scale both ways."""

    def __init__(self, features: Features, box: Box, size: complex) -> None:
        self.features, self.size = features, size
        inner = size - 2 * PADDING
        self.zoom = min(inner.real / box.size.real, inner.imag / box.size.imag)
        self._shift = size / 2 - self.zoom * (box.low + box.high) / 2
        points = self.zoom * features.ground.points + self._shift
        shown = np.flatnonzero(Box(0j, size).holds(points))
        self.sites = [(features.sites[i], complex(points[i])) for i in shown]
        low, high = (
            features.corners[0] * self.zoom + self._shift,
            features.corners[1] * self.zoom + self._shift,
        )
        met = (high.real >= 0) & (high.imag >= 0) & (low.real <= size.real) & (low.imag <= size.imag)
        self.lines = [(features.lines[i], self._route(features.lines[i])) for i in np.flatnonzero(met)]
        spans = np.abs(high - low)[met]
        typical = float(np.median(spans)) if spans.size else _FULL_SIZE_CABLE
        self._fine = min(max(math.sqrt(typical / _FULL_SIZE_CABLE), 0.4), 1.0)
        self._dot = min(max(typical / 8, 0.25), 1.9 * self._fine)
        self._places = int(size.real * size.imag / AREA_PER_NODE)
        self._room = Room(size)
        self._labels: dict[str, str] = {}

    def place(self, point: complex) -> complex:
        """Where a point of the ground is in the frame."""
        return self.zoom * point + self._shift

    def paint(self, reserved: Sequence[complex] = ()) -> list[str]:
        """The SVG elements. No label comes near the `reserved` points."""
        for point in reserved:
            self._room.take(point, 16 + 12j)
        symbols = self._symbols()
        self._label_all()
        labels = self._labels
        bands = [svg.band(route, self._width(line), self._fine) for line, route in self.lines if line.planned]
        parts = ['<g class="plan">', *(edge for edge, _ in bands), *(fill for _, fill in bands), "</g>"]
        for line, route in sorted(self.lines, key=lambda pair: pair[0].heat or 0):
            stroke = svg.line(route, self._colour(line), self._width(line), DASHES.get(line.state, ""))
            parts.append(svg.group(line.id, "edge", line.tip, stroke))
        parts += ['<g pointer-events="none">', *symbols, "</g>"]
        for site, point in sorted(self.sites, key=lambda pair: (pair[0].source, pair[0].id in labels)):
            parts.append(
                svg.group(site.id, "node", site.tip, self._sign(site, point) + labels.get(site.id, ""))
            )
        parts += [
            svg.group(f"{line.id}-label", "label", line.tip, labels[line.id])
            for line, _ in self.lines
            if line.id in labels
        ]
        return parts

    def _route(self, line: Line) -> list[complex]:
        """A loop is a small triangle, and cables that share a route fan out from it."""
        route = [self.zoom * point + self._shift for point in line.route]
        start, end = route[0], route[-1]
        if len(route) == 2 and len(set(line.ends)) == 1:
            reach = 8 + 3 * line.twin
            return [start, start + reach * (0.5 - 1j), start + reach * (-0.5 - 1j), end]
        if not line.twin or start == end:
            return route
        across = 1j * (end - start) / abs(end - start)
        if (start.real, start.imag) > (end.real, end.imag):
            across = -across
        offset = across * 4 * math.ceil(line.twin / 2) * (-1) ** line.twin
        inner = route[1:-1] or [start + share * (end - start) for share in (0.2, 0.8)]
        return [start, *(point + offset for point in inner), end]

    def _colour(self, line: Line) -> str:
        if line.heat is not None:
            return style.heat_colour(line.heat)
        return UNSHADED if self.features.shading else PLAIN

    def _width(self, line: Line) -> float:
        return self._fine * (1.1 if line.heat is None else hot_width(line.heat))

    def _radius(self, site: Site) -> float:
        if site.source:
            return 5.5 * max(self._fine, 0.7)
        return self._dot if site.heat is None else self._fine * hot_radius(site.heat)

    def _sign(self, site: Site, point: complex) -> str:
        radius = self._radius(site)
        if site.source:
            return svg.hexagon(point, radius, style.PAPER if site.idle else SOURCE_FILL)
        if site.heat is not None:
            sign = svg.dot(
                point, radius, style.heat_colour(site.heat), style.MUTED if radius > 1.5 else "none"
            )
        elif site.idle:
            sign = svg.dot(point, radius, style.PAPER, UNSHADED)
        else:
            sign = svg.dot(point, radius, PLAIN, style.PAPER)
        return sign + svg.dot(point, radius + 2, "none", style.INK) if site.target else sign

    def _symbols(self) -> list[str]:
        """The devices and arrows. Where cables are short, switches give way first, and then other devices."""
        found = []
        for line, route in self.lines:
            if not (line.symbols or line.one_way):
                continue
            length = _length(route)
            placed = [(length / 2, "one-way")] if line.one_way else []
            for side, name in line.symbols:
                if (side, "new device") in line.symbols or length >= _LEAST_LENGTHS.get(name, 0):
                    inset = min(10, 0.35 * length)
                    placed.append((length - inset if side else inset, name))
            for distance, name in placed:
                centre, direction = _along(route, distance)
                zoom = self._fine if name in ("switch", "fuse") else (1 + self._fine) / 2
                found.append(svg.symbol(name, centre, direction, zoom))
                if name != "switch":
                    self._room.take(centre, self._fine * (5 + 5j))
        return found

    def _label_all(self) -> None:
        """Sources come first, then the worst parts, the plan, the other nodes, and the other cables."""
        for site, point in self.sites:
            self._room.take(point, 2 * self._radius(site) * (1 + 1j))
        self._room.ink(*_pieces([route for _, route in self.lines]))
        bad = [route for line, route in self.lines if line.planned or (line.heat or 0) > _BAD]
        starts, ends = _pieces(bad)
        for shift in 2.5 * self._fine * np.array([1, -1, 1j, -1j]):  # they are thick
            self._room.ink(starts + shift, ends + shift, keep_free=True)
        sites = sorted(
            self.sites, key=lambda pair: (not pair[0].target, -(pair[0].heat or 0), -pair[0].weight)
        )
        lines = sorted(self.lines, key=lambda pair: -(pair[0].heat or 0))
        crowded = len(sites) > 1.5 * self._places

        for site, point in [pair for pair in sites if pair[0].source][: self._places]:
            self._label_site(site, point, urgent=True)
        for site, point in sorted(sites, key=lambda pair: -(pair[0].heat or 0))[:_WORST]:
            if (site.heat or 0) > _BAD:
                self._label_site(site, point, urgent=True)
        for line, route in lines[:_WORST]:
            if (line.heat or 0) > _BAD:
                self._label_line(line, route, urgent=True)
                for site in [] if line.name else [self.features.sites[end] for end in line.ends]:
                    self._label_site(site, self.place(site.point))
        for line, route in [] if crowded else lines:
            if line.in_plan:
                self._label_line(line, route, urgent=True)
        for site, point in sites[: 4 * self._places]:
            if not crowded or len(self._labels) < self._places / 3:
                self._label_site(site, point, clear=crowded)
        for line, route in [] if crowded else lines:
            if (line.heat or 0) > _BAD or len(lines) < self._places / 2:
                self._label_line(line, route)

    def _label_site(self, site: Site, point: complex, *, urgent: bool = False, clear: bool = False) -> None:
        if site.id in self._labels or not (
            0 <= point.real <= self.size.real and 0 <= point.imag <= self.size.imag
        ):
            return
        words = wrapped(site.name, most=3)
        if urgent or len(self.sites) < self._places:
            words += site.details
        gap = self._radius(site) + (3.5 if site.target else 1.5)
        urgent = urgent or len(self.sites) < self._places / 3
        if label := self._room.label(
            point, gap, words, style.INK, bold=site.source, clear=clear, urgent=urgent
        ):
            self._labels[site.id] = label

    def _label_line(self, line: Line, route: list[complex], *, urgent: bool = False) -> None:
        words = [*wrapped(line.name, most=3), *line.details] if line.name else line.details
        share = (0.5 + 0.38 * line.twin) % 1  # cables on one route have their labels apart
        middle = _along(route, _length(route) * (0.2 + 0.6 * share))[0]
        if line.id in self._labels or not words or not Box(0j, self.size).holds(np.array([middle]))[0]:
            return
        colour = style.HEAT_COLOURS[-2] if (line.heat or 0) > _BAD else style.MUTED
        if line.in_plan:
            colour = style.PLAN_EDGE
        gap = self._width(line) / 2 + (4.5 if line.in_plan else 3)
        needed = urgent or len(self.lines) < self._places / 3
        if label := self._room.label(
            middle, gap, words, colour, bold=urgent, clear=not needed, urgent=needed
        ):
            self._labels[line.id] = label


def _pieces(routes: list[list[complex]]) -> tuple[Points, Points]:
    """The starts and the ends of the routes' straight pieces."""
    pairs = np.array([pair for route in routes for pair in pairwise(route)], complex).reshape(-1, 2)
    return pairs[:, 0], pairs[:, 1]


def _length(route: Sequence[complex]) -> float:
    return sum(abs(end - start) for start, end in pairwise(route))


def _along(route: Sequence[complex], distance: float) -> tuple[complex, complex]:
    """The point at this distance along a route, and the direction there."""
    for start, end in pairwise(route):
        length = abs(end - start)
        if length and distance <= length:
            return start + (end - start) * distance / length, end - start
        distance -= length
    return route[-1], 1
