"""Good renewal plans, quickly: greedy from both ends, then exchanges of single cables and of groups."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from netrel.analysis.planning.candidates import EQUAL
from netrel.analysis.planning.planner import Plan
from netrel.analysis.planning.plans import Best, Plans
from netrel.progress import task

_HINT = 1e-3
"""The share by which all other cables are renewed when partners are sought: see `Plans.gains`."""

_PARTNER = 1.3
"""A cable is another's partner if replacing the other multiplies its gain by this much."""

_LARGEST_GROUP = 8

_FIRST_PASSES = 80
"""About how many looks at the gains the first plans take, whatever the effort allowed."""


def good_plan(plans: Plans, budget: int, effort: float, starts: Iterable[Plan] = ()) -> Best:
    """A plan no worse than oldest first, or than any of `starts`, for about `effort` steps."""
    with task("Looking for a good plan") as report:
        return _Heuristic(plans, budget, effort, report).run(starts)


class _Heuristic:
    def __init__(self, plans: Plans, budget: int, effort: float, report: Callable[[float], None]) -> None:
        self.plans, self.budget, self.end = plans, budget, plans.effort + effort
        self.pace = max(2, int(effort / plans.pass_steps / 40))
        """Past this many cables to add or drop, several go between two looks at the gains."""
        self.start, self.report = plans.effort, report
        self.expected = max(effort, _FIRST_PASSES * plans.pass_steps)
        self.fitting = plans.costs <= budget
        self.nothing = np.zeros(plans.count, bool)

    def run(self, starts: Iterable[Plan]) -> Best:
        plans = self.plans
        # Thinning out the full plan values each cable with its partners in place.
        thinned = [self.thinned(self.fitting, self.nothing, pace) for pace in sorted({2, self.pace})]
        filled = [self.filled(start, self.nothing) for start in (self.nothing, *thinned, *starts)]
        distinct = {plan.tobytes(): plan for plan in (*filled, plans.oldest_first(self.budget))}
        best = Best(plans, self.nothing)
        for trial in sorted((Best(plans, plan) for plan in distinct.values()), key=lambda trial: trial.value):
            while plans.effort < self.end:
                trial.trim()
                if not self.exchange(trial):
                    break
            best.offer(trial.plan, trial.value)
        best.trim()
        return best

    def gains(self, plan: Plan, hint: float = 0.0) -> NDArray[np.float64]:
        self.report(min((self.plans.effort - self.start) / self.expected, 1.0))
        return self.plans.gains(plan, hint)

    def filled(self, plan: Plan, barred: Plan) -> Plan:
        """`plan` and, while any fits, the cable that gains most for its cost."""
        plans, plan = self.plans, plan.copy()
        room = self.budget - plans.cost(plan)
        while len(free := np.flatnonzero(~plan & ~barred & (plans.costs <= room))):
            worth = self.gains(plan)[free] / plans.shares[free]
            ranked = free[np.argsort(-worth, kind="stable")][: np.count_nonzero(worth)]
            if not len(ranked):
                break
            fit = np.count_nonzero(np.cumsum(plans.costs[ranked]) <= room)
            plan[ranked[: max(1, fit // self.pace)]] = True
            room = self.budget - plans.cost(plan)
        return plan

    def thinned(self, plan: Plan, kept: Plan, pace: int) -> Plan:
        """`plan` without the cables that gain least for their cost, until it fits. `kept` must fit."""
        plans, plan = self.plans, plan.copy()
        while (excess := plans.cost(plan) - self.budget) > 0:
            free = np.flatnonzero(plan & ~kept & (plans.costs > 0))
            freed = np.minimum(plans.shares[free], max(excess / plans.total, 1e-200))
            ranked = free[np.argsort(self.gains(plan)[free] / freed, kind="stable")]
            needed = np.count_nonzero(np.cumsum(plans.costs[ranked]) < excess)
            plan[ranked[: max(1, needed // pace)]] = False
        return plan

    def exchange(self, best: Best) -> bool:
        """Force groups into the plan and cables out of it, and mend it. True if that improved it."""
        improved = False
        for members in self.groups(best):
            if self.plans.effort >= self.end:
                break
            group = self.marked(members)
            if (group & ~best.plan).any():
                plan = self.thinned(best.plan | group, group, self.pace)
                improved |= best.offer(self.filled(plan, self.nothing))
        for index in np.flatnonzero(best.plan).tolist():
            if best.plan[index] and self.plans.effort < self.end:
                barred = self.marked([index])
                improved |= best.offer(self.filled(best.plan & ~barred, barred))
        return improved

    def groups(self, best: Best) -> list[list[int]]:
        """The cables outside the plan, alone and with their partners, by falling gain for their cost."""
        plans, outside = self.plans, np.flatnonzero(self.fitting & ~best.plan)
        alone = self.gains(best.plan, _HINT)
        found: dict[tuple[int, ...], float] = {(index,): alone[index] for index in outside.tolist()}
        # Only a cable whose reliability grows by that factor can make a partner of another.
        worn = outside[plans.retained[outside] * _PARTNER < 1]
        halfway = (plans.effort + self.end) / 2
        for first in worn[np.argsort(plans.retained[worn], kind="stable")].tolist():
            members, gain, before = [first], alone[first], alone
            while len(members) < _LARGEST_GROUP and plans.effort < halfway:
                group = self.marked(members)
                after = self.gains(best.plan | group, _HINT)
                fits = plans.costs <= self.budget - plans.cost(group)
                partners = np.flatnonzero(fits & ~best.plan & ~group & (after > _PARTNER * before))
                if not len(partners):
                    break
                members.append(int(partners[np.argmax(after[partners] / plans.shares[partners])]))
                gain, before = gain + after[members[-1]], after
                found[tuple(sorted(members))] = gain
        useful = [list(group) for group, gain in found.items() if gain > EQUAL * best.value]
        return sorted(useful, key=lambda group: -found[tuple(group)] / plans.shares[group].sum())

    def marked(self, members: list[int]) -> Plan:
        plan = self.nothing.copy()
        plan[members] = True
        return plan
