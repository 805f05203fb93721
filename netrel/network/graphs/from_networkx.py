"""State a NetworkX graph as the parsers state a file's, so that both become a network in the same way."""

from collections.abc import Hashable, Mapping

import networkx as nx

from netrel.errors import InputError
from netrel.network.graphs.attributes import is_blank
from netrel.network.graphs.building import network_of
from netrel.network.graphs.data import Attributes, Edge, Graph
from netrel.network.network import Network
from netrel.network.requests.request import Request


def read_networkx(graph: nx.Graph, request: Request) -> Network:
    if not isinstance(graph, nx.Graph):
        raise InputError(f"expected a NetworkX graph, not {type(graph).__name__}")
    ids = {node: str(place) for place, node in enumerate(graph)}
    stated = Graph(
        attributes=_own_attributes(graph),
        nodes={ids[node]: _with_text_keys(data) for node, data in graph.nodes(data=True)},
        directed=graph.is_directed(),
        objects={place: node for node, place in ids.items()},
    )
    if graph.is_multigraph():
        edges = graph.edges(keys=True, data=True)
    else:
        edges = ((start, end, None, data) for start, end, data in graph.edges(data=True))
    for start, end, key, data in edges:
        attributes = _with_text_keys(data)
        name = attributes.pop("name", key if isinstance(key, str) else None)
        is_named = isinstance(name, str) or not is_blank(name)
        stated.edges.append(
            Edge(
                ids[start], ids[end], stated.directed, attributes, repr(key), str(name) if is_named else None
            )
        )
    return network_of(stated, request, name=str(graph.name))


def _with_text_keys(data: Mapping[Hashable, object]) -> Attributes:
    return {str(key): value for key, value in data.items()}


def _own_attributes(graph: nx.Graph) -> Attributes:
    """Those of the graph as a whole, less any that has one of netrel's words in another sense."""
    own = _with_text_keys(graph.graph)
    for role in ("source", "target"):
        if role in own and not _names_nodes(own[role], graph):
            del own[role]
    types = own.get("types")
    if not (isinstance(types, Mapping) or (isinstance(types, str) and types.startswith("{"))):
        own.pop("types", None)
    return own


def _names_nodes(value: object, graph: nx.Graph) -> bool:
    if value in graph:
        return True
    return isinstance(value, list | tuple | set) and all(node in graph for node in value)
