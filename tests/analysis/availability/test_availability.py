import importlib
import itertools
import json
import math
import random
from pathlib import Path

import numpy as np
import pytest

from netrel import InputError, ModelWarning, Network, Station, availability, save
from netrel.cli import main
from tests.analysis.timed import parallel, rate, relaid, timed_bridge, weibull
from tests.oracle import random_network, works

STATION = str(Path(__file__).parents[3] / "models" / "large-station.toml")


def close(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=0, nan_ok=True)


def figures(result):
    return result.availability, result.unavailability, result.failures_per_year, result.mean_outage_hours


def markov(units, up):
    """The figures from the balance equations of all states. `units` maps names to (rate, repair hours)."""
    states = [frozenset(down) for n in range(len(units) + 1) for down in itertools.combinations(units, n)]
    place = {state: index for index, state in enumerate(states)}
    moves = np.zeros((len(states), len(states)))
    for state in states:
        for name, (per_year, hours) in units.items():
            moves[place[state], place[state ^ {name}]] = 8760 / hours if name in state else per_year
    balance = (moves - np.diag(moves.sum(axis=1))).T
    balance[0] = 1
    share = np.linalg.solve(balance, np.eye(len(states))[0])
    good = np.array([up(state) for state in states])
    down, frequency = share[~good].sum(), share[good] @ moves[good][:, ~good].sum(axis=1)
    return (
        share[good].sum(),
        down,
        frequency,
        8760 * down / frequency if frequency else math.inf if down else math.nan,
    )


@pytest.mark.filterwarnings("ignore:no path")
@pytest.mark.parametrize("seed", range(25))
def test_any_network_and_each_of_its_targets_match_the_markov_chain(seed):
    rng = random.Random(seed)
    base = random_network(rng, nodes=4, cables=5, failing=1, risks=1)
    units = {name: (rng.uniform(0.5, 9), rng.uniform(100, 3000)) for name in base.components}
    net = relaid(base, lambda part: rate(*units[part.name]))
    result = availability(net)
    assert figures(result) == close(markov(units, lambda down: works(net, down)))
    assert {target.name for target in result.targets} == set(net.targets)
    for target in result.targets:
        alone = net.replace(target=target.name)
        assert figures(target) == close(markov(units, lambda down, alone=alone: works(alone, down)))
    order = [target.unavailability for target in result.targets]
    assert order == sorted(order, reverse=True)


@pytest.mark.parametrize(("combine", "needed"), [("any", 1), (2, 2), (3, 3), ("all", 4)])
def test_a_bundles_cables_are_repaired_one_by_one_in_their_types_time(combine, needed):
    net = Network("a", "b")
    net.add_type("slow", **rate(2, 900))
    members = [
        {"type": "slow"},
        {"type": "slow", "failures_per_year": 5},
        *({"failures_per_year": n} for n in (1, 3)),
    ]
    net.add_cable("A", "a", "b", reliability=members, combine=combine, repair_hours=200)
    units = dict(enumerate([(2, 900), (5, 900), (1, 200), (3, 200)]))
    assert figures(availability(net)) == close(markov(units, lambda down: 4 - len(down) >= needed))


def test_a_mean_bundle_is_one_cable_picked_at_random():
    members = [{"failures_per_year": 1}, {"failures_per_year": 3}, 0]
    result = availability(parallel({"unreliability": members, "repair_hours": 8760}))
    assert figures(result)[:3] == close((7 / 12, 5 / 12, 5 / 12))


def test_modes_add_their_rates_at_the_present_age_and_length():
    laws = {"damage": {"failures_per_100km_year": 4}, "wear": weibull(2, 10)}
    result = availability(parallel({"modes": laws, "age_years": 20, "length_km": 5, "repair_hours": 30}))
    assert figures(result) == close(markov({"A": (0.2 + 0.4, 30)}, lambda down: not down))


def test_tiny_figures_keep_their_digits():
    result = availability(timed_bridge(**rate(1e-9, 8.76)))
    assert figures(result)[1:] == close((2e-24, 4e-21, 4.38))
    assert "1 - 2e-24" in str(result)


def test_an_instant_repair_still_interrupts():
    assert figures(availability(parallel(rate(3, 0)))) == (1, 0, 3, 0)
    assert figures(availability(parallel(rate(3, 0), rate(1, 8760)))) == (1, 0, 1.5, 0)


@pytest.mark.parametrize("perfect", [{"reliability": 1}, rate(0), {"unreliability": [0, 0]}])
def test_perfect_components_need_no_data(perfect):
    result = availability(parallel(perfect, {"reliability": 0}))
    assert figures(result) == close((1, 0, 0, math.nan))
    assert result.to_dict()["mean_outage_hours"] is None


