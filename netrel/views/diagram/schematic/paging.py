"""Fit a drawing to a page: whole if its text stays legible, and else as an overview and numbered sheets."""

import math
from collections import defaultdict
from dataclasses import replace

from netrel.errors import LimitError
from netrel.views.diagram import style
from netrel.views.diagram.canvas import Canvas, Shape
from netrel.views.diagram.legend import Explain
from netrel.views.diagram.paper import LEAST_TEXT_SIZE, room_on
from netrel.views.diagram.schematic.cutting import Cell, Exit, Tiling
from netrel.views.diagram.schematic.pen import FONT_SIZE
from netrel.views.diagram.style import Look
from netrel.views.diagram.text import extent, wrapped
from netrel.wording import counted

MAX_SHEETS = 400

_MARGIN = 2.0
_HEADING_HEIGHT, _BORDER = 18.0, 16.0
"""The room on a sheet for its heading, and above and below its tile for pointers."""
_SIDE = 42.0
"""The same to the left and right, if there are tiles there."""
_KEY_SCALE = 0.7
_LEAST_NAMED_SCALE = 0.15
"""An overview that is no smaller has room for the names of the sources."""
_POINTER: Look = {"fontsize": 7.0, "fontcolor": style.ACCENT, "peripheries": 0}
_BADGE: Look = style.LABEL | {"fontsize": 9.0, "fontcolor": style.PAPER, "fillcolor": style.ACCENT}
_SOURCE_NAME: Look = {"fontsize": 6.5}
_HEADING: Look = style.HEADING | {"fontsize": 9.0}


def widest_on(page: str) -> float:
    """The width of a schematic that fills the page with the smallest text."""
    return _room(page).real * FONT_SIZE / LEAST_TEXT_SIZE


def paged(
    body: Canvas, explain: Explain, name: str, page: str, height: float | None
) -> tuple[Canvas, list[Canvas]]:
    """The picture with the title and key, at most `height` tall, and the sheets if it is only an overview."""
    full, least = _room(page), _least_scale(body)
    room = complex(full.real, min(full.imag, (height or math.inf) - 2 * _MARGIN - 0.1))
    if _fitting(_size(body), room) >= least:
        whole = Canvas()
        zoom = style.TEXT_SIZE * least / LEAST_TEXT_SIZE  # makes its smallest text as large as the key's
        whole.paste(body, zoom)
        explain(whole)
        if (scale := min(_fitting(_size(whole), room), 1 / zoom)) >= _least_scale(whole) - 1e-9:
            return _on_page(whole, scale), []

    key = _key(explain, room)
    key_is_apart = _size(key).imag * _KEY_SCALE > 0.6 * room.imag
    sheets = _Sheets(body, full, least, name)
    key_sheets = _Sheets(key, full, _KEY_SCALE, "Key").drawn() if key_is_apart else []
    above_key = room - 1j * (0 if key_is_apart else _size(key).imag * _KEY_SCALE + _MARGIN)
    overview = Canvas()
    overview.paste(sheets.overview(above_key), 1 / _KEY_SCALE)
    if not key_is_apart:
        explain(overview)
    scale = min(_fitting(_size(overview), room), _KEY_SCALE)
    return _on_page(overview, scale), sheets.drawn() + key_sheets


