"""Tables whose every cell reads well, and that would still give a wrong number."""

import csv
import decimal

import numpy as np
import pandas as pd
import pytest

from netrel import InputError, ModelWarning, Table, life, load
from netrel.files.register.layout import REGISTER
from netrel.tables.arguments import columns_of
from netrel.tables.layouts import FAILURE_LOG, LIVES
from tests.tables.sheets import workbook

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")


def columns(source, layout=REGISTER, **hints):
    with columns_of(Table(source, **hints), layout) as table:
        return table.columns


@pytest.mark.parametrize(
    ("text", "layout", "hints", "cause"),
    [
        ("N°;time;failed\n1;5;1\n2;7;1\n3;9;0", LIVES, {}, "number the rows"),
        ("time;failed\n5;1\n6 months;1", LIVES, {}, "only some cells"),
        ("time;Status (1=censored)\n5;1", LIVES, {}, "or Table.*'censored': 'Status"),
        ("time;censored\n5;1", LIVES, {"failed": "censored"}, "says the reverse"),
        ("from;to;Strecke [km]\na;b;1", REGISTER, {"length_m": "Strecke"}, "says km"),
        ("from;to\na;-\n-;b", REGISTER, {}, "the cell is empty"),
    ],
)
def test_refused(text, layout, hints, cause, write):
    with pytest.raises(InputError, match=cause):
        columns(write(text), layout, columns=hints)


@pytest.mark.parametrize(
    ("text", "layout", "hints", "doubt"),
    [
        ("Probe;time;failed\na;5;1\nSumme Nord;5;1\nb;7;0", LIVES, {}, "row 3 may be a total"),
        ("Probe;time;failed\na;5;1\nb;7;0\nMittelwert;6;1", LIVES, {}, "row 4: passed over"),
        ("from,to,length_m\na,b,1.250\nb,c,840", REGISTER, {}, "'1.250' is read as a decimal"),
        (
            "from;to;Länge [Ellen]\na;b;1",
            REGISTER,
            {"length_km": "Länge [Ellen]"},
            "'Ellen' is not understood",
        ),
        ("name;from;to\nNázev;Od;Do\nK;a;b", REGISTER, {}, "second header"),
    ],
)
def test_warned_of(text, layout, hints, doubt, write):
    with pytest.warns(ModelWarning, match=doubt):
        columns(write(text), layout, columns=hints)


@pytest.mark.parametrize(
    ("text", "hints"),
    [
        ("from;to;Länge;Querschnitt\n;;m;mm²\na;b;500;95", {}),
        ("from;to;Strecke\n;;[m]\na;b;500", {"length_km": "Strecke"}),
        ("from;to;Strecke Typ M\na;b;0,5", {"length_km": "Strecke Typ M"}),
        ("Von;1.1.2020;Bis;2024\nVon;Nach;km;Country\n---;--;--;--\na;b;0,5;CZ", {}),
        ('"Kabel" Nord\nfrom;to;km\n"a";b;0,5', {}),
    ],
)
def test_read(text, hints, write):
    assert columns(write(text), columns=hints) == {"from": ["a"], "to": ["b"], "length_km": [0.5]}


def test_dots_put_the_day_first_whatever_other_dates_do():
    assert columns({"date": ["03/25/2023", "01.02.2023."]}, FAILURE_LOG)["year"][1] == pytest.approx(
        2023 + 31.5 / 365
    )


def test_a_percent_header_over_a_workbooks_fractions_is_settled_by_a_hint(write):
    file = workbook("t.xlsx", S=[["from", "to", "Unreliability [%]"], ["a", "b", 2], ["a", "b", 0.5]])
    with pytest.raises(InputError, match="may be fractions"):
        columns(file)
    assert columns(file, columns={"unreliability_percent": "Unreliability [%]"})["unreliability"] == [
        0.02,
        0.005,
    ]


def test_sheets_that_hold_other_data_are_named(write):
    file = workbook("t.xlsx", Nord=[["from", "to"], ["a", "b"]], Sued=[["Hier", "Dort"], ["c", "d"]])
    with pytest.warns(ModelWarning, match="sheet 'Sued' lacks the columns needed"):
        load(file)


def test_python_values_mean_what_they_show():
    frame = pd.DataFrame({"from": [b"UW"], "to": "b", "reliability": decimal.Decimal("NaN")})
    assert columns(frame.to_dict()) == {"from": ["UW"], "to": ["b"]}
    days = np.array([5, 7], "timedelta64[D]").astype("timedelta64[ns]")
    for time in ({"time": days}, {"time": pd.Series(days)}, {"Zeit [min]": [7200, 10_080]}):
        result = life.fit(time | {"failed": 1}, law="exponential")
        assert (result.scale, result.unit) == (pytest.approx(144), "hours")
    with pytest.raises(InputError, match="different indexes"):
        life.fit({"time": pd.Series({"a": 1, "b": 2}), "failed": pd.Series({"b": 1, "a": 0})})
    with pytest.raises(InputError, match="more cells than the header"):
        load(csv.DictReader(["from,to,reliability", "a,b,0,99"]))


def test_a_removal_before_the_laying_is_refused():
    with pytest.raises(InputError, match="year_removed is before"):
        load([{"from": "a", "to": "b", "year_laid": 1980, "year_removed": 1970}], as_of=2025)


def test_a_code_page_for_the_register_leaves_a_utf8_model_alone(write):
    write("from;to\nPlzeň;Plzen".encode("cp1250"))
    with pytest.warns(ModelWarning, match="look alike"):
        assert load(
            Table(write('source = "Plzeň"\ncables = "t.csv"', "m.toml"), encoding="cp1250")
        ).sources == ("Plzeň",)


def test_a_gap_among_marks_is_a_no(write):
    with pytest.warns(ModelWarning, match="empty cell is read as no"):
        assert columns(write("from;to;in service\na;b;x\na;b;\na;b;-"))["out_of_service"] == [
            False,
            True,
            True,
        ]
