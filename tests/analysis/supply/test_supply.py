"""`netrel.supply` against the brute-force oracle, hand calculations and closed forms."""

import json
import math
import random
import subprocess
import sys

import pytest

import netrel
from netrel import InputError, LimitError, ModelWarning, Network
from netrel.analysis.supply import interruptions
from netrel.network.internals import rebuilt, set_origin
from netrel.network.origin import FaultRecord, Origin
from tests.analysis.supply.oracle import hours_off, indices, random_grid

UNPROTECTED = pytest.mark.filterwarnings("ignore:.*a feeder with no breaker")
FITTED = {
    "weibull": {"shape": 2.5, "scale_years": 60},
    "uncertainty": {
        "parameters": ["weibull.shape", "weibull.scale_years"],
        "log_covariance": [[0.4, 0.0], [0.0, 0.004]],
    },
}


def spur(load=None, types=None, **law):
    """One cable to one load point, which waits for every repair."""
    net = Network(source="S")
    for name, given in (types or {}).items():
        net.add_type(name, **given)
    net.add_cable("A", "S", "a", **law)
    net.add_node("a", **({"customers": 10} if load is None else load))
    return net


def feeder_with_laterals():
    """Three sections behind a breaker, a fused lateral at the start of each, and a tie at the far end."""
    net = Network(source=["S", "other"], switching_hours=0.5)
    net.add_cable("head", "S", "n0", failures_per_year=0, length_km=0.01, from_device="breaker")
    for at, (main, lateral, customers) in enumerate([(0.2, 0.75, 250), (0.3, 0.5, 100), (0.1, 0.25, 50)]):
        net.add_cable(
            f"M{at}", f"n{at}", f"n{at + 1}", failures_per_year=main, repair_hours=3, to_device="switch"
        )
        net.add_cable(
            f"L{at}", f"n{at}", f"load{at}", failures_per_year=lateral, repair_hours=1, from_device="fuse"
        )
        net.add_node(f"load{at}", customers=customers)
    net.add_cable("tie", "n3", "other", failures_per_year=0, open="to", switching_hours=1)
    return net


def test_a_feeder_worked_by_hand():
    result = netrel.supply(feeder_with_laterals())
    assert (result.saifi, result.saidi_hours) == pytest.approx((1.225, 1.5125), abs=1e-12)
    assert result.caidi_hours == pytest.approx(1.5125 / 1.225)
    assert result.asai == pytest.approx(1 - 1.5125 / 8760)
    assert "90.75 minutes" in str(result)
    [feeder] = result.feeders
    assert (feeder.customers, feeder.saidi_hours) == pytest.approx((400, 1.5125))


@UNPROTECTED
@pytest.mark.parametrize("seed", range(60))
def test_random_grids_match_the_oracle(seed):
    times = [(1, 0.1, 5), (0.5, 0.05, 5), (2, 0, 0)][seed % 3]
    keys = ("switching_hours", "remote_switching_hours", "momentary_minutes")
    net = random_grid(seed).replace(**dict(zip(keys, times, strict=True)))
    name = random.Random(seed).choice(list(net.components))
    result = netrel.supply(net, fault=name)
    for key, expected in indices(net, *times).items():
        assert getattr(result, key) == pytest.approx(expected, abs=1e-10)
        assert sum(getattr(part, key) for part in result.components) == pytest.approx(expected, abs=1e-10)
    off = {part: hours_off(net, part, *times[:2]) for part in net.components}
    assert {point.name: point.outage_hours for point in result.fault.load_points} == off[name]
    for point in result.load_points:
        hours = {part: own[point.name] for part, own in off.items() if 60 * own.get(point.name, 0) > times[2]}
        rates = {part: net.components[part].properties["failures_per_year"] for part in hours}
        assert point.failures_per_year == pytest.approx(sum(rates.values()))
        assert point.outage_hours_per_year == pytest.approx(sum(rates[part] * hours[part] for part in hours))
    for part in result.components:
        assert part.customers_interrupted == sum(
            net.nodes[node].given["customers"] for node in off[part.name]
        )
    for feeder in result.feeders:
        assert feeder.ens_mwh == pytest.approx(
            sum(p.ens_mwh for p in result.load_points if p.feeder == feeder.name)
        )


