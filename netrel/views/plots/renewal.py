"""A renewal plan beside oldest first: the objective against the budget, or year by year."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from netrel.analysis.objectives import UNRELIABILITY
from netrel.analysis.planning.results import PlanYear, Renewal
from netrel.views.plots.plotting import BLUE, GREY, ORANGE
from netrel.wording import counted, years


def paint(result: Renewal, figure: Figure) -> None:
    axes, goal = figure.subplots(), result._goal
    if result.years:
        _by_year(result, result.years, axes)
    else:
        _by_budget(result, axes)
    if goal is UNRELIABILITY:
        axes.set_ylabel(f"unreliability over {years(result.time_years)}")
    else:
        axes.set_ylabel(f"{goal.title}, {goal.shown_unit}")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)


def _by_budget(result: Renewal, axes: Axes) -> None:
    curve, scale = result._curve(), result._goal.shown_scale
    budgets = [point.budget for point in curve]
    best, oldest = [scale * point.best for point in curve], [scale * point.oldest_first for point in curve]
    axes.plot(budgets, oldest, "s--", color=GREY, markersize=3.5, linewidth=1, label="oldest first")
    axes.plot(budgets, best, "o-", color=BLUE, markersize=3.5, linewidth=1.4, label="best plan found")
    method = "optimal" if result.optimal else "heuristic"
    label = f"chosen plan ({method}): {counted(len(result.replace), 'cable')} for {result.cost:,.12g}"
    chosen = min(result.budget, budgets[-1]), scale * result.after
    axes.plot(*chosen, "*", color=ORANGE, markersize=15, label=label)
    if 0 < 20 * min(best) < max(oldest) and result._goal is UNRELIABILITY:
        axes.set_yscale("log")
    else:
        axes.set_ylim(0, 1.05 * max(oldest) or 1)
    if 1000 <= budgets[-1] < 1e9:
        axes.xaxis.set_major_formatter("{x:,.0f}")
        axes.locator_params(axis="x", nbins=6)
    axes.set(title="What a renewal budget buys", xlabel="budget")


def _by_year(result: Renewal, plan: list[PlanYear], axes: Axes) -> None:
    numbers, scale = [year["year"] for year in plan], result._goal.shown_scale
    without, after = [scale * year["without"] for year in plan], [scale * year["after"] for year in plan]
    oldest = [scale * year["oldest_first"] for year in plan]
    axes.plot(numbers, without, "^-", color=ORANGE, markersize=3.5, linewidth=1, label="no renewal")
    axes.plot(numbers, oldest, "s--", color=GREY, markersize=3.5, linewidth=1, label="oldest first")
    label = f"this plan: {counted(len(result.replace), 'cable')} for {result.cost:,.12g}"
    axes.plot(numbers, after, "o-", color=BLUE, markersize=3.5, linewidth=1.4, label=label)
    axes.set_ylim(0, 1.05 * max(*without, *oldest, *after) or 1)
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    axes.set(title=f"Renewal for {result.budget:,.12g} a year", xlabel="year of the plan")
