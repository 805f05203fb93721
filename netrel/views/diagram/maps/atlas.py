"""A map's overview, and the numbered sheets that show it more closely."""

import math
from functools import cached_property

import numpy as np

from netrel.network.network import Network
from netrel.views.diagram import style
from netrel.views.diagram.canvas import Canvas
from netrel.views.diagram.maps import svg
from netrel.views.diagram.maps.features import PLAIN, Features
from netrel.views.diagram.maps.ground import Box, ground_of
from netrel.views.diagram.maps.key import key_of, notes_on, scale_bar
from netrel.views.diagram.maps.tiles import tiles_of
from netrel.views.diagram.maps.view import PADDING, View
from netrel.views.diagram.paper import LEAST_TEXT_SIZE
from netrel.views.diagram.plan import PlanMarks
from netrel.views.diagram.shading import Shading
from netrel.views.diagram.text import wrapped
from netrel.wording import counted

_LEAST_SIDE, _MOST_SIDE = 480.0, 2400.0
"""The longer side of a map that is not fitted to paper."""
_HEAD, _BAR = 20.0, 14.0
"""The heights of the title, and of the strip for the scale bar."""
_KEY, _SHORT_KEY = 82.0, 30.0
"""The height that is kept for the key, so that colours and a plan leave the map where it is."""


class Atlas:
    """The map of a network, at a size of its own or within the `room` on a page.

    An overview that shares its page with a text keeps to `overview_room`, and leaves the title and the
    meaning of its numbers to that text.
    """

    def __init__(
        self,
        net: Network,
        shading: Shading | None,
        plan: PlanMarks | None,
        room: complex | None,
        overview_room: complex | None = None,
    ) -> None:
        ground = ground_of(net)
        self._features, self._whole = Features(net, ground, shading, plan), ground.box
        self._room, self._overview_room = room, overview_room
        self._symbols = {name for line in self._features.lines for _, name in line.symbols}
        self._symbols |= {"one-way" for line in self._features.lines if line.one_way}
        lows, highs = (corners[: len(net.cables)] for corners in self._features.corners)
        tiles = [] if room is None else tiles_of(ground.points, lows, highs, room - 2 * PADDING - _KEY * 1j)
        self._tiles = tiles if len(tiles) > 1 else []

    @cached_property
    def overview(self) -> str:
        if self._overview_room:
            return self._page(self._whole, self._overview_room, "", [], alone=False)
        notes = notes_on(self._features)
        if len(self._features.sites) > 20:
            notes = [*notes, "Labels and devices are left out where they have no room."]
        if self._tiles:
            notes = [*notes, f"The numbered frames are the {counted(len(self._tiles), 'sheet')}."]
        return self._page(self._whole, self._room, "", notes)

    @cached_property
    def sheets(self) -> tuple[str, ...]:
        return tuple(
            self._page(tile, self._room, f"Sheet {number} of {len(self._tiles)}", notes_on(self._features))
            for number, tile in enumerate(self._tiles, 1)
        )

    def dot(self) -> str:
        """The nodes, their names and the cables' routes, for Graphviz."""
        features, canvas = self._features, Canvas()
        side, names = self._own_side(), {}
        for site, point in zip(features.sites, features.ground.points.tolist(), strict=True):
            fill = PLAIN if site.heat is None else style.heat_colour(site.heat)
            look: style.Look = {"shape": "hexagon" if site.source else "circle", "style": "filled"}
            centre = side * point.conjugate()
            names[point] = canvas.box(centre, 6 + 6j, [], look | {"fillcolor": fill}, site.id)
            canvas.text(centre + 5 + 5j, wrapped(site.name), {"fontsize": svg.TEXT_SIZE})
        for line in features.lines:
            look = dict(style.CABLE if line.heat is None else style.hot_line(line.heat))
            if line.planned:
                look["color"] = f"{style.PLAN_EDGE}:{look['color']}:{style.PLAN_EDGE}"
            curve = np.repeat(side * np.conjugate(line.route), 3)[1:-1]  # straight pieces of a spline
            canvas.line((names[line.route[0]], names[line.route[-1]]), curve, look, line.id)
        return canvas.finish()[0]

    def _own_side(self) -> float:
        return min(max(60 * math.sqrt(len(self._features.sites)), _LEAST_SIDE), _MOST_SIDE)

    def _page(
        self, box: Box, room: complex | None, sheet: str, notes: list[str], *, alone: bool = True
    ) -> str:
        """A view with its title and key. A sheet fills its room, and the overview is as tall as it needs."""
        features, shape = self._features, box.size / max(box.size.real, box.size.imag)
        if room is None:
            room = complex(max(self._own_side() * shape.real, _LEAST_SIDE), self._own_side() + 300)
        edge = 10.0 if self._room is None else 0.5
        width = math.floor(room.real) - 2 * edge
        key, key_height = key_of(features, width, [*notes, *features.ground.notes], self._symbols)
        name = features.net.name if alone else ""
        head = _HEAD if name or sheet else 0.0
        around = head + _BAR + key_height + 2 * edge
        height = room.imag - around - max((_KEY if alone else _SHORT_KEY) - key_height, 0)
        if not sheet:
            height = min(height, (width - 2 * PADDING.real) * shape.imag / shape.real + 2 * PADDING.imag)
        view = View(features, box, complex(width, height))
        frames, numbers, reserved = self._frames(view, box)
        clip = f"frame-{self._tiles.index(box) + 1 if sheet else 0}-{width:.0f}-{height:.0f}"
        body = [
            f'<clipPath id="{clip}"><rect width="{width:.1f}" height="{height:.1f}"/></clipPath>',
            f'<g transform="translate({edge} {edge + head})">',
            f'<g clip-path="url(#{clip})">' if sheet else "<g>",
            *frames,
            *view.paint(reserved),
            *numbers,
            "</g>",
            svg.rectangle(0j, view.size, style.FAINT),
        ]
        if features.ground.km:
            body.append(scale_bar(view.size - 1 + 10j, view.zoom / features.ground.km, width / 4))
        body.append(f'<g transform="translate(0 {height + _BAR:.1f})">{key}</g></g>')
        if name:
            title = wrapped(name, int((width - 90) / 8), most=100)
            words = title[0] + (" …" if len(title) > 1 else "")
            body.append(svg.text(edge * (1 + 1j), [words], size=12, bold=True))
        if sheet:
            body.append(svg.text(complex(edge + width, edge + 2), [sheet], size=10, anchor="end"))
        return svg.document(complex(room.real, height + around + 0.01), body)

    def _frames(self, view: View, own: Box) -> tuple[list[str], list[str], list[complex]]:
        """The frames of the sheets other than a view's `own`, their numbers, and where these stand."""
        frames, numbers, places = [], [], []
        size = 9 if len(self._tiles) < 20 or own in self._tiles else LEAST_TEXT_SIZE
        for number, tile in enumerate(self._tiles, 1):
            low, high = view.place(tile.low), view.place(tile.high)
            corner = complex(max(low.real, 0), max(low.imag, 0))
            seen = complex(min(high.real, view.size.real), min(high.imag, view.size.imag)) - corner
            if tile == own or min(seen.real, seen.imag) <= 0:
                continue
            frames.append(svg.rectangle(low, high - low, "#aab4be", "3 2"))
            if min(seen.real, seen.imag) > 4:
                places.append(corner + 8 + 7j)
                numbers.append(
                    svg.text(corner + 2 + 1j, [str(number)], style.MUTED, size=size, bold=True, halo=True)
                )
        return frames, numbers, places