@UNPROTECTED
def test_many_risks_match_the_oracle():
    for seed in range(150):
        rng, grid = random.Random(seed), random_grid(seed, most_nodes=12)
        risks = [f"trench{index}" for index in range(4)]

        def given(part, rng=rng, risks=risks):
            return part.given | ({"risks": [rng.choice(risks)]} if part.kind == "cable" else {})

        net = rebuilt(grid, given=given)
        for risk in risks:
            net.add_risk(risk, failures_per_year=rng.random(), repair_hours=30)
        result = netrel.supply(net)
        for key, expected in indices(net).items():
            assert getattr(result, key) == pytest.approx(expected, abs=1e-10), seed


@pytest.mark.parametrize(
    ("law", "rate"),
    [
        ({"weibull": {"shape": 2, "scale_years": 10}, "age_years": 5}, 0.1),
        ({"weibull": {"shape": 2, "scale_years": 10}, "age_years": 0}, 0),
        ({"weibull": {"shape": 0.5, "scale_years": 4}}, 0.5),
        ({"failures_per_100km_year": 5, "length_km": 2}, 0.1),
        ({"reliability": 1}, 0),
        ({"reliability": [{"failures_per_year": 1}, {"failures_per_year": 3}]}, 2),
        ({"reliability": [{"failures_per_year": 1}, {"failures_per_year": 3}], "combine": 2}, 4),
        ({"reliability": [{"failures_per_year": 1}, {"failures_per_year": 3}], "combine": 1}, 0),
    ],
)
def test_the_rate_is_the_hazard(law, rate):
    result = netrel.supply(spur(**law, repair_hours=4))
    assert (result.saifi, result.saidi_hours) == pytest.approx((rate, 4 * rate))


def test_each_bundled_cable_has_its_own_repair_time():
    types = {"brief": {"failures_per_year": 2, "repair_hours": 0.05}}
    both = [{"type": "brief"}, {"failures_per_year": 0.5}]
    result = netrel.supply(spur(types=types, reliability=both, combine=2, repair_hours=10))
    assert (result.saifi, result.saidi_hours, result.maifi) == pytest.approx((0.5, 5, 2))
    assert result.load_points[0].outage_hours_per_year == pytest.approx(5)


def test_an_interval_matches_the_closed_form():
    stated = {"parameters": ["failures_per_year"], "log_covariance": [[0.09]]}
    unsure = {"failures_per_year": 0.2, "uncertainty": stated}
    bounds = [0.2 * math.exp(score * 0.3) for score in (-1.96, 1.96)]
    result = netrel.supply(spur(**unsure, repair_hours=4))
    assert result.uncertainty.saifi_interval == pytest.approx(bounds, rel=0.005)
    modes = {"sure": {"failures_per_year": 1}, "unsure": unsure}
    mixed = netrel.supply(spur(modes=modes, repair_hours=4)).uncertainty
    assert mixed.saifi_interval == pytest.approx([1 + bound for bound in bounds], rel=0.005)
    types, both = {"slow": unsure | {"repair_hours": 10}}, [{"failures_per_year": 1}, {"type": "slow"}]
    mixed = netrel.supply(spur(types=types, reliability=both, combine=2, repair_hours=4)).uncertainty
    assert mixed.saidi_hours_interval == pytest.approx([4 + 10 * bound for bound in bounds], rel=0.005)


def test_a_poorly_known_shape_gives_a_sane_and_repeatable_interval():
    net = spur(**FITTED, age_years=45, repair_hours=4)
    result = netrel.supply(net)
    spread = math.hypot((1 + 2.5 * math.log(45 / 60)) * math.sqrt(0.4), 2.5 * math.sqrt(0.004))
    expected = [result.saifi * math.exp(score * spread) for score in (-1.96, 1.96)]
    assert result.uncertainty.saifi_interval == pytest.approx(expected, rel=0.05)
    assert netrel.supply(net).uncertainty == result.uncertainty != netrel.supply(net, seed=1).uncertainty
    assert netrel.supply(net, draws=0).uncertainty is None


