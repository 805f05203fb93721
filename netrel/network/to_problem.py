"""Turn a network's names into the engine's numbers."""

from netrel.engine.problem import ALWAYS, FIRST_COMPONENT, Link, Problem
from netrel.errors import InputError, listing, warn
from netrel.network.network import Network
from netrel.network.outages import in_service
from netrel.runtime.gc_pause import in_bulk


def require_network(net: object) -> None:
    if not isinstance(net, Network):
        raise InputError(
            f"expected a Network, not {type(net).__name__}; see netrel.load and Network.from_networkx"
        )


@in_bulk()
def problem_of(net: Network) -> Problem:
    """The checked question. Components are numbered as in `net.components`, nodes as in `net.graph`."""
    require_network(net)
    net._check()
    number = {node: index for index, node in enumerate(net._graph)}
    signal = {name: index for index, name in enumerate(net._components, FIRST_COMPONENT)}
    nodes, links = [ALWAYS] * len(number), []
    for name, part in net._components.items():
        if part.kind == "cable":
            risks = tuple(signal[risk] for risk in part.risks) if "risks" in part.properties else ()
            links.append(
                Link(number[part.ends[0]], number[part.ends[1]], not part.one_way, signal[name], risks)
            )
        elif part.kind == "node":
            nodes[number[part.ends[0]]] = signal[name]
    sources, targets = ([number[node] for node in group] for group in (net.sources, net.targets))
    return Problem(len(signal), nodes, links, sources, targets)


def chances_of(net: Network) -> tuple[list[float], list[float]]:
    """Every component's reliability and unreliability. A component with no law is an error."""
    pairs = [part.chances for part in net._components.values() if part.chances is not None]
    if len(pairs) < len(net._components):
        missing = [part for part in net._components.values() if part.chances is None]
        kind = missing[0].kind
        names = listing(part.name for part in missing if part.kind == kind)
        fallback = (
            ", or give all such cables --reliability or --failures-per-100km-year" if kind == "cable" else ""
        )
        raise InputError(f"{kind} {names}: no failure law; give one, such as reliability{fallback}")
    return [p for p, _ in pairs], [q for _, q in pairs]


def warn_if_disconnected(net: Network) -> None:
    """Warn of targets that no source reaches even when everything that is in service works."""
    net = in_service(net)
    neighbours = net._graph._succ
    reached, stack = set(net.sources), list(net.sources)
    while stack:
        fresh = neighbours[stack.pop()].keys() - reached
        reached |= fresh
        stack += fresh
    if cut_off := [target for target in net.targets if target not in reached]:
        message = f"no path leads from a source to target {listing(cut_off)}, so the reliability is 0"
        warn(message)
