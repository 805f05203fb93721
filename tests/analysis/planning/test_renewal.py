"""`renew` against every plan tried in exact fractions, and against closed forms."""

import itertools
import json
import math
import pickle
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import netrel
from netrel import InputError, ModelWarning, Network, renew
from netrel.analysis.planning import unreliability as searches
from netrel.analysis.planning.branch_and_bound import search
from netrel.analysis.planning.plans import Best
from tests.oracle import AWKWARD_NAMES, grid, random_network, works

pytestmark = pytest.mark.filterwarnings("ignore:no path leads")

STATION = Path(__file__).parents[3] / "models" / "large-station.toml"
WEAR = {"shape": 2, "scale_years": 10}


def worn(age):
    """The unreliability under WEAR over one year."""
    return -math.expm1(-(2 * age + 1) / 100)


def network(cables, new=0.001):
    """From s to t, of cables (name, from, to, unreliability, cost), with a type called "new"."""
    net = Network("s", "t")
    net.add_type("new", unreliability=new)
    for name, start, end, q, cost in cables:
        net.add_cable(name, start, end, unreliability=q, cost=cost)
    return net


def aged(shape, rng, scale):
    """A network laid out like `shape`, with ages and costs. A small `scale` makes everything reliable."""
    net = Network(list(shape.sources), list(shape.targets))
    sound_nodes = [node for node in shape.nodes.values() if node.law is None]
    for part in [*shape.components.values(), *sound_nodes]:
        if part.kind == "cable":
            age = rng.choice([0, 1, 5, 5, 20, 60, 300])
            law = {"shape": 2, "scale_years": 10 / scale**0.5, "location_years": rng.choice([0, 0, 0, 1])}
            cost = rng.choice([0, 0.1, 0.1, 0.2, 0.3, 0.7, 1.1])
            layout = {"one_way": part.one_way, "risks": list(part.risks)}
            net.add_cable(part.name, *part.ends, weibull=law, age_years=age, cost=cost, **layout)
        else:
            add, name = (net.add_risk, part.name) if part.kind == "risk" else (net.add_node, part.ends[0])
            add(name, unreliability=part.chances and part.chances[1] * scale**2)
    return net


def every_plan(net, names):
    """The cost and unreliability of each set of `names`, from all states, with sums of positive terms."""
    parts = list(net.components.values())
    states = itertools.product((False, True), repeat=len(parts))
    table = [
        not works(net, {p.name for p, down in zip(parts, state, strict=True) if down}) for state in states
    ]
    table = np.reshape(table, [2] * len(parts)).astype(float)
    for part in parts:
        new = part.law.chances(1, part.service._replace(age_years=0))
        table = np.tensordot(table, np.transpose([part.chances, new]), (0, 0))
    plans = {}
    for size in range(len(names) + 1):
        for plan in itertools.combinations(names, size):
            cost = sum(Fraction(repr(net.components[name].properties["cost"])) for name in plan)
            plans[plan] = cost, table[tuple(int(part.name in plan) for part in parts)]
    return plans


