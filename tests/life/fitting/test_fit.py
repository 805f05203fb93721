"""Fitted laws against published values, SciPy, and the likelihood as SciPy's distributions define it."""

import json
import math
import tomllib
import warnings

import numpy as np
import pytest
from scipy import optimize, stats

import netrel
from netrel import InputError, ModelWarning, life
from netrel.life.fitting.kaplan_meier import plotting_positions
from netrel.life.lifetimes import lifetimes

LAWS = ("exponential", "rayleigh", "weibull", "lognormal")
BOXES = dict(time=[2, 2.5, 3.5, 4, 5, 6.5, 7, 8, 9.5, 10, 10], failed=[1] * 10 + [0], count=[1] * 10 + [20])
NIST = BOXES | dict(time=[54, 187, 216, 240, 244, 335, 361, 373, 375, 386, 500], count=[1] * 10 + [10])


def lot(seed, size=60, shape=1.8):
    rng = np.random.default_rng(seed)
    lives, ends = rng.weibull(shape, size), rng.uniform(0.3, 2, size)
    return np.minimum(lives, ends), lives <= ends


def fleet(seed, size=300, youngest=5):
    """Cables of many ages, watched for 15 years if they were still working when the records began."""
    rng = np.random.default_rng(seed)
    lives, entry = 45 * rng.weibull(2.5, size), rng.uniform(youngest, 50, size).clip(0)
    lives, entry = lives[lives > entry], entry[lives > entry]
    return np.minimum(lives, entry + 15), lives <= entry + 15, entry, rng.integers(1, 4, len(lives))


def likelihood(law, logs, time, failed, entry, count):
    family, (shape, scale) = stats.lognorm if law == "lognormal" else stats.weibull_min, np.exp(logs)
    with np.errstate(all="ignore"):
        ends = np.where(failed, family.logpdf(time, shape, 0, scale), family.logsf(time, shape, 0, scale))
        return np.sum(count * (ends - family.logsf(entry, shape, 0, scale)))


def tight(function, start, args=(), disp=0):
    return optimize.fmin(function, start, args, xtol=1e-9, ftol=1e-12, disp=disp)


def test_the_cable_boxes_have_their_known_weibull_law_and_mean_life():
    result = life.fit(**BOXES, law="weibull")
    assert (round(result.shape, 5), round(result.scale, 4)) == (1.63644, 17.3188)
    assert life.fit(**BOXES, law="exponential").mean_life == pytest.approx(25.8)


def test_the_example_of_the_nist_handbook_is_reproduced():
    result = life.fit(**NIST, law="weibull")
    assert (round(result.shape, 4), round(result.scale, 3)) == (1.7208, 606.528)
    assert round(result.log_likelihood, 3) == -75.135


@pytest.mark.parametrize("law", LAWS)
def test_a_fit_agrees_with_scipy_in_any_unit(law):
    time, failed = lot(1)
    family = stats.lognorm if law == "lognormal" else stats.weibull_min
    fixed = {"exponential": {"f0": 1}, "rayleigh": {"f0": 2}}.get(law, {})
    data = stats.CensoredData.right_censored(time, ~failed)
    shape, _, scale = family.fit(data, floc=0, optimizer=tight, **fixed)
    for unit in 10.0 ** np.arange(-9, 10, 3):
        result = life.fit(time * unit, failed, law=law)
        assert (result.shape, result.scale / unit) == pytest.approx((shape, scale), rel=1e-6)
        expected = likelihood(law, np.log([shape, scale * unit]), time * unit, failed, 0, 1)
        assert result.log_likelihood == pytest.approx(expected, rel=1e-10)
        assert result.mean_life / unit == pytest.approx(family.mean(shape, 0, scale), rel=1e-6)
        assert result.median_life / unit == pytest.approx(family.median(shape, 0, scale), rel=1e-6)


@pytest.mark.parametrize("shape", [0.05, 0.3, 40, 1e6])
def test_an_extreme_shape_is_only_a_power_of_the_times(shape):
    time, failed = lot(2, shape=1)
    for law, power in (("weibull", 1), ("lognormal", -1)):
        plain, result = life.fit(time, failed, law=law), life.fit(time ** (1 / shape), failed, law=law)
        assert result.shape == pytest.approx(plain.shape * shape**power, rel=1e-8)
        assert result.scale == pytest.approx(plain.scale ** (1 / shape), rel=1e-8)


