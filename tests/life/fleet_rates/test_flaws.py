"""Flawed records: expected values are worked by hand, or are the laws that made a synthetic fleet."""

import datetime
import math
import tomllib

import numpy as np
import pytest

from netrel import InputError, life
from netrel.errors import warnings_heard
from tests.life.fleet_rates.dirty import KINDS, dirty_fleet, recovered

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

CABLES = {"name": ["A", "B"], "type": ["paper", "PE"], "year_laid": [1970, 1990], "length_km": [100, 200]}
DECADE = {"first_year": 2010, "last_year": 2019, "fit": "constant"}


def fitted(inventory, log, **options):
    """The result, and its warnings as one text."""
    with warnings_heard(only=True) as heard:
        return life.fleet(inventory, log, **(DECADE | options)), "\n".join(heard)


def rates(result):
    return {name: found.law["failures_per_100km_year"] for name, found in result.types.items()}


def flaws(result):
    return {key: count for key, count in result.to_dict()["flaws"].items() if count}


def log_of(counts, year=2012):
    return {"year": [year] * len(counts), "name": list(counts), "count": list(counts.values())}


@pytest.mark.parametrize(("kind", "growing"), [*((kind, True) for kind in KINDS), ("misnamed", False)])
def test_no_kind_of_flaw_biases_the_rate(kind, growing):
    """Each type has over 1,500 failures. Mishandling the flawed fifth would be off by a tenth or more."""
    assert recovered(0, kind, growing=growing, cables=8000, km=20_000) == pytest.approx([1, 1], abs=0.06)


@pytest.mark.parametrize("kind", ["no year laid", "no length", "no cable", "types and no cables"])
def test_the_fitted_laws_expect_as_many_failures_as_the_log_has(kind):
    inventory, log = dirty_fleet(1, kind, cables=500, km=1000)
    result, _ = fitted(inventory, log, fit="poisson")
    expected = sum(_expected(found) for found in result.types.values())
    assert expected == pytest.approx(len(log["year"])) == 10 * result.failures_per_year


def _expected(found):
    if found.verification:
        return found.verification[0].predicted[found.fit]
    return found.fits[found.fit].a * found.exposure_km_years / 100


def test_a_failure_with_no_cable_is_shared_as_the_others_are():
    result, said = fitted(CABLES, log_of({"A": 6, "B": 2, None: 4}))
    assert rates(result) == pytest.approx({"paper": 9 / 10, "PE": 3 / 20})
    assert flaws(result) == {"failures_without_cable": 4, "failures_without_type": 4}
    assert "4 failures with no cable or type (row 3 of the log)" in said


def test_a_cable_with_no_year_laid_or_length_keeps_its_exposure():
    cables = {"name": list("ABC"), "year_laid": [1970, None, 1990], "length_km": [100, 300, None]}
    result, said = fitted(cables, log_of({"A": 1, "B": 2, "C": 3}))
    found = result.types["cable"]
    assert (found.failures, found.failures_with_year_laid) == (6, 4)
    assert found.exposure_km_years == pytest.approx(6000)
    assert flaws(result) == {"cables_without_year_laid": 1, "cables_without_length": 1}
    assert "1 cable with no year laid" in said and "1 cable with no length" in said


@pytest.mark.parametrize(("laid", "km_years"), [([None, None], 3000), ([None, 2015], 1000 + 900)])
def test_cables_that_nothing_can_date_serve_throughout(laid, km_years):
    result, _ = fitted(CABLES | {"year_laid": laid, "type": None}, log_of({"A": 6}), fit="poisson")
    assert rates(result) == pytest.approx({"cable": 600 / km_years})


def test_failures_of_replaced_cables_go_with_their_exposure():
    cables = {"name": ["A", "B"], "year_laid": [1970, 2015], "length_km": 100}
    result, said = fitted(cables, log_of({"A": 29, "B": 2, "gone": 1}))
    assert rates(result) == pytest.approx({"cable": 29 / 14.5})
    assert flaws(result) == {
        "failures_on_removed_cables": 1,
        "failures_on_renewed_cables": 2,
        "failures_without_exposure": 3,
    }
    assert result.failures == 32 and "they would add 10.3 %" in said


