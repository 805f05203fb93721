"""Whatever a cell holds, reading it gives a value within range or an InputError."""

import datetime
import math
from contextlib import suppress

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from netrel import InputError, Table
from netrel.tables.dates import FIRST_YEAR, LAST_YEAR
from netrel.tables.layouts import Column, Layout
from netrel.tables.reader import read
from netrel.tables.units import LENGTH
from netrel.tables.values import days, numbers

QUICK = settings(
    max_examples=150, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)

PIECES = [*"0129.,-+/ eE'|:%€²٣１−", "000", "2024", "31", "e999", "km", "miles", "March", "T10:00", "nan"]
CELLS = st.one_of(
    st.lists(st.sampled_from(PIECES), max_size=7).map("".join),
    st.text(max_size=6),
    st.floats(),
    st.decimals(),
    st.sampled_from([-1, 2024, 45000, 10**400, -(10**400)]),
    st.dates(),
    st.timedeltas(),
)


def values_read(cell, column, **hints):
    """Of a table whose one record has `cell`: nothing, if that is refused or empty."""
    layout = Layout({"name": Column("text"), "value": column})
    with suppress(InputError):
        return read(Table({"name": ["A"], "value": [cell]}, **hints), layout).columns.get("value", [])
    return []


@QUICK
@given(CELLS, st.sampled_from([None, "point", "comma"]))
def test_any_cell_as_a_number(cell, decimal):
    for value in values_read(cell, Column("number", units=LENGTH, unit="km"), decimal=decimal):
        assert 0 <= value < math.inf


@QUICK
@given(CELLS, st.sampled_from([None, "dmy", "mdy"]))
def test_any_cell_as_a_date(cell, order):
    for value in values_read(cell, Column("year"), date_order=order):
        assert FIRST_YEAR <= value < LAST_YEAR + 1


@QUICK
@given(st.integers(0, 10**12), st.sampled_from([",.", ".,", " ,", "'."]))
def test_a_number_comes_back_from_each_way_of_writing_it(hundredths, marks):
    text = f"{hundredths // 100:,}.{hundredths % 100:02}".translate(str.maketrans(",.", marks))
    assert numbers.value_of(numbers.split(text)[0], None) == hundredths / 100


@QUICK
@given(
    st.dates(datetime.date(FIRST_YEAR, 1, 1), datetime.date(LAST_YEAR, 1, 1)),
    st.sampled_from([("%Y-%m-%d", None), ("%d.%m.%Y", None), ("%m/%d/%Y", "mdy"), ("%d %b %Y", None)]),
)
def test_a_date_comes_back_from_each_way_of_writing_it(day, way):
    pattern, order = way
    assert days.day_of(day.strftime(pattern), order) == day
