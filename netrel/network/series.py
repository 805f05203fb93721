"""Chain networks end to end."""

from collections import Counter
from collections.abc import Hashable, Sequence
from copy import deepcopy
from itertools import pairwise

from netrel.errors import InputError, at, listing, warn
from netrel.network.network import Network
from netrel.network.properties.read_only import read_only
from netrel.network.properties.resolving import Properties, tables_within
from netrel.tables.names import unused

_MARKS = ("source", "target")
"""A chain states its own terminals, so the marks on its parts' nodes are dropped."""
_LOADS = ("customers", "load_mw")
_PLACES = ("position", "longitude", "latitude", "x", "y", "geometry")


def series(*networks: Network, name: str = "") -> Network:
    """One network that works when all of `networks` do: its reliability is the product of theirs.

    Each network's target feeds the next one's source. Names are kept unless two networks share one;
    then every name gets its network's name, or else its number, in front: `1.A`, `2.A`. The networks
    stay independent, so risks that have the same name remain separate risks, with a warning.

    Parameters
    ----------
    *networks : Network
        The parts of the series system, in order. Each has a source and a target, and all have one horizon.
    name : str, optional
        The name of the chain.

    Returns
    -------
    Network
        The chain. It has the first network's sources, and needs the targets of every part to be reached.

    Raises
    ------
    InputError
        If there is no network, if one lacks a source or a target, or if their `time_years` differ.

    Examples
    --------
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
    prefixes = [f"{label}." for label in labels] if _names_clash(networks) else [""] * len(networks)
    net = Network(name=name, time_years=networks[0].time_years)
    for part in networks:
        for key, value in part._switching.items():
            if net._switching.setdefault(key, value) != value:
                raise InputError(f"the networks differ in {key}; give them one with net.replace({key}=...)")
    chain(net, networks, prefixes)
    return net


def _names_clash(parts: Sequence[Network]) -> bool:
    """Whether two parts share the name of a component, or a node other than the one that joins them."""
    names = Counter(name for part in parts for name in part.components)
    nodes = Counter(node for part in parts for node in part.nodes)
    for previous, part in pairwise(parts):
        junction = previous.targets[-1]
        if part.sources == (junction,):
            nodes[junction] -= 1
    return any(count > 1 for count in (*names.values(), *nodes.values()))


def warn_of_repeated_risks(parts: Sequence[Network]) -> None:
    """Parts in series are independent, which a risk with one name in two of them seems to deny."""
    risks = Counter(name for part in parts for name in part.risks)
    if twice := [key for key, count in risks.items() if count > 1]:
        message = f"risk {listing(twice)} is in several networks of the chain; each counts as a separate risk"
        warn(message)


def chain(net: Network, parts: Sequence[Network], prefixes: Sequence[str]) -> None:
    """Fill the empty `net` with `parts` in series, each part's names behind its prefix.

    A part's only source becomes one node with the previous part's last target. Where that would lose
    something (several sources, or a source that can fail), perfect one-way cables join them.
    """
    taken = {prefix + key for part, prefix in zip(parts, prefixes, strict=True) for key in part.components}
    placed = len(parts) == 1 or all(map(_is_on_the_globe, parts))
    targets: list[Hashable] = []
    for part, prefix in zip(parts, prefixes, strict=True):
        node = {old: f"{prefix}{old}" if prefix else old for old in part._all_nodes}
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
                if node[source] in net._all_nodes:
                    node[source] = unused(
                        str(node[source]), {*taken, *map(str, [*net._all_nodes, *part._all_nodes])}
                    )
                net.add_cable(unused("joint", taken), junction, node[source], reliability=1, one_way=True)
        _copy(part, net, node, prefix, placed=placed)
        targets += [node[target] for target in part.targets]
    net._target = targets


def _is_on_the_globe(net: Network) -> bool:
    """Whether longitude and latitude place every node. Any other coordinates are a map of the part's own."""
    return all("longitude" in node.given and "position" not in node.given for node in net.nodes.values())


def _can_fail(net: Network, node: Hashable) -> bool:
    return node in net._nodes and net._nodes[node].law is not None


def _copy(part: Network, net: Network, node: dict[Hashable, Hashable], prefix: str, *, placed: bool) -> None:
    """Add `part` to `net` under new names. Coordinates are kept only if `placed`, on a map shared by all."""
    types: dict[str, str] = {}

    def renamed(given: Properties) -> Properties:
        result = deepcopy(given)
        for key in _MARKS if placed else (*_MARKS, *_PLACES):
            result.pop(key, None)
        if "risks" in given:
            result["risks"] = [prefix + risk for risk in given["risks"]]
        for table in tables_within(result):
            if "type" in table:
                table["type"] = types[table["type"]]
        return result

    for name, given in part._types.items():
        defaults = renamed(given)
        means_another = name in net._types and net._types[name] != defaults
        types[name] = unused(name, set(net._types)) if means_another else name
        net._types[types[name]] = read_only(defaults)
    net._add_bare_nodes(node.values())
    for item in part._parts():
        ends = tuple(node[end] for end in item.ends)
        if item.kind == "node" and ends[0] in net._nodes:
            _describe_junction(net, ends[0], renamed(item.given), can_fail=item.law is not None)
            continue
        name = str(ends[0]) if item.kind == "node" else prefix + item.name
        with at(f"{item.kind} {name!r}"):
            net._add(item.kind, name, renamed(item.given), ends)


def _describe_junction(net: Network, junction: Hashable, later: Properties, *, can_fail: bool) -> None:
    """Describe a node that two parts share as the earlier does, unless only in the `later` it can fail.

    It keeps the customers and the load that either part gives it.
    """
    earlier = net._nodes[junction]
    kept, other = (later, earlier.given) if can_fail else (earlier.given, later)
    given = {key: other[key] for key in _LOADS if key in other} | kept
    if can_fail or given != earlier.given:
        if earlier.law is not None:
            del net._components[earlier.name]
        with at(f"node {earlier.name!r}"):
            net._add("node", earlier.name, given, (junction,))
