"""Screen the new ties of a grid that is run with open points.

Faults come one at a time, so a tie finds any other feeder live, and does the same for its own end wherever it
leads. The shortest one then costs least and fails least. So each node keeps only its few shortest ties.
"""

from collections import Counter
from collections.abc import Hashable
from operator import attrgetter

import networkx as nx

from netrel.analysis.reinforcement.links.routes import Route
from netrel.network.network import Network

FEW = 200
"""So many ties are all kept."""

_TO_OTHERS, _WITHIN = 2, 2
"""How many ties a node keeps: each to a different feeder, and within its own."""


def shortlist(net: Network, routes: list[Route]) -> list[Route]:
    """The routes that are worth evaluating, in the same order."""
    if len(routes) <= FEW:
        return routes
    feeder = _feeders(net)
    reached: dict[Hashable, Counter[Hashable]] = {node: Counter() for node in net.nodes}
    kept = set()
    for route in sorted(routes, key=attrgetter("length_km")):
        for node, other in (route.ends, route.ends[::-1]):
            so_far, own, goal = reached[node], feeder[node], feeder[other]
            if goal == own:
                is_wanted = so_far[own] < _WITHIN
            else:
                is_wanted = goal not in so_far and len(so_far.keys() - {own}) < _TO_OTHERS
            if is_wanted:
                so_far[goal] += 1
                kept.add(route)
    return [route for route in routes if route in kept]


def _feeders(net: Network) -> dict[Hashable, Hashable]:
    """For each node, one node of its feeder. A source is a feeder by itself."""
    joined, sources = nx.utils.UnionFind(), set(net.sources)
    for cable in net.cables.values():
        if not (cable.properties.get("open") or cable.out_of_service) and sources.isdisjoint(cable.ends):
            joined.union(*cable.ends)
    return {node: joined[node] for node in net.nodes}
