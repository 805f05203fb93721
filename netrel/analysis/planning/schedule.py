"""Choose the year in which to replace each cable, with the same budget in every year.

This is a generalised assignment problem. Its linear relaxation gives each year's money a price, and those
prices give a bound on any schedule. They also settle most cables. An integer program decides the *core*: the
choices that the prices leave closest. Every budget is then checked in exact arithmetic.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.analysis.planning.knapsack import Floats, knapsack
from netrel.analysis.planning.planner import Prices
from netrel.runtime.stray_output import without_lines

if TYPE_CHECKING:
    pass

Starts = NDArray[np.intp]
"""For each candidate, the year of its replacement from 0, or `NEVER`."""
NEVER = -1

CORE, MAX_NODES = 250, 300
"""The choices that the integer program may change, and the nodes of its branch and bound."""

FEW, NODES_FOR_FEW = 100, 20_000
"""A program with no more choices than this gets more nodes."""

_PROVED = 1e-9
"""The solver works in floating point, so a gap below this share of the gain is none."""
_LARGEST_GAIN = 1e5
"""Gains are scaled to this, which puts the solver's absolute tolerances far below `_PROVED`."""
_ITERATIONS, _STATES, _ROUNDS = 1000, 200_000, 3


class Schedule(NamedTuple):
    """When each cable is replaced, and how much more any schedule could gain: 0 if this is the best."""

    starts: Starts
    gap: float


def oldest_first(prices: Prices, budget: int, years: int) -> Starts:
    """Spend each year's budget on the oldest cables that are left."""
    starts = np.full(prices.count, NEVER)
    for year in range(years):
        starts[prices.oldest_first(budget, starts == NEVER)] = year
    return starts


def gained(gains: Floats, starts: Starts) -> Floats:
    """Each candidate's gain under a schedule."""
    return np.where(starts == NEVER, 0.0, gains[starts, np.arange(len(starts))])


def best_schedule(gains: Floats, prices: Prices, budget: int) -> Schedule:
    """`gains[year, candidate]` is what replacement in that year gains, over all the years that follow."""
    usable = np.where((gains > 0) & (prices.costs <= budget), gains, 0.0)
    if len(gains) == 1 or not usable.any():
        chosen, gap = knapsack(usable[0], prices.costs.tolist(), budget)
        return Schedule(np.where(chosen, 0, NEVER), gap)
    scale = _LARGEST_GAIN / usable.max()
    program = _Program(usable * scale, prices, budget)
    found, most = program.solved()
    firsts = [found, np.full(prices.count, NEVER), oldest_first(prices, budget, len(gains))]
    tried = [_polished(usable, prices, budget, starts) for starts in firsts]
    best = max(tried, key=lambda starts: gained(usable, starts).sum())
    gap = most / scale - float(gained(usable, best).sum())
    return Schedule(best, gap if gap > _PROVED * most / scale else 0.0)


def _polished(gains: Floats, prices: Prices, budget: int, starts: Starts) -> Starts:
    """Choose each year's cables afresh, the other years being as they are. The result fits every budget."""
    starts, costs = np.where(gained(gains, starts) > 0, starts, NEVER), prices.costs.tolist()
    for _ in range(_ROUNDS):
        before = starts.copy()
        for year, own in enumerate(gains):
            held = starts == year
            worth = own - np.where(held, 0.0, gained(gains, starts))
            chosen = knapsack(worth, costs, budget, _STATES).chosen
            if prices.cost(held) > budget or worth[chosen].sum() > worth[held].sum():
                starts[held] = NEVER
                starts[chosen] = year
        if (starts == before).all():
            break
    return starts


class _Program:
    """A *choice* is a candidate and a year in which it gains. Costs are in units of the budget."""

    def __init__(self, gains: Floats, prices: Prices, budget: int) -> None:
        from scipy.sparse import csr_array

        self.years, self.count = gains.shape
        self.year, self.cable = np.nonzero(gains)
        self.gains = gains[self.year, self.cable]
        shares = np.array([min(cost, budget) / (budget or 1) for cost in prices.costs.tolist()])
        self.costs = shares[self.cable]
        choices = np.arange(len(self.gains))
        entries = np.append(self.costs, np.ones(len(choices)))
        places = np.append(self.year, self.years + self.cable), np.tile(choices, 2)
        self.rows: csr_array = csr_array((entries, places), shape=(self.years + self.count, len(choices)))
        """A row for each year's budget, then one for each cable. None may add up to more than 1."""

    def solved(self) -> tuple[Starts, float]:
        """A schedule that fits to the solver's tolerance, and the most that any schedule can gain."""
        taken, money = self._relaxed()
        profits = self.gains - money[self.year] * self.costs
        best_profit = np.zeros(self.count)
        np.maximum.at(best_profit, self.cable, profits)
        most = float(money.sum() + best_profit.sum())

        # A schedule that departs from the relaxation in a choice gains at least its `loss` less than `most`.
        runner_up = np.zeros(self.count)
        np.maximum.at(runner_up, self.cable[~taken], profits[~taken])
        losses = best_profit[self.cable] - np.where(taken, runner_up[self.cable], profits)
        ranked = np.argsort(losses, kind="stable")
        core, outside = ranked[:CORE], ranked[CORE:]
        taken[core] = False
        most_within = self.gains[taken].sum() + self._decide(core, taken)
        most_outside = most - losses[outside].min(initial=np.inf)
        starts = np.full(self.count, NEVER)
        starts[self.cable[taken]] = self.year[taken]
        return starts, min(most, max(most_within, most_outside))

    def _relaxed(self) -> tuple[NDArray[np.bool_], Floats]:
        """The choices that the relaxation takes whole, and the price of each year's budget."""
        from scipy.optimize import linprog

        limits = np.ones(self.rows.shape[0])
        options = {"maxiter": _ITERATIONS + len(self.gains), "presolve": False}
        found = linprog(-self.gains, A_ub=self.rows, b_ub=limits, method="highs-ipm", options=options)
        if not found.success:  # prices of 0 still give a true bound
            return np.zeros(len(self.gains), bool), np.zeros(self.years)
        return found.x > 1 - _PROVED, np.maximum(-found.ineqlin.marginals[: self.years], 0.0)

    def _decide(self, core: NDArray[np.intp], taken: NDArray[np.bool_]) -> float:
        """Add the best choices of the core to `taken`, and return the most that the core can gain."""
        from scipy.optimize import Bounds, LinearConstraint, milp

        rows, room = self.rows[:, core], np.maximum(1 - self.rows @ taken.astype(float), 0.0)
        used = np.flatnonzero(rows.sum(axis=1))
        nodes = NODES_FOR_FEW if len(core) <= FEW else MAX_NODES
        with without_lines(b"Highs"):  # the solver prints some, whatever its options say
            found = milp(
                -self.gains[core],
                integrality=np.ones(len(core)),
                bounds=Bounds(0, 1),
                constraints=LinearConstraint(rows[used], ub=room[used]),
                options={"node_limit": nodes, "mip_rel_gap": 0.0},
            )
        if found.x is None:
            return np.inf
        taken[core] = found.x > 0.5
        return -float(found.mip_dual_bound)