@pytest.mark.parametrize("law", ["weibull", "lognormal"])
@pytest.mark.parametrize("youngest", [5, -20])
def test_late_entry_reaches_the_maximum_and_its_curvature_gives_the_uncertainty(law, youngest):
    records = fleet(3, youngest=youngest)
    result = life.fit(*records, law=law, confidence=0.9)
    best = tight(lambda logs: -likelihood(law, logs, *records), [0.1, 3])
    assert [result.shape, result.scale] == pytest.approx(np.exp(best), rel=1e-6)
    assert result.log_likelihood == pytest.approx(likelihood(law, best, *records), rel=1e-11)

    def bend(u, v):
        return sum(a * b * likelihood(law, best + a * u + b * v, *records) for a in (1, -1) for b in (1, -1))

    steps = 1e-4 * np.eye(2)
    covariance = np.linalg.inv([[-bend(u, v) / 4e-8 for u in steps] for v in steps])
    stated = np.array(result.law["uncertainty"]["log_covariance"])
    assert (stated if law == "weibull" else stated[::-1, ::-1]) == pytest.approx(covariance, rel=1e-4)
    many = life.fit(*records[:3], 100 * records[3], law=law, confidence=0.9)  # so Wald's intervals serve
    expected = np.exp(stats.norm.interval(0.9, best, np.sqrt(np.diag(covariance) / 100))).T
    assert np.array([many.shape_interval, many.scale_interval]) == pytest.approx(expected, rel=1e-5)


def test_a_life_cut_into_short_spans_gives_the_same_fit_as_the_whole():
    time, failed = lot(4, 20)
    edges = np.outer(time, np.linspace(0, 1, 2001))
    ended = np.outer(failed, np.arange(2000) == 1999)
    whole, cut = life.fit(time, failed), life.fit(edges[:, 1:].ravel(), ended.ravel(), edges[:, :-1].ravel())
    assert list(cut.ranking) == [pytest.approx(row) for row in whole.ranking]


def test_a_count_is_that_many_rows_and_empty_rows_change_nothing():
    *columns, count = fleet(5)
    counted, spelt = life.fit(*columns, count), life.fit(*(np.repeat(values, count) for values in columns))
    assert list(counted.ranking) == [pytest.approx(row) for row in spelt.ranking]
    extra = ([1e9, 0, 7], [1, 0, 0], [0, 0, 7], [0, 5, 5])
    assert life.fit(*map(np.append, (*columns, count), extra)) == counted


@pytest.mark.parametrize(
    ("law", "draws"), [("weibull", stats.weibull_min(4)), ("lognormal", stats.lognorm(1))]
)
def test_the_true_law_ranks_first(law, draws):
    result = life.fit(draws.rvs(500, random_state=6))
    assert result.distribution == result.ranking[0]["distribution"] == law
    assert [row["aic"] for row in result.ranking] == sorted(row["aic"] for row in result.ranking)
    for row in result.ranking:
        assert row["aic"] == 2 * (1 + (row["distribution"] in LAWS[2:])) - 2 * row["log_likelihood"]


@pytest.mark.parametrize("law", ["weibull", "lognormal"])
@pytest.mark.parametrize(
    ("records", "reason"),
    [
        (([], []), "no failures"),
        (([1, 2], 0), "no failures"),
        (([1, 2], [0, 1]), "one time"),
        (([5, 5, 5],), "one time"),
        (([3, 5, 5, 5], [0, 1, 1, 0]), "one time"),
        (([11, 12, 100], [1, 1, 0], 10), "entered late .* no maximum"),
        (([10.1, 10.1, 10.2], [1, 1, 0], [10, 10, 10.0001], [1, 1, 1000]), "flat"),
    ],
)
def test_records_that_do_not_determine_a_law_are_refused_with_the_reason(law, records, reason):
    with pytest.raises(InputError, match=reason):
        life.fit(*records, law=law)


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("law", ["weibull", "lognormal"])
def test_no_law_on_a_grid_beats_a_fit_or_the_limit_that_causes_a_refusal(law):
    rng, refusals = np.random.default_rng(7), 0
    for _ in range(60):
        entry = rng.uniform(1, 30, 6)
        time, failed = entry * np.exp(rng.exponential(0.4, 6)), np.arange(6) < 3
        try:
            top = life.fit(time, failed, entry, law=law).log_likelihood
        except InputError as error:
            refusals += 1
            limit = 3 * math.log(3 / np.log(time / entry).sum()) - 3 - np.log(time[failed]).sum()
            top = limit + 0.1 * ("flat" in str(error))
        shape, scale = np.meshgrid(np.geomspace(0.05, 5, 40), np.geomspace(0.3, 300, 40))
        family = stats.lognorm if law == "lognormal" else stats.weibull_min
        grid = family(shape[..., None], 0, scale[..., None])
        heights = (np.where(failed, grid.logpdf(time), grid.logsf(time)) - grid.logsf(entry)).sum(axis=-1)
        assert heights.max() <= top + 1e-9
    assert 5 < refusals < 55


def test_a_nearly_flat_likelihood_is_fitted_with_a_warning():
    with pytest.warns(ModelWarning, match="nearly flat"):
        life.fit([14, 22, 31, 35, 40], [1, 1, 1, 0, 0], 10, law="weibull")


