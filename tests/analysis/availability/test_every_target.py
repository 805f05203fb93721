import itertools
import random
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

from netrel import LimitError, Network
from netrel.analysis.availability import every_target
from netrel.analysis.availability.every_target import outages_between, outages_of, weighted_unavailability
from netrel.analysis.availability.repair import steady_states
from netrel.engine.every_target import mesh, solve
from netrel.network.to_problem import problem_of
from tests.analysis.timed import rate, relaid
from tests.oracle import random_network


def close(value, rel=1e-10, tiny=0.0):
    return pytest.approx(value, rel=rel, abs=tiny)


def repaired(base, rng, hours=(100, 6000)):
    return relaid(base, lambda part: rate(rng.uniform(0.2, 3), rng.uniform(*hours)))


def from_graph(graph, source, failures=1.0, hours=87.6):
    graph = nx.convert_node_labels_to_integers(graph)
    net = Network(source, list(graph))
    for index, ends in enumerate(graph.edges):
        net.add_cable(f"c{index}", *ends, **rate(failures, hours))
    return net


def enumerated(net):
    """Each target's unavailability, and its derivative by each component's, summed over all states."""
    states, names = steady_states(net), list(net.components)
    up = np.array(list(itertools.product((True, False), repeat=len(names))))
    works = dict(zip(names, up.T, strict=True))
    always = np.ones(len(up), bool)
    alive = {node: works.get(str(node), always) for node in net.nodes}
    fed = {node: alive[node] & (node in net.sources) for node in net.nodes}
    for _ in net.nodes:
        for name, cable in net.cables.items():
            conducts = np.all([works[needed] for needed in (name, *cable.risks)], axis=0)
            for start, end in [cable.ends] if cable.one_way else [cable.ends, cable.ends[::-1]]:
                fed[end] = fed[end] | (fed[start] & conducts & alive[end])
    cut_off = np.array([~fed[target] for target in net.targets])
    chances = np.where(up, states.availability, states.unavailability)
    derivatives = []
    for place in range(len(names)):
        rows = np.flatnonzero(up[:, place])
        critical = cut_off[:, rows + 2 ** (len(names) - 1 - place)] & ~cut_off[:, rows]
        derivatives.append(critical @ np.delete(chances[rows], place, axis=1).prod(axis=1))
    return cut_off @ chances.prod(axis=1), np.transpose(derivatives)


def assert_matches(net, rng, down, derivatives):
    found = outages_of(net)
    assert found.gap == 0
    assert found.unavailability == close(down)
    assert found.availability == close(1 - down, tiny=1e-14)
    assert found.failures_per_year == close(derivatives @ steady_states(net).failures_per_year)
    weights = np.array([rng.random() for _ in net.targets])
    total = weighted_unavailability(net, weights)
    assert total.value == close(weights @ down)
    assert total.derivatives == close(weights @ derivatives, 1e-8, 1e-14 * total.value)


@pytest.mark.parametrize("seed", range(120))
def test_any_small_network_matches_enumeration(seed):
    rng = random.Random(seed)
    nodes = rng.randint(3, 8)
    base = random_network(
        rng,
        nodes,
        rng.randint(nodes - 1, 10),
        one_way=0.3 * (seed % 10 == 0),
        failing=2,
        risks=seed % 3,
        targets=8,
    )
    net = repaired(base, rng, rng.choice([(100, 6000), (0.01, 0.1), (1e4, 1e6)]))
    assert_matches(net, rng, *enumerated(net))


def sparse_network(rng):
    """A mesh with chains, twin cables and rings hung on, and with risks that each threaten a few cables."""
    graph = nx.MultiGraph(nx.gnm_random_graph(7, 13, seed=rng))
    for new in range(7, 30):
        start, end = rng.choice(list(graph.edges()))
        graph.add_edges_from(rng.choice([[(start, new)], [(start, new), (new, end)], [(start, new)] * 2]))
        if graph.degree(new) == 2 and rng.random() < 0.6:
            graph.remove_edge(start, end)
    net = Network(rng.sample(range(30), rng.randint(1, 3)), all_targets=True)
    failing = rng.choice([0, 0.3, 1])
    for node in graph:
        net.add_node(node, reliability=0.9 if rng.random() < failing else None)
    risks = [f"r{index}" for index in range(rng.choice([0, 2, 6]))]
    for risk in risks:
        net.add_risk(risk, reliability=0.9)
    for index, ends in enumerate(graph.edges()):
        net.add_cable(
            f"c{index}", *ends, reliability=0.9, risks=[risk for risk in risks if rng.random() < 0.06]
        )
    return repaired(net, rng, (10, 500))


