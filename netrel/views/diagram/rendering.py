"""Turn SVG into PDF and PNG with Typst, which needs no system package."""

from collections.abc import Sequence

from netrel.printing.typesetter import typesetter
from netrel.views.diagram.paper import MARGIN, PAPERS

_OWN_SIZE = """
#set page(width: auto, height: auto, margin: 0pt)
#image("0.svg", width: {width}pt)
"""
# A picture that is wider than the upright page's room lies on its side.
_ON_PAPER = """
#let widths = ({widths},)
#for (number, width) in widths.enumerate() {{
  page(
    width: {paper.real}pt, height: {paper.imag}pt, margin: {margin}pt, flipped: width > {room} + 1,
    numbering: if widths.len() > 1 {{ "1 / 1" }},
    place(top + center, image(str(number) + ".svg", width: width * 1pt)),
  )
}}
"""


def pdf_of(pictures: Sequence[str], page: str | None) -> bytes:
    """A page for each picture, at its own size. With no `page`, there is one, and no paper around it."""
    if page is None:
        source = _OWN_SIZE.format(width=size_of(pictures[0]).real)
    else:
        widths = ", ".join(f"{size_of(picture).real:.2f}" for picture in pictures)
        paper = PAPERS[page]
        source = _ON_PAPER.format(widths=widths, paper=paper, margin=MARGIN, room=paper.real - 2 * MARGIN)
    with typesetter() as setter:
        return setter.pdf(source, {f"{number}.svg": picture for number, picture in enumerate(pictures)})


def png_of(picture: str, zoom: float) -> bytes:
    """The picture with `zoom` pixels to a point."""
    with typesetter() as setter:
        return setter.png(picture, size_of(picture), 72 * zoom)


def size_of(picture: str) -> complex:
    """The width and height that an SVG states, in points."""
    width, height = (picture.split(f' {key}="', 1)[1].split("pt", 1)[0] for key in ("width", "height"))
    return complex(float(width), float(height))
