"""Reading graph files. The samples are synthetic, in the manner of the tools that they name."""

import json
import math
import random
import warnings
from pathlib import Path

import networkx as nx
import pygraphviz
import pytest
import topohub

import netrel
from netrel import InputError, LimitError, ModelWarning
from netrel.files.graphs import dot, reading
from netrel.network.graphs import data as graph_data
from tests.oracle import enumerated

pytestmark = pytest.mark.filterwarnings("error::netrel.ModelWarning")

TOPOHUB = Path(topohub.__file__).parent / "data"
TOPOLOGIES = sorted(file for group in ("sndlib", "topozoo") for file in (TOPOHUB / group).glob("*.json"))
NODES = '<node id="a"/><node id="b"/>'


def graphml(body, keys="", default="undirected"):
    return f'<graphml>{keys}<graph edgedefault="{default}">{body}</graph></graphml>'


def node_link(*edges, nodes=({"id": "a"}, {"id": "b"}), **top):
    links = [{"source": "a", "target": "b"} | edge for edge in edges]
    return json.dumps({"nodes": nodes, "links": links} | top)


def cables(net):
    return [(">" if part.one_way else "-").join(part.ends) for part in net.cables.values()]


@pytest.mark.parametrize("file", TOPOLOGIES, ids=lambda file: file.stem)
def test_every_topohub_file_loads_with_its_names_positions_and_lengths(file):
    data = json.loads(file.read_text())
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        net = netrel.load(file, failures_per_100km_year=0.5)
    names = dict(zip((node["id"] for node in data["nodes"]), net.graph, strict=True))
    stated = [node["name"].strip() for node in data["nodes"]]
    for node, name in zip(data["nodes"], stated, strict=True):
        assert names[node["id"]] == (name if stated.count(name) == 1 else f"{name} (id {node['id']})")
        assert net.graph.nodes[names[node["id"]]]["position"] == node["pos"]
    for edge, part in zip(data["edges"], net.components.values(), strict=True):
        assert (part.ends, part.one_way) == ((names[edge["source"]], names[edge["target"]]), False)
        assert part.chances[0] == pytest.approx(math.exp(-edge["dist"] / 200))
    assert any("share a name" in str(item.message) for item in said) == (len(set(stated)) < len(stated))
    assert not any("ignored" in str(item.message) for item in said)


def test_germany50_gives_the_same_as_through_networkx():
    graph = nx.node_link_graph(topohub.get("sndlib/germany50", use_names=True), edges="edges")
    asked = {"source": "Aachen", "target": "Berlin", "reliability": 0.99}
    expected = netrel.analyze(netrel.Network.from_networkx(graph, **asked)).unreliability
    net = netrel.load(TOPOHUB / "sndlib/germany50.json", **asked)
    assert netrel.analyze(net).unreliability == pytest.approx(expected, rel=1e-12)


def test_lengths_worked_out_from_a_sketch_are_doubted_when_they_count():
    assert len(netrel.load(TOPOHUB / "sndlib/germany50.json", failures_per_100km_year=1).graph) == 50
    with pytest.warns(ModelWarning, match="lengths in 'dist' are not real"):
        netrel.load(TOPOHUB / "sndlib/atlanta.json", failures_per_100km_year=1)


WRITERS = {
    "graphml": nx.write_graphml,
    "gml": nx.write_gml,
    "dot": nx.nx_agraph.write_dot,
    "gv": nx.nx_pydot.write_dot,
    "json": lambda graph, file: file.write_text(json.dumps(nx.node_link_data(graph, edges="links"))),
}


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize(
    ("kind", "expected"),
    [(nx.Graph, 0.25), (nx.DiGraph, 0.25), (nx.MultiGraph, 7 / 16), (nx.MultiDiGraph, 3 / 8)],
)
def test_what_networkx_writes(tmp_path, suffix, kind, expected):
    graph = kind()
    graph.add_edges_from([(7, "007"), (7, "007"), ("007", 7)], reliability=0.5)
    graph.add_node(7, reliability=0.5)
    WRITERS[suffix](graph, file := tmp_path / f"g.{suffix}")
    with pytest.warns(ModelWarning, match="'7', '007' look alike"):
        warnings.filterwarnings("ignore", ".*listed in both directions")
        assert enumerated(netrel.load(file, source=7, target="007")) == expected


