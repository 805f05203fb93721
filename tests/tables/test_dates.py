import datetime

import pytest

from netrel import InputError, ModelWarning, Table
from netrel.tables.arguments import columns_of
from netrel.tables.dates import date_of
from netrel.tables.layouts import Column, Layout


def years(*cells, kind="date", **hints):
    with columns_of(Table({"d": cells}, **hints), Layout({"d": Column(kind)}, ("d",))) as table:
        return table.columns["d"]


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d",
        "%Y/%m/%d",
        "%Y%m%d",
        "%d.%m.%Y",
        "%d. %m. %Y",
        "%Y. %m. %d.",
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d-%m-%Y",
        "%d %b %Y",
        "%d-%b-%Y",
        "%B %d, %Y",
        "%Y-%m-%dT23:59:00+02:00",
        "%d.%m.%Y 8:30",
        "%m/%d/%Y 11:00:00 PM",
    ],
)
def test_every_day_of_a_leap_cycle_comes_back_as_it_went_in(form):
    days = [datetime.date(2021, 1, 1) + datetime.timedelta(offset) for offset in range(1462)]
    assert list(map(date_of, years(*(day.strftime(form) for day in days)))) == days


@pytest.mark.parametrize(
    ("cell", "year"), [("2024", 2024), ("2024.25", 2024.25), ("2024,100", 2024.1), ("1.990", 1990)]
)
def test_a_year_is_plain_or_has_a_fraction(cell, year):
    assert years(cell) == [year]


@pytest.mark.parametrize(
    ("cell", "hints", "day"),
    [
        ("3.4.2024", {}, "2024-04-03"),
        ("3. März 2024", {}, "2024-03-03"),
        ("03/04/2024", {"date_order": "dmy"}, "2024-04-03"),
        ("03/04/2024", {"date_order": "mdy"}, "2024-03-04"),
        ("2024-03", {}, "2024-03-15"),
    ],
)
def test_the_order_comes_from_the_spelling_or_the_hint(cell, hints, day):
    assert str(date_of(*years(cell, **hints))) == day


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["03/04/2024"], "date_order=.dmy."),
        (["13/04/2024", "04/13/2024"], "date_order=.dmy."),
        (["3.4.24"], "century"),
        (["2024.03"], "month or a fraction"),
        (["24"], "expected a date"),
        (["2023-02-29"], "there is no date"),
    ],
)
def test_a_date_that_is_ambiguous_or_impossible_is_refused(cells, cause):
    with pytest.raises(InputError, match=cause):
        years(*cells)


def test_new_years_day_is_not_taken_for_the_whole_year():
    day, year = years("2015-01-01", "2015", kind="year")
    assert year == 2015 < day < 2015 + 1 / 365


def test_a_day_number_is_read_aloud():
    with pytest.warns(ModelWarning, match="day number, 2024-01-01"):
        assert years("45292") == [2024]
