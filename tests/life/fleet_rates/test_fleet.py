"""Expected values come from Sikora and Goňo's paper, from quadrature, or from simulated fleets."""

import csv
import json
import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import netrel
from netrel import InputError, ModelWarning, life
from netrel.life.fleet_rates.curves import fit_linear, linear_curve, power_curve
from netrel.life.fleet_rates.exposure import Exposure
from netrel.life.fleet_rates.period import Period
from netrel.life.fleet_rates.results import Verification
from tests.life.fleet_rates.synthetic import MODELS, SCENARIOS, recovery, shipped_tables, synthetic

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

TWO_AGES = {"year_laid": [1975, 1995], "length_km": [100, 100]}
TWELVE = {"year": [2015, 2015], "year_laid": [1975, 1995], "count": [8, 4]}


def study(inventory, log, **options):
    return life.fleet(inventory, log, **options).types["cable"]


def by_quadrature(hazard, laid, start, end):
    """The failures of 100 km laid evenly through a year, from its cumulative hazard."""

    def gained(moment):
        return hazard(max(end - moment, 0)) - hazard(max(start - moment, 0))

    return integrate.quad(gained, laid, laid + 1, points=[start, end], epsabs=1e-12)[0]


def noiseless(hazard, cohorts=range(1990, 2015), km=1e8):
    """A fleet so long that rounding its expected failures to whole numbers loses nothing."""
    cells = [(year, laid) for year in range(2010, 2015) for laid in cohorts if laid <= year]
    counts = [round(km / 100 * by_quadrature(hazard, laid, year, year + 1)) for year, laid in cells]
    years, laid = zip(*cells, strict=True)
    return {"year_laid": list(cohorts), "length_km": km}, {"year": years, "year_laid": laid, "count": counts}


def test_the_papers_curves_give_its_weibull_parameters():
    power, line = power_curve(0.476022, 0.573), linear_curve(1.046, 0.149140)
    assert (power.shape, power.scale_years) == pytest.approx((1.573, 2.138), abs=5e-6)
    assert (line.shape, line.scale_years) == pytest.approx((2, 3.662), abs=1e-5)
    assert line.law["modes"]["random"] == {"failures_per_100km_year": 1.046}


def survival(law, **service):
    net = netrel.Network(source="a", target="b", time_years=service.pop("years", 1))
    net.add_cable("A", "a", "b", law=law, **service)
    return netrel.analyze(net).reliability


def test_the_papers_law_scales_to_a_cable_of_any_length_and_age():
    law = power_curve(0.476022, 0.573).law
    assert survival(law, length_km=2.5, years=22.3091) == pytest.approx(math.exp(-1), abs=2e-6)
    assert survival(law, length_km=2.5, age_years=20) == pytest.approx(0.935034, abs=5e-7)


@pytest.mark.parametrize(
    ("recorded", "predicted", "percent"),
    [
        (524, (507.9, 536.7, 565.3), (-3.07, 2.42, 7.88)),
        (322, (315.3, 324.7, 413.7), (-2.08, 0.83, 28.49)),
        (202, (192.6, 212.0, 151.6), (-4.66, 4.95, -24.97)),
    ],
)
def test_the_papers_third_table_is_reproduced(recorded, predicted, percent):
    row = Verification._of((0, 46), recorded, dict(zip("abc", predicted, strict=True)))
    assert list(row.difference_percent.values()) == pytest.approx(percent, abs=0.025)


def test_the_rate_is_failures_per_100_km_and_year_with_an_exact_interval():
    log = {"year": [2010, 2012, 2012], "year_laid": 1980}
    (only,) = study({"year_laid": [1980], "length_km": [40]}, log, fit="constant").bins
    assert (only.ages_years, only.mean_age_years) == ((30, 32), pytest.approx(31))
    assert only.failures_per_100km_year == pytest.approx(100 * 3 / (40 * 3))
    assert only.interval == pytest.approx(stats.chi2.ppf([0.025, 0.975], [6, 8]) / 2 / 1.2)


