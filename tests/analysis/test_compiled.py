import random
from fractions import Fraction

import numpy as np
import pytest

import netrel
from netrel import InputError, Network, Station, analyze
from netrel.engine.compiler import compile_problem
from netrel.engine.ordering import order
from netrel.network.to_problem import problem_of
from tests.oracle import bridge, grid, random_network


def test_the_bridge_has_its_known_derivatives():
    assert netrel.compile(bridge()).derivatives() == pytest.approx(
        [0.15015, 0.08645, 0.1491, 0.2093, 0.02905]
    )


@pytest.mark.filterwarnings("ignore::netrel.ModelWarning")
@pytest.mark.parametrize("size", [(5, 8), (14, 30)])
def test_a_derivative_is_the_gap_between_working_and_failed(size):
    rng = random.Random(2)
    for _ in range(10):
        compiled = netrel.compile(random_network(rng, *size))
        gaps = [np.diff(compiled.reliability({name: [0, 1]}))[0] for name in compiled.components]
        assert compiled.derivatives() == pytest.approx(gaps, abs=1e-13)


@pytest.mark.parametrize("side", [2, 6])
def test_many_rows_at_once_match_one_at_a_time(side):
    compiled = netrel.compile(grid(side))
    rows = np.random.default_rng(0).uniform(0, 1, (5, 9, len(compiled.components))) ** 30
    for evaluate in (compiled.reliability, compiled.unreliability):
        expected = [[evaluate(row) for row in block] for block in rows]
        np.testing.assert_allclose(evaluate(rows), expected, rtol=1e-12)
    assert compiled.reliability(0.8) == pytest.approx(analyze(grid(side, 0.8)).reliability, rel=1e-13)
    assert compiled.reliability(rows[0, :0]).shape == (0,)


def test_unreliabilities_keep_their_digits():
    assert netrel.compile(bridge()).unreliability(1e-9) == pytest.approx(2.000000002e-18, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"a": 0.5}, "did you mean 'A'"),
        ({"A": 1.5}, "between 0 and 1"),
        ([0.5, np.nan, 1, 1, 1], "not nan"),
        ([0.5, 0.5], "2 values for 5 components"),
        ({"A": [0, 1], "B": [0, 1, 1]}, "differ in shape"),
        ("high", "numbers only"),
    ],
)
def test_bad_probabilities_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        netrel.compile(bridge()).reliability(given)


def test_a_cable_with_no_law_needs_a_probability():
    net = Network("a", "b")
    net.add_cable("A", "a", "b")
    assert netrel.compile(net).reliability({"A": 0.25}) == 0.25
    with pytest.raises(InputError, match="'A': no failure law"):
        netrel.compile(net).reliability()


@pytest.mark.parametrize(
    "options", [{"method": "fast"}, {"seed": -1}, {"precision": 0}, {"max_states": 0}, {"max_states": 1.5}]
)
def test_bad_options_of_analyze_are_refused(options):
    with pytest.raises(InputError, match=next(iter(options))):
        analyze(bridge(), **options)


def test_a_station_reports_each_subsystem():
    station = Station(dict(a=0.97, b=0.95, c=0.93), 0.999, dict(a=0.96, b=0.94, c=0.92), needs="all")
    result = analyze(station)
    assert result.reliability == pytest.approx(0.710772620855, abs=1e-12)
    assert result.subsystems["X"].reliability == pytest.approx(0.97 * 0.95 * 0.93)
    assert "all of its groups" in str(result)


@pytest.mark.parametrize("q", [1e-3, 1e-9, 1 - 1e-9])
@pytest.mark.parametrize("plain_work", [-1, 1e9])
def test_tiny_derivatives_keep_their_digits(q, plain_work, monkeypatch):
    """The reference is the diagram in exact fractions, with each cable in turn working and failed."""
    monkeypatch.setattr(order, "PLAIN_WORK", plain_work)
    net = grid(5, 1 - q)
    compiled, diagram = netrel.compile(net), compile_problem(problem_of(net))
    small = Fraction(repr(min(net.components["0-1"].chances)))
    p = 1 - small if q < 0.5 else small

    def given(place, value):
        works = [value if index == place else p for index in range(len(net.components))]
        return diagram.fold(works, [1 - each for each in works])[0]

    expected = [float(given(place, 1) - given(place, 0)) for place in range(0, 40, 4)]
    np.testing.assert_allclose(compiled.derivatives()[::4], expected, rtol=1e-7)