@pytest.mark.parametrize("suffix", ["gml", "dot", "json"])
def test_lists_and_tables_as_networkx_writes_them(tmp_path, suffix):
    graph = nx.MultiGraph()
    graph.add_edge("a", "b", "A", reliability=[0.5, 0.25], combine=2)
    graph.add_edge("b", "c", "B", weibull={"shape": 2, "scale_years": 2.0})
    graph.add_node("a", pos=(1.5, -2))
    WRITERS[suffix](graph, file := tmp_path / f"g.{suffix}")
    net = netrel.load(file)
    assert [net.components[name].chances[0] for name in "AB"] == pytest.approx([0.125, math.exp(-0.25)])
    assert net.graph.nodes["a"]["position"] == [1.5, -2]


def test_topology_zoo_gml_keeps_parallel_edges_and_namesakes(load):
    text = """graph [ Source "http://example.org/?a=1&copy=2" label "Zoo" DateYear "2010"
      node [ id 0 label "  K&#246;ln" Longitude 6.95 Latitude 50.9 type "Router" Internal 1 ]
      node [ id 1 label "None" hyperedge 1 ] node [ id 2 label "None" ]  # a remark
      edge [ source 0 target 1 id "e0" LinkLabel "10 Gbps" ] edge [ source 0 target 1 id "e1" ]
      edge [ source 1 target 2 ] ]"""
    with pytest.warns(ModelWarning, match=r"share a name stay apart, as 'None \(id 1\)', 'None \(id 2\)'"):
        net = load("gml", text, source="Köln", target="None (id 2)", reliability=0.5)
    assert (net.name, enumerated(net)) == ("Zoo", 3 / 8)
    assert net.graph.nodes["Köln"] == {"longitude": 6.95, "latitude": 50.9, "position": [6.95, 50.9]}
    with pytest.raises(InputError, match="target 'None' is the name of several nodes"):
        load("gml", text, target="None")
    with pytest.raises(InputError, match="the node with that id is named 'Köln'"):
        load("gml", text, source=0)


def test_igraph_and_gephi_gml(load):
    net = load(
        "gml",
        """Creator "igraph" Version 1 graph [ directed 0
        node [ id 0 name "a" cost NaN graphics [ x 1.0 y 2.0 ] ] node [ id 1 name "b" reliability 0.5 ]
        edge [ source 1 target 0 directed 1 value 1.0 lengthkm 50 failuresper100kmyear 2 ] ]""",
    )
    assert cables(net) == ["b>a"] and net.graph.nodes["a"] == {"position": [1, 2]}
    assert {name: part.chances[0] for name, part in net.components.items()} == {"b": 0.5, "b-a": math.exp(-1)}


