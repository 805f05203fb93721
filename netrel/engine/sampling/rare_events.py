"""Rare-event simulation of network failure, for every kind of model.

Picture every component failed at time 0 and repaired after an exponential time of rate `−ln q`. At time 1
the network has its true distribution, so the unreliability is the chance that it is still down by then.
Early on that is likely. A history that is still down is cloned, with its weight shared among the clones,
so that the rare ones which last are seen often (multilevel splitting).

A history only knows the nodes reached so far and the *blockers*: the failed components on their edge.
Nothing else is drawn until the search meets it. The chance that no blocker is repaired before time 1 is
known exactly, and is scored at once; only the histories in which one is repaired are simulated. The
estimate is unbiased whatever the times and goals are: they affect only its variance.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from netrel.engine.arrays import Floats, Int32s, UInt32s
from netrel.engine.jit import inline, kernel

_REPAIRED = -1
"""A component's `seen` is otherwise the level at which it was last known to be down."""

_LEVEL, _CLONES, _ARCS, _BLOCKERS, _TRAIL, _REACHED, _MISSING = range(7)
"""A frame's counts: its level, clones to start, blocked arcs, blockers, notes, nodes fed, targets not fed."""
_WEIGHT, _CLONE_WEIGHT, _RATE = range(3)
"""A frame's real numbers: its own weight, each clone's weight, and its blockers' summed rate of repair."""


class Graph(NamedTuple):
    """Node v has the arcs from `first_arc[v]` up to `first_arc[v + 1]`, and an arc its parts likewise."""

    first_arc: UInt32s
    arc_head: UInt32s
    first_part: UInt32s
    arc_parts: UInt32s
    """The parts that must all work for an arc to conduct."""
    is_target: NDArray[np.int8]


class Levels(NamedTuple):
    """When histories are cloned. Level 0 is time 0, and the last is time 1."""

    times: Floats
    down: Floats
    """`down[level, part]` is the part's chance of being down at the level's time."""
    goals: Floats
    """About what a clone that reaches each level should weigh."""


class Batch(NamedTuple):
    """What some roots and their clones have scored."""

    totals: Floats
    """The summed estimates of being down at each level."""
    squares: float
    """The sum of the squares of the roots' estimates at the last level, in units of its goal."""
    effort: int


@inline
def _uniform(seed: uint64) -> tuple[uint64, float]:
    """SplitMix64: the next seed, and a number strictly between 0 and 1."""
    seed += uint64(0x9E3779B97F4A7C15)
    bits = (seed ^ seed >> uint64(30)) * uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> uint64(27)) * uint64(0x94D049BB133111EB)
    return seed, (np.int64((bits ^ bits >> uint64(31)) >> uint64(12)) + 0.5) * 2.0**-52


@inline
def _note(seen: Int32s, trail: Int32s, length: int, part: int, value: int) -> int:
    """Set `seen[part]`, and note its old value on the `trail`, to be undone. Returns the trail's length."""
    trail[uint64(length), 0], trail[uint64(length), 1] = part, seen[part]
    seen[part] = value
    return length + 1