def test_an_unknown_cable_counts_in_full_where_nothing_can_have_replaced_it():
    result, said = fitted(CABLES, log_of({"A": 6, "B": 2, "gone": 4}))
    assert rates(result) == pytest.approx({"paper": 9 / 10, "PE": 3 / 20})
    assert flaws(result) == {"failures_on_removed_cables": 4} and "counted in the rates" in said


def test_a_name_or_type_in_another_case_is_the_same_and_the_inventory_wins():
    result, said = fitted(CABLES, log_of({"a": 6, "B": 2}) | {"type": ["Paper", "paper"]})
    assert rates(result) == pytest.approx({"paper": 6 / 10, "PE": 2 / 20})
    assert flaws(result) == {"failures_contradicting_inventory": 2} and "the inventory is followed" in said


@pytest.mark.parametrize(
    ("dates", "duplicates"),
    [
        ([datetime.date(2012, 3, 9), datetime.date(2012, 3, 9), datetime.date(2013, 5, 20)], 1),
        ([datetime.date(2012, 3, 1), datetime.date(2012, 3, 1), datetime.date(2013, 5, 1)], 0),
        ([2012, 2012, 2013], 0),
        ([2012.5, 2012.5, 2013.25], 0),
    ],
)
def test_only_a_log_with_days_has_duplicates(dates, duplicates):
    result, said = fitted(CABLES, {"year": dates, "name": "A"})
    assert (result.flaws.duplicate_rows, result.types["paper"].failures) == (duplicates, 3 - duplicates)
    assert ("duplicate" in said) == bool(duplicates)


@pytest.mark.parametrize(("km", "rate"), [(200, -math.log(0.05) / 20), (1, 30 / 10.1)])
def test_a_type_that_never_failed_gets_its_upper_bound_but_at_most_the_mean(km, rate):
    result, said = fitted(CABLES | {"length_km": [100, km]}, log_of({"A": 30}))
    assert rates(result)["PE"] == pytest.approx(rate) and "a cautious" in said
    assert result.forecast[0].failures == pytest.approx(3)


def test_a_type_has_its_own_mean_repair_time_or_else_that_of_all():
    log = {"year": [2012] * 4, "name": ["A", "A", "B", None], "count": [3, 1, 1, 1]}
    result, said = fitted(CABLES, log | {"repair_hours": [10, 30, None, 40]})
    written = tomllib.loads(result._types())["type"]
    assert {name: own["repair_hours"] for name, own in written.items()} == {"paper": 15, "PE": 20}
    assert "no repair time for 'PE'" in said


def test_the_bad_rows_of_both_tables_come_in_one_error():
    cables = {"type": "PE", "year_laid": [1970, 1980, 1990], "length_km": [-1, 1, 1]}
    cables["year_removed"] = [None, 1975, None]
    log = {"year": [-5, 2012, 2012, 2012], "type": ["PE", "PE", "oil", "PE"], "count": [1, 1.5, 1, 1]}
    with pytest.raises(InputError) as caught:
        life.fleet(cables, log)
    places = [": ".join(line.split(": ")[:2]) for line in str(caught.value).splitlines()]
    assert places == [*(f"the inventory: row {n}" for n in (1, 2)), *(f"the log: row {n}" for n in (1, 2, 3))]


@pytest.mark.parametrize("seed", range(25))
def test_any_mix_of_flaws_accounts_for_every_failure(seed):
    rng = np.random.default_rng(seed)
    laid = rng.choice([1960, 1995, 2012, 2016.4, np.nan], 8)
    cables = {
        "name": list("ABCDEFGG"),
        "type": rng.choice(["paper", "PE", None], 8),
        "year_laid": [1950, *laid[1:]],
        "length_km": [2, *rng.choice([0, 0.5, 3, np.nan], 7)],
        "year_removed": [None, *rng.choice([2017, None, None], 7)],
    }
    log = {"year": [2015, *rng.integers(2008, 2021, 30)], "name": ["A", *rng.choice([*"ABCDEFGZ", None], 30)]}
    result, _ = fitted(cables, log, fit="poisson")
    used = sum(found.failures for found in result.types.values())
    rest = result.flaws.failures_without_exposure + result.failures_outside_period
    assert used + rest == pytest.approx(31, abs=1e-3)
    assert all(found.law for found in result.types.values()) and "nan" not in str(result)
