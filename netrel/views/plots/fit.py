"""The probability plot of a fit: on the best law's paper, that law is a straight line."""

import math

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy import special

from netrel.life.fitting.fit import Fit
from netrel.life.fitting.kaplan_meier import plotting_positions
from netrel.life.fitting.turnbull import turnbull_positions
from netrel.views.plots.axes import plain_ticks, thinned
from netrel.views.plots.plotting import BLUE, GREEN, ORANGE, PINK
from netrel.wording import about

_COMMON_PERCENTS = (50, 10, 90, 1, 99, 0.1, 99.9, 20, 5, 70, 2, 30, 0.5, 0.2)
_PERCENTS = (*_COMMON_PERCENTS, *(10.0**-k for k in range(2, 14)), 99.999)
"""Marks for the axis; the earlier ones win where there is no room."""


def paint(result: Fit, figure: Figure) -> None:
    best, *others = result._estimates
    lognormal = best.distribution == "lognormal"

    def height(hazard: NDArray[np.float64]) -> NDArray[np.float64]:
        hazard = np.clip(hazard, 1e-300, 1e300)
        return np.asarray(-special.ndtri_exp(-hazard) if lognormal else np.log(hazard))

    if len(result._found.count):
        label = "Turnbull's estimate"
        ages, hazards, anchored = turnbull_positions(result._lives, result._found, best.log_survival)
    else:
        label = "product-limit estimate"
        ages, hazards, anchored = plotting_positions(result._lives, best.log_survival)
    heights = height(hazards)
    shown = thinned(np.log(ages), heights) if len(ages) else np.arange(0)
    span = np.append(ages, result._found.upper)
    margin = math.exp(max(0.08 * np.ptp(np.log(span)), min(0.2 * best.spread, 1)))
    grid = np.geomspace(span.min() / margin, span.max() * margin, 200)
    line = best.score(grid)
    slopes = np.stack([-line if lognormal else line, np.full(len(grid), -1 / best.spread)])
    error = np.sqrt(np.maximum((slopes * (best.log_covariance @ slopes)).sum(axis=0), 0))
    error *= special.ndtri((1 + result.confidence) / 2)

    axes = figure.subplots()
    if anchored:
        label += ",\nstarted from the law where nothing was watched"
    size = 5 if len(shown) < 100 else 2
    axes.plot(ages[shown], heights[shown], "o", color="black", markersize=size, zorder=4, label=label)
    axes.plot(grid, line, color=BLUE, linewidth=2, zorder=3, label=best.distribution.capitalize())
    band = f"its {100 * result.confidence:g} % interval"
    axes.fill_between(grid, line - error, line + error, color=BLUE, alpha=0.13, linewidth=0, label=band)
    for other, colour in zip(others, (ORANGE, GREEN, PINK), strict=False):
        label = f"{other.distribution.capitalize()} (AIC +{other.aic - best.aic:,.1f})"
        axes.plot(grid, height(-other.log_survival(grid)), "--", color=colour, linewidth=1, label=label)

    low, high = heights.min(initial=line[0]) - 0.4, heights.max(initial=line[-1]) + 0.4
    marks: dict[float, str] = {}
    for percent in _PERCENTS:
        place = float(height(np.array(-math.log1p(-percent / 100))))
        if low < place < high and all(abs(place - other) > (high - low) / 20 for other in marks):
            marks[place] = f"{percent:g}"
    axes.set_yticks(list(marks), list(marks.values()))
    axes.set(xscale="log", xlim=(grid[0], grid[-1]), ylim=(low, high))
    axes.set(xlabel=f"age ({result.unit})", ylabel="failed (%)")
    plain_ticks(axes.xaxis, grid[-1] / grid[0])
    shape, scale = ("sigma", "median") if lognormal else ("shape", "scale")
    values = f"{shape} {about(best.shape)}, {scale} {about(best.scale, result.unit)}"
    axes.set_title(f"{best.distribution.capitalize()} law: {values}")
    axes.legend(loc="lower right", fontsize="small")