class _Sheets:
    """A drawing cut into tiles, each of which fits the `room` at the given scale."""

    def __init__(self, body: Canvas, room: complex, scale: float, name: str) -> None:
        self._body, self._scale, self._name = body, scale, name
        is_narrow = _size(body).real * scale <= room.real
        most = room - complex(0 if is_narrow else 2 * _SIDE, _HEADING_HEIGHT + 2 * _BORDER)
        self._room, self._side = room, 0 if is_narrow else _SIDE
        self._tiling = Tiling(body, most / scale)
        self._numbers = {cell: number for number, cell in enumerate(self._tiling.tiles, 1)}
        if len(self._numbers) > MAX_SHEETS:
            raise LimitError(
                f"a drawing has at most {MAX_SHEETS} sheets, and this one needs {len(self._numbers):,}; "
                "choose larger paper, or none"
            )

    def drawn(self) -> list[Canvas]:
        return [self._sheet(cell) for cell in self._numbers]

    def overview(self, room: complex) -> Canvas:
        """All the tiles in small, with their numbers and the sources."""
        tiling, canvas = self._tiling, Canvas()
        canvas.tips = self._body.tips
        room -= 1j * _HEADING_HEIGHT
        scale, shifts = self._arranged(room)
        for (cell, number), shift in zip(self._numbers.items(), shifts, strict=True):
            tile, (low, high) = tiling.tiles[cell], tiling.corners(cell)
            canvas.add(wire.moved(scale, shift) for wire in tile.wires)
            outlined = [shape for shape in tile.shapes if shape.look.get("peripheries") != 0]
            seen = [shape for shape in outlined if not (shape.lines and shape.id.endswith("label"))]
            canvas.add(replace(shape, lines=()).moved(scale, shift) for shape in seen)
            canvas.box(
                (low + high) / 2 * scale + shift, (high - low) * scale, [], style.FRAME, f"sheet-{number}"
            )
            for shape in seen:
                if shape.look.get("shape") == "hexagon" and scale > _LEAST_NAMED_SCALE:
                    beside = (shape.centre + shape.size.real / 2) * scale + shift + 2 + 4j
                    canvas.text(beside, shape.lines[:1], _SOURCE_NAME)
            size = extent([str(number)], 9) + 5
            canvas.box(high * scale + shift - size / 2, size, [str(number)], _BADGE)
        note = f"Overview. The names and numbers are on {counted(len(shifts), 'sheet')}."
        canvas.text(1j * (_HEADING_HEIGHT - 4), [note], style.NOTE | {"fontsize": 8.0})
        canvas.include(complex(room.real))
        return canvas

    def _arranged(self, room: complex) -> tuple[float, list[complex]]:
        """The overview's scale and each tile's shift. The tiles of a long strip are dealt into rows."""
        corners = [self._tiling.corners(cell) for cell in self._numbers]
        sizes = [high - low for low, high in corners]
        step = complex(max(size.real for size in sizes), max(size.imag for size in sizes)) * 1.04

        def scale_in(columns: int) -> float:
            return _fitting(complex(step.real * columns, step.imag * math.ceil(len(sizes) / columns)), room)

        columns = max(range(1, len(sizes) + 1), key=scale_in)
        in_place, dealt = _fitting(_size(self._body), room), scale_in(columns)
        if dealt < (2 if self._tiling.columns > 1 else 1) * in_place:
            return in_place, [-in_place * _top_left(*self._body.bounds)] * len(sizes)
        places = [complex(i % columns * step.real, -(i // columns) * step.imag) for i in range(len(sizes))]
        return dealt, [
            dealt * (place - _top_left(*pair)) for place, pair in zip(places, corners, strict=True)
        ]

    def _sheet(self, cell: Cell) -> Canvas:
        tile, (low, high) = self._tiling.tiles[cell], self._tiling.corners(cell)
        scale, sheet = self._scale, Canvas(_MARGIN)
        sheet.tips = self._body.tips
        shift = complex(self._side, -_HEADING_HEIGHT - _BORDER) - scale * _top_left(low, high)
        sheet.add(wire.moved(scale, shift) for wire in tile.wires)
        low, high = low * scale + shift, high * scale + shift
        shapes = [self._with_sheet(shape, cell).moved(scale, shift) for shape in tile.shapes]
        by_neighbour = defaultdict(list)
        for exit in tile.exits:
            by_neighbour[exit.to].append(replace(exit, point=exit.point * scale + shift))
        for neighbour, exits in by_neighbour.items():
            shapes += self._pointers(cell, neighbour, exits)
        sheet.add(map(self._within_room, shapes))
        name = [f"{line}:" for line in wrapped(self._name, 50, most=20)[:1] if line]
        heading = " ".join([*name, f"sheet {self._numbers[cell]} of {len(self._numbers)}"])
        sheet.text(0j, [heading if name else heading.capitalize()], _HEADING)
        sheet.include(low, high, complex(self._room.real))
        return sheet

    def _within_room(self, shape: Shape) -> Shape:
        half, room = shape.size / 2, self._room
        x = min(max(shape.centre.real, half.real), room.real - half.real)
        y = min(max(shape.centre.imag, half.imag - room.imag), -half.imag)
        return shape if complex(x, y) == shape.centre else replace(shape, centre=complex(x, y))

    def _with_sheet(self, shape: Shape, cell: Cell) -> Shape:
        if shape.points_to is None or (other := self._tiling.cell_of(shape.points_to)) == cell:
            return shape
        return replace(shape, lines=[*shape.lines, f"on sheet {self._numbers[other]}"])

    def _pointers(self, cell: Cell, neighbour: Cell, exits: list[Exit]) -> list[Shape]:
        """The words at the wires that go on to a neighbouring sheet. Those close together share them."""
        down, right = neighbour[0] - cell[0], neighbour[1] - cell[1]
        apart = 10 if right else 110
        groups: list[list[Exit]] = []
        for exit in sorted(exits, key=lambda exit: exit.point.imag if right else exit.point.real):
            if groups and abs(exit.point - groups[-1][0].point) < apart:
                groups[-1].append(exit)
            else:
                groups.append([exit])
        pointers = []
        for group in groups:
            text = f"sheet {self._numbers[neighbour]}"
            names = {self._body.tips.get(exit.wire, "").split("; ")[0] for exit in group}
            if not right:
                name = names.pop() if len(names) == 1 else ""
                text = f"{name}: {text}" if 0 < len(name) <= 16 else f"to {text}"
            size = extent([text], float(_POINTER["fontsize"]))
            away = right * (size.real / 2 + 2) if right else -1j * down * (size.imag / 2 + 1)
            pointers.append(Shape(group[0].point + away, size, [text], _POINTER))
        return pointers


def _key(explain: Explain, room: complex) -> Canvas:
    """The title and key alone, as wide as the page."""
    key = Canvas()
    key.include(0j, complex(room.real / _KEY_SCALE))
    explain(key)
    return key


def _on_page(canvas: Canvas, scale: float) -> Canvas:
    page = Canvas(_MARGIN)
    page.paste(canvas, scale)
    return page


def _least_scale(canvas: Canvas) -> float:
    sizes = (float(shape.look["fontsize"]) for shape in canvas.shapes if shape.lines)
    return LEAST_TEXT_SIZE / min(sizes, default=LEAST_TEXT_SIZE)


def _room(page: str) -> complex:
    return room_on(page) - (2 * _MARGIN + 0.1) * (1 + 1j)


def _size(canvas: Canvas) -> complex:
    low, high = canvas.bounds
    return high - low


def _top_left(low: complex, high: complex) -> complex:
    return complex(low.real, high.imag)


def _fitting(size: complex, room: complex) -> float:
    return min(room.real / max(size.real, 1), room.imag / max(size.imag, 1))
