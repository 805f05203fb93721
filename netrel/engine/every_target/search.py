"""Find the states of a mesh, a level at a time.

A state is a column of bytes. For each slot it has the *root* of the slot's block: the member that leaves
the frontier last, which is the source if the block holds it. Then it has the flags of the open risks.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.engine.arrays import Floats, Int32s, Int64s
from netrel.engine.every_target.steps import Step, Steps

Bytes = NDArray[np.uint8]

UP, DOWN = 0, 1
TAIL_IF_UP, HEAD_IF_UP, EITHER_IF_UP, TAIL_IF_DOWN, HEAD_IF_DOWN = range(5)
"""The rows of `Level.roots`, which are the fields of `merging.Ends`."""


class Level(NamedTuple):
    """One step, from the states before it to the `size` states after it."""

    step: Step
    children: Int32s
    """In the rows UP and DOWN, what each state becomes. `size` stands for a state that was dropped."""
    size: int
    roots: Bytes
    """In each state, the roots of the branch's ends after the decision. A risk has none."""


class Search(NamedTuple):
    levels: list[Level]
    slots: int
    dropped: float
    """The mass of all the states that were dropped."""
    states: int


def search(
    plan: Steps, chances: Sequence[tuple[float, float]], most: int, report: Callable[[float], None]
) -> Search:
    """Keep the `most` heaviest states of each level. `chances` has those of each step, up and down."""
    states = np.zeros((plan.slots + plan.flags, 1), np.uint8)
    states[: plan.slots, 0] = range(plan.slots)
    departures = np.zeros(plan.slots, np.int64)
    masses: Floats = np.ones(1)
    levels, dropped = [], 0.0
    for step, chance in zip(plan.steps, chances, strict=True):
        both = np.concatenate((states, states), axis=1)
        if step.flag is None:
            roots = _decide(step, both, departures)
        else:
            both[plan.slots + step.flag, len(masses) :] = 1
            roots = np.empty((0, 0), np.uint8)
        kept, children = _distinct(both)
        masses = np.bincount(children, np.multiply.outer(chance, masses).ravel()).astype(float, copy=False)
        if len(kept) > most:
            ranked = np.argpartition(masses, -most)
            heavy = np.sort(ranked[-most:])
            dropped += float(masses[ranked[:-most]].sum())
            renumbered = np.full(len(kept), most, np.int32)
            renumbered[heavy] = np.arange(most)
            kept, masses, children = kept[heavy], masses[heavy], renumbered.take(children)
        states = both.take(kept, axis=1)
        levels.append(Level(step, children.reshape(2, -1), len(kept), roots))
        report(len(levels) / len(plan.steps))
    return Search(levels, plan.slots, dropped, sum(level.size for level in levels))


def _decide(step: Step, both: Bytes, departures: Int64s) -> Bytes:
    """Let the branch be up in the first half of `both`, and down in the second. Gives `Level.roots`."""
    count, slots = both.shape[1] // 2, len(departures)
    blocks, flags = both[:slots, :count], both[slots:, :count]
    departures[step.tail], departures[step.head] = step.tail_departs, step.head_departs
    roots = np.empty((5, count), np.uint8)
    tail = roots[TAIL_IF_DOWN] = blocks[step.tail]
    head = roots[HEAD_IF_DOWN] = blocks[step.head]
    if step.threats:
        head = np.where(flags[list(step.threats)].any(axis=0), tail, head)  # it joins nothing
    new = np.where(departures.take(tail) > departures.take(head), tail, head)
    old = tail ^ head ^ new
    blocks ^= (blocks == old).view(np.uint8) * (old ^ new)
    roots[TAIL_IF_UP] = roots[EITHER_IF_UP] = blocks[step.tail]
    roots[HEAD_IF_UP] = blocks[step.head]
    if step.tail_flag is not None:
        roots[EITHER_IF_UP] = np.where(flags[step.tail_flag], roots[HEAD_IF_UP], roots[TAIL_IF_UP])
    for slot in step.leaving:
        both[slot] = slot
    for flag in step.closing:
        both[slots + flag] = 0
    return roots


def _distinct(states: Bytes) -> tuple[NDArray[np.intp], Int32s]:
    """One column of each kind, and for each column the place of its kind among those.

    Sorting by a hash brings equal states together. Neighbours are then compared in full, so a clash of
    hashes may keep a state twice, and can never merge two that differ.
    """
    count = states.shape[1]
    hashes = np.einsum("i,ij->j", _multipliers(len(states)), states)
    index_bits = np.uint64((1 << count.bit_length()) - 1)
    keys = hashes & ~index_bits | np.arange(count, dtype=np.uint64)
    keys.sort()
    order = (keys & index_bits).astype(np.intp)
    in_order = states.take(order, axis=1)
    first = np.ones(count, bool)
    (in_order[:, 1:] != in_order[:, :-1]).any(axis=0, out=first[1:])
    kinds = np.empty(count, np.int32)
    kinds[order] = first.cumsum(dtype=np.int32) - 1
    return order[first], kinds


@cache
def _multipliers(count: int) -> NDArray[np.uint64]:
    """Numbers with no simple relation between them."""
    return np.array([pow(0x9E3779B97F4A7C15, row + 1, 2**64 - 59) for row in range(count)], np.uint64)
