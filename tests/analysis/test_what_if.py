import random

import pytest

import netrel
from netrel import InputError, ModelWarning, Station, analyze
from tests.oracle import bridge, enumerated, random_network


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
def test_every_way_of_answering_honours_an_outage_of_any_kind():
    rng = random.Random(5)
    for _ in range(60):
        net = random_network(rng, 5, 7)
        net = net.replace(failed=rng.sample([*net.components, *net.graph], rng.randint(1, 2)))
        expected = pytest.approx(float(enumerated(net)), abs=1e-14)
        sums = netrel.signed_sums(net)
        assert analyze(net).reliability == expected and sums.reliability == expected and sums.check.agrees


def test_without_its_crossing_cable_the_bridge_is_two_routes():
    net = bridge().replace(failed="E")
    assert analyze(net).unreliability == pytest.approx((1 - 0.9 * 0.8) * (1 - 0.85 * 0.95))
    assert analyze(net).out_of_service == ["E"] and analyze(bridge()).out_of_service == []
    assert netrel.paths(net).paths == [["A", "B"], ["C", "D"]]
    assert "E" not in {symbol.name for symbol in netrel.formula(net).expression.free_symbols}


def test_a_node_that_cannot_fail_can_be_taken_out():
    assert analyze(bridge().replace(failed="X")).reliability == pytest.approx(0.85 * 0.95)


def test_an_outage_that_cuts_the_network_gives_a_warning():
    with pytest.warns(ModelWarning, match="no path"):
        assert analyze(bridge().replace(failed=("A", "C"))).reliability == 0


def test_a_station_loses_groups_and_parts_of_its_ends(tmp_path):
    station = Station({"a": 0.9, "b": 0.8}, 0.99, bridge()).replace(failed=["X.a", "Y.X"])
    netrel.save(station, tmp_path / "s.toml")
    for each in (station, netrel.load(tmp_path / "s.toml")):
        assert analyze(each).reliability == pytest.approx(0.8 * 0.99 * 0.85 * 0.95)
    with pytest.raises(InputError, match="only joins"):
        station.replace(failed="CP_X")


def test_an_unknown_name_is_refused():
    with pytest.raises(InputError, match="did you mean 'E'"):
        bridge().replace(failed="e")
