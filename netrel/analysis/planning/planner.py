"""What `renew` needs of a search, whatever the objective."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.analysis.planning.candidates import Candidate

Plan = NDArray[np.bool_]
"""For each candidate, whether it is replaced. Several plans are the rows of one array."""
Costs = NDArray[np.int64]
"""Whole units of `Prices.unit`. Where their sum would overflow, the array holds Python's integers instead."""


class Prices:
    """The candidates' costs in whole units, so that they add exactly."""

    def __init__(self, candidates: list[Candidate]) -> None:
        self.candidates, self.count = candidates, len(candidates)
        self.by_age = sorted(range(self.count), key=lambda index: -candidates[index].age_years)
        self.unit = Fraction(1, math.lcm(*(item.cost.denominator for item in candidates)))
        whole = [int(item.cost / self.unit) for item in candidates]
        self.total = sum(whole)
        self.costs: Costs = np.array(whole, np.int64 if self.total < 2**62 else object)
        self.shares = np.array([max(cost / (self.total or 1), 1e-200) for cost in whole])
        """The costs as floats above 0, for ranking."""

    def affordable(self, budget: Fraction) -> int:
        """A budget in whole units."""
        return min(int(budget / self.unit), self.total)

    def cost(self, plan: Plan) -> int:
        return int(self.costs[plan].sum())

    def money(self, plan: Plan) -> float:
        """A plan's cost in the user's unit."""
        return float(self.cost(plan) * self.unit)

    def names(self, plan: Plan) -> list[str]:
        return [self.candidates[index].name for index in np.flatnonzero(plan)]

    def oldest_first(self, budget: int, among: Plan | None = None) -> Plan:
        """Go through the candidates by age, and take each that still fits."""
        plan, costs = np.zeros(self.count, bool), self.costs.tolist()
        for index in self.by_age:
            if costs[index] <= budget and (among is None or among[index]):
                plan[index], budget = True, budget - costs[index]
        return plan


class Outcome(NamedTuple):
    """A plan, and a value that no plan within the budget gets below. That is None if the plan is proved."""

    plan: Plan
    bound: float | None


class Planner(Prices, ABC):
    """The candidates for replacement today, under one objective. Budgets are in whole units."""

    @abstractmethod
    def value(self, plan: Plan) -> float:
        """The objective under a plan."""

    def error(self, plan: Plan) -> float | None:
        """By how much the objective under a plan may be higher than its `value`. None if that is exact."""
        return None

    @abstractmethod
    def gains(self, plan: Plan) -> NDArray[np.float64]:
        """For each cable of a plan, how much higher the objective would be without it. NaN if unknown."""

    @abstractmethod
    def best(self, budget: int) -> Outcome:
        """The best plan that a full search finds. It is no worse than oldest first."""

    @abstractmethod
    def sketch(self, budget: int, starts: Iterable[Plan], share: float, *, prove: bool) -> Plan:
        """A plan for a plot, for a `share` of the usual effort. `starts` are good plans that fit."""
