"""Search a core with no kernel, wherever that is done before the kernels would be ready.

`stream` and `build` give None for any other core. They also give up where the core proves far larger than
predicted, or comes near a limit: so only the kernels ever refuse. The choice depends on what is cached and
loaded, but it changes an answer only by rounding, and a diagram only in the numbering of its gates.
"""

import copy
from collections.abc import Callable
from types import ModuleType
from typing import TypeVar

from netrel import progress
from netrel.engine import kernels
from netrel.engine.budget import Budget
from netrel.engine.diagram.builder import Gates
from netrel.engine.frontier import python_search
from netrel.engine.frontier.plan import Plan
from netrel.engine.kernels import Kernel
from netrel.engine.ordering.order import Order
from netrel.errors import LimitError

_Found = TypeVar("_Found")

_BEAM = Kernel("netrel.engine.ordering.beam._search", 3.0)
_BRANCH = Kernel("netrel.engine.frontier.level.branch_level", 4.0)
_REDUCE = Kernel("netrel.engine.frontier.level.reduce_level", 1.0)

# Seconds for each state in Python, and for each state and each step in NumPy.
_PYTHON_STATE, _ARRAY_STATE, _ARRAY_STEP = 2e-5, 2e-7, 1e-4

_RESTART_LINK = 5e-6
"""Seconds for each link to try one more greedy order."""
_RESTART_SHARE = 0.25
"""The part of the search's time that such tries may take."""
_HOPELESS = 300
"""No greedy order is likely to be this many times as good as the first."""
_MARGIN = 16
"""The states must stay this many times below the limits, since the kernels count some as several."""

GREEDY_DIAGRAM = 500_000
"""Up to this many predicted states a diagram keeps a greedy order, so that it needs no beam search."""
_QUICK_SECONDS = 0.5
"""A search that is done in this time is not worth bounding."""


def stream(
    order: Order, works: list[float], fails: list[float], budget: Budget, *, only_if_quick: bool = False
) -> tuple[float, float] | None:
    """The core's reliability and unreliability, given those of every signal. `order` stays as it was.

    `only_if_quick` is for a caller that would otherwise give less than the exact answer. The choice then
    depends on the core alone.
    """
    needed = _BEAM, _BRANCH
    price = _QUICK_SECONDS if only_if_quick else kernels.price(*needed)
    state_seconds = _PYTHON_STATE if order.directed else _ARRAY_STATE
    at_best = order.work * state_seconds / _HOPELESS
    if order.small or at_best >= price or (not only_if_quick and kernels.due(at_best, *needed)):
        return None
    order = copy.copy(order)
    ordering_seconds = _restart(order, lambda work: min(work * state_seconds, price))
    plan = order.steps()
    search, seconds = _quicker_search(order, plan)
    if seconds >= price if only_if_quick else kernels.worth_loading(ordering_seconds + seconds, *needed):
        return None
    return _attempt(order, plan, budget, price / seconds, lambda own: search.stream(plan, works, fails, own))


def build(order: Order, gates: Gates, budget: Budget) -> int | None:
    """Add the core's reduced decision diagram to `gates`, and return its signal.

    The order depends on the core alone, since a diagram's size sets the effort of the analyses that use it.
    """
    if not order.settled and order.work <= _HOPELESS * GREEDY_DIAGRAM:
        _restart(order, lambda work: 4 * min(work, GREEDY_DIAGRAM) * _ARRAY_STATE)
        order.settled = order.work <= GREEDY_DIAGRAM
    needed = _BRANCH, _REDUCE
    if kernels.due(0.0, *needed):
        return None
    plan = order.plan(budget)
    search, seconds = _quicker_search(order, plan)
    price = kernels.price(*needed)
    if kernels.worth_loading(seconds, *needed):
        return None
    gates.use_arrays()
    return _attempt(order, plan, budget, price / seconds, lambda own: search.build(plan, gates, own))


def _restart(order: Order, search_seconds: Callable[[float], float]) -> float:
    """Try greedy orders for a share of the `search_seconds` of the predicted work. Returns their time."""
    one_try = _RESTART_LINK * len(order.links)
    return one_try * order.restart(lambda work: _RESTART_SHARE * search_seconds(work) / one_try)


def _quicker_search(order: Order, plan: Plan) -> tuple[ModuleType, float]:
    """The search in Python or that in NumPy, with its predicted seconds."""
    in_python = order.work * _PYTHON_STATE
    in_arrays = order.work * _ARRAY_STATE + len(plan.steps) * _ARRAY_STEP
    if in_arrays < in_python:
        from netrel.engine.frontier import array_search

        if array_search.fits(plan):
            return array_search, in_arrays
    return python_search, in_python


def _attempt(
    order: Order, plan: Plan, budget: Budget, leeway: float, run: Callable[[Budget], _Found]
) -> _Found | None:
    """Run a search, which costs as much as the kernels at `leeway` times its predicted states."""
    most = min(2 * leeway * order.work, budget.max_work / _MARGIN)
    with progress.task("Searching") as report:
        own = Budget(budget.max_states / _MARGIN, most, report)
        own.begin([order.states[place] for place in plan.link_steps])
        try:
            return run(own)
        except (LimitError, MemoryError):
            return None
