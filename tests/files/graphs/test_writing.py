"""Writing graph files and registers, and `netrel convert`."""

import json
import random
import warnings
from pathlib import Path

import networkx as nx
import pygraphviz
import pytest

import netrel
from netrel import InputError, ModelWarning, Network, Station
from netrel.cli import main
from netrel.network.graphs.attributes import text_of
from tests.oracle import AWKWARD_NAMES, bridge, enumerated, random_network

pytestmark = pytest.mark.filterwarnings("error::netrel.ModelWarning")

NAMES = [
    *(name for name in AWKWARD_NAMES if name not in ("e", "w-1")),
    *(
        "007",
        "7",
        "n0",
        "<x>&",
        "&amp;",
        "two\nlines",
        "cr\rlf",
        " padded ",
        "tab\tbed",
        "\x1b[2J",
        "[]",
        "[1]",
    ),
    *("NaN", "%1", "a|b", "'=1", "percent-encoded:%41", 'q\\"', '"\n"', "😀", "\x85x", "true", "1e5", "a#b"),
]
WEIBULL = {"shape": 1.5, "scale_years": 20.0}
LAWS = [
    {"reliability": 0.1 + 0.2},
    {"unreliability": 1e-20},
    {"failures_per_year": 1e-5, "repair_hours": 30, "cost": 1e22},
    {"failures_per_100km_year": 3, "length_km": 1.234},
    {"weibull": WEIBULL, "age_years": 12.5},
    {"lognormal": {"median_years": 9, "sigma": 0.7}, "age_years": 1},
    {"reliability": [0.9, 0.8, 0.7], "combine": 2},
    {"unreliability": [0.1, {"type": 'ty"pe\\'}], "combine": "all"},
    {"modes": {'sh"ort': {"failures_per_year": 0.1}, "wear": {"weibull": WEIBULL}}},
    {"failures_per_year": 0.2, "uncertainty": {"parameters": ["failures_per_year"], "log_covariance": [[1]]}},
    {"type": 'ty"pe\\'},
    {"reliability": 0.9, "out_of_service": True},
]
READERS = {
    "graphml": nx.read_graphml,
    "gml": nx.read_gml,
    "json": lambda file: nx.node_link_graph(json.loads(file.read_bytes()), edges="edges"),
    "dot": nx.nx_agraph.read_dot,
}


def awkward_network(seed, bare=False):
    """A random network with awkward names and laws of every kind. A `bare` one has only cables that fail."""
    rng = random.Random(seed)
    shape = random_network(rng, nodes=4, cables=5, **({"failing": 0, "risks": 0} if bare else {}))
    old = list(dict.fromkeys([*map(str, shape.graph), *shape.components]))
    name = dict(zip(old, rng.sample(NAMES, len(old)), strict=True))
    if seed % 5 == 0:
        name |= {str(node): f"n{node + 1}" for node in shape.graph}
    sources, targets = ([name[str(node)] for node in nodes] for nodes in (shape.sources, shape.targets))
    goal = {"all_targets": True} if shape.all_targets else {"target": targets}
    net = Network(sources, **goal, name=rng.choice(NAMES), time_years=rng.choice([1, 2.5]))
    net.add_type('ty"pe\\', failures_per_year=0.3)
    net.add_type("routed", one_way=True, risks=[name[key] for key in old if key[0] == "r"])
    for node in shape.graph:
        law = rng.choice(LAWS) if str(node) in shape.components else {}
        look = {"label": rng.choice([None, *NAMES]), "position": [rng.uniform(-9, 9), 1e-7]}
        net.add_node(name[str(node)], **law, **rng.choice([{}, look]))
    for part in shape.components.values():
        law = rng.choice(LAWS) | {"label": rng.choice([None, rng.choice(NAMES)])}
        if part.kind == "risk":
            net.add_risk(name[part.name], **law)
        elif part.kind == "cable":
            route = {"one_way": part.one_way, "risks": [name[risk] for risk in part.risks]}
            law = rng.choice([{}, {"type": "routed"}]) | law
            net.add_cable(name[part.name], *(name[str(end)] for end in part.ends), **law, **route)
    return net


def contents(net):
    def stated(part):
        return {key: value for key, value in part.properties.items() if value not in (False, [])}

    parts = {(part.kind, part.name): (part.ends, stated(part)) for part in net._parts() if part.given}
    return (
        net.name,
        net.sources,
        net.targets,
        net.all_targets,
        net.time_years,
        list(net.graph),
        net._types,
        parts,
    )


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("suffix", READERS)
def test_a_graph_file_holds_everything_and_opens_elsewhere(tmp_path, suffix, seed):
    net = awkward_network(seed)
    netrel.save(net, file := tmp_path / f"g.{suffix}")
    back = netrel.load(file)
    assert contents(back) == contents(net)
    assert enumerated(back) == enumerated(net)

    theirs = READERS[suffix](file)
    assert list(map(text_of, theirs)) == list(net.graph)
    edges = [(text_of(data["name"]), text_of(a), text_of(b)) for a, b, data in theirs.edges(data=True)]
    if theirs.is_directed() and suffix != "dot":
        assert sorted(edges) == sorted((name, a, b) for a, b, name in net.graph.edges)
    else:
        assert {name: {a, b} for name, a, b in edges} == {
            part.name: set(part.ends) for part in net.cables.values()
        }


