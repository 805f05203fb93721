import functools
import json
import math
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import gammaincc
from scipy.stats import norm

import netrel
from netrel import InputError, LimitError, ModelWarning, Network, Station, curve
from netrel.analysis.curve import timeline
from netrel.cli import main
from tests.analysis.timed import parallel, rate, relaid, timed_bridge, weibull
from tests.oracle import AWKWARD_NAMES, bridge, enumerated, random_network, works

STATION = str(Path(__file__).parents[3] / "models" / "large-station.toml")


def close(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=0)


def modes(**laws):
    return {
        "modes": {name: {"failures_per_year": law} if np.isscalar(law) else law for name, law in laws.items()}
    }


def shares(result):
    return {mode.name: mode.share for mode in result.modes}


def mttf(*cables):
    return curve(parallel(*cables), points=2).mttf_years


@pytest.mark.parametrize("per_year", [1e-200, 1e-9, 1, 1e7, 1e200])
def test_the_bridge_lasts_49_60ths_of_a_cables_life_on_any_time_scale(per_year):
    result = curve(timed_bridge(**rate(per_year)))
    assert result.mttf_years == close(49 / 60 / per_year)
    p = np.exp(-per_year * np.array(result.times_years))
    reliability = 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5
    density = 4 * p**2 + 6 * p**3 - 20 * p**4 + 10 * p**5
    assert result.reliability == close(reliability)
    assert result.hazard_per_year == close(per_year * density / reliability)
    assert 0 < result.reliability[-1] <= 0.05


@pytest.mark.parametrize("shape", [0.1, 0.3, 0.5, 1, 1.573, 20, 300])
@pytest.mark.parametrize(("location", "age"), [(0, 0), (7, 2), (1e5, 0), (2, 4.5), (3, 3)])
def test_a_weibull_cable_has_its_mean_residual_life(shape, location, age):
    worn = (max(age - location, 0) / 3) ** shape
    left = 3 * math.gamma(1 + 1 / shape) * gammaincc(1 / shape, worn) * math.exp(worn)
    assert mttf(weibull(shape, 3, location) | {"age_years": age}) == close(max(location - age, 0) + left)


@pytest.mark.parametrize("sigma", [0.001, 0.5, 3, 8])
@pytest.mark.parametrize("age", [0, 10, 30.1])
def test_a_lognormal_cable_has_its_mean_residual_life(sigma, age):
    z = math.log(age / 30) / sigma if age else -math.inf
    expected = 30 * math.exp(sigma**2 / 2) * norm.sf(z - sigma) / norm.sf(z) - age
    assert mttf({"lognormal": {"median_years": 30, "sigma": sigma}, "age_years": age}) == close(
        expected, 1e-9
    )


def test_a_rare_long_life_counts_in_full():
    net = parallel(rate(1e6))
    net.add_risk("doubt", reliability=1e-18)
    net.add_cable("B", "a", "b", failures_per_year=1e-12, risks=["doubt"])
    assert curve(net).mttf_years == close(2e-6)


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("seed", range(25))
def test_mean_life_and_mode_shares_match_the_chain_of_failures(seed):
    rng = random.Random(seed)
    base = random_network(rng, nodes=4, cables=5, risks=1)
    rates = {name: {mode: 10 ** rng.uniform(-4, 4) for mode in ("short", "open")} for name in base.components}
    net = relaid(base, lambda part: modes(**rates[part.name]), time_years=1e7)

    @functools.cache
    def ahead(failed):
        """The mean time left, and the chance that a short ends it."""
        steps = [(name, *pair) for name in rates.keys() - failed for pair in rates[name].items()]
        total = sum(speed for _, _, speed in steps)
        if not total:
            return math.inf, 0
        return np.array([1 / total, 0]) + sum(
            speed
            / total
            * np.array(ahead(failed | {name}) if works(net, failed | {name}) else (0, mode == "short"))
            for name, mode, speed in steps
        )

    result = curve(net, points=2)
    life, short = ahead(frozenset()) if works(net, set()) else (0, 0)
    assert result.mttf_years == close(life)
    assert shares(result).get("short", 0) == pytest.approx(short, abs=1e-10)


def any_law(rng, depth=0):
    kind = rng.randrange(5 if depth < 2 else 3)
    if kind == 3:
        return modes(**{name: any_law(rng, depth + 1) for name in rng.sample("xyz", 2)})
    if kind == 4:
        members = [any_law(rng, depth + 1) | {"age_years": rng.uniform(0, 3)} for _ in range(3)]
        return {"reliability": members} | ({} if depth else {"combine": rng.choice(["mean", 1, 2, 3])})
    return [
        {"failures_per_100km_year": rng.uniform(1, 20)},
        weibull(rng.choice([0.3, 1, 2.5, 20]), rng.uniform(3, 9), rng.choice([0, rng.uniform(0, 4)])),
        {"lognormal": {"median_years": rng.uniform(1, 9), "sigma": rng.uniform(0.3, 2), "reference_km": 2}},
    ][kind]


