import itertools
import random
from collections import Counter

import networkx as nx
import pytest

import netrel
from netrel import InputError, LimitError, ModelWarning, Network
from netrel.symbolic.sums.subgraphs import subgraphs
from tests.oracle import bridge, grid, random_network, works


def by_definition(net):
    """Try every way of leaving out or directing each cable."""
    options = [
        [None, *((u, v, key) for u, v, key in net.graph.edges if key == name and v not in net.sources)]
        for name in net.cables
    ]
    for choice in itertools.product(*options):
        arcs = [arc for arc in choice if arc]
        tails, heads = {arc[0] for arc in arcs}, {arc[1] for arc in arcs}
        fed = tails.union(net.targets) <= heads.union(net.sources)
        if fed and heads <= tails.union(net.targets) and nx.is_directed_acyclic_graph(nx.MultiDiGraph(arcs)):
            yield len(arcs) - len(heads), frozenset(arcs)


@pytest.mark.parametrize("seed", range(60))
def test_each_subgraph_of_the_definition_comes_once(seed):
    net = random_network(random.Random(seed), nodes=4 + seed % 3, cables=7)
    assert Counter((s.loops, frozenset(s.arcs)) for s in subgraphs(net)) == Counter(by_definition(net))


@pytest.mark.parametrize(
    ("net", "counts"),
    [
        (bridge(), [4, 5, 2]),
        (bridge(one_way=True), [3, 3, 1]),
        (Network.from_networkx(nx.complete_graph(5), 0, 4), [16, 72, 154, 181, 120, 42, 6]),
        (grid(3), [12, 37, 49, 30, 7]),
    ],
)
def test_known_networks_have_their_counts_with_fewest_loops_first(net, counts):
    assert [s.loops for s in subgraphs(net)] == [k for k, count in enumerate(counts) for _ in range(count)]


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("seed", range(30))
def test_paths_are_the_minimal_working_sets(seed):
    net = random_network(random.Random(seed), cables=6)
    names, minimal = set(net.components), []
    for size in range(len(names) + 1):
        for up in map(frozenset, itertools.combinations(names, size)):
            if not any(path <= up for path in minimal) and works(net, names - up):
                minimal.append(up)
    assert Counter(map(frozenset, netrel.paths(net).paths)) == Counter(minimal)


@pytest.mark.parametrize("seed", range(30))
def test_paths_are_the_routes_that_networkx_finds_in_the_same_order(seed):
    graph = nx.gnm_random_graph(14, 36 if seed % 2 else 24, seed, directed=seed % 2)
    net = Network.from_networkx(graph, 0, 1)
    expected = nx.all_simple_edge_paths(net.graph, 0, 1)
    assert Counter(s.arcs for s in subgraphs(net, direct=True)) == Counter(map(tuple, expected))


def test_a_path_names_its_nodes_and_risks_along_the_route():
    net = Network("a", "c")
    net.add_risk("trench")
    net.add_cable("second", "c", "b", risks="trench")
    net.add_cable("first", "a", "b", risks="trench")
    net.add_node("b", reliability=0.9)
    assert netrel.paths(net).to_dict() == {"paths": [["first", "trench", "b", "second"]]}


def test_disconnected_terminals_have_no_path_and_a_warning():
    with pytest.warns(ModelWarning, match="no path"):
        assert netrel.paths(Network.from_networkx(nx.DiGraph([(1, 0)]), 0, 1)).paths == []


def test_dead_ends_are_not_walked():
    graph = nx.complete_graph(40)
    graph.add_edges_from([("in", 0), (0, "out")])
    assert len(subgraphs(Network.from_networkx(graph, "in", "out"))) == 1


def test_a_long_ring_with_spurs_stays_within_the_work_limit():
    graph = nx.cycle_graph(4000)
    graph.add_edges_from((node, -node - 1) for node in range(4000))
    assert [len(s.arcs) for s in subgraphs(Network.from_networkx(graph, 0, 5))] == [5, 3995, 4000]


def test_the_limit_is_exact_and_names_the_way_round():
    assert len(subgraphs(bridge(), limit=11)) == 11
    with pytest.raises(LimitError, match=r"more than 10; analyze"):
        subgraphs(bridge(), limit=10)


def test_a_large_mesh_is_refused():
    with pytest.raises(LimitError, match="cables in all"):
        subgraphs(grid(30).replace(all_targets=True))


def test_a_bare_graph_is_bad_input():
    with pytest.raises(InputError, match="expected a Network"):
        netrel.paths(nx.path_graph(3))
