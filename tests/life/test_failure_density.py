"""Expected values are equations 3 to 13 of Ciufudean, Filote and Larionescu, worked directly."""

import math
import tomllib

import numpy as np
import pytest
from scipy import stats

import netrel
from netrel import InputError, ModelWarning
from netrel.life import indicators

RECORD = dict(failures=97, years=4, network_km=500)


def test_the_density_gives_the_mean_time_between_failures_of_100_km():
    result = indicators(**RECORD, repair_hours=30)
    assert result.failures_per_100km_year == pytest.approx(4.85)
    assert (result.length_km, result.mtbf_hours) == pytest.approx((100, 1776.19), abs=0.005)


def test_the_density_is_scaled_to_the_cable_before_the_repair_time_is_taken_off():
    result = indicators(failures_per_100km_year=4.85, length_km=2.5, repair_hours=30)
    assert result.mtbf_hours == pytest.approx((8760 - 0.12125 * 30) / 0.12125)


def test_provisional_repair_is_the_more_reliable_form():
    result = indicators(**RECORD, provisional_hours=6, definitive_hours=48, time_years=0.1)
    for form, hours in zip(result.forms, (6, 48), strict=True):
        rate = 4.85 / (8760 - 4.85 * hours)
        assert (form.failures_per_hour, form.reliability) == pytest.approx((rate, math.exp(-876 * rate)))
    assert [form.name for form in result.forms] == ["provisional", "definitive"]
    assert result.forms[0].reliability > result.forms[1].reliability


def test_intervals_alone_give_their_mean():
    result = indicators(up_hours=np.array([100, 200, 600]))
    assert (result.mtbf_hours, result.failures) == pytest.approx((300, 3))
    assert result.law is result.failures_per_100km_year is None


def test_a_log_counts_every_row_but_averages_only_known_hours():
    result = indicators(repair_hours=[10, None, 50], years=1, network_km=100)
    assert (result.failures, result.mtbf_hours) == pytest.approx((3, 2920 - 30))


def test_the_interval_leaves_the_stated_poisson_tails():
    low, high = indicators(**RECORD, confidence=0.9).interval
    assert (stats.poisson.sf(96, 20 * low), stats.poisson.cdf(97, 20 * high)) == pytest.approx((0.05, 0.05))


def test_no_failures_give_a_bound_and_no_law():
    with pytest.warns(ModelWarning, match="no failures"):
        result = indicators(failures=0, years=1, network_km=100)
    assert result.interval == pytest.approx((0, -math.log(0.025)))
    assert result.law is result.to_dict()["mtbf_hours"] is None
    assert "infinite" in str(result)


@pytest.mark.parametrize("mode", [None, ["short", "Short ", 'open "a.b"', "short"]])
def test_the_law_and_its_printed_block_give_a_cable_the_whole_density(mode):
    result = indicators(failures=4, mode=mode, years=2, network_km=50, repair_hours=8, type_name="PE 22")
    assert [item.failures for item in result.modes] == ([3, 1] if mode else [])
    assert tomllib.loads(str(result).split("For a model file")[1]) == {"type": {"PE 22": result.law}}
    for law in (dict(law=result), dict(law=result.law), result.law):
        net = netrel.Network(source="a", target="b")
        net.add_cable("c", "a", "b", length_km=5, **law)
        assert netrel.analyze(net).reliability == pytest.approx(math.exp(-0.2))


def test_a_row_of_totals_is_not_silently_counted_as_a_failure():
    with pytest.warns(ModelWarning, match="totals"):
        indicators(up_hours=[10, 20, 30, 40, 100])
    with pytest.raises(InputError, match=r"row 2: .* totals"):
        indicators(mode=["open", "Total"], up_hours=[10, 10])


def test_swapped_repair_times_are_doubted():
    with pytest.warns(ModelWarning, match="swapped"):
        indicators(**RECORD, provisional_hours=48, definitive_hours=6)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (dict(network_km=None, length_km=500), "network_km"),
        (dict(failures_per_100km_year=1), "not both"),
        (dict(failures=1.5), "whole number"),
        (dict(years=0), "years"),
        (dict(years=math.nan), "years"),
        (dict(repair_hours=2000), "fill the year"),
        (dict(repair_hours=[1, 2]), "one row for each failure"),
        (dict(failures=2, up_hours=[1, -2]), "row 2: up_hours"),
        (dict(failures=2, mode=["a", " "]), "row 2: mode"),
        (dict(confidence=95), "confidence"),
        (dict(type_name=""), "name"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        indicators(**RECORD | change)
