"""The general states of `netrel.engine.reach`, packed into words for the compiled search.

A packed state is a run of fields of `slots` bits: the failed risks, the fed slots, the columns, the needs.
"""

from typing import Any

from netrel.engine import reach
from netrel.engine.jit import inline
from netrel.engine.plan import Step
from netrel.engine.reach import COLUMNS, FAILED, FED, NEED_COUNT, UNDECIDED

_advance = inline(reach.advance)


def words(slots: int, risk_bits: int, needs: int) -> int:
    fields = -(-risk_bits // slots) + 1 + slots + needs
    return -(-fields // (64 // slots))


@inline
def expand(
    states: Any, step: Step, slots: int, risk_bits: int, rows: Any, children: Any, outcomes: Any
) -> int:
    """As `partition.expand`, with three scratch `rows`. Returns the most needs in any child."""
    per_word, risk_fields, field = 64 // slots, -(-risk_bits // slots), (1 << slots) - 1
    shift = risk_fields + 1 - COLUMNS  # from a place in a row to its field
    parent, row, fields = rows[0], rows[1], rows[2]
    most = 0
    for index in range(len(states)):
        count = 0
        for word in range(states.shape[1]):
            bits = states[index, word]
            for _ in range(per_word):
                fields[count] = bits & field
                bits >>= slots
                count += 1
        parent[FAILED] = 0
        for part in range(risk_fields):
            parent[FAILED] |= fields[part] << part * slots
        parent[FED] = fields[risk_fields]
        end = COLUMNS
        while end + shift < count and (end < COLUMNS + slots or fields[end + shift]):
            parent[end] = fields[end + shift]
            end += 1
        parent[NEED_COUNT] = end - COLUMNS - slots

        for branch in range(2):
            child = 2 * index + branch
            for place in range(end):
                row[place] = parent[place]
            outcomes[child] = _advance(row, slots, step, branch == 0)
            if outcomes[child] != UNDECIDED:
                continue
            most = max(most, row[NEED_COUNT])
            for part in range(risk_fields):
                fields[part] = row[FAILED] >> part * slots & field
            fields[risk_fields] = row[FED]
            used = COLUMNS + slots + row[NEED_COUNT] + shift
            for place in range(risk_fields + 1, used):
                fields[place] = row[place - shift]
            for word in range(children.shape[1]):
                bits = 0
                for place in range(min(used, (word + 1) * per_word) - 1, word * per_word - 1, -1):
                    bits = bits << slots | fields[place]
                children[child, word] = bits
    return most
