"""Choose the cables to replace within a budget."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from netrel.analysis.objectives import (
    OBJECTIVES,
    UNRELIABILITY,
    LinearObjective,
    Objective,
    advice_on,
    objective_for,
)
from netrel.analysis.planning import schedule
from netrel.analysis.planning.candidates import EQUAL, Candidate, Replacement, as_typed
from netrel.analysis.planning.linear import LinearPlanner, Shares
from netrel.analysis.planning.planner import Plan, Planner, Prices
from netrel.analysis.planning.results import PlanErrors, PlanYear, Renewal, ReplacedCable
from netrel.analysis.planning.unreliability import UnreliabilityPlanner
from netrel.analysis.site_names import site_names
from netrel.arguments import argument
from netrel.checks import number, whole
from netrel.errors import InputError, LimitError
from netrel.network.network import Network
from netrel.network.outages import out_of_service
from netrel.network.to_problem import chances_of, problem_of
from netrel.wording import names

MAX_YEARS, MAX_COMPONENT_YEARS = 100, 500_000
"""The most years of a plan, and the most of them times the network's components."""


def renew(
    net: Network,
    budget: float,
    *,
    new_type: str | None = None,
    candidates: Iterable[str] | None = None,
    objective: str = "unreliability",
    years: int | None = None,
) -> Renewal:
    """The cables whose replacement, within `budget`, lowers the objective most.

    A replaced cable restarts at age 0. For a supply index the cables' gains add, so this is a knapsack
    problem. It is solved exactly, also for many thousands of candidates.

    For the unreliability, one cable's worth depends on what else is replaced. The plan is then `optimal` if
    branch and bound finishes within a fixed number of steps, as it does for about 20 candidates and often
    for more. Otherwise it is a heuristic's, and no worse than oldest first. Of plans whose unreliabilities
    are equal to 12 digits, the cheapest is taken. Past the exact method the result states its `errors`, and
    is `optimal` only if they are too small to matter to those digits.

    Parameters
    ----------
    net : Network
        The network. Each cable that replacement would improve needs a `cost`.
    budget : float
        The most that may be spent, in the unit of the costs. With `years`, in each year.
    new_type : str, optional
        The type whose law a new cable has, and whose repair time if it has one. By default it keeps the old
        one's.
    candidates : iterable of str, optional
        The cables to consider. By default, all.
    objective : {"unreliability", "downtime", "saidi", "saifi", "ens"}
        The number to lower: the unreliability over the horizon, or an index of `supply`.
    years : int, optional
        Plan this many years while the cables age, for the lowest mean of a supply index over them. Money
        that a year leaves is not carried over, and no cable is replaced twice.

    Returns
    -------
    Renewal
        The plan, and how it compares with replacing the oldest first. `netrel.plot` shows what other
        budgets would buy, or with `years` the objective year by year.

    Raises
    ------
    InputError
        If a candidate has no cost, a name or something that the objective needs is missing, or no cable can
        be improved. Also if `years` is given for an objective in which gains do not add.
    LimitError
        If the network is past the exact method and its likely states give no close bounds, or if the years
        are too many for its size.

    Examples
    --------
    >>> net = Network("a", "c")
    >>> net.add_type("paper", weibull={"shape": 3, "scale_years": 40})
    >>> net.add_cable("feeder", "a", "b", type="paper", age_years=30, cost=5)
    >>> net.add_cable("main", "b", "c", type="paper", age_years=50, cost=5)
    >>> net.add_cable("spare", "b", "c", type="paper", age_years=45, cost=5)
    >>> plan = renew(net, 5)
    >>> plan.replace, plan.optimal, plan.oldest_first["replace"]
    (['feeder'], True, ['main'])
    """
    budget, goal = number("budget", budget), objective_for(net, objective)
    if years is not None:
        years = whole(argument("years"), years, 1, MAX_YEARS)
        linear = _fit_for_years(net, goal, years)
        found = _over_years(Shares(linear, Replacement(net, new_type, candidates), years), budget)
    else:
        found = _for_today(_planner(net, goal, new_type, candidates), budget)

    prices, is_unreliability = found.prices, goal is UNRELIABILITY
    oldest_after = found.oldest_after
    if oldest_after <= found.after * (1 + EQUAL):  # they differ by rounding alone
        oldest_after = found.after
    return Renewal(
        replace=prices.names(found.plan),
        cost=prices.money(found.plan),
        budget=budget,
        unreliability_before=found.before if is_unreliability else None,
        unreliability_after=found.after if is_unreliability else None,
        optimal=found.bound is None,
        lower_bound=found.after if found.bound is None else min(found.bound, found.after),
        oldest_first={
            "replace": prices.names(found.oldest),
            "cost": prices.money(found.oldest),
            "unreliability_after": oldest_after if is_unreliability else None,
            "after": oldest_after,
        },
        gain_over_oldest_first=oldest_after - found.after,
        cables=_cables(net, found, is_unreliability=is_unreliability),
        candidates=[item.name for item in prices.candidates],
        new_type=new_type,
        time_years=net.time_years,
        out_of_service=out_of_service(net),
        objective=goal.name,
        unit=goal.unit,
        before=found.before,
        after=found.after,
        years=found.years,
        advice=advice_on(net, goal, found.before),
        errors=found.errors,
        _plans=prices,
        _sites={str(node): name for node, name in site_names(net).items()},
    )


