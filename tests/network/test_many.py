"""Cables that are added together, or copied, must equal those that are added one by one."""

import pickle
import random

import networkx as nx
import pytest

from netrel import InputError, Network, Station
from netrel.network.internals import add_cables, origin_of, rebuilt

WEIBULL = {"shape": 2.5, "scale_years": 50.0, "reference_km": 1.0}
TYPES = {
    "bare": {},
    "worn": {"weibull": WEIBULL, "length_km": 2, "cost_per_km": 7, "repair_hours": 8},
    "pair": {"reliability": [{"weibull": WEIBULL, "length_km": 1}, 0.9], "combine": "any"},
    "modes": {"modes": {"dig": {"failures_per_year": 0.1}}, "cost": 3, "age_years": 9},
    "down": {"reliability": 0.5, "out_of_service": True},
}
LAWS = [
    ("reliability", 0.9),
    ("reliability", 0.123456789012345678),
    ("reliability", [0.9, 0.8]),
    ("unreliability", 1e-20),
    ("failures_per_year", 0.0),
    ("failures_per_year", 0.3),
    ("weibull", {"shape": 2, "scale_years": 30}),
    ("weibull", {"shape": 3, "scale_years": 30}),
    ("lognormal", {"median_years": 40, "sigma": 0.5}),
]
OTHERS = {
    "type": list(TYPES),
    "length_km": [-0.0, 1.5, 4.0],
    "age_years": [0, 12.5, 40.0],
    "cost": [5.0],
    "cost_per_km": [11.0, 13.0],
    "out_of_service": [True, False],
    "one_way": [True, False],
    "to_device": ["CB", "none"],
}


def blank(years=3):
    net = Network(time_years=years)
    for name, given in TYPES.items():
        net.add_type(name, **given)
    return net


def random_rows(seed):
    rng = random.Random(seed)
    keys, laws = rng.sample(sorted(OTHERS), rng.randrange(5)), rng.sample(LAWS, rng.randrange(1, 4))
    return [
        dict(rng.sample(laws, rng.randrange(2))) | {key: rng.choice([None, *OTHERS[key]]) for key in keys}
        for _ in range(40)
    ]


def one_by_one(rows, years=3):
    net = blank(years)
    for place, row in enumerate(rows):
        net.add_cable(f"c{place}", f"n{place % 7}", f"n{place % 5}", **row)
    return net


@pytest.mark.parametrize("seed", range(60))
def test_together_equals_one_by_one(seed):
    rows = random_rows(seed)
    expected, net = one_by_one(rows), blank()
    columns = {key: [row.get(key) for row in rows] for key in {key for row in rows for key in row}}
    add_cables(net, list(expected.cables), [cable.ends for cable in expected.cables.values()], columns)
    assert list(net.components.items()) == list(expected.components.items())
    assert list(net.nodes) == list(expected.nodes)
    assert net.replace(time_years=11).components == one_by_one(rows, 11).components
    older = rebuilt(net, given=lambda part: part.given | {"age_years": 55})
    assert older.components == one_by_one([row | {"age_years": 55} for row in rows]).components
    assert pickle.loads(pickle.dumps(net)).components == expected.components
    for cable in net.cables.values():
        for table in (cable.given, cable.properties):
            with pytest.raises(TypeError, match="read-only"):
                table["cost"] = 1


@pytest.mark.parametrize(
    "columns",
    [
        {"length_km": [1.0, float("nan"), 2.0]},
        {"length_km": [1.0, float("inf"), 2.0]},
        {"length_km": [1.0, -1.0, 2.0]},
        {"length_km": [1, True, 2]},
        {"reliability": [0.5, 1.5, 0.5]},
        {"reliability": [0.5, 0.5, None], "unreliability": [None, 0.5, 0.5]},
        {"failures_per_100km_year": [1.0, 1.0, 1.0], "length_km": [1.0, 1.0, None]},
        {"type": ["bare", "bare", "none such"]},
        {"cost_per_km": [1.0, 1e300, 1.0], "length_km": [1.0, 1e300, 1.0]},
        {"customers": [1.0, 1.0, 1.0]},
    ],
)
def test_one_wrong_cable_stops_them_all(columns):
    net = blank()
    with pytest.raises(InputError):
        add_cables(net, ["A", "B", "C"], [("a", "b")] * 3, columns)
    assert not net.cables
    assert not net.nodes


def test_the_graph_is_the_same_whenever_it_is_first_asked_for():
    early, late = blank(), blank()
    view = early.graph
    for net in (early, late):
        net.add_node("z", label="Z")
        add_cables(net, ["A", "B"], [("a", "b"), ("b", "z")], {"one_way": [True, None]})
        net.add_risk("R", reliability=0.5)
    assert list(view.edges(keys=True, data=True)) == list(late.graph.edges(keys=True, data=True))
    assert nx.utils.graphs_equal(early.graph, late.graph)


def test_rebuilt_changes_types_and_checks_what_is_new():
    net = one_by_one([{"type": "bare"}, {"type": "worn"}])
    other = rebuilt(net, types={"bare": {"reliability": 0.7}})
    assert other.cables["c0"].chances == (0.7, 0.3)
    assert other.cables["c1"] == net.cables["c1"]
    assert origin_of(other) is origin_of(net)
    with pytest.raises(InputError, match="cable 'c0': repair_hours must be"):
        rebuilt(net, given=lambda part: part.given | {"repair_hours": -1})


def test_a_station_is_rebuilt_under_its_own_names():
    end = Network("a", "b")
    end.add_type("inner")
    end.add_cable("A", "a", "b", type="inner", length_km=2)
    station = Station(end, 0.9, {"track": {"type": "outer"}}, types={"outer": {}})
    other = rebuilt(
        station,
        types={"inner": {"reliability": 0.8}, "outer": {"reliability": 0.7}},
        given=lambda part: part.given | {"cost_per_km": 5} if part.name != "CP" else part.given,
    )
    assert isinstance(other, Station)
    assert {name: part.chances[0] for name, part in other.cables.items()} == {
        "X.A": 0.8,
        "CP": 0.9,
        "Y.track": 0.7,
    }
    assert other.cables["X.A"].properties["cost"] == 10
