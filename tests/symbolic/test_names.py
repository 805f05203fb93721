import json

from netrel.symbolic.names import latex_name, text_name
from tests.oracle import AWKWARD_NAMES

NAMES = [
    *AWKWARD_NAMES,
    "a b",
    "a  b",
    "a b ",
    "a\nb",
    "a\u2028b",
    "ü",
    "u\u0308",
    "A",
    "\u0391",
    "电缆",
    "0.9",
]


def test_a_text_name_is_bare_or_reads_back_as_json_on_one_line():
    for name in NAMES:
        text = text_name(name)
        assert text.isprintable()
        assert (text if text.isidentifier() else json.loads(text)) == name
    assert text_name("Würzburg") == '"Würzburg"'


def test_different_names_differ_in_latex():
    assert len(set(map(latex_name, NAMES))) == len(NAMES)


def test_a_name_that_reads_as_arithmetic_is_bracketed_in_latex():
    assert all(latex_name(name).startswith("[") for name in ("W-1", "0.9", "=1+1", "a b"))
