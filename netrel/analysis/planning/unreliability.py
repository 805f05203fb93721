"""Renewal for the least unreliability: a heuristic's plan, and then its proof."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from netrel.analysis.diagrams import exact_if_it_fits, pruned_evaluator_of, require_narrow
from netrel.analysis.planning.branch_and_bound import search
from netrel.analysis.planning.candidates import EQUAL, Candidate, Replacement
from netrel.analysis.planning.heuristic import good_plan
from netrel.analysis.planning.planner import Outcome, Plan
from netrel.analysis.planning.plans import Plans
from netrel.engine.diagram.pruned import PrunedEvaluator
from netrel.engine.pruning import Aim
from netrel.errors import LimitError
from netrel.network.to_problem import chances_of, warn_if_disconnected

EFFORT = 2e9
"""Steps (see `Plans`) for the heuristic, and as many again for the proof: a second or two each.

The heuristic always finishes its first plans. With `FEW` candidates it gets a twentieth of this.
"""

FEW, EFFORT_FOR_FEW = 22, 1e11
"""The proof gets more steps when no more than this many candidates fit the budget.

That is a minute or two, though most such proofs end within a second.
"""

AIM = Aim(1e-17, 1_000_000)
"""Past the exact method: a gap that allows a proof if that is cheap, and otherwise a quick diagram."""


class UnreliabilityPlanner(Plans):
    """Both searches, on the network's decision diagram."""

    def __init__(self, replacement: Replacement) -> None:
        net = replacement.net
        chances, found = chances_of(net), replacement.more_reliable()
        warn_if_disconnected(net)
        column = {name: index for index, name in enumerate(net.components)}
        columns = [column[item.name] for item in found]
        self._net = net
        try:
            evaluator = exact_if_it_fits(net) or pruned_evaluator_of(
                net, _between(chances, columns, found), AIM
            )
            super().__init__(evaluator, chances, columns, found)
            self._require_narrow(np.zeros(self.count, bool))
        except LimitError as error:
            message = f"renew needs the network's diagram, so plan a part at a time: {error}"
            raise LimitError(message) from None

    def best(self, budget: int) -> Outcome:
        few = np.count_nonzero(self.costs <= budget) <= FEW
        best = good_plan(self, budget, EFFORT / 20 if few else EFFORT)  # with few, the proof does the work
        bound = search(self, budget, best, EFFORT_FOR_FEW if few else EFFORT)
        if not isinstance(self._evaluator, PrunedEvaluator):
            return Outcome(best.plan, bound)
        self._require_narrow(best.plan)
        # The proof's bound on a branch is one value and a loss for each cable, and each is off by one gap.
        allowed = self.costs <= budget
        worst, renewed = (self._inputs(plan[None])[:, 0] for plan in (np.zeros_like(allowed), allowed))
        slack = (np.count_nonzero(allowed) + 2) * self._evaluator.widest_gap(worst, renewed)
        if bound is None and slack <= EQUAL * best.value:
            return Outcome(best.plan, None)
        return Outcome(best.plan, max((best.least if bound is None else bound) - slack, self.value(allowed)))

    def _require_narrow(self, plan: Plan) -> None:
        if error := self.error(plan):
            require_narrow(self._net, self.value(plan), error)

    def sketch(self, budget: int, starts: Iterable[Plan], share: float, *, prove: bool) -> Plan:
        best = good_plan(self, budget, share * EFFORT, starts)
        if prove:
            search(self, budget, best, share * EFFORT)
        return best.plan


def _between(
    chances: Sequence[Sequence[float]], columns: list[int], candidates: list[Candidate]
) -> list[NDArray[np.float64]]:
    """Chances under which no state is much lighter than under any plan: working as new, failing as old."""
    works, fails = np.array(chances)
    works[columns] = [item.new[0] for item in candidates]
    return [works / (works + fails), fails / (works + fails)]
