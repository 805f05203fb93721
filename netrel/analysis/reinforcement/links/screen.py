"""Estimate what each of many new links would gain, all at once, from a sample of the network's failures.

In one state of the network, the nodes that no source reaches fall into *islands*. A new link helps just if it
joins an island to a node that is reached, and it then restores that island's targets. Its gain is the mean of
that over the states.

States with several failures are rare, and in a meshed network they are all that counts. So let each component
be hit at the Poisson rate `−log p`, and fail if it is hit at all. The states are drawn apart for each number
of hits, and weighted by that number's chance. The seed is fixed, and the estimates only choose which links
are evaluated exactly. One-way cables are followed from the sources, but count both ways within an island.
"""

from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln, xlogy

from netrel.analysis.supply.grid import Flags, Floats, Indices
from netrel.analysis.supply.sections import component_labels
from netrel.engine.problem import ALWAYS, FIRST_COMPONENT, NEVER, Problem

_MOST_STATES, _MOST_DRAWN_CELLS = 60_000, 40_000_000
"""The most states to draw, and the most of them times the components."""
_MOST_KEPT, _MOST_KEPT_CELLS = 4000, 4_000_000
"""Likewise for the states with an outage, whose islands are found."""
_SHARES = {2: 0.2, 3: 0.25, 4: 0.1}
"""The least share of the draws for these numbers of hits. The rest go by the numbers' chances."""
_PARTIAL = 1e-6
"""Where only restoring every target counts, restoring some of them still breaks ties."""

Bytes = NDArray[np.uint8]


class _States(NamedTuple):
    """Bit s of row i of `works` says whether signal i works in state s."""

    works: Bytes
    chances: Floats
    hits: Indices


