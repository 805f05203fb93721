"""Thermal ageing against the recomputed values of Oltean and Cârlan, and against SciPy."""

import json
import math
import warnings

import numpy as np
import pytest
from scipy import optimize, stats

import netrel
from netrel import InputError, ModelWarning, life
from netrel.files.shipped import shipped_models

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")

POLYESTER, MOTORETTES = (
    np.loadtxt(shipped_models()[name], delimiter=",", skiprows=1).T
    for name in ("polyester-synthetic", "motorettes")
)


@pytest.mark.parametrize(
    ("curve", "coefficients", "ratio"),
    [
        ("arrhenius", {"A": -51.0146, "B": 19367.29}, 0.99175),
        ("arrhenius-celsius", {"A": -7.25422, "B": 888.745}, 0.98981),
        ("montsinger", {"K": 225.931, "m": 11.2066, "theta0": 70}, 0.99206),
        ("dakin", {"a": 1.66326e7, "b": 0.160095}, 0.99206),
    ],
)
def test_least_squares_gives_the_recomputed_values_of_the_paper(curve, coefficients, ratio):
    result = life.thermal(*POLYESTER, curve=curve)
    (row,) = (row for row in result.least_squares if row["curve"] == curve)
    assert result.coefficients == row["coefficients"] == pytest.approx(coefficients, rel=5e-6)
    assert round(row["correlation_ratio"], 5) == ratio


def test_the_celsius_form_does_not_extrapolate():
    kelvin, celsius = (
        life.thermal(*POLYESTER, curve=m, at_celsius=20) for m in ("arrhenius", "arrhenius-celsius")
    )
    assert (f"{kelvin.median_life_hours:.1e}", f"{celsius.median_life_hours:.1e}") == ("3.4e+06", "1.4e+16")
    assert round(kelvin.activation_energy_ev, 4) == 1.6689


def test_montsinger_and_dakin_are_one_curve():
    one, other = (life.thermal(*POLYESTER, curve=m, at_celsius=55) for m in ("montsinger", "dakin"))
    assert one.median_life_hours == pytest.approx(other.median_life_hours)


def test_the_least_squares_interval_is_students():
    line = stats.linregress(1 / (POLYESTER[0] + 273.15) - 1 / 333.15, np.log(POLYESTER[1]))
    expected = np.exp(stats.t.interval(0.9, 8, line.intercept, line.intercept_stderr))
    result = life.thermal(*POLYESTER, at_celsius=60, confidence=0.9)
    assert result.median_life_hours_interval == pytest.approx(expected)


@pytest.mark.parametrize("curve", ["arrhenius", "arrhenius-celsius", "montsinger", "dakin"])
@pytest.mark.parametrize(("data", "mle"), [(POLYESTER, None), (MOTORETTES, "weibull")])
def test_the_temperature_for_a_life_inverts_the_curve_and_its_band(curve, data, mle):
    def at(celsius):
        return life.thermal(*data, curve=curve, mle=mle, at_celsius=celsius)

    low, high = at(None).index_celsius_interval
    assert at(at(None).index_celsius).median_life_hours == pytest.approx(20_000)
    assert at(low).median_life_hours_interval[0] == pytest.approx(20_000)
    assert at(high).median_life_hours_interval[1] == pytest.approx(20_000)


def likelihood(law, point, celsius, hours, failed, count, at=130):
    """At ln(shape), ln(scale) in service, and B in thousands."""
    scale = np.exp(point[1] + 1000 * point[2] * (1 / (celsius + 273.15) - 1 / (at + 273.15)))
    family, shape = stats.lognorm if law == "lognormal" else stats.weibull_min, np.exp(point[0])
    return count @ np.where(
        failed, family.logpdf(hours, shape, 0, scale), family.logsf(hours, shape, 0, scale)
    )


def derivatives(function, point, step=1e-4):
    steps = step * np.eye(len(point))
    slopes = np.array([function(point + u) - function(point - u) for u in steps]) / (2 * step)
    signs = [(a, b) for a in (1, -1) for b in (1, -1)]
    bends = [[sum(a * b * function(point + a * u + b * v) for a, b in signs) for u in steps] for v in steps]
    return slopes, np.array(bends) / (4 * step**2)


@pytest.mark.parametrize("law", ["lognormal", "weibull"])
def test_the_maximum_is_reached_though_one_temperature_has_no_failures(law):
    def height(point):
        return likelihood(law, point, *MOTORETTES)

    result = life.thermal(*MOTORETTES, mle=law, at_celsius=130)
    best = optimize.fmin(lambda point: -height(point), [0.2, 10, 9], xtol=1e-8, ftol=1e-12, disp=0)
    assert result.log_likelihood == pytest.approx(height(best), abs=1e-9)
    assert (result.shape, result.coefficients["B"]) == pytest.approx((math.exp(best[0]), 1000 * best[2]))

    def log_median(point):
        return point[1] + (law == "weibull") * math.log(math.log(2)) / math.exp(point[0])

    covariance, slopes = np.linalg.inv(-derivatives(height, best)[1]), derivatives(log_median, best)[0]
    interval = stats.norm.interval(0.95, log_median(best), math.sqrt(slopes @ covariance @ slopes))
    assert result.median_life_hours == pytest.approx(math.exp(log_median(best)))
    assert result.median_life_hours_interval == pytest.approx(np.exp(interval), rel=1e-4)
    stated = np.array(result.law["uncertainty"]["log_covariance"])
    assert (stated if law == "weibull" else stated[::-1, ::-1]) == pytest.approx(covariance[:2, :2], rel=1e-3)
    net = netrel.Network("a", "b", time_years=result.median_life_hours / 8760)
    net.add_cable("A", "a", "b", law=result)
    assert netrel.analyze(net).reliability == pytest.approx(0.5)


