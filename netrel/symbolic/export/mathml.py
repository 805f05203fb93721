"""Presentation MathML: a table with one row for each line, and further rows for a long one."""

import re
from dataclasses import replace
from html import escape

from netrel.symbolic.export.notation import Notation, plain_number, rows
from netrel.symbolic.formula.lines import Expression, Listing
from netrel.symbolic.names import text_name

_BRACKETS = "<mrow><mo>(</mo>%s<mo>)</mo></mrow>"
_APPLY = "<mo>&#x2061;</mo>"
_MATHML = Notation(
    name=lambda name: f"<mi>{escape(text_name(name), quote=False)}</mi>",
    number=lambda value: f"<mn>{plain_number(value)}</mn>",
    templates={
        "/": "%s<mo>/</mo>%s",
        "^": "<msup>%s%s</msup>",
        "exp": f"<mi>exp</mi>{_APPLY}{_BRACKETS}",
        "log": f"<mi>ln</mi>{_APPLY}{_BRACKETS}",
        "erfc": f"<mi>erfc</mi>{_APPLY}{_BRACKETS}",
        "max": f"<mi>max</mi>{_APPLY}" + _BRACKETS % "%s<mo>,</mo>%s",
        "min": f"<mi>min</mi>{_APPLY}" + _BRACKETS % "%s<mo>,</mo>%s",
    },
    plus="<mo>+</mo>",
    minus="<mo>&#x2212;</mo>",
    negative="<mo>&#x2212;</mo>",
    times="<mo>&#x22C5;</mo>",
    brackets=_BRACKETS,
)
_WORDS = re.compile(r"[^\W\d][\w.]*( [\w.]+)*")
_PAGE = replace(
    _MATHML, name=lambda name: f"<mi>{name}</mi>" if _WORDS.fullmatch(name) else _MATHML.name(name)
)
"""Typeset, a name needs quotation marks only if it could be taken for a number or an operation."""
_LEFT = '<mtd columnalign="left" style="text-align: left">'  # browsers read the style, others the attribute


def pieces(expression: Expression) -> list[str]:
    """An expression as short `math` elements, between which a page can break its lines."""
    infix = '<mo form="infix">'  # a sign that opens a piece still stands between two terms
    first, *rest = rows(_PAGE, expression, 6)
    return [f"<math>{row}</math>" for row in (first, *(row.replace("<mo>", infix, 1) for row in rest))]


def mathml(listing: Listing) -> str:
    table = [f"<mtd/>{_LEFT}<mtext>{escape(note, quote=False)}</mtext></mtd>" for note in listing.notes]
    for name, expression in listing.lines:
        for place, row in enumerate(rows(_MATHML, expression, 16)):
            left = "" if place else f"{_MATHML.name(name)}<mo>=</mo>"
            table.append(f"<mtd>{left}</mtd>{_LEFT}{row}</mtd>")
    body = "".join(f"<mtr>{row}</mtr>\n" for row in table)
    document = (
        f'<math xmlns="http://www.w3.org/1998/Math/MathML" display="block"><mtable>\n{body}</mtable></math>\n'
    )
    return document.encode("ascii", "xmlcharrefreplace").decode()  # right in a page of any encoding
