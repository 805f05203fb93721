import math
import pickle
import random

import pytest

from netrel import InputError, ModelWarning, Network, Station
from tests.oracle import bridge, enumerated, random_network

X = {"switch": [0.98, 0.96], "track": [0.95], "signal": [0.94, 0.92]}
Y = {"switch": [0.96], "track": [0.95, 0.93], "signal": [0.92]}


def test_an_end_works_while_any_group_does():
    expected = (1 - 0.03 * 0.05 * 0.07) * 0.999 * (1 - 0.04 * 0.06 * 0.08)
    assert float(enumerated(Station(X, 0.999, Y))) == pytest.approx(expected, abs=1e-15)
    assert expected == pytest.approx(0.998703317140, abs=1e-12)


def test_an_end_may_need_all_its_groups():
    assert float(enumerated(Station(X, 0.999, Y, needs="all"))) == pytest.approx(0.710772620855, abs=1e-12)


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("seed", range(40))
def test_a_station_with_networks_for_ends_is_the_product_of_its_subsystems(seed):
    rng = random.Random(seed)
    x, y = (random_network(rng, nodes=3, cables=2, failing=1, risks=1) for _ in "xy")
    station = Station(x, 0.5, y)
    parts = [enumerated(part) for part in station.subsystems.values()]
    assert parts == [enumerated(x), 0.5, enumerated(y)]
    assert enumerated(station) == math.prod(parts)


def test_a_failure_law_may_stand_wherever_a_number_does():
    rate = {"failures_per_year": 0.1}
    x = {"a": [rate, {"type": "T"}]}
    station = Station(x, rate, {"b": {"type": "T"}}, types={"T": rate}, time_years=2)
    assert float(enumerated(station)) == pytest.approx(math.exp(-0.6))
    assert float(enumerated(station.replace(time_years=3))) == pytest.approx(math.exp(-0.9))


def test_a_fallback_reliability_reaches_every_cable_without_a_law():
    station = Station({"a": {}, "b": 0}, {}, bridge(reliabilities=[None] * 5)).replace(reliability=0.9)
    assert float(enumerated(station)) == pytest.approx(0.81 * 0.97848)


def test_a_risk_named_at_both_ends_gives_a_warning():
    end = Network("a", "b")
    end.add_cable("A", "a", "b", reliability=1, risks=["trench"])
    end.add_risk("trench", reliability=0.5)
    with pytest.warns(ModelWarning, match="separate risk"):
        assert enumerated(Station(end, 1, end)) == 0.25


def test_a_station_can_be_pickled():
    station = Station(X, 0.999, bridge())
    assert pickle.loads(pickle.dumps(station)).components == station.components


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: Station({}, 1, Y), "x: an end is one or more"),
        (lambda: Station(X, 2, Y), "cp: reliability must be"),
        (lambda: Station(X, 1, {"track": [0.9, 9]}), "y: group 'track': reliability, item 2"),
        (lambda: Station(X, 1, Y, needs="most"), "needs must be"),
        (lambda: Station(X, 1, Y, types={"T": {"name": "T"}}), "type 'T': unknown key 'name'"),
        (lambda: Station(X, 1, Y).add_cable("A", "X", "Y"), "cannot be added to"),
        (lambda: Station(X, 1, Y).replace(source="CP_X"), "takes no source"),
    ],
)
def test_bad_input_names_the_part_of_the_station(action, message):
    with pytest.raises(InputError, match=message):
        action()
