"""Which searches a core gets: the exact one, certain bounds, or none because sampling is closer."""

import math
from collections.abc import Callable
from typing import Literal

from netrel.engine.bounds import LAST_DIGIT, Bracket, Goal, Narrowing, Searcher
from netrel.engine.budget import BOUNDING_LEVELS, LEVELS, MAX_STATES, Budget
from netrel.engine.frontier.dropping import Dropping
from netrel.engine.frontier.plan import Plan, without_lanes
from netrel.engine.ordering import without_kernels
from netrel.engine.ordering.cost import WIDEST
from netrel.engine.ordering.order import Order
from netrel.errors import LimitError

Method = Literal["auto", "exact", "bounded", "sample"]

BOUNDS_PRECISION = 1e-9
SAMPLING_PRECISION = 0.01
"""What each method seeks where no precision is given."""

_FINEST_SAMPLING = 1e-4
"""Sampling would take hours to do better than bounds that are this close."""
_COARSE = 3e-3
"""Sampling reaches this precision in seconds, so bounds that need be no closer get a tenth of the work."""
_QUICK = 4e7
"""States that take a second or two."""
_WORTH_DROPPING = 10_000
"""The predicted states for each link from which dropping may repay a first, small search."""
_PATIENCE = 3e7
"""States by which an exact search that is far past its limits has been refused."""
_LINK_ROUNDING = 2.0**-44
"""The share of the answer allowed for rounding, for each link of a core that is searched with no kernel."""


def reason(error: LimitError | MemoryError) -> str:
    return str(error) if isinstance(error, LimitError) else "the search ran out of memory"


class Strategy:
    """Chooses the searches for each core of one problem. The cores share the limits on work."""

    def __init__(
        self,
        method: Method,
        max_states: int,
        precision: float | None,
        orders: list[Order],
        report: Callable[[float], None],
    ) -> None:
        self._method, self._max_states, self._precision, self._report = method, max_states, precision, report
        self._budget = Budget(max_states, LEVELS * max_states, report)
        self._bounding_work = float(BOUNDING_LEVELS * max(max_states, MAX_STATES))
        if method == "auto" and precision and precision >= _COARSE:
            self._bounding_work /= 10
        self._large_cores = sum(order.work > _QUICK for order in orders)
        self._cores = len(orders)
        self.refusal: str | None = None

    def bracket(self, order: Order, search: Searcher, odds: float) -> Bracket:
        """One core's result, where `odds` is its share of those that the rest fails.

        Raises LimitError where the core is better sampled.
        """
        bounded = self._method == "bounded"
        if ends := without_kernels.stream(
            order, search.works, search.fails, self._budget, only_if_quick=bounded
        ):
            return Bracket(*ends, gap=0.0, rounding=len(order.links) * _LINK_ROUNDING)
        if self._method == "exact":
            plan = order.plan(self._budget, lanes=True)
            return search(plan, self._budget, Dropping(len(plan.steps)))
        work = self._bounding_work / max(self._large_cores, 1)
        self._large_cores -= order.work > _QUICK
        # A search that drops states gains little from a better order, so it is ordered as a quick one.
        plan = order.plan(Budget(self._max_states, _QUICK, self._report), lanes=True)
        closing = Goal(LAST_DIGIT / self._cores, odds, both=True)
        narrowing = None
        if self._method == "auto":
            if order.work > _WORTH_DROPPING * len(order.links):
                narrowing = self._narrowing(order, plan, search)
                if order.work > _QUICK:
                    narrowing.pursue(closing, min(2 * _QUICK, order.work / 4), 1000 * closing.share)
                if closing.met(narrowing.best):
                    return narrowing.best
            try:
                return self._exact(order, plan, search, closing.allowance(narrowing.best) if narrowing else 0)
            except (LimitError, MemoryError) as error:
                self.refusal = reason(error)
        return self._bounded(narrowing or self._narrowing(order, plan, search), closing, work)

    def _narrowing(self, order: Order, plan: Plan, search: Searcher) -> Narrowing:
        """With risks in the state where they fit: an unlikely state can be dropped, but a lane cannot."""
        unlaned = without_lanes(order.core, plan)
        if unlaned.slots + unlaned.risk_bits <= WIDEST:
            plan = unlaned
        return Narrowing(plan, search, self._max_states, self._report)

    def _exact(self, order: Order, plan: Plan, search: Searcher, allowance: float) -> Bracket:
        """The exact search within its limits, less the states that cannot reach the last digit."""
        budget = self._budget
        if 5 * _QUICK < order.work < 10 * budget.max_work:  # worth more ordering than it has had
            order.settled = False
            plan = order.plan(budget, lanes=True)
        else:
            budget.begin([order.states[place] for place in plan.link_steps])
        # Dropping would hide from the forecast that a search is far too large, and let it run for minutes.
        patience = _PATIENCE if order.work > budget.max_work else 0
        return search(plan, budget, Dropping(len(plan.steps), allowance=allowance, patience=patience))

    def _bounded(self, narrowing: Narrowing, closing: Goal, work: float) -> Bracket:
        precision = self._precision or BOUNDS_PRECISION
        goal = Goal(precision / 2, closing.offset)
        if precision < 8 * narrowing.best.rounding:  # no interval is that narrow, but an exact answer is
            goal = closing
        tolerable = math.inf
        if self._method == "auto":
            tolerable = max(self._precision or SAMPLING_PRECISION, _FINEST_SAMPLING)
        before = narrowing.work
        narrowing.pursue(goal, work, tolerable)
        self._bounding_work = max(self._bounding_work - (narrowing.work - before), _QUICK)
        if self._method == "auto" and not Goal(tolerable, closing.offset).met(narrowing.best):
            raise LimitError("sampling is closer than the bounds")
        return narrowing.best
