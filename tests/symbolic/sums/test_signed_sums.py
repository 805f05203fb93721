import json
import random
from functools import partial

import networkx as nx
import pytest
import sympy

from netrel import LimitError, ModelWarning, Network, Station, check_formula, signed_sums
from netrel.symbolic.sums import expansion
from netrel.symbolic.sums import signed_sums as module
from netrel.symbolic.sums.inclusion_exclusion import inclusion_exclusion
from netrel.symbolic.sums.subgraphs import subgraphs
from tests.oracle import AWKWARD_NAMES, bridge, enumerated, grid, random_network

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")

X = {"switch": 0.97, "track": 0.95, "signal": 0.93}
Y = {"switch": 0.96, "track": 0.94, "signal": 0.92}


@pytest.fixture(params=["inclusion-exclusion", "engine"])
def method(request, monkeypatch):
    if request.param == "engine":
        monkeypatch.setattr(module, "inclusion_exclusion", partial(inclusion_exclusion, limit=0))
    return request.param


def printed(sums):
    return " + ".join(f"(-1)^{row['loops']}*({row['formula']})" for row in sums.to_dict()["sums"])


def test_the_bridge_has_the_papers_equations_15_to_17():
    a, b, c, d, e = sympy.symbols("A B C D E")
    sums = signed_sums(bridge())
    assert (
        list(sums)
        == sums[:]
        == [
            a * b + c * d + a * d * e + b * c * e,
            a * b * d * e + a * b * c * d + a * c * d * e + a * b * c * e + b * c * d * e,
            2 * a * b * c * d * e,
        ]
    )
    data = json.loads(json.dumps(sums.to_dict()))
    assert [row["value"] for row in data["sums"]] == [2.602, 2.449525, 0.81396]
    assert data["sums"][2] == {"loops": 2, "subgraphs": 2, "value": 0.81396, "formula": "2*A*B*C*D*E"}
    assert (data["reliability"], data["unreliability"]) == (0.966435, 0.033565)
    assert data["check"] == {"method": "inclusion-exclusion", "agrees": True}


@pytest.mark.parametrize("seed", range(40))
def test_every_kind_of_network_matches_state_enumeration_to_the_last_bit(seed, method):
    net = random_network(random.Random(seed), cables=6)
    sums, exact = signed_sums(net), enumerated(net)
    assert (sums.reliability, sums.unreliability) == (float(exact), float(1 - exact))
    assert (sums.check.method, sums.check.agrees) == (method, True)


@pytest.mark.parametrize("seed", range(30))
def test_expressions_are_those_that_sympy_builds_itself(seed):
    net = random_network(random.Random(seed), nodes=5, cables=8, one_way=0.1, targets=1 + seed % 2)
    terms = [(s.loops, sympy.Mul(*map(sympy.Symbol, s.components))) for s in subgraphs(net)]
    for k, expression in enumerate(signed_sums(net, check=False)):
        assert expression == sympy.Add(*(term for loops, term in terms if loops == k))


def test_awkward_names_stay_symbols_and_parse_back():
    for start in range(0, len(AWKWARD_NAMES), 5):
        names = AWKWARD_NAMES[start : start + 5]
        sums = signed_sums(net := bridge(names))
        assert sums[2] == 2 * sympy.Mul(*map(sympy.Symbol, names))
        assert check_formula(net, printed(sums)).agrees
        assert "<script>" not in sums._repr_html_()


@pytest.mark.parametrize(
    "corrupt",
    [
        lambda found: found[1:],
        lambda found: [*found, found[-1]],
        lambda found: [found[0]._replace(loops=1), *found[1:]],
        lambda found: [found[0]._replace(components=("A", "C")), *found[1:]],
    ],
)
def test_a_corrupted_enumeration_makes_each_check_disagree(corrupt, method, monkeypatch):
    monkeypatch.setattr(expansion, "subgraphs", lambda net: corrupt(subgraphs(net)))
    sums = signed_sums(bridge(reliabilities=[0.9] * 5))
    assert (sums.check.method, sums.check.agrees) == (method, False)
    assert "DISAGREES" in str(sums)