@pytest.mark.parametrize("scale", [1, 1e-2, 1e-9])
@pytest.mark.parametrize("seed", range(25))
def test_the_plan_is_the_cheapest_of_the_best_that_brute_force_finds(seed, scale):
    rng = random.Random(seed)
    net = aged(random_network(rng, 5, 8, failing=1, risks=1), rng, scale)
    if seed % 5 == 0:
        net = net.replace(failed="c0")
    plans = every_plan(net, renew(net, 0).candidates)
    for budget in ("0", "0.3", "0.6", "1.4", "100"):
        result = renew(net, float(budget))
        within = [pair for pair in plans.values() if pair[0] <= Fraction(budget)]
        least = min(q for _, q in within)
        cost, q = plans[tuple(result.replace)]
        assert result.optimal and result.cost == float(cost) <= float(budget)
        assert [q, result.unreliability_after] == pytest.approx([least] * 2, rel=3e-12, abs=0)
        assert cost <= min(cost for cost, q in within if q <= least * (1 + 1e-14))
        assert result.unreliability_before == pytest.approx(plans[()][1], rel=1e-12, abs=0)
        for name in result.replace:
            assert plans[tuple(other for other in result.replace if other != name)][1] > q
        by_age = plans[tuple(result.oldest_first["replace"])][1]
        assert result.oldest_first["unreliability_after"] == pytest.approx(by_age, rel=3e-12, abs=0)
        assert result.gain_over_oldest_first >= 0

        # The search must not lean on the heuristic, and must be honest when it is cut short.
        limit = result._plans.affordable(Fraction(budget))
        for effort in (1, 3e5, 1e6, 1e12):
            best = Best(result._plans, np.zeros(len(result.candidates), bool))
            if (bound := search(result._plans, limit, best, effort)) is None:
                assert best.value == pytest.approx(least, rel=3e-12, abs=0)
                assert best.cost * result._plans.unit <= min(c for c, q in within if q <= least * (1 + 1e-14))
            else:
                assert effort < 1e12 and bound <= least * (1 + 1e-12)


def test_sixteen_candidates_on_a_grid_agree_with_all_plans():
    net = aged(grid(4), random.Random(3), 0.1)
    names = renew(net, 0).candidates[:16]
    result = renew(net, 1.5, candidates=names)
    plans = (np.arange(2**16)[:, None] >> np.arange(16) & 1).astype(bool)
    parts = [net.components[name] for name in names]
    plans = plans[plans @ [round(10 * part.properties["cost"]) for part in parts] <= 15]
    q = {
        part.name: np.where(
            column, part.law.chances(1, part.service._replace(age_years=0))[1], part.chances[1]
        )
        for part, column in zip(parts, plans.T, strict=True)
    }
    assert result.optimal
    assert result.unreliability_after == pytest.approx(netrel.compile(net).unreliability(q).min(), rel=1e-11)


def test_an_unreliability_near_1e_18_keeps_its_digits():
    net = network([("A", "s", "t", 2e-9, 1), ("B", "s", "t", 3e-9, 1)], new=1e-9)
    result = renew(net, 1, new_type="new")
    assert result.replace == ["B"]
    assert result.unreliability_after == pytest.approx(2e-18, rel=1e-13, abs=0)


@pytest.mark.parametrize(("length", "q"), [(2, 0.99), (2, 1.0), (4, 1.0)])
def test_the_heuristic_sees_a_route_whose_cables_gain_only_together(length, q, monkeypatch):
    monkeypatch.setattr(searches, "search", lambda *_: 0.0)
    cables = [("main", "s", "m0", 0.2, 1000)]
    for route, cost in (("dear", 13), ("cheap", 12)):  # the dear one does not fit
        nodes = ["s", *(f"{route}{i}" for i in range(1, length)), "m0"]
        cables += [(f"{route}{i}", *nodes[i : i + 2], q, cost) for i in range(length)]
    cables += [(f"decoy{i}", f"m{i}", f"m{i + 1}" if i < 149 else "t", 0.002, 1) for i in range(150)]
    result = renew(network(cables), 12 * length, new_type="new")
    assert result.replace == [f"cheap{i}" for i in range(length)]


def test_a_search_that_runs_out_of_effort_says_so_and_gives_a_true_bound(monkeypatch):
    net = aged(grid(4), random.Random(1), 0.1)
    exact = renew(net, 1)
    monkeypatch.setattr(searches, "EFFORT", 1)
    monkeypatch.setattr(searches, "EFFORT_FOR_FEW", 1)
    rough = renew(net, 1)
    assert exact.optimal and not rough.optimal and "heuristic" in str(rough)
    assert rough.lower_bound <= exact.unreliability_after <= rough.unreliability_after * (1 + 1e-12)
    assert rough.unreliability_after <= rough.oldest_first["unreliability_after"]