def estimated_gains(problem: Problem, fails: Floats, weights: Floats | None, ends: Indices) -> Floats:
    """The gain by a perfect link between each row of `ends`, if the components have the chances `fails`.

    With the targets' `weights`, the gain is in their weighted chance of being cut off. Without, it is in the
    chance that any is.
    """
    generator = np.random.default_rng(0)
    states = _drawn(fails, generator)
    reached = _reached(problem, states.works)
    outages = np.unpackbits(~np.bitwise_and.reduce(reached[problem.targets]), count=len(states.hits))
    most = min(_MOST_KEPT, max(200, _MOST_KEPT_CELLS // len(states.works)))
    kept, chances = _thinned(states, np.flatnonzero(outages), most)
    live = _columns(reached, kept)
    restored = (_restored(problem, _columns(states.works, kept), live, weights) * chances).astype(np.float32)
    gains, step = np.zeros(len(ends)), max(1, 1_000_000 // (len(kept) + 1))
    feeds = live.astype(np.float32)
    for at in range(0, len(ends), step):
        for near, far in (ends[at : at + step].T, ends[at : at + step].T[::-1]):
            gains[at : at + step] += np.einsum("ij,ij->i", restored[near], feeds[far])
    return gains


def _drawn(fails: Floats, generator: np.random.Generator) -> _States:
    """The state with no hit, each state with one, and a sample of those with more."""
    is_out = fails >= 1
    rates = -np.log1p(-np.where(is_out, 0.0, fails))
    total, count = float(rates.sum()), len(fails)
    numbers = np.arange(int(total + 5 * total**0.5) + 6)
    poisson = np.exp(xlogy(numbers, total) - total - gammaln(numbers + 1))
    draws = np.zeros(len(numbers), np.intp)
    if poisson[2:].any():
        shares = poisson[2:] / poisson[2:].sum() * (1 - sum(_SHARES.values()))
        shares[: len(_SHARES)] += list(_SHARES.values())
        if total > max(_SHARES):  # failures are not rare
            shares = poisson[2:]
        draws[2:] = shares * min(_MOST_STATES, _MOST_DRAWN_CELLS // count, 10_000 + 4 * count**2)
    drawn = np.repeat(numbers, draws)
    hits = np.concatenate([[0], np.ones(count, np.intp), drawn])
    chances = np.concatenate([poisson[:1], poisson[0] * rates, poisson[drawn] / draws[drawn]])
    # Evenly spaced quantiles, in a random order, give each component its due share of the hits.
    edges = np.rint(np.cumsum(rates) / (total or 1) * drawn.sum()).astype(np.intp)
    victims = generator.permutation(np.repeat(np.arange(count), np.diff(edges, prepend=0)))
    works = np.ones((FIRST_COMPONENT + count, len(hits)), bool)
    signals = FIRST_COMPONENT + np.concatenate([np.arange(count), victims])
    works[signals, np.repeat(np.arange(len(hits)), hits)] = False
    works[NEVER] = works[FIRST_COMPONENT + np.flatnonzero(is_out)] = False
    return _States(np.packbits(works, axis=1), chances, hits)


def _reached(problem: Problem, works: Bytes) -> Bytes:
    """For each node, the bits of the states in which a source reaches it. A long integer holds them all."""
    bits = [int.from_bytes(row.tobytes()) for row in works]
    onward: list[list[tuple[int, int]]] = [[] for _ in problem.nodes]
    for link in problem.links:
        conducts = bits[link.signal]
        for risk in link.risks:
            conducts &= bits[risk]
        for tail, head in link.arcs():
            signal = problem.nodes[head]
            onward[tail].append((head, conducts if signal == ALWAYS else conducts & bits[signal]))
    reached = [0] * len(problem.nodes)
    for source in problem.sources:
        reached[source] = bits[problem.nodes[source]]
    queue, waiting = deque(set(problem.sources)), set(problem.sources)
    while queue:
        waiting.remove(tail := queue.popleft())
        for head, conducts in onward[tail]:
            if (more := reached[head] | reached[tail] & conducts) != reached[head]:
                reached[head] = more
                if head not in waiting:
                    waiting.add(head)
                    queue.append(head)
    rows = b"".join(row.to_bytes(works.shape[1]) for row in reached)
    return np.frombuffer(rows, np.uint8).reshape(len(reached), -1)


def _thinned(states: _States, outages: Indices, most: int) -> tuple[Indices, Floats]:
    """About `most` of these states, with chances that make up for the rest. The likelier are kept oftener."""
    outages = outages[states.chances[outages] > 0]
    chances = states.chances[outages]
    if len(outages) <= most:
        return outages, chances
    kept = np.minimum(most * chances / chances.sum(), 1.0)
    for _ in range(5):  # the room that the certain ones leave goes to the others
        if (doubtful := kept < 1).any():
            kept = np.minimum(kept * max(1.0, (most - (~doubtful).sum()) / kept[doubtful].sum()), 1.0)
    taken = np.diff(np.floor(np.cumsum(kept) + 0.5), prepend=0.0) > 0
    return outages[taken], chances[taken] / kept[taken]


def _columns(rows: Bytes, states: Indices) -> Flags:
    return np.asarray(rows[:, states >> 3] & (128 >> (states & 7)).astype(np.uint8) != 0)


def _restored(problem: Problem, works: Flags, live: Flags, weights: Floats | None) -> Floats:
    """For each node and state, what would be gained if that node were fed."""
    stranded = ~live & works[problem.nodes]
    tails, heads = np.array([link[:2] for link in problem.links], np.intp).reshape(-1, 2).T
    joins = stranded[tails] & stranded[heads] & works[[link.signal for link in problem.links]]
    for place, link in enumerate(problem.links):
        for risk in link.risks:
            joins[place] &= works[risk]
    node, state = np.nonzero(stranded)
    number = np.zeros(stranded.shape, np.intp)
    number[node, state] = np.arange(len(node))
    links, when = np.nonzero(joins)
    island = component_labels(len(node), number[tails[links], when], number[heads[links], when])
    worth = np.zeros(len(problem.nodes))
    worth[problem.targets] = 1.0 if weights is None else weights
    within = np.bincount(island, worth[node])[island]
    if weights is None:
        share = within / (worth @ ~live)[state]
        within = np.where(share == 1, 1.0, _PARTIAL * share)
    restored = np.zeros(stranded.shape)
    restored[node, state] = within
    return restored
