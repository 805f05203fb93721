"""NetworkX's node-link JSON, and its relatives from D3, Gephi and Cytoscape."""

import json
from pathlib import Path

from netrel.errors import InputError, at
from netrel.files.graphs.reading import read_graph
from netrel.files.graphs.writing import Writer
from netrel.network.graphs.data import Attributes, Edge, Graph, from_json, limit_edges, truth
from netrel.network.network import Network
from netrel.network.requests.request import Request

UNWRITABLE = None
"""JSON holds any text, and lists and tables as they are."""

_ENDS = ("source", "target")
_CONTAINERS = ("attributes", "data", "properties")


def read(file: Path, request: Request) -> Network:
    return read_graph(file, request, parse)


def write(net: Network, file: Path) -> list[str]:
    return Writer(render, UNWRITABLE).write(net, file)


def parse(text: str) -> Graph:
    data = from_json(text)
    if isinstance(data, dict) and isinstance(data.get("elements"), dict):  # Cytoscape
        data = {"edges": [], **data.pop("elements"), **data}
    keys = [key for key in ("edges", "links") if isinstance(data, dict) and key in data]
    if len(keys) != 1 or "nodes" not in data:
        raise InputError("expected a node-link graph: an object with 'nodes' and either 'edges' or 'links'")
    nodes, edges = _objects(data, "nodes"), _objects(data, keys[0])
    limit_edges(len(edges))
    graph = _empty_graph(data, keys[0])
    id_key = _id_key(nodes, edges)
    for place, node in enumerate(nodes):
        with at(f"node number {place + 1}"):
            if "value" in node and str(node["value"]) == node.get("id"):  # NetworkX's export for Cytoscape
                del node["value"]
            graph.add_node(_id(node, id_key) if id_key else str(place), node)
    ids = list(graph.nodes)
    by_place = _links_by_place(edges, ids, data, graph)
    for place, edge in enumerate(edges, 1):
        with at(f"edge number {place}"):
            start, end = (ids[edge.pop(role)] if by_place else _id(edge, role) for role in _ENDS)
            directed = _is_directed(edge, graph.directed)
            key = edge.pop("key", edge.get("id"))
            graph.add_edge(Edge(start, end, directed, edge, None if key is None else str(key)))
    return graph


def _empty_graph(data: Attributes, edges_key: str) -> Graph:
    """With what the file says of the graph as a whole."""
    own = data.get("graph") or {}
    if isinstance(own, list) and all(isinstance(pair, list) and len(pair) == 2 for pair in own):
        own = {str(key): value for key, value in own}  # NetworkX 1
    if not isinstance(own, dict):
        raise InputError("graph must be an object")
    options = data["options"] if isinstance(data.get("options"), dict) else {}  # Graphology and Gephi
    is_directed = options.get("type") in ("directed", "mixed")
    rest = {key: value for key, value in data.items() if key not in ("graph", "nodes", edges_key)}
    return Graph(
        _flat(rest) | own,
        directed=truth("directed", data.get("directed", is_directed)),
        simple=not truth("multigraph", data.get("multigraph", options.get("multi", True))),
        editor="Gephi" if is_directed else None,
    )


def _objects(data: Attributes, key: str) -> list[Attributes]:
    if not isinstance(data[key], list) or not all(isinstance(item, dict) for item in data[key]):
        raise InputError(f"{key} must be a list of objects")
    return [_flat(item) for item in data[key]]


def _flat(item: Attributes) -> Attributes:
    """With the attributes that some tools keep in an object of their own."""
    for key in _CONTAINERS:
        if isinstance(item.get(key), dict):
            item = item.pop(key) | item
    return item


def _id_key(nodes: list[Attributes], edges: list[Attributes]) -> str | None:
    """The attribute that edges know the nodes by. None if there is only their place in the list, as in D3."""
    ends = {str(edge.get(role)) for edge in edges for role in _ENDS}

    def fits(key: str) -> bool:
        return all(key in node for node in nodes) and ends <= {str(node[key]) for node in nodes}

    if any("id" in node for node in nodes):
        return "key" if fits("key") and not fits("id") else "id"
    if fits("key"):
        return "key"
    return "name" if fits("name") and not ends <= set(map(str, range(len(nodes)))) else None


def _links_by_place(edges: list[Attributes], ids: list[str], data: Attributes, graph: Graph) -> bool:
    """Whether the edges count the nodes from 0, as in NetworkX 1 and D3, and do not give their ids."""
    ends = [edge.get(role) for edge in edges for role in _ENDS]
    places = [end for end in ends if type(end) is int and 0 <= end < len(ids)]
    if len(places) < len(ends) or all(ids[place] == str(place) for place in places):
        return False
    if isinstance(data.get("graph"), list):  # only NetworkX 1 wrote that
        return True
    are_ids = [str(place) in graph.nodes for place in places]
    if not all(are_ids):
        if any(are_ids):
            graph.doubts.append("some edges' ends are no ids, so all are read as places in the list of nodes")
        return True
    # NetworkX lists the edges in the order of the nodes that they start from.
    place_of = {node: place for place, node in enumerate(ids)}
    starts = places[::2]
    starts_by_id = [place_of[str(start)] for start in starts]
    if "multigraph" in data and starts == sorted(starts) and starts_by_id != sorted(starts_by_id):
        graph.doubts.append(
            "the edges' ends are read as ids, but their order suggests places in the list of nodes, as "
            'NetworkX 1 wrote them; if so, put "graph": [] in the file'
        )
    return False


def _is_directed(edge: Attributes, default: bool) -> bool:
    if "directed" in edge:
        return truth("directed", edge.pop("directed"))
    if isinstance(edge.get("undirected"), bool):
        return not edge.pop("undirected")
    return default


def _id(item: Attributes, key: str) -> str:
    if (value := item.pop(key, None)) is None or isinstance(value, dict):
        raise InputError(f"{key} must be a node's id, not {value!r}" if value else f"{key} is missing")
    return str(tuple(value) if isinstance(value, list) else value)


def render(graph: Graph) -> str:
    def lines(items: list[Attributes]) -> str:
        return "[" + ",".join(f"\n    {json.dumps(item, ensure_ascii=False)}" for item in items) + "\n  ]"

    nodes = [{"id": node} | attributes for node, attributes in graph.nodes.items()]
    edges = [{"source": edge.start, "target": edge.end} | edge.attributes for edge in graph.edges]
    parts = {
        "directed": json.dumps(graph.directed),
        "multigraph": json.dumps(graph.has_parallels()),
        "graph": json.dumps(graph.attributes, ensure_ascii=False),
        "nodes": lines(nodes),
        "edges": lines(edges),
    }
    return "{\n" + ",\n".join(f'  "{key}": {part}' for key, part in parts.items()) + "\n}\n"
