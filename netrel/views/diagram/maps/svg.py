"""The elements of a map's SVG. Users' text enters it here only."""

import cmath
import html
import math
from collections.abc import Sequence

from netrel.views.diagram import style
from netrel.views.diagram.text import LINE_HEIGHT, visible

TEXT_SIZE = 7.5
FONTS = "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif, 'Libertinus Serif'"
"""The last is Typst's own, for a machine that has no other."""

_HOLLOW = f'fill="{style.PAPER}" stroke="{style.INK}" stroke-width="0.8"'
SYMBOLS = {
    "breaker": f'<path d="M-2.2-2.2h4.4v4.4h-4.4z" fill="{style.INK}"/>',
    "fuse": f'<path d="M-3-1.5h6v3h-6zM-3 0h6" {_HOLLOW}/>',
    "switch": f'<path d="M-1.2 2.4L1.2-2.4" stroke="{style.INK}" stroke-width="0.7"/>',
    "remote switch": f'<path d="M-3 0L0-3L3 0L0 3z" {_HOLLOW}/>',
    "open point": f'<path d="M-1.4-3.4h2.8v6.8h-2.8z" fill="{style.PAPER}"/>'
    f'<path d="M-1.4-3.4v6.8M1.4-3.4v6.8" stroke="{style.INK}" stroke-width="1.1"/>',
    "one-way": f'<path d="M-3-2.6L3.4 0L-3 2.6z" fill="{style.INK}"/>',
    "new device": f'<circle r="5" fill="{style.PLAN_FILL}" stroke="{style.PLAN_EDGE}"/>',
}
"""What sits on a cable that runs to the right, by its name in the key."""


def document(size: complex, body: Sequence[str]) -> str:
    width, height = math.floor(size.real), math.floor(size.imag)
    return "\n".join(
        [
            f'<svg width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" '
            f'xmlns="http://www.w3.org/2000/svg" class="map" font-family="{FONTS}" font-size="{TEXT_SIZE}" '
            'stroke-linejoin="round">',
            f'<rect width="{width}" height="{height}" fill="{style.PAPER}"/>',
            *body,
            "</svg>\n",
        ]
    )


def group(id: str, kind: str, tip: str, content: str) -> str:
    return f'<g id="{id}" class="{kind}"><title>{_escaped(tip)}</title>{content}</g>'


def line(points: Sequence[complex], colour: object, width: float, dashes: str = "") -> str:
    path = "L".join(f"{point.real:.1f} {point.imag:.1f}" for point in points)
    ends = f'stroke-dasharray="{dashes}"' if dashes else 'stroke-linecap="round"'
    return f'<path d="M{path}" fill="none" stroke="{colour}" stroke-width="{width:.2f}" {ends}/>'


def leader(start: complex, end: complex, colour: str) -> str:
    """The line from a part to a label that stands apart from it."""
    ends = f'x1="{start.real:.1f}" y1="{start.imag:.1f}" x2="{end.real:.1f}" y2="{end.imag:.1f}"'
    return f'<line {ends} stroke="{colour}" stroke-width="0.4"/>'


def band(points: Sequence[complex], width: float, zoom: float = 1) -> tuple[str, str]:
    """The edges and the fill of the band that marks a planned cable of this `width`."""
    return line(points, style.PLAN_EDGE, width + 3.8 * zoom + 1.5), line(
        points, style.PLAN_FILL, width + 3.8 * zoom
    )


def dot(centre: complex, radius: float, fill: str, edge: str) -> str:
    return (
        f'<circle cx="{centre.real:.1f}" cy="{centre.imag:.1f}" r="{radius:.2f}" fill="{fill}" '
        f'stroke="{edge}" stroke-width="{min(0.8, radius / 3):.1f}"/>'
    )


def hexagon(centre: complex, radius: float, fill: str) -> str:
    corners = (centre + cmath.rect(radius, turn * math.pi / 3) for turn in range(6))
    points = " ".join(f"{corner.real:.1f},{corner.imag:.1f}" for corner in corners)
    return f'<polygon points="{points}" fill="{fill}" stroke="{style.INK}" stroke-width="1.3"/>'


def rectangle(corner: complex, size: complex, edge: str, dashes: str = "none") -> str:
    return (
        f'<rect x="{corner.real:.1f}" y="{corner.imag:.1f}" width="{size.real:.1f}" height="{size.imag:.1f}" '
        f'fill="none" stroke="{edge}" stroke-width="0.6" stroke-dasharray="{dashes}"/>'
    )


def symbol(name: str, centre: complex, direction: complex = 1, zoom: float = 1) -> str:
    turn = math.degrees(cmath.phase(direction))
    place = f"translate({centre.real:.1f} {centre.imag:.1f}) rotate({turn:.0f}) scale({zoom:.2f})"
    return f'<g transform="{place}">{SYMBOLS[name]}</g>'


def text(
    top: complex,
    lines: Sequence[str],
    colour: str = style.INK,
    *,
    size: float = TEXT_SIZE,
    anchor: str = "start",
    bold: bool = False,
    halo: bool = False,
) -> str:
    """Lines that hang from `top`. A `halo` of white keeps them legible over a cable."""
    look = f'fill="{colour}" font-size="{size}" text-anchor="{anchor}"'
    if bold:
        look += ' font-weight="bold"'
    if halo:
        look += f' stroke="{style.PAPER}" stroke-width="1.8" paint-order="stroke"'
    return "".join(
        f'<text x="{top.real:.1f}" y="{top.imag + size * (0.92 + LINE_HEIGHT * row):.1f}" {look}>'
        f"{_escaped(words)}</text>"
        for row, words in enumerate(lines)
        if words
    )


def _escaped(words: str) -> str:
    return html.escape(words if words.isprintable() else visible(words), quote=False)
