"""The exact engine against state enumeration, closed forms and its own second path."""

import math
import random
from fractions import Fraction

import networkx as nx
import pytest
import topohub

import netrel
from netrel import Network, analyze
from netrel.engine.compiler import compile_problem
from netrel.engine.frontier import compiled_search, partition
from netrel.engine.ordering import order
from netrel.network.to_problem import problem_of
from tests.benchmarks import shapes
from tests.oracle import bridge, enumerated, grid, random_network, stated_reliabilities

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")

KINDS = {
    "two terminals": dict(one_way=0, failing=0, risks=0, sources=1, targets=1),
    "several targets": dict(one_way=0, failing=0, risks=0, sources=1, targets=4),
    "several sources": dict(one_way=0, failing=1, risks=0, sources=3, targets=2),
    "failing nodes": dict(one_way=0, failing=3, risks=0, sources=1, targets=2),
    "one-way cables": dict(one_way=0.4, failing=0, risks=0, sources=1, targets=3),
    "shared risks": dict(one_way=0, failing=0, risks=3, sources=1, targets=2),
    "everything": dict(failing=2, risks=2),
}


def close(value, expected):
    return value == pytest.approx(float(expected), rel=1e-11, abs=0)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_model_matches_state_enumeration(kind, path):
    rng = random.Random(kind)
    for _ in range(25):
        net = random_network(rng, rng.randint(4, 5), 8, **KINDS[kind])
        expected, result = enumerated(net), analyze(net, method="exact")
        assert close(result.reliability, expected) and close(result.unreliability, 1 - expected)
        chances = list(stated_reliabilities(net).values())
        assert compile_problem(problem_of(net)).fold(chances, [1 - p for p in chances]) == (
            expected,
            1 - expected,
        )


def test_every_law_reaches_the_engine_as_the_model_states_it():
    rng = random.Random(3)
    weibull = {"shape": 1.6, "scale_years": 20, "location_years": 4, "reference_km": 2}
    members = [0.9, {"type": "paper", "age_years": 9}, {"failures_per_100km_year": 5}]
    laws = [
        {},
        {"failures_per_year": 0.1},
        {"lognormal": {"median_years": 15, "sigma": 0.8, "reference_km": 3}},
        {"modes": {"digging": {"failures_per_100km_year": 4}, "wear": {"weibull": weibull}}},
        {"unreliability": [0.1, 0.4]},
        {"out_of_service": True},
        *({"reliability": members, "combine": combine} for combine in ("mean", "any", "all", 2)),
    ]
    for _ in range(30):
        net = Network(0, 3, time_years=rng.uniform(0.5, 5))
        net.add_type("paper", weibull=weibull)
        for name, ends in zip("ABCDE", [(0, 1), (1, 3), (0, 2), (2, 3), (1, 2)], strict=True):
            service = {"age_years": rng.choice([0, 3, 25]), "length_km": rng.uniform(0.2, 4)}
            net.add_cable(name, *ends, type="paper", **service, **rng.choice(laws))
        assert close(analyze(net).reliability, enumerated(net))


@pytest.mark.parametrize("kind", KINDS)
def test_the_compiled_path_matches_the_plain_one_on_larger_networks(kind, monkeypatch):
    rng = random.Random(kind)
    monkeypatch.setattr(compiled_search, "_SHARD_FROM", 150)
    for _ in range(20):
        net = random_network(rng, 12, 24, **KINDS[kind])
        monkeypatch.setattr(order, "PLAIN_WORK", math.inf)
        expected = netrel.compile(net).unreliability()
        monkeypatch.setattr(order, "PLAIN_WORK", -1)
        assert close(analyze(net).unreliability, expected)
        assert close(netrel.compile(net).unreliability(), expected)


@pytest.mark.parametrize("lane_bits", [0, 2, 12])
def test_risks_give_one_answer_in_lanes_and_in_states(lane_bits, monkeypatch):
    rng = random.Random(4)
    monkeypatch.setattr(order, "_LANE_BITS", lane_bits)
    for _ in range(15):
        net = random_network(rng, 10, 20, risks=7)
        assert close(analyze(net).unreliability, netrel.compile(net).unreliability())


