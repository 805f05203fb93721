import json
import math
import random
from itertools import combinations

import numpy as np
import pytest

import netrel
from netrel import InputError, LimitError, ModelWarning, Network, reinforce
from netrel.analysis.availability.every_target import target_weights
from netrel.analysis.objectives import OBJECTIVES
from netrel.analysis.reinforcement import connection, proof
from netrel.analysis.reinforcement.links import routes, ties
from netrel.analysis.reinforcement.links.screen import estimated_gains
from netrel.cli import main
from netrel.network.internals import rebuilt
from netrel.network.places import great_circle_km
from netrel.network.to_problem import chances_of, problem_of
from tests.analysis.fibre import downtime, fibre_network, unavailability
from tests.analysis.supply.oracle import indices

LINK = {"failures_per_100km_year": 30, "repair_hours": 12}


def missing_links(net, most_km):
    joined = {frozenset(cable.ends) for cable in net.cables.values()}
    place = {node: part.properties["position"] for node, part in net.nodes.items()}
    lengths = {(a, b): math.dist(place[a], place[b]) for a, b in combinations(net.nodes, 2)}
    return {ends: km for ends, km in lengths.items() if km <= most_km and frozenset(ends) not in joined}


def with_links(net, lengths, **given):
    other = rebuilt(net)
    for ends, km in lengths.items():
        other.add_cable(f"new {ends}", *ends, length_km=km, **given)
    return other


def plans_within(lengths, budget):
    for size in range(5):
        for plan in combinations(lengths, size):
            if sum(map(lengths.get, plan)) <= budget:
                yield {ends: lengths[ends] for ends in plan}


@pytest.mark.parametrize("seed", range(3))
def test_the_plan_of_a_small_network_is_the_best_by_enumeration(seed):
    net = fibre_network(seed, 5, 1)
    lengths = missing_links(net, 90)
    result = reinforce(net, 120, objective="downtime", link_km=90)
    best = min(downtime(with_links(net, plan, **LINK)) for plan in plans_within(lengths, 120))
    assert (result.optimal, result.option_count) == (True, len(lengths))
    assert result.after == pytest.approx(best, rel=1e-3)  # the lengths are rounded
    assert result.after == pytest.approx(downtime(result.network), rel=1e-10)


@pytest.mark.parametrize("objective", ["downtime", "unreliability"])
@pytest.mark.parametrize("seed", range(3))
def test_the_screened_search_finds_what_trying_every_plan_does(seed, objective, monkeypatch):
    net = fibre_network(seed, 8, 1, awkward=seed == 1, rate=0.3)
    best = reinforce(net, 90, objective=objective, link_km=80)
    assert best.optimal
    monkeypatch.setattr(connection, "FEW", 0)
    monkeypatch.setattr(proof, "MAX_PLANS", 0)
    found = reinforce(net, 90, objective=objective, link_km=80)
    assert not found.optimal
    assert found.after == pytest.approx(best.after, rel=1e-9)


def test_two_links_take_the_place_of_one_that_gains_more_for_the_money(monkeypatch):
    """Trying every plan gives these four. The first filling joins 2 to 10 instead of the first two."""
    monkeypatch.setattr(proof, "MAX_PLANS", 0)
    result = reinforce(fibre_network(0, 12, rate=0.3), 90, objective="downtime", link_km=70)
    assert set(result.build) == {"4-10", "1-4", "0-9", "5-11"}
    assert sum(measure.gain for measure in result.measures) == pytest.approx(result.before - result.after)
    for measure in result.measures:
        without = OBJECTIVES["downtime"].value(result.network.replace(failed=measure.name))
        assert measure.loss_if_omitted == pytest.approx(without - result.after, rel=1e-9)


@pytest.mark.parametrize("objective", ["downtime", "unreliability"])
@pytest.mark.parametrize(("seed", "extra"), [(1, 1), (2, 3), (4, 8)])
def test_the_screen_estimates_each_gain(seed, extra, objective):
    net, goal = fibre_network(seed, 7, extra, awkward=seed < 4, rate=1), OBJECTIVES[objective]
    ends = list(missing_links(net, math.inf))
    if objective == "downtime":
        fails, weights = list(map(unavailability, net.components.values())), 8760 * target_weights(net)
    else:
        fails, weights = chances_of(net)[1], None
    estimates = estimated_gains(problem_of(net), np.array(fails), weights, np.array(ends))
    gains = [goal.value(net) - goal.value(with_links(net, {pair: 1}, reliability=1)) for pair in ends]
    assert estimates == pytest.approx(gains, abs=0.2 * max(gains))


@pytest.mark.parametrize("latitude", [0, 88])
def test_every_pair_within_the_length_is_found_across_the_date_line(latitude):
    rng, net = random.Random(1), Network()
    places = [((rng.uniform(177, 183) + 180) % 360 - 180, latitude + rng.uniform(-2, 2)) for _ in range(40)]
    for node, (longitude, north) in enumerate(places):
        net.add_node(node, longitude=longitude, latitude=north)
    net.add_cable("A", 0, 1, length_km=1.5 * float(great_circle_km(places[0], places[1])))
    lengths = {(a, b): 1.5 * great_circle_km(places[a], places[b]) for a, b in combinations(range(40), 2)}
    expected = {ends: km for ends, km in lengths.items() if km <= 300 and ends != (0, 1)}
    found = routes.routes_within(net, 300)
    assert dict(found.routes) == pytest.approx(expected, rel=1e-4)
    assert "times 1.5," in found.estimate


