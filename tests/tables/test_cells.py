import datetime
import math
import random

import pytest

from netrel import InputError, ModelWarning, Network, Table, life, load, save
from netrel.files.register.layout import REGISTER
from netrel.tables.arguments import columns_of
from netrel.tables.layouts import AGEING_TEST, LIVES, READINGS, Layout

pytestmark = pytest.mark.filterwarnings("error")


def values(header, *cells, layout=REGISTER, **hints):
    with columns_of(Table({header: cells}, **hints), Layout(layout.columns)) as table:
        return next(iter(table.columns.items()))


@pytest.mark.parametrize(
    ("header", "cell", "key", "value"),
    [
        ("reliability", "99.9 %", "reliability", 0.999),
        ("Reliability [%]", "99,9", "reliability", 0.999),
        ("reliability", "92% | 0.88", "reliability", [0.92, 0.88]),
        ("unreliability", "1E−04", "unreliability", 1e-4),
        ("Length (m)", "2 500", "length_km", 2.5),
        ("length_m", 1234, "length_km", 1.234),
        ("Délka v m".replace(" v ", " in "), "1'234", "length_km", 1.234),
        ("Length", "250 m", "length_km", 0.25),
        ("length_km", "250 m", "length_km", 0.25),
        ("km", "２.５", "length_km", 2.5),
        ("Length [miles]", "1", "length_km", 1.609344),
        ("Age (months)", "18", "age_years", 1.5),
        ("Repair time (days)", "2", "repair_hours", 48),
        ("Failure rate (1/km/year)", "0,05", "failures_per_100km_year", 5),
        ("Cost (EUR)", "1.234.567,5", "cost", 1234567.5),
        ("cost", "€ 1,234.50", "cost", 1234.5),
        ("cost", "1\u00a0200 Kč", "cost", 1200),
        ("Two-way", "ne", "one_way", True),
        ("one way (yes/no)", 1.0, "one_way", True),
        ("SOURCE", 7.0, "from", "7"),
        ("name", "'=1+1", "name", "'=1+1"),
        ("name", "Wu\u0308rzburg", "name", "Würzburg"),
    ],
)
def test_a_cell_has_the_value_that_it_would_have_in_a_clean_file(header, cell, key, value):
    assert values(header, cell) == (key, [value])


@pytest.mark.parametrize(
    ("header", "cells", "cause"),
    [
        ("reliability", ["99.5"], "a percentage needs %"),
        ("reliability %", [0.995], "may be fractions already"),
        ("reliability", ["0.9|"], "expected a number"),
        ("length_km", ["1,250"], "decimal=.point."),
        ("length_km", ["1,250", "0.5", "0,5"], "decimal=.point."),
        ("length_km", ["10³"], "expected a number"),
        ("length_km", ["12 34"], "expected a number"),
        ("length_km", ["1_000"], "expected a number"),
        ("length_km", ["1e999"], "finite"),
        ("length_km", [math.inf], "finite"),
        ("length_km", [True, 1], "expected a number"),
        ("length_km", ["5 %"], "no unit of this column"),
        ("Length", ["250"], "does not state the unit"),
        ("Length (rods)", ["250"], "cannot tell what 'rods' means"),
        ("reliability %", [99.5, 0.995], "may be fractions already"),
        ("length", ["250 m", "2"], "only some cells"),
        ("year_laid", [datetime.date(1905, 6, 9)], "formatted as a date"),
        ("cost", ["5 EUR", "5 Kč"], "mixes the units"),
        ("type", ["#N/A"], "spreadsheet error"),
    ],
)
def test_a_cell_that_could_be_misread_is_refused(header, cells, cause):
    with pytest.raises(InputError, match=cause):
        values(header, *cells)


@pytest.mark.parametrize(
    ("header", "cells", "expected", "doubt"),
    [
        ("Length", ["2.5"], [2.5], "read as km"),
        ("cost", ["180.000", "0,5"], [180_000, 0.5], "read as thousands"),
        ("Cost [k€]", ["5"], [5], "stay in 'k€'"),
        ("year_removed", ["30.12.1899", "31.12.9999", "2001"], [2001], "no date"),
        ("cost", ["5", "n/a", "6"], [5, 6], "read as an empty cell"),
    ],
)
def test_a_likely_reading_is_taken_aloud(header, cells, expected, doubt):
    with pytest.warns(ModelWarning, match=doubt):
        assert [value for value in values(header, *cells)[1] if value] == expected


@pytest.mark.parametrize(("decimal", "expected"), [("point", 1250), ("comma", 1.25)])
def test_a_hint_settles_the_decimal_mark(decimal, expected):
    assert values("cost", "1,250", decimal=decimal)[1] == [expected]