def test_yed_is_read_as_it_is_drawn(load):
    def node(name, label, inner=""):
        look = f'<y:Geometry x="0" y="10" width="4" height="2"/><y:NodeLabel>{label}<y:M/></y:NodeLabel>'
        return f'<node id="{name}"><data key="d0"><y:ShapeNode>{look}</y:ShapeNode></data>{inner}</node>'

    arrows = [("none", "none"), ("none", "standard"), ("standard", "none"), ("delta", "delta")]
    edges = "".join(
        f'<edge source="n0" target="n1::n0"><data key="d"><y:Arrows source="{a}" target="{b}"/></data></edge>'
        for a, b in arrows
    )
    body = node("n0", "a") + node("n1", "Group", f"<graph>{node('n1::n0', 'b')}</graph>") + edges
    net = load("graphml", graphml(body, '<key id="d0" for="node" yfiles.type="nodegraphics"/>', "directed"))
    assert (list(net.graph), net.graph.nodes["a"]) == (["a", "b"], {"position": [2, -11]})
    edges = "".join(
        f'edge [ source 0 target 1 graphics [ sourceArrow "{a}" targetArrow "{b}" ] ]' for a, b in arrows
    )
    nodes = 'node [ id 0 label "a" gid 2 ] node [ id 1 label "b" ] node [ id 2 label "Group" isGroup 1 ]'
    other = load("gml", f'Creator "yFiles" graph [ directed 1 {nodes} {edges} ]')
    assert cables(net) == cables(other) == ["a-b", "a>b", "b>a", "a-b"] and len(other.graph) == 2


def test_graphml_defaults_and_mixed_directions(load):
    keys = """<key id="p" for="edge" attr.name="Reliability"><default>0.5</default></key>
              <key id="m" attr.name="Length (m)"/>"""
    body = """<edge id="A" source="a" target="b"><data key="m"> 250 </data></edge>
              <edge id="B" source="b" target="a" directed="true"><data key="p">0.25</data></edge>"""
    net = load("graphml", graphml(body + NODES, keys), source="b", target="a")
    assert (list(net.components), cables(net), enumerated(net)) == (["A", "B"], ["a-b", "b>a"], 5 / 8)
    assert net.components["A"].given["length_km"] == 0.25


def test_hand_written_dot(load):
    net = load(
        "dot",
        r"""/* a feeder */ DiGraph "Fee" + "der" { source=IN; graph [target=OUT, rankdir=LR]
        node [shape=box label="\N"]; edge [reliability="0.5" dir=none]
        IN -> X -> {Y OUT}  // a chain
        subgraph cluster_a { label=East; edge [dir=back, reliability=1e-1]; Y -> OUT }
        IN:e -> Y [dir=forward][name=A]; IN -> OUT [dir=both, len=2]
        X [label="two\nlines" pos="1,2!"]; Y [label=<<b>bold</b>>] }""",
    )
    assert cables(net) == ["IN-X", "X-Y", "X-OUT", "OUT>Y", "IN>Y", "IN-OUT"]
    assert [part.chances[0] for part in net.components.values()] == [0.5, 0.5, 0.5, 0.1, 0.5, 0.5]
    assert (net.name, net.sources, net.targets) == ("Feeder", ("IN",), ("OUT",))
    assert net.graph.nodes["X"] == {"label": "two\nlines", "position": [1, 2]}


@pytest.mark.parametrize("seed", range(100))
def test_random_dot_means_what_it_means_to_graphviz(seed):
    rng = random.Random(seed)
    kind, sign = rng.choice([("graph", "--"), ("digraph", "->")])

    def end(depth):
        if depth < 2 and rng.random() < 0.25:
            return f"{rng.choice(['', 'subgraph', 'subgraph s', 'subgraph t'])} {{ {body(depth + 1)} }}"
        return rng.choice(["a", '"a"', "b:n", "c, d", "007", "-.5", '"node"', r'"q\"\\"', "ü", '"x" + "y"'])

    def statement(depth):
        given = rng.choice(["", f"[v={rng.randrange(99)}]"])
        if given and rng.random() < 0.5:
            return f"{rng.choice(['node', 'edge', 'a', 'c, e'])} {given}"
        return f" {sign} ".join(end(depth) for _ in range(rng.randint(2, 3))) + given

    def body(depth):
        return ";\n".join(statement(depth) for _ in range(rng.randint(0, 3) + (depth == 0)))

    text = f"{kind} {{ {body(0)} }}"
    ours, theirs = dot.parse(text), pygraphviz.AGraph(string=text)
    assert {node: given.get("v", "") for node, given in ours.nodes.items()} == {
        str(node): node.attr["v"] or "" for node in theirs
    }
    assert sorted((*edge[:2], edge.attributes.get("v", "")) for edge in ours.edges) == sorted(
        (*edge, edge.attr["v"] or "") for edge in theirs.edges()
    )


