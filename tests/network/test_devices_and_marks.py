import pytest

import netrel
from netrel import InputError, Network, Station, series
from netrel.network.properties.devices import device

SPELLINGS = {
    "breaker": ["CB", "Circuit-Breaker", "auto recloser", "remote controlled VCB", "Wyłącznik"],
    "fuse": ["Fuse", "switch fuse", "HH-Sicherung", "pojistka"],
    "switch": ["LBS", "load break switch", "Disconnector", "RMU", "manual switch", "Odpínač"],
    "remote switch": ["remote_switch", "Motorised LBS", "SCADA switch", "interrupteur télécommandé"],
    None: ["none", "-", "N/A", "keine"],
}


@pytest.mark.parametrize("meaning", SPELLINGS)
def test_devices_are_spelt_as_utilities_do(meaning):
    assert {device("to_device", word) for word in SPELLINGS[meaning]} == {meaning}


@pytest.mark.parametrize("word", ["transformer", "no switch", "manual remote", "CB fuse", "?", "air", 1])
def test_an_unknown_device_is_named(word):
    with pytest.raises(InputError, match="cable 'A': to_device: unknown device") as caught:
        Network().add_cable("A", "a", "b", to_device=word)
    assert repr(word) in str(caught.value)


def marked(**coordinates):
    net = Network()
    net.add_cable("A", "a", "b", reliability=0.9, open=True, from_device="CB", geometry=[(0, 1), (2, 3)])
    net.add_node("a", source=True, customers=1, **coordinates)
    net.add_node("b", target=True, source=False, load_mw=2, **coordinates)
    return net


def test_marks_give_the_terminals_unless_some_are_stated_and_an_open_point_is_closed():
    net = marked()
    assert (net.sources, net.targets) == (("a",), ("b",))
    assert netrel.analyze(net).reliability == 0.9
    turned = net.replace(source="b", target="a")
    assert (turned.sources, turned.targets) == (("b",), ("a",))
    assert net.replace(all_targets=True).targets == ("a", "b")


def test_a_model_file_keeps_the_new_properties(tmp_path):
    net = marked(longitude=-3.5, latitude=50)
    netrel.save(net, tmp_path / "m.toml")
    other = netrel.load(tmp_path / "m.toml")
    assert (other.cables, dict(other.nodes)) == (net.cables, dict(net.nodes))
    assert other.nodes["a"].properties["position"] == [-3.5, 50]


@pytest.mark.parametrize(
    ("given", "message"),
    [({"x": 1}, "give both x and y"), ({"longitude": 9, "latitude": 91}, "latitude must be from -90 to 90")],
)
def test_wrong_coordinates_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        marked(**given)


def test_a_chain_has_its_own_terminals_and_keeps_only_a_shared_map():
    plan, globe = marked(x=1, y=2), marked(longitude=1, latitude=2)
    chain = series(plan, plan)
    assert (chain.sources, chain.targets) == (("1.a",), ("2.b",))
    assert chain.nodes["1.b"].given == {"customers": 1, "load_mw": 2}
    assert "geometry" not in chain.cables["1.A"].given
    assert series(globe, globe).nodes["2.b"].properties["position"] == [1, 2]
    assert netrel.analyze(Station(plan, 0.5, globe)).reliability == pytest.approx(0.9 * 0.5 * 0.9)


@pytest.mark.parametrize(
    ("own", "cost"),
    [
        ({}, 1),
        ({"length_km": 2}, 20),
        ({"length_km": 2, "cost_per_km": 4}, 8),
        ({"length_km": 2, "cost": 3}, 3),
    ],
)
def test_the_cost_follows_from_the_length_unless_the_cable_states_one(own, cost):
    net = Network()
    net.add_type("T", cost=1, cost_per_km=10)
    net.add_cable("A", "a", "b", type="T", **own)
    assert net.cables["A"].properties["cost"] == cost
    assert net.cables["A"].given == {"type": "T"} | own
