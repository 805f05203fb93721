"""The habits of other tools' graph files. The samples are synthetic."""

import json
import warnings

import networkx as nx
import pytest

import netrel
from netrel import InputError, ModelWarning, Network
from netrel.network.internals import origin_of
from tests.files.graphs.test_reading import NODES, cables, graphml, node_link
from tests.oracle import enumerated

pytestmark = pytest.mark.filterwarnings("error::netrel.ModelWarning")

SUFFIXES = ["json", "gml", "graphml", "dot"]


@pytest.mark.parametrize(
    ("title", "q"),
    [
        ("Unreliability [%]", 0.02),
        ("unreliability %", 0.02),
        ("reliability (%)", 0.98),
        ("unreliability ‰", 0.002),
        ("Unreliability (ppm)", 2e-6),
    ],
)
def test_the_unit_in_an_attributes_name_counts(load, title, q):
    key = f'<key id="k" for="edge" attr.name="{title}"><default>2</default></key>'
    for suffix, text in {
        "json": node_link({title: 2}),
        "dot": f'graph {{ a -- b ["{title}"=2] }}',
        "graphml": graphml(NODES + '<edge source="a" target="b"/>', key),
    }.items():
        assert load(suffix, text).cables["a-b"].chances[1] == pytest.approx(q)


def graphology(kind, **edge):
    nodes = [{"key": key, "attributes": {"label": name}} for key, name in (("7", "Mill"), ("0", "Quay"))]
    edges = [{"source": "7", "target": "0", "attributes": {"reliability": 0.4}} | edge]
    return json.dumps({"options": {"type": kind}, "nodes": nodes, "edges": edges})


def test_gephi_json_has_nested_attributes_and_a_direction(load):
    for text in (graphology("undirected"), graphology("mixed", undirected=True)):
        assert enumerated(load("json", text, source="Quay", target="Mill")) == pytest.approx(0.4)
    with pytest.warns(ModelWarning, match="as Gephi draws it by default"):
        assert cables(load("json", graphology("directed"))) == ["Mill>Quay"]


def test_cytoscape_json_is_read(load):
    graph = nx.Graph([("a", "b", {"reliability": 0.4})])
    net = load("json", json.dumps(nx.cytoscape_data(graph)), source="a", target="b")
    assert enumerated(net) == pytest.approx(0.4)


def linked(ids, links, key="id", **top):
    links = [{"source": start, "target": end} for start, end in links]
    return json.dumps({"nodes": [{key: node} for node in ids], "links": links} | top)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (linked("uvw", [(0, 2), (2, 1)]), ["u-w", "w-v"]),
        (linked([10, 20, 30], [(0, 2)]), ["10-30"]),
        (linked([1, 2, 0], [(0, 1)], graph=[["name", ""]]), ["1-2"]),
        (linked([1, 2, 0], [(1, 2), (0, 1)], graph={}, multigraph=False), ["1-2", "0-1"]),
        (linked("uv", [("v", "u")], key="name"), ["v-u"]),
        (linked("10", [(0, 1)], key="name"), ["1-0"]),
    ],
)
def test_links_go_by_place_or_by_id(load, text, expected):
    assert cables(load("json", text)) == expected


def test_links_that_can_be_read_both_ways_get_a_warning(load):
    with pytest.warns(ModelWarning, match="places in the list"):
        assert cables(load("json", linked([1, 2, 3], [(0, 1), (1, 2)]))) == ["1-2", "2-3"]
    with pytest.warns(ModelWarning, match="read as ids, but"):
        load("json", linked([1, 2, 0], [(0, 1), (1, 2)], graph={}, multigraph=False))


def test_a_graphml_key_may_be_declared_twice_unless_that_is_ambiguous(load):
    def key(scope, name):
        return f'<key id="k" for="{scope}" attr.name="{name}"/>'

    body = '<node id="1"><data key="k">Mill</data></node><node id="2"><data key="k">Quay</data></node>'
    body += '<edge source="1" target="2"><data key="k">0.25</data></edge>'
    net = load("graphml", graphml(body, 2 * key("node", "name") + key("edge", "reliability")))
    assert net.cables["Mill-Quay"].chances[0] == 0.25
    with pytest.raises(InputError, match="two keys have the id 'k'"):
        load("graphml", graphml(body, key("edge", "unreliability") + key("edge", "reliability")))


