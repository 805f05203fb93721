"""The intervals against the exact ones, where those are known."""

import numpy as np
import pytest
from scipy import stats

from netrel import ModelWarning, life

TAILS = np.array([0.025, 0.975])
FIVE = np.array([3.0, 5, 6, 9, 14])


def test_a_whole_lognormal_sample_gets_the_intervals_of_student_and_chi_squared():
    result, logs = life.fit(FIVE, law="lognormal"), np.log(FIVE)
    assert result.scale_interval == pytest.approx(
        np.exp(stats.t.ppf(TAILS, 4, logs.mean(), stats.sem(logs))), rel=0.04
    )
    assert result.shape_interval == pytest.approx(
        np.sqrt(5 * logs.var() / stats.chi2.isf(TAILS, 4)), rel=0.04
    )


def test_an_exponential_test_that_ends_at_a_failure_gets_the_chi_squared_interval():
    result = life.fit([*FIVE, 14], [1] * 5 + [0], count=[1] * 5 + [10], law="exponential")
    assert result.scale_interval == pytest.approx((FIVE.sum() + 140) / stats.gamma.isf(TAILS, 5), rel=0.002)


@pytest.mark.parametrize(("end", "freedom"), [(14, 4), (20, 5)])
def test_few_failures_among_very_many_give_the_shape_its_gamma_interval(end, freedom):
    result = life.fit([*FIVE, end], [1] * 5 + [0], count=[1] * 5 + [10**6], law="weibull")
    assert result.shape_interval == pytest.approx(
        stats.gamma.ppf(TAILS, freedom) / np.log(end / FIVE).sum(), rel=0.04
    )


def test_one_failure_with_survivors_beyond_it_is_fitted_with_a_warning():
    with pytest.warns(ModelWarning, match="one failure"):
        result = life.fit([10, 5, 20, 30], [1, 0, 0, 0], law="weibull")
    assert (round(result.shape, 6), round(result.scale, 4)) == (1.326899, 48.8455)
    assert result.shape_interval[0] < 0.1 and result.scale_interval[1] > 1e6


def test_many_rows_give_the_intervals_of_their_counts():
    ages, failed = np.append(FIVE, np.linspace(1, 30, 3000)), np.arange(3005) < 5
    count = np.where(failed, 1, 3)
    counted = life.fit(ages, failed, ages / 30, count, law="weibull")
    spelt = life.fit(*(np.repeat(values, count) for values in (ages, failed, ages / 30)), law="weibull")
    assert spelt.shape_interval == pytest.approx(counted.shape_interval, rel=1e-3)


@pytest.mark.parametrize("failures", [500, 1000])
def test_the_intervals_pass_into_walds_without_a_jump(failures):
    one, other = (life.fit([1], count=count, law="exponential") for count in (failures - 1, failures))
    assert one.scale_interval == pytest.approx(other.scale_interval, rel=1e-4)
