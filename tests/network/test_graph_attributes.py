"""Attributes mean the same in a NetworkX graph, a graph file and a table."""

import datetime
import math

import networkx as nx
import numpy as np
import pytest

from netrel import InputError, ModelWarning, Network, load


@pytest.fixture(params=["from_networkx", "load", "file"])
def read(request, tmp_path):
    def through_file(graph, **options):
        nx.write_graphml(graph, tmp_path / "net.graphml")
        return load(tmp_path / "net.graphml", **options)

    return {"from_networkx": Network.from_networkx, "load": load, "file": through_file}[request.param]


def line(**attributes):
    return nx.Graph([("a", "b", attributes)])


def test_a_nodes_weibull_law_counts(read):
    graph = line()
    graph.add_node("a", weibull_shape=2.0, weibull_scale_years=10.0, age_years=3.0)
    assert read(graph).nodes["a"].chances[0] == pytest.approx(math.exp(0.3**2 - 0.4**2))


@pytest.mark.parametrize(
    ("title", "value", "key", "expected"),
    [
        ("MTTR (days)", 2, "repair_hours", 48),
        ("Length [m]", "1500", "length_km", 1.5),
        ("Reliability %", 99.9, "reliability", 0.999),
        ("in service", "nein", "out_of_service", True),
        ("out_of_service", "ja", "out_of_service", True),
        ("Baujahr", 2001, "age_years", 19),
    ],
)
def test_headers_units_and_words_are_those_of_a_table(read, title, value, key, expected):
    in_table = load([{"from": "a", "to": "b", title: value}], as_of=2020).cables["a-b"]
    in_graph = read(line(**{title: value}), as_of=2020).cables["a-b"]
    assert in_graph.properties[key] == in_table.properties[key] == expected


@pytest.mark.parametrize(
    ("attributes", "warning", "expected"),
    [
        ({"MTTR": 4}, "'MTTR' states no unit, so it is read as hours", {"repair_hours": 4}),
        ({"length": 40}, "a length needs its unit", {}),
        ({"age": "old"}, "'age' was ignored", {}),
        ({"risk": "high"}, "'risk' was ignored", {}),
        ({"directed": True}, "'directed' was ignored", {}),
        ({"price": 1, "cost": 2}, "'price' was ignored", {"cost": 2}),
        ({"failure probability": 0.5, "reliability": 0.9}, "'failure probability'", {"reliability": 0.9}),
    ],
)
def test_what_may_be_another_tools_word_is_no_error(read, attributes, warning, expected):
    with pytest.warns(ModelWarning, match=warning):
        assert read(line(**attributes)).cables["a-b"].given == expected


def test_ages_count_to_today_as_if_it_were_given(read):
    graph = line(year_laid="2001-05-06")
    with pytest.warns(ModelWarning, match="ages count to today"):
        assert read(graph).cables == read(graph, as_of=datetime.date.today()).cables


def test_a_type_counts_only_where_there_are_types(read, tmp_path):
    (file := tmp_path / "types.toml").write_text("[type.XLPE]\nreliability = 0.75\n")
    assert read(line(type="XLPE")).cables["a-b"].law is None
    assert read(line(type="XLPE"), types=file).cables["a-b"].chances == (0.75, 0.25)
    with pytest.raises(InputError, match="unknown type 'PILC'"):
        read(line(type="PILC"), types=file)


def test_the_graphs_own_question_gives_way_to_the_callers(read):
    graph = line()
    graph.graph.update(source="a", target="b", time_years=5.0)
    own, asked = read(graph), read(graph, source="b", time_years=1.0, failed="a-b")
    assert (own.sources, own.targets, own.time_years) == (("a",), ("b",), 5)
    assert (asked.sources, asked.time_years, asked.cables["a-b"].out_of_service) == (("b",), 1, True)


@pytest.mark.filterwarnings("error")
def test_dist_is_a_length_in_a_graph_from_topohub():
    graph = nx.Graph([(0, 1, {"dist": 50.0})], stats={"avg_link_len": 50.0})
    graph.add_node(0, name="Aachen", pos=(6.04, 50.76))
    net = Network.from_networkx(graph, 0, 1, failures_per_100km_year=1)
    assert (list(net.nodes), net.cables["0-1"].chances[0]) == ([0, 1], pytest.approx(math.exp(-0.5)))


def test_a_graph_in_memory_may_hold_any_objects():
    graph = nx.MultiDiGraph(source="a survey", types=["road"])
    for ends in ((0, 1), (1, 0)):
        graph.add_edge(*ends, " A", one_way=np.False_, reliability=np.array([0.5, 1.0]), shape=np.eye(2))
        graph.edges[*ends, " A"][7] = object()
    net = Network.from_networkx(graph)
    assert (net.sources, list(net.cables), net.cables[" A"].chances[0]) == ((), [" A"], 0.75)
