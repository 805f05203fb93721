"""Tables beside a graph, a register or a model file, and the units that they must share."""

import json
import math
import warnings

import networkx as nx
import pytest

from netrel import InputError, Table, analyze, load
from netrel.network.internals import origin_of

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")

CABLE = {"name": "K", "from": "a", "to": "b"}
ENDS = {"source": "a", "target": "b"}


def graph_of(*edges):
    return nx.MultiGraph([("a", "b", attributes) for attributes in edges])


def test_a_graph_has_a_law_fitted_to_each_type():
    graph = graph_of(
        {"name": "K", "type": "old", "length_km": 1}, {"name": "L", "type": "new", "length_km": 1}
    )
    graph.nodes["a"]["type"] = "router"
    log = [{"cable": "K", "year": year} for year in range(2010, 2020)] + [{"cable": "L", "year": 2015}]
    net = load(graph, failures=log, as_of=2020)
    rates = {name: own["failures_per_100km_year"] for name, own in net.types.items()}
    assert rates == pytest.approx({"old": 100, "new": 10})


@pytest.mark.parametrize(("attribute", "route"), [("route", "T"), ("SRLG", 7)])
def test_a_graph_names_the_risks_of_a_table(attribute, route):
    edge = {"reliability": 0.9, attribute: route}
    net = load(graph_of(edge, edge), risks=[{"risk": route, "reliability": 0.5}], **ENDS)
    assert analyze(net).reliability == pytest.approx(0.99 * 0.5)


@pytest.mark.parametrize(
    ("edge", "options"),
    [
        ({"failures_per_furlong_year": 1}, {"reliability": 0.9}),
        ({"length (rods)": 3}, {"failures_per_100km_year": 1}),
        ({"reliability": 0.9, "repair time (shifts)": 3}, {"repair_hours": 4}),
        ({"weibull_shape": 2, "weibull_scale": 30, "age (moons)": 3}, {}),
    ],
)
def test_an_attribute_that_counts_needs_a_known_unit(edge, options):
    with pytest.raises(InputError, match="is not understood"):
        load(graph_of(edge), **options)


def test_a_rate_of_data_is_no_failure_rate():
    net = load(graph_of({"rate (Mbit/s)": 100}), reliability=0.9, **ENDS)
    assert analyze(net).reliability == pytest.approx(0.9)


@pytest.mark.parametrize(("key", "header"), [("length", "L (rods)"), ("reliability", "R (gills)")])
def test_a_hint_does_not_drop_a_unit(key, header):
    with pytest.raises(InputError, match="as its unit"):
        load(Table([CABLE | {header: 0.5}], columns={key: header}))


@pytest.mark.parametrize(("header", "value"), [("MTBF (h)", 87600), ("Mean time to failure (years)", 10)])
def test_a_mean_time_between_failures_is_a_rate(header, value):
    nodes = [{"node": "a", header: value}, {"node": "b", header: value, "reliability": 0.5}]
    net = load([CABLE | {header: value}], nodes=nodes, **ENDS)
    assert analyze(net).reliability == pytest.approx(math.exp(-0.2) * 0.5)
    with pytest.raises(InputError, match="more than 0"):
        load([CABLE | {header: 0}])


@pytest.mark.parametrize("header", ["Cost (EUR)", "Cost", "Cost (k€/km)"])
def test_costs_in_thousands_are_not_mixed_with_others(header):
    cables = [CABLE | {"type": "T", "length_km": 1, "Cost (k€)": 5}]
    with pytest.raises(InputError, match="costs in different units"):
        load(cables, types=[{"type": "T", header: 1}])
    assert load(cables, types=[{"type": "T", "Cost (thousand EUR)": 1}]).cables["K"].properties["cost"] == 5


def test_two_currencies_are_warned_of():
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        load([CABLE | {"Cost (£)": 5}], nodes=[{"node": "a", "Cost (EUR)": 1}])
    assert any("different currencies" in str(own.message) for own in heard)


def test_defined_risks_may_be_listed_with_commas():
    risks = [{"risk": name, "reliability": chance} for name, chance in (("T", 0.5), ("U", 0.8))]
    net = load([CABLE | {"reliability": 1, "route": "T; U"}], risks=risks, **ENDS)
    assert analyze(net).reliability == pytest.approx(0.4)
    with pytest.raises(InputError, match="unknown risk 'T, V'"):
        load([CABLE | {"route": "T, V"}], risks=risks)


def test_nan_is_no_reliability():
    with pytest.raises(InputError, match="nan"):
        load([CABLE | {"reliability": "nan"}], reliability=0.9)


def write_map(file, *features):
    features = [
        {"type": "Feature", "properties": own, "geometry": {"type": kind, "coordinates": place}}
        for kind, place, own in features
    ]
    file.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return file


POINTS = [("Point", [0, 0], {"site": "a", "customers": 3}), ("Point", [0.01, 0], {"site": "b"})]
LINE = ("LineString", [[0, 0], [0.01, 0]], {"name": "K", "type": "T"})


def test_points_are_the_nodes_of_a_register(tmp_path):
    file = write_map(tmp_path / "points.geojson", *POINTS)
    net = load([CABLE], nodes=file)
    assert net.nodes["a"].properties["customers"] == 3
    assert net.nodes["b"].properties["longitude"] == 0.01
    assert {own.header for own in origin_of(net).columns if own.table == str(file)} == {"site", "customers"}


@pytest.mark.parametrize("apart", [False, True])
def test_a_model_file_names_a_map(apart, tmp_path):
    file = write_map(tmp_path / "lines.geojson", LINE, *([] if apart else POINTS))
    write_map(tmp_path / "points.geojson", *POINTS)
    text = 'format = 1\nsource = "a"\ntarget = "b"\ncables = "lines.geojson"\n'
    if apart:
        text += 'nodes = "points.geojson"\n'
    (tmp_path / "m.toml").write_text(f"{text}[type.T]\nfailures_per_100km_year = 10\n")
    net = load(tmp_path / "m.toml")
    assert analyze(net).reliability == pytest.approx(math.exp(-0.1113195))
    assert net.nodes["a"].properties["customers"] == 3
    columns = [own for own in origin_of(net).columns if own.key in ("type", "from", "geometry")]
    assert [(own.table, own.header) for own in columns] == [(str(file), "type")]