def test_graphviz_and_pydot_take_the_dot(tmp_path):
    netrel.save(bridge(one_way=True), file := tmp_path / "g.dot")
    assert pygraphviz.AGraph(str(file)).draw(format="svg", prog="dot").count(b'class="edge"') == 5
    assert nx.nx_pydot.read_dot(file).number_of_edges() == 5


def test_long_text_is_within_what_graphviz_takes(tmp_path):
    net = Network()
    net.add_cable("A", "a", "b", label=(label := "😀" * 9000))
    netrel.save(net, file := tmp_path / "g.dot")
    theirs = pygraphviz.AGraph(str(file))  # an edge does not keep its graph alive
    assert theirs.get_edge("a", "b").attr["label"] == label
    assert netrel.load(file).components["A"].given["label"] == label


@pytest.mark.parametrize("suffix", ["graphml", "gml", "json"])
def test_other_tools_see_numbers_as_numbers(tmp_path, suffix):
    netrel.save(bridge(reliabilities=[1e-7] * 5), file := tmp_path / f"g.{suffix}")
    assert READERS[suffix](file).edges["IN", "X"] == {"name": "A", "reliability": 1e-7}


@pytest.mark.parametrize("suffix", READERS)
def test_a_station_becomes_a_plain_network_with_a_warning(tmp_path, suffix):
    station = Station(x=awkward_network(1, bare=True), cp=0.9, y={"a": [0.9, 0.8], "b": 0.5})
    with pytest.warns(ModelWarning, match="cannot hold the station's ends and groups"):
        netrel.save(station, file := tmp_path / f"g.{suffix}")
    assert enumerated(netrel.load(file)) == enumerated(station)


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("suffix", ["csv", "tsv"])
def test_a_register_keeps_the_reliability_or_says_why_not(tmp_path, suffix, seed):
    net = awkward_network(seed, bare=seed % 4)
    with pytest.warns(ModelWarning, match="cannot hold the source") as said:
        netrel.save(net, file := tmp_path / f"g.{suffix}")
    lost = str(said[0].message)
    kinds = {part.kind for part in net.components.values()}
    assert ("failure law of node" in lost, "definition of risk" in lost) == ("node" in kinds, "risk" in kinds)
    assert ("time_years = 2.5" in lost) == (net.time_years == 2.5)
    alone = any(degree == 0 for _, degree in net.graph.degree)
    assert ("has no cable" in lost) == alone
    if kinds == {"cable"} and not alone:
        with warnings.catch_warnings(action="ignore"):
            back = netrel.load(file, time_years=net.time_years)
        name = {node: node if node in back.graph else node.strip().replace("\r", "\n") for node in net.graph}
        assert "exact spacing" in lost or all(old == new for old, new in name.items())
        back = back.replace(
            source=[name[node] for node in net.sources], target=[name[n] for n in net.targets]
        )
        assert float(enumerated(back)) == pytest.approx(float(enumerated(net)), rel=1e-12)


def test_save_takes_a_result_and_only_then_a_table(tmp_path):
    netrel.save(netrel.importance(bridge()), file := tmp_path / "r.csv", table="components")
    assert sorted(line[0] for line in file.read_text().splitlines()[1:]) == list("ABCDE")
    with pytest.raises(InputError, match="this is a network"):
        netrel.save(bridge(), file, table="components")


def test_convert(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("a.dot").write_text("graph { a -- b; a -- b }")
    assert main(["convert", "a.dot", "b.gml", "--source", "a", "--target", "b", "--reliability", "0.5"]) == 0
    assert main(["convert", "b.gml", "-o", "c.toml", "--json"]) == 0
    out, err = capsys.readouterr()
    assert (json.loads(out), err) == ({"file": "c.toml", "node_count": 2, "cable_count": 2, "lost": []}, "")
    assert enumerated(netrel.load("c.toml")) == 0.75
    assert main(["convert", "c.toml", "d.csv", "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["lost"] == ["the source 'a'", "the target 'b'"] and "d.csv cannot hold" in err
    for wrong in ([], ["e.gml", "-o", "f.gml"], ["e.png"], ["c.toml"]):
        assert main(["convert", "c.toml", *wrong]) == 2
    assert sorted(file.name for file in tmp_path.iterdir()) == ["a.dot", "b.gml", "c.toml", "d.csv"]