@kernel
def simulate(graph: Graph, rates: Floats, schedule: Levels, roots: int, seed: uint64) -> Batch:
    """Follow `roots` independent histories, which start at level 1, and their clones. Node 0 is the source.

    A history of weight w that is down at time t, and whose blockers' `rates` add up to λ, scores
    w · exp(−λ · (1 − t)). Of its weight, the share 1 − exp(−λ · Δt) goes to clones in each later span Δt.
    """
    first_arc, arc_head, first_part, arc_parts, is_target = graph
    times, down, goals = schedule
    levels, parts, arcs = len(times), len(rates), len(arc_head)
    seen, listed = np.zeros(parts, np.int32), np.zeros(parts, np.int64)
    reached, order = np.zeros(len(is_target), np.uint8), np.empty(len(is_target), np.uint32)
    trail, todo = np.empty((2 * levels * parts + 1, 2), np.int32), np.empty(arcs + 1, np.uint32)
    # One frame for each history on the way from the root to the present one.
    frames, reals = np.zeros((levels + 1, 7), np.int64), np.zeros((levels + 1, 3))
    blocked, causes = np.empty((levels + 1, arcs + 1), np.uint32), np.empty(arcs + 1, np.uint32)
    blockers, totals = np.empty((levels + 1, parts + 1), np.uint32), np.zeros(levels)

    reached[0], order[0] = 1, 0
    for arc in range(first_arc[1]):
        blocked[0, arc] = arc
    frames[0, _LEVEL], frames[0, _CLONES], frames[0, _ARCS], frames[0, _REACHED] = 1, roots, first_arc[1], 1
    for target in is_target:
        frames[0, _MISSING] += target
    reals[0, _CLONE_WEIGHT] = 1.0
    depth, length, count = 0, 0, 1  # the present frame, the notes on the trail, the nodes reached
    effort, score, squares = 0, 0.0, 0.0
    while True:
        level = frames[depth, _LEVEL]
        if not depth:
            squares, score = squares + (score / goals[-1]) ** 2, 0.0
        if not frames[depth, _CLONES]:
            if not depth:
                return Batch(totals, squares, effort)
            if level + 1 == levels:
                depth -= 1
                continue
            # The weight whose first repair falls before the next level goes to new clones.
            hazard = reals[depth, _RATE] * (times[level + 1] - times[level])
            flow = -math.expm1(-hazard) * reals[depth, _WEIGHT]
            reals[depth, _WEIGHT] *= math.exp(-hazard)
            goal = max(goals[level + 1], totals[level + 1] / roots)  # a goal far too low would clone forever
            seed, chance = _uniform(seed)
            clones = int(flow / goal + chance)
            frames[depth, _LEVEL], frames[depth, _CLONES] = level + 1, clones
            reals[depth, _CLONE_WEIGHT] = flow / clones if flow >= goal else goal
            effort += 3
            continue

        # Start a clone from this frame's state.
        frames[depth, _CLONES] -= 1
        while length > frames[depth, _TRAIL]:
            length -= 1
            seen[uint64(trail[length, 0])] = trail[length, 1]
        while count > frames[depth, _REACHED]:
            count -= 1
            reached[order[count]] = 0
        if depth:  # Pick the first blocker in the list to be repaired in this span, given that one is.
            span = times[level] - times[level - 1]
            seed, chance = _uniform(seed)
            rest = -math.log1p(chance * math.expm1(-reals[depth, _RATE] * span)) / span
            picked = False
            for index in range(frames[depth, _BLOCKERS]):
                part = blockers[depth, index]
                rest -= rates[part]
                now = not picked and (rest <= 0 or index + 1 == frames[depth, _BLOCKERS])
                length = _note(seen, trail, length, part, _REPAIRED if now else level - picked)
                picked |= now

        # Spread from the blocked arcs, depth first, drawing each component when it is met.
        waiting, stuck, missing = frames[depth, _ARCS], 0, frames[depth, _MISSING]
        for index in range(waiting):
            todo[index] = blocked[depth, index]
        effort += waiting + 5
        while waiting and missing:
            waiting -= 1
            arc = todo[uint64(waiting)]
            head = arc_head[arc]
            if reached[head]:
                continue
            for entry in range(first_part[arc], first_part[arc + 1]):
                part = arc_parts[entry]
                if _REPAIRED < seen[part] < level:
                    seed, chance = _uniform(seed)
                    stays = chance * down[uint64(seen[part]), part] < down[uint64(level), part]
                    length = _note(seen, trail, length, part, level if stays else _REPAIRED)
                if seen[part] == level:
                    blocked[depth + 1, stuck], causes[stuck] = arc, part
                    stuck += 1
                    break
            else:
                reached[head], order[uint64(count)] = 1, head
                count, missing = count + 1, missing - is_target[head]
                for onward in range(first_arc[head], first_arc[head + 1]):
                    todo[uint64(waiting)] = onward
                    waiting += 1
                effort += np.int64(first_arc[head + 1]) - np.int64(first_arc[head])
        if not missing:
            continue

        # Still down: this history gets a frame, and scores the chance that nothing more happens.
        weight, depth = reals[depth, _CLONE_WEIGHT], depth + 1
        kept, distinct, rate = 0, 0, 0.0
        for index in range(stuck):
            arc, part = blocked[depth, index], causes[index]
            if not reached[arc_head[arc]]:
                blocked[depth, kept] = arc
                kept += 1
                if listed[part] != effort and rates[part] > 0:
                    listed[part], blockers[depth, distinct] = effort, part
                    distinct, rate = distinct + 1, rate + rates[part]
        frames[depth, _LEVEL], frames[depth, _CLONES], frames[depth, _ARCS] = level, 0, kept
        frames[depth, _BLOCKERS], frames[depth, _TRAIL] = distinct, length
        frames[depth, _REACHED], frames[depth, _MISSING] = count, missing
        reals[depth, _WEIGHT], reals[depth, _RATE] = weight, rate
        for later in range(level, levels):
            totals[later] += weight * math.exp(-rate * (times[later] - times[level]))
        score += weight * math.exp(-rate * (times[-1] - times[level]))