@pytest.mark.parametrize("law", ["lognormal", "weibull"])
def test_the_likelihood_is_level_at_the_fit_of_random_censored_tests(law):
    rng = np.random.default_rng(1)
    for _ in range(15):
        celsius = np.repeat([120, 160, 180, 200], 5)
        lives = np.exp(rng.uniform(8e3, 2e4) / (celsius + 273.15) + rng.normal(-20, rng.uniform(0.1, 1), 20))
        end = np.sort(lives)[rng.integers(7, 15)]
        data = (celsius, np.minimum(lives, end), lives <= end, rng.integers(1, 9, 20))
        result = life.thermal(*data, mle=law, at_celsius=130)
        scale = result.law[law]["scale_years" if law == "weibull" else "median_years"] * 8760
        point = np.array([math.log(result.shape), math.log(scale), result.coefficients["B"] / 1000])
        slopes, bends = derivatives(lambda point, data=data: likelihood(law, point, *data), point, 1e-5)
        assert np.abs(np.linalg.solve(bends, slopes)).max() < 1e-6


def test_without_survivors_the_lognormal_maximum_is_the_least_squares_line():
    plain, result = life.thermal(*POLYESTER), life.thermal(*POLYESTER, mle="lognormal")
    assert result.coefficients == pytest.approx(plain.coefficients)
    assert result.shape == pytest.approx(plain.shape * math.sqrt(8 / 10))


def test_a_count_is_that_many_rows():
    count = np.arange(10) % 3
    counted = life.thermal(*POLYESTER, count=count, at_celsius=60)
    spelt = life.thermal(*np.repeat(POLYESTER, count, axis=1), at_celsius=60)
    assert counted.median_life_hours_interval == pytest.approx(spelt.median_life_hours_interval)
    assert counted.least_squares[0]["correlation_ratio"] == pytest.approx(
        spelt.least_squares[0]["correlation_ratio"]
    )


def test_survivors_are_never_dropped_or_taken_for_failures():
    with pytest.warns(ModelWarning, match="survivors"):
        assert life.thermal(*MOTORETTES) == life.thermal(*MOTORETTES, mle="lognormal")


def test_only_a_temperature_outside_the_failures_is_an_extrapolation():
    with pytest.warns(ModelWarning, match="extrapolation"):
        assert life.thermal(*POLYESTER, at_celsius=69).extrapolated
    with warnings.catch_warnings(action="error"):
        assert life.thermal(*POLYESTER, at_celsius=70).extrapolated is False


def test_life_that_rises_with_heat_has_a_warning_and_no_index():
    with pytest.warns(ModelWarning, match="does not fall"):
        assert life.thermal([70, 70, 80], [10, 12, 30]).index_celsius is None


def test_a_slope_that_may_be_zero_leaves_the_index_unbounded():
    result = life.thermal([70, 70, 80, 80], [100, 900, 80, 700])
    assert result.index_celsius_interval is None and "do not bound" in str(result)


def test_two_points_give_a_line_with_no_interval():
    with pytest.warns(ModelWarning, match="no scatter"):
        result = life.thermal([70, 80], [200, 100], curve="dakin", at_celsius=60)
    assert result.median_life_hours == pytest.approx(400)
    assert result.median_life_hours_interval is result.index_celsius_interval is result.law is None


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"celsius": [70, 70, 70]}, "single temperature"),
        ({"failed": [0, 1, 1]}, "single temperature"),
        ({"failed": 0}, "no failures"),
        ({"failed": [1, 0, 1]}, "rises for ever"),
        ({"hours": [9, -1, 5]}, "row 2: hours"),
        ({"hours": [9, 0, 5]}, "row 2: hours"),
        ({"celsius": [70, math.nan, 80]}, "row 2: celsius"),
        ({"celsius": [70, 80, -300]}, "row 3: celsius"),
        ({"celsius": [0, 8, 8], "curve": "arrhenius-celsius"}, "row 1: celsius"),
        ({"celsius": [0, 8, 8], "curve": "montsinger"}, "dakin"),
        ({"at_celsius": -274}, "service temperature"),
        ({"at_celsius": math.nan}, "service temperature"),
        ({"at_celsius": "hot"}, "service temperature"),
        ({"at_celsius": -273}, "too far"),
        ({"mle": "normal"}, "lognormal"),
        ({"curve": "arhenius"}, "did you mean"),
        ({"index_hours": 0}, "index_hours"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        life.thermal(**{"celsius": [70, 80, 80], "hours": [9, 4, 5]} | changes)


def test_any_valid_test_gives_a_usable_result_or_a_refusal():
    rng, fitted = np.random.default_rng(2), 0
    for _ in range(300):
        celsius, hours = (
            rng.choice([0, 20, 90, 90.1, 200], 5),
            np.exp(rng.normal(5, 10 ** rng.uniform(-12, 1), 5)),
        )
        data = (celsius, hours, rng.random(5) < 0.8, np.round(10 ** rng.uniform(0, 5, 5)))
        with warnings.catch_warnings(action="error"):
            warnings.simplefilter("ignore", ModelWarning)
            try:
                result = life.thermal(*data, mle=rng.choice([None, "lognormal", "weibull"]), at_celsius=60)
            except InputError as error:
                assert "too flat" not in str(error)
                continue
            netrel.Network().add_cable("A", "a", "b", law=result.law)
            assert json.dumps(result.to_dict(), allow_nan=False) and "median life at 60" in str(result)
        fitted += 1
    assert fitted > 200
