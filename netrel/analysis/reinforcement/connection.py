"""The objectives that ask only whether the targets are reached. Each is one term, which screens its options.

Every value is exact. The screen's estimates only choose the plans that are evaluated.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from netrel.analysis.availability.every_target import target_weights, weighted_in
from netrel.analysis.availability.repair import SteadyStates, steady_states
from netrel.analysis.objectives import DOWNTIME, Objective
from netrel.analysis.reinforcement.links.screen import estimated_gains
from netrel.analysis.reinforcement.options import NewCable, Option, with_options
from netrel.analysis.reinforcement.terms import NOTHING, Plan, Term, WholeNetwork
from netrel.engine.arrays import Floats
from netrel.engine.problem import FIRST_COMPONENT, Problem
from netrel.errors import warnings_heard
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.network.network import Network
from netrel.network.to_problem import chances_of, problem_of

FEW = 24
"""So many new cables need no screen."""

_TO_FILL, _TO_FORCE = 2, 5
"""How many options pass the screen as the next to add, and by each ranking as ones to make room for."""
_CLOSE = 0.85
"""One more passes as the next to add, if its estimate is this near to the best."""


def connection_term(net: Network, objective: Objective, options: Sequence[Option], budget: float) -> Term:
    """The one term of the downtime or the unreliability."""
    kind = _Downtime if objective is DOWNTIME else _Connection
    return kind(net, objective, options, budget)


class _Connection(WholeNetwork):
    """A term that knows the problem with all new cables, and so that with any of them."""

    _weights: Floats | None = None

    def __init__(self, net: Network, objective: Objective, options: Sequence[Option], budget: float) -> None:
        super().__init__(net, objective, options)
        cables = [option for option in options if isinstance(option, NewCable)]
        full = with_options(net, cables)
        self._budget, self._places = budget, np.array(sorted(self.options))
        self._problem, self._old = problem_of(full), len(net.components)
        self._old_links = self._problem.links[: len(net.cables)]
        self._new_links = self._problem.links[len(net.cables) :]
        self._ends = np.array([(link.tail, link.head) for link in self._new_links])
        self._costs = np.array([cable.cost for cable in cables])
        self._fails = self._chances_of_failing(full)
        loops = max(0, len(net.cables) - len(net.nodes))
        self.effort = 300 + 20 * len(net.cables) + 3 * loops**2
        if len(cables) > FEW:
            self.enablers, self.screening_effort = NOTHING, 2000 + 30 * len(net.cables)

    def _chances_of_failing(self, full: Network) -> Floats:
        return np.array(chances_of(full)[1])

    def promising(self, plan: Plan, *, widely: bool) -> Plan:
        if not self.screening_effort:
            return self.options
        room = self._budget if widely else self._budget * (1 + 1e-12) - self._costs[self._built(plan)].sum()
        fitting = np.setdiff1d(np.flatnonzero(self._costs <= room), self._built(plan))
        if not len(fitting):
            return NOTHING
        problem, components = self._with(plan)
        gains = estimated_gains(problem, self._fails[components], self._weights, self._ends[fitting])
        gains *= 1 - self._fails[self._old + fitting]
        costs = self._costs[fitting]
        for_the_money = gains / np.maximum(costs, 1e-12 * costs.max() or 1.0)
        ranked = np.lexsort((costs, -for_the_money))
        if widely:
            chosen = np.concatenate([ranked[:_TO_FORCE], np.lexsort((costs, -gains))[:_TO_FORCE]])
        else:
            close = np.count_nonzero(for_the_money >= _CLOSE * for_the_money.max())
            chosen = ranked[: np.clip(close, _TO_FILL, _TO_FILL + 1)]
        return frozenset(self._places[fitting[chosen]].tolist())

    def _built(self, plan: Plan) -> list[int]:
        """The places of a plan's options among the new cables, in order."""
        return list(np.searchsorted(self._places, sorted(plan)).tolist())

    def _with(self, plan: Plan) -> tuple[Problem, list[int]]:
        """The problem with only these new cables, and the places of its components among all."""
        built = self._built(plan)
        links = [
            self._new_links[index]._replace(signal=signal)
            for signal, index in enumerate(built, FIRST_COMPONENT + self._old)
        ]
        components = [*range(self._old), *(self._old + index for index in built)]
        return replace(self._problem, components=len(components), links=self._old_links + links), components


class _Downtime(_Connection):
    """It is linear in each unavailability, so one search also values a plan less any one cable."""

    _weights: Floats

    def __init__(self, net: Network, objective: Objective, options: Sequence[Option], budget: float) -> None:
        super().__init__(net, objective, options, budget)
        self._known: dict[Plan, float] = {}

    def _chances_of_failing(self, full: Network) -> Floats:
        with warnings_heard(only=True):
            self._states = steady_states(full)
        self._weights = target_weights(full)
        return np.array(self._states.unavailability)

    def effort_for(self, plans: Sequence[Plan]) -> int:
        return self.effort * len(self._to_search(plans))

    def values(self, plans: Sequence[Plan]) -> list[float]:
        for plan in self._to_search(plans):
            problem, components = self._with(plan)
            states = SteadyStates._make([column[place] for place in components] for column in self._states)
            found = weighted_in(problem, self._weights, states)
            self._known[plan] = HOURS_PER_YEAR * found.value
            losses = (found.derivatives * states.availability)[self._old :]
            for option, loss in zip(sorted(plan), losses.tolist(), strict=True):
                self._known.setdefault(plan - {option}, HOURS_PER_YEAR * (found.value + loss))
        return [self._known[plan] for plan in plans]

    def _to_search(self, plans: Sequence[Plan]) -> list[Plan]:
        """The plans whose searches give the values of all these."""
        unknown = [plan for plan in plans if plan not in self._known]
        whole = NOTHING.union(*unknown)
        if len(unknown) > 1 and all(len(whole - plan) <= 1 for plan in unknown):
            return [whole]
        return unknown
