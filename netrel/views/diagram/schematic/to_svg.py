"""A canvas as SVG, written directly: Graphviz takes too long over thousands of labels."""

from html import escape

from netrel.views.diagram import style
from netrel.views.diagram.canvas import Canvas, Shape, Wire
from netrel.views.diagram.style import Look
from netrel.views.diagram.text import LINE_HEIGHT, visible

_FONTS = f"{style.FONT},Arial,'Liberation Sans','DejaVu Sans',sans-serif"
_DASHES = {"dashed": "5,2", "dotted": "1,3"}
_OUTLINES = {
    "box": (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j),
    "hexagon": (1, 0.5 + 1j, -0.5 + 1j, -1, -0.5 - 1j, 0.5 - 1j),
    "diamond": (1, 1j, -1, -1j),
}


def svg_of(canvas: Canvas) -> str:
    """Each element that has an id is a group, with its tooltip as the title."""
    low, high = canvas.page
    width, height = (high - low).real, (high - low).imag
    origin = complex(low.real, high.imag)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}pt" height="{height:.2f}pt" '
        f'viewBox="0 0 {width:.2f} {height:.2f}" font-family="{_FONTS}">',
        f'<rect width="{width:.2f}" height="{height:.2f}" fill="{style.PAPER}"/>',
    ]
    parts += [_grouped(canvas, wire.id, "edge", _wire(wire, origin)) for wire in canvas.wires]
    parts += [_grouped(canvas, shape.id, "node", _shape(shape, origin)) for shape in canvas.shapes]
    return "\n".join([*parts, "</svg>\n"])


def _grouped(canvas: Canvas, id: str, kind: str, content: str) -> str:
    if not id:
        return content
    title = f"<title>{escape(visible(canvas.tips[id]))}</title>" if id in canvas.tips else ""
    return f'<g id="{id}" class="{kind}">{title}{content}</g>'


def _wire(wire: Wire, origin: complex) -> str:
    first, *rest = (_point(point - origin) for point in wire.points)
    path = f'fill="none" d="M{first}{"C" if wire.curved else "L"}{" ".join(rest)}"'
    colour, *others = str(wire.look.get("color", style.INK)).split(":")
    content = f"<path {path} {_pen(wire.look, colour)}/>"
    for place, other in enumerate(others):  # further shared risks are stripes on the first
        stripes = f'stroke-dasharray="5,{5 * len(others)}" stroke-dashoffset="{5 * place}"'
        content += f"<path {path} {_pen(wire.look | {'style': ''}, other)} {stripes}/>"
    if wire.tip is not None:
        base = wire.points[-1]
        side = 0.35j * (wire.tip - base)
        corners = " ".join(_point(point - origin) for point in (base + side, wire.tip, base - side))
        content += f'<polygon points="{corners}" fill="{colour}"/>'
    return content


def _shape(shape: Shape, origin: complex) -> str:
    look, centre = shape.look, shape.centre - origin
    borders = int(look.get("peripheries", 1))
    content = _outline(centre, shape.size, look) if borders else ""
    if borders == 2:
        gap = min(shape.size.real / 3, shape.size.imag / 5, 4)
        content += _outline(centre, shape.size - gap * (1 + 1j), look)
    if not shape.lines:
        return content
    size = float(look["fontsize"])
    font = f'font-size="{size:g}" fill="{look.get("fontcolor", style.INK)}"'
    if "Bold" in str(look.get("fontname", "")):
        font += ' font-weight="bold"'
    if shape.left:
        centre -= shape.size.real / 2
    else:
        font += ' text-anchor="middle"'
    for place, line in enumerate(shape.lines):
        y = (place - (len(shape.lines) - 1) / 2) * LINE_HEIGHT * size + 0.35 * size - centre.imag
        content += f'<text x="{centre.real:.1f}" y="{y:.1f}" {font}>{escape(visible(line))}</text>'
    return content


def _outline(centre: complex, size: complex, look: Look) -> str:
    manner = str(look.get("style", ""))
    fill = look.get("fillcolor", style.PAPER) if "filled" in manner else "none"
    paint = f'fill="{fill}" {_pen(look, str(look.get("color", style.INK)))}'
    x, y = size.real / 2, size.imag / 2
    form = str(look.get("shape", "box"))
    if form == "box" and "rounded" in manner:
        radius = min(x, y, 4)
        across, down = f"{2 * (x - radius):.1f}", f"{2 * (y - radius):.1f}"
        turns = [
            f"a{radius:.1f} {radius:.1f} 0 0 1 {_point(radius * way)}"
            for way in (1 - 1j, -1 - 1j, -1 + 1j, 1 + 1j)
        ]
        sides = (f"h{across}", f"v{down}", f"h-{across}", f"v-{down}")
        path = "".join(side + turn for side, turn in zip(sides, turns, strict=True))
        return f'<path d="M{_point(centre + complex(radius - x, y))}{path}z" {paint}/>'
    corners = [centre + complex(way.real * x, way.imag * y) for way in _OUTLINES.get(form, _OUTLINES["box"])]
    return f'<polygon points="{" ".join(map(_point, [*corners, corners[0]]))}" {paint}/>'


def _pen(look: Look, colour: str) -> str:
    pen = f'stroke="{colour}" stroke-width="{look.get("penwidth", 1)}"'
    for manner, dashes in _DASHES.items():
        if manner in str(look.get("style", "")):
            pen += f' stroke-dasharray="{dashes}"'
    return pen


def _point(point: complex) -> str:
    return f"{point.real:.1f},{-point.imag:.1f}"
