"""The lots are those of Cârlan et al. (cable boxes) and of Oltean and Cârlan (insulation)."""

import json
import warnings

import numpy as np
import pytest
from scipy import stats

from netrel import InputError, LimitError, ModelWarning
from netrel.life import test
from netrel.life.exponentiality import criteria
from tests.benchmarks import rejection

YEARS = [2, 2.5, 3.5, 4, 5, 6.5, 7, 8, 9.5, 10]
BOXES = dict(time=[*YEARS, 10], failed=[1] * 10 + [0], count=[1] * 10 + [20])
HOURS = [48, 55, 70, 81, 93, 103, 152, 210, 218, 220]


def statistics(result):
    return [item.statistic for item in result.tests]


def test_the_cable_boxes_pass_on_their_spacings():
    result = test(**BOXES)
    assert result._spacings.tolist() == [60, 14.5, 28, 13.5, 26, 37.5, 12, 23, 33, 10.5]
    assert statistics(result) == pytest.approx([0.031167, 1.640507, 5.714286], abs=5e-7)
    assert [item.p_value for item in result.tests] == pytest.approx([0.10, 0.066, 0.98], abs=0.005)
    assert [item.upper_critical for item in result.tests] == pytest.approx([0.1934, 1.693, 549], rel=0.005)
    assert result.tests[0].lower_critical == pytest.approx(0.0261, rel=0.01)
    assert result.exponential and result.resolution is None


def test_the_cable_boxes_fail_on_raw_times_with_a_warning():
    with pytest.warns(ModelWarning, match="reject too many"):
        result = test(**BOXES, raw=True)
    assert statistics(result) == pytest.approx([0.021581, 1.770144, 5.714286], abs=5e-7)
    assert [item.rejects for item in result.tests] == [True, True, False]
    assert not result.exponential


def test_the_insulation_has_the_published_raw_statistic():
    assert test(HOURS, raw=True).tests[0].statistic == pytest.approx(0.027473, abs=5e-7)


def test_the_verdict_follows_the_papers_rule():
    rng, seen = np.random.default_rng(0), set()
    for _ in range(400):
        result = test(rng.weibull(0.8, 10), alpha=0.3)
        first, second, third = (not item.rejects for item in result.tests)
        assert result.exponential == (first or (second and third))
        for item in result.tests:
            assert item.rejects != ((item.lower_critical or 0) <= item.statistic <= item.upper_critical)
        seen.add((first, second, third))
    assert len(seen) == 8


def test_the_mean_life_of_the_cable_boxes_with_and_without_replacement():
    result = test(**BOXES)
    assert (result.mean_life, *result.mean_life_interval) == pytest.approx((25.8, 15.101, 53.802), abs=5e-4)
    replaced = test(**BOXES, with_replacement=30)
    assert replaced.mean_life == 30
    assert replaced._spacings == pytest.approx(30 * np.diff([0, *YEARS]))


def test_with_replacement_there_may_be_more_failures_than_units():
    assert test(YEARS, with_replacement=2).mean_life == 2


def test_lots_that_stopped_at_different_times_count_their_own_hours():
    lots = dict(failed=[1] * 10 + [0, 0], count=[1] * 10 + [21, 11])
    assert test([*HOURS, 220, 220], **lots).mean_life == pytest.approx(829)
    assert test([*HOURS, 152, 220], **lots).mean_life == pytest.approx(686.2)


def test_a_test_that_ran_past_its_last_failure_gains_two_degrees_of_freedom():
    result = test(**BOXES | dict(time=[*YEARS, 12]), confidence=0.9)
    assert not result.ended_at_failure
    assert result.mean_life_interval == pytest.approx(2 * 298 / stats.chi2.ppf([0.95, 0.05], [22, 20]))


@pytest.mark.parametrize("seed", range(10))
def test_spacings_are_each_units_time_between_failures_added_up(seed):
    lot = rejection.late(60)(np.random.default_rng(seed))
    count = np.where(lot["failed"], 1, np.arange(60) % 4)
    ends = np.sort(lot["time"][lot["failed"]])
    elapsed = [count @ (np.clip(end, lot["entry"], lot["time"]) - lot["entry"]) for end in ends]
    assert test(**lot, count=count)._spacings == pytest.approx(np.diff([0, *elapsed]))


@pytest.mark.parametrize("unit", [1e-9, 1 / 3, 1e9])
@pytest.mark.parametrize("time", [YEARS, [0, 1, 1, 2, 4, 4, 4, 7, 9, 15]])
def test_neither_the_unit_nor_the_order_of_rows_matters(time, unit):
    assert statistics(test(np.array(time[::-1]) * unit)) == pytest.approx(statistics(test(time)), rel=1e-6)


def test_a_count_is_the_same_as_repeated_rows():
    assert test([1, 2, 5, 9], count=[3, 1, 2, 0]) == test([1, 1, 1, 2, 5, 5])


def test_times_that_differ_by_float_noise_are_tied():
    assert statistics(test([0.1, 0.3, 0.1 + 0.2, 0.9])) == pytest.approx(
        statistics(test([0.1, 0.3, 0.3, 0.9]))
    )


