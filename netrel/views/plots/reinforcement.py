"""The objective against the money spent, as a reinforcement plan is built."""

from itertools import accumulate
from operator import sub

from matplotlib.figure import Figure

from netrel.analysis.objectives import objective_named
from netrel.analysis.reinforcement.results import Reinforcement
from netrel.views.plots.plotting import BLUE, GREY, ORANGE
from netrel.wording import counted


def paint(result: Reinforcement, figure: Figure) -> None:
    objective = objective_named(result.objective)
    spent = list(accumulate((measure.cost for measure in result.measures), initial=0.0))
    values = accumulate((measure.gain for measure in result.measures), sub, initial=result.before)
    shown = [value * objective.shown_scale for value in values]
    axes = figure.subplots()
    axes.axhline(shown[0], color=GREY, linestyle="--", linewidth=1, label="today")
    axes.plot(
        spent, shown, "o-", color=BLUE, markersize=3.5, linewidth=1.4, label="built in the order listed"
    )
    method = "optimal" if result.optimal else "best found"
    label = f"plan ({method}): {counted(len(result.build), 'option')} for {result.cost:,.12g}"
    axes.plot(
        result.cost, result.after * objective.shown_scale, "*", color=ORANGE, markersize=15, label=label
    )
    axes.set_ylim(0, 1.05 * max(shown) or 1)
    if 1000 <= result.cost < 1e9:
        axes.xaxis.set_major_formatter("{x:,.0f}")
        axes.locator_params(axis="x", nbins=6)
    unit = f"\n({objective.shown_unit})" if objective.shown_unit else ""
    axes.set(title="What the reinforcement buys", xlabel="money spent", ylabel=objective.title + unit)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
