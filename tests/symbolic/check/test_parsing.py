"""Whatever the text, a formula is checked or refused with a clear error."""

import json

from hypothesis import example, given, settings
from hypothesis import strategies as st

from netrel import InputError, LimitError, Network, check_formula

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=150)

PIECES = [
    *'AB+-*^()=#.,"\\ \n\r\t\0²٣é',
    *("**", "x", "x =", "0", "1", "2", "0.5", "1000", "1e999", "1e-999", "1e9999", '"A"', '"\\ud800"'),
]
WELL_FORMED = st.recursive(
    st.sampled_from(["A", "B", '"A"', "0", "1", "0.1", "1e999", "1e-999"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner),
        st.builds("(-{})^{}".format, inner, st.sampled_from([0, 1, 3, 1000])),
    ),
    max_leaves=6,
)


def parallel():
    net = Network("a", "b")
    net.add_cable("A", "a", "b")
    net.add_cable("B", "a", "b")
    return net


@SEEDED
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | WELL_FORMED)
@example("(" * 5000 + "A" + ")" * 5000)
@example("9" * 5000)
@example("A^" + "9" * 5000)
@example("1e999 * 1e999 * 1e999 * A + 1e-999 * 1e-999 * 1e-999 * B")
def test_any_text_gives_a_result_or_a_clear_error(text):
    try:
        result = check_formula(parallel(), text)
    except (InputError, LimitError) as error:
        assert str(error).encode()
    else:
        assert str(result).encode()
        assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["agrees"] == result.agrees


@settings(SEEDED, max_examples=40)
@given(WELL_FORMED)
def test_what_is_added_and_taken_away_changes_nothing(text):
    assert check_formula(parallel(), f"x = {text}\nA + B - A*B + x - {text}").agrees
    assert not check_formula(parallel(), f"x = {text}\nA + B + x - {text}").agrees
