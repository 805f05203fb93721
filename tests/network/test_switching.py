"""A model's switching times survive every copy and every file."""

import pickle

import networkx as nx
import pytest

import netrel
from netrel import InputError, Network, Station
from netrel.network.internals import rebuilt

TIMES = {"switching_hours": 0.75, "remote_switching_hours": 0.0, "momentary_minutes": 3.0}


def times(net):
    return {key: getattr(net, key) for key in TIMES}


def ring(**stated):
    net = Network("a", "b", **stated)
    net.add_cable("A", "a", "b", failures_per_year=1, length_km=1)
    return net


def test_defaults():
    assert list(times(ring()).values()) == [1, 0.1, 5]


def test_copies_keep_them():
    station = Station(x={"signal": 0.9}, cp=0.9, y={"track": 0.9}).replace(**TIMES)
    for net in ring(**TIMES), station:
        for copy in net.replace(time_years=2), rebuilt(net), pickle.loads(pickle.dumps(net)):
            assert times(copy) == TIMES
        assert times(net.replace(switching_hours=2)) == TIMES | {"switching_hours": 2}


@pytest.mark.parametrize("suffix", ["toml", "xlsx", "graphml", "gml", "json", "dot"])
def test_files_keep_them_and_keywords_outrank_them(tmp_path, suffix):
    file = tmp_path / f"ring.{suffix}"
    netrel.save(ring(**TIMES), file)
    assert times(netrel.load(file)) == TIMES
    assert times(netrel.load(file, momentary_minutes=1, repair_hours=4)) == TIMES | {"momentary_minutes": 1}


def test_a_station_file_keeps_them(tmp_path):
    netrel.save(Station(x={"signal": 0.9}, cp=0.9, y={"track": 0.9}).replace(**TIMES), tmp_path / "s.toml")
    assert times(netrel.load(tmp_path / "s.toml")) == TIMES


def test_a_graph_states_them():
    assert times(Network.from_networkx(nx.Graph([(1, 2)], **TIMES))) == TIMES
    assert times(Network.from_networkx(nx.Graph([(1, 2)]), **TIMES)) == TIMES


def test_a_series_needs_them_to_agree():
    assert times(netrel.series(ring(**TIMES), ring())) == TIMES
    with pytest.raises(InputError, match="differ in switching_hours"):
        netrel.series(ring(**TIMES), ring(switching_hours=2))


@pytest.mark.parametrize("key", TIMES)
@pytest.mark.parametrize("value", [-1, "soon", float("inf")])
def test_a_wrong_time_is_named(key, value):
    with pytest.raises(InputError, match=key):
        ring(**{key: value})