@pytest.mark.parametrize("spur", [1, 1e-30, 1e30])
def test_costs_add_as_the_decimals_typed(spur):
    net = network([("A", "s", "m", 0.1, 0.1), ("B", "m", "t", 0.1, 0.2), ("spur", "m", "x", 0.5, spur)])
    result = renew(net, 0.3, new_type="new")
    assert (result.replace, result.cost) == (["A", "B"], 0.3)
    assert renew(net, 0.29999999999999993, new_type="new").replace == ["A"]
    assert renew(net, 1e300, new_type="new").replace == ["A", "B"]


def test_oldest_first_skips_what_does_not_fit():
    net = Network(0, 4)
    for i, (age, cost) in enumerate([(10, 1), (40, 3), (30, 2), (10, 1)]):
        net.add_cable(f"c{i}", i, i + 1, weibull=WEAR, age_years=age, cost=cost)
    assert renew(net, 4).oldest_first["replace"] == ["c0", "c1"]


def test_every_member_of_a_bundle_restarts_or_takes_the_new_type_at_its_own_length():
    net = Network("s", "t")
    net.add_type("PE", failures_per_100km_year=1, age_years=9)
    members = [{"weibull": WEAR, "age_years": 30, "length_km": 2}, {"modes": {"wear": {"weibull": WEAR}}}]
    net.add_cable("A", "s", "t", reliability=members, combine="any", age_years=5, length_km=1, cost=1)
    result = renew(net, 1)
    assert result.unreliability_before == pytest.approx(worn(30) * worn(5))
    assert result.unreliability_after == pytest.approx(worn(0) ** 2)
    assert result.cables[0]["age_years"] == 30
    assert renew(net, 1, new_type="PE").unreliability_after == pytest.approx(
        math.expm1(-0.02) * math.expm1(-0.01)
    )


def test_a_cable_keeps_its_length_and_takes_the_price_of_the_new_type_unless_it_has_its_own():
    net = Network("s", "t")
    net.add_type("old", failures_per_100km_year=5, length_km=3, cost=1)
    net.add_type("PE", failures_per_100km_year=1, length_km=50, cost=7)
    net.add_cable("A", "s", "m", type="old")
    net.add_cable("B", "m", "t", type="old", cost=2)
    result = renew(net, 10, new_type="PE")
    assert (result.cost, result.unreliability_after) == (9, pytest.approx(-math.expm1(-0.06)))


def test_a_station_is_renewed_group_by_group():
    def group(age):
        return {"type": "paper", "age_years": age, "cost": 1}

    types = {"paper": {"weibull": WEAR}, "PE": {"reliability": 1}}
    station = netrel.Station({"a": group(30), "b": group(20)}, 1, {"a": group(15)}, types=types)
    result = renew(station, 1)
    assert result.replace == ["Y.a"]
    assert result.unreliability_after == pytest.approx(1 - (1 - worn(30) * worn(20)) * (1 - worn(0)))
    perfect = renew(station, 3, new_type="PE")
    assert (perfect.cost, perfect.unreliability_after) == (2, 0)


def test_a_cable_out_of_service_stays_out_and_needs_no_cost():
    net = network([("A", "s", "t", 0.1, None), ("B", "s", "t", 0.2, 1)]).replace(failed="A")
    result = renew(net, 5, new_type="new")
    assert (result.replace, result.out_of_service, result.unreliability_after) == (["B"], ["A"], 0.001)
    assert "out of service" in str(result)
    with pytest.warns(ModelWarning, match="'A': out of service"):
        renew(net, 5, new_type="new", candidates=["A", "B"])


def test_nothing_is_spent_on_a_disconnected_network():
    with pytest.warns(ModelWarning, match="no path"):
        result = renew(network([("A", "s", "m", 0.1, 0), ("B", "x", "t", 0.1, 1)]), 5, new_type="new")
    assert (result.replace, result.unreliability_after, result.optimal) == ([], 1, True)