@pytest.mark.parametrize(
    ("law", "message"),
    [
        ({"failures_per_year": 1}, "cable A: no repair time"),
        ({"reliability": 0.9, "repair_hours": 1}, "cable A: no failure rate"),
        ({}, "cable A: no failure rate"),
        ({"failures_per_year": 1, "repair_hours": 1, "open": "to"}, "node a: a load with no supply"),
    ],
)
def test_what_is_missing_is_named(law, message):
    with pytest.raises(InputError, match=message.replace("A", "'?A'?").replace(" a:", " '?a'?:")):
        netrel.supply(spur(**law))


def test_a_feeder_with_no_breaker_is_a_warning():
    with pytest.warns(ModelWarning, match="A.*a feeder with no breaker"):
        netrel.supply(spur(failures_per_year=1, repair_hours=1, to_device="switch"))


def test_with_no_customers_the_load_points_remain():
    result = netrel.supply(spur({}, failures_per_year=2, repair_hours=3))
    assert (result.saifi, result.saidi_hours, result.ens_mwh) == (None, None, None)
    assert [(point.name, point.outage_hours_per_year) for point in result.load_points] == [("a", 6)]
    assert "need customers" in str(result)
    assert netrel.supply(spur({"load_mw": 2}, failures_per_year=2, repair_hours=3)).ens_mwh == 12


def test_assumptions_and_the_log_are_printed():
    net = spur(failures_per_year=2, repair_hours=3, one_way=True)
    set_origin(net, Origin(fault_record=FaultRecord(15, 2016, 2025, 1.5)))
    result = netrel.supply(net)
    text = str(result)
    assert all(line in text for line in result.assumed)
    for words in (
        "names no device",
        "60 min",
        "one at a time",
        "carry the load",
        "Arrows",
        "1.5 in the log",
        "2016 to 2025",
    ):
        assert words in text


def test_a_fault_may_be_of_a_node_that_has_no_law():
    net = spur(failures_per_year=2, repair_hours=3)
    result = netrel.supply(net, fault="a")
    assert result.to_dict()["fault"]["load_points"][0]["outage_hours"] is None
    assert "unknown" in str(result)
    with pytest.raises(InputError, match="nowhere"):
        netrel.supply(net, fault="nowhere")


def test_too_much_searching_is_refused(monkeypatch):
    net = Network(source=0)
    law = {"failures_per_year": 1, "repair_hours": 4}
    for at in range(20):
        net.add_cable(f"c{at}", at, at + 1, from_device="fuse", **law)
    net.add_cable("tie", 20, 0, to_device="remote switch", open="to", **law)
    monkeypatch.setattr(interruptions, "MAX_SEARCHED", 100)
    with pytest.raises(LimitError, match="search of their own"):
        netrel.supply(net)


def test_the_command_saves_its_tables_and_loads_no_heavy_library(tmp_path):
    netrel.save(feeder_with_laterals(), tmp_path / "grid.toml")
    flags = ["--switching-hours", "1", "--fault", "M1", "--json", "-o", str(tmp_path / "out.csv")]
    command = [sys.executable, "-X", "importtime", "-m", "netrel", "supply", str(tmp_path / "grid.toml")]
    done = subprocess.run([*command, *flags], capture_output=True, text=True, check=True)
    expected = netrel.supply(feeder_with_laterals().replace(switching_hours=1), fault="M1")
    assert json.loads(done.stdout)["saidi_hours"] == expected.saidi_hours > 1.5125
    assert "outage_hours_per_year" in (tmp_path / "out.csv").read_text()
    assert not [name for name in ("scipy", "numba", "sympy", "matplotlib") if f" {name}\n" in done.stderr]
