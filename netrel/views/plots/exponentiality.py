"""The spacings of a lot in the order of failure, and in order of size."""

import numpy as np
from matplotlib.figure import Figure

from netrel.life.exponentiality.verdict import ExponentialTest
from netrel.views.plots.plotting import BLUE, GREY

_MOST_POINTS = 300


def paint(result: ExponentialTest, figure: Figure) -> None:
    r, shares = result.failures, result._spacings / result._spacings.sum()
    even = np.linspace(1, r, min(r, _MOST_POINTS))
    rank = np.unique(np.r_[even, r + 1 - np.geomspace(1, r, 60)].round().astype(int))  # and the long tail
    trend, probability = figure.subplots(1, 2)
    figure.set_size_inches(9, 4.8)

    trend.plot([0, 1], [0, 1], color=GREY, linestyle="--", label="constant rate")
    elapsed = np.r_[0, np.cumsum(shares)[rank - 1]]
    trend.plot(np.r_[0, rank / r], elapsed, color=BLUE, marker="o" if r <= 60 else "", label="this lot")
    trend.text(0.03, 0.97, "above: wear-out", color=GREY, va="top")
    trend.text(0.97, 0.03, "below: early failures", color=GREY, ha="right")
    trend.set(title="Time on test", xlabel="share of the failures", ylabel="share of the time on test")
    trend.set(xlim=(0, 1.02), ylim=(0, 1.02))

    expected = np.cumsum(1 / np.arange(r, 0, -1))[rank - 1]
    probability.plot([0, expected[-1]], [0, expected[-1]], color=GREY, linestyle="--")
    probability.plot(expected, r * np.sort(shares)[rank - 1], "o", color=BLUE, markersize=6 if r <= 60 else 3)
    probability.set(title="Probability plot of the spacings", xlabel="expected if life is exponential")
    probability.set(ylabel="spacing / mean spacing", xlim=(0, None), ylim=(0, None))

    ties = "" if result.resolution is None else "; rounded times spread at random"
    figure.suptitle(f"{r:,} failures: {result._verdict()}{ties}", x=0.01, ha="left", wrap=True)
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
