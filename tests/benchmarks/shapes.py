"""Synthetic networks of any size, whose reliability takes time in proportion to that size."""

import random
from itertools import pairwise

from netrel import Network


def _network(pairs, source=0, target=None):
    net = Network(source, target, all_targets=target is None)
    for index, (start, end) in enumerate(pairs):
        net.add_cable(f"c{index}", start, end, unreliability=1e-6)
    return net


def chain(cables):
    return _network(((i, i + 1) for i in range(cables)), target=cables)


def radial(cables):
    rng = random.Random(0)
    return _network((rng.randrange(max(i - 50, 0), i + 1), i + 1) for i in range(cables))


def ring(cables):
    return _network((i, (i + 1) % cables) for i in range(cables))


def rings(cables, size=20, *, nested=False):
    """Rings that hang on a node of an earlier one or, if `nested`, on both ends of one of its cables."""
    rng, pairs, nodes = random.Random(0), [(0, 1)], 2
    while len(pairs) < cables:
        start, end = rng.choice(pairs)
        route = [start, *range(nodes, nodes + size - 1), end if nested else start]
        pairs += pairwise(route)
        nodes += size - 1
    return _network(pairs)


def nested_rings(cables):
    return rings(cables, nested=True)


def feeders(cables, size=20):
    """Open rings that each join the same two substations."""
    pairs = []
    for first in range(2, cables * (size - 1) // size, size - 1):
        route = [0, *range(first, first + size - 1), 1]
        pairs += pairwise(route)
    return _network(pairs)


def ladder(cables):
    rungs = cables // 3
    rails = [(i, i + 2) for i in range(2 * rungs - 2)]
    return _network([*rails, *((2 * i, 2 * i + 1) for i in range(rungs))], target=2 * rungs - 1)


SHAPES = (chain, radial, ring, rings, nested_rings, feeders, ladder)
