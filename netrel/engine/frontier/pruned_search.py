"""The frontier search that keeps only its likely states, as levels of a diagram with a third end."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from netrel.engine.arrays import Int32s
from netrel.engine.budget import Budget
from netrel.engine.diagram.builder import Gates
from netrel.engine.frontier.compiled_search import Search
from netrel.engine.frontier.heaviest import heaviest
from netrel.engine.frontier.level import reduce_level
from netrel.engine.frontier.plan import Plan
from netrel.engine.frontier.state import UNDECIDED
from netrel.engine.problem import ALWAYS, NEVER

_DROPPED = UNDECIDED
"""Where an arc to a dropped state leads. The states that are kept are numbered after it."""

_UNEVEN = 8
"""One level may hold this many times an even share of the states that are left."""


class Levels(NamedTuple):
    """Where the two branches of each kept state lead, and the masses that reached the three ends."""

    arcs: list[Int32s]
    success: float
    failure: float
    dropped: float

    @property
    def states(self) -> int:
        return sum(map(len, self.arcs)) // 2


def search(
    plan: Plan,
    works: Sequence[float],
    fails: Sequence[float],
    lightest: float,
    room: int,
    report: Callable[[float], None],
) -> Levels:
    """Keep the states that weigh at least `lightest`, or the heaviest of them where `room` runs short.

    No level gets less than an even share of that room, so all together may take up to twice as much.
    """
    steps = len(plan.steps)
    unlimited = Budget(math.inf, math.inf, lambda share: None)
    unlimited.begin([1.0] * steps)
    frontier, even_share = Search(plan, unlimited), max(room // steps, 1)
    levels: list[Int32s] = []
    dropped = 0.0
    for done, step in enumerate(plan.steps):
        most = max(_UNEVEN * room // (steps - done + _UNEVEN), even_share)
        chances = works[step.signal], fails[step.signal]
        arcs, kept, rest = frontier.descend_keeping(chances, partial(heaviest, keep=most, floor=lightest))
        places = np.full(UNDECIDED + len(arcs), _DROPPED, np.int32)
        places[:UNDECIDED] = NEVER, ALWAYS
        places[UNDECIDED + kept] = np.arange(_DROPPED + 1, _DROPPED + 1 + len(kept))
        levels.append(places.take(arcs))
        dropped, room = dropped + rest, room - len(kept)
        if not len(kept):
            break
        report(done / steps)
    return Levels(levels, frontier.success, frontier.failure, dropped)


def build(plan: Plan, levels: Levels, gates: Gates, dropped: int) -> int:
    """Add the reduced diagram to `gates`, with the signal `dropped` as its third end. Returns its signal."""
    signals = np.array([NEVER, ALWAYS, dropped], np.int32)
    for step, arcs in reversed(list(zip(plan.steps, levels.arcs, strict=False))):
        own, made = reduce_level(arcs, signals, step.signal, gates.next_signal)
        gates.extend(made.copy())  # the copy frees the rows that were not needed
        signals = np.concatenate([signals[: _DROPPED + 1], own[UNDECIDED:]])
    return int(signals[_DROPPED + 1])