@pytest.mark.filterwarnings("ignore:no path")
@pytest.mark.parametrize("seed", range(20))
def test_any_laws_on_any_network_match_state_enumeration(seed):
    rng = random.Random(seed)
    net = relaid(
        random_network(rng, nodes=3, cables=4, failing=1, risks=1),
        lambda part: any_law(rng) | {"length_km": rng.uniform(0.5, 3), "age_years": rng.choice([0, 2.5])},
        time_years=3,
    )
    result = curve(net, until_years=2, points=2)
    before, now, after, horizon = (enumerated(net.replace(time_years=t)) for t in (2 - 1e-6, 2, 2 + 1e-6, 3))
    assert (result.reliability[1], result.unreliability[1]) == close((float(now), float(1 - now)))
    assert sum(mode.unreliability for mode in result.modes) == close(float(1 - horizon))
    if now:
        assert result.hazard_per_year[1] == close(float((before - after) / now) / 2e-6, 1e-6)
    if 0 < result.time_to_required_years < math.inf:
        assert float(enumerated(net.replace(time_years=result.time_to_required_years))) == close(0.9, 1e-7)


@pytest.mark.parametrize("age", [0, 3, 400])
@pytest.mark.parametrize("law", [weibull(2.5, 30), {"lognormal": {"median_years": 9, "sigma": 0.7}}])
def test_a_short_time_keeps_its_digits(law, age):
    net = parallel(law | {"age_years": age}, time_years=1e-9)
    assert curve(net, until_years=1e-9).unreliability[-1] == close(net.components["A"].chances[1])


def test_tiny_unreliabilities_and_hazards_keep_their_digits():
    result = curve(timed_bridge(**rate(1e-9)), until_years=1, required_reliability=0.999999999999)
    assert result.unreliability[-1] == close(2e-18, 1e-8)
    assert result.hazard_per_year[-1] == close(4e-18, 1e-8)
    assert result.time_to_required_years == close(math.sqrt(0.5e-12) * 1e9, 1e-6)


@pytest.mark.parametrize(("shape", "location"), [(0.3, 0), (0.3, 0.4), (0.3, 1), (3, 0.4), (2000, 0.1)])
def test_a_modes_share_is_its_chance_of_striking_first(shape, location):
    result = curve(parallel(modes(short=0.7, wear=weibull(shape, 0.5, location))))

    def surviving(t):
        return math.exp(-0.7 * t - (max(t - location, 0) / 0.5) ** shape) if t < 0.7 or shape < 99 else 0

    short = (
        0.7
        * quad(surviving, 0, 1, points=[location, 0.59, 0.6, 0.61], epsabs=1e-13, epsrel=1e-13, limit=200)[0]
    )
    expected = short / (1 - surviving(1))
    assert shares(result) == pytest.approx({"short": expected, "wear": 1 - expected}, abs=1e-10)


def test_the_last_cable_of_a_pair_to_fail_takes_the_blame():
    a, b = 0.3, 1.1
    total = math.expm1(-a) * math.expm1(-b)
    last = (-math.expm1(-a) + a / (a + b) * math.expm1(-a - b)) / total
    expected = {"short": last / 3, "open": 2 * last / 3, "(without modes)": 1 - last}
    pair = [modes(short=0.1, open=0.2), {"failures_per_year": b}]
    assert shares(curve(parallel(*pair))) == close(expected)
    assert shares(curve(parallel({"reliability": pair, "combine": "any"}))) == close(expected)


@pytest.mark.parametrize(
    "perfect", [{"reliability": 1}, rate(0), {"failures_per_100km_year": 1, "length_km": 0}]
)
def test_a_perfect_route_lasts_for_ever(perfect):
    result = curve(parallel(perfect, rate(1)))
    assert result.mttf_years == result.time_to_required_years == math.inf
    assert (set(result.reliability), set(result.hazard_per_year), result.modes) == ({1}, {0}, [])
    assert result.to_dict()["mttf_years"] is None
    assert "never" in str(result)


def test_an_infinite_rate_gives_an_infinite_or_undefined_hazard_and_never_a_wrong_one():
    young = weibull(0.5, 1)
    assert curve(parallel(young)).hazard_per_year[0] == math.inf
    assert math.isnan(curve(parallel(young, young)).hazard_per_year[0])
    net = parallel(rate(2))
    net.add_cable("spur", "b", "c", **young)
    assert curve(net).hazard_per_year[0] == 2