def test_the_ranking_says_which_laws_it_left_out():
    with pytest.warns(ModelWarning, match="weibull and lognormal"):
        result = life.fit([1, 2], [0, 1])
    assert {row["distribution"] for row in result.ranking} == set(LAWS[:2])
    assert set(result.refused) == set(LAWS[2:]) and "Not fitted" in str(result)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"time": [1, -2, 3]}, "row 2: time"),
        ({"time": [1, 2, math.nan]}, "row 3: time"),
        ({"time": [0, 2, 3]}, "row 1: .*above 0"),
        ({"failed": [1, 2, 1]}, "row 2: failed"),
        ({"failed": [1, 1]}, "2 values for 3 rows"),
        ({"entry": [0, 3, 0]}, "row 2: entry"),
        ({"entry": [0, -1, 0]}, "row 2: entry"),
        ({"entry": [0, 2, 0]}, "row 2: .*later than its entry"),
        ({"count": [1, 1.5, 1]}, "row 2: count"),
        ({"count": -1}, "rows 1, 2, 3: count"),
        ({"law": "weibul"}, "did you mean 'weibull'"),
        ({"unit": "hour"}, "did you mean 'hours'"),
        ({"confidence": 95}, "confidence"),
        ({"confidence": 1}, "confidence"),
        ({"reference_km": 0}, "reference_km"),
        ({"type_name": " "}, "name"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        life.fit(**{"time": [1, 2, 3]} | changes)


@pytest.mark.parametrize("law", LAWS)
def test_the_law_reaches_a_network_in_years_and_per_length(law):
    result = life.fit(**NIST, law=law, unit="days", reference_km=2, type_name='a "b".c')
    assert result.scale == life.fit(**NIST, law=law).scale
    printed = tomllib.loads(str(result).partition("# For a model file")[2])
    assert printed == {"type": {'a "b".c': result.law}}
    net = netrel.Network("a", "b")
    net.add_cable("A", "a", "b", law=result, length_km=6)
    family = stats.lognorm if law == "lognormal" else stats.weibull_min
    assert netrel.analyze(net).reliability == pytest.approx(
        family.sf(365, result.shape, 0, result.scale) ** 3
    )


def test_any_valid_records_give_a_usable_law_or_a_refusal():
    rng, fitted = np.random.default_rng(8), 0
    for _ in range(200):
        time = np.exp(rng.normal(0, 10 ** rng.uniform(-12, 2), 5))
        entry = time * (1 - 10 ** rng.uniform(-12, 0, 5)) * (rng.random(5) < rng.choice([0, 0.7, 1]))
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            warnings.simplefilter("ignore", ModelWarning)
            try:
                result = life.fit(time, rng.random(5) < 0.7, entry, np.round(10 ** rng.uniform(0, 8, 5)))
            except InputError:
                continue
        netrel.Network().add_cable("A", "a", "b", law=result)
        json.dumps(result.to_dict(), allow_nan=False)
        fitted += 1
    assert fitted > 150


def test_plotting_positions_lie_halfway_up_the_steps_of_scipys_product_limit_estimate():
    time, failed = lot(9)
    time = np.ceil(time * 10)  # with ties
    ages, hazards, anchored = plotting_positions(lifetimes(time, failed, 0, 1), np.negative)
    survival = stats.ecdf(stats.CensoredData.right_censored(time, ~failed)).sf.evaluate
    assert np.exp(-hazards) == pytest.approx((survival(ages) + survival(ages - 0.5)) / 2)
    assert not anchored


def test_the_product_limit_estimate_counts_only_items_that_have_entered():
    time, failed, entry, count = fleet(10)
    time, entry = np.ceil(time), np.floor(entry)
    ages, hazards, anchored = plotting_positions(
        lifetimes(time, failed, entry, count), lambda age: -age / 100
    )
    survival = math.exp(-entry.min() / 100)
    for age, hazard in zip(ages, hazards, strict=True):
        share = count[failed & (time == age)].sum() / count[(entry < age) & (age <= time)].sum()
        assert math.exp(-hazard) == pytest.approx(survival * (1 - share / 2))
        survival *= 1 - share
    assert anchored


def test_the_estimate_starts_again_from_the_law_after_a_gap_or_a_fall_to_zero():
    lives = lifetimes([1, 2, 3, 4, 7], [1, 1, 0, 1, 1], [0, 1, 1, 3, 6], 1)
    _, hazards, _ = plotting_positions(lives, np.negative)
    assert np.exp(-hazards) == pytest.approx([0.5, 0.75 / math.e, 0.25 / math.e, 0.5 / math.e**6])


def test_the_plot_of_a_large_fleet_stays_small_and_its_points_follow_the_law():
    result = life.fit(*fleet(11, 60_000))
    assert len(netrel.plot(result)._render(".svg")) < 200_000
    ages, hazards, _ = plotting_positions(result._lives, lambda age: -((age / 45) ** 2.5))
    assert hazards[ages > 30] == pytest.approx((ages[ages > 30] / 45) ** 2.5, rel=0.05)
