from xml.etree import ElementTree

from netrel.symbolic.export.mathml import pieces
from netrel.views.report.web_math import breakable


def texts(elements):
    return ["".join(ElementTree.fromstring(element).itertext()) for element in elements]


def test_a_long_product_with_a_long_bracket_is_split_and_reads_the_same():
    product = ("*", *(f"K{place}" for place in range(30)))
    expression = ("+", ("*", "a<b", ("+", 1.0, ("-", product))), ("-", ("^", "x", 2.0)))
    parts = texts(breakable(expression).split("<wbr>"))
    assert "".join(parts) == "".join(texts(pieces(expression)))
    assert len(parts) > 5 and max(map(len, parts)) <= 24
