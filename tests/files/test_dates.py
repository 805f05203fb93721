import datetime

import pytest

from netrel import InputError
from netrel.dates import date_of
from netrel.files.cells import value_of


def test_every_day_of_a_leap_cycle_comes_back_as_it_went_in():
    for offset in range(1462):
        day = datetime.date(2021, 1, 1) + datetime.timedelta(offset)
        assert date_of(value_of(str(day), "date", set())) == day


@pytest.mark.parametrize(("cell", "year"), [("2024", 2024), ("2024.25", 2024.25), ("2024,100", 2024.1)])
def test_a_year_is_plain_or_has_a_fraction(cell, year):
    assert value_of(cell, "date", set()) == year


@pytest.mark.parametrize(
    "cell", ["03/04/2024", "3.4.24", "2024-03", "2024.03", "2024.11", "24", "45000", "20240331", "2023-02-29"]
)
def test_a_date_that_is_ambiguous_or_impossible_is_refused(cell):
    with pytest.raises(InputError, match=cell):
        value_of(cell, "date", set())
