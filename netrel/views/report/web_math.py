"""Equations for a web page. Browsers break no line within a `math` element, so each one must be short."""

from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from netrel.symbolic.export.mathml import pieces
from netrel.symbolic.formula.lines import Expression

_MOST_CHARACTERS = 24
_SIGNS = ("+", "−", "⋅", "/")


def breakable(expression: Expression) -> str:
    """MathML that can break before a sign, also within a long product or a long bracket."""
    return "<wbr>".join(short for piece in pieces(expression) for short in _split(piece))


def _split(piece: str) -> Iterator[str]:
    whole = ElementTree.fromstring(piece)
    if _length(whole) <= _MOST_CHARACTERS:
        yield piece
        return
    part, length, after_operand = Element("math"), 0, False
    for token in _flattened(whole):
        is_sign = token.tag == "mo" and token.text in _SIGNS
        if is_sign and after_operand and length > _MOST_CHARACTERS / 2:
            yield ElementTree.tostring(part, "unicode")
            part, length = Element("math"), 0
            token.set("form", "infix")
        part.append(token)
        length += _length(token)
        after_operand = token.tag != "mo" or token.text == ")"
    yield ElementTree.tostring(part, "unicode")


def _flattened(row: Element) -> Iterator[Element]:
    """The elements of a row, with those of its long brackets in their place."""
    for token in row:
        if token.tag == "mrow" and _length(token) > _MOST_CHARACTERS:
            token[0].set("form", "prefix")
            token[-1].set("form", "postfix")
            yield from _flattened(token)
        else:
            yield token


def _length(element: Element) -> int:
    return sum(map(len, element.itertext()))
