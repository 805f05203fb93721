"""The insulation diagnosis, against closed forms, listed routes, SciPy's regression and simulation."""

import datetime
import json
import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy import optimize, stats

from netrel import InputError, ModelWarning, Network, Station, insulation
from netrel.analysis.insulation import widest_paths
from tests.oracle import bridge, random_network


def chain(names="AB", **options):
    net = Network(0, **(options or {"target": len(names)}))
    for i, name in enumerate(names):
        net.add_cable(name, i, i + 1)
    return net


def series(name, values, first=2020):
    return [{"name": name, "megohms": value, "date": first + i} for i, value in enumerate(values)]


def named(rows):
    return {row.name: row for row in rows}


@pytest.mark.parametrize("seed", range(150))
def test_nodes_and_ways_agree_with_fractions_and_all_simple_paths(seed):
    rng = random.Random(seed)
    net = random_network(rng, cables=8)
    failed = rng.sample(list(net.components), rng.randrange(2))
    cables = list(net.cables.values())
    readings = {
        c.name: rng.choice([0, 5, *rng.sample(range(1, 99), 8)]) for c in cables if rng.random() < 0.8
    }
    dead = {part.ends[0] for part in map(net.components.get, failed) if part.kind == "node"}
    live = [c for c in cables if not ({c.name, *c.risks} & set(failed) or dead & set(c.ends))]
    net = net.replace(failed=failed)
    if not any(c.name in readings for c in live):
        with pytest.raises(InputError, match="no cable in service"):
            insulation(net, readings)
        return
    result = insulation(net, readings)
    assert list(result.out_of_service) == failed
    assert [node.megohms for node in result.nodes] == sorted(node.megohms for node in result.nodes)
    for node in net.graph:
        own = [readings.get(c.name) for c in live if node in c.ends]
        if not (read := [value for value in own if value is not None]):
            assert node in result.unread_nodes
            continue
        expected = 0 if 0 in read else 1 / sum(Fraction(1, value) for value in read)
        assert named(result.nodes)[node].megohms == pytest.approx(expected, rel=1e-14)
        assert (named(result.nodes)[node].bound == "upper") == (None in own and expected > 0)

    graph = nx.MultiDiGraph()
    graph.add_nodes_from(net.graph)
    graph.add_edges_from((a, b, key) for a, b, key in net.graph.edges if key in named(live))
    assert set(named(result.targets)) == set(net.targets)
    for way in result.targets:
        routes = [
            tuple(key for *_, key in path)
            for source in set(net.sources) - dead
            for path in nx.all_simple_edge_paths(graph, source, way.name)
        ]
        width = {r: min((readings.get(key, math.inf) for key in r), default=math.inf) for r in routes}
        assert way.reached == bool(routes)
        if routes:
            read = [route for route in routes if set(route) <= set(readings)]
            best = max(map(width.get, read or routes))
            direct = min(width[route] for route in routes if len(route) == min(map(len, routes)))
            assert readings.get(way.weakest_direct, math.inf) == direct
            assert way.route in (read or routes)
            assert width[way.route] == best == (math.inf if way.megohms is None else way.megohms)
            assert way.megohms == readings.get(way.weakest_cable)
            assert (way.bound == "lower") == (best < max(width.values()))
            assert (way.bound == "upper") == (not read and 0 < best < math.inf)
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["nodes"]
    assert "lowest node" in str(result)


def test_a_one_way_cable_is_not_taken_backwards():
    readings = {"A": 1, "B": 90, "C": 80, "D": 2, "E": 70}
    assert insulation(bridge(), readings).targets[0].route == ("C", "E", "B")
    assert insulation(bridge(one_way=True), readings).targets[0].weakest_cable == "D"


def test_a_station_of_groups_is_read_by_the_names_of_its_groups():
    station = Station(x={"a": 0.9, "b": 0.9}, cp=0.99, y={"c": 0.9})
    result = insulation(station, {"X.a": 10, "X.b": 40, "CP": 200, "Y.c": 50})
    assert (result.nodes[0].name, result.nodes[0].megohms) == ("CP_X", pytest.approx(1 / 0.13))
    assert result.targets[0].weakest_cable == "X.b"


def test_halving_each_year_reaches_the_limit_when_the_closed_form_says():
    rows = series("A", [800, 400, 200]) + series("B", [2400, 1200, 600])
    result = insulation(chain(), rows[::-1], limit_megohms=25)
    assert (result.first_cable.name, result.first_cable.megohms, result.as_of) == ("A", 200, "2022-01-01")
    assert result.first_cable.change_per_year == pytest.approx(-0.5)
    assert result.first_cable.limit_year == pytest.approx(2025, abs=1e-9)
    assert result.first_cable.interval == pytest.approx((2025, 2025), abs=1e-6)
    assert result.first_node.name == 1
    assert result.first_node.limit_year == pytest.approx(2022 + math.log2(150 / 25), abs=1e-9)
    assert "an extrapolation" in str(result)


