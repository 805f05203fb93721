"""NetworkX's node-link JSON."""

import json
from pathlib import Path

from netrel.errors import InputError, at
from netrel.files.graphs.reading import read_graph
from netrel.files.graphs.writing import Writer
from netrel.network.graphs.data import Attributes, Edge, Graph, from_json, limit_edges, truth
from netrel.network.network import Network
from netrel.network.request import Request

UNWRITABLE = None
"""JSON holds any text, and lists and tables as they are."""


def read(file: Path, request: Request) -> Network:
    return read_graph(file, request, parse)


def write(net: Network, file: Path) -> list[str]:
    return Writer(render, UNWRITABLE).write(net, file)


def parse(text: str) -> Graph:
    data = from_json(text)
    keys = [key for key in ("edges", "links") if isinstance(data, dict) and key in data]
    if len(keys) != 1 or "nodes" not in data:
        raise InputError("expected a node-link graph: an object with 'nodes' and either 'edges' or 'links'")
    nodes, edges = _objects(data, "nodes"), _objects(data, keys[0])
    limit_edges(len(edges))
    own = data.get("graph") or {}
    if isinstance(own, list) and all(isinstance(pair, list) and len(pair) == 2 for pair in own):
        own = {str(key): value for key, value in own}  # NetworkX 1
    if not isinstance(own, dict):
        raise InputError("graph must be an object")
    graph = Graph(
        {key: value for key, value in data.items() if key not in ("graph", "nodes", *keys)} | own,
        directed=truth("directed", data.get("directed", False)),
        simple=not truth("multigraph", data.get("multigraph", True)),
    )
    by_place = not any("id" in node for node in nodes)  # as D3 has it
    for place, node in enumerate(nodes):
        with at(f"node number {place + 1}"):
            graph.add_node(str(place) if by_place else _id(node, "id"), node)
    for place, edge in enumerate(edges, 1):
        with at(f"edge number {place}"):
            ends = _id(edge, "source"), _id(edge, "target")
            directed = truth("directed", edge.pop("directed")) if "directed" in edge else graph.directed
            key = edge.pop("key", edge.get("id"))
            graph.add_edge(Edge(*ends, directed, edge, None if key is None else str(key)))
    return graph


def _objects(data: Attributes, key: str) -> list[Attributes]:
    if not isinstance(data[key], list) or not all(isinstance(item, dict) for item in data[key]):
        raise InputError(f"{key} must be a list of objects")
    return data[key]


def _id(item: Attributes, key: str) -> str:
    if (value := item.pop(key, None)) is None or isinstance(value, dict):
        raise InputError(f"{key} must be a node's id, not {value!r}" if value else f"{key} is missing")
    return str(tuple(value) if isinstance(value, list) else value)


def render(graph: Graph) -> str:
    def lines(items: list[Attributes]) -> str:
        return "[" + ",".join(f"\n    {json.dumps(item, ensure_ascii=False)}" for item in items) + "\n  ]"

    nodes = [
        {"id": node} | {"pos" if key == "position" else key: value for key, value in attributes.items()}
        for node, attributes in graph.nodes.items()
    ]
    edges = [{"source": edge.start, "target": edge.end} | edge.attributes for edge in graph.edges]
    parts = {
        "directed": json.dumps(graph.directed),
        "multigraph": json.dumps(graph.has_parallels()),
        "graph": json.dumps(graph.attributes, ensure_ascii=False),
        "nodes": lines(nodes),
        "edges": lines(edges),
    }
    return "{\n" + ",\n".join(f'  "{key}": {part}' for key, part in parts.items()) + "\n}\n"