@pytest.mark.parametrize("shape", [0.3, 1, 1.573, 6])
def test_each_cell_expects_the_integral_of_the_law(shape):
    laid, removed = np.array([1980, 2010, 2011, 2011.25]), np.array([2011, np.inf, 2012.25, np.inf])
    exposure = Exposure(laid, removed, np.array([100.0, 50, 200, 10]), Period(2010.5, 2012.75))
    expected = np.zeros(exposure.shape)
    for row, (start, end) in enumerate([(2010.5, 2011), (2011, 2012), (2012, 2012.75)]):
        for year, stop, lengths in [(1980, 2011.5, 1), (2010, 3000, 0.5), (2011, 2012.25, 2)]:
            if start < stop and year < end:
                failures = by_quadrature(lambda t: t**shape, year, start, min(end, stop))
                expected[row, 2010 + row - year] += lengths * failures
        if row:
            middle = 2011.25 + 1 / 720
            expected[row, row - 1] += 0.1 * ((end - middle) ** shape - max(start - middle, 0) ** shape)
    assert exposure.expected(shape) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("bin_years", [1, 2.5, 5, 15])
@pytest.mark.parametrize(("shape", "scale"), [(1.573, 2.138), (0.5, 0.1), (4, 12)])
def test_a_power_law_is_recovered_exactly_from_whole_years_in_any_bins(shape, scale, bin_years):
    found = study(*noiseless(lambda t: (t / scale) ** shape), bin_years=bin_years)
    for name in ("poisson", "power"):
        assert (found.fits[name].shape, found.fits[name].scale_years) == pytest.approx(
            (shape, scale), rel=2e-5
        )


@pytest.mark.parametrize("bin_years", [1, 7])
def test_a_linear_law_is_recovered_exactly_and_a_network_follows_it(bin_years):
    result = life.fleet(*noiseless(lambda t: 1.046 * t + (t / 3.662) ** 2), fit="linear", bin_years=bin_years)
    line = result.types["cable"].fits["linear"]
    assert (line.a, line.b, line.scale_years) == pytest.approx((1.046, 0.149140, 3.662), rel=1e-5)
    assert survival(result, length_km=2, age_years=20) == pytest.approx(math.exp(-0.02 * line._rate(20.5)))
    assert result.forecast[0].interval is None


def test_a_line_is_refitted_without_a_negative_part():
    ages, weights = np.array([1.0, 2, 4]), np.array([1.0, 2, 3])
    for rates in ([0, 1, 9], [5, 3, 1], [2, 3, 7]):
        best = optimize.nnls(
            np.column_stack([np.ones(3), ages]) * weights[:, None] ** 0.5, rates * weights**0.5
        )
        line = fit_linear(np.array(rates), ages, weights)
        assert (line.a, line.b) == pytest.approx(best[0])
    assert list(fit_linear(np.array([0, 1, 9]), ages, weights).law) == ["weibull"]
    assert list(fit_linear(np.array([5, 3, 1]), ages, weights).law) == ["failures_per_100km_year"]


def test_bins_without_failures_weigh_in_the_power_fit():
    laid, km, counts = (
        np.array([2010, 2000, 1990, 1980]),
        np.array([300, 100, 200, 50]),
        np.array([0, 4, 9, 0]),
    )
    found = study(
        {"year_laid": laid, "length_km": km}, {"year": [2015] * 4, "year_laid": laid, "count": counts}
    )

    def residuals(x):
        means = [by_quadrature(lambda t: x[0] * t ** (x[1] + 1) / (x[1] + 1), y, 2015, 2016) for y in laid]
        return km**0.5 * (100 * counts / km - means)

    best = optimize.least_squares(residuals, [0.1, 1], x_scale="jac", xtol=1e-14, ftol=1e-14).x
    assert (found.fits["power"].a, found.fits["power"].b) == pytest.approx(best, rel=1e-3)