def triangle(tmp_path):
    """Two cables that differ in everything, on a plan in metres."""
    (tmp_path / "cables.csv").write_text(
        "from,to,length_km,failures_per_100km_year,repair_hours,cost_per_km\nA,B,3,1,10,100\nB,C,4,8,20,800\n"
    )
    (tmp_path / "nodes.csv").write_text("name,x,y\nA,0,0\nB,3000,0\nC,3000,4000\n")
    (tmp_path / "types.csv").write_text("name,failures_per_100km_year,repair_hours\nburied,0.5,6\n")
    files = [str(tmp_path / f"{name}.csv") for name in ("cables", "nodes", "types")]
    return [files[0], "--nodes", files[1], "--types", files[2], "--source", "A", "--target", "C"]


FLAGS = ["--failures-per-100km-year", "2", "--repair-hours", "3", "--cost-per-km", "7"]


@pytest.mark.parametrize(
    ("flags", "rate", "hours", "price"),
    [([], 5, 6.7 / 0.35, 500), (FLAGS, 2, 3, 7), ([*FLAGS, "--new-type", "buried"], 0.5, 6, 7)],
)
def test_a_link_is_like_its_type_or_the_flags_or_the_existing_cables(
    flags, rate, hours, price, tmp_path, capsys
):
    command = [
        "reinforce",
        *triangle(tmp_path),
        "--objective",
        "downtime",
        "--budget",
        "9000",
        "--link-km",
        "6",
    ]
    assert main([*command, *flags, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    odds = 0.05 * rate * hours / 8760
    assert (result["build"], result["cost"]) == (["A-C"], 5 * price)
    assert result["after"] == pytest.approx(result["before"] * odds / (1 + odds), rel=1e-5)
    assert any("mean of the existing cables" in line for line in result["assumed"]) == (not flags)


def test_what_was_given_on_loading_reaches_a_listed_cable():
    rows = [{"from": "a", "to": "b", "length_km": 1}]
    net = netrel.load(rows, source="a", target="b", failures_per_100km_year=2, repair_hours=3, cost_per_km=7)
    options = [{"name": "new", "from": "a", "to": "b", "length_km": 2}]
    result = reinforce(net, 20, objective="downtime", options=options)
    assert result.cost == 14
    assert result.after == pytest.approx(result.before * 0.12 / 8760.12)


def per_year(km):
    return {"failures_per_year": 0.3 * km, "repair_hours": 12}


def saidi_with_ties(net, lengths):
    for ends, km in lengths.items():
        net = with_links(net, {ends: km}, open="to", **per_year(km))
    return indices(net)["saidi_hours"]


def radial_grid(seed, size):
    rng, net = random.Random(seed), Network(source=0)
    places = [(5, 5)] + [(rng.uniform(0, 10), rng.uniform(0, 10)) for _ in range(size)]
    places.sort(key=lambda place: math.dist(place, (5, 5)))
    for node, (x, y) in enumerate(places):
        net.add_node(node, x=x, y=y, customers=rng.randint(1, 99))
        if node:
            km, other = min((math.dist(places[other], (x, y)), other) for other in range(node))
            net.add_cable(f"c{node}", other, node, length_km=km, cost_per_km=1, **per_year(km))
    return net


@pytest.mark.parametrize("seed", range(3))
def test_new_ties_are_the_best_by_the_supply_oracle(seed):
    net = radial_grid(seed, 6)
    plans = plans_within(missing_links(net, 6), 8)
    best = min(saidi_with_ties(net, plan) for plan in plans)
    result = reinforce(net, 8, objective="saidi", link_km=6)
    assert result.optimal and {measure.kind for measure in result.measures} == {"tie"}
    assert result.after == pytest.approx(best, rel=1e-4)


def test_a_shortlist_of_ties_proves_nothing(monkeypatch):
    net = radial_grid(0, 12)
    best = reinforce(net, 5, objective="saidi", link_km=9)
    monkeypatch.setattr(ties, "FEW", 0)
    found = reinforce(net, 5, objective="saidi", link_km=9)
    assert (best.optimal, found.optimal, found.option_count) == (True, False, best.option_count)
    assert found.after == pytest.approx(best.after)


def test_what_cannot_be_offered_is_said(monkeypatch):
    net = fibre_network(0)
    for keywords, message in [
        ({"link_km": 1e-3}, "give a longer link_km"),
        ({"link_km": -1}, "link_km must be"),
        ({"link_km": 50, "new_type": "none"}, "unknown type"),
        ({"remote_switch_cost": 1, "cost_per_km": 1}, "cost_per_km describes"),
    ]:
        with pytest.raises(InputError, match=message):
            reinforce(net, 1, **keywords)
    bare = Network("a", "b")
    bare.add_cable("A", "a", "b", reliability=0.9)
    with pytest.raises(InputError, match="needs the nodes' coordinates"):
        reinforce(bare, 1, link_km=5)
    for node in "bc":
        bare.add_node(node, longitude=ord(node), latitude=0)
    with (
        pytest.warns(ModelWarning, match="no coordinates"),
        pytest.raises(InputError, match="new link needs fail"),
    ):
        reinforce(bare, 1, link_km=500)
    monkeypatch.setattr(routes, "MAX_LINKS", 14)
    with pytest.raises(LimitError, match="shorter link_km"):
        reinforce(net, 1, link_km=500)
