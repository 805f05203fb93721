"""One level of the compiled search: branch every state, and merge the children that are equal."""

from typing import NamedTuple

import numpy as np
from numpy import uint64  # an unsigned index spares Numba the test for a negative one

from netrel.engine.arrays import Floats, Int32s, Int64s, UInt32s
from netrel.engine.frontier import packed_state, partition, wide_partition
from netrel.engine.frontier.plan import Step
from netrel.engine.frontier.state import UNDECIDED
from netrel.engine.jit import inline, kernel, leading_zeros, prefetch
from netrel.engine.problem import ALWAYS, NEVER

_BATCH = 128
"""States branched at a time: few enough to stay in the cache while their table cells are fetched."""

_MIX, _HALF = uint64(0x9E3779B97F4A7C15), uint64(32)


class _NextLevel(NamedTuple):
    """Where one thread merges its children."""

    shard: tuple[int, int]
    table: UInt32s
    states: Int64s
    masses: Floats


@inline
def _stirred(hashed: uint64, word: int) -> uint64:
    """The hash after one more word. Its upper bits are the good ones."""
    hashed ^= uint64(word)
    return (hashed ^ hashed >> uint64(29)) * _MIX


@inline
def _cell(hashed: uint64, table: UInt32s | Int32s) -> uint64:
    """Scale the hash's upper half to a place in `table`, with no division."""
    return (hashed >> _HALF) * uint64(np.uint32(len(table))) >> _HALF


