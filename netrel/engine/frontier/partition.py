"""The fast frontier state, for two-way links: a partition of the frontier.

A state says which frontier nodes the decided links have joined into blocks. A block is named after its
*root*: the slot of the member that leaves the frontier last. So a leaving node renames nothing, and a
block ends exactly when its root leaves. A state is two 64-bit words:

    word 0   five bits for each of slots 0 to 11: its root XOR its own number, so a root reads 0
    word 1   the same for the further slots; then one bit a slot, set on a root whose block holds a
             terminal; then one bit for each open risk that has failed

With two-way links the source is a terminal like any other: the network works when one block holds all.
"""

import numpy as np

from netrel.engine.arrays import Int64s
from netrel.engine.frontier.plan import Step
from netrel.engine.frontier.state import UNDECIDED
from netrel.engine.jit import inline
from netrel.engine.problem import ALWAYS, NEVER

WORDS = 2

_PER_WORD = 12
_ONES = sum(1 << 5 * field for field in range(_PER_WORD))
_OWN_0 = sum(field << 5 * field for field in range(_PER_WORD))
_OWN_1 = sum(_PER_WORD + field << 5 * field for field in range(_PER_WORD))


def fits(slots: int, risk_bits: int) -> bool:
    """Whether two words hold such a state."""
    return 5 * max(slots - _PER_WORD, 0) + slots + risk_bits <= 64


@inline
def _root(first: int, second: int, slot: int) -> int:
    word = first if slot < _PER_WORD else second
    field = (word >> (slot % _PER_WORD * 5)) & 31
    return field ^ slot


@inline
def _fields(slot: int) -> tuple[int, int]:
    """The slot's five bits, in each of the two words."""
    field = 31 << slot % _PER_WORD * 5
    return (field, 0) if slot < _PER_WORD else (0, field)


@inline
def _renamed(word: int, own: int, ones: int, old: int, new: int) -> int:
    """Rename the root in all twelve fields at once: find the fields that differ from `old` in no bit."""
    differs = word ^ own ^ (old * ones)
    low_bits = 15 * ones
    nonzero = ((differs & low_bits) + low_bits) | differs  # any low bit carries into its field's top bit
    same = (~nonzero >> 4) & ones
    return word ^ (same * (old ^ new))


@inline
def expand(
    states: Int64s, step: Step, slots: int, departures: Int64s, children: Int64s, outcomes: Int64s
) -> None:
    """Write each state's child for a working signal, then for a failed one, and their outcomes.

    `departures[slot]` is when the slot's node leaves the frontier.
    """
    marks_at = 5 * max(slots - _PER_WORD, 0)
    risks_at = marks_at + slots
    if step.risk:
        for index in range(len(states)):
            for branch in range(2):
                child = np.uint64(2 * index + branch)
                children[child, 0] = states[index, 0]
                children[child, 1] = states[index, 1] | step.risk * branch << risks_at
                outcomes[child] = UNDECIDED
        return

    ones = _ONES & ((1 << marks_at) - 1)
    marks = ((1 << slots) - 1) << marks_at
    entering, threats = (step.new_source | step.new_targets) << marks_at, step.threats << risks_at
    leaving = ((1 << step.tail | 1 << step.head) & ~step.outlets) << marks_at
    below_risks = (1 << (risks_at - 1)) * 2 - 1  # in two moves, since a shift by 64 is undefined
    keep_0, keep_1 = -1, below_risks | (step.open_risks << risks_at)
    for slot in (step.tail, step.head):
        if not step.outlets >> slot & 1:
            keep_0, keep_1 = keep_0 & ~_fields(slot)[0], keep_1 & ~_fields(slot)[1]
    all_entered = step.source_entered & step.targets_entered

    for index in range(len(states)):
        high, low = np.uint64(2 * index), np.uint64(2 * index + 1)
        first, second = states[index, 0], states[index, 1] | entering
        children[low, 0], children[low, 1] = first & keep_0, second & keep_1
        outcomes[low] = NEVER if second & leaving else UNDECIDED  # a terminal's block ends, cut off

        one, other = _root(first, second, step.tail), _root(first, second, step.head)
        other = one if second & threats else other  # a failed risk: the link joins nothing
        new = one if departures[np.uint64(one)] > departures[np.uint64(other)] else other
        old = one ^ other ^ new
        first = _renamed(first, _OWN_0, _ONES, old, new)
        second = _renamed(second, _OWN_1, ones, old, new)
        mark = (second >> (marks_at + old)) & 1
        second = (second & ~(1 << (marks_at + old))) | (mark << (marks_at + new))
        children[high, 0], children[high, 1] = first & keep_0, second & keep_1
        marked = second & marks
        united = all_entered & (marked & (marked - 1) == 0)  # a single block holds terminals
        outcomes[high] = ALWAYS if united else NEVER if second & leaving else UNDECIDED
