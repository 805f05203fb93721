"""State enumeration and random networks: the reference that shares no calculation with the product.

It reads only what a model states: each component's ends and `given` properties, the types, the terminals
and the horizon. The failure laws are written out again here, in their textbook forms.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction

import networkx as nx

from netrel import Network

AWKWARD_NAMES = [
    "E", "I", "S", "N", "e", "exp", "lambda", "W-1", "W_1", "w-1", "X1:3", "node", 'a"b', "end\\",
    "50%_a&b", "=1+1", "Würzburg", "<script>", "$x$", "*/ ??/",
]  # fmt: skip


_LAWS = {
    "reliability",
    "unreliability",
    "failures_per_year",
    "failures_per_100km_year",
    "weibull",
    "lognormal",
    "modes",
}


def works(net, failed):
    """Whether every target is reached when the components named in `failed` are down."""
    return _structure_function(net)(failed)


def enumerated(net):
    """The reliability as an exact fraction, summed over all states."""
    chance, survives = stated_reliabilities(net), _structure_function(net)
    total = Fraction(0)
    for state in itertools.product((True, False), repeat=len(chance)):
        failed = {name for name, up in zip(chance, state, strict=True) if not up}
        if survives(failed):
            total += math.prod(1 - p if name in failed else p for name, p in chance.items())
    return total


def stated_reliabilities(net):
    """Each component's reliability over the horizon, as a fraction. A stated decimal is taken exactly."""
    return {name: _reliability(part.given, net) for name, part in net.components.items()}


def _structure_function(net):
    """A function that says of a set of failed components whether every target is still reached."""
    onward = defaultdict(list)
    for name, cable in net.cables.items():
        stated = _over_type(cable.given, net)
        start, end = cable.ends
        needs = [name, *stated.get("risks", ())]
        onward[start].append((end, needs))
        if not stated.get("one_way"):
            onward[end].append((start, needs))
    failing_nodes = {name: part.ends[0] for name, part in net.components.items() if part.kind == "node"}
    sources, targets = net.sources, net.targets

    def survives(failed):
        down = {node for name, node in failing_nodes.items() if name in failed}
        reached = {source for source in sources if source not in down}
        stack = list(reached)
        while stack:
            for head, needs in onward[stack.pop()]:
                if head not in reached and head not in down and failed.isdisjoint(needs):
                    reached.add(head)
                    stack.append(head)
        return reached.issuperset(targets)

    return survives


def _over_type(given, net):
    """`given` over the defaults of its type. A law of its own replaces the type's, and how that combines."""
    defaults = dict(net.types[given["type"]]) if "type" in given else {}
    if _LAWS.intersection(given):
        defaults = {key: value for key, value in defaults.items() if key not in {*_LAWS, "combine"}}
    return {**defaults, **given}


def _reliability(given, net, age=0.0, length=None):
    """A mode, or a cable in a bundle, has the `age` and `length` of the whole unless it states its own."""
    stated = _over_type(given, net)
    if stated.get("out_of_service"):
        return Fraction(0)
    age, length = stated.get("age_years", age), stated.get("length_km", length)
    (law,) = _LAWS.intersection(stated)
    value = stated[law]
    if law == "modes":
        return math.prod(_reliability(mode, net, age, length) for mode in value.values())
    if isinstance(value, list | tuple):
        members = [item if isinstance(item, Mapping) else {law: item} for item in value]
        chances = [_reliability(member, net, age, length) for member in members]
        return _bundle(chances, stated.get("combine", "mean"))
    if law == "reliability":
        return Fraction(repr(value))
    if law == "unreliability":
        return 1 - Fraction(repr(value))
    hazard = _hazard(law, value, age + net.time_years, length) - _hazard(law, value, age, length)
    return Fraction(math.exp(-hazard)) if hazard > 0.5 else 1 + Fraction(math.expm1(-hazard))


def _hazard(law, value, age, length):
    """The cumulative hazard from new up to `age`."""
    if law == "failures_per_year":
        return value * age
    if law == "failures_per_100km_year":
        return value * age * length / 100
    lengths = length / value["reference_km"] if "reference_km" in value else 1
    if law == "weibull":
        worn = max(age - value.get("location_years", 0), 0)
        return lengths * (worn / value["scale_years"]) ** value["shape"]
    score = math.log(age / value["median_years"]) / value["sigma"] if age else -math.inf
    return -lengths * math.log(math.erfc(score / math.sqrt(2)) / 2)


def _bundle(chances, combine):
    """The mean of the members' reliabilities, or the chance that enough of them work."""
    if combine == "mean":
        return sum(chances) / len(chances)
    needed = {"any": 1, "all": len(chances)}.get(combine, combine)
    return sum(
        math.prod(p if up else 1 - p for p, up in zip(chances, state, strict=True))
        for state in itertools.product((True, False), repeat=len(chances))
        if sum(state) >= needed
    )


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
