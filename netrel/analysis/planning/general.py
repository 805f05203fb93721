"""Renewal under any objective, by a search that knows only its value and its gains, and proves nothing.

A cable's gain is what would go if it never failed. Replacement is taken to win the same share of that as it
takes off the cable's own time out of service. These estimates only propose plans, through a knapsack problem.
Each plan is judged by the objective's true value.
"""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from netrel.analysis.objectives import Gains, Objective
from netrel.analysis.planning.candidates import EQUAL, Replacement
from netrel.analysis.planning.knapsack import knapsack
from netrel.analysis.planning.planner import Outcome, Plan, Planner
from netrel.analysis.planning.replacement import renewed
from netrel.analysis.supply.faults import causes_of, rate_of
from netrel.errors import warnings_heard
from netrel.network.components import Component
from netrel.network.network import Network

MAX_TRIALS, MAX_WORK = 300, 200_000
"""The most plans to try after the first few, and the most of them times the network's components."""

_STAGES = 6
"""The first plan is built in this many parts, with a fresh look at the gains before each."""
_STATES = 100_000
"""Estimates do not deserve a long search."""


def _proneness(part: Component, net: Network) -> float:
    """A component's hours of repair a year; failing that, its failures a year, or its unreliability."""
    if part.law is None or part.chances is None:
        return 0.0
    hours = sum(
        rate_of(cause.law, cause.service) * (1.0 if cause.repair_hours is None else cause.repair_hours)
        for cause in causes_of(part.law, part.service, part.properties, net.types)
    )
    return hours if math.isfinite(hours) else part.chances[1]


class GeneralPlanner(Planner):
    """Builds plans greedily, and then forces single cables into the best one and out of it."""

    def __init__(self, objective: Objective, replacement: Replacement) -> None:
        net, new = replacement.net, replacement.new
        untouched = objective.gains(net)
        retained = {
            part.name: _proneness(new.components[part.name], new) / old
            for part in replacement.cables
            if (old := _proneness(part, net))
        }
        super().__init__(replacement.candidates(lambda part: retained.get(part.name, 1.0) < 1 - EQUAL))
        self._objective, self._replacement = objective, replacement
        place = {name: index for index, name in enumerate(net.components)}
        self._columns = [place[item.name] for item in self.candidates]
        self._won = np.array([1 - retained[item.name] for item in self.candidates])
        self._nothing = np.zeros(self.count, bool)
        self._known = {self._nothing.tobytes(): untouched}
        self._trials = min(MAX_TRIALS, MAX_WORK // len(place))

    def value(self, plan: Plan) -> float:
        return self._tried(plan).value

    def gains(self, plan: Plan) -> NDArray[np.float64]:
        gains = np.full(self.count, np.nan)
        if plan.sum() <= self._trials:
            for index in np.flatnonzero(plan):
                gains[index] = self.value(plan & ~self._only(index)) - self.value(plan)
        return gains

    def best(self, budget: int) -> Outcome:
        plan = self._searched(budget, [self._staged(budget)], self._trials)
        return Outcome(plan, self.value(self.costs <= budget))

    def sketch(self, budget: int, starts: Iterable[Plan], share: float, *, prove: bool) -> Plan:
        return self._searched(budget, starts, int(share * self._trials))

    def _tried(self, plan: Plan) -> Gains:
        if (key := plan.tobytes()) not in self._known:
            replacement = self._replacement
            with warnings_heard(only=True), replacement.blamed():
                net = renewed(replacement.net, set(self.names(plan)), replacement.new_type)
                self._known[key] = self._objective.gains(net)
        return self._known[key]

    def _only(self, index: int | np.intp) -> Plan:
        return np.arange(self.count) == index

    def _worth(self, plan: Plan) -> NDArray[np.float64]:
        """An estimate of what each cable outside `plan` would gain."""
        return np.where(plan, 0.0, self._tried(plan).components[self._columns] * self._won)

    def _filled(self, plan: Plan, budget: int, barred: Plan | None = None) -> Plan:
        worth = self._worth(plan) if barred is None else self._worth(plan) * ~barred
        return plan | knapsack(worth, self.costs.tolist(), budget - self.cost(plan), _STATES).chosen

    def _staged(self, budget: int) -> Plan:
        plan = self._nothing
        for stage in range(1, _STAGES + 1):
            plan = self._filled(plan, budget * stage // _STAGES)
        return plan

    def _searched(self, budget: int, starts: Iterable[Plan], trials: int) -> Plan:
        filled = [self._filled(start, budget) for start in (self._nothing, *starts)]
        best = min([*filled, self.oldest_first(budget)], key=self.value)
        end, improved = len(self._known) + trials, True
        while improved:
            improved = False
            promise = np.where(best, np.inf, self._worth(best) / self.shares)
            for index in np.argsort(-promise, kind="stable"):
                if len(self._known) >= end:
                    return best
                if self.costs[index] > budget:
                    continue
                cable = self._only(index)
                if best[index]:
                    trial = self._filled(best & ~cable, budget, barred=cable)
                else:
                    trial = self._filled(cable, budget)
                if self.value(trial) < self.value(best) * (1 - EQUAL):
                    best, improved = trial, True
        return best
