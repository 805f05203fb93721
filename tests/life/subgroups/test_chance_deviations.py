"""The quantiles of a uniform mean's deviation, against closed forms and SciPy's distribution."""

import math

import pytest
from matplotlib.figure import Figure
from scipy.stats import irwinhall

from netrel import InputError, LimitError, life
from netrel.views.plots.comparison import paint


def test_quantiles_are_exact():
    for own in life.deviations(sizes=[1, 2, 40]).quantiles:
        p = own.probability
        if own.size == 40:
            assert 2 * irwinhall.cdf(20 * (1 + own.deviation), 40) - 1 == pytest.approx(p)
        else:
            assert own.deviation == pytest.approx(p if own.size == 1 else 1 - math.sqrt(1 - p))


def test_the_factor_of_a_large_sample_is_the_normal_one():
    factor = life.deviations(sizes=[150]).factors[1]
    assert (factor.alpha, factor.fitted) == (0.05, pytest.approx(1.959964 / math.sqrt(3), rel=1e-3))


@pytest.mark.parametrize(
    ("sizes", "error"), [([], InputError), ([0], InputError), (4, InputError), ([501], LimitError)]
)
def test_bad_sizes_are_refused(sizes, error):
    with pytest.raises(error):
        life.deviations(sizes=sizes)


@pytest.mark.parametrize("rule", ["permutation", "simulation"])
def test_a_plot_gives_one_verdict(rule):
    figure = Figure(layout="constrained")
    paint(life.compare([0.55, 0.688, 0.542, 0.995], uniform=(0, 1), rule=rule), figure)
    assert (figure.get_suptitle() + figure.axes[0].get_title()).count("differ") == 1