TWO_WAY = {"one_way": False}
BACK = {"source": "b", "target": "a"}


@pytest.mark.parametrize(
    ("suffix", "text", "warning", "expected"),
    [
        ("dot", "strict graph { a -- b; b -- a }", "'b-a' is repeated but counts once", ["a-b"]),
        ("dot", "graph { a -- b [key=1]; a -- b [key=1] }", "its key is the same", ["a-b"]),
        ("dot", "graph { X:1 -- b }", "'X:1' the part after ':' is a port", ["X-b"]),
        ("dot", "graph { a -- b; b -- a }", "listed in both directions", ["a-b", "b-a"]),
        ("dot", "graph { a -- b [reliabilty=0.9] }", "did you mean 'reliability'", ["a-b"]),
        (
            "dot",
            "graph { a -- b [length=3, color=red] }",
            "attribute 'length' was ignored; a length",
            ["a-b"],
        ),
        ("dot", "graph { a -- b; a [reliability=NaN] }", "such a node cannot fail", ["a-b"]),
        ("dot", "graph { a -- b; a [mtbf=3] }", "node attribute 'mtbf'", ["a-b"]),
        ("dot", "graph { reliability=0.9; a -- b }", "graph attribute 'reliability'", ["a-b"]),
        ("dot", "graph { { a -- b } [reliability=0.9] }", "graph attribute 'reliability'", ["a-b"]),
        ("json", node_link({"weight": 3, "dist": 1}), "'weight', 'dist' was ignored", ["a-b"]),
        ("json", node_link({}, {}, multigraph=False), "each is a cable", ["a-b", "a-b"]),
        ("json", node_link({"name": "A"}, {"name": "A"}), "'A' is used more than once", ["a-b", "a-b"]),
        ("json", node_link(TWO_WAY, TWO_WAY | BACK, directed=True), "count as one cable", ["a-b"]),
        ("json", node_link({}, nodes=[{"id": "a", "name": "A"}, {"id": "b"}]), "by their id: 'b'", ["A-b"]),
    ],
)
def test_what_is_doubtful_is_said(load, suffix, text, warning, expected):
    with pytest.warns(ModelWarning, match=warning):
        assert cables(load(suffix, text)) == expected


@pytest.mark.parametrize(
    ("suffix", "text", "error"),
    [
        ("dot", "graph {\n a -- W-1 }", "line 2: .*not 'W-1'; put it in quotes"),
        ("dot", "graph { a -> b }", "expected '--', not '->'"),
        ("dot", "graph { a -- b", "not the end of the file"),
        ("dot", "graph { a } graph { b }", "expected the end of the file"),
        ("dot", "graph { a -- b [dir=up] }", "dir must be one of"),
        ("dot", 'graph { a -- b [reliability="0,9"] }', "reliability must be a number, not '0,9'"),
        ("dot", "graph { a -- b [one_way=true] }", "one_way needs a directed edge"),
        ("dot", "graph { a -- b [risks=trench] }", "unknown risk 'trench'"),
        ("dot", "graph { }", "has no nodes"),
        ("gml", "graph [ node [ id 1 ]\n node [ id 2 ]", "line 2: not valid GML"),
        ("gml", "graph [ node [ id 1 ] node [ id 1 ] ]", "two nodes have the id '1'"),
        ("gml", "graph [ node [ id 1 ] edge [ source 1 ] ]", "edge number 1: target is missing"),
        ("json", node_link({"target": "c"}), "edge number 1, .*no node has the id 'c'"),
        ("json", node_link({}, edges=[]), "either 'edges' or 'links'"),
        ("json", node_link({"reliability": 1, "Reliability": 0}), "reliability is given twice"),
        ("json", node_link(TWO_WAY, TWO_WAY | BACK | {"cost": 1}, directed=True), "two arcs .* differ"),
        ("json", '{"nodes": [], "links": [], "links": []}', "key 'links' is given twice"),
        ("json", '{"nodes": [\n}', "not valid JSON: .*line 2"),
        ("graphml", f"<graphml><key id='k'><graph>{NODES}</graph></key></graphml>", "has no nodes"),
        ("graphml", "<gexf/>", "expected <graphml>"),
        ("graphml", graphml(NODES + "<hyperedge/>"), "<hyperedge> is not supported"),
        ("graphml", graphml(NODES + "</graph><graph>"), "a second <graph>"),
        ("graphml", graphml(NODES)[:-5], "not valid XML"),
    ],
)
def test_bad_files_are_refused_by_name(load, suffix, text, error):
    with pytest.raises(InputError, match=rf"g\.{suffix}: .*{error}"):
        load(suffix, text)


