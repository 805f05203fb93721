"""Prove a renewal plan the best, or find a better one, by branch and bound.

A *branch* is all the plans that hold its `forced` cables and lie within its `allowed` ones. Replacement
never does harm, so none of them beats `allowed` itself. To split a branch, each of its free cables is
left out in turn, which gives that cable's *loss*. With the cables ranked by falling loss, part k leaves
out cable k and forces those before it.

The losses also sharpen the bound. A cable's loss is a sum, with no negative term, of products of the
other cables' reliabilities and unreliabilities. Leaving another cable old raises that one's unreliability
and multiplies its reliability by `retained`, so the loss shrinks by no more than that factor. Losses
discounted in this way therefore add, and the least that a part must lose to fit the budget is at least
the answer to a fractional knapsack problem.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.analysis.planning.candidates import EQUAL
from netrel.analysis.planning.planner import Costs, Plan
from netrel.analysis.planning.plans import CELLS, Best, Plans
from netrel.progress import task

_MOST_CANDIDATES = 2000
"""Splitting a branch takes memory in proportion to the square of this."""


class _Branches(NamedTuple):
    forced: Plan
    allowed: Plan
    spent: Costs
    """The cost of `forced`."""
    bound: NDArray[np.float64]
    """No plan in the branch that fits the budget has a lower unreliability."""

    def only(self, rows: NDArray[np.bool_ | np.intp]) -> "_Branches":
        return _Branches(self.forced[rows], self.allowed[rows], self.spent[rows], self.bound[rows])

    def joined(self, other: "_Branches") -> "_Branches":
        return _Branches._make(np.concatenate(columns) for columns in zip(self, other, strict=True))


def search(plans: Plans, budget: int, best: Best, effort: float) -> float | None:
    """Improve `best` for up to `effort` steps. Return None if it is proved, else a bound on any plan."""
    end, allowed = plans.effort + effort, plans.costs <= budget
    waiting = _Branches(
        forced=(plans.costs == 0)[None],
        allowed=allowed[None],
        spent=np.zeros(1, plans.costs.dtype),
        bound=np.array([plans.value(allowed)]),
    )
    with task("Searching for the best plan") as report:
        while True:
            may_equal = (waiting.bound <= best.ceiling) & (waiting.spent < best.cost)
            waiting = waiting.only(may_equal | (waiting.bound < best.least * (1 - EQUAL)))
            if not len(waiting.bound):
                return None
            count = min(16 + len(waiting.bound) // 4, max(1, 4 * CELLS // plans.count**2))
            ranked = np.argsort(waiting.bound, kind="stable")
            first = ranked[:count]
            free = (waiting.allowed[first] & ~waiting.forced[first]).sum(axis=1)
            rows = np.cumsum(free + 1)  # a split tries the whole branch, and it without each free cable
            count = int(np.count_nonzero(rows * float(plans.row_steps) <= end - plans.effort))
            if not count or plans.count > _MOST_CANDIDATES:
                return min(float(waiting.bound.min()), best.least)
            parts = _split(plans, budget, best, waiting.only(ranked[:count]))
            waiting = waiting.only(ranked[count:]).joined(parts)
            plans.effort += len(waiting.bound) * (200 + 4 * plans.count)
            report(1 - (end - plans.effort) / effort)


def _split(plans: Plans, budget: int, best: Best, branches: _Branches) -> _Branches:
    """Offer the plans met on the way to `best`, and return the parts that can fit the budget."""
    free = branches.allowed & ~branches.forced
    branch, cable = np.nonzero(free)
    tried = np.concatenate([branches.allowed[branch], branches.allowed])
    tried[np.arange(len(cable)), cable] = False
    values, whole = plans.values(tried), branches.allowed @ plans.costs
    _offer(best, tried, values, np.append(whole[branch] - plans.costs[cable], whole), budget)

    without, losses = np.zeros(free.shape), np.full(free.shape, -1.0)
    without[free] = values[: len(cable)]
    losses[free] = np.maximum(without[free] - values[len(cable) :][branch], 0.0)
    order = np.argsort(-losses, axis=1, kind="stable")
    rank = np.argsort(order, axis=1)
    costs = np.take_along_axis(np.where(free, plans.costs, 0), order, 1)
    spent = branches.spent[:, None] + np.take_along_axis(np.cumsum(costs, axis=1) - costs, rank, 1)

    branch, cable = np.nonzero(free & (spent <= budget) & (without <= best.ceiling))
    spent, place = spent[branch, cable], rank[branch, cable][:, None]
    forced = branches.forced[branch] | (free[branch] & (rank[branch] < place))
    later = free[branch] & (rank[branch] > place)
    fitting = later & (plans.costs <= (budget - spent)[:, None])

    # Each loss is discounted for the cable left out, and for all that rank between the two.
    factors = np.where(np.arange(plans.count) >= place, plans.retained[order[branch]], 1.0)
    discounts = np.take_along_axis(np.cumprod(factors, axis=1), np.maximum(rank[branch] - 1, 0), 1)
    discounted = np.where(later, losses[branch] * discounts, 0.0)
    room = ((budget - spent) / (plans.total or 1)).astype(float)
    bound = without[branch, cable] + (discounted * ~fitting).sum(1)
    bound += _least_loss(discounted * fitting, plans.shares, room)
    return _Branches(forced, forced | fitting, spent, np.maximum(bound, branches.bound[branch]))


def _offer(best: Best, tried: Plan, values: NDArray[np.float64], costs: Costs, budget: int) -> None:
    if len(fit := np.flatnonzero(costs <= budget)):
        lowest = fit[np.argmin(values[fit])]
        improved = best.offer(tried[lowest], float(values[lowest]))
        if len(equal := fit[values[fit] <= best.ceiling]):
            cheapest = equal[np.argmin(costs[equal])]
            improved |= best.offer(tried[cheapest], float(values[cheapest]))
        if improved:
            best.trim()


def _least_loss(
    losses: NDArray[np.float64], costs: NDArray[np.float64], room: NDArray[np.float64]
) -> NDArray[np.float64]:
    """For each row, the losses of what does not fit in `room`, if cables could be bought by the metre."""
    order = np.argsort(-losses / costs, axis=1)
    beyond = np.cumsum(costs[order], axis=1) - room[:, None] * (1 + EQUAL)  # rounding errs on the safe side
    return (np.take_along_axis(losses, order, 1) * np.clip(beyond / costs[order], 0, 1)).sum(1)
