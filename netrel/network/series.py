"""Chain networks end to end."""

from collections import Counter
from collections.abc import Hashable, Sequence
from copy import deepcopy

from netrel.errors import InputError, at, listing, warn
from netrel.network.from_networkx import unused
from netrel.network.network import Network
from netrel.network.properties import Properties, tables_within


def series(*networks: Network, name: str = "") -> Network:
    """One network that works when all of `networks` do: its reliability is the product of theirs.

    Each network's target feeds the next one's source. Names are kept unless two networks share one;
    then every name gets its network's name, or else its number, in front: `1.A`, `2.A`. The networks
    stay independent, so risks that have the same name remain separate risks, with a warning.

    >>> link = Network(source="a", target="b")
    >>> link.add_cable("A", "a", "b", reliability=0.9)
    >>> list(series(link, link).components)
    ['1.A', '2.A']
    """
    if not networks or not all(isinstance(part, Network) for part in networks):
        raise InputError("series takes one or more networks, as in series(a, b)")
    if len({part.time_years for part in networks}) > 1:
        raise InputError("the networks differ in time_years; give them one with net.replace(time_years=...)")
    labels = [part.name for part in networks]
    if not all(labels) or len(set(labels)) < len(labels) or any("." in label for label in labels):
        labels = [str(place) for place in range(1, len(networks) + 1)]
    for label, part in zip(labels, networks, strict=True):
        with at(f"network {label}"):
            part._check()
    warn_of_repeated_risks(networks)
    names = Counter(key for part in networks for key in part.components)
    nodes = Counter(
        node
        for previous, part in zip((None, *networks), networks, strict=False)
        for node in part._graph
        if previous is None or part.sources != (node,) or node != previous.targets[-1]
    )
    clash = max(names.values(), default=0) > 1 or max(nodes.values()) > 1
    net = Network(name=name, time_years=networks[0].time_years)
    chain(net, networks, [f"{label}." if clash else "" for label in labels])
    return net


def warn_of_repeated_risks(parts: Sequence[Network]) -> None:
    """Parts in series are independent, which a risk with one name in two of them seems to deny."""
    risks = Counter(key for part in parts for key, item in part.components.items() if item.kind == "risk")
    if twice := [key for key, count in risks.items() if count > 1]:
        message = f"risk {listing(twice)} is in several networks of the chain; each counts as a separate risk"
        warn(message)


def chain(net: Network, parts: Sequence[Network], prefixes: Sequence[str]) -> None:
    """Fill the empty `net` with `parts` in series, each part's names behind its prefix.

    A part's only source becomes one node with the previous part's last target. Where that would lose
    something (several sources, or a source that can fail), perfect one-way cables join them.
    """
    taken = {prefix + key for part, prefix in zip(parts, prefixes, strict=True) for key in part.components}
    targets: list[Hashable] = []
    for part, prefix in zip(parts, prefixes, strict=True):
        node = {old: f"{prefix}{old}" if prefix else old for old in part._graph}
        if len(set(node.values())) < len(node):
            raise InputError("two nodes of one network read the same as text, as 1 and '1' do; rename one")
        first = part.sources[0]
        if not targets:
            net._source = [node[source] for source in part.sources]
        elif len(part.sources) == 1 and (
            not _can_fail(part, first) or (node[first] == targets[-1] and not _can_fail(net, node[first]))
        ):
            node[first] = targets.pop()
        else:
            junction = targets.pop()
            for source in part.sources:
                if node[source] in net._graph:
                    node[source] = unused(str(node[source]), {*taken, *map(str, [*net._graph, *part._graph])})
                net.add_cable(unused("joint", taken), junction, node[source], reliability=1, one_way=True)
        _copy(part, net, node, prefix, placed=len(parts) == 1)
        targets += [node[target] for target in part.targets]
    net._target = targets


def _can_fail(net: Network, node: Hashable) -> bool:
    return node in net._nodes and net._nodes[node].law is not None


def _copy(part: Network, net: Network, node: dict[Hashable, Hashable], prefix: str, *, placed: bool) -> None:
    """Add `part` to `net` under new names. Positions are kept only if `placed`: each part has its own map."""
    types: dict[str, str] = {}

    def renamed(given: Properties) -> Properties:
        result = deepcopy(given)
        if not placed:
            result.pop("position", None)
        if "risks" in given:
            result["risks"] = [prefix + risk for risk in given["risks"]]
        for table in tables_within(result):
            if "type" in table:
                table["type"] = types[table["type"]]
        return result

    for name, given in part._types.items():
        defaults = renamed(given)
        types[name] = name if net._types.get(name, defaults) == defaults else unused(name, set(net._types))
        net._types[types[name]] = defaults
    net._graph.add_nodes_from([new for new in node.values() if new not in net._graph])
    for item in part._parts():
        ends = tuple(node[end] for end in item.ends)
        if item.kind == "node" and item.law is None and ends[0] in net._nodes:
            continue  # the junction, which the previous part has described
        name = str(ends[0]) if item.kind == "node" else prefix + item.name
        with at(f"{item.kind} {name!r}"):
            net._add(item.kind, name, renamed(item.given), ends)
