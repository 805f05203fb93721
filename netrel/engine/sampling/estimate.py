"""Estimate the unreliability of cores that are beyond the exact search."""

import math
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import partial
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from netrel import progress
from netrel.engine.arrays import Floats
from netrel.engine.problem import ALWAYS, Core
from netrel.engine.sampling.rare_events import Batch, Graph, Levels, simulate
from netrel.runtime.pools import sampling_pool

_Z = 1.959963984540054  # the normal quantile of a 95 % interval

_MIN_ROOTS = 40_000
"""However steady the first histories look, a cut that they have not met may matter."""
_MAX_EFFORT = 1.5e10
"""Arcs visited, in a few minutes, before giving up on a precision of 1 %. A finer one gets more."""
_BATCH_EFFORT = 4e6
"""Arcs visited in one batch, which is what a worker takes at a time."""
_SURVIVAL = 0.4
"""The share of the histories that is still down one level later."""
_TINY = 1e-290
"""The smallest chance by which levels are spaced, so that no weight underflows."""


class Estimate(NamedTuple):
    """An unreliability with its 95 % interval, from `samples` independent histories."""

    value: float
    low: float
    high: float
    samples: int


def sample(
    cores: Sequence[Core],
    works: Sequence[float],
    fails: Sequence[float],
    seed: int,
    precision: float,
    offset: float,
) -> Estimate:
    """The chance that any of `cores` fails, given every signal's chances.

    Stops once the interval's half-width is at most `precision · (offset + estimate)`. Batches have their
    own seeds and are counted in order, so the result does not depend on the number of workers.
    """
    graph, signals = _as_graph(cores)
    rates = np.array([_rate(works[signal], fails[signal]) for signal in signals])

    levels, roots = _tuned(graph, rates, seed)

    unit = float(levels.goals[-1])
    total, squares, effort, samples = 0.0, 0.0, 0, 0
    most = _MAX_EFFORT * max(0.01 / precision, 1.0) ** 2
    batches = _in_order(partial(_batches, graph, rates, levels, roots, seed))
    with progress.task("Sampling") as report, closing(batches):
        while True:
            batch = next(batches)
            total += float(batch.totals[-1]) / unit
            squares += batch.squares
            effort += batch.effort
            samples += roots
            estimate = _estimate(total, squares, samples, unit)
            wanted = precision * (offset + estimate.value)
            half = max(estimate.high - estimate.value, estimate.value - estimate.low)
            # The half-width falls with the root of the samples. With no failure seen, a million will do.
            done = min(wanted / half, 1.0) ** 2 if total else samples / 1e6
            done = min(done, samples / _MIN_ROOTS)
            if done >= 1 or effort >= most:
                return estimate
            report(max(done, effort / most))


