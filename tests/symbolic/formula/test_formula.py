import json
import math
import pickle
import random
from fractions import Fraction

import networkx as nx
import pytest
import sympy

from netrel import InputError, LimitError, ModelWarning, Network, Station, check_formula, formula
from netrel.laws.scalar import Lifetime
from netrel.symbolic.formula.over_time import HAZARDS
from tests.oracle import AWKWARD_NAMES, bridge, enumerated, grid, random_network

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")


def value(result, known):
    known = {sympy.Symbol(name): sympy.sympify(number) for name, number in known.items()}
    for symbol, expression in result.definitions.items():
        assert symbol not in known
        known[symbol] = expression.xreplace(known)
    return result.expression.xreplace(known)


def exact(net):
    return {name: Fraction(repr(part.chances[0])) for name, part in net.components.items()}


def run(result):
    space = {}
    exec(result.export("python"), space)
    return space


@pytest.mark.parametrize("seed", range(40))
def test_every_form_equals_state_enumeration_exactly(seed):
    net = random_network(random.Random(seed), cables=6)
    expected = enumerated(net)
    for form in ("auto", "expanded", "sums", "factored"):
        assert value(formula(net, form), exact(net)) == expected
    assert float(value(formula(net, "time"), {"t": 3})) == pytest.approx(expected, abs=1e-14)
    q = {name: part.chances[1] for name, part in net.components.items()}
    assert run(formula(net, "factored"))["unreliability"](q) == pytest.approx(1 - expected, abs=1e-14)
    same = dict.fromkeys(net.components, Fraction(2, 7))
    polynomial = formula(net, "polynomial")
    assert value(polynomial, {"p": Fraction(2, 7)}) == value(formula(net, "expanded"), same)
    assert run(polynomial)["reliability"](Fraction(2, 7)) == value(formula(net, "expanded"), same)


def test_the_bridge_has_its_textbook_formulas():
    assert str(formula(bridge(), "polynomial")) == "F = 2*p^2 + 2*p^3 - 5*p^4 + 2*p^5"
    lines = str(formula(bridge(), "sums")).splitlines()
    assert lines[0] == "S0 = A*B + C*D + A*D*E + B*C*E"
    assert lines[2:] == ["S2 = 2*A*B*C*D*E", "F = S0 - S1 + S2"]


def test_auto_expands_only_what_is_short():
    assert [formula(net).form for net in (bridge(), grid(3), grid(5))] == ["expanded", "factored", "factored"]


