import copy
import json
import operator
import pickle

import networkx as nx
import pytest

import netrel
from netrel import Network, Station

WEIBULL = {"shape": 2.0, "scale_years": 50.0}


def network():
    net = Network(source="a", target="c")
    net.add_type("old", weibull=WEIBULL, risks=["trench"])
    net.add_risk("trench", modes={"dig": {"failures_per_year": 0.01}})
    net.add_cable("B", "b", "c", reliability=[0.9, {"weibull": WEIBULL}], one_way=True)
    net.add_cable("A", "a", "b", type="old", age_years=10)
    net.add_node("b", reliability=0.99)
    net.add_node("a", position=(1, 2))
    return net


def containers(value):
    """`value` and every dict or list within it."""
    if isinstance(value, dict | list):
        yield value
        for item in value.values() if isinstance(value, dict) else value:
            yield from containers(item)


def all_data(net):
    graph = net.graph
    for part in (*net.cables.values(), *net.nodes.values(), *net.risks.values(), *net.components.values()):
        yield from (part.given, part.properties)
    yield from net.types.values()
    yield from graph.graph.values()
    yield from (data for _, data in graph.nodes(data=True))
    yield from (data for *_, data in (*graph.out_edges(data=True), *graph.in_edges(data=True)))


def edits(value):
    if isinstance(value, dict):
        key = next(iter(value), "cost")
        yield from [("__setitem__", key, 1), ("__delitem__", key), ("pop", key), ("setdefault", "x", 1)]
        yield from [("update", {"x": 1}), ("__ior__", {"x": 1}), ("popitem",), ("clear",)]
    else:
        yield from [("__setitem__", 0, 1), ("__delitem__", 0), ("append", 1), ("insert", 0, 1), ("pop",)]
        yield from [("extend", [1]), ("__iadd__", [1]), ("__imul__", 2), ("remove", value[0])]
        yield from [("sort",), ("reverse",), ("clear",)]


def reloaded(net, file):
    netrel.save(net, file)
    return netrel.load(file)


WAYS = {
    "as built": lambda net, folder: net,
    "copied": lambda net, folder: copy.copy(net),
    "deep-copied": lambda net, folder: copy.deepcopy(net),
    "pickled": lambda net, folder: pickle.loads(pickle.dumps(net)),
    "replaced": lambda net, folder: net.replace(failed=["A", "c"], time_years=3),
    "chained": lambda net, folder: netrel.series(net, Station({"g": [0.9, 0.8]}, 0.9, {"h": 0.9})),
    "a station's end": lambda net, folder: copy.deepcopy(Station(net, [0.9, 0.8], {"g": 0.9})),
    "from its graph": lambda net, folder: Network.from_networkx(net.graph, "a", "c"),
    "from a model file": lambda net, folder: reloaded(net, folder / "net.toml"),
    "from a graph file": lambda net, folder: reloaded(net, folder / "net.json"),
}


@pytest.mark.parametrize("way", WAYS)
def test_every_edit_at_every_depth_is_refused(way, tmp_path):
    net = WAYS[way](network(), tmp_path)
    found = [inner for data in all_data(net) for inner in containers(data)]
    assert {dict, list} == {type(copy.copy(value)) for value in found}
    for value in found:
        for method, *arguments in edits(value):
            with pytest.raises(TypeError, match="read-only"):
                getattr(value, method)(*arguments)


@pytest.mark.parametrize("name", ["components", "cables", "nodes", "risks", "types"])
def test_the_mappings_cannot_be_assigned_to(name):
    net = network()
    with pytest.raises(TypeError):
        operator.setitem(getattr(net, name), "new", None)
    with pytest.raises(AttributeError):
        setattr(net, name, {})


def test_the_mappings_hold_each_kind_in_order():
    net = network()
    assert (list(net.cables), list(net.risks), list(net.types)) == (["B", "A"], ["trench"], ["old"])
    assert list(net.components) == ["trench", "B", "A", "b"]
    assert {node: part.law is None for node, part in net.nodes.items()} == {"b": False, "c": True, "a": True}
    assert (net.nodes["c"].given, net.nodes["c"].ends, net.nodes["c"].chances) == ({}, ("c",), None)
    assert net.nodes["a"].given == {"position": [1, 2]}
    assert "z" not in net.nodes
    assert net.nodes.get("z") is None


def test_what_the_caller_passed_in_is_not_kept():
    law, risks = dict(WEIBULL), ["trench"]
    net = Network()
    net.add_cable("A", "a", "b", weibull=law, risks=risks)
    law["shape"] = 9
    risks.clear()
    assert net.cables["A"].given == {"weibull": WEIBULL, "risks": ["trench"]}


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))])
def test_properties_pass_for_plain_data_and_their_copies_are_plain(clone):
    given, plain = network().cables["B"].given, {"reliability": [0.9, {"weibull": WEIBULL}], "one_way": True}
    assert (given, repr(given), json.dumps(given)) == (plain, repr(plain), json.dumps(plain))
    assert clone(given) == plain
    assert {type(value) for value in containers(clone(given))} == {dict, list}


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda net: pickle.loads(pickle.dumps(net))])
def test_a_copy_has_the_same_graph_and_grows_apart(clone):
    net = network()
    other = clone(net)
    assert nx.utils.graphs_equal(other.graph, net.graph)
    assert list(other.graph.edges) == list(net.graph.edges)
    other.add_cable("C", "c", "d", reliability=0.5)
    assert "C" not in net.components
    assert "d" not in net.nodes


def test_the_graph_is_what_networkx_would_have_built():
    net, expected = Network(), nx.MultiDiGraph()
    cables = [("A", 1, 2, False), ("B", 1, 2, True), ("C", 2, 2, False), ("D", 3, 1, True)]
    for name, start, end, one_way in cables:
        net.add_cable(name, start, end, one_way=one_way)
        expected.add_edge(start, end, name, one_way=one_way)
        if not one_way:
            expected.add_edge(end, start, name, one_way=one_way)
    assert (net.graph.succ, net.graph.pred) == (expected.succ, expected.pred)


def test_the_attributes_of_a_view_are_its_own():
    net = network()
    net.graph.graph.clear()
    assert list(net.graph.graph["risks"]) == ["trench"]
