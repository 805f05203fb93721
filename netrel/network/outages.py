"""What is left of a network when some of it is out of service."""

from netrel.network.network import Network


def out_of_service(net: Network) -> list[str]:
    """The names of the components that are out of service."""
    return [name for name, part in net._components.items() if part.out_of_service]


def in_service(net: Network) -> Network:
    """`net` without the cables that an outage takes away, for questions about its structure."""
    down = set(out_of_service(net)) if isinstance(net, Network) else set()
    if not down:
        return net
    net._check()
    dead = {part.ends[0] for part in net._nodes.values() if part.out_of_service}
    sources = [source for source in net.sources if source not in dead] or list(net.sources)
    rest = Network(sources, list(net.targets), name=net.name, time_years=net.time_years)
    rest._types = dict(net._types)
    rest._add_bare_nodes(net._all_nodes)
    for part in net._parts():
        is_up = down.isdisjoint([part.name, *part.risks]) and dead.isdisjoint(part.ends)
        if is_up or part.kind == "node":
            rest._hold(part)
    return rest