def test_a_rate_of_zero_today_is_doubted_and_an_infinite_one_refused():
    with pytest.warns(ModelWarning, match="cable 'A'.*age_years"):
        assert availability(parallel(weibull(2, 9) | {"repair_hours": 5})).availability == 1
    with pytest.raises(InputError, match=r"cable 'A'.*infinite.*age_years"):
        availability(parallel(weibull(0.5, 9) | {"repair_hours": 5}))


def test_one_error_names_all_that_is_missing():
    net = parallel(rate(1), {"reliability": 0.9, "repair_hours": 3}, {}, rate(1, 3))
    net.add_node("b", reliability=0.999)
    with pytest.raises(
        InputError, match=r"cable 'B', 'C', node 'b': no failure rate.*cable 'A': no repair time"
    ):
        availability(net)


def test_what_is_out_of_service_needs_no_data_and_is_not_repaired():
    net = parallel(rate(1, 8760), {})
    result = availability(net.replace(failed="B"))
    assert (figures(result), result.out_of_service) == ((0.5, 0.5, 0.5, 8760), ["B"])
    with pytest.warns(ModelWarning, match="no path"):
        assert figures(availability(net.replace(failed=["A", "B"]))) == (0, 1, 0, math.inf)


def test_a_stations_groups_take_their_types_repair_times():
    station = Station({"a": [{"type": "t"}] * 2}, 1, {"a": {"type": "t"}}, types={"t": rate(1, 8760)})
    assert figures(availability(station))[:3] == (0.25, 0.75, 0.5)


def feeder(length, one_way=False):
    net = Network(0, list(range(1, length + 1)))
    for node in range(length):
        net.add_cable(f"c{node}", node, node + 1, one_way=one_way, **rate(0.1, 87.6))
    return net


def test_the_far_end_of_a_feeder_comes_first_and_a_long_table_is_cut_short():
    result = availability(feeder(60))
    assert [target.name for target in result.targets] == list(range(60, 0, -1))
    assert [target.availability for target in result.targets] == close(1.001 ** -np.arange(60, 0, -1))
    assert "20 of 60" in str(result)


def test_past_a_limit_the_table_is_left_out_with_a_reason(monkeypatch):
    result = availability(feeder(5), max_targets=4)
    assert (result.targets, result.availability) == (None, close(1.001**-5))
    assert "left out: there are 5 targets" in str(result)
    monkeypatch.setattr(
        importlib.import_module("netrel.analysis.availability.availability"), "WORK_PER_TARGET", 1
    )
    assert "raise max_targets" in availability(feeder(5, one_way=True)).targets_left_out


@pytest.mark.filterwarnings("ignore:names in a file")
def test_only_a_stated_limit_or_a_one_way_cable_caps_the_targets(tmp_path, capsys):
    assert len(availability(feeder(1001)).targets) == 1001
    assert availability(feeder(1001), max_targets=1000).downtime_hours is None
    assert "the limit is 1,000" in availability(feeder(1001, one_way=True)).targets_left_out
    save(feeder(1001), model := str(tmp_path / "feeder.toml"))
    for flags, left_out in (([], False), (["--max-targets", "1000"], True)):
        assert main(["availability", model, "--json", *flags]) == 0
        assert (json.loads(capsys.readouterr().out)["targets"] is None) == left_out


def test_the_downtime_is_the_mean_of_the_targets_or_of_their_customers():
    net = feeder(2)
    near, far = 1 - 1.001**-1, 1 - 1.001**-2
    result = availability(net)
    assert result.downtime_hours == close(8760 * (near + far) / 2)
    assert [target.nines for target in result.targets] == close([-math.log10(far), -math.log10(near)])
    assert result.targets[1].outage_minutes_per_year == close(525600 * near)
    assert "2: 2.69 nines, or 1,050 minutes down a year" in str(result)
    net.add_node(1, customers=30)
    net.add_node(2, customers=10, label="Mill")
    result = availability(net)
    assert result.downtime_hours == close(8760 * (3 * near + far) / 4)
    assert "the mean customer" in str(result)
    assert "Mill: 2.69 nines" in str(result)


def test_the_command_prints_json(capsys):
    assert main(["availability", STATION, "--json", "--failed", "WX1"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["failures_per_year"] * data["mean_outage_hours"] == close(8760 * data["unavailability"])
    assert (len(data["targets"]), data["out_of_service"]) == (6, ["WX1"])