def test_a_picture_is_not_taken_for_a_model(load, tmp_path):
    netrel.draw(load("dot", "graph { a -- b }", source="a", target="b"), tmp_path / "picture.dot")
    with pytest.raises(InputError, match="a picture from `netrel draw`"):
        netrel.load(tmp_path / "picture.dot")


@pytest.mark.parametrize(
    ("declared", "actual"),
    [("windows-1250", "cp1250"), ("UTF-8", "utf-16"), ("UTF-16", "utf-8"), ("UTF-8", "utf-8-sig")],
)
def test_xml_is_decoded_as_its_bytes_or_its_declaration_say(load, declared, actual):
    text = f'\r\n<?xml version="1.0" encoding="{declared}"?>' + graphml('<node id="Plzeň"/>')
    assert list(load("graphml", text.encode(actual)).graph) == ["Plzeň"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("doctype", ['[<!ENTITY e "a">]', '[<!ENTITY e SYSTEM "e.txt">]', 'SYSTEM "e.dtd"'])
def test_xml_entities_are_never_expanded(load, encoding, doctype):
    with pytest.raises(InputError, match="never expanded"):
        load("graphml", (f"<!DOCTYPE graphml {doctype}>" + graphml('<node id="x&e;"/>')).encode(encoding))


def test_a_doctype_without_entities_is_not_opened(load, tmp_path):
    (dtd := tmp_path / "g.dtd").write_text("not a DTD")
    assert list(load("graphml", f'<!DOCTYPE graphml SYSTEM "{dtd}">' + graphml(NODES)).graph) == ["a", "b"]


@pytest.mark.parametrize("depth", [101, 100_000])
@pytest.mark.parametrize(
    ("suffix", "head", "opening", "closing"),
    [
        ("dot", "graph", "{", "}"),
        ("gml", "", "a [", "]"),
        ("json", "", "[", "]"),
        ("graphml", "<graphml>", "<a>", ""),
    ],
)
def test_deep_nesting_is_past_the_limit(load, depth, suffix, head, opening, closing):
    with pytest.raises(LimitError, match=rf"g\.{suffix}: nested deeper than the limit of 100"):
        load(suffix, head + opening * depth + closing * depth)


def test_size_is_limited_even_where_a_short_file_stands_for_much(load, monkeypatch):
    many = "{" + " ".join(map(str, range(1001))) + "}"
    with pytest.raises(LimitError, match="1,000,000 edges"):
        load("dot", f"graph {{ {many} -- {many} }}")
    monkeypatch.setattr(graph_data, "MAX_VALUES", 2000)
    with pytest.raises(LimitError, match="2,000 attribute values"):
        load("dot", f"graph {{ node [a=1, b=2] {many} }}")
    monkeypatch.setattr(reading, "MAX_BYTES", 10)
    with pytest.raises(LimitError, match="larger than the limit"):
        load("dot", "graph { a -- b }")
