import json
import random

import pytest
import sympy

from netrel import InputError, Network, check_formula, formula, signed_sums
from netrel.symbolic.check import check_formula as check
from tests.oracle import AWKWARD_NAMES, bridge, random_network

BRIDGE = """
# Condition on the crossing cable.
joined = (A + C - A*C) * (B + D - B*D)
apart = 1 - (1 - A*B) *
    (1 - C*D)
F = E*joined
    + (1 - E)*apart
"""


def three_groups():
    net = Network("X", "CP")
    for name in ("c1", "c2", "c3"):
        net.add_cable(name, "X", "CP")
    return net


def test_the_papers_equations_29_and_30_fail():
    result = check_formula(
        three_groups(),
        """S0 = c1 + c2 + c3
        S1 = c1*c2 + c1*c3 + c2*c3
        S2 = c1^2*c2*c3 + c1*c2^2*c3 + c1*c2*c3**2
        S3 = c1*c2*c2*c3*c1*c3
        S0 - S1 + S2 - S3""",
    )
    assert not result.agrees
    assert [(row.term, row.expected, row.given) for row in result.differences] == [
        ("c1*c2*c3", 1, 0),
        ("c1^2*c2*c3", 0, 1),
        ("c1*c2^2*c3", 0, 1),
        ("c1*c2*c3^2", 0, 1),
        ("c1^2*c2^2*c3^2", 0, -1),
    ]
    assert "c1^2*c2^2*c3^2" in str(result)


@pytest.mark.parametrize(("steps", "method"), [(check.MAX_STEPS, "inclusion-exclusion"), (0, "engine")])
def test_both_methods_tell_a_right_formula_from_a_wrong_one(steps, method, monkeypatch):
    monkeypatch.setattr(check, "MAX_STEPS", steps)
    for text, agrees in [
        (BRIDGE, True),
        (BRIDGE + "+ 0.1*A + .2*A - 3e-1*A + -B^2 + (-B)^2 + 0*C + D^0 - 1", True),
        (BRIDGE.replace("E*joined", "E^2*joined"), False),
        (BRIDGE + "+ 1e-30", False),
    ]:
        result = check_formula(bridge(), text)
        assert (result.agrees, result.method) == (agrees, method)


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("seed", range(20))
def test_a_sympy_total_agrees_until_a_term_is_added(seed):
    net = random_network(random.Random(seed))
    total = sum((-1) ** k * s for k, s in enumerate(signed_sums(net, check=False)))
    assert check_formula(net, total).agrees
    wrong = check_formula(net, total + 0.5 * sympy.Symbol("c0", positive=True) ** 2)
    assert json.loads(json.dumps(wrong.to_dict()))["differences"] == [
        {"term": "c0^2", "expected": 0, "given": 0.5}
    ]


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        (" # nothing", "empty"),
        ("x = A\nx + a", "line 2: unknown component 'a'; did you mean 'A'"),
        ("A B", "unexpected 'B'"),
        ("A / B", "unexpected '/'"),
        ("A)", "unexpected"),
        ("(A", "not closed"),
        ("A +", "missing"),
        ("A^-1", "power"),
        ("A^99999999999", "power"),
        ("9^9^9", "unexpected"),
        ("1e999999999", "digits"),
        ('"A', "expected a name"),
        (r'"\q"', "JSON string"),
        ("A\nB", "line 1: every line but the last"),
        ("A = B\nA", "already a component"),
        ("print(1)", "unknown component"),
        (sympy.exp(sympy.Symbol("A")), "exp is not"),
        (sympy.E, "Exp1 is not"),
        (1 / sympy.Symbol("A"), "power"),
        (float("nan"), "NaN is not"),
        (None, "text or a SymPy expression"),
    ],
)
def test_a_bad_formula_is_a_one_line_error(formula, message):
    with pytest.raises(InputError, match=message) as caught:
        check_formula(bridge(), formula)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize("formula", ["(A + B + C + D + E)^1000", "((9^999)^999)^999", "((A^999)^999)^999"])
def test_a_formula_that_would_blow_up_is_compared_without_expanding(formula):
    assert check_formula(bridge(), formula).to_dict() == {
        "agrees": False,
        "method": "engine",
        "differences": None,
    }


def test_deep_brackets_need_no_recursion():
    assert check_formula(three_groups(), "(" * 5000 + "1 - (1-c1)*(1-c2)*(1-c3)" + ")" * 5000).agrees


@pytest.mark.parametrize("form", ["expanded", "sums", "factored"])
def test_exported_text_parses_back_and_agrees(form):
    for start in range(0, len(AWKWARD_NAMES), 5):
        net = bridge(AWKWARD_NAMES[start : start + 5])
        assert check_formula(net, formula(net, form).export("text")).agrees
