"""The weakest cable on the best route to each target: the widest-path problem."""

import heapq
import itertools
import math
from collections.abc import Hashable, Mapping
from typing import NamedTuple

from netrel.analysis.insulation.results import Bound, Way
from netrel.network.network import Network

MAX_LISTED = 1_000_000
"""The most cables, over all targets, of routes that are listed."""


class _Step(NamedTuple):
    """How a node is best reached."""

    megohms: float
    weakest: str | None
    length: int
    cable: str
    previous: Hashable


def ways(net: Network, latest: Mapping[str, float]) -> list[Way]:
    """Lowest first. `net` holds only cables in service. A route on which all are read comes first."""
    read = _widest(net, latest)
    unread = {cable.name: math.inf for cable in net.cables.values() if cable.name not in latest}
    hopeful = _widest(net, {**latest, **unread}) if unread else read
    trees = {target: read if target in read else hopeful for target in net.targets if target in hopeful}
    direct = _weakest_direct(net, latest)
    listed = sum(tree[target].length for target, tree in trees.items()) <= MAX_LISTED
    found = [
        Way(target, False, None, None, None, None, None) for target in net.targets if target not in trees
    ]
    for target, tree in sorted(trees.items(), key=lambda item: item[1][item[0]].megohms):
        step = tree[target]
        bound: Bound = None
        if tree is not read:
            bound = "upper" if 0 < step.megohms < math.inf else None
        elif hopeful[target].megohms > step.megohms:
            bound = "lower"
        route = _route(tree, step) if listed or not step.length else None
        megohms = step.megohms if step.weakest else None
        found.append(Way(target, True, step.weakest, megohms, bound, route, direct[target]))
    return found


def _widest(net: Network, megohms: Mapping[str, float]) -> dict[Hashable, _Step]:
    """Dijkstra's search over the cables in `megohms`, with the minimum in place of the sum."""
    order = itertools.count()
    start = _Step(math.inf, None, 0, "", None)
    queue = [(-math.inf, 0, next(order), source, start) for source in _sources(net)]
    tree: dict[Hashable, _Step] = {}
    successors = net.graph.succ
    while queue:
        *_, node, step = heapq.heappop(queue)
        if node in tree:
            continue
        tree[node] = step
        for head, cables in successors[node].items():
            for cable in cables:
                if cable in megohms and head not in tree:
                    value, weakest = (megohms[cable], cable) if megohms[cable] < step.megohms else step[:2]
                    onward = _Step(value, weakest, step.length + 1, cable, node)
                    heapq.heappush(queue, (-value, onward.length, next(order), head, onward))
    return tree


def _weakest_direct(net: Network, latest: Mapping[str, float]) -> dict[Hashable, str | None]:
    """For each node, the weakest cable with a reading on any of its routes of fewest cables."""
    layer: dict[Hashable, str | None] = dict.fromkeys(_sources(net))
    found: dict[Hashable, str | None] = {}
    successors = net.graph.succ
    while layer:
        found |= layer
        last, layer = layer, {}
        for node, weakest in last.items():
            for head, cables in successors[node].items():
                if head not in found:
                    read = [name for name in (layer.get(head), weakest, *cables) if name and name in latest]
                    layer[head] = min(read, key=latest.__getitem__, default=None)
    return found


def _sources(net: Network) -> list[Hashable]:
    return [node for node in net.sources if not net.nodes[node].out_of_service]


def _route(tree: Mapping[Hashable, _Step], step: _Step) -> tuple[str, ...]:
    cables = []
    while step.length:
        cables.append(step.cable)
        step = tree[step.previous]
    return tuple(reversed(cables))