def test_the_four_by_four_grid_is_checked_over_all_184_paths():
    sums = signed_sums(grid(4))
    assert [s.subgraphs for s in sums.sums] == [184, 1914, 8556, 21604, 34190, 35345, 23948, 10277, 2538, 275]
    assert sums.reliability == pytest.approx(0.975046349577, abs=1e-12)
    assert sums.check.to_dict() == {"method": "inclusion-exclusion", "agrees": True}
    assert len(str(sums)) < 2000


def test_a_tiny_unreliability_keeps_its_digits():
    net = Network("IN", "OUT")
    for name, part in bridge().components.items():
        net.add_cable(name, *part.ends, unreliability=1e-9)
    assert signed_sums(net).unreliability == 2.000000002e-18


def test_a_cable_with_no_law_leaves_its_values_null(method):
    sums = signed_sums(bridge(reliabilities=(0.9, 0.8, 0.85, 0.95, None)))
    assert [s.value for s in sums.sums] == [None] * 3
    assert (sums.reliability, sums.unreliability, sums.check.agrees) == (None, None, True)


def test_disconnected_terminals_give_zero_with_a_warning():
    with pytest.warns(ModelWarning, match="no path"):
        sums = signed_sums(Network.from_networkx(nx.DiGraph([(1, 0)]), 0, 1))
    assert (list(sums), sums.sums[0].formula, sums.reliability, sums.check.agrees) == ([0], "0", 0, True)


def test_a_target_that_is_a_source_is_always_reached():
    sums = signed_sums(bridge().replace(target="IN"))
    assert (list(sums), sums.sums[0].formula, sums.reliability, sums.check.agrees) == ([1], "1", 1, True)


def test_a_long_chain_needs_no_recursion():
    sums = signed_sums(Network.from_networkx(nx.path_graph(10_001), 0, 10_000, reliability=0.9999))
    assert sums.reliability == pytest.approx(0.9999**10_000, rel=1e-11)
    assert (len(sums), len(sums[0].args), sums.check.agrees) == (1, 10_000, True)


@pytest.mark.parametrize(("needs", "expected"), [("any", 0.998703317140), ("all", 0.710772620855)])
def test_a_station_reports_its_subsystems(needs, expected):
    sums = signed_sums(Station(X, 0.999, Y, needs=needs))
    data = sums.to_dict()
    x, cp, y = (data["subsystems"][label]["reliability"] for label in ("X", "CP", "Y"))
    assert [sums.reliability, x * cp * y] == pytest.approx([expected] * 2, abs=1e-12)
    assert [s.subgraphs for s in sums.subsystems["X"].sums] == ([3, 3, 1] if needs == "any" else [1])
    assert (data["needs"], sums.check.agrees) == (needs, True)
    assert f"{needs} of its cable groups" in str(sums)


@pytest.mark.parametrize("seed", range(40))
def test_a_stations_convolved_sums_are_those_of_the_whole_network(seed, monkeypatch):
    rng = random.Random(seed)
    station = Station(random_network(rng, 4, 4), 0.9, random_network(rng, 4, 4))
    monkeypatch.setattr(expansion, "MAX_EXPANDED", 0 if seed % 2 else 10_000)
    sums, whole = signed_sums(station), expansion.enumerated(station)
    assert [(s.subgraphs, s.value) for s in sums.sums] == [(s.subgraphs, float(s.value)) for s in whole]
    assert [s.expand() for s in sums] == [s.expression(list(station.components)) for s in whole]
    assert sums.check.agrees
    assert check_formula(station, printed(sums)).agrees


def test_a_station_too_large_to_list_whole_still_reports():
    end = Network.from_networkx(nx.complete_graph(5), 0, 4, reliability=0.9)
    sums = signed_sums(Station(end, 0.999, end))
    assert sum(s.subgraphs for s in sums.sums) == 591**2
    assert sums.reliability == float(enumerated(end) ** 2 * 999 / 1000)
    assert sums.check.to_dict() == {"method": "engine", "agrees": True}


def test_a_refusal_names_the_subsystem():
    with pytest.raises(LimitError, match="subsystem Y"):
        signed_sums(Station(X, 0.9, grid(20).replace(all_targets=True)))