@pytest.mark.parametrize("seed", range(40))
def test_forecasts_agree_with_scipys_regression_and_root_finder(seed):
    rng, limit = np.random.default_rng(seed), 3
    years = np.arange(2020.0, 2020 + rng.integers(3, 7))
    logs = {name: 5 - rng.uniform(0, 0.3) * (years - 2020) + rng.normal(0, 0.15, len(years)) for name in "AB"}
    rows = [row for name in logs for row in series(name, np.exp(logs[name]))]
    result = insulation(chain(), rows, limit_megohms=limit)
    fits = {name: stats.linregress(years, logs[name]) for name in logs}
    for name, fit in fits.items():
        cable = named(result.cables)[name]
        if fit.slope >= 0:
            assert (cable.outlook, cable.limit_year) == ("not falling", None)
            continue
        assert cable.limit_year == pytest.approx((math.log(limit) - fit.intercept) / fit.slope, rel=1e-9)
        assert math.isinf(cable.interval[1]) == (fit.pvalue > 0.05)
        for end in cable.interval:
            if years[-1] < end < math.inf:
                error = fit.stderr * math.sqrt(years.var() + (end - years.mean()) ** 2)
                score = abs(fit.intercept + fit.slope * end - math.log(limit)) / error
                assert score == pytest.approx(stats.t.ppf(0.975, len(years) - 2), rel=1e-6)

    def excess(t):
        own = [f.intercept + f.slope * t if f.slope < 0 else logs[name][-1] for name, f in fits.items()]
        return np.logaddexp(-own[0], -own[1]) + math.log(limit)

    if any(fit.slope < 0 for fit in fits.values()):
        assert named(result.nodes)[1].limit_year == pytest.approx(
            optimize.brentq(excess, 2020, 1e7), rel=1e-9
        )


def test_the_intervals_hold_the_true_year_about_19_times_in_20():
    rng, hits = np.random.default_rng(1), np.zeros(2)
    for _ in range(300):
        noisy = [np.exp(rng.normal(math.log(200) - 0.2 * np.arange(6), 0.1)) for _ in "AB"]
        result = insulation(chain(), series("A", noisy[0]) + series("B", noisy[1]), limit_megohms=10)
        for i, (level, start) in enumerate([(named(result.cables)["A"], 200), (named(result.nodes)[1], 100)]):
            hits[i] += level.interval[0] <= 2020 + math.log(start / 10) / 0.2 <= level.interval[1]
    assert hits / 300 == pytest.approx([0.95, 0.95], abs=0.04)


@pytest.mark.parametrize(
    ("values", "outlook", "words"),
    [
        ([50, 50, 50], "not falling", "no cable has a falling trend"),
        ([50, 60, 70], "not falling", "no cable has a falling trend"),
        ([50], "no trend", "a trend needs readings on two dates"),
        ([50, 0, 60], "no trend", "a trend needs readings on two dates"),
        ([50, 20, 9], "below", "already below"),
        ([50, 0], "below", "dead short"),
        ([90, 20, 6, 11], "due", "now by its trend, though not as read"),
        ([50, 70, 45], "falling", "to never"),
        ([50, 49.99], "falling", "after 2121"),
    ],
)
def test_each_outlook_is_said_plainly(values, outlook, words):
    result = insulation(chain("A"), series("A", values), limit_megohms=10)
    assert result.cables[0].outlook == result.nodes[0].outlook == outlook
    assert words in str(result)


def test_two_readings_give_a_year_but_no_interval_and_an_undated_cable_stays_as_read():
    result = insulation(chain(), [*series("A", [160, 80]), {"name": "B", "megohms": 20}], limit_megohms=10)
    assert (result.first_node.limit_year, result.first_node.interval) == (pytest.approx(2023), None)
    assert (result.first_cable.limit_year, result.first_cable.interval) == (pytest.approx(2024), None)


def test_a_node_can_be_below_the_limit_when_none_of_its_cables_is():
    result = insulation(chain(), {"A": 15, "B": 15}, limit_megohms=10)
    assert [level.name for level in (*result.nodes, *result.cables) if level.outlook == "below"] == [1]


def test_dates_may_be_objects_text_or_years():
    dates = [2021.5, datetime.date(2024, 2, 29), "2020-12-31", datetime.datetime(2023, 1, 5, 9), "2019"]
    rows = [{"name": "A", "megohms": 10 + i, "date": date} for i, date in enumerate(dates)]
    cable = insulation(chain("A"), rows).cables[0]
    assert (cable.megohms, cable.date, cable.readings) == (11, "2024-02-29", 5)


def test_a_leap_upwards_is_taken_for_a_repair_and_warned_of():
    with pytest.warns(ModelWarning, match="'A'.*rose more than 10-fold"):
        insulation(chain("A"), series("A", [9, 5, 900]))


def test_routes_are_left_out_when_there_is_too_much_to_list(monkeypatch):
    monkeypatch.setattr(widest_paths, "MAX_LISTED", 100)
    names = [f"W{i}" for i in range(40)]
    result = insulation(chain(names, all_targets=True), {name: 50 - i for i, name in enumerate(names)})
    assert (result.targets[0].weakest_cable, result.targets[0].route) == ("W39", None)
    assert "25 of 41" in str(result)


@pytest.mark.parametrize(
    ("readings", "message"),
    [
        ({}, "no readings"),
        ({"a": 1}, "unknown cable 'a'; did you mean 'A'"),
        ({"A": -1}, "cable 'A': megohms must be"),
        ({"A": math.nan}, "megohms must be"),
        ("readings.csv", "cannot read"),
        ([("A", 1)], "rows of dicts"),
        ([{"name": "A", "megohms": 1, "dat": 2020}], "did you mean 'date'"),
        ([{"name": "A", "megohms": 1, "date": "3/4/2020"}], "row 1: column 'date': the day or"),
        ([*series("A", [1]), {"name": "A", "megohms": 1}], "row 2: .* each needs a date"),
        (series("A", [1]) * 2, "row 2: .* two readings for 2020-01-01"),
    ],
)
def test_bad_readings_are_refused(readings, message):
    with pytest.raises(InputError, match=message):
        insulation(chain(), readings)
