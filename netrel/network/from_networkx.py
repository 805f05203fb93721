"""Read a NetworkX graph into a network."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import networkx as nx

from netrel.checks import flag, is_list
from netrel.errors import InputError, at
from netrel.network.properties import CABLE_KEYS, NODE_KEYS, RISK_KEYS, Properties

if TYPE_CHECKING:
    from netrel.network.network import Network


def fill(net: "Network", graph: nx.Graph) -> None:
    """Add the nodes and edges of `graph` to the empty `net`."""
    if not isinstance(graph, nx.Graph):
        raise InputError(f"expected a NetworkX graph, not {type(graph).__name__}")
    net.name = str(graph.name)
    risks = graph.graph.get("risks", {})
    if not isinstance(risks, Mapping) or not all(isinstance(data, Mapping) for data in risks.values()):
        raise InputError("the graph's 'risks' must map each name to its properties")
    for name, data in risks.items():
        net.add_risk(name, **_properties(data, RISK_KEYS))
    for node, data in graph.nodes(data=True):
        if properties := _properties(data, NODE_KEYS):
            net.add_node(node, **properties)
        else:
            net._graph.add_node(node)

    if graph.is_multigraph():
        edges = list(graph.edges(keys=True, data=True))
    else:
        edges = [(start, end, None, data) for start, end, data in graph.edges(data=True)]
    names = [data.get("name", key if isinstance(key, str) else None) for _, _, key, data in edges]
    taken = {str(name) for name in names if name is not None} | set(net.components)
    numbers: dict[str, int] = {}
    two_way: dict[tuple[Any, ...], Properties] = {}
    for (start, end, key, data), name in zip(edges, names, strict=True):
        properties = {"one_way": graph.is_directed()} | _properties(data, CABLE_KEYS)
        with at(f"edge {(start, end)!r}"):
            one_way = flag("one_way", properties["one_way"])
            if one_way and not graph.is_directed():
                raise InputError("one_way needs a directed graph, since an undirected edge has no start")
            if graph.is_directed() and not one_way:
                identity = key if name is None else str(name)
                if (twin := two_way.pop((end, start, identity), None)) is not None:
                    if twin != properties:
                        raise InputError("the two arcs of a two-way cable differ in their attributes")
                    continue  # the second arc of one cable, as in Network.graph
                if start != end:
                    two_way[start, end, identity] = properties
            own = unused(f"{start}-{end}", taken, numbers) if name is None else str(name)
            net.add_cable(own, start, end, **properties)


def unused(name: str, taken: set[str], last: dict[str, int] | None = None) -> str:
    """`name`, numbered if it is in `taken`; the result is added there.

    `last` keeps each name's highest number, so that many parallel cables are named in linear time.
    """
    result, count = name, last.get(name, 1) if last else 1
    while result in taken:
        count += 1
        result = f"{name} ({count})"
    taken.add(result)
    if last is not None and count > 1:
        last[name] = count
    return result


def with_one_chance(found: Properties) -> Properties:
    """`Network.graph` states both reliability and unreliability. Keep the smaller, which has more digits."""
    p, q = found.get("reliability"), found.get("unreliability")
    if isinstance(p, float) and isinstance(q, float) and abs(p + q - 1) < 1e-12:
        del found["reliability" if q < p else "unreliability"]
    return found


def _properties(data: Mapping[str, Any], allowed: tuple[str, ...]) -> Properties:
    found = {key: value for key, value in data.items() if key in allowed and value is not None}
    if "position" in allowed and is_list(data.get("pos")) and len(data["pos"]) == 2:
        found.setdefault("position", data["pos"])
    found.pop("type", None)  # a graph defines no types, and other tools have their own use for the word
    if label := str(found.pop("label", "")).strip():
        found["label"] = label
    return with_one_chance(found)