@pytest.mark.parametrize("unused", [7, 9, 13, 40])
def test_high_slots_and_wide_states_work_like_low_ones(unused, monkeypatch):
    """Leaving the first slots empty reaches the second word, and past it the general state, cheaply."""
    rng = random.Random(unused)
    nets = [random_network(rng, 9, 18, one_way=0.1, failing=1, risks=0) for _ in range(20)]
    expected = [analyze(net).unreliability for net in nets]
    real = order.plan

    def shifted(*arguments):
        plan = real(*arguments)
        masks = ("new_source", "new_targets", "inlets", "outlets")
        steps = [
            step._replace(
                tail=step.tail + unused,
                head=step.head + unused,
                **{mask: getattr(step, mask) << unused for mask in masks},
            )
            for step in plan.steps
        ]
        return plan._replace(steps=steps, slots=plan.slots + unused)

    monkeypatch.setattr(order, "plan", shifted)
    monkeypatch.setattr(order, "PLAIN_WORK", -1)
    assert all(close(analyze(net).unreliability, q) for net, q in zip(nets, expected, strict=True))


@pytest.mark.parametrize("key", ["sndlib/germany50", "topozoo/TataNld", "gabriel/100/0"])
def test_the_two_kinds_of_state_agree_on_real_topologies(key, monkeypatch):
    graph = nx.Graph(nx.node_link_graph(topohub.get(key), edges="edges").edges)
    ends = min(graph), max(graph)
    nets = [Network.from_networkx(graph, *ends, reliability=0.9)]
    nets.append(nets[0].replace(all_targets=True))
    fast = [analyze(net).unreliability for net in nets]
    monkeypatch.setattr(partition, "fits", lambda slots, risk_bits: False)
    assert all(close(analyze(net).unreliability, q) for net, q in zip(nets, fast, strict=True))


@pytest.mark.parametrize(
    ("side", "expected"), [(4, 0.975046349577), (5, 0.975556589505), (6, 0.975644995285)]
)
def test_grids_have_their_known_reliability(side, expected):
    assert analyze(grid(side)).reliability == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("size", [5, 10])
def test_a_complete_graph_follows_gilberts_recurrence(size):
    q, connected = Fraction(3, 5), {1: 1}
    for n in range(2, size + 1):
        connected[n] = 1 - sum(
            math.comb(n - 1, k - 1) * connected[k] * q ** (k * (n - k)) for k in range(1, n)
        )
    net = Network.from_networkx(nx.complete_graph(size), 0, all_targets=True, reliability=0.4)
    assert close(analyze(net).reliability, connected[size])


def test_opposite_one_way_cables_are_as_good_as_a_two_way_one():
    """The search from the source tries each pair in one direction at most."""
    graph = nx.grid_2d_graph(5, 5)
    for targets in ([(4, 4)], [(4, 4), (0, 4), (2, 2)]):
        nets = (
            Network.from_networkx(g, (0, 0), targets, reliability=0.8) for g in (graph, graph.to_directed())
        )
        assert close(*(analyze(net).reliability for net in nets))


def test_a_tiny_unreliability_keeps_its_digits(path):
    result = analyze(bridge(reliabilities=[0.999999999] * 5))
    assert close(result.unreliability, 2.000000002e-18) and result.reliability == 1


def test_a_tiny_reliability_keeps_its_digits(path):
    assert close(analyze(bridge(reliabilities=[1e-9] * 5)).reliability, 2.000000002e-18)


@pytest.mark.parametrize(
    "reliabilities", [(1, 1, 0, 0, 0), (1, 0, 0, 1, 0), (1, 0, 0, 1, 1), (0, 0, 0, 0, 0)]
)
def test_certain_cables_are_fine(reliabilities, path):
    for net in (
        bridge(reliabilities=reliabilities),
        bridge(reliabilities=reliabilities).replace(all_targets=True),
    ):
        assert analyze(net).reliability == enumerated(net)


def test_long_networks_match_their_closed_forms():
    n, q = 20_000, 1e-6
    assert close(analyze(shapes.chain(n)).unreliability, -math.expm1(n * math.log1p(-q)))
    assert close(analyze(shapes.radial(n)).unreliability, -math.expm1(n * math.log1p(-q)))
    ring = math.exp((n - 1) * math.log1p(-q)) * (1 - q + n * q)
    assert analyze(shapes.ring(n)).reliability == pytest.approx(ring, abs=1e-12)


@pytest.mark.parametrize("shape", [shapes.rings, shapes.nested_rings, shapes.feeders, shapes.ladder])
def test_ringed_networks_give_one_answer_by_reduction_and_by_diagram(shape):
    net = shape(3000)
    assert close(analyze(net, method="exact").unreliability, netrel.compile(net).unreliability())
