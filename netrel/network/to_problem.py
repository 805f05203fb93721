"""Turn a network's names into the engine's numbers."""

from collections.abc import Hashable

from netrel.arguments import argument, either
from netrel.engine.problem import ALWAYS, FIRST_COMPONENT, Link, Problem
from netrel.errors import InputError, listing, warn
from netrel.network.network import Network
from netrel.network.outages import in_service
from netrel.runtime.gc_pause import in_bulk


def require_network(net: object) -> None:
    """Refuse anything but a Network, such as a file's name or a NetworkX graph."""
    if not isinstance(net, Network):
        raise InputError(
            f"expected a Network, not {type(net).__name__}; see netrel.load and Network.from_networkx"
        )


@in_bulk()
def problem_of(net: Network, *, terminals: bool = True) -> Problem:
    """The checked question. Components are numbered as in `net.components`, nodes as in `net.nodes`.

    Without `terminals`, the network need have no source and no target.
    """
    require_network(net)
    net._check(terminals=terminals)
    number = {node: index for index, node in enumerate(net._all_nodes)}
    signal = {name: index for index, name in enumerate(net._components, FIRST_COMPONENT)}
    nodes, links = [ALWAYS] * len(number), []
    for name, part in net._components.items():
        if part.kind == "cable":
            risks = tuple(signal[risk] for risk in part.risks) if "risks" in part.properties else ()
            start, end = part.ends
            links.append(Link(number[start], number[end], not part.one_way, signal[name], risks))
        elif part.kind == "node":
            nodes[number[part.ends[0]]] = signal[name]
    sources = [number[node] for node in net.sources]
    targets = [number[node] for node in net.targets]
    return Problem(len(signal), nodes, links, sources, targets)


def chances_of(net: Network) -> tuple[list[float], list[float]]:
    """Every component's reliability and unreliability. A component with no law is an error."""
    pairs = [part.chances for part in net._components.values() if part.chances is not None]
    if len(pairs) < len(net._components):
        missing = [part for part in net._components.values() if part.chances is None]
        kind = missing[0].kind
        names = listing(part.name for part in missing if part.kind == kind)
        advice = "give one, such as reliability"
        if kind == "cable":
            advice += (
                f", or give all such cables {argument('reliability')} or "
                f"{argument('failures_per_100km_year')}{either(' in load or Network.replace', '')}"
            )
        raise InputError(f"{kind} {names}: no failure law; {advice}")
    return [p for p, _ in pairs], [q for _, q in pairs]


@in_bulk()
def warn_if_disconnected(net: Network) -> None:
    """Warn of targets that no source reaches even when everything that is in service works."""
    net = in_service(net)
    neighbours: dict[Hashable, list[Hashable]] = {node: [] for node in net.nodes}
    for cable in net.cables.values():
        start, end = cable.ends
        neighbours[start].append(end)
        if not cable.one_way:
            neighbours[end].append(start)
    reached, stack = set(net.sources), list(net.sources)
    while stack:
        fresh = set(neighbours[stack.pop()]) - reached
        reached |= fresh
        stack += fresh
    if cut_off := [target for target in net.targets if target not in reached]:
        message = f"no path leads from a source to target {listing(cut_off)}, so the reliability is 0"
        warn(message)
