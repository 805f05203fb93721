"""Small repaired networks, and their outages by enumeration. It shares no calculation with the product."""

import math
import random
from itertools import product

import networkx as nx

from netrel import Network


def fibre_network(seed, sites=6, extra=2, *, awkward=False, rate=30):
    """A tree and some more cables, on a plan in km. `awkward` adds a risk, a failing node and an arrow."""
    rng, net = random.Random(seed), Network(source=0, all_targets=True)
    places = [(rng.uniform(0, 100), rng.uniform(0, 100)) for _ in range(sites)]
    failing = {"failures_per_year": 2, "repair_hours": 30}
    for site, (x, y) in enumerate(places):
        own = failing if awkward and site == 2 else {}
        net.add_node(site, x=x, y=y, customers=rng.randint(1, 9) if seed % 2 else None, **own)
    if awkward:
        net.add_risk("duct", **failing)
    ends = [
        (min(range(site), key=lambda other: math.dist(places[site], places[other])), site)
        for site in range(1, sites)
    ]
    ends += [tuple(rng.sample(range(sites), 2)) for _ in range(extra)]
    for place, (start, end) in enumerate(ends):
        net.add_cable(
            f"c{place}",
            start,
            end,
            length_km=math.dist(places[start], places[end]),
            failures_per_100km_year=rate,
            repair_hours=12,
            cost_per_km=1,
            risks=["duct"] if awkward and place in (1, sites - 1) else None,
            one_way=awkward and seed % 3 == 0 and place == sites,
        )
    return net


def unavailability(part):
    own = part.properties
    rate = (
        own.get("failures_per_year") or own.get("failures_per_100km_year", 0) * own.get("length_km", 0) / 100
    )
    odds = rate * own.get("repair_hours", 0) / 8760
    return 1.0 if part.out_of_service else odds / (1 + odds)


def states(net, perfect=None):
    """Each state's chance and the graph of what works in it."""
    fails = {
        name: q for name, part in net.components.items() if name != perfect and (q := unavailability(part))
    }
    for state in product((False, True), repeat=len(fails)):
        down = {name for name, is_down in zip(fails, state, strict=True) if is_down}
        graph = nx.DiGraph()
        graph.add_nodes_from(node for node in net.nodes if str(node) not in down)
        for name, cable in net.cables.items():
            if down.isdisjoint([name, *cable.risks, *map(str, cable.ends)]):
                graph.add_edges_from([cable.ends] if cable.one_way else [cable.ends, cable.ends[::-1]])
        yield math.prod(q if name in down else 1 - q for name, q in fails.items()), graph


def pair_unavailabilities(net, sources=None, perfect=None):
    down = dict.fromkeys(product(sources or net.nodes, net.nodes), 0.0)
    for chance, graph in states(net, perfect):
        for start in sources or net.nodes:
            reached = {start, *nx.descendants(graph, start)} if start in graph else set()
            for end in net.nodes.keys() - reached:
                down[start, end] += chance
    return down


def downtime(net, perfect=None):
    """In hours a year, from the one source."""
    down = pair_unavailabilities(net, net.sources, perfect)
    weights = {node: net.nodes[node].properties.get("customers", 0) for node in net.targets}
    if not any(weights.values()):
        weights = dict.fromkeys(weights, 1)
    total = sum(weight * down[net.sources[0], node] for node, weight in weights.items())
    return 8760 * total / sum(weights.values())
