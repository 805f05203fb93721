"""The names under which nodes are saved."""

from collections.abc import Hashable

from netrel.errors import InputError, listing, warn
from netrel.network.network import Network


def node_names(net: Network) -> dict[Hashable, str]:
    """Each node as text, with a warning for those that are not text already."""
    owners: dict[str, Hashable] = {}
    for node in net.nodes:
        if (other := owners.setdefault(str(node), node)) is not node:
            raise InputError(f"nodes {other!r} and {node!r} would both be saved as {str(node)!r}; rename one")
    if changed := [node for node in net.nodes if not isinstance(node, str)]:
        warn(f"names in a file are text, so node {listing(changed, most=3)} will load as text")
    return {node: name for name, node in owners.items()}
