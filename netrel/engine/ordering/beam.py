"""Beam search for a node order that keeps the frontier narrow.

A candidate is a set of placed nodes; a link is decided once both its ends are placed. Candidates with
the same set are merged, and after each placement only the cheapest survive. The cost comes from the
counters of `netrel.engine.ordering.cost`.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from netrel.engine.arrays import Floats, Int32s, Int64s, UInt32s
from netrel.engine.jit import inline, kernel, trailing_zeros
from netrel.engine.ordering.cost import INLET, KINDS, OPENED, OUTLET, RISK, TERMINAL, Cost
from netrel.engine.problem import Link

_FORESIGHT = 20.0
"""A candidate ranks by its work so far plus this many more levels of its present size."""

_TABLES: dict[int, Floats] = {}


class _Graph(NamedTuple):
    """Node v has the arcs from `first_arc[v]` up to `first_arc[v + 1]`, and an arc its changes likewise."""

    first_arc: UInt32s
    arc_head: UInt32s
    first_change: UInt32s
    change_counter: UInt32s
    change_amount: Int32s
    kinds: UInt32s
    """The tally to which each counter belongs."""


class Beam:
    """One core as arrays: each link is an arc from either end, with the changes that it makes."""

    def __init__(self, links: list[Link], cost: Cost, nodes: int) -> None:
        around: list[list[tuple[int, int]]] = [[] for _ in range(nodes)]
        for index, link in enumerate(links):
            around[link.tail].append((link.head, index))
            around[link.head].append((link.tail, index))
        changes = [cost.changes[index] for arcs in around for _, index in arcs]
        self._graph = _Graph(
            first_arc=np.array([0, *accumulate(map(len, around))], np.uint32),
            arc_head=np.array([other for arcs in around for other, _ in arcs], np.uint32),
            first_change=np.array([0, *accumulate(map(len, changes))], np.uint32),
            change_counter=np.array([counter for own in changes for counter, _ in own], np.uint32),
            change_amount=np.array([amount for own in changes for _, amount in own], np.int32),
            kinds=np.array(cost.kinds, np.uint32),
        )
        self._initial = np.array(cost.initial, np.int32)
        if id(cost.table) not in _TABLES:  # the tables are few, and live as long as the process
            _TABLES[id(cost.table)] = np.array(cost.table)
        self._states = _TABLES[id(cost.table)]

    def order(self, starts: Sequence[int], width: int, bound: float) -> list[int]:
        """The best order found from any of `starts`; empty if none has less work than `bound`."""
        return _search(self._graph, self._initial, self._states, np.array(starts), width, bound).tolist()


@inline
def _place(node: int, sign: int, placed: Int64s, counters: Int32s, tally: Int64s, graph: _Graph) -> int:
    """Decide (`sign` 1) or undo (−1) the links from `node` to placed nodes, and count them."""
    first_arc, arc_head, first_change = graph.first_arc, graph.arc_head, graph.first_change
    links = 0
    for arc in range(first_arc[node], first_arc[node + 1]):
        if placed[arc_head[arc] >> 6] >> (arc_head[arc] & 63) & 1:
            links += 1
            for change in range(first_change[arc], first_change[arc + 1]):
                counter = graph.change_counter[change]
                before = counters[counter]
                after = before + sign * graph.change_amount[change]
                counters[counter] = after
                was_open = (before > OPENED) & (before & (OPENED - 1) != 0)
                is_open = (after > OPENED) & (after & (OPENED - 1) != 0)
                tally[graph.kinds[counter]] += int(is_open) - int(was_open)
    return links


@kernel
def _search(
    graph: _Graph, initial: Int32s, states: Floats, starts: Int64s, width: int, bound: float
) -> Int32s:
    """`states[outlets, inlets, terminals]` is the expected number of states, which each open risk doubles."""
    first_arc, arc_head = graph.first_arc, graph.arc_head
    nodes = len(first_arc) - 1
    words, top = (nodes + 63) >> 6, len(states) - 1
    salt = np.empty(nodes, np.int64)
    for node in range(nodes):
        mixed = (node + 1) * 0x2545F4914F6CDD1D
        mixed = (mixed ^ mixed >> 29) * 0x5851F42D4C957F2D
        salt[node] = mixed ^ mixed >> 32

    # Two generations of candidates, used in turn.
    placed = np.zeros((2, width, words), np.int64)
    fringe = np.zeros((2, width, words), np.int64)
    counters = np.empty((2, width, len(initial)), np.int32)
    tallies = np.zeros((2, width, KINDS), np.int64)
    keys = np.zeros((2, width), np.int64)
    works = np.zeros((2, width))
    history = np.empty((nodes, width, 2), np.int32)
    for index in range(len(initial)):
        counters[0, 0, index] = initial[index]
    for node in starts:
        fringe[0, 0, node >> 6] |= 1 << (node & 63)

    room = 8 * width + 64
    offers = np.empty((room, 3), np.int64)  # key, parent, node
    offer_work, offer_rank = np.empty(room), np.empty(room)
    table = np.empty(2 * room, np.int32)
    alive = 1
    for level in range(nodes):
        old, new = level & 1, ~level & 1
        offered, cutoff = 0, np.inf
        _index(table, offers, 0)
        for parent in range(alive):
            own, counts, tally = placed[old, parent], counters[old, parent], tallies[old, parent]
            for word in range(words):
                choices = fringe[old, parent, word] & ~own[word]
                while choices:
                    node = word << 6 | trailing_zeros(choices)
                    choices &= choices - 1
                    links = _place(node, 1, own, counts, tally, graph)
                    terminals = min(tally[TERMINAL], states.shape[2] - 1)
                    size = states[min(tally[OUTLET], top), min(tally[INLET], top), terminals]
                    size *= 1 << min(tally[RISK], 62)
                    _place(node, -1, own, counts, tally, graph)
                    work = works[old, parent] + links * size
                    rank = work + _FORESIGHT * size
                    if work >= bound or rank >= cutoff:
                        continue
                    key = keys[old, parent] ^ salt[node]
                    place = _find(table, offers, key)
                    if table[place] < 0:
                        table[place] = offered
                        offered += 1
                    elif offer_rank[table[place]] <= rank:
                        continue
                    offer = table[place]
                    offers[offer, 0], offers[offer, 1], offers[offer, 2] = key, parent, node
                    offer_work[offer], offer_rank[offer] = work, rank
                    if offered == room:
                        cutoff = _keep_best(offers, offer_work, offer_rank, offered, width)
                        offered = width
                        _index(table, offers, offered)
        if offered > width:
            _keep_best(offers, offer_work, offer_rank, offered, width)
        alive = min(offered, width)
        if not alive:
            return np.empty(0, np.int32)
        for child in range(alive):
            parent, node = offers[child, 1], offers[child, 2]
            history[level, child, 0], history[level, child, 1] = parent, node
            keys[new, child], works[new, child] = offers[child, 0], offer_work[child]
            _copy(counters[new, child], counters[old, parent])
            _copy(tallies[new, child], tallies[old, parent])
            for word in range(words):
                placed[new, child, word] = placed[old, parent, word]
                fringe[new, child, word] = fringe[old, parent, word] if level else 0
            _place(node, 1, placed[new, child], counters[new, child], tallies[new, child], graph)
            placed[new, child, node >> 6] |= 1 << (node & 63)
            for arc in range(first_arc[node], first_arc[node + 1]):
                fringe[new, child, arc_head[arc] >> 6] |= 1 << (arc_head[arc] & 63)

    order, child = np.empty(nodes, np.int32), 0
    for level in range(nodes - 1, -1, -1):
        child, order[level] = history[level, child, 0], history[level, child, 1]
    return order


@inline
def _copy(target: Int32s | Int64s, source: Int32s | Int64s) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inline
def _find(table: Int32s, offers: Int64s, key: int) -> int:
    """The place in the hash `table` that holds the offer with this `key`, or else a free one."""
    place = (key & 0x7FFFFFFF) * len(table) >> 31
    while table[place] >= 0 and offers[table[place], 0] != key:
        place = place + 1 if place + 1 < len(table) else 0
    return place


@inline
def _index(table: Int32s, offers: Int64s, count: int) -> None:
    for place in range(len(table)):
        table[place] = -1
    for offer in range(count):
        table[_find(table, offers, offers[offer, 0])] = offer


@inline
def _keep_best(offers: Int64s, work: Floats, rank: Floats, count: int, width: int) -> float:
    """Quickselect the `width` lowest ranks to the front, and return the highest of them."""
    low, high = 0, count - 1
    while low < high:
        pivot, left, right = rank[width - 1], low, high
        while left <= right:
            while rank[left] < pivot:
                left += 1
            while rank[right] > pivot:
                right -= 1
            if left <= right:
                rank[left], rank[right] = rank[right], rank[left]
                work[left], work[right] = work[right], work[left]
                for column in range(3):
                    offers[left, column], offers[right, column] = offers[right, column], offers[left, column]
                left, right = left + 1, right - 1
        if right < width - 1:
            low = left
        if left > width - 1:
            high = right
    return rank[width - 1]
