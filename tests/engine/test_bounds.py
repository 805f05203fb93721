"""Certain bounds against state enumeration and the exact search, with very few states kept."""

import json
import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import netrel
from netrel import ModelWarning, Network, analyze
from netrel.cli import main
from netrel.engine import bounds, strategy
from netrel.engine.bounds import Searcher
from netrel.engine.budget import Budget
from netrel.engine.diagram.builder import Values
from netrel.engine.frontier import compiled_search, partition
from netrel.engine.frontier.dropping import Dropping
from netrel.engine.frontier.heaviest import heaviest
from netrel.engine.ordering import without_kernels
from netrel.engine.ordering.order import Order
from netrel.engine.reduction.cores import single_source
from netrel.network.to_problem import chances_of, problem_of
from tests.engine.test_exact import KINDS
from tests.oracle import enumerated, grid, random_network

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")


def holds(result, unreliability):
    if result.method == "exact":
        return result.unreliability == pytest.approx(float(unreliability), rel=1e-12, abs=0)
    low, high = result.interval
    inside = Fraction(low) <= unreliability <= Fraction(high) and low <= result.unreliability <= high
    return result.method == "bounded" and inside


def width(result):
    return (result.interval[1] - result.interval[0]) / result.unreliability


def test_the_heaviest_stay_and_of_equals_the_earlier():
    masses = np.array([1.0, 4.0, 2.0, 2.0, 8.0, 2.0])
    assert [(list(kept), rest) for kept, rest in (heaviest(masses, 3), heaviest(masses, 9, floor=4))] == [
        ([1, 2, 4], 5.0),
        ([1, 4], 7.0),
    ]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("path", ["plain", "compiled"], indirect=True)
def test_the_bounds_hold_the_enumerated_answer(kind, path):
    rng, methods = random.Random(kind), set()
    for _ in range(15):
        net = random_network(rng, 5, 9, **KINDS[kind])
        expected = 1 - enumerated(net)
        for states in (1, 4, 8):
            result = analyze(net, method="bounded", max_states=states)
            assert holds(result, expected)
            methods.add(result.method)
    assert "bounded" in methods


@pytest.mark.parametrize("kind", ["shared risks", "everything"])
def test_states_are_dropped_with_all_their_lanes(kind):
    rng, gaps = random.Random(kind), []
    for _ in range(20):
        net = random_network(rng, 5, 9, **KINDS[kind])
        values, required = Values(*chances_of(net)), []
        core = single_source(problem_of(net), required)
        links = [link for link in core.links if link.tail != link.head]
        if not core.targets or {end for link in links for end in link[:2]} != set(range(len(core.nodes))):
            continue
        budget, order = Budget(1e6, 1e6, print), Order(replace(core, links=links))
        plan = order.plan(budget, lanes=True)
        found = Searcher(values.p, values.q, plain=False)(plan, budget, Dropping(len(plan.steps), keep=3))
        rest = values.p[values.series(required)]
        assert rest * found.success - 1e-14 <= enumerated(net) <= rest * (found.success + found.gap) + 1e-14
        assert found.success + found.failure + found.gap == pytest.approx(1, abs=1e-14)
        gaps.append(found.gap * any(plan.lane_risks))
    assert any(gaps)


@pytest.mark.parametrize("kind", ["several targets", "failing nodes", "shared risks"])
@pytest.mark.parametrize("path", ["compiled"], indirect=True)
def test_the_wide_state_matches_enumeration(kind, path, monkeypatch):
    monkeypatch.setattr(partition, "fits", lambda slots, risk_bits: False)
    rng = random.Random(kind)
    for _ in range(15):
        net = random_network(rng, 5, 9, **KINDS[kind])
        for method in ("exact", "bounded"):
            assert holds(analyze(net, method=method), 1 - enumerated(net))


def test_a_frontier_of_many_words_agrees_with_the_count_of_small_cuts():
    """Each corner has one cut of two cables, and two of three."""
    q = 2.0**-20
    result = analyze(grid(26, 1 - q), method="bounded", precision=1e-8)
    assert result.unreliability == pytest.approx(2 * q**2 + 4 * q**3, rel=1e-8)


def test_several_cores_share_one_interval():
    net = Network(0, 72)
    for core in range(3):
        for link in nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 5)).edges:
            net.add_cable(f"{core} {link}", *(24 * core + end for end in link), reliability=0.9)
    expected = 1 - 0.975556589505**3
    for states in (4, 20, 60):
        result = analyze(net, method="bounded", max_states=states)
        assert result.interval[0] < expected < result.interval[1]


@pytest.mark.parametrize("precision", [1e-2, 1e-5, 1e-8])
def test_the_bounds_stop_at_the_precision(precision, monkeypatch):
    monkeypatch.setattr(bounds, "_FIRST_KEEP", 4)
    monkeypatch.setattr(compiled_search, "_SHARD_FROM", 128)
    monkeypatch.setattr(without_kernels, "_QUICK_SECONDS", 0.0)
    result = analyze(grid(9, 0.98), method="bounded", precision=precision)
    assert precision / 1000 < width(result) <= precision
    assert holds(result, analyze(grid(9, 0.98), method="exact").unreliability)


@pytest.mark.parametrize("reliability", [0.9999, 0.9, 0.01])
def test_auto_drops_nothing_that_reaches_a_digit_of_either_chance(reliability, monkeypatch):
    monkeypatch.setattr(strategy, "_WORTH_DROPPING", 0)
    found, exact = analyze(grid(9, reliability)), analyze(grid(9, reliability), method="exact")
    assert found.method == "exact"
    assert found.reliability == pytest.approx(exact.reliability, rel=1e-13, abs=0)
    assert found.unreliability == pytest.approx(exact.unreliability, rel=1e-13, abs=0)


def test_auto_seeks_nine_digits_unless_a_precision_is_given(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(bounds, "_FIRST_KEEP", 4)
    net = grid(10, 0.99)
    unstated, stated = analyze(net, max_states=6000), analyze(net, max_states=6000, precision=0.01)
    assert (unstated.method, unstated.seed, unstated.samples) == ("bounded", None, None)
    assert "6,000" in unstated.reason and width(unstated) <= 1e-9 < width(stated) <= 0.01

    netrel.save(net, model := tmp_path / "grid.toml")
    for flags, expected in (([], unstated), (["--precision", "0.01"], stated)):
        assert main(["analyze", str(model), "--max-states", "6000", "--json", *flags]) == 0
        assert json.loads(capsys.readouterr().out)["interval"] == pytest.approx(expected.interval, rel=1e-6)


def test_bounds_that_fall_short_say_so():
    with pytest.warns(ModelWarning, match="the bounds stopped .* short of a precision of 1e-06"):
        analyze(grid(6), method="bounded", max_states=10, precision=1e-6)


def test_nothing_calls_certain_bounds_an_estimate(tmp_path):
    net, settings = grid(5), {"method": "bounded", "max_states": 20}
    netrel.save(net, tmp_path / "grid.toml")
    for text in (
        str(analyze(net, **settings)),
        str(netrel.batch(tmp_path, jobs=1, **settings)),
        " ".join(netrel.report(net, **settings).summary),
    ):
        assert "certain" in text and not any(word in text for word in ("95 %", "estimate", "sampl"))