def _tuned(graph: Graph, rates: Floats, seed: int) -> tuple[Levels, int]:
    """The levels, and the roots in a batch. Pilot runs find how fast the chance of being down falls."""
    fastest = max(rates[np.isfinite(rates)].max(initial=0), 1.0)
    times = np.concatenate([[0.0], np.geomspace(0.1 / fastest, 1, 30)])
    goals = np.ones(len(times))
    affordable = max(2_000_000 // len(graph.arc_head), 50)
    for run in range(4):
        roots = min(affordable, 500 * (run + 1))
        levels = _levels(rates, times, goals)
        (pilot,) = _batches(graph, rates, levels, roots, seed, range(run, run + 1), stage=0)
        times, goals = _respaced(times, pilot.totals / roots)
    return _levels(rates, times, goals), max(int(_BATCH_EFFORT * roots / pilot.effort), 20)


def _batches(
    graph: Graph, rates: Floats, levels: Levels, roots: int, seed: int, numbers: range, stage: int = 1
) -> list[Batch]:
    """The batches with these `numbers`, each from its own seed. `stage` is 0 for the pilot runs."""
    streams = (np.random.SeedSequence(seed, spawn_key=(stage, number)) for number in numbers)
    return [simulate(graph, rates, levels, roots, own.generate_state(1, np.uint64)[0]) for own in streams]


def _in_order(run: Callable[[range], list[Batch]]) -> Generator[Batch, None, None]:
    """Batch 0, 1, 2 and so on, worked out ahead by the pool."""
    with sampling_pool() as pool:
        size = 8 if pool.remote else 1  # a task must be worth its journey
        tasks = (pool.submit(run, range(first, first + size)) for first in count(0, size))
        running = deque(islice(tasks, pool.width))
        while True:
            yield from pool.result(running.popleft())
            running.append(next(tasks))


def _estimate(total: float, squares: float, samples: int, unit: float) -> Estimate:
    """The mean of n = `samples` scores x, with the half-width z · s / √n + 3 · Σx² / (n · Σx).

    `total` is Σx and `squares` is Σx², with x in multiples of `unit`; s is their standard deviation.
    """
    if not total:  # A history scores at most 1, and above 0 at least as often as the network fails.
        return Estimate(0.0, 0.0, -math.expm1(math.log(0.025) / samples), samples)
    mean = total / samples
    spread = math.sqrt(max(squares / samples - mean**2, 0.0) / (samples - 1))
    # The second term counts only where a few histories carry the estimate, or all of them agree.
    half = _Z * spread + 3 * squares / total / samples
    return Estimate(
        min(mean * unit, 1.0), max(mean - half, 0.0) * unit, min((mean + half) * unit, 1.0), samples
    )


def _rate(works: float, fails: float) -> float:
    """The rate of repair, −ln q, that leaves a part down at time 1 with the chance q."""
    if fails > 0.5:
        return -math.log1p(-works)
    return -math.log(fails) if fails else math.inf


def _levels(rates: Floats, times: Floats, goals: Floats) -> Levels:
    down = np.vstack([np.ones(len(rates)), np.exp(-np.outer(times[1:], rates))])
    return Levels(times, down, goals)


def _respaced(times: Floats, chances: Floats) -> tuple[Floats, Floats]:
    """New times at which the chance of being down falls by equal factors, and those chances."""
    if not chances[1]:
        return np.array([0.0, 1.0]), np.ones(2)
    depths = np.maximum.accumulate(np.concatenate([[0.0], -np.log(np.clip(chances[1:], _TINY, 1))]))
    spans = max(round(depths[-1] / -math.log(_SURVIVAL)), 1)
    steps = np.linspace(0, depths[-1], spans + 1)
    inner = np.interp(steps[1:-1], depths, times)
    return np.concatenate([[0.0], inner, [1.0]]), np.exp(-steps)


def _as_graph(cores: Sequence[Core]) -> tuple[Graph, list[int]]:
    """All cores as one graph whose node 0 is every core's source, and the signal of each of its parts."""
    onward: list[list[tuple[int, list[int]]]] = [[]]
    is_target, parts = [False], dict[int, int]()
    for core in cores:
        number = [0 if node == core.source else len(onward) + node for node in range(len(core.nodes))]
        onward += [[] for _ in core.nodes]
        is_target += [node in core.targets for node in range(len(core.nodes))]
        for link in core.links:
            for tail, head in link.arcs():
                needs = (
                    signal for signal in (core.nodes[head], *link.risks, link.signal) if signal != ALWAYS
                )
                onward[number[tail]].append((number[head], [parts.setdefault(s, len(parts)) for s in needs]))

    # A search that heads for the targets soon finds a working route. It takes the last arc first.
    back: list[list[int]] = [[] for _ in onward]
    for tail, arcs in enumerate(onward):
        for head, _ in arcs:
            back[head].append(tail)
    queue = [node for node, wanted in enumerate(is_target) if wanted]
    distance = dict.fromkeys(queue, 0)
    for node in queue:
        for other in back[node]:
            if other not in distance:
                distance[other] = distance[node] + 1
                queue.append(other)
    arcs = [arc for own in onward for arc in sorted(own, key=lambda arc: -distance.get(arc[0], len(onward)))]
    graph = Graph(
        first_arc=np.cumsum([0, *map(len, onward)], dtype=np.uint32),
        arc_head=np.array([head for head, _ in arcs], np.uint32),
        first_part=np.cumsum([0, *(len(needs) for _, needs in arcs)], dtype=np.uint32),
        arc_parts=np.array([part for _, needs in arcs for part in needs], np.uint32),
        is_target=np.array(is_target, np.int8),
    )
    return graph, list(parts)
