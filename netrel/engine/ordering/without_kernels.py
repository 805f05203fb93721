"""Order and search a core with no kernel, wherever that is done before the kernels would be ready.

`stream` and `build` give None for any other core, and leave its order as it was. They also give up where
the core proves far larger than predicted, or comes near a limit: so only the kernels ever refuse.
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

SEARCH_KERNELS = (
    Kernel("netrel.engine.ordering.beam._search", 3.0),
    Kernel("netrel.engine.frontier.level.branch_level", 5.0),
)

# Seconds for each state, and for each step, in Python and in NumPy.
_PYTHON_STATE, _ARRAY_STATE, _ARRAY_STEP = 2e-5, 1.5e-7, 1e-4
_KEPT_STATE = 3e-6
"""What a state adds if it is kept as a gate, by the passes to come. The kernels would find fewer states."""
_RESTART_LINK = 5e-6
"""Seconds for each link to try one more greedy order."""
_RESTART_SHARE = 0.25
"""The part of the search's time, or of the kernels' price if that is less, that such tries may take."""
_HOPELESS = 300
"""No greedy order is likely to be this many times as good as the first."""
_MARGIN = 16
"""The states must stay this many times below the limits, since the kernels count some as several."""


def stream(
    order: Order, works: list[float], fails: list[float], budget: Budget
) -> tuple[float, float] | None:
    """The core's reliability and unreliability, given those of every signal."""
    return _attempt(order, budget, 0.0, lambda search, plan, own: search.stream(plan, works, fails, own))


def build(order: Order, gates: Gates, budget: Budget) -> int | None:
    """Add the core's reduced decision diagram to `gates`, and return its signal."""
    return _attempt(order, budget, _KEPT_STATE, lambda search, plan, own: search.build(plan, gates, own))


def _attempt(
    order: Order, budget: Budget, kept_seconds: float, run: Callable[[ModuleType, Plan, Budget], _Found]
) -> _Found | None:
    price = kernels.price(*SEARCH_KERNELS)
    state_seconds = kept_seconds + (_PYTHON_STATE if order.directed else _ARRAY_STATE)
    if order.small or kernels.due(order.work * state_seconds / _HOPELESS, *SEARCH_KERNELS):
        return None
    order = copy.copy(order)
    try_seconds = _RESTART_LINK * len(order.links)
    tries = order.restart(lambda work: _RESTART_SHARE * min(work * state_seconds, price) / try_seconds)
    plan = order.steps()

    search: ModuleType = python_search
    seconds = order.work * _PYTHON_STATE
    array_seconds = order.work * _ARRAY_STATE + len(plan.steps) * _ARRAY_STEP
    if array_seconds < seconds:
        from netrel.engine.frontier import array_search

        if array_search.fits(plan):
            search, seconds = array_search, array_seconds
    seconds += order.work * kept_seconds
    if kernels.worth_loading(seconds + tries * try_seconds, *SEARCH_KERNELS):
        return None

    affordable = 2 * price * order.work / seconds
    with progress.task("Exact search") as report:
        own = Budget(budget.max_states / _MARGIN, min(affordable, budget.max_work / _MARGIN), report)
        own.begin([order.states[place] for place in plan.link_steps])
        try:
            return run(search, plan, own)
        except (LimitError, MemoryError):
            return None
