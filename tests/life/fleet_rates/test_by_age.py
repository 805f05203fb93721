"""One table of lengths and failures by age, against the rates and the line worked out directly."""

import numpy as np
import pytest

from netrel import InputError, life

TABLE = {"age_years": [0, 10, 20, 30], "length_km": [50, 200, 120, 40], "failures": [2, 21, 17, 9]}


def test_each_rate_is_failures_per_100_km_and_year():
    result = life.fleet_by_age(TABLE, first_year=2011, last_year=2014, bin_years=1)
    rates = [part.failures_per_100km_year for part in result.types["cable"].bins]
    assert rates == pytest.approx(100 * np.array(TABLE["failures"]) / TABLE["length_km"] / 4)
    assert (result.failures, result.forecast[0].year) == (49, 2015)


def test_the_line_is_weighted_by_length_and_forecasts_the_cable_a_year_older():
    ages, km, failures = (np.array(values[1:]) for values in TABLE.values())
    table = {"age_years": ages, "length_km": km, "failures": failures, "type": "paper"}
    found = life.fleet_by_age(table, years=2.5, fit="linear").types["paper"]
    line = np.polyfit(ages, 100 * failures / km / 2.5, 1, w=km**0.5)
    assert [found.fits["linear"].b, found.fits["linear"].a] == pytest.approx(line)
    assert found.forecast[0].failures == pytest.approx(np.polyval(line, ages + 1) @ km / 100)


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({}, {}, "either years"),
        ({}, {"years": 4, "last_year": 2014}, "either years"),
        ({"age_years": [0, 2.5, 5, 6]}, {"years": 4}, "age_years must be a whole"),
        ({"length_km": [0, 1, 1, 1]}, {"years": 4}, "above 0 where"),
        ({"failures": [0, 0, 0, 0]}, {"years": 4}, "no failures"),
    ],
)
def test_bad_input_is_named(changes, options, message):
    with pytest.raises(InputError, match=message):
        life.fleet_by_age(TABLE | changes, **options)
