"""Lines that name no ends are joined where they meet."""

import random
from itertools import pairwise

import networkx as nx
import pytest

import netrel
from netrel.files.gis import joining
from tests.files.gis.maps import at, feature, geojson, lengths, line, loaded, point


@pytest.fixture
def load(tmp_path):
    return lambda *features, **options: loaded(geojson(tmp_path / "map.geojson", features), **options)


def ends(net):
    return {name: cable.ends for name, cable in net.cables.items()}


@pytest.mark.parametrize("seed", range(5))
def test_a_roughly_drawn_graph_is_recovered(load, seed):
    chance = random.Random(seed)
    graph = nx.connected_watts_strogatz_graph(25, 4, 0.3, seed=seed)
    places = {node: (chance.uniform(0, 9000), chance.uniform(0, 9000)) for node in graph}

    def near(node):
        return [value + chance.uniform(-0.3, 0.3) for value in places[node]]

    lines = [line(near(a), near(b), name=f"{a} {b}") for a, b in graph.edges]
    net, said = load(*lines)
    pairs = {pair for name, own in ends(net).items() for pair in zip(name.split(), own, strict=True)}
    assert len(pairs) == len(net.nodes) == 25
    assert not said
    chance.shuffle(lines)
    assert ends(load(*lines)[0]) == ends(net)


def test_nodes_are_named_by_points_or_else_by_their_place(load):
    net, said = load(
        line((0, 0), (99.2, 0), name="A"),
        line((100.8, 0), (200, 0), name="B"),
        point(100, 0, name="Box"),
        point(500, 500, name="Pole"),
    )
    assert ends(net)["A"] == ("50.10000N 14.40000E", "Box")
    assert ends(net)["B"][0] == "Box"
    assert net.nodes["Box"].properties["position"] == pytest.approx(at(100, 0), abs=1e-9)
    assert "point 'Pole': left out" in said


def test_a_gap_is_reported_and_the_tolerance_closes_it(load):
    lines = line((-200, 0), (-100, 0)), line((-100, 0), (0, 0)), line((3, 0), (100, 0))
    net, said = load(*lines)
    assert len(net.nodes) == 5
    assert "1 near-miss gap, at 50.10000N 14.40000E (3 m from 50.10000N 14.40004E)" in said
    assert "1 island not joined to the rest of the network, at 50.10000N 14.40004E (2 nodes)" in said
    net, said = load(*lines, join_metres=3)
    assert (len(net.nodes), said) == (4, "")


def test_a_tee_is_reported_and_a_crossing_is_not(load):
    main, crossing = line((-3000, 0), (0, 0), (2000, 0)), line((500, -50), (500, 50))
    net, said = load(main, crossing, line((-1234, 0.5), (-1234, 300)))
    assert len(net.nodes) == 6
    assert "1 unjoined tee" in said
    assert "m from feature 1)" in said


def test_lines_shorter_than_the_tolerance_stay_in_series(load):
    stops = [-100, 0, 0.4, 0.8, 100]
    net, said = load(*(line((a, 0), (b, 0), reliability=0.9) for a, b in pairwise(stops)))
    assert nx.is_isomorphic(nx.MultiGraph(list(ends(net).values())), nx.MultiGraph(nx.path_graph(5)))
    assert not said


def test_two_near_points_stay_two_nodes(load):
    net, _ = load(
        line((-50, 0), (0, 0), name="A"),
        line((0.7, 0), (50, 0), name="B"),
        point(0, 0, name="West"),
        point(0.8, 0, name="East"),
    )
    assert (ends(net)["A"][1], ends(net)["B"][0]) == ("West", "East")


def test_a_chain_of_joins_is_reported(load):
    net, said = load(*(line((0.9 * step, 0), (100 * step, 200)) for step in range(4)))
    assert len(net.nodes) == 5
    assert "1 long join, at 50.10000N 14.40000E (2.7 m)" in said


def test_parts_in_any_order_make_one_cable(load):
    parts = [[(100, 0), (200, 0)], [(300, 0), (200, 0)], [(0, 0), (100, 0)]]
    whole = feature("MultiLineString", [[[*at(*place), 250.0] for place in part] for part in parts], name="A")
    net, _ = load(whole)
    assert net.cables["A"].properties["geometry"] == [at(east, 0) for east in (0, 100, 200, 300)]
    assert lengths(net)["A"] == pytest.approx(0.3, rel=1e-5)


@pytest.mark.parametrize("third", [[(100, 0), (100, 50)], [(205, 0), (300, 0)]])
def test_parts_that_branch_or_are_apart_are_refused(load, third):
    parts = [[(0, 0), (100, 0)], [(100, 0), (200, 0)], third]
    with pytest.raises(netrel.InputError, match="feature 1: its parts branch"):
        load(feature("MultiLineString", [[at(*place) for place in part] for part in parts]))


def test_what_cannot_be_a_cable_is_left_out_with_a_warning(load):
    net, said = load(
        feature(None, None, name="No shape"),
        line((0, 0), (50, 50), (100, 0), (0, 0), name="Loop"),
        feature("Polygon", [[at(0, 0), at(1, 1), at(2, 0), at(0, 0)]]),
        line((0, 0), (-100, 0), name="A"),
    )
    assert list(net.cables) == ["A"]
    assert all(f"feature {number}: left out" in said for number in (1, 2, 3))


def test_ends_meet_over_the_date_line(load):
    net, said = load(
        feature("LineString", [[179.9, -17], [180, -17]]), feature("LineString", [[-180, -17], [-179.9, -17]])
    )
    assert (len(net.nodes), said) == (3, "")


def test_too_wide_a_tolerance_is_refused(load, monkeypatch):
    monkeypatch.setattr(joining, "MAX_NEAR_PAIRS", 5)
    with pytest.raises(netrel.LimitError, match="lower join_metres"):
        load(*(line((step, 0), (step, 500)) for step in range(9)), join_metres=100)


def test_named_ends_count_and_place_their_nodes(load):
    net, said = load(
        line((1000, 0), (0, 0), **{"from": "A", "to": "B"}),
        line((1000, 5), (2000, 0), **{"from": "B", "to": "C"}),
        feature(None, None, **{"from": "C", "to": "D", "length_km": 2}),
    )
    assert list(ends(net).values()) == [("A", "B"), ("B", "C"), ("C", "D")]
    assert net.nodes["A"].properties["position"] == at(0, 0)
    assert net.nodes["C"].properties["position"] == at(2000, 0)
    assert net.cables["A-B"].properties["geometry"] == [at(0, 0), at(1000, 0)]
    assert not said


def test_a_line_far_from_the_node_that_it_names_is_reported(load):
    _, said = load(line((0, 0), (900, 0), start="A", end="B"), point(0, 0, name="A"), point(0, 900, name="B"))
    assert "feature 1: ends over 200 m from a node" in said


def test_a_lone_column_of_ends_is_not_used(load):
    net, said = load(line((0, 0), (900, 0), source="Survey"))
    assert "Survey" not in net.nodes
    assert "column 'source' is not used" in said
