"""Terminals given as patterns, such as "Signal*"."""

import fnmatch
import re
from collections.abc import Hashable

from netrel.errors import InputError, listing
from netrel.network.network import Network


def expand_patterns(net: Network) -> None:
    """Put the matching nodes in the place of each terminal that has a * or ? and is no node's own name.

    >>> net = Network("R", "S*")
    >>> net.add_cable("A", "R", "S1")
    >>> net.add_cable("B", "R", "S2")
    >>> expand_patterns(net)
    >>> net.targets
    ('S1', 'S2')
    """
    net._source = _expanded("source", net._source, net)
    net._target = _expanded("target", net._target, net)


def _expanded(role: str, terminals: list[Hashable], net: Network) -> list[Hashable]:
    nodes, found = net.nodes, list[Hashable]()
    for terminal in terminals:
        if isinstance(terminal, str) and ("*" in terminal or "?" in terminal) and terminal not in nodes:
            found += _matching(role, terminal, list(nodes))
        else:
            found.append(terminal)
    return list(dict.fromkeys(found))


def _matching(role: str, pattern: str, nodes: list[Hashable]) -> list[Hashable]:
    expression = fnmatch.translate(pattern.replace("[", "[[]"))  # names have brackets of their own
    if found := [node for node in nodes if re.match(expression, str(node))]:
        return found
    if near := [node for node in nodes if re.match(expression, str(node), re.IGNORECASE)]:
        raise InputError(f"{role} {pattern!r} matches no node; case counts, and there is {listing(near, 3)}")
    raise InputError(f"{role} {pattern!r} matches no node; known: {listing(nodes, 20)}")
