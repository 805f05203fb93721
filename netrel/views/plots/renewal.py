"""Unreliability against budget, for the best plans found and for oldest first."""

from matplotlib.figure import Figure

from netrel.analysis.planning.renewal import Renewal
from netrel.views.plots.plotting import BLUE, GREY, ORANGE
from netrel.wording import counted, years


def paint(result: Renewal, figure: Figure) -> None:
    budgets, best, oldest = zip(*result._curve(), strict=True)
    axes = figure.subplots()
    axes.plot(budgets, oldest, "s--", color=GREY, markersize=3.5, linewidth=1, label="oldest first")
    axes.plot(budgets, best, "o-", color=BLUE, markersize=3.5, linewidth=1.4, label="best plan found")
    method = "optimal" if result.optimal else "heuristic"
    label = f"chosen plan ({method}): {counted(len(result.replace), 'cable')} for {result.cost:,.12g}"
    chosen = min(result.budget, budgets[-1]), result.unreliability_after
    axes.plot(*chosen, "*", color=ORANGE, markersize=15, label=label)
    if 0 < 20 * min(best) < max(oldest):
        axes.set_yscale("log")
    else:
        axes.set_ylim(0, 1.05 * max(oldest) or 1)
    if 1000 <= budgets[-1] < 1e9:
        axes.xaxis.set_major_formatter("{x:,.0f}")
        axes.locator_params(axis="x", nbins=6)
    horizon = years(result.time_years)
    axes.set(title="What a renewal budget buys", xlabel="budget", ylabel=f"unreliability over {horizon}")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
