"""Tables are those of Cârlan et al., "The evaluation of the endurance of cable boxes for 6 kV cables"."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from netrel.life.exponentiality import criteria

W0_TABLE = {7: (0.025, 0.260), 10: (0.025, 0.184), 15: (0.024, 0.119), 20: (0.021, 0.090), 30: (0.016, 0.053)}
S_TABLE = {2: 0.96, 3: 1.13, 5: 1.32, 7: 1.48, 10: 1.70, 15: 1.98, 20: 2.21, 25: 2.42}
HARTLEY_TABLE = {2: 39.0, 3: 87.5, 4: 142, 5: 202, 6: 266, 7: 333, 8: 403, 9: 475, 10: 550}


@pytest.mark.parametrize(("r", "limits"), W0_TABLE.items())
def test_hahn_shapiro_limits_are_near_the_table(r, limits):
    null = criteria.nulls(r, 0.05, 0)[0]
    assert (null.quantile(0.025), null.quantile(0.975)) == pytest.approx(limits, rel=0.09)


@pytest.mark.parametrize(("r", "limit"), S_TABLE.items())
def test_finkelstein_schafer_limits_match_the_table(r, limit):
    assert criteria.nulls(r, 0.05, 0)[1].quantile(0.95) == pytest.approx(limit, rel=0.015)


@pytest.mark.parametrize(("r", "limit"), HARTLEY_TABLE.items())
def test_hartley_limits_match_the_table(r, limit):
    assert criteria._Hartley(r).quantile(0.95) == pytest.approx(limit, rel=0.004)


@pytest.mark.parametrize(("r", "ratio"), [(2, 3.0), (10, 5.7), (10, 900.0), (400, 3e4)])
def test_hartley_chances_equal_the_integral_over_the_minimum(r, ratio):
    def density(x):
        return r * math.exp(-x) * (math.exp(-x) - math.exp(-ratio * x)) ** (r - 1)

    below = integrate.quad(density, 0, 40 / r, points=[1 / ratio, 10 / ratio], epsabs=1e-13)[0]
    assert criteria._Hartley(r).tails(ratio) == pytest.approx((below, 1 - below), rel=1e-8)


@pytest.mark.parametrize("r", [2, 37, 100_000])
@pytest.mark.parametrize("alpha", [1e-5, 0.05, 0.9])
def test_the_hartley_quantile_inverts_its_tail(r, alpha):
    null = criteria._Hartley(r)
    assert null.tails(null.quantile(1 - alpha))[1] == pytest.approx(alpha, rel=1e-8)


@pytest.mark.parametrize("chance", [0.01, 0.3, 0.975])
def test_w0_of_two_values_is_half_a_uniform_squared(chance):
    assert math.sqrt(2 * criteria.nulls(2, 0.05, 0)[0].quantile(chance)) == pytest.approx(chance, abs=0.003)


def test_the_moments_of_w0_are_those_of_half_a_uniform_squared_for_two_values():
    mean, variance, skewness, excess = stats.beta(0.5, 1, scale=0.5).stats("mvsk")
    assert criteria._moments(2) == pytest.approx((mean, variance, skewness**2, excess + 3))


@pytest.mark.parametrize("r", [151, 5000, 10_000_000])
def test_the_johnson_curve_has_the_moments_of_w0(r):
    curve = criteria._johnson(r)
    found = stats.johnsonsu.stats(
        -curve.shift / curve.spread, 1 / curve.spread, curve.location, curve.scale, "mvsk"
    )
    mean, variance, skewness_squared, kurtosis = criteria._moments(r)
    assert found == pytest.approx((mean, variance, skewness_squared**0.5, kurtosis - 3), rel=1e-4, abs=0)


def test_the_asymptotic_forms_hold_their_level():
    samples = np.sort(np.random.default_rng(1).exponential(size=(10_000, 600)))
    statistics = criteria.hahn_shapiro(samples), criteria.finkelstein_schafer(samples)
    for null, values in zip(criteria.nulls(600, 0.05, 0), statistics, strict=False):
        assert null.method == "asymptotic"
        for chance in (0.025, 0.5, 0.95):
            limit = null.quantile(chance)
            assert np.mean(values < limit) == pytest.approx(chance, abs=0.04 * (chance * (1 - chance)) ** 0.5)
            assert null.tails(limit) == pytest.approx((chance, 1 - chance), abs=1e-4)