@pytest.mark.parametrize(
    ("group", "mark"), [("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("'", ".")]
)
def test_numbers_of_any_size_come_back_from_each_locale(group, mark):
    rng = random.Random(group + mark)
    numbers = [round(10 ** rng.uniform(-3, 9), rng.randrange(5)) for _ in range(300)]
    cells = [f"{x:,f}".rstrip("0").rstrip(".").translate({44: group, 46: mark}) for x in numbers]
    assert values("cost", *cells, decimal="point" if mark == "." else "comma")[1] == pytest.approx(
        numbers, abs=1e-6
    )


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("failed", ["Yes", "no"]),
        ("Event", [1.0, 0.0]),
        ("status", ["failed", "censored"]),
        ("status", ["F", "S"]),
        ("failed", ["T", "F"]),
        ("Censored", ["0", "1"]),
        ("censored", [False, True]),
        ("censored", ["failure", "suspended"]),
    ],
)
def test_a_failure_and_a_survivor_in_every_spelling(header, cells):
    assert values(header, *cells, layout=LIVES) == ("failed", [True, False])


@pytest.mark.parametrize(
    ("header", "cells"), [("status", ["F"]), ("status", [1, 2]), ("status (1=censored)", [1])]
)
def test_a_status_that_could_mean_either_is_refused(header, cells):
    with pytest.raises(InputError, match="status"):
        values(header, *cells, layout=LIVES)


def test_other_tables_convert_their_units_too():
    assert values("R iso (GΩ)", "1,5", layout=READINGS) == ("megohms", [1500])
    assert values("Time, days", "2", layout=AGEING_TEST) == ("hours", [48])
    assert values("Temperature (°C)", "-5", layout=AGEING_TEST) == ("celsius", [-5])


def test_a_fit_takes_its_unit_from_the_header():
    table = {"Time (h)": [4380, 13140], "failed": 1}
    assert life.fit(table, law="exponential").law["failures_per_year"] == pytest.approx(1)
    with pytest.raises(InputError, match="units of time differ"):
        life.fit(table, unit="days")
    with pytest.raises(InputError, match="units of time differ"):
        life.test(table | {"entry (years)": 0.1})


@pytest.mark.parametrize(
    "cell", ["27:45", "27:45:00", "PT27H45M00S", "P1DT3H45M", "1 day, 3:45:00", "27h45", "27 h 45 min"]
)
def test_a_duration_is_hours_whatever_the_header_says(cell):
    assert values("Repair time", cell) == values("Repair time (days)", cell) == ("repair_hours", [27.75])


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("Repair time (min)", "12:30", "minutes and seconds"),
        ("Repair time", "12:75", "expected a number"),
        ("Repair time", datetime.date(2020, 1, 1), "expected a number"),
        ("Age", datetime.time(12), "not the time"),
        ("length_km", "12:30", "expected a number"),
    ],
)
def test_what_only_looks_like_a_duration_is_refused(header, cell, cause):
    with pytest.raises(InputError, match=cause):
        values(header, cell)


@pytest.mark.parametrize("mark", ["?", "???", '"', "„", "''", "〃", '-"-', "-//-"])
def test_a_mark_is_no_node_unless_an_apostrophe_guards_it(mark):
    with pytest.raises(InputError, match=r"row 2: .*(ditto mark|names no node)"):
        values("from", "a", mark)
    assert values("from", f"'{mark}", "'-", "''-")[1] == [mark, "-", "'-"]


@pytest.mark.parametrize("word", ["n/a", "TBD", "unknown", "do.", "idem", "dtto", "k. A."])
def test_a_word_that_may_be_no_node_is_read_aloud(word):
    with pytest.warns(ModelWarning, match="may mean unknown or as above"):
        assert values("to", word)[1] == [word]
    assert values("to", "NA", "DO", "Don", "'s-Hertogenbosch")[1] == ["NA", "DO", "Don", "'s-Hertogenbosch"]


def test_cables_with_no_known_risk_do_not_share_one():
    with pytest.warns(ModelWarning, match="read as an empty cell"):
        assert values("risks", "duct", "n/a", "?")[1] == [["duct"], None, None]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_nodes_that_are_named_like_placeholders_come_back_from_a_file(suffix, tmp_path):
    net, names = Network(), ["-", "?", '"', "''", "'-"]
    for number, name in enumerate(names):
        net.add_cable(f"K{number}", "a", name, reliability=0.9)
    save(net, tmp_path / f"t.{suffix}")
    assert set(load(tmp_path / f"t.{suffix}").nodes) == {"a", *names}
