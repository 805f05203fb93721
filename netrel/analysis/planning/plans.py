"""The unreliability under renewal plans, many at a time."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from netrel.analysis.planning.candidates import EQUAL, Candidate
from netrel.analysis.planning.planner import Plan, Planner
from netrel.engine.diagram.evaluate import PLAIN_STEPS, Evaluator

CELLS = 1_000_000
"""The size of the arrays that are worked on at once."""

_FEWEST_ROWS = 400
"""A diagram is small if NumPy can take this many plans at once, and so Numba need not load."""


class Plans(Planner):
    """The candidates on one diagram, and a count of the effort spent on them.

    Effort is in steps: one step is one gate for one plan in compiled code, and the other work is
    weighted to match. It never depends on a clock, so a search ends in the same place every time.
    """

    def __init__(
        self,
        evaluator: Evaluator,
        chances: Sequence[Sequence[float]],
        columns: list[int],
        candidates: list[Candidate],
    ) -> None:
        super().__init__(candidates)
        self._evaluator, self._chances, self._columns = evaluator, np.array(chances), np.array(columns)
        self._old = np.array([item.old for item in candidates]).T
        self._new = np.array([item.new for item in candidates]).T
        (p, q), (new_p, new_q) = self._old, self._new
        self._change = np.maximum(np.where(q < 0.5, q - new_q, new_p - p), 0.0)
        self.retained = np.minimum(p / np.maximum(new_p, 1e-300), 1.0)
        """Old reliability over new. Leaving a cable old shrinks no other's gain by more than this factor."""

        gates, plain = len(evaluator.diagram), isinstance(evaluator.diagram.gates, list)
        self.gates = gates
        width, room = self._chances.shape[1], PLAIN_STEPS // max(gates, 1) - 300
        small = plain and room >= _FEWEST_ROWS
        self._rows = max(1, min(CELLS // width, room if small else CELLS))
        # The weights are measured times, in units of one compiled gate.
        self.row_steps = gates * (10 if small else 1) + 20 * width + 100 * self.count
        """The steps for one more plan in a batch."""
        self.pass_steps = gates * (1500 if plain else 25) + 200 * width + 200_000
        """The steps for one look at the gains, or to start a batch."""
        self.effort = 0

    def value(self, plan: Plan) -> float:
        """The network's unreliability under a plan."""
        self.effort += self.pass_steps // 2
        return float(self._evaluator.chances(*self._inputs(plan[None]), failing=True)[0])

    def error(self, plan: Plan) -> float | None:
        return None if self._evaluator.exact else float(self._evaluator.errors(*self._inputs(plan[None]))[0])

    def values(self, plans: Plan) -> NDArray[np.float64]:
        """The same for each row of `plans`."""
        self.effort += self.row_steps * len(plans) + self.pass_steps
        blocks = (plans[start : start + self._rows] for start in range(0, len(plans), self._rows))
        return np.concatenate([self._evaluator.chances(*self._inputs(rows), failing=True) for rows in blocks])

    def gains(self, plan: Plan, hint: float = 0.0) -> NDArray[np.float64]:
        """What each candidate's replacement takes off the unreliability, the others being as in `plan`.

        With a `hint`, the others are renewed by that small share, so that dead cables hide nothing.
        """
        self.effort += self.pass_steps
        chances = self._inputs(plan[None])[:, 0]
        chances[:, self._columns] += hint * (self._new - chances[:, self._columns])
        with np.errstate(invalid="ignore"):  # only gains that show in the unreliability need their digits
            slopes = self._evaluator.derivatives(chances[0], chances[1], tolerance=math.inf)
        return slopes[self._columns] * self._change

    def _inputs(self, plans: Plan) -> NDArray[np.float64]:
        chances = np.repeat(self._chances[:, None], len(plans), axis=1)
        chances[:, :, self._columns] = np.where(plans, self._new[:, None], self._old[:, None])
        return chances


class Best:
    """The best plan so far: of those with the least unreliability, the cheapest."""

    def __init__(self, plans: Plans, plan: Plan) -> None:
        self._plans = plans
        self.plan, self.cost, self.value = plan, plans.cost(plan), plans.value(plan)
        self.least = self.value

    def offer(self, plan: Plan, value: float | None = None) -> bool:
        """Take `plan`, which fits the budget, if it is better."""
        value = self._plans.value(plan) if value is None else value
        self.least, cost = min(self.least, value), self._plans.cost(plan)
        better = value <= self.ceiling and (self.value > self.ceiling or cost < self.cost)
        if better:
            self.plan, self.cost, self.value = plan.copy(), cost, value
        return better

    @property
    def ceiling(self) -> float:
        """The largest unreliability that equals the least."""
        return self.least * (1 + EQUAL)

    def trim(self) -> None:
        """Leave out the cables that gain nothing, the dearest first."""
        plans = self._plans
        idle = np.flatnonzero(self.plan & (plans.gains(self.plan) <= 2 * EQUAL * self.value))
        groups = [idle[np.argsort(-plans.shares[idle], kind="stable")]] if len(idle) else []
        while groups:
            group, plan = groups.pop(), self.plan.copy()
            plan[group] = False
            if (value := plans.value(plan)) <= self.ceiling:
                self.plan, self.cost, self.value = plan, plans.cost(plan), value
            elif len(group) > 1:
                groups += [group[len(group) // 2 :], group[: len(group) // 2]]
