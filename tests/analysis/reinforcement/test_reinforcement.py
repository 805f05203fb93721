import json
import random
from itertools import combinations

import pytest

import netrel
from netrel import InputError, ModelWarning, Network
from netrel.analysis.objectives import objective_named
from netrel.analysis.reinforcement import proof
from netrel.analysis.reinforcement.feeders import feeder_terms
from netrel.analysis.reinforcement.table import read_options
from netrel.analysis.reinforcement.terms import NOTHING, Tally
from tests.analysis.reinforcement.cases import KEYS, best_value, built, feeder_grid, random_options, value
from tests.analysis.supply.oracle import indices, random_grid

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
LAW = {"failures_per_year": 0.1, "repair_hours": 10}


def ring():
    """Two feeders with an open point between them, and customers only at the far end of the first."""
    net = Network(source="S")
    net.add_type("XLPE", failures_per_100km_year=2, repair_hours=10, cost_per_km=1000)
    net.add_cable("A", "S", "a", **LAW)
    net.add_cable("B", "S", "b", failures_per_year=0)
    net.add_cable("T", "b", "a", failures_per_year=0, open="to")
    net.add_node("a", customers=100)
    return net


def case(seed, count):
    net = feeder_grid(seed) if seed % 2 else random_grid(seed, most_nodes=7)
    return net, random_options(net, seed, count), list(KEYS)[seed % 3]


@pytest.mark.parametrize("seed", range(40))
def test_the_terms_give_any_plans_gain(seed):
    net, rows, objective = case(seed, 10)
    options = read_options(rows, net, objective_named(objective))
    tally, rng = Tally(feeder_terms(net, objective, options), options, 100), random.Random(seed)
    before = value(net, [], objective)
    for size in (1, 3, 5, 7):
        plan = rng.sample(range(len(rows)), size)
        chosen = [rows[place] for place in plan]
        if built(net, chosen) is not None:
            gain = tally.value(NOTHING) - tally.value(frozenset(plan))
            assert before - gain == pytest.approx(value(net, chosen, objective), rel=1e-9, abs=1e-12)


@pytest.mark.parametrize("seed", range(12))
def test_a_proved_plan_is_the_best_of_all(seed):
    net, rows, objective = case(seed, 6)
    plan = netrel.reinforce(net, 7, objective=objective, options=rows)
    chosen = [row for row in rows if row["name"] in plan.build]
    assert plan.optimal
    assert plan.cost == sum(row["cost"] for row in chosen) <= 7
    assert plan.after == pytest.approx(best_value(net, rows, 7, objective))
    assert plan.after == pytest.approx(value(net, chosen, objective))
    assert plan.after == pytest.approx(indices(plan.network)[KEYS[objective]])
    assert sum(measure.gain for measure in plan.measures) == pytest.approx(plan.before - plan.after)
    for measure in plan.measures:
        without = value(net, [row for row in chosen if row["name"] != measure.name], objective)
        assert measure.loss_if_omitted == pytest.approx(without - plan.after)
        assert measure.loss_if_omitted > 0


@pytest.mark.parametrize("seed", range(1, 13, 2))
def test_the_search_comes_close_to_the_proof(seed, monkeypatch):
    net, rows, objective = case(seed, 10)
    proved = netrel.reinforce(net, 10, objective=objective, options=rows)
    monkeypatch.setattr(proof, "MAX_PLANS", 0)
    found = netrel.reinforce(net, 10, objective=objective, options=rows)
    assert proved.optimal and not found.optimal and found.cost <= 10
    assert "search" in str(found)
    assert (
        proved.after * (1 - 1e-9)
        <= found.after
        <= proved.after + 0.02 * (proved.before - proved.after) + 1e-12
    )


@pytest.mark.parametrize("most_plans", [0, 1000])
def test_a_tie_and_a_switch_pay_only_together(most_plans, monkeypatch):
    monkeypatch.setattr(proof, "MAX_PLANS", most_plans)
    assert netrel.reinforce(ring(), 1, objective="saidi", remote_switch_cost=1).build == []
    plan = netrel.reinforce(ring(), 9, objective="saidi", remote_switch_cost=1)
    assert sorted(plan.build) == ["A at a", "T at a"]
    assert (plan.before, plan.after, plan.cost) == pytest.approx((0.1, 0.01, 2))
    assert plan.network.cables["B"].given["from_device"] == "breaker"


