"""The analyses that several parts of a report need, each of which is run at most once."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar, cast

from netrel.analysis.availability.availability import Availability, availability
from netrel.analysis.importance import Importance, importance
from netrel.analysis.objectives import UNRELIABILITY, Objective
from netrel.analysis.planning.candidates import candidates_of
from netrel.analysis.planning.renewal import renew
from netrel.analysis.planning.results import Renewal
from netrel.analysis.reliability import Analysis
from netrel.arguments import argument
from netrel.errors import InputError, LimitError
from netrel.network.network import Network

if TYPE_CHECKING:
    from netrel.analysis.supply.results import Supply

MAX_EXAMPLE_CANDIDATES = {"unreliability": 200, "downtime": 30}
"""The most candidates of a plan that nobody asked for. For the supply indices, any plan is quick."""

_Found = TypeVar("_Found")


class Analyses:
    """Each method returns its result, or raises its InputError or LimitError, however often it is called."""

    def __init__(self, net: Network, analyze: Callable[[], Analysis], seed: int) -> None:
        self.net, self._analyze, self._seed = net, analyze, seed
        self._outcomes: dict[str, object] = {}

    def answer(self) -> Analysis:
        """The reliability without repair."""
        return self._once("answer", self._analyze)

    def supply(self) -> "Supply":
        from netrel.analysis.supply.supply import supply  # it loads SciPy

        return self._once("supply", lambda: supply(self.net, seed=self._seed))

    def availability(self) -> Availability:
        return self._once("availability", lambda: availability(self.net))

    def downtime(self) -> float:
        """In hours a year."""
        found = self.availability()
        if found.downtime_hours is None:
            raise LimitError(f"the downtime is out of reach: {found.targets_left_out}")
        return found.downtime_hours

    def ranking(self, objective: Objective) -> Importance:
        def rank() -> Importance:
            if objective is UNRELIABILITY and self.answer().method == "sampled" and self.answer().reason:
                raise _past_the_limits()
            return importance(self.net, fussell_vesely=False, objective=objective.name)

        return self._once(f"ranking by {objective.name}", rank)

    def plan(self, objective: Objective, budget: float | None, new_type: str | None) -> Renewal:
        """With no budget, an example: for a tenth of the cost of all candidates, or for the cheapest one."""

        def choose() -> Renewal:
            if objective is UNRELIABILITY:
                self.require_bounds()
            amount = budget
            if amount is None:
                costs = [float(item.cost) for item in candidates_of(self.net, new_type, None)]
                if new_type is None and len(costs) > MAX_EXAMPLE_CANDIDATES.get(objective.name, math.inf):
                    slow = f"a plan for {len(costs):,} candidates takes a while"
                    raise LimitError(f"{slow}, so it is made only for a stated {argument('budget')}")
                amount = max(float(f"{math.fsum(costs) / 10:.2g}"), min(costs))
            return renew(self.net, amount, new_type=new_type, objective=objective.name)

        return self._once(f"plan for {objective.name}, {budget}, {new_type!r}", choose)

    def require_bounds(self) -> None:
        """Raise LimitError at once if not even its likely states bound the unreliability closely."""
        try:
            self.ranking(UNRELIABILITY)
        except LimitError:
            raise _past_the_limits() from None

    def require_exact(self) -> None:
        """The same for a network on which the exact method has given up before."""
        self.require_bounds()
        if self.ranking(UNRELIABILITY).errors:
            raise _past_the_limits()

    def _once(self, key: str, run: Callable[[], _Found]) -> _Found:
        if key not in self._outcomes:
            try:
                self._outcomes[key] = run()
            except (InputError, LimitError) as error:
                self._outcomes[key] = error
        outcome = self._outcomes[key]
        if isinstance(outcome, Exception):
            raise outcome
        return cast(_Found, outcome)


def _past_the_limits() -> LimitError:
    return LimitError(
        "the network is past the limits of the exact method; "
        f"this needs a part of it, or more {argument('max_states')}"
    )
