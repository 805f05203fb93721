"""The general state of `netrel.engine.frontier.state`, packed into words and updated a word at a time.

    word 0      the fed slots, and above them the failed risks
    columns     a field of `slots` bits for each slot, as many to a word as fit
    needs       fields likewise, in rising order; the unused ones are 0

Multiplying a word's low field bits by a mask writes that mask into all those fields at once.
"""

from numpy import uint64

from netrel.engine.arrays import Int64s
from netrel.engine.frontier.plan import Step
from netrel.engine.frontier.state import UNDECIDED, tidy_needs
from netrel.engine.jit import inline, trailing_zeros
from netrel.engine.problem import ALWAYS, NEVER

_tidy_needs = inline(tidy_needs)


def words(slots: int, needs: int) -> int:
    """The length of a state that has room for `needs`."""
    per_word = 64 // slots
    column_words = (slots + per_word - 1) // per_word
    need_words = (needs + per_word - 1) // per_word
    return 1 + column_words + need_words


@inline
def expand(
    states: Int64s, step: Step, slots: int, scratch: Int64s, children: Int64s, outcomes: Int64s
) -> int:
    """As `partition.expand`. Returns the most needs in any child."""
    per_word, field = 64 // slots, (1 << slots) - 1
    first_need = 1 + (slots + per_word - 1) // per_word
    given, needs, keep, slot_at = scratch[0], scratch[1], scratch[2], scratch[3]
    ones = 0
    for place in range(per_word):
        ones |= 1 << place * slots
        slot_at[place * slots] = place
    for slot in range(slots):  # which bits of its column still matter after the step
        word = 1 + slot // per_word
        kept = step.inlets & ~(1 << slot) if step.outlets >> slot & 1 else 0
        keep[word] = (keep[word] if slot % per_word else 0) | kept << slot % per_word * slots
    tail_at = (step.tail, uint64(1 + step.tail // per_word), step.tail % per_word * slots)
    head_at = (step.head, uint64(1 + step.head // per_word), step.head % per_word * slots)

    most = 0
    for index in range(len(states)):
        known = 0  # unpack the state's needs, and add those of the targets that enter
        for word in range(first_need, states.shape[1]):
            bits = uint64(states[index, uint64(word)])
            while bits:
                given[uint64(known)] = bits & uint64(field)
                known, bits = known + 1, bits >> uint64(slots)
        for slot in (step.tail, step.head):
            if step.new_targets >> slot & 1:
                given[uint64(known)] = 1 << slot
                known += 1

        for branch in range(2):
            child, count = uint64(2 * index + branch), known
            row = children[child]
            for word in range(1, first_need):
                row[word] = states[index, word]
            for need in range(known):
                needs[need] = given[need]
            fed = states[index, 0] & field | step.new_source
            failed = states[index, 0] >> slots | step.risk * branch
            arcs = 0 if branch or step.risk or failed & step.threats else 1 + step.two_way
            for arc in range(arcs):
                tail, tail_word, tail_shift = head_at if arc else tail_at
                head, head_word, head_shift = tail_at if arc else head_at
                if fed >> head & 1:
                    continue
                row[head_word] |= 1 << head + head_shift  # for now, the head is among those that it reaches
                if fed >> tail & 1:  # all that the head reaches is fed, and its needs are met
                    for word in range(1, first_need):
                        hits = row[word] >> head & ones
                        row[word] &= ~(hits * field)
                        while hits:
                            fed |= 1 << (word - 1) * per_word + slot_at[uint64(trailing_zeros(hits))]
                            hits &= hits - 1
                    unmet = 0
                    for need in range(count):
                        needs[uint64(unmet)] = needs[need]
                        unmet += ~needs[need] >> head & 1
                    count = unmet
                else:  # whatever reaches the tail now reaches all that the head does
                    upstream = row[tail_word] >> tail_shift & field | 1 << tail
                    for word in range(1, first_need):
                        row[word] |= (row[word] >> head & ones) * upstream
                    for need in range(count):
                        needs[need] |= upstream & -(needs[need] >> head & 1)

            if step.targets_entered and not count:
                outcomes[child] = ALWAYS
                continue
            count, decisive = _tidy_needs(needs, count, step)
            fed &= step.outlets
            outcomes[child] = NEVER if count < 0 or (step.source_entered and not fed) else UNDECIDED
            most = max(most, count)
            row[0] = fed | (failed & step.open_risks) << slots
            for word in range(1, first_need):
                row[word] &= keep[word] & ~(decisive * ones)
            start = 0  # pack the needs again
            for word in range(first_need, len(row)):
                packed = 0
                for need in range(min(count, start + per_word) - 1, start - 1, -1):
                    packed = packed << slots | needs[uint64(need)]
                row[uint64(word)], start = packed, start + per_word
    return most