@pytest.mark.parametrize(
    "law",
    [
        {},
        {"reliability": 0.9},
        {"unreliability": 1e-30},
        {"reliability": [1, 0]},
        modes(a=1, b={"reliability": 0.9}),
    ],
)
def test_a_cable_without_a_law_in_time_is_named(law):
    with pytest.raises(InputError, match=r"^cable 'B': no failure law that depends on time"):
        curve(parallel(rate(1), law))


def test_a_fixed_node_is_held_constant_and_said_to_be():
    net = parallel(rate(0.5))
    net.add_node("b", reliability=0.95)
    result = curve(net)
    assert (result.mttf_years, result.time_to_required_years) == close((1.9, 2 * math.log(0.95 / 0.9)))
    assert shares(result)["(down from the start)"] == close(0.05 / (1 - 0.95 * math.exp(-0.5)))
    assert result.held_constant == ["b"]
    assert "the fixed probability of 'b'" in str(result)
    assert curve(net, required_reliability=0.96).time_to_required_years == 0


def test_a_model_in_which_nothing_ages_has_no_curve():
    net = parallel({"reliability": 1})
    net.add_node("b", reliability=0.95)
    with pytest.raises(InputError, match="node 'b': no failure law that depends on time"):
        curve(net)


def test_what_is_out_of_service_needs_no_law_and_stays_down():
    net = parallel(rate(2), {})
    result = curve(net.replace(failed="B"))
    assert (result.mttf_years, result.out_of_service) == (close(0.5), ["B"])
    with pytest.warns(ModelWarning, match="no path"):
        result = curve(net.replace(failed=["A", "B"]))
    assert (result.mttf_years, result.time_to_required_years, set(result.reliability)) == (0, 0, {0})


def test_a_station_and_a_network_without_components_have_curves():
    assert curve(Station({"a": rate(1), "b": rate(1)}, rate(1), {"a": 1})).mttf_years == close(2 / 3)
    net = Network("a", "a")
    net.add_node("a")
    assert curve(net).mttf_years == math.inf


def test_a_long_chain_adds_its_rates():
    net = Network(0, 4000)
    for place in range(4000):
        net.add_cable(f"c{place}", place, place + 1, **modes(short=1e-6 * place, open=3e-6 * place))
    result = curve(net, points=3)
    total = 4e-6 * sum(range(4000))
    assert [1 / result.mttf_years, *result.hazard_per_year] == close([total] * 4)
    assert shares(result) == close({"short": 0.25, "open": 0.75})


def test_figures_that_a_float_cannot_reach_are_left_out():
    with pytest.warns(ModelWarning, match="mean time to failure is left out"):
        assert math.isnan(mttf({"lognormal": {"median_years": 1, "sigma": 30}}))
    with pytest.warns(ModelWarning, match="shares are left out"):
        assert curve(parallel(modes(a=1, b=weibull(0.01, 1)))).modes == []


def test_too_much_work_is_refused(monkeypatch):
    monkeypatch.setattr(timeline, "MAX_STEPS", 10**4)
    with pytest.raises(LimitError, match="fewer points, or use analyze with time_years"):
        curve(timed_bridge(**rate(1)))


@pytest.mark.parametrize(
    ("key", "value"),
    [("points", 1), ("points", 2.5), ("points", 10**9), ("until_years", 0), ("required_reliability", 1)],
)
def test_a_bad_argument_is_named(key, value):
    with pytest.raises(InputError, match=key):
        curve(bridge(), **{key: value})


def test_the_command_prints_json_and_plots(capsys, tmp_path):
    flags = f"--until 10 --points 6 --required-reliability 0.95 --time 10 --json --plot {tmp_path / 'c.svg'}"
    assert main(["curve", STATION, *flags.split()]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["times_years"] == [0, 2, 4, 6, 8, 10]
    assert data["reliability"][-1] == close(netrel.analyze(netrel.load(STATION, time_years=10)).reliability)
    assert "falls to 0.95" in (tmp_path / "c.svg").read_text()


def test_the_plot_takes_any_names_and_many_modes():
    net = parallel(modes(**{name: 1 + (name == "$x$") for name in AWKWARD_NAMES}))
    net.add_node("b", reliability=0.5)
    picture = netrel.plot(curve(net))._render(".svg").decode()
    assert "16 others" in picture
    assert "Held constant" in picture


def test_a_small_model_loads_neither_numba_nor_scipy():
    script = (
        f"import netrel, sys; net = netrel.load({STATION!r}); netrel.curve(net); netrel.availability(net);"
        "sys.exit('numba' in sys.modules or 'scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
