import math

import numpy as np
import pytest

import netrel
from netrel import ModelWarning, Network, analyze

Z = 1.959964
RATE = {
    "failures_per_year": 1e-3,
    "uncertainty": {"parameters": ["failures_per_year"], "log_covariance": [[0.25]]},
}


def pair(first, second, **types):
    net = Network("a", "b")
    for name, law in types.items():
        net.add_type(name, **law)
    net.add_cable("A", "a", "b", **first)
    net.add_cable("B", "a", "b", **second)
    return net


def test_cables_of_one_type_share_a_draw_also_through_a_file(tmp_path):
    """In parallel the unreliability is about λ², so a shared draw doubles the spread of its logarithm."""
    netrel.save(pair({"type": "t"}, {"type": "t"}, t=RATE), tmp_path / "m.toml")
    result = analyze(netrel.load(tmp_path / "m.toml"))
    expected = [math.expm1(-1e-3 * math.exp(0.5 * z)) ** 2 for z in (-Z, Z)]
    assert result.uncertainty.interval == pytest.approx(expected, rel=0.02)
    assert (result.method, result.interval) == ("exact", None) and "1,000 draws" in str(result)


def test_different_laws_draw_apart():
    other = RATE | {"failures_per_year": 2e-3}
    result = analyze(pair(RATE, other), draws=4000)
    assert result.uncertainty.interval == pytest.approx(
        [2e-6 * math.exp(0.5**0.5 * z) for z in (-Z, Z)], rel=0.08
    )


def test_uncertainty_reaches_into_bundles_and_modes():
    inner = {"reliability": [{"type": "t"}, {"modes": {"only": RATE}}], "combine": "any"}
    nested = analyze(pair(inner, {"reliability": 0}, t=RATE)).uncertainty.interval
    assert nested == pytest.approx(analyze(pair(RATE, RATE)).uncertainty.interval)


def test_intervals_from_fits_cover_the_true_network():
    rng, covered = np.random.default_rng(1), 0
    true = {"weibull": {"shape": 2.0, "scale_years": 40.0}, "age_years": 20}
    exact = analyze(pair(true, true)).unreliability
    for _ in range(40):
        fit = netrel.life.fit(40 * rng.weibull(2, 150), law="weibull")
        cable = {"law": fit, "age_years": 20}
        low, high = analyze(pair(cable, cable), draws=200).uncertainty.interval
        covered += low <= exact <= high
        assert high < 6 * low
    assert covered >= 35


def test_without_uncertain_laws_or_draws_there_is_no_interval():
    assert analyze(pair({"reliability": 0.9}, {"reliability": 0.9})).uncertainty is None
    assert analyze(pair(RATE, RATE), draws=0).uncertainty is None


def test_too_many_draws_leave_the_answer_and_a_warning():
    with pytest.warns(ModelWarning, match="fewer with draws"):
        assert analyze(pair(RATE, RATE), draws=10**8).uncertainty is None
