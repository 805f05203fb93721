"""The state of `partition` for a frontier that two words cannot hold.

    first words   a byte for each slot: its root XOR its own number
    last word     one bit a slot, set on a root whose block holds a terminal; then the failed risks

No search could keep every state of such a frontier, but one that drops the light states can.
"""

from numpy import uint64

from netrel.engine.arrays import Int64s
from netrel.engine.frontier.plan import Step
from netrel.engine.frontier.state import UNDECIDED
from netrel.engine.jit import inline
from netrel.engine.problem import ALWAYS, NEVER

_ONES = 0x0101010101010101
_OWN = 0x0706050403020100


def words(slots: int) -> int:
    """The length of a state: always more than that of `partition`, by which the kernel tells them apart."""
    return max((slots + 7) // 8, 2) + 1


@inline
def expand(
    states: Int64s, step: Step, slots: int, departures: Int64s, children: Int64s, outcomes: Int64s
) -> None:
    """As `partition.expand`."""
    last, marks = uint64(states.shape[1] - 1), (1 << slots) - 1
    tail_word, tail_shift = uint64(step.tail >> 3), (step.tail & 7) * 8
    head_word, head_shift = uint64(step.head >> 3), (step.head & 7) * 8
    leaving = 0 if step.risk else (1 << step.tail | 1 << step.head) & ~step.outlets
    keep_tail = ~((leaving >> step.tail & 1) * 63 << tail_shift)
    keep_head = ~((leaving >> step.head & 1) * 63 << head_shift)
    keep_bits = marks | step.open_risks << slots
    all_entered = 0 if step.risk else step.source_entered & step.targets_entered

    for index in range(len(states)):
        high, low = uint64(2 * index), uint64(2 * index + 1)
        bits = states[index, last] | step.new_source | step.new_targets
        children[low, last] = (bits | step.risk << slots) & keep_bits
        outcomes[low] = NEVER if bits & leaving else UNDECIDED

        one = states[index, tail_word] >> tail_shift & 63 ^ step.tail
        other = states[index, head_word] >> head_shift & 63 ^ step.head
        other = one if step.risk or bits >> slots & step.threats else other
        new = one if departures[uint64(one)] > departures[uint64(other)] else other
        old = one ^ other ^ new
        for word in range(last):
            fields = states[index, word]
            differs = fields ^ (_OWN + 8 * word * _ONES) ^ old * _ONES
            same = ~(differs + 63 * _ONES) >> 6 & _ONES  # any bit of a field carries into its seventh
            children[low, word], children[high, word] = fields, fields ^ same * (old ^ new)
        for child in (high, low):
            children[child, tail_word] &= keep_tail
            children[child, head_word] &= keep_head
        bits = bits & ~(1 << old) | (bits >> old & 1) << new
        children[high, last] = bits & keep_bits
        marked = bits & marks
        united = all_entered & (marked & (marked - 1) == 0)
        outcomes[high] = ALWAYS if united else NEVER if bits & leaving else UNDECIDED