@pytest.mark.parametrize(("needs", "expected"), [("any", 0.998703317140), ("all", 0.710772620855)])
def test_a_station_reads_as_its_three_subsystems(needs, expected):
    net = Station({"a": 0.97, "b": 0.95, "c": 0.93}, 0.999, {"a": 0.96, "b": 0.94, "c": 0.92}, needs=needs)
    result = formula(net)
    assert str(result).endswith("F = F_X*CP*F_Y")
    assert float(value(result, exact(net))) == pytest.approx(expected, abs=1e-12)
    q = {name: part.chances[1] for name, part in net.components.items()}
    assert run(result)["unreliability"](q) == pytest.approx(1 - expected, abs=1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_a_station_whose_ends_are_networks_is_exact(seed):
    rng = random.Random(seed)
    x, y = (random_network(rng, 3, cables, risks=0) for cables in (2, 3))
    net = Station(x, 0.9, y)
    for form in ("factored", "sums", "expanded"):
        assert value(formula(net, form), exact(net)) == enumerated(net)


def test_a_station_with_large_ends_has_sums():
    net = Station(grid(3), 0.9, grid(3))
    known = dict.fromkeys(net.components, 0.9)
    expected = 0.9 * enumerated(grid(3)) ** 2
    assert run(formula(net, "sums"))["reliability"](known) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("form", ["expanded", "sums", "factored"])
def test_the_text_export_passes_check_formula(form):
    for start in range(0, len(AWKWARD_NAMES), 5):
        net = bridge(AWKWARD_NAMES[start : start + 5])
        assert check_formula(net, formula(net, form).export("text")).agrees


@pytest.mark.parametrize(
    "names", [("F", "F_", "S0", "S1", "G1"), ("p", "t", "Q", "T1", "G2"), AWKWARD_NAMES[:5]]
)
def test_generated_names_never_collide_with_a_component(names):
    net = bridge(names)
    for form in ("sums", "factored"):
        result = formula(net, form)
        assert result.to_dict()["name"] not in names
        assert value(result, exact(net)) == Fraction("0.966435")
    assert formula(net, "polynomial").variable not in names
    assert formula(net, "time").variable not in names
    assert run(formula(net, "time"))["reliability"](2) == pytest.approx(0.966435)


def ageing():
    net = Network("a", "c")
    paper = {"shape": 1.573, "scale_years": 2.138, "reference_km": 100}
    late = {"shape": 0.7, "scale_years": 9, "location_years": 4}
    members = [{"failures_per_year": 0.1}, {"weibull": late, "age_years": 5}, 0.8, {"failures_per_year": 0.3}]
    net.add_cable("A", "a", "b", weibull=paper, length_km=2.5, age_years=20)
    net.add_cable("B", "b", "c", weibull=late, age_years=1)
    net.add_cable(
        "C", "a", "b", modes={"x": {"failures_per_100km_year": 4.85}, "y": {"weibull": late}}, length_km=3
    )
    net.add_cable("D", "a", "c", reliability=members)
    for combine in ("all", "any", 2, 3):
        net.add_cable(f"K{combine}", "b", "c", reliability=members, combine=combine)
    net.add_node("b", failures_per_year=0.01)
    return net


@pytest.mark.parametrize("years", [0, 0.5, 3, 12])
def test_r_of_t_equals_the_model_at_that_horizon(years):
    result, expected = formula(ageing(), "time"), enumerated(ageing().replace(time_years=years))
    assert float(value(result, {"t": years})) == pytest.approx(expected, rel=1e-12)
    assert run(result)["reliability"](years) == pytest.approx(expected, rel=1e-12)
    assert "does not vary" in str(result)


def test_every_kind_of_lifetime_has_an_expression():
    assert set(HAZARDS) == {
        kind for kind in Lifetime.__subclasses__() if kind.__module__.startswith("netrel")
    }


def test_a_cable_with_no_law_stays_a_symbol_in_r_of_t():
    net = Network("a", "c")
    net.add_cable("A", "a", "b", failures_per_year=2)
    net.add_cable("B", "b", "c")
    result = formula(net, "time")
    assert value(result, {"t": 0}) == sympy.Symbol("B")
    assert run(result)["reliability"](1, {"B": 0.5}) == pytest.approx(0.5 * math.exp(-2))


def test_a_tiny_unreliability_keeps_its_digits():
    unreliability = run(formula(bridge(), "factored"))["unreliability"]
    assert unreliability(dict.fromkeys("ABCDE", 1e-9)) == pytest.approx(2.000000002e-18, rel=1e-13, abs=0)


def test_germany50_has_a_factored_formula_and_a_polynomial_that_does_not_cancel():
    graph = nx.node_link_graph(pytest.importorskip("topohub").get("sndlib/germany50"), edges="edges")
    net = Network.from_networkx(nx.Graph(graph.edges), 0, 20)
    polynomial = formula(net, "polynomial")
    expected = float(value(polynomial, {"p": Fraction(9, 10)}))
    assert max(map(abs, sympy.Poly(polynomial.expression).coeffs())) > 1e16
    assert run(polynomial)["reliability"](0.9) == pytest.approx(expected, rel=1e-13)
    assert run(formula(net))["reliability"](dict.fromkeys(net.components, 0.9)) == pytest.approx(
        expected, rel=1e-13
    )


def test_a_long_chain_is_one_product():
    net = Network.from_networkx(nx.path_graph(5001), 0, 5000, reliability=0.9999)
    assert str(formula(net, "polynomial")) == "F = p^5000"
    for form in ("factored", "expanded"):
        result = formula(net, form)
        assert not result.definitions
        assert run(result)["reliability"](dict.fromkeys(net.components, 0.9999)) == pytest.approx(
            0.9999**5000
        )


def test_disconnected_terminals_give_zero_with_a_warning():
    net = Network.from_networkx(nx.Graph([(0, 1), (2, 3)]), 0, 3)
    for form in ("expanded", "sums", "factored", "polynomial", "time"):
        with pytest.warns(ModelWarning, match="no path"):
            assert value(formula(net, form), {}) == 0


def test_a_formula_past_a_limit_is_refused_with_the_way_round(monkeypatch):
    with pytest.raises(LimitError, match="factored"):
        formula(Network.from_networkx(nx.MultiGraph([(0, 1)] * 2100), 0, 1), "polynomial")
    with pytest.raises(LimitError, match="factored"):
        formula(Network.from_networkx(nx.MultiGraph([(0, 1)] * 1000), 0, 1), "polynomial").export("c")
    with pytest.raises(LimitError, match="factored"):
        formula(Network.from_networkx(nx.MultiGraph([(0, 1)] * 30), 0, 1), "expanded")
    monkeypatch.setattr("netrel.symbolic.formula.formula.MAX_GATES", 50)
    with pytest.raises(LimitError, match="analyze"):
        formula(grid(5))


def test_an_unknown_form_format_or_suffix_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="did you mean 'factored'"):
        formula(bridge(), "factor")
    with pytest.raises(InputError, match="unknown format"):
        formula(bridge()).export("fortran")
    with pytest.raises(InputError, match="suffixes"):
        formula(bridge()).save(tmp_path / "f.doc")


def test_a_formula_is_a_snapshot_that_pickles_and_is_json():
    net = bridge()
    result = formula(net, "factored")
    before = result.export("c")
    net.add_cable("Z", "IN", "OUT")
    assert pickle.loads(pickle.dumps(result)).export("c") == before
    data = json.loads(json.dumps(result.to_dict()))
    assert [f"{line['name']} = {line['formula']}" for line in [*data["definitions"], data]] == str(
        result
    ).split("\n")


def test_a_notebook_shows_latex_and_says_when_it_is_cut_short():
    assert r"2\,p^{5}" in formula(bridge(), "polynomial")._repr_latex_()
    assert "cut short" in formula(grid(5))._repr_latex_()