@kernel
def branch_level(
    step_row: Int64s,
    layout: tuple[bool, int],
    departures: Int64s | None,
    states: Int64s,
    masses: Floats,
    chances: tuple[float, float],
    shard: tuple[int, int],
    table: UInt32s,
    merged: Int64s,
    merged_masses: Floats,
    count: int,
    arcs: Int32s,
) -> tuple[int, float, float, int]:
    """Branch `states`, whose probabilities are `masses`, and merge the children into `merged[count:]`.

    `layout` is (whether the states are general, their slots), and `departures` is None for general ones.
    Only the children whose hash falls in `shard`, (index, number of shards), are kept, so that threads
    share nothing that they write. If `arcs` is not empty it receives each child: NEVER, ALWAYS, or
    UNDECIDED plus its row in `merged`.

    Returns the new count (−1 if `merged` is full), the probabilities that ended in success and in
    failure, and the most needs in any child.
    """
    s = step_row  # an array is far quicker to pass to a kernel than a Step
    step = Step(s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7], s[8], s[9], s[10], s[11], s[12], s[13], s[14])
    general, slots = layout
    assert general == (departures is None)
    words, room = merged.shape[1], 2 * min(_BATCH, len(states))
    children, notes = np.empty((room, words), np.int64), np.empty((3, room), np.int64)
    scratch = np.empty((4, 66 + 64 // slots * states.shape[1] if general else 0), np.int64)
    if departures is not None and not step.risk:
        departures[step.tail], departures[step.head] = step.tail_departs, step.head_departs
    if not count:
        for cell in range(len(table)):
            table[cell] = 0

    success, failure, most = 0.0, 0.0, 0
    for start in range(0, len(states), _BATCH):
        parents, own = states[start : start + _BATCH], masses[start : start + _BATCH]
        outcomes = notes[0, : 2 * len(parents)]
        into = _NextLevel(shard, table, merged, merged_masses)
        if general or words > partition.WORDS:
            if departures is None:  # as for general states; Numba then compiles only the branch taken
                most = max(most, packed_state.expand(parents, step, slots, scratch, children, outcomes))
            else:
                wide_partition.expand(parents, step, slots, departures, children, outcomes)
            count = _merge(words, children, outcomes, own, chances, notes, into, count)
        elif departures is not None:  # the same call with a constant, for the compiler to unroll
            partition.expand(parents, step, slots, departures, children, outcomes)
            count = _merge(partition.WORDS, children, outcomes, own, chances, notes, into, count)
        if count < 0:
            break
        if step.targets_entered:
            success += _ended(ALWAYS, outcomes, own, chances)
        failure += _ended(NEVER, outcomes, own, chances)
        if len(arcs):
            for child in range(len(outcomes)):
                arcs[2 * start + child] = outcomes[child]
    return count, success, failure, most


@inline
def _merge(
    words: int,
    children: Int64s,
    outcomes: Int64s,
    masses: Floats,
    chances: tuple[float, float],
    notes: Int64s,
    into: _NextLevel,
    count: int,
) -> int:
    """Merge one batch. A cell of `table` is 0, or a row of `merged` plus one under spare bits of its hash."""
    own_shard, shards = into.shard
    table, merged, merged_masses = into.table, into.states, into.masses
    queue, hashes = notes[1], notes[2]
    row_bits = (1 << (64 - leading_zeros(len(merged)))) - 1
    # Short loops, one job each: a store whose address waits for a hash or a cache miss stalls what follows.
    for child in range(len(outcomes)):
        hashed = uint64(0)
        for word in range(words):
            hashed = _stirred(hashed, children[child, word])
        hashes[child] = hashed
    queued = uint64(0)
    for child in range(len(outcomes)):
        queue[queued] = child
        in_shard = (hashes[child] >> 31) & (shards - 1) == own_shard
        queued += uint64((outcomes[child] == UNDECIDED) & in_shard)
    if count + np.int64(queued) > len(merged):
        return -1
    for entry in range(queued):
        prefetch(table, _cell(uint64(hashes[uint64(queue[entry])]), table))

    for entry in range(queued):
        at = uint64(queue[entry])
        cell, tag = _cell(uint64(hashes[at]), table), hashes[at] & 0xFFFFFFFF & ~row_bits
        while True:
            held = np.int64(table[cell])
            if not held:
                row = uint64(count)
                count += 1
                table[cell] = tag | count
                for word in range(words):
                    merged[row, word] = children[at, word]
                merged_masses[row] = 0.0
                break
            if held & ~row_bits == tag:
                row, differs = uint64((held & row_bits) - 1), 0
                for word in range(words):
                    differs |= merged[row, word] ^ children[at, word]
                if not differs:
                    break
            cell = cell + uint64(1) if cell + uint64(1) < uint64(len(table)) else uint64(0)
        outcomes[at] = UNDECIDED + np.int64(row)
    for entry in range(queued):
        at = uint64(queue[entry])
        weight = masses[at >> uint64(1)] * (chances[1] if at & uint64(1) else chances[0])
        merged_masses[uint64(outcomes[at] - UNDECIDED)] += weight
    return count


@inline
def _ended(outcome: int, outcomes: Int64s, masses: Floats, chances: tuple[float, float]) -> float:
    """The mass of the children that have this `outcome`."""
    high = low = 0.0
    for index in range(len(masses)):
        high += masses[index] if outcomes[uint64(2 * index)] == outcome else 0.0
        low += masses[index] if outcomes[uint64(2 * index + 1)] == outcome else 0.0
    return high * chances[0] + low * chances[1]


@kernel
def reduce_level(arcs: Int32s, below: Int32s, condition: int, first_signal: int) -> tuple[Int32s, Int32s]:
    """Give each state of a level its signal, from its two `arcs` into the signals `below`.

    States with equal children share one gate, and a state whose children are equal needs none. Returns
    the signals, behind NEVER and ALWAYS as in `below`, and the new gates, numbered from `first_signal`.
    """
    size = len(arcs) // 2
    signals, gates = np.empty(UNDECIDED + size, np.int32), np.empty((size, 3), np.int32)
    signals[NEVER], signals[ALWAYS] = NEVER, ALWAYS
    table = np.zeros(2 * size + 1, np.int32)
    count = 0
    for state in range(size):
        high, low = below[arcs[2 * state]], below[arcs[2 * state + 1]]
        if high == low or (high == ALWAYS and low == NEVER):
            signals[UNDECIDED + state] = high if high == low else condition
            continue
        cell: int | np.int64 = np.int64(_cell(_stirred(_stirred(uint64(0), high), low), table))
        while table[cell] and (gates[table[cell] - 1, 1] != high or gates[table[cell] - 1, 2] != low):
            cell = cell + 1 if cell + 1 < len(table) else 0
        if not table[cell]:
            gates[count, 0], gates[count, 1], gates[count, 2] = condition, high, low
            count += 1
            table[cell] = count
        signals[UNDECIDED + state] = first_signal + table[cell] - 1
    return signals, gates[:count]