def test_negative_ids_are_serial_numbers(load):
    text = 'graph [ node [ id -8 label "Mill" ] node [ id -9 label "Quay" ] edge [ source -8 target -9 ] ]'
    assert cables(load("gml", text)) == ["Mill-Quay"]


def test_gml_and_dot_fall_back_on_latin1(load):
    assert list(load("dot", 'graph { charset="ISO-8859-1"; "Bodø" }'.encode("latin-1")).graph) == ["Bodø"]
    for suffix, text in (("gml", 'graph [ node [ id 1 label "%s" ] ]'), ("dot", 'graph { "%s" }')):
        for name, encoding in (("Bodø", "latin-1"), ("Šťáhlavy", "cp1250"), ("Подстанция", "cp1251")):
            with pytest.warns(ModelWarning, match=name):
                assert list(load(suffix, (text % name).encode(encoding)).graph) == [name]
        assert list(load(suffix, (text % "Bodø").encode()).graph) == ["Bodø"]


@pytest.mark.parametrize("look", ["style=invis", 'style="bold,invis"', "color=transparent", "penwidth=0"])
def test_an_invisible_edge_is_no_cable(load, look):
    with pytest.warns(ModelWarning, match="'a-c' is invisible"):
        assert cables(load("dot", f"graph {{ a -- b -- c; edge [{look}]; a -- c }}")) == ["a-b", "b-c"]


def test_an_invisible_node_stays_only_as_a_joint(load):
    with pytest.warns(ModelWarning, match="'gap' is invisible"):
        net = load("dot", "graph { a; b; node [style=invis]; gap; a -- joint -- b }")
    assert list(net.graph) == ["a", "b", "joint"]


def test_an_editors_default_arrows_are_announced(load):
    arrow = '<edge source="a" target="b"><data key="d"><y:Arrows target="standard"/></data></edge>'
    xml = graphml(NODES + arrow, default="directed").replace(">", ' xmlns:y="http://www.yworks.com/xml">', 1)
    gml = """Creator "yFiles" graph [ directed 1 node [ id 0 label "a" ] node [ id 1 label "b" ]
        edge [ source 0 target 1 graphics [ targetArrow "standard" ] ] ]"""
    for suffix, text in (("graphml", xml), ("gml", gml)):
        with pytest.warns(ModelWarning, match="every cable is one-way; two_way"):
            assert cables(load(suffix, text)) == ["a>b"]
        assert cables(load(suffix, text, two_way=True)) == ["a-b"]


def feeder(one_way):
    net = Network()
    net.add_node("far", target=True, customers=40, load_mw=0.3, x=-5.0, y=2.5)
    net.add_node("mid", longitude=14.5, latitude=-50.25, x=1.0, y=2.0, position=[7, 8])
    net.add_node("07", source=True, longitude=14, latitude=50)
    net.add_node("plain", position=[3, 4], source=False)
    route = [[14, 50], [14.2, 0], [14.5, -50.25]]
    net.add_cable("A", "07", "mid", reliability=0.9, from_device="breaker", geometry=route)
    net.add_cable("B", "mid", "far", reliability=0.8, to_device="remote switch", open="from")
    net.add_cable("C", "far", "plain", reliability=0.7, length_km=2, cost_per_km=30, switching_hours=0.5)
    if one_way:
        net.add_cable("D", "plain", "07", reliability=0.6, one_way=True, to_device="fuse")
    return net


def facts(net):
    parts = {name: (part.ends, part.given) for name, part in net.cables.items()}
    return parts, {node: part.given for node, part in net.nodes.items()}, net.sources, net.targets


@pytest.mark.parametrize("one_way", [False, True])
@pytest.mark.parametrize("suffix", SUFFIXES)
def test_supply_and_map_properties_come_back(tmp_path, suffix, one_way):
    netrel.save(feeder(one_way), file := tmp_path / f"g.{suffix}")
    assert facts(netrel.load(file)) == facts(feeder(one_way))


