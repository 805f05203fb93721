"""What a reader calls the nodes of a network that knows them by number."""

from collections import Counter
from collections.abc import Hashable

from netrel.network.graphs.naming import SERIAL
from netrel.network.internals import described_nodes
from netrel.network.network import Network


def site_names(net: Network) -> dict[Hashable, str]:
    """Each node's label if the node itself is a mere number, and otherwise its own name. No two are alike.

    >>> net = Network()
    >>> for node, label in [(1, "Pune"), (2, "Agra"), (3, "Agra"), ("Hub", "the main office")]:
    ...     net.add_node(node, label=label)
    >>> list(site_names(net).values())
    ['Pune', 'Agra (2)', 'Agra (3)', 'Hub']
    """
    names = {
        node: part.properties.get("label", part.name) if SERIAL.fullmatch(part.name) else part.name
        for node, part in net.nodes.items()
    }
    counts = Counter(names.values())
    return {
        node: name if counts[name] == 1 or name == str(node) else f"{name} ({node})"
        for node, name in names.items()
    }


def whereabouts(net: Network) -> dict[str, str]:
    """Where each numbered node with a label is, and each cable at one, by the component's name."""
    if not any("label" in part.properties for part in described_nodes(net).values()):
        return {}
    names = site_names(net)
    return {
        part.name: " to ".join(names[node] for node in part.ends)
        for part in net.components.values()
        if any(names[node] != str(node) for node in part.ends)
    }
