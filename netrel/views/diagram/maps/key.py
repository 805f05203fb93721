"""What stands below a map: its scale bar, its colour scale, its signs and its notes."""

import math
from collections.abc import Collection, Iterator

from netrel.views.diagram import style
from netrel.views.diagram.maps import svg
from netrel.views.diagram.maps.features import DASHES, PLAIN, Features
from netrel.views.diagram.text import LINE_HEIGHT, extent, is_timed, wrapped
from netrel.wording import counted, figure, names

SOURCE_FILL = str(style.SOURCE["fillcolor"])

_ROW = 13.0
_SAMPLE = 20.0


def key_of(features: Features, width: float, notes: list[str], symbols: Collection[str]) -> tuple[str, float]:
    """The key as SVG that hangs from the origin, and its height. It explains the `symbols` that are named."""
    parts, y = [], 0.0
    for row in (list(_colour_scale(features)), list(_signs(features, symbols))):
        x = 0.0
        for sample, meaning in row:
            indent = _SAMPLE + 4 if sample else 0
            length = indent + extent([meaning], svg.TEXT_SIZE).real
            if x and x + length > width:
                x, y = 0.0, y + _ROW
            words = svg.text(complex(indent, -4.5), [meaning])
            parts.append(f'<g transform="translate({x:.1f} {y + _ROW / 2:.1f})">{sample}{words}</g>')
            x += length + 8
        if row:
            y += _ROW
    lines = wrapped(" ".join(notes), int(width / (0.55 * svg.TEXT_SIZE)), most=12) if notes else []
    parts.append(svg.text(1j * (y + 2), lines, style.MUTED))
    return "".join(parts), y + 4 + len(lines) * LINE_HEIGHT * svg.TEXT_SIZE


def scale_bar(corner: complex, points_per_km: float, longest: float) -> str:
    """A bar of a round length, whose right end is at `corner`."""
    most = longest / points_per_km
    power = 10.0 ** math.floor(math.log10(most))
    km = max(size * power for size in (1, 2, 5) if size == 1 or size * power <= most)
    start = corner - km * points_per_km
    bar = svg.line([start - 3j, start, corner, corner - 3j], style.INK, 1)
    length = f"{figure(km)} km" if km >= 1 else f"{figure(1000 * km)} m"
    return f'<g class="scale-bar">{bar}{svg.text(start - 4 - 6.5j, [length], anchor="end")}</g>'


def _colour_scale(features: Features) -> Iterator[tuple[str, str]]:
    shading, scale = features.shading, features.scale
    if not (shading and scale):
        return
    yield "", f"{shading.quantity}:"
    on_lines = any(line.heat is not None for line in features.lines)
    for tick, label in scale.steps(shading.spell):
        heat = scale.heat(tick)
        if on_lines:
            yield svg.line([3, _SAMPLE - 1], style.heat_colour(heat), hot_width(heat)), label
        else:
            yield svg.dot(_SAMPLE - 5, hot_radius(heat), style.heat_colour(heat), style.MUTED), label


def hot_width(heat: float) -> float:
    return 0.2 + 0.77 * style.heat_width(heat)


def hot_radius(heat: float) -> float:
    return 2 + 3.2 * heat


def _signs(features: Features, symbols: Collection[str]) -> Iterator[tuple[str, str]]:
    middle, ends = _SAMPLE / 2, [0j, complex(_SAMPLE)]
    if any(site.source for site in features.sites):
        yield svg.hexagon(middle, 5, SOURCE_FILL), "source"
    if any(site.target for site in features.sites):
        yield svg.dot(middle, 4, "none", style.INK) + svg.dot(middle, 2, PLAIN, style.PAPER), "target"
    for name in svg.SYMBOLS:
        if name in symbols:
            yield svg.line(ends, PLAIN, 1) + svg.symbol(name, middle), name
    for state, dashes in DASHES.items():
        if any(line.state == state for line in features.lines):
            yield svg.line(ends, PLAIN, 1, dashes), state
    if features.plan:
        sample = "".join(svg.band([3, _SAMPLE - 3], 1)) if features.plan.cables else ""
        yield sample, features.plan.summary


def notes_on(features: Features) -> list[str]:
    """What the numbers on a map mean."""
    net, notes = features.net, []
    if features.shading:
        notes += features.shading.notes
    elif any(part.law for part in net.components.values()):
        horizon = f" over {counted(net.time_years, 'year')}" if is_timed(net) else ""
        notes.append(f"Numbers are reliabilities{horizon}.")
    if risks := features.risks():
        notes.append(f"Shared risks: {names(risks)}.")
    return notes