@pytest.mark.parametrize("one_way", [False, True])
def test_devices_stay_at_their_ends_when_networkx_swaps_them(tmp_path, one_way):
    netrel.save(feeder(one_way), file := tmp_path / "g.graphml")
    net = Network.from_networkx(nx.read_graphml(file))
    for name in "AB":
        assert facts(net)[0][name] == facts(feeder(one_way))[0][name]


def test_a_device_on_an_undirected_edge_in_memory_needs_its_end_named():
    graph = nx.Graph([("a", "b", {"from_device": "fuse"})])
    with pytest.warns(ModelWarning, match="from_node"):
        Network.from_networkx(graph)
    graph.edges["a", "b"]["from_node"] = "b"
    assert Network.from_networkx(graph).cables["b-a"].ends == ("b", "a")


class Line:
    """What Shapely's objects offer."""

    def __init__(self, *points):
        self.__geo_interface__ = {"type": "LineString", "coordinates": points}


def wkt(*points):
    return "LINESTRING Z (" + ", ".join(" ".join(map(str, point)) for point in points) + ")"


@pytest.mark.parametrize("line", [Line, wkt])
def test_a_street_graph_keeps_its_lines(line):
    graph = nx.MultiDiGraph()
    graph.add_node(1, x=8, y=47, source="survey", load=0.3)
    graph.add_node(2, x=9, y=48, source="1")
    graph.add_edge(1, 2, oneway=False, geometry=line((8, 47, 0), (9, 48, 0)))
    graph.add_edge(2, 1, oneway=False, geometry=line((9, 48, 0), (8, 47, 0)))
    net = Network.from_networkx(graph)
    assert [part.given for part in net.cables.values()] == [{"geometry": [[8, 47], [9, 48]]}]
    assert (net.nodes[1].given, net.sources) == ({"x": 8, "y": 47}, ())


@pytest.mark.parametrize("value", ["Mo-Fr 9-17", -3, [1, "x"], {"a": 1}, "POINT (1 2)", "[", 1e400])
def test_a_word_in_another_sense_stops_nothing(load, value):
    on_node = dict.fromkeys(("source", "target", "customers", "load", "load_mw", "x", "latitude"), value)
    on_edge = dict.fromkeys(("open", "geometry", "from_device", "switching_hours", "cost_per_km"), value)
    text = node_link(on_edge | {"reliability": 0.5}, nodes=[{"id": "a"} | on_node, {"id": "b"}])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        net = load("json", text)
    assert (net.cables["a-b"].given, net.nodes["a"].given) == ({"reliability": 0.5}, {})


def test_metres_under_the_name_longitude_are_only_a_position(load):
    net = load("json", node_link(nodes=[{"id": "a", "Longitude": 5000, "Latitude": 700}]))
    assert net.nodes["a"].given == {"position": [5000, 700]}


def test_the_reading_of_each_attribute_is_recorded(load):
    net = load("json", node_link({"MTTR (days)": 2, "colour": "red"}))
    readings = {column.header: column for column in origin_of(net).columns}
    assert (readings["MTTR (days)"].key, readings["colour"].key) == ("repair_hours", None)
    assert "days" in readings["MTTR (days)"].remark


def test_a_unit_that_is_not_understood_is_never_dropped(load):
    with pytest.raises(InputError, match="the unit 'gills' is not understood"):
        load("json", node_link({"unreliability (gills)": 0.5}), reliability=0.9)
    with pytest.warns(ModelWarning, match="the unit is not understood"):
        net = load("json", node_link({"reliability": 0.5, "length (rods)": 3}))
    assert net.cables["a-b"].given == {"reliability": 0.5}


def test_nodes_and_costs_come_back_from_networkx():
    net = Network.from_networkx(feeder(False).graph)
    assert (net.cables["A"].ends, net.cables["B"].ends) == (("07", "mid"), ("mid", "far"))
    assert facts(net)[1:] == facts(feeder(False))[1:]
    assert ("cost" in net.cables["C"].given, net.cables["C"].properties["cost"]) == (False, 60)