def test_the_poisson_fit_and_its_uncertainty_agree_with_a_likelihood_written_out():
    laid, km = [1975, 1995, 2014], [100, 200, 300]
    dated = {(2014, 1975): 7, (2014, 1995): 6, (2015, 1975): 3, (2015, 2014): 1}
    log = {"year": [year for year, _ in dated] + [2015], "year_laid": [year for _, year in dated] + [None]}
    found = study({"year_laid": laid, "length_km": km}, log | {"count": [*dated.values(), 9]})
    shape, scale, reference = found.law["weibull"].values()

    def cost(logs, reference=reference):
        shape, scale = np.exp(logs)
        mean = {
            (year, cohort): length
            / reference
            * by_quadrature(lambda t: (t / scale) ** shape, cohort, year, year + 1)
            for year in (2014, 2015)
            for cohort, length in zip(laid, km, strict=True)
        }
        unknown = 9 * math.log(sum(mean[2015, cohort] for cohort in laid))
        return sum(mean.values()) - unknown - sum(n * math.log(mean[cell]) for cell, n in dated.items())

    best, steps = np.log([shape, scale]), 1e-3 * np.eye(2)
    assert optimize.minimize(cost, best + 0.1, method="Nelder-Mead", tol=1e-7).x == pytest.approx(
        best, abs=1e-5
    )
    curvature = [
        [
            (cost(best + u + v) - cost(best + u - v) - cost(best - u + v) + cost(best - u - v)) / 4e-6
            for u in steps
        ]
        for v in steps
    ]
    assert found.law["uncertainty"]["log_covariance"] == pytest.approx(np.linalg.inv(curvature), abs=1e-5)

    widening = 1 + 1.5 / sum(dated.values())
    curve, limit = found.fits["poisson"], cost(best) + widening * stats.chi2.ppf(0.95, 1) / 2
    assert cost(np.log([curve.shape, curve.scale_years]), 100) == pytest.approx(cost(best))
    for end in np.log(curve.shape_interval):
        profile = optimize.minimize_scalar(lambda x, end=end: cost([end, x]), bounds=(2, 6))
        assert profile.fun == pytest.approx(limit, abs=1e-5)
    for end in np.log(curve.scale_years_interval):
        profile = optimize.minimize_scalar(lambda x, end=end: cost([x, end], 100), bounds=(-1, 1.5))
        assert profile.fun == pytest.approx(limit, abs=0.01)


@pytest.mark.parametrize("scenario", list(SCENARIOS)[:6])
def test_simulated_fleets_are_fitted_without_bias_and_the_intervals_cover(scenario):
    found = recovery(range(60), **SCENARIOS[scenario])
    assert len(found["shape"]) == 60
    for name in ("shape", "rate"):
        assert abs(np.mean(found[name]) - 1) < 3 * stats.sem(found[name])
    for name in ("shape", "scale", "forecast", "rate"):
        assert sum(found[f"{name} covered"]) >= stats.binom.ppf(0.001, 60, 0.95)


@pytest.mark.parametrize("share", [0.93, 0.36, lambda year: 0.9 * (year >= 2016)])
def test_records_without_a_year_laid_lower_no_rate_and_bend_no_curve(share):
    inventory, log = synthetic(1, km=400_000, share=share)
    found = study(inventory, log, first_year=2010, last_year=2019, bin_years=10)
    assert found.failures_with_year_laid == np.isfinite(log["year_laid"]).sum() < found.failures
    assert sum(part.failures for part in found.bins) == pytest.approx(len(log["year"]))
    for name in ("poisson", "power"):
        assert found.fits[name]._rate(np.array([10, 40])) == pytest.approx(
            0.476022 * np.array([10, 40]) ** 0.573, rel=0.02
        )


def test_an_even_share_of_records_with_a_year_laid_scales_every_bin_alike():
    log = {"year": [2015] * 3, "year_laid": [1975, 1995, None], "count": [24, 12, 64]}
    assert [part.failures for part in study(TWO_AGES, log).bins] == pytest.approx([12 / 0.36, 24 / 0.36])


def test_the_verification_halves_the_ages_and_sets_a_reference_rate_beside_the_fits():
    rows = study(TWO_AGES, TWELVE, reference_rate=4.85).verification
    assert [(row.ages_years, row.recorded) for row in rows] == [((20, 40), 12), ((20, 30), 4), ((31, 40), 8)]
    fitted = dict.fromkeys(("poisson", "power", "linear"), 8)
    assert rows[2].predicted == pytest.approx(fitted | {"constant": 6, "reference": 4.85})


def test_the_forecast_ages_the_cables_and_follows_removals_and_new_cables():
    inventory = {"year_laid": [1975, 1995, 2017.001], "length_km": 100, "year_removed": [2017, None, None]}
    forecast = life.fleet(inventory, TWELVE, forecast_years=3).forecast
    assert [item.year for item in forecast] == [2016, 2017, 2018]  # the rate is t / 5
    expected = [(41 + 21) / 5, (41.75 / 2 + 22 + 0.5) / 5, (23 + 1.5) / 5]
    assert [item.failures for item in forecast] == pytest.approx(expected, abs=1e-3)