@pytest.mark.parametrize("lot", [rejection.first(10, 30), rejection.late(40)])
def test_each_test_rejects_about_5_percent_of_exponential_lots(lot):
    *each, verdict, trend = rejection.rates(lot, 1500)
    assert [*each, trend] == pytest.approx([0.05] * 4, abs=0.018)
    assert 0.01 < verdict < 0.05


def test_raw_times_reject_a_quarter_of_censored_exponential_lots():
    times = np.sort(np.random.default_rng(0).exponential(size=(40_000, 30)))[:, :10]
    w0, s = criteria.hahn_shapiro(times), criteria.finkelstein_schafer(times)
    by_the_tables = np.mean((w0 < 0.025) | (w0 > 0.184)), np.mean(s > 1.70)
    assert by_the_tables == pytest.approx((0.25, 0.28), abs=0.01)


@pytest.mark.parametrize("rule", [np.floor, np.round, np.ceil])
def test_whole_years_do_not_raise_the_rejection_rate(rule):
    assert rejection.rates(rejection.rounded(rejection.first(10, 30), 1, rule), 300).max() < 0.08


@pytest.mark.parametrize("rule", [np.floor, np.round, np.ceil])
@pytest.mark.parametrize("end", [10, np.inf])
def test_a_large_lot_in_whole_years_passes_however_it_was_rounded(rule, end):
    life = stats.expon.ppf((np.arange(30_000) + 0.5) / 30_000, scale=12)
    result = test(np.minimum(rule(life), end), life <= end)
    assert result.resolution == 1
    assert min(result.trend_p_value, *(item.p_value for item in result.tests)) > 0.2


def test_wear_out_is_still_seen_in_whole_years():
    result = test(np.round(25 * np.random.default_rng(0).weibull(2, 200)))
    assert not result.exponential and result.trend > 5


def test_failures_found_at_inspections_pass_unless_the_times_are_said_to_be_close():
    lot = dict(time=[1, 2, 4, 8, 16, 16], failed=[1] * 5 + [0], count=[39, 38, 71, 126, 199, 527])
    with pytest.warns(ModelWarning, match="inspection"):
        assert test(**lot).exponential
    assert not test(**lot, resolution=0.01).exponential


def test_the_seed_hardly_moves_the_p_values_of_a_tied_lot():
    results = [test([1, 1, 2, 4, 4, 4, 7, 9, 15, 15], seed=seed) for seed in (0, 0, 1, 2)]
    assert results[0] == results[1] != results[2]
    assert np.ptp([[item.p_value for item in result.tests] for result in results], axis=0).max() < 0.15


def test_small_tied_lots_give_finite_numbers_or_a_plain_refusal():
    rng, answered = np.random.default_rng(0), 0
    for _ in range(400):
        time = rng.integers(0, 4, 4)
        lot = dict(
            failed=rng.random(4) < 0.8, entry=time * (rng.random(4) < 0.2), count=rng.integers(0, 3, 4)
        )
        with warnings.catch_warnings(action="error", category=RuntimeWarning):
            warnings.simplefilter("ignore", ModelWarning)
            try:
                result = test(time, **lot, resolution=rng.choice([None, 1]))
            except InputError:
                continue
        assert np.isfinite([*statistics(result), result.trend]).all() and (result._spacings > 0).all()
        answered += 1
    assert answered > 200


def test_a_passing_lot_with_a_trend_says_so():
    result = test(np.cumsum(np.sort(stats.expon.ppf((np.arange(30) + 0.5) / 30))), with_replacement=1)
    assert result.exponential and result.trend < -3
    assert "speaks against" in str(result) and "falls with age" in str(result)


def test_the_result_is_strict_json():
    data = json.loads(json.dumps(test(**BOXES).to_dict(), allow_nan=False))
    assert data["exponential"] is True and data["tests"][2]["method"] == "exact"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (dict(time=[1, -2, 3]), "row 2: time"),
        (dict(time=[1, 2, np.nan]), "row 3: time"),
        (dict(time=[4, 4, 4]), "same time"),
        (dict(time=[0, 0, 0]), "time on test"),
        (dict(failed=[1, 0, 0]), "at least 2 failures"),
        (dict(entry=[0, 5, 0]), "row 2: entry"),
        (dict(count=[1, 1.5, 1]), "row 2: count"),
        (dict(alpha=5), "alpha"),
        (dict(confidence=1), "confidence"),
        (dict(seed=-1), "seed"),
        (dict(resolution=0), "resolution"),
        (dict(with_replacement=True), "with_replacement"),
        (dict(with_replacement=5, failed=[0, 1, 1]), "own row"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        test(**dict(time=[1, 2, 4]) | change)


@pytest.mark.parametrize("change", [dict(alpha=1e-9), dict(count=1e12)])
def test_a_job_past_a_limit_is_refused(change):
    with pytest.raises(LimitError):
        test([1, 2, 4], **change)


def test_entry_and_count_follow_in_the_order_that_fit_takes_them():
    columns = [3, 5, 9], [1, 1, 0], [1, 0, 2], [1, 1, 4]
    assert test(*columns).time_on_test == 2 + 5 + 4 * 7
