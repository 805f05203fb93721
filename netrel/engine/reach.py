"""The general frontier state, which serves one-way links too. Runs as plain Python and under Numba.

A state says all that the decided links mean for the undecided ones. It is a row of bit masks:

    FED           the slots that the source reaches
    FAILED        the open risks that have failed
    NEED_COUNT    how many needs follow the columns
    columns       for each slot that is not fed, the other slots that reach it
    needs         for each target that is not fed yet, the slots that reach it: one of them must be fed

What can no longer matter is erased, so that equivalent states are equal: a slot with no links in is
dropped from the masks, a slot with no links out loses its column, and a need that another implies goes.
"""

from typing import Any

from netrel.engine.plan import Step
from netrel.engine.problem import ALWAYS, NEVER

FED, FAILED, NEED_COUNT, COLUMNS = range(4)
UNDECIDED = 2


def advance(state: Any, slots: int, step: Step, works: bool) -> int:
    """Apply one branch of `step` to `state`, which has room for two more needs.

    Returns NEVER or ALWAYS if that settles the question, and UNDECIDED otherwise.
    """
    needs = COLUMNS + slots
    end = needs + state[NEED_COUNT]
    if step.risk:
        if not works:
            state[FAILED] |= step.risk
        return UNDECIDED

    fed = state[FED] | step.new_source
    for slot in (step.tail, step.head):
        if step.new_targets >> slot & 1:
            state[end] = 1 << slot
            end += 1
    if works and not state[FAILED] & step.threats:
        tail, head = step.tail, step.head
        for _ in range(1 + step.two_way):
            if fed >> tail & 1:
                for slot in range(slots):
                    if slot == head or state[COLUMNS + slot] >> head & 1:
                        fed |= 1 << slot
                        state[COLUMNS + slot] = 0
                for index in range(end - 1, needs - 1, -1):
                    if state[index] >> head & 1:
                        end -= 1
                        state[index] = state[end]
            elif not fed >> head & 1:
                upstream = state[COLUMNS + tail] | 1 << tail
                for index in range(COLUMNS, end):
                    state[index] |= upstream & -(state[index] >> head & 1)
                state[COLUMNS + head] |= upstream
            tail, head = head, tail

    if end == needs and step.targets_entered:
        return ALWAYS
    state[FED] = fed & step.outlets
    state[FAILED] &= step.open_risks
    if step.source_entered and not state[FED]:
        return NEVER

    # Sort the needs: a subset is the smaller number, so it comes before the needs that it implies.
    for index in range(needs, end):
        need = state[index] & step.inlets
        if not need:
            return NEVER
        place = index
        while place > needs and state[place - 1] > need:
            state[place] = state[place - 1]
            place -= 1
        state[place] = need
    kept = needs
    decisive = step.inlets if step.targets_entered else 0  # feeding one of these slots meets every need
    for index in range(needs, end):
        implied = False
        for earlier in range(needs, kept):
            implied |= not state[earlier] & ~state[index]
        if not implied:
            decisive &= state[index]
            state[kept] = state[index]
            kept += 1
    state[NEED_COUNT] = kept - needs
    for slot in range(slots):
        state[COLUMNS + slot] &= step.inlets & ~decisive & ~(1 << slot) & -(step.outlets >> slot & 1)
    return UNDECIDED