def test_a_log_by_name_gives_what_a_log_by_year_laid_gives():
    inventory = TWO_AGES | {"name": ["007", 7.0], "type": "paper"}
    named = {"year": [2015, 2015], "name": ["007", 7], "count": [8, 4]}
    assert life.fleet(inventory, named).to_dict() == life.fleet(inventory, TWELVE).to_dict()


def test_a_cable_and_its_renewal_may_share_a_name():
    inventory = {"name": "K", "year_laid": [1970, 2015], "year_removed": [2015, None], "length_km": 50}
    found = study(inventory, {"year": [2014, 2016, 2016], "name": "K"}, fit="constant", bin_years=10)
    assert [part.failures for part in found.bins] == [2, 1]
    either = study(inventory, {"year": [2015], "name": "K"}, fit="constant")
    assert (either.failures, either.failures_with_year_laid) == (1, 0)


@pytest.mark.parametrize(
    ("years", "options", "period", "km_years"),
    [
        ([2010, 2019], {}, (2010, 2019), 1000),
        (np.arange(2010.5, 2020), {}, (2010, 2019), 1000),
        (np.arange(2010.625, 2012.2, 0.125), {}, (2010.5, 2012.25), 175),
        ([2012], {"first_year": 2011, "last_year": 2013}, (2011, 2013), 300),
        ([2012, 2013], {"first_year": 2012.5, "last_year": 2013.25}, (2012.5, 2013.25), 75),
    ],
)
def test_the_study_period_is_given_or_taken_from_the_log(years, options, period, km_years):
    result = life.fleet({"year_laid": [1980], "length_km": [100]}, {"year": years}, fit="constant", **options)
    assert (result.first_year, result.last_year, result.period_from_log) == (*period, not options)
    assert ("taken from the log" in str(result)) == result.period_from_log
    assert result.law["failures_per_100km_year"] == pytest.approx(100 * len(years) / km_years)


def test_a_failure_outside_the_period_needs_no_cable_in_the_inventory():
    log = {
        "year": [2015, 2015, 1999],
        "name": ["A", "B", "gone"],
        "type": [None, None, "oil"],
        "count": [8, 4, 3],
    }
    with pytest.warns(ModelWarning, match="left out: 3"):
        result = life.fleet(TWO_AGES | {"name": ["A", "B"], "type": "paper"}, log, first_year=2015)
    assert (result.failures_outside_period, result.law) == (3, life.fleet(TWO_AGES, TWELVE).law)


def test_a_type_with_too_few_failures_costs_the_others_nothing():
    inventory = {"year_laid": [1975, 1995, 2000, 2000, 2020], "length_km": 100, "type": list("aabcd")}
    log = {"year": [2015] * 3, "year_laid": [1975, 1995, 2000], "count": [8, 4, 2], "type": list("aab")}
    with pytest.warns(ModelWarning) as caught:
        result = life.fleet(inventory, log)
    assert [str(warning.message)[:8] for warning in caught] == ["type 'b'", "type 'c'", "type 'd'"]
    assert result.types["a"].to_dict() == study(TWO_AGES, TWELVE).to_dict()
    assert [found.fit for found in result.types.values()] == ["poisson", "constant", None, None]
    assert result.types["c"].interval == pytest.approx((0, -math.log(0.025)))
    assert result.forecast[0].failures == pytest.approx(12.4 + 2)
    with pytest.raises(InputError, match="choose one"):
        _ = result.law


