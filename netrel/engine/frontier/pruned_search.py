"""The frontier search that keeps only its likely states, as levels of a diagram with a third end."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from netrel.engine.arrays import Int32s
from netrel.engine.diagram.builder import Gates
from netrel.engine.frontier import packed_state, partition
from netrel.engine.frontier.heaviest import heaviest
from netrel.engine.frontier.level import branch_level, reduce_level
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
    general = plan.directed or not partition.fits(plan.slots, plan.risk_bits)
    departures = None if general else np.zeros(plan.slots, np.int64)

    def words(needs: int) -> int:
        return packed_state.words(plan.slots, needs) if general else partition.WORDS

    states, masses = np.zeros((1, words(0)), np.int64), np.ones(1)
    even_share = max(room // len(plan.steps), 1)
    levels: list[Int32s] = []
    success, failure, dropped, needs = 0.0, 0.0, 0.0, 0
    for done, (step, row) in enumerate(zip(plan.steps, np.array(plan.steps, np.int64), strict=True)):
        children = 2 * len(masses)
        arcs, table = np.empty(children, np.int32), np.empty(2 * children + 1, np.uint32)
        merged = np.empty((children, words(needs + step.new_targets.bit_count())), np.int64)
        merged_masses = np.empty(children)
        count, won, lost, needs = branch_level(
            row, (general, plan.slots), departures, states, masses, (works[step.signal], fails[step.signal]),
            (0, 1), table, merged, merged_masses, 0, arcs,
        )  # fmt: skip
        most = max(_UNEVEN * room // (len(plan.steps) - done + _UNEVEN), even_share)
        kept, rest = heaviest(merged_masses[:count], most, lightest)
        places = np.full(UNDECIDED + count, _DROPPED, np.int32)
        places[:UNDECIDED] = NEVER, ALWAYS
        places[UNDECIDED + kept] = np.arange(_DROPPED + 1, _DROPPED + 1 + len(kept))
        levels.append(places.take(arcs))
        states, masses = merged.take(kept, axis=0), merged_masses.take(kept)
        success, failure, dropped = success + won, failure + lost, dropped + rest
        room -= len(kept)
        if not len(kept):
            break
        report(done / len(plan.steps))
    return Levels(levels, success, failure, dropped)


def build(plan: Plan, levels: Levels, gates: Gates, dropped: int) -> int:
    """Add the reduced diagram to `gates`, with the signal `dropped` as its third end. Returns its signal."""
    signals = np.array([NEVER, ALWAYS, dropped], np.int32)
    for step, arcs in reversed(list(zip(plan.steps, levels.arcs, strict=False))):
        own, made = reduce_level(arcs, signals, step.signal, gates.next_signal)
        gates.extend(made.copy())  # the copy frees the rows that were not needed
        signals = np.concatenate([signals[: _DROPPED + 1], own[UNDECIDED:]])
    return int(signals[_DROPPED + 1])
