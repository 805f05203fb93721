"""The general frontier state, which serves one-way links too.

A state says all that the decided links mean for the undecided ones, in bit masks of slots and risks.
What can no longer matter is erased, so that equivalent states are equal: a slot with no links in is
dropped from the masks, a slot with no links out loses its column, and a need that another implies goes.
"""

from typing import TYPE_CHECKING, NamedTuple

from netrel.engine.frontier.plan import Step
from netrel.engine.problem import ALWAYS, NEVER

if TYPE_CHECKING:
    from netrel.engine.arrays import Int64s

UNDECIDED = 2
"""The outcome of a branch that is neither NEVER nor ALWAYS. A level's states are numbered from here."""


class State(NamedTuple):
    fed: int
    """The slots that the source reaches."""
    failed: int
    """The open risks that have failed."""
    columns: tuple[int, ...]
    """For each slot that is not fed, the other slots that reach it."""
    needs: tuple[int, ...]
    """For each target that is not fed yet, the slots that reach it: one of them must be fed."""


def advance(state: State, step: Step, works: bool) -> State | int:
    """The state after one branch of `step`; NEVER or ALWAYS if that settles the question."""
    if step.risk:
        return state if works else state._replace(failed=state.failed | step.risk)
    fed, columns = state.fed | step.new_source, list(state.columns)
    needs = [*state.needs, *(1 << slot for slot in (step.tail, step.head) if step.new_targets >> slot & 1)]
    if works and not state.failed & step.threats:
        arcs = [(step.tail, step.head)]
        if step.two_way:
            arcs.append((step.head, step.tail))
        for tail, head in arcs:
            beyond = [slot for slot, column in enumerate(columns) if slot == head or column >> head & 1]
            if fed >> tail & 1:
                for slot in beyond:
                    fed, columns[slot] = fed | 1 << slot, 0
                needs = [need for need in needs if not need >> head & 1]
            elif not fed >> head & 1:
                upstream = columns[tail] | 1 << tail
                for slot in beyond:
                    columns[slot] |= upstream
                needs = [need | upstream if need >> head & 1 else need for need in needs]
    if step.targets_entered and not needs:
        return ALWAYS
    count, decisive = tidy_needs(needs, len(needs), step)
    if count < 0 or (step.source_entered and not fed & step.outlets):
        return NEVER
    rows = step.inlets & ~decisive
    columns = [
        column & rows & ~(1 << slot) if step.outlets >> slot & 1 else 0 for slot, column in enumerate(columns)
    ]
    return State(fed & step.outlets, state.failed & step.open_risks, tuple(columns), tuple(needs[:count]))


def tidy_needs(needs: "list[int] | Int64s", count: int, step: Step) -> tuple[int, int]:
    """Sort the first `count` needs in place, and drop the implied ones. Runs under Numba too.

    Returns how many are left, or −1 if one can never be met; and the slots any of which, once fed,
    would meet them all.
    """
    for index in range(count):
        need, place = needs[index] & step.inlets, index
        if not need:
            return -1, 0
        while place and needs[place - 1] > need:
            needs[place] = needs[place - 1]
            place -= 1
        needs[place] = need
    kept, decisive = 0, step.inlets if step.targets_entered else 0
    for index in range(count):  # a subset is the smaller number, so it comes before what it implies
        implied = False
        for earlier in range(kept):
            implied |= not needs[earlier] & ~needs[index]
        if not implied:
            decisive &= needs[index]
            needs[kept] = needs[index]
            kept += 1
    return kept, decisive
