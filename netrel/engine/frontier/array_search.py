"""The frontier search for two-way links in NumPy, a whole level at a time. Nothing has to be compiled.

A state is a partition of the frontier, as in `partition`, but in one word: four bits a slot for its root;
then one bit a slot, set on a root whose block holds a terminal; then one bit for each open risk that has
failed. Equal states are merged by sorting.
"""

from collections.abc import Iterator

import numpy as np

from netrel.engine.arrays import Floats, Int64s
from netrel.engine.budget import Budget
from netrel.engine.diagram.builder import Gates
from netrel.engine.frontier.plan import Plan, Step
from netrel.engine.frontier.state import UNDECIDED
from netrel.engine.problem import ALWAYS, NEVER


def fits(plan: Plan) -> bool:
    """Whether the plan's states are partitions that one word holds."""
    return not plan.directed and 5 * plan.slots + plan.risk_bits <= 63


def stream(plan: Plan, works: list[float], fails: list[float], budget: Budget) -> tuple[float, float]:
    """The core's reliability and unreliability, given those of every signal."""
    masses: Floats = np.ones(1)
    success = failure = 0.0
    for step, arcs in zip(plan.steps, _levels(plan, budget), strict=True):
        flows = np.outer((works[step.signal], fails[step.signal]), masses)
        success += float(flows[arcs == ALWAYS].sum())  # summed in pairs, which rounds less than `bincount`
        failure += float(flows[arcs == NEVER].sum())
        masses = np.asarray(np.bincount(arcs.ravel(), flows.ravel())[UNDECIDED:], np.float64)
    return success, failure


def build(plan: Plan, gates: Gates, budget: Budget) -> int:
    """Add the core's reduced decision diagram to `gates`, and return its signal."""
    levels = list(_levels(plan, budget))
    signals = np.array([NEVER, ALWAYS], np.int64)
    for step in reversed(plan.steps):
        high, low = signals[levels.pop()]
        own = np.where(high == low, high, step.signal)
        needs_gate = (high != low) & ((high != ALWAYS) | (low != NEVER))
        pairs, places = np.unique((high << 32 | low)[needs_gate], return_inverse=True)
        own[needs_gate] = gates.next_signal + places
        made = np.empty((len(pairs), 3), np.int32)
        made[:, 0], made[:, 1], made[:, 2] = step.signal, pairs >> 32, pairs & 0xFFFFFFFF
        gates.extend(made)
        signals = np.concatenate([(NEVER, ALWAYS), own])
    return int(signals[UNDECIDED])


def _levels(plan: Plan, budget: Budget) -> Iterator[Int64s]:
    """For each step, a row of the states' high children and a row of their low ones.

    A child is NEVER, ALWAYS, or UNDECIDED plus its place in the next level.
    """
    layout = _Layout(plan.slots)
    states = np.array([layout.apart], np.int64)
    for step in plan.steps:
        children, outcomes = layout.branch(states, step)
        undecided = outcomes == UNDECIDED
        states, places = np.unique(children[undecided], return_inverse=True)
        outcomes[undecided] = UNDECIDED + places
        budget.spend(len(states))
        yield outcomes


class _Layout:
    """The fields of a state with so many slots, and when the node in each slot will leave."""

    def __init__(self, slots: int) -> None:
        self._ones = sum(1 << 4 * slot for slot in range(slots))
        self.apart = sum(slot << 4 * slot for slot in range(slots))
        """The state in which every slot is its own root."""
        self._first_mark, self._first_risk = 4 * slots, 5 * slots
        self._all_slots = (1 << slots) - 1
        self._departures = np.zeros(slots, np.int64)

    def branch(self, states: Int64s, step: Step) -> tuple[Int64s, Int64s]:
        """The high and the low children, and for each NEVER, ALWAYS or UNDECIDED."""
        outcomes = np.full((2, len(states)), UNDECIDED, np.int64)
        if step.risk:
            return np.array([states, states | step.risk << self._first_risk]), outcomes
        self._departures[step.tail], self._departures[step.head] = step.tail_departs, step.head_departs
        low = states | (step.new_source | step.new_targets) << self._first_mark
        high = self._joined(low, step.tail, step.head)
        if step.threats:
            high = np.where(low & step.threats << self._first_risk, low, high)
        children = np.array([high, low])

        marks = children >> self._first_mark & self._all_slots
        erased = ~step.open_risks << self._first_risk
        for slot in (step.tail, step.head):
            if not step.outlets >> slot & 1:
                outcomes[marks & 1 << slot != 0] = NEVER  # a terminal's block ends
                erased |= 15 << 4 * slot
        if step.source_entered and step.targets_entered:
            outcomes[marks & (marks - 1) == 0] = ALWAYS  # one block holds them all
        return children & ~erased | self.apart & erased, outcomes

    def _joined(self, states: Int64s, tail: int, head: int) -> Int64s:
        """The states with the blocks of two slots made one, under the root that leaves later."""
        first, second = states >> 4 * tail & 15, states >> 4 * head & 15
        change = first ^ second
        old = np.where(self._departures[first] < self._departures[second], first, second)
        differs = states ^ old * self._ones
        differs |= differs >> 2
        members = ~(differs | differs >> 1) & self._ones
        mark = states >> (self._first_mark + old) & 1
        renamed = states ^ members * change ^ mark << (self._first_mark + old)
        return renamed | mark << (self._first_mark + (old ^ change))
