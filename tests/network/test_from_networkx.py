import random
from dataclasses import dataclass
from fractions import Fraction

import networkx as nx
import pytest

from netrel import InputError, Network
from tests.oracle import enumerated, random_network


@dataclass(frozen=True)
class Pair:
    """A node that can be iterated and yet is one node."""

    left: int

    def __iter__(self):
        return iter((self.left, self.left))


@pytest.mark.parametrize(
    ("kind", "expected"),
    [(nx.Graph, "1/2"), (nx.DiGraph, "1/2"), (nx.MultiGraph, "7/8"), (nx.MultiDiGraph, "3/4")],
)
def test_all_four_graph_classes_keep_their_direction_and_parallel_edges(kind, expected):
    net = Network.from_networkx(kind([("a", "b"), ("a", "b"), ("b", "a")]), "a", "b", reliability=0.5)
    assert enumerated(net) == Fraction(expected)


@pytest.mark.parametrize(
    "nodes",
    [
        (0, 1, 2),
        ((0, 0), (0, 1), (1, 1)),
        (frozenset("ab"), frozenset("a"), frozenset()),
        (Pair(0), Pair(1), Pair(2)),
        (1, "1", 1.5),
        (("a", "b"), "a", "b"),
        ((), b"x", False),
    ],
)
def test_any_hashable_is_a_node(nodes):
    net = Network.from_networkx(nx.path_graph(nodes), nodes[0], nodes[2], reliability=0.5)
    assert (net.sources, net.targets, enumerated(net)) == ((nodes[0],), (nodes[2],), 0.25)


@pytest.mark.parametrize("several", [list, tuple, set, iter, lambda nodes: nx.path_graph(nodes).nodes])
def test_any_collection_gives_several_targets(several):
    assert Network.from_networkx(nx.path_graph(3), 0, several([1, 2])).targets == (1, 2)


def test_edges_whose_ends_read_alike_get_different_names():
    graph = nx.Graph([("a-b", "c"), ("a", "b-c")])
    assert list(Network.from_networkx(graph).components) == ["a-b-c", "a-b-c (2)"]


@pytest.mark.parametrize("seed", range(40))
def test_a_network_comes_back_from_its_own_graph(seed):
    net = random_network(random.Random(seed), nodes=4, cables=5)
    back = Network.from_networkx(net.graph, list(net.sources), list(net.targets))
    assert back.components.keys() == net.components.keys()
    assert enumerated(back) == enumerated(net)


def test_two_arcs_marked_two_way_are_one_cable_and_must_agree():
    graph = nx.DiGraph()
    graph.add_edges_from([("a", "b"), ("b", "a")], one_way=False, reliability=0.5)
    assert enumerated(Network.from_networkx(graph, "a", "b")) == 0.5
    graph.edges["b", "a"]["reliability"] = 0.6
    with pytest.raises(InputError, match="two arcs of a two-way cable differ"):
        Network.from_networkx(graph)


def test_an_undirected_edge_cannot_be_one_way():
    with pytest.raises(InputError, match="needs a directed graph"):
        Network.from_networkx(nx.Graph([("a", "b", {"one_way": True})]))


def test_attributes_named_like_model_keys_are_read_and_others_are_left():
    graph = nx.Graph([("a", "b", {"name": "A", "failures_per_year": 0, "weight": 3})])
    graph.add_node("a", reliability=0.5, pos=(1, 2))
    net = Network.from_networkx(graph, "a", "b")
    assert (list(net.components), enumerated(net)) == (["a", "A"], 0.5)
    assert net.graph.nodes["a"]["position"] == [1, 2]
