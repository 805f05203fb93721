"""Renewal for the least unreliability: a heuristic's plan, and then its proof."""

from collections.abc import Iterable

import numpy as np

from netrel.analysis.compiled import evaluator_of
from netrel.analysis.planning.branch_and_bound import search
from netrel.analysis.planning.candidates import Replacement
from netrel.analysis.planning.heuristic import good_plan
from netrel.analysis.planning.planner import Outcome, Plan
from netrel.analysis.planning.plans import Plans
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


class UnreliabilityPlanner(Plans):
    """Both searches, on the network's decision diagram."""

    def __init__(self, replacement: Replacement) -> None:
        net = replacement.net
        chances, found = chances_of(net), replacement.more_reliable()
        warn_if_disconnected(net)
        try:
            evaluator = evaluator_of(net)
        except LimitError as error:
            message = f"renew needs the network's diagram, so plan a part at a time: {error}"
            raise LimitError(message) from None
        column = {name: index for index, name in enumerate(net.components)}
        super().__init__(evaluator, chances, [column[item.name] for item in found], found)

    def best(self, budget: int) -> Outcome:
        few = np.count_nonzero(self.costs <= budget) <= FEW
        best = good_plan(self, budget, EFFORT / 20 if few else EFFORT)  # with few, the proof does the work
        bound = search(self, budget, best, EFFORT_FOR_FEW if few else EFFORT)
        return Outcome(best.plan, bound)

    def sketch(self, budget: int, starts: Iterable[Plan], share: float, *, prove: bool) -> Plan:
        best = good_plan(self, budget, share * EFFORT, starts)
        if prove:
            search(self, budget, best, share * EFFORT)
        return best.plan
