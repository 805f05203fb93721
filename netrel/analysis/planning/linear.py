"""Renewal under a linear objective, where each cable's gain is its own whatever else is replaced."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from netrel.analysis.objectives import LinearObjective
from netrel.analysis.planning import knapsack
from netrel.analysis.planning.candidates import EQUAL, Replacement
from netrel.analysis.planning.planner import Outcome, Plan, Planner
from netrel.analysis.planning.replacement import aged
from netrel.analysis.planning.schedule import NEVER, Starts
from netrel.errors import warnings_heard
from netrel.progress import task


class Shares:
    """What each candidate adds to the objective in each of the coming years. A row is a year.

    Attributes
    ----------
    old, new
        A candidate's share if it is left, and if it is replaced today.
    rest
        The share of all other components together.
    """

    def __init__(self, objective: LinearObjective, replacement: Replacement, years: int) -> None:
        net = replacement.net
        olds, news = [objective.gains(net).components], []
        with warnings_heard(only=True), task("Ageing the cables") as report:  # they would only repeat
            for year in range(years):
                if year:
                    olds.append(objective.gains(aged(net, year)).components)
                with replacement.blamed():
                    news.append(objective.gains(aged(replacement.new, year)).components)
                report((year + 1) / years)
        old, new = np.array(olds), np.array(news)
        # Replaced in any year, a cable starts with the first row of `new`.
        improves = np.zeros(old.shape[1], bool)
        for start in range(years):
            improves |= new[: years - start].sum(0) < old[start:].sum(0) * (1 - EQUAL)
        place = {name: index for index, name in enumerate(net.components)}
        self.candidates = replacement.candidates(
            lambda part: bool(improves[place[part.name]]),
            lambda part: None if old[:, place[part.name]].any() else f"adds nothing to the {objective.title}",
        )
        columns = [place[item.name] for item in self.candidates]
        self.old, self.new = old[:, columns], new[:, columns]
        self.rest = np.delete(old, columns, axis=1).sum(axis=1)

    def yearly(self, starts: Starts) -> NDArray[np.float64]:
        """The objective in each year under a schedule."""
        ages = np.arange(len(self.old))[:, None] - starts
        is_new = (starts != NEVER) & (ages >= 0)
        new = np.take_along_axis(self.new, np.where(is_new, ages, 0), axis=0)
        return self.rest + np.where(is_new, new, self.old).sum(axis=1)


class LinearPlanner(Planner):
    """The best plan for today is the answer to a knapsack problem."""

    def __init__(self, shares: Shares) -> None:
        super().__init__(shares.candidates)
        self._old, self._new, self._rest = shares.old[0], shares.new[0], shares.rest[0]

    def value(self, plan: Plan) -> float:
        return float(self._rest + np.where(plan, self._new, self._old).sum())

    def gains(self, plan: Plan) -> NDArray[np.float64]:
        return self._old - self._new

    def best(self, budget: int) -> Outcome:
        return self._packed(budget, knapsack.MAX_STATES)

    def sketch(self, budget: int, starts: Iterable[Plan], share: float, *, prove: bool) -> Plan:
        return min([self._packed(budget, int(share * knapsack.MAX_STATES)).plan, *starts], key=self.value)

    def _packed(self, budget: int, max_states: int) -> Outcome:
        plan, gap = knapsack.knapsack(self._old - self._new, self.costs.tolist(), budget, max_states)
        if not gap:
            return Outcome(plan, None)
        return Outcome(min(plan, self.oldest_first(budget), key=self.value), max(self.value(plan) - gap, 0.0))
