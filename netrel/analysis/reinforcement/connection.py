"""The objectives that ask only whether the targets are reached, as one term that screens its options."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from netrel.analysis.availability.every_target import target_weights
from netrel.analysis.availability.repair import steady_states
from netrel.analysis.objectives import DOWNTIME, Objective
from netrel.analysis.reinforcement.links.screen import estimated_gains
from netrel.analysis.reinforcement.options import Option, with_options
from netrel.analysis.reinforcement.terms import NOTHING, Plan, WholeNetwork
from netrel.engine.arrays import Floats
from netrel.engine.problem import FIRST_COMPONENT, Problem
from netrel.errors import warnings_heard
from netrel.network.network import Network
from netrel.network.to_problem import chances_of, problem_of

FEW = 24
"""So many new cables need no screen."""

_EACH = 2
"""How many options pass the screen by each of its rankings."""


class Screened(WholeNetwork):
    """The downtime or the unreliability. Each value is exact, and only the choice of plans is estimated."""

    def __init__(self, net: Network, objective: Objective, options: Sequence[Option], budget: float) -> None:
        super().__init__(net, objective, options)
        self.enablers, self.screening_effort = NOTHING, self.effort
        self._budget, self._places = budget, np.array(sorted(self.options))
        cables = [options[place] for place in self._places]
        full = with_options(net, cables)
        self._problem, self._old = problem_of(full), len(net.components)
        self._new_links = self._problem.links[len(net.cables) :]
        self._ends = np.array([link[:2] for link in self._new_links])
        self._costs = np.array([cable.cost for cable in cables])
        self._weights: Floats | None = None
        if objective is DOWNTIME:
            with warnings_heard(only=True):
                self._fails = np.array(steady_states(full).unavailability)
            self._weights = target_weights(full)
        else:
            self._fails = np.array(chances_of(full)[1])

    def promising(self, plan: Plan) -> Plan:
        """The best by estimated gain and by that for the money, among all and among those that still fit."""
        built = np.isin(self._places, list(plan))
        gains = estimated_gains(*self._with(np.flatnonzero(built).tolist()), self._weights, self._ends)
        gains *= 1 - self._fails[self._old :]
        for_the_money = gains / np.maximum(self._costs, 1e-12 * self._costs.max() or 1.0)
        chosen: list[int] = []
        for room in (self._budget, self._budget * (1 + 1e-12) - self._costs[built].sum()):
            fitting = np.flatnonzero(~built & (self._costs <= room))
            for merit in (gains, for_the_money):
                ranked = np.lexsort((self._costs[fitting], -merit[fitting]))
                chosen += self._places[fitting[ranked[:_EACH]]].tolist()
        return frozenset(chosen)

    def _with(self, built: list[int]) -> tuple[Problem, Floats]:
        """The problem with only these new cables, and its components' chances of failing."""
        whole, old = self._problem, self._old
        links = whole.links[: -len(self._new_links)] + [
            self._new_links[index]._replace(signal=signal)
            for signal, index in enumerate(built, FIRST_COMPONENT + old)
        ]
        fails = np.concatenate([self._fails[:old], self._fails[old:][built]])
        return replace(whole, components=len(fails), links=links), fails
