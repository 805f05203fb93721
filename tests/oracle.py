"""State enumeration and random networks: the reference that shares no code with the engine."""

import itertools
import math
from fractions import Fraction

import networkx as nx

from netrel import Network

AWKWARD_NAMES = [
    "E", "I", "S", "N", "e", "exp", "lambda", "W-1", "W_1", "w-1", "X1:3", "node", 'a"b', "end\\",
    "50%_a&b", "=1+1", "Würzburg", "<script>", "$x$", "*/ ??/",
]  # fmt: skip


def works(net, failed):
    """Whether every target is reached when the components named in `failed` are down."""
    down = {part.ends[0] for part in net.components.values() if part.kind == "node" and part.name in failed}
    graph = net.graph
    reached = {source for source in net.sources if source not in down}
    stack = list(reached)
    while stack:
        for _, head, name, data in graph.out_edges(stack.pop(), keys=True, data=True):
            if head not in reached and head not in down and failed.isdisjoint([name, *data.get("risks", ())]):
                reached.add(head)
                stack.append(head)
    return reached.issuperset(net.targets)


def enumerated(net):
    """The reliability as an exact fraction, summed over all states."""
    chance = {}
    for name, part in net.components.items():
        p, q = part.chances
        chance[name] = Fraction(repr(p)) if p < q else 1 - Fraction(repr(q))
    total = Fraction(0)
    for state in itertools.product((True, False), repeat=len(chance)):
        failed = {name for name, up in zip(chance, state, strict=True) if not up}
        if works(net, failed):
            total += math.prod(1 - p if name in failed else p for name, p in chance.items())
    return total


def random_network(rng, nodes=5, cables=7, *, one_way=0.3, failing=2, risks=2, sources=2, targets=3):
    """A network of any kind, loops and parallel cables included. The last four counts are maxima."""
    ends = [tuple(rng.choices(range(nodes), k=2)) for _ in range(cables)]
    route = rng.sample(range(nodes), nodes)
    if rng.random() < 0.9:  # mostly connected
        ends[: nodes - 1] = [(rng.choice(route[:i]), route[i]) for i in range(1, nodes)]
        rng.shuffle(ends)
    starts = list({route[0], *rng.sample(route, rng.randint(0, sources - 1))})
    if targets > 1 and rng.random() < 0.2:
        net = Network(starts, all_targets=True)
    else:
        net = Network(
            starts, rng.sample(route[rng.random() < 0.9 :], rng.randint(1, min(targets, nodes - 1)))
        )
    unsafe = rng.sample(route, rng.randint(0, failing))
    for node in range(nodes):
        net.add_node(node, reliability=rng.randint(50, 99) / 100 if node in unsafe else None)
    trenches = [f"r{i}" for i in range(rng.randint(0, risks))]
    for trench in trenches:
        net.add_risk(trench, reliability=rng.randint(50, 99) / 100)
    directed = rng.choice([0, one_way, one_way, min(1, 3 * one_way)])
    for i, (start, end) in enumerate(ends):
        shared = [trench for trench in trenches if rng.random() < 0.3]
        p = rng.randint(5, 99) / 100
        net.add_cable(f"c{i}", start, end, reliability=p, one_way=rng.random() < directed, risks=shared)
    return net


def bridge(names="ABCDE", reliabilities=(0.9, 0.8, 0.85, 0.95, 0.7), one_way=False):
    """The five-cable bridge; `one_way` applies to the crossing cable."""
    net = Network("IN", "OUT", name="Bridge")
    ends = [("IN", "X"), ("X", "OUT"), ("IN", "Y"), ("Y", "OUT"), ("X", "Y")]
    for name, pair, p in zip(names, ends, reliabilities, strict=True):
        net.add_cable(name, *pair, reliability=p, one_way=one_way and pair == ("X", "Y"))
    return net


def grid(side, reliability=0.9):
    """A square grid of two-way cables, corner to corner."""
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    return Network.from_networkx(graph, 0, side * side - 1, reliability=reliability)