def test_the_tables_price_for_a_switch_counts_and_costs_add_as_typed():
    rows = [{"name": "own", "cost": 0.2, "cable": "A", "end": "a", "device": "motorised switch"}]
    plan = netrel.reinforce(ring(), 0.3, objective="saidi", options=rows, remote_switch_cost=0.1)
    assert (sorted(plan.build), plan.cost, plan.option_count) == (["T at a", "own"], 0.3, 4)


def test_a_cable_that_makes_things_worse_is_not_built_even_for_nothing():
    rows = [{"name": "N", "from": "a", "to": "b", "open": "to", "cost": 0, **LAW}]
    assert netrel.reinforce(ring(), 1, objective="saifi", options=rows).build == []


def test_new_cables_lower_the_unreliability():
    rng = random.Random(1)
    links = [(f"c{node}", node, node + 1, rng.uniform(0.7, 0.95)) for node in range(4)]
    new = [(f"o{place}", *rng.sample(range(5), 2), rng.uniform(0.6, 0.9)) for place in range(6)]

    def network(cables):
        net = Network(0, 4)
        for name, start, end, reliability in cables:
            net.add_cable(name, start, end, reliability=reliability)
        return net

    rows = [dict(zip(("name", "from", "to", "reliability"), own, strict=True), cost=1) for own in new]
    plan = netrel.reinforce(network(links), 3, options=rows)
    best = min(netrel.analyze(network([*links, *more])).unreliability for more in combinations(new, 3))
    assert plan.optimal and plan.after == pytest.approx(best)


def test_a_mixed_table_from_a_file(tmp_path):
    table = tmp_path / "options.csv"
    table.write_text(
        "Name,Cost,Cable,End,Device,From,To,Type,Length (m),Open,To device\n"
        "isolate,10,A,a,remote switch,,,,,,\n"
        "rival,500,A,to,CB,,,,,,\n"
        "link,,,,,S,a,XLPE,500,yes,remote switch\n"
    )
    plan = netrel.reinforce(ring(), 510, objective="saidi", options=table)
    assert (sorted(plan.build), plan.cost) == (["isolate", "link"], 510)
    assert plan.after == pytest.approx(0.01)
    assert plan.network.cables["link"].given["from_device"] == "breaker"
    assert json.loads(json.dumps(plan.to_dict())).keys() >= {
        "objective",
        "before",
        "after",
        "build",
        "optimal",
    }
    netrel.plot(plan, tmp_path / "plan.svg")
    assert "reinforcement" in (tmp_path / "plan.svg").read_text()


def test_all_bad_rows_are_named_at_once():
    change, cable = (
        {"cost": 1, "cable": "A", "end": "to", "device": "fuse"},
        {"from": "a", "to": "b", "cost": 1},
    )
    faults = {
        "unknown cable 'Z'": change | {"cable": "Z"},
        "runs from 'S' to 'a'": change | {"end": "b"},
        "unknown device 'toaster'": change | {"device": "toaster"},
        "needs 'cost'": change | {"cost": None},
        "cannot have 'from'": change | cable,
        "unknown node 'x'": cable | {"to": "x"},
        "no failure law": cable,
        "no repair time": cable | {"failures_per_year": 1},
        "no cost": cable | LAW | {"cost": None},
        "unknown type 'PILC'": cable | {"type": "PILC"},
        "unknown risk 'duct'": cable | LAW | {"risks": "duct"},
        "already a cable 'A'": cable | LAW | {"name": "A"},
        "called 'o0' too": change | {"name": "o0"},
    }
    rows = [{"name": f"o{place}"} | row for place, row in enumerate(faults.values())]
    with pytest.raises(InputError) as caught:
        netrel.reinforce(ring(), 1, objective="saidi", options=rows)
    for fault, line in zip(faults, str(caught.value).splitlines(), strict=True):
        assert fault in line and line.startswith("the options: row ")


def test_options_that_cannot_help_are_pointed_out():
    with pytest.raises(InputError, match="nothing to choose from"):
        netrel.reinforce(ring(), 1, objective="saidi")
    with pytest.raises(InputError, match="objective='saidi'"):
        netrel.reinforce(ring(), 1, remote_switch_cost=1)
    rows = [{"name": "N", "from": "S", "to": "a", "cost": 1, **LAW}]
    net = ring().replace(target="a", failed="T")
    with pytest.warns(ModelWarning, match="does not affect unreliability"):
        assert netrel.reinforce(net, 1, options=rows, remote_switch_cost=1).build == ["N"]