@pytest.mark.parametrize("seed", range(12))
def test_a_larger_network_matches_a_diagram_for_each_target(seed, monkeypatch):
    rng = random.Random(seed)
    net = sparse_network(rng)
    weights = [rng.random() for _ in net.targets]
    found, total = outages_of(net), weighted_unavailability(net, weights)
    monkeypatch.setattr(every_target, "has_one_way", lambda problem: True)
    assert np.array(found[:3]) == close(np.array(outages_of(net)[:3]))
    slow = weighted_unavailability(net, weights)
    assert total.value == close(slow.value)
    assert total.derivatives == close(slow.derivatives, 1e-8, 1e-14)


@pytest.mark.parametrize("seed", range(8))
def test_each_pair_matches_a_run_of_its_own(seed):
    rng = random.Random(seed)
    net = sparse_network(rng) if seed % 2 else repaired(random_network(rng, one_way=0.4), rng)
    pairs = outages_between(net)
    for row, source in list(enumerate(net.nodes))[::3]:
        own = outages_of(net.replace(source=source, target=list(net.nodes)))
        assert np.array(pairs[:3])[:, row] == close(np.array(own[:3]))


@pytest.mark.parametrize("seed", range(15))
def test_what_never_fails_never_works_or_is_repaired_at_once(seed):
    rng = random.Random(seed)
    laws = [rate(0), {"reliability": 0}, rate(2, 0), rate(2, 0), rate(1, 500), rate(1, 50)]
    base = random_network(rng, 5, 11, one_way=0, failing=1, risks=1, targets=5)
    net = relaid(base, lambda part: rng.choice(laws))
    assert_matches(net, rng, *enumerated(net))


def test_a_tiny_unavailability_keeps_its_digits():
    net = from_graph(nx.complete_graph(5), 0, 1e-6, 8.76)
    down, derivatives = enumerated(net)
    assert down[1] == close(2e-36, 1e-6)
    assert_matches(net, random.Random(0), down, derivatives)


def test_a_long_ring_has_its_closed_form():
    size = 3000
    found = outages_of(from_graph(nx.cycle_graph(size), 0, 1e-3, 8.76))
    left = -np.expm1(-np.arange(size) * np.log1p(1e-6))
    right = -np.expm1(-(size - np.arange(size)) * np.log1p(1e-6))
    assert found.unavailability == close(left * right)
    places = np.arange(size)
    critical = places * (1 - left) * right + (size - places) * (1 - right) * left
    assert found.failures_per_year == close(1e-3 * critical)


@pytest.mark.parametrize("kept", [3, 10, 20])
@pytest.mark.parametrize("source", [0, 12])
def test_the_gap_holds_every_node_when_few_states_are_kept(kept, source, monkeypatch):
    net = from_graph(nx.grid_2d_graph(5, 5), source, hours=400)
    exact, problem, states = outages_of(net), problem_of(net), steady_states(net)
    monkeypatch.setattr(mesh, "MAX_CELLS", kept * 40 * 14)
    found = solve.outages(problem, *states)
    assert 0 < abs(found.unavailability - exact.unavailability).max() <= found.gap
    total = solve.weighted(problem, states.availability, states.unavailability, [1.0] * 25)
    assert abs(total.value - exact.unavailability.sum()) <= total.gap
    if kept == 3:
        with pytest.raises(LimitError, match="too meshed"):
            outages_of(net)
        few = outages_of(net.replace(target=[6, 24]))
        assert (few.gap, few.unavailability) == (0, close(exact.unavailability[[6, 24]]))


def test_states_are_raised_until_the_last_digit_is_right(monkeypatch):
    net = from_graph(nx.grid_2d_graph(6, 6), 14, hours=1)
    exact = outages_of(net)
    monkeypatch.setattr(mesh, "FIRST_STATES", 2)
    found = outages_of(net)
    assert (found.gap, np.array(found[:3])) == (0, close(np.array(exact[:3]), 1e-12))


def test_a_small_mesh_loads_no_kernel():
    code = (
        "import sys, networkx, netrel\n"
        "from netrel.analysis.availability.every_target import outages_between\n"
        "graph = networkx.grid_2d_graph(5, 5)\n"
        "networkx.set_edge_attributes(graph, 1, 'failures_per_year')\n"
        "networkx.set_edge_attributes(graph, 9, 'repair_hours')\n"
        "outages_between(netrel.Network.from_networkx(graph))\n"
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