@dataclass(frozen=True)
class _Found:
    """A plan and that of oldest first, with the objective's values. Over several years those are means."""

    prices: Prices
    plan: Plan
    gains: NDArray[np.float64]
    before: float
    after: float
    bound: float | None
    oldest: Plan
    oldest_after: float
    years: list[PlanYear] | None = None
    errors: PlanErrors | None = None


def _planner(net: Network, goal: Objective, new_type: str | None, names: Iterable[str] | None) -> Planner:
    if goal is UNRELIABILITY:
        problem_of(net)  # refuses a faulty question before anything else
        chances_of(net)
        return UnreliabilityPlanner(Replacement(net, new_type, names))
    if isinstance(goal, LinearObjective):
        return LinearPlanner(Shares(goal, Replacement(net, new_type, names), years=1))
    from netrel.analysis.planning.general import GeneralPlanner  # it loads SciPy, by way of `supply`

    return GeneralPlanner(goal, Replacement(net, new_type, names))


def _for_today(planner: Planner, budget: float) -> _Found:
    limit = planner.affordable(as_typed(budget))
    plan, bound = planner.best(limit)
    oldest, nothing = planner.oldest_first(limit), np.zeros(planner.count, bool)
    errors = None
    if (error := planner.error(plan)) is not None:
        errors = PlanErrors(
            before=planner.error(nothing) or 0.0, after=error, oldest_first=planner.error(oldest) or 0.0
        )
    return _Found(
        prices=planner,
        plan=plan,
        gains=planner.gains(plan),
        before=planner.value(nothing),
        after=planner.value(plan),
        bound=bound,
        oldest=oldest,
        oldest_after=planner.value(oldest),
        errors=errors,
    )


def _fit_for_years(net: Network, goal: Objective, years: int) -> LinearObjective:
    if not isinstance(goal, LinearObjective):
        linear = [name for name, other in OBJECTIVES.items() if isinstance(other, LinearObjective)]
        raise InputError(
            f"{argument('years')} needs an objective in which the cables' gains add, and {goal.name} is not"
            f" one; give {argument('objective')} {names(linear, 'or')}"
        )
    if years > (most := max(1, MAX_COMPONENT_YEARS // (len(net.components) or 1))):
        raise LimitError(
            f"with {len(net.components):,} components, {argument('years')} can be at most {most}"
        )
    return goal


def _over_years(shares: Shares, budget: float) -> _Found:
    prices, count = Prices(shares.candidates), len(shares.old)
    limit = prices.affordable(as_typed(budget))
    gains = np.array([(shares.old[year:] - shares.new[: count - year]).sum(0) for year in range(count)])
    gains /= count  # the objective is the mean over the years
    starts, gap = schedule.best_schedule(gains, prices, limit)
    by_age = schedule.oldest_first(prices, limit, count)
    after, oldest = shares.yearly(starts), shares.yearly(by_age)
    without = shares.yearly(np.full(prices.count, schedule.NEVER))
    return _Found(
        prices=prices,
        plan=starts != schedule.NEVER,
        gains=schedule.gained(gains, starts),
        before=float(without.mean()),
        after=float(after.mean()),
        bound=max(float(after.mean()) - gap, 0.0) if gap else None,
        oldest=by_age != schedule.NEVER,
        oldest_after=float(oldest.mean()),
        years=[
            {
                "year": year + 1,
                "replace": prices.names(starts == year),
                "cost": prices.money(starts == year),
                "after": float(after[year]),
                "without": float(without[year]),
                "oldest_first": float(oldest[year]),
            }
            for year in range(count)
        ],
    )


def _cables(net: Network, found: _Found, *, is_unreliability: bool) -> list[ReplacedCable]:
    year_of = {name: year["year"] for year in found.years or [] for name in year["replace"]}

    def row(item: Candidate, gain: float) -> ReplacedCable:
        part, cost = net.components[item.name], float(item.cost)
        return {
            "name": item.name,
            "age_years": item.age_years,
            "cost": cost,
            "unreliability_before": item.old[1] if is_unreliability else None,
            "unreliability_after": item.new[1] if is_unreliability else None,
            "from": str(part.ends[0]),
            "to": str(part.ends[1]),
            "type": part.properties.get("type"),
            "length_km": part.service.length_km,
            "gain": gain,
            "gain_per_cost": gain / cost if cost else math.inf,
            "year": year_of.get(item.name),
        }

    candidates = found.prices.candidates
    return [row(candidates[index], float(found.gains[index])) for index in np.flatnonzero(found.plan)]
