"""One answer for one set of probabilities: exact where that fits, else certain bounds, else sampled."""

import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from netrel import progress
from netrel.engine.bounds import LAST_DIGIT, Bracket, Goal, Narrowing, Searcher
from netrel.engine.budget import BOUNDING_LEVELS, LEVELS, MAX_STATES, Budget
from netrel.engine.diagram.builder import Values
from netrel.engine.frontier.dropping import Dropping
from netrel.engine.frontier.plan import Plan, without_lanes
from netrel.engine.ordering import without_kernels
from netrel.engine.ordering.cost import WIDEST
from netrel.engine.ordering.order import Order, ordered
from netrel.engine.problem import Problem
from netrel.engine.reduction.cores import reduce, single_source
from netrel.errors import LimitError
from netrel.runtime.gc_pause import in_bulk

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
_SIGNAL_ROUNDING, _LINK_ROUNDING = 2.0**-50, 2.0**-44
"""Shares of the answer allowed for rounding: in each signal's chances, and each link of a small core."""


class Answer(NamedTuple):
    """Exact, unless it has an `interval` on the unreliability: certain, or at 95 % if there are `samples`."""

    reliability: float
    unreliability: float
    interval: tuple[float, float] | None = None
    samples: int | None = None
    refusal: str | None = None
    """Why the exact search gave way to another method."""


@in_bulk()
def solve(
    problem: Problem,
    works: Sequence[float],
    fails: Sequence[float],
    method: Method = "exact",
    *,
    max_states: int = MAX_STATES,
    seed: int = 0,
    precision: float | None = None,
) -> Answer:
    """The problem's reliability, given each component's chances. Keeps no diagram.

    The reductions, and under "auto" every core that is searched, keep their results when sampling. Under
    "exact" and "bounded", a core that does not fit raises LimitError.
    """
    gates = Values(works, fails)
    required, cores = reduce(problem, gates)
    if method == "sample" and not cores:  # nothing would be left to sample
        required = []
        cores = [single_source(problem, required)]
    root = gates.series(required)
    p, q = gates.p, gates.q
    whole = Bracket(p[root], q[root], 0.0, len(p) * _SIGNAL_ROUNDING)

    to_search, to_sample = ([], cores) if method == "sample" else (cores, [])
    with progress.task("Searching") as report:
        orders = ordered(to_search)
        solver = _CoreSolver(method, max_states, precision, orders, report)
        odds = whole.failure / max(whole.success, 1e-300) / max(len(orders), 1)
        for order in orders:
            try:
                whole = _in_series(whole, solver.bracket(order, Searcher(p, q, order.small), odds))
            except (LimitError, MemoryError) as error:
                if method != "auto":
                    raise LimitError(_reason(error)) from None
                solver.refusal = solver.refusal or _reason(error)
                to_sample.append(order.core)

    reliability, unreliability = whole.success, whole.failure
    closed = whole.gap <= LAST_DIGIT * min(reliability, unreliability)
    low = high = unreliability
    if not closed:
        low = max(unreliability * (1 - whole.rounding) - 1e-300, 0.0)
        high = min((unreliability + whole.gap) * (1 + whole.rounding) + 1e-300, 1.0)
        ended = reliability + unreliability  # the dropped mass is taken to end as the rest did
        reliability, unreliability = (reliability / ended, unreliability / ended) if ended else (0.5, 0.5)
    if not to_sample:
        if closed:
            return Answer(*consistent(reliability, unreliability))
        reliability, unreliability = consistent(reliability, unreliability)
        return Answer(reliability, min(max(unreliability, low), high), (low, high), None, solver.refusal)

    from netrel.engine.sampling.estimate import sample

    odds = unreliability / max(reliability, 1e-300)
    estimate = sample(to_sample, p, q, seed, precision or SAMPLING_PRECISION, odds)
    value = min(unreliability + reliability * estimate.value, 1.0)
    interval = min(low + (1 - low) * estimate.low, value), min(high + (1 - high) * estimate.high, 1.0)
    pair = consistent(reliability * (1 - estimate.value), value)
    return Answer(*pair, interval, estimate.samples, solver.refusal)


def _in_series(first: Bracket, second: Bracket) -> Bracket:
    """Two independent parts that must both work. Nothing is subtracted."""
    return Bracket(
        success=first.success * second.success,
        failure=first.failure + (first.success + first.gap) * second.failure,
        gap=first.gap * (second.success + second.gap) + first.success * second.gap,
        rounding=first.rounding + second.rounding,
    )


def _reason(error: LimitError | MemoryError) -> str:
    return str(error) if isinstance(error, LimitError) else "the search ran out of memory"


class _CoreSolver:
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
                self.refusal = _reason(error)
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


def consistent(reliability: float, unreliability: float) -> tuple[float, float]:
    """The pair, with the larger taken from the smaller, which has more correct digits."""
    if unreliability < reliability:
        return 1 - unreliability, unreliability
    return reliability, 1 - reliability