@pytest.mark.parametrize(
    ("law", "why"),
    [
        ({"reliability": 0.9}, "fixed probability"),
        ({"failures_per_year": 0.1, "age_years": 30}, "constant rate"),
        ({"weibull": WEAR}, "age_years is 0"),
        ({"weibull": {"shape": 1, "scale_years": 7}, "age_years": 31}, "no less reliable"),
        ({"weibull": {"shape": 0.5, "scale_years": 7}, "age_years": 31}, "no less reliable"),
    ],
)
def test_a_model_that_replacement_cannot_improve_is_told_why(law, why):
    net = Network("s", "t")
    net.add_cable("A", "s", "t", cost=1, **law)
    with pytest.raises(InputError, match=f"'A': .*{why}"):
        renew(net, 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "cable 'B': no cost"),
        ({"budget": -1}, "budget must be"),
        ({"budget": math.nan}, "budget must be"),
        ({"new_type": "neww"}, "did you mean 'new'"),
        ({"new_type": "bare"}, "type 'bare': no failure law"),
        ({"new_type": "long"}, "cable 'A' as type 'long': length_km is missing"),
        ({"new_type": "poor"}, "'A', 'B': type 'poor' is no more reliable"),
        ({"candidates": []}, "candidates is empty"),
        ({"candidates": ["Z"]}, "unknown cable 'Z'"),
        ({"candidates": [["A"]]}, "must be text"),
        ({"candidates": "trench"}, "is a risk"),
    ],
)
def test_bad_input_is_named(arguments, message):
    net = network([("A", "s", "t", 0.1, 1), ("B", "s", "t", 0.1, None)])
    net.add_type("bare", cost=1)
    net.add_type("long", failures_per_100km_year=1)
    net.add_type("poor", reliability=0.5)
    net.add_risk("trench", reliability=0.9)
    assert renew(net, 1, new_type="new", candidates="A").replace == ["A"]
    with pytest.raises(InputError, match=message):
        renew(net, **{"budget": 1, "new_type": "new"} | arguments)


def test_the_curve_falls_through_the_chosen_plan_and_stays_below_oldest_first():
    net = netrel.load(STATION)
    result = pickle.loads(pickle.dumps(renew(net, 100_000)))
    budgets, best, oldest = map(np.array, zip(*result._curve(), strict=True))
    assert best[0] == result.unreliability_before and best[budgets == 100_000] == result.unreliability_after
    assert (np.diff(best) <= 1e-15).all() and (best <= oldest + 1e-15).all()
    assert best[10] == pytest.approx(renew(net, budgets[10]).unreliability_after)


@pytest.mark.parametrize(("cost", "new"), [(0, 0), (1, 1e-9)])
def test_awkward_names_and_extreme_values_are_shown_and_plotted(cost, new):
    result = renew(
        network([(name, "s", "t", 0.5, cost) for name in AWKWARD_NAMES[-6:]], new), 2, new_type="new"
    )
    assert "<script>" not in result._repr_html_()
    assert b"<svg" in netrel.plot(result)._render(".svg")


def test_the_command_prints_json_and_plots_without_loading_numba(tmp_path):
    arguments = ["renew", str(STATION), "--budget", "60000", "--new-type", "PE", "--json"]
    arguments += ["--candidate", "WX1", "--candidate", "WX6", "--plot", str(tmp_path / "plan.svg")]
    command = [sys.executable, "-X", "importtime", "-m", "netrel", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True, cwd=STATION.parents[1])
    expected = renew(netrel.load(STATION), 60000, new_type="PE", candidates=["WX1", "WX6"])
    assert json.loads(done.stdout) == expected.to_dict()
    assert " numba" not in done.stderr and (tmp_path / "plan.svg").stat().st_size
