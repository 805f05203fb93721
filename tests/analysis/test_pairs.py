import json
import math

import networkx as nx
import pytest

import netrel
from netrel import InputError, LimitError, Network, pairs
from netrel.cli import main
from tests.analysis.fibre import fibre_network, pair_unavailabilities

LAW = {"failures_per_year": 1, "repair_hours": 12}


@pytest.mark.parametrize("seed", range(6))
def test_every_pair_agrees_with_enumeration(seed):
    net = fibre_network(seed, 5, awkward=seed != 1)
    expected, result = pair_unavailabilities(net), pairs(net)
    assert result.both_ways == (seed % 3 == 0)
    listed = [(pair["from"], pair["to"]) for pair in result.pairs]
    assert sorted(listed) == [(a, b) for a, b in expected if a < b or (result.both_ways and a != b)]
    for pair in result.pairs:
        down = expected[pair["from"], pair["to"]]
        assert pair["unavailability"] == pytest.approx(down, rel=1e-11)
        assert pair["nines"] == pytest.approx(-math.log10(down))
        assert pair["outage_hours_per_year"] == pytest.approx(8760 * down)
    for site in result.sites:
        own = [expected[ends] for ends in listed if site["node"] in ends]
        assert site["unavailability"] == pytest.approx(sum(own) / len(own))
    assert result.unavailability == pytest.approx(sum(map(expected.get, listed)) / len(listed))
    shares = [pair["unavailability"] for pair in result.pairs]
    assert shares == pytest.approx(sorted(shares, reverse=True))


@pytest.mark.parametrize("cut", [True, False])
def test_pairs_that_are_never_or_always_cut(cut, tmp_path):
    net = Network()
    net.add_cable("A", "a", "$b", reliability=1)
    if cut:
        net.add_node("far")
    result = pairs(net)
    assert [pair["nines"] for pair in result.to_dict()["pairs"]] == ([0, 0, None] if cut else [None])
    assert ("never connected  2 pairs" in str(result)) == cut
    netrel.plot(result, tmp_path / "map.svg")
    assert "<svg" in (tmp_path / "map.svg").read_text()


def test_the_sites_of_a_graph_go_by_their_names():
    graph = nx.path_graph(4)
    nx.set_node_attributes(graph, {0: "Pune", 1: "Agra", 2: "Agra"}, "name")
    nx.set_edge_attributes(graph, 100, "length_km")
    net = netrel.load(graph, source="Pune", target=[3], failures_per_100km_year=1, repair_hours=12)
    assert net.sources == (0,)
    result = pairs(net)
    assert {site["name"] for site in result.sites} == {"Pune", "Agra (1)", "Agra (2)", "3"}
    assert "Pune to 3: 2.38 nines" in result._repr_html_()
    assert "Pune to Agra (1)" in str(netrel.importance(net, objective="downtime"))
    with pytest.raises(InputError, match="Agra"):
        netrel.load(graph, source="Agra", target=3)


def test_sizes_past_the_limits_are_refused():
    net = Network()
    with pytest.raises(InputError, match="a pair needs two"):
        pairs(net)
    for node in range(1000):
        net.add_cable(f"c{node}", node, node + 1, **LAW)
    with pytest.raises(LimitError, match="1,001 nodes"):
        pairs(net)


def test_the_command_needs_no_terminals(tmp_path, capsys):
    (tmp_path / "net.csv").write_text("from,to,failures_per_year,repair_hours\nA,B,1,12\nB,C,1,12\n")
    assert main(["pairs", str(tmp_path / "net.csv"), "--json", "-o", str(tmp_path / "pairs.csv")]) == 0
    worst = json.loads(capsys.readouterr().out)["pairs"][0]
    assert (worst["from"], worst["to"]) == ("A", "C")
    assert worst["unavailability"] == pytest.approx(1 - (8760 / 8772) ** 2)
    assert len((tmp_path / "pairs.csv").read_text().splitlines()) == 4
