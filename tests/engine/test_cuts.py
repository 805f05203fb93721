"""The search for cuts, whose pruning must lose none."""

import random
from itertools import combinations

import networkx as nx
import pytest

import netrel
from netrel.engine.cuts import search
from netrel.engine.problem import ALWAYS
from netrel.engine.reduction.cores import single_source
from netrel.network.to_problem import problem_of
from tests.oracle import random_network


def is_cut(core, failed):
    graph = nx.DiGraph()
    graph.add_node(core.source)
    for link in core.links:
        if failed.isdisjoint((link.signal, *link.risks, core.nodes[link.tail], core.nodes[link.head])):
            graph.add_edges_from(link.arcs())
    return not core.targets <= nx.descendants(graph, core.source)


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("length", [0, 3])
def test_the_cuts_match_enumeration(length, monkeypatch):
    monkeypatch.setattr(search, "_PATH_FOR_EACH_APPROACH", length)
    rng, total = random.Random(length), 0
    for _ in range(25):
        net = random_network(rng, 7, 12, one_way=0.2, failing=3, risks=2, sources=1, targets=2)
        core = single_source(problem_of(net), [])
        if is_cut(core, set()):
            continue
        signals = {*core.nodes, *(s for link in core.links for s in (link.signal, *link.risks))} - {ALWAYS}
        expected = []
        for order in (1, 2, 3):
            for cut in combinations(sorted(signals), order):
                if not any(map(set(cut).issuperset, expected)) and is_cut(core, set(cut)):
                    expected.append(cut)
        assert search.core_cuts(core, 3, search.Effort(1e9)) == expected
        total += len(expected)
    assert total > 50


def test_a_large_grid_takes_few_steps():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(40, 40))
    core = single_source(problem_of(netrel.Network.from_networkx(graph, 0, 1599, reliability=0.9)), [])
    assert [len(cut) for cut in search.core_cuts(core, 3, search.Effort(300_000))] == [2, 2, 3, 3, 3, 3]
