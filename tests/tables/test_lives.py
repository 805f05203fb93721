"""Tables of lives in the layouts of other programs give what the plain layout gives."""

import math

import pytest

from netrel import InputError, ModelWarning, Table, life
from netrel.tables.layouts import LIVES
from netrel.tables.lives.arguments import takes_lives

pytestmark = pytest.mark.filterwarnings("ignore::netrel.ModelWarning")

PLAIN = {"time": [5, 8], "failed": [True, False]}
INSPECTED = {"lower": [0, 2, 7, 9], "upper": [3, 6, 7, None]}


@takes_lives(LIVES, timed=True)
def delivered(time=None, failed=None, entry=None, count=None, *, lower=None, upper=None, unit=None):
    return {key: value for key, value in locals().items() if value is not None}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("time,Outcome\n5,F\n8,C", PLAIN),
        ("time,kind\n5,Failure\n8,Right censored", PLAIN),
        ("time,State (F/S)\n5,F\n8,S", PLAIN),
        ("time,Censoring Indicator\n5,Failed\n8,R", PLAIN),
        ("T,E\n5,1\n8,0", PLAIN),
        ("duration,event_observed\n5,True\n8,False", PLAIN),
        ("age,km,failed\n5,0.3,1\n8,0.4,0", PLAIN),
        ("lower,upper\n5,5\n8,", PLAIN),
        ("x,c,n\n5,0,2\n8,1,9", PLAIN | {"count": [2, 9]}),
        ("time,status,Freq\n5,1,2\n8,0,9", PLAIN | {"count": [2, 9]}),
        ("time,status,weights\n5,1,2\n8,0,9", PLAIN | {"count": [2, 9]}),
        ("time,time2,event\n1,5,1\n0,8,0", PLAIN | {"entry": [1, 0]}),
        ("Start (d),Stop (d),event\n1,5,1\n0,8,0", PLAIN | {"entry": [1, 0], "unit": "days"}),
        ("Cycles to failure,failed\n5,1\n8,0", PLAIN | {"unit": "cycles"}),
        ("Distance (miles),failed\n5,1\n8,0", PLAIN | {"unit": "miles"}),
        ("lower_bound,upper_bound\n0,3\n2,6\n7,7\n9,inf", INSPECTED),
        ("left,right\n,3\n2,6\n7,7\n9,NA", INSPECTED),
        ("lower,upper,type\n3,3,Left\n2,6,Interval\n7,7,Exact\n9,9,Right", INSPECTED),
        ("xl,xr,c\n3,3,-1\n2,6,2\n7,7,0\n9,9,1", INSPECTED),
        ("lower (min),upper (min)\n,180\n120,360\n420,420\n540,", INSPECTED | {"unit": "hours"}),
        ("time,status\n3,left\n9,right", {"lower": [0, 9], "upper": [3, None]}),
    ],
)
def test_a_layout_is_read(text, expected, write):
    assert delivered(write(text)) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time,arrest\n5,1\n8,0", "if 1 is a failure"),
        ("time,arrest\n5,T\n8,F", "if 1 is a failure"),
        ("time,Failures,Suspensions\n5,3,0\n8,4,7", "how many failed or survived"),
        ("time,mode\n5,Water\n8,Censored", "row 1: column 'mode'"),
        ("landings,mode\n5,Water\n8,Suspended", "row 1: no column 'time'"),
        ("start,end\n1,5\n2,8", "no status beside them"),
        ("time,status\n5,interval", "row 2: .* two bounds"),
        ("time,status\n5,1\n6,-1", "row 3: .*-1 beside 1"),
        ("lower,upper\n5,3", "row 2: upper must be at least"),
        ("lower,upper,status\n1,3,right", "row 2: the status contradicts"),
        ("time,lower,upper\n2,1,3", "both a time and a bound"),
    ],
)
def test_a_doubtful_layout_is_refused(text, cause, write):
    with pytest.raises(InputError, match=cause):
        delivered(write(text))


@pytest.mark.filterwarnings("error")
def test_cens_is_doubted_until_a_hint_says_which_way_it_is(write):
    file = write("time,cens\n5,0\n8,1")
    with pytest.warns(ModelWarning, match="some data sets have 1 for a failure"):
        assert delivered(file) == PLAIN
    assert delivered(Table(file, columns={"censored": "cens"})) == PLAIN
    assert delivered(Table(file, columns={"failed": "cens"}))["failed"] == [False, True]


def test_kinds_of_failure_are_failures_on_request(write):
    with pytest.warns(ModelWarning, match="kind of failure"):
        assert delivered(Table(write("time,mode\n5,Water\n8,Censored"), columns={"failed": "mode"})) == PLAIN


def test_a_bare_list_is_said_to_be_of_failures(write):
    with pytest.warns(ModelWarning, match="every item is taken to have failed"):
        assert life.fit(write("days\n2\n4\n9"), law="exponential").scale == pytest.approx(5)


def test_only_a_time_gives_a_law_in_years(write):
    weeks = life.fit(write("weeks\n2\n4\n9"), law="exponential")
    assert weeks.law["failures_per_year"] == pytest.approx(365 / 35)
    cycles = life.fit(write("cycles\n2\n4\n9"), law="exponential")
    assert (cycles.law, cycles.unit, cycles.scale) == (None, "cycles", pytest.approx(5))


@pytest.mark.parametrize("function", [life.test, life.thermal])
@pytest.mark.parametrize(
    "text", ["celsius,lower,upper\n90,1,3\n80,4,4", "celsius,hours,status\n90,3,left\n80,4,F"]
)
def test_only_fit_takes_inspections(function, text, write):
    with pytest.raises(InputError, match=r"row 2: .* needs life\.fit"):
        function(write(text))


def test_an_ageing_test_takes_the_same_layouts(write):
    result = life.thermal(write("celsius,weeks,end,freq\n90,1,F,2\n90,2,F,1\n80,4,F,1\n80,5,S,3"))
    plain = life.thermal([90, 90, 80, 80], [168, 336, 672, 840], [1, 1, 1, 0], [2, 1, 1, 3])
    assert math.isclose(result.index_celsius, plain.index_celsius)


def test_none_is_not_given():
    times = [2, 4, 9]
    assert life.fit(times, None, None, count=None, law="exponential").scale == pytest.approx(5)
    assert life.test(times, failed=None, entry=None, alpha=None).mean_life == 5
    assert life.test({"time": times}, None).mean_life == 5
    assert life.thermal([90, 85, 80], times, None, None) == life.thermal([90, 85, 80], times)


def test_a_table_of_inspections_is_fitted(write):
    """If 3 of 10 have failed by the age 4, the exponential law has exp(−4/scale) = 0.7."""
    for text in ("time,status,n\n4,Left,3\n4,Right,7", "lower,upper,n\n,4,3\n4,,7"):
        assert life.fit(write(text), law="exponential").scale == pytest.approx(-4 / math.log(0.7))
