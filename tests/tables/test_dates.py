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


@pytest.mark.parametrize(
    ("form", "names"),
    [
        ("3. {} 2021", "ledna února března dubna května června července srpna září října listopadu prosince"),
        ("3. {} 2021", "leden únor březen duben květen červen červenec srpen září říjen listopad prosinec"),
        (
            "3 {} 2021 r.",
            "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada "
            "grudnia",
        ),
        ("03-{}-2021", "sty lut mar kwi maj cze lip sie wrz paź lis gru"),
        (
            "2021. {} 3.",
            "január február március április május június július augusztus szeptember október november "
            "december",
        ),
        ("2021. {}. 3-án", "jan febr márc ápr máj jún júl aug szept okt nov dec"),
        ("3 {} 2021", "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc."),
        ("3 de {} de 2021", "enero febrero marzo abril mayo junio julio agosto sept. oct. nov. diciembre"),
        *(
            (form, "I II III IV V VI VII VIII IX X XI XII")
            for form in ("3.{}.2021", "3 {} 2021", "2021. {}. 3.")
        ),
    ],
)
def test_the_months_of_other_languages(form, names):
    days = years(*map(form.format, names.split()))
    assert list(map(date_of, days)) == [datetime.date(2021, month, 3) for month in range(1, 13)]


def test_an_abbreviation_of_two_months_is_refused():
    with pytest.raises(InputError, match="expected a date"):
        years("3. čer 2021")


def test_a_number_that_may_be_a_month_is_a_fraction_only_among_fractions():
    with pytest.raises(InputError, match=r"row 2: .*month or a fraction"):
        years(2023, 2024.03, 2024.5)
    assert years(2024.03, 2024.25) == [2024.03, 2024.25]
    with pytest.warns(ModelWarning, match="not as January or October"):
        years(2024.1)


def optional_years(*cells):
    layout = Layout({"n": Column("number"), "d": Column("year")})
    with columns_of({"n": 1, "d": cells}, layout) as table:
        return table.columns.get("d")


def test_words_for_unknown_are_empty_cells_and_are_counted_in_one_warning():
    unknown = ["unknown", "?", " ? ", "N/A", "n.k.", "unbekannt", 0, "0", 9999, "1900-01-00", "00.00.0000"]
    with pytest.warns(ModelWarning, match="in 11 rows, is read as an empty cell") as heard:
        assert optional_years(1980, "", *unknown) == [1980] + [None] * 12
    assert len(heard) == 1
    with pytest.warns(ModelWarning, match="in 2 rows"):
        assert optional_years("?", "?") is None


def test_a_rough_year_is_read_aloud():
    with pytest.warns(ModelWarning, match="in 6 rows, is read as exact"):
        found = optional_years("ca. 1970", "1970?", "vor 1960", "1970s", "1980er", "1970–1976")
    assert found == [1970, 1970, 1960, 1975, 1985, 1973]
    with pytest.raises(InputError, match="expected a date"):
        optional_years("1900s")
