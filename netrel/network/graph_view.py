"""Keep a network's NetworkX graph in step with its components, and show it without letting it be edited.

NetworkX has no public way to give a node or an edge a dict of one's own, so this module, and no other,
writes to a graph's inner tables. NetworkX is a quarter of a command's start-up, so it is imported only once
a graph is asked for.
"""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, TypeGuard

from netrel.network.components import Component
from netrel.network.graphs.ends import FROM_NODE, by_end
from netrel.network.properties.read_only import ReadOnlyDict
from netrel.network.properties.resolving import LAW_KEYS
from netrel.runtime.gc_pause import in_bulk

if TYPE_CHECKING:
    import networkx as nx

_NOT_IN_GRAPH = frozenset((*LAW_KEYS, "combine", "type"))
"""The graph has the chances over the horizon in place of these."""


class _Attributes(ReadOnlyDict):
    """The data of a node, an edge or a risk."""

    __slots__ = ()

    _message = "Network.graph is read-only: edit graph.copy() and pass it to Network.from_networkx"


_NO_ATTRIBUTES = _Attributes()


@in_bulk()
def graph_of(nodes: Iterable[Hashable], parts: Iterable[Component]) -> nx.MultiDiGraph:
    """The graph of these nodes, in their order, and these components."""
    import networkx as nx

    graph = nx.MultiDiGraph()
    for node in nodes:
        add_node(graph, node)
    for part in parts:
        add_component(graph, part)
    return graph


def add_node(graph: nx.MultiDiGraph, node: Hashable) -> None:
    """Add a node with no attributes, unless it is there."""
    if node not in graph._node:
        graph._succ[node] = {}
        graph._pred[node] = {}
        graph._node[node] = _NO_ATTRIBUTES


def add_component(graph: nx.MultiDiGraph, part: Component) -> None:
    """Add a cable as one arc or two, a node's attributes, or a risk as an attribute of the whole graph."""
    data = {key: value for key, value in part.properties.items() if key not in _NOT_IN_GRAPH}
    if part.chances is not None:
        data["reliability"], data["unreliability"] = part.chances
    if part.kind == "cable":
        start, end = part.ends
        add_node(graph, start)
        add_node(graph, end)
        data["one_way"] = one_way = part.one_way
        if not one_way and by_end(data):
            data[FROM_NODE] = start
        shared = _Attributes(data)
        _add_arc(graph, start, end, part.name, shared)
        if not one_way:
            _add_arc(graph, end, start, part.name, shared)
    elif part.kind == "node":
        (node,) = part.ends
        add_node(graph, node)
        graph._node[node] = _Attributes(data)
    else:
        risks = graph.graph.setdefault("risks", _Attributes())
        dict.__setitem__(risks, part.name, _Attributes(data))


def _add_arc(graph: nx.MultiDiGraph, tail: Hashable, head: Hashable, key: str, data: _Attributes) -> None:
    parallel = graph._succ[tail].get(head)
    if parallel is None:
        parallel = graph._succ[tail][head] = graph._pred[head][tail] = {}
    parallel[key] = data


def view_of(graph: nx.MultiDiGraph) -> nx.MultiDiGraph:
    """A frozen view. It has its own copy of `graph.graph`, which some of NetworkX's writers edit."""
    view = graph.copy(as_view=True)
    view.graph = dict(graph.graph)
    return view


def is_graph(value: object) -> TypeGuard[nx.Graph]:
    """Whether this is a NetworkX graph. Whoever has one has imported NetworkX."""
    return "networkx" in sys.modules and isinstance(value, sys.modules["networkx"].Graph)


def is_node_view(value: object) -> bool:
    """Whether this is the `nodes` of a NetworkX graph."""
    return "networkx" in sys.modules and isinstance(value, sys.modules["networkx"].reportviews.NodeView)
