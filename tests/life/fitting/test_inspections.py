"""Interval- and left-censored records against a direct maximisation, and Turnbull's estimate."""

import numpy as np
import pytest
from scipy import optimize, stats

import netrel
from netrel import InputError, life
from netrel.life.fitting.inspections import records
from netrel.life.fitting.turnbull import turnbull_positions

ROUNDS = dict(lower=[0, 2, 4, 6], upper=[2, 4, 6, None], count=[2, 5, 7, 30])


def mixed(seed, late):
    rng = np.random.default_rng(seed)
    lives, entry = 20 * rng.weibull(2, 80), late * rng.uniform(-5, 10, 80).clip(0)
    lives, entry = lives[lives > entry], entry[lives > entry]
    lower = entry + np.minimum((lives - entry) // 6, 3) * 6
    upper = np.where(lives < entry + 18, lower + 6, np.inf)
    lower[:5] = upper[:5] = lives[:5]
    return dict(lower=lower, upper=upper, entry=entry, count=rng.integers(1, 4, len(lives)))


@pytest.mark.parametrize("late", [0, 1])
@pytest.mark.parametrize("law", ["exponential", "rayleigh", "weibull", "lognormal"])
def test_a_fit_is_the_direct_maximum_and_has_its_curvature(law, late):
    table = mixed(1, late)
    lower, upper, entry, count = table.values()
    family = stats.lognorm if law == "lognormal" else stats.weibull_min
    fixed = {"exponential": [1], "rayleigh": [2]}.get(law, [])

    def cost(logs):
        shape, scale = *fixed, *np.exp(logs)
        between = family.sf(lower, shape, 0, scale) - family.sf(upper, shape, 0, scale)
        chance = np.where(lower == upper, family.pdf(lower, shape, 0, scale), between)
        return -count @ np.log(chance / family.sf(entry, shape, 0, scale))

    best = optimize.fmin(cost, [0.1, 3][len(fixed) :], xtol=1e-8, ftol=1e-11, disp=0)
    result = life.fit(**table, law=law)
    assert [result.shape, result.scale] == pytest.approx([*fixed, *np.exp(best)], rel=1e-6)
    assert result.log_likelihood == pytest.approx(-cost(best))
    steps, signs = 1e-4 * np.eye(len(best)), [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    bends = [[sum(a * b * cost(best + a * u + b * v) for a, b in signs) / 4e-8 for u in steps] for v in steps]
    stated = np.array(result.law["uncertainty"]["log_covariance"])
    assert (stated if law == "weibull" else stated[::-1, ::-1]) == pytest.approx(
        np.linalg.inv(bends), rel=1e-3
    )


def test_the_ways_to_state_a_record_agree():
    result = life.fit(**ROUNDS, law="weibull")
    assert (round(result.shape, 4), round(result.scale, 4), result.items, result.failures) == (
        1.9328,
        9.8612,
        44,
        14,
    )
    worded = dict(lower=[None, 2, 4, 6], upper=[2, 4, 6, 6], failed=["Left", "interval", True, "right"])
    assert life.fit(**ROUNDS | worded, law="weibull") == result
    by_status = life.fit([2, 3, 5, 6], ["left", True, "left", "right"])
    assert by_status == life.fit(None, lower=[0, 3, 0, 6], upper=[2, 3, 5, np.nan])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (dict(lower=[1, 3], upper=[2, 2]), "row 2: upper"),
        (dict(lower=[1, -1], upper=[2, 2]), "row 2: lower"),
        (dict(lower=[1, 3], upper=[2, 5], entry=[0, 4]), "row 2: lower"),
        (dict(lower=[1, 3], upper=[2, 5], failed=[1, 0]), "row 2: upper must be empty"),
        (dict(time=[1, 3], failed=["left", "lft"]), "row 2: failed"),
        (dict(time=[1, 3], failed="left"), "ever seen working"),
        (dict(lower=[0, 2], upper=[2, None]), "one time"),
        (dict(time=[1, 3, 2, 4], failed=["left", "left", "right", "right"]), "no older"),
        (dict(lower=[1, 2]), "lower and upper"),
    ],
)
def test_bad_records_are_refused_with_the_reason(table, message):
    with pytest.raises(InputError, match=message):
        life.fit(**table, law="weibull")


def test_turnbulls_estimate_of_single_inspections_is_the_isotonic_regression():
    ages, failed = np.arange(1.0, 7), np.array([1, 4, 2, 5, 8, 7])
    lives, found = records(
        np.tile(ages, 2), ["left"] * 6 + ["right"] * 6, 0, [*failed, *(10 - failed)], None, None
    )
    shown, hazards, anchored = turnbull_positions(lives, found, np.negative)
    expected = optimize.isotonic_regression(failed / 10).x
    assert shown.tolist() == [1, 2, 4, 5] and not anchored
    assert -np.expm1(-hazards) == pytest.approx(expected[[0, 1, 3, 4]], abs=1e-5)


def test_turnbulls_estimate_counts_only_items_that_have_entered():
    lives, found = records(None, True, [0, 0, 1, 1], [1, 3, 2, 2], [0, 2, 1, 2], [1, None, 2, None])
    _, hazards, _ = turnbull_positions(lives, found, np.negative)
    assert np.exp(-hazards) == pytest.approx([3 / 4, 3 / 4 * 5 / 7])


@pytest.mark.parametrize("table", [ROUNDS, dict(lower=[1], upper=[2], law="exponential")])
def test_the_plot_names_its_estimate(table):
    assert "Turnbull" in str(netrel.plot(life.fit(**table))._render(".svg"))