@pytest.mark.parametrize(
    ("inventory", "log", "options", "message"),
    [
        ({"type": ["a", "b"]}, {}, {}, "the log has no types"),
        ({}, {"type": ["a", "b"]}, {}, "the inventory has no types"),
        ({"type": ["PE", "pe"]}, {"type": ["PE", "pe"]}, {"fit": "constant"}, "look alike"),
        ({}, {"year": [2015, 2016]}, {"last_year": 2015, "fit": "constant"}, "left out: 4"),
        ({}, {"count": [80, 40]}, {"first_year": 2014}, "no failures in 2014"),
        ({}, {"count": [2, 1]}, {}, "constant rate.* needs 5 failures with a year laid, and it has 3"),
        ({}, {"count": [9, 0]}, {}, "constant rate.* settle no shape"),
        ({}, {"count": [0, 9]}, {}, "constant rate.* settle no shape"),
        ({}, {}, {"fit": "power", "bin_years": 100}, "constant rate.* fall in one bin"),
        ({}, {"year_laid": None, "name": "K"}, {"fit": "constant"}, "the inventory has no names"),
        ({}, {}, {"bin_years": 0.5}, "one year wide"),
    ],
)
def test_doubtful_records_get_a_warning(inventory, log, options, message):
    with pytest.warns(ModelWarning, match=message):
        life.fleet(TWO_AGES | inventory, TWELVE | log, **options)


def test_a_bathtub_is_not_passed_off_as_a_power_law():
    with pytest.warns(ModelWarning, match="stray from the law"):
        found = study(*noiseless(lambda t: 5 * t**0.4 + (t / 12) ** 5, km=500))
    assert found.p_value < 1e-6


@pytest.mark.parametrize(
    ("inventory", "log", "options", "message"),
    [
        ({"length_km": [1, -1]}, {}, {}, "row 2: column 'length_km': must be"),
        ({"year_laid": [75, 95]}, {}, {}, "the inventory: row 1: column 'year_laid': expected a date"),
        ({"year_removed": [None, 1990]}, {}, {}, "row 2: year_removed must be year_laid or later"),
        ({"type": ["a"]}, {}, {}, "differ in length"),
        ({}, {"year": [2015, 1500]}, {}, "the log: row 2: column 'year': expected a date"),
        ({}, {"year": [], "year_laid": [], "count": []}, {}, "no rows"),
        ({}, {"year_laid": [1900, 1996]}, {}, "none of the log's failures is on a cable"),
        (
            {"name": ["K1", "K2"]},
            {"name": ["1", "2"]},
            {},
            "most failures are on cables that the inventory lacks",
        ),
        ({"length_km": [None, None]}, {}, {}, "no cable has a length"),
        ({}, {"year_laid": ["old", 1995]}, {}, "not 'old'"),
        ({}, {"count": [1.5, 2]}, {}, "row 1: count must be a whole number"),
        (
            {"type": ["paper", "PE"]},
            {"type": "papr"},
            {},
            "rows 1, 2: unknown type 'papr'; did you mean 'paper'",
        ),
        ({}, {}, {"first_year": 2017}, "the study period is empty"),
        ({}, {}, {"first_year": 2000, "last_year": 2005}, "no failures in the study period"),
        ({}, {}, {"last_year": math.nan}, "last_year must be a calendar year"),
        ({}, {}, {"fit": "poison"}, "did you mean 'poisson'"),
        ({}, {}, {"bin_years": 0}, "bin_years must be"),
        ({}, {}, {"confidence": 1}, "confidence must be"),
        ({}, {}, {"forecast_years": 0}, "forecast_years must be"),
    ],
)
def test_bad_input_names_the_row_or_the_cause(inventory, log, options, message):
    with pytest.raises(InputError, match=message):
        life.fleet(TWO_AGES | inventory, TWELVE | log, **options)


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("seed", range(40))
def test_any_small_fleet_gets_a_usable_law(seed):
    rng = np.random.default_rng(seed)
    laid = (2015 - rng.uniform(0, rng.choice([2, 10, 150]), rng.integers(1, 6))).round(rng.choice([0, 2]))
    inventory = {"year_laid": laid, "length_km": 10 ** rng.uniform(-3, 6, len(laid))}
    log = {"year": rng.integers(2015, 2018, 8), "year_laid": rng.choice([*laid, np.nan], 8)}
    log["count"] = rng.integers(1, 10 ** rng.integers(1, 9), 8)
    for fit in ("poisson", "power", "linear", "constant"):
        result = life.fleet(inventory, log, fit=fit, bin_years=1)
        assert 0 <= survival(result, length_km=1, age_years=5) <= 1
        assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["forecast"][0]["failures"] > 0
        assert "nan" not in str(result)


def test_the_shipped_tables_are_what_the_seeded_generator_makes():
    for name, rows in shipped_tables().items():
        shipped = csv.reader((MODELS / name).read_text().splitlines())
        assert list(shipped) == [list(map(str, row)) for row in rows]
