"""Make a network of the graph in a file."""

import re
from collections import Counter
from difflib import get_close_matches
from typing import Any

from netrel.errors import InputError, at, listing
from netrel.files.graphs.attributes import Meanings, is_blank, matters, plain, text_of, value_of
from netrel.files.graphs.data import Edge, Graph
from netrel.network.from_networkx import unused, with_one_chance
from netrel.network.internals import add_bare_node, add_types
from netrel.network.network import Network
from netrel.network.properties import CABLE_KEYS, NODE_KEYS, RISK_KEYS, Properties, keyed

_GRAPH_KEYS = ("name", "source", "target", "all_targets", "time_years", "types", "risks")
_SERIAL = re.compile(r"(n\d+::)*[ne]?\d+")


def network_of(graph: Graph, stem: str, changes: dict[str, Any], by_length: bool) -> Network:
    """What is doubtful is added to `graph.doubts`."""
    # Only these two are exact, since the Topology Zoo's `Source` is a web address.
    spellings = {plain(key): key for key in _GRAPH_KEYS if key not in ("source", "target")}
    own = {
        spellings.get(plain(key), key): item for key, item in graph.attributes.items() if not is_blank(item)
    }
    topohub = isinstance(own.get("stats"), dict) and "avg_link_len" in own["stats"]
    of_nodes = Meanings(NODE_KEYS, {}, "types" in own)
    of_edges = Meanings(
        CABLE_KEYS, {"edgelabel": "label"} | ({"dist": "length_km"} if topohub else {}), "types" in own
    )
    _drop_frames(graph)
    nodes = {}
    for node, attributes in graph.nodes.items():
        with at(f"node {node!r}"):
            nodes[node] = of_nodes.read(attributes)
    names, shared = _names(graph, nodes)

    question: dict[str, Any] = {
        key: value_of(key, own[key]) for key in ("all_targets", "time_years") if key in own
    }
    for key in ("source", "target"):
        if key in changes:
            question[key] = changes[key] and _terminals(key, changes[key], names, shared, ids=False)
        elif key in own:
            several = isinstance(own[key], str) and text_of(own[key]).startswith("[")
            given = value_of(key, own[key]) if several else own[key]
            given = given if isinstance(given, list) else [text_of(given)]
            question[key] = _terminals(key, given, names, shared, ids=True)
    question |= {key: changes[key] for key in ("all_targets", "time_years") if key in changes}
    net = Network(**question, name=text_of(own.get("name", own.get("label", stem))))
    add_types(net, value_of("types", own.get("types", {})))
    if not isinstance(risks := value_of("risks", own.get("risks", {})), dict):
        raise InputError("the graph's risks must map each name to its properties")
    for name, given in risks.items():
        with at(f"risk {name!r}"):
            given = with_one_chance(dict(keyed(given, RISK_KEYS)))
        net.add_risk(name, **given)
    for node, properties in nodes.items():
        if properties:
            net.add_node(names[node], **properties)
        else:
            add_bare_node(net, names[node])
    _add_cables(net, graph, names, of_edges)

    unread = [
        key
        for key, value in own.items()
        if key not in _GRAPH_KEYS and (plain(key) != "source" or str(value) in net.nodes)
    ]
    ignored = {
        "graph": [
            key
            for key in (*unread, *sorted(graph.unread))
            if key != "directed" and matters(key, (*_GRAPH_KEYS[1:5], "risks", "one_way", "unreliability"))
        ],
        "node": list(filter(matters, of_nodes.ignored)),
        "edge": list(filter(matters, of_edges.ignored)),
    }
    graph.doubts += [_ignoring(kind, keys) for kind, keys in ignored.items() if keys]
    if of_nodes.undefined:
        graph.doubts.append(f"NaN under {listing(of_nodes.undefined)} is no law, so such a node cannot fail")
    if by_length and topohub and all(x % 1 == 0 for node in nodes.values() for x in node.get("position", ())):
        graph.doubts.append("the positions are those of a sketch, so the lengths in 'dist' are not real")
    return net


def _ignoring(kind: str, keys: list[str]) -> str:
    hint = ""
    for key in keys if kind != "graph" else ():
        if re.match("len|dist|weight", plain(key)):
            hint = hint or "; a length needs its unit, as in length_km or length_m"
        elif near := get_close_matches(key.casefold(), NODE_KEYS if kind == "node" else CABLE_KEYS, 1, 0.8):
            hint = f"; for {key!r}, did you mean {near[0]!r}?"
    return f"{kind} attribute {listing(keys, 20)} was ignored{hint}"


def _drop_frames(graph: Graph) -> None:
    """A group is only a frame in the picture, unless an edge ends on it."""
    ends = {node for edge in graph.edges for node in edge[:2]} if graph.groups else set()
    for node in graph.groups:
        if node not in ends:
            graph.unread.update(graph.nodes.pop(node, ()))
    if joined := [node for node in graph.groups if node in ends]:
        graph.doubts.append(f"group {listing(joined)} has edges, so it is a node, not joined to its members")


def _names(graph: Graph, nodes: dict[str, Properties]) -> tuple[dict[str, str], dict[str, list[str]]]:
    """Each id's name, and the names given to nodes that shared one. Takes the names out of `nodes`."""
    by_label = graph.labels_name and all(map(_SERIAL.fullmatch, nodes))
    given = {}
    for node, properties in nodes.items():
        given[node] = properties.pop("name", None) or (properties.pop("label", None) if by_label else None)
        if properties.get("label") == (given[node] or node) and by_label:
            del properties["label"]
        if "display_label" in properties:
            properties["label"] = properties.pop("display_label")
    names = {node: name or text_of(node) for node, name in given.items()}
    if "" in names.values():
        raise InputError("a node has neither a name nor an id")
    counts, taken = Counter(names.values()), set(names.values())
    shared: dict[str, list[str]] = {}
    for node, name in names.items():
        if counts[name] > 1:
            names[node] = unused(f"{name} (id {node})", taken)
            shared.setdefault(name, []).append(names[node])
    if shared:
        renamed = listing((name for group in shared.values() for name in group), 4)
        graph.doubts.append(f"nodes that share a name stay apart, as {renamed}")
    if any(given.values()) and (nameless := [names[node] for node, name in given.items() if not name]):
        graph.doubts.append(f"nodes with no name go by their id: {listing(nameless, 4)}")
    return names, shared


def _terminals(
    role: str, given: list[Any], names: dict[str, str], shared: dict[str, list[str]], *, ids: bool
) -> list[str]:
    """A file may give its own terminals by their `ids`. A user might mean another node by that number."""
    known, found = set(names.values()), []
    for node in map(str, given):
        if node in shared:
            raise InputError(f"{role} {node!r} is the name of several nodes; give {listing(shared[node])}")
        if node not in known and node in names and not ids:
            raise InputError(f"unknown {role} {node!r}; the node with that id is named {names[node]!r}")
        found.append(node if node in known else names.get(node, node))
    return found


def _add_cables(net: Network, graph: Graph, names: dict[str, str], meanings: Meanings) -> None:
    cables: list[tuple[str | None, str, str, Properties]] = []
    waiting: dict[tuple[str, str, str | None], list[Properties]] = {}
    paired, unnamed = [], Counter[tuple[str, str]]()
    for place, edge in enumerate(graph.edges, 1):
        try:
            name, start, end, properties = cable = _cable(edge, names, meanings)
            if edge.directed and properties.get("one_way") is False and start != end:
                # Two such arcs are how a directed graph holds a two-way cable.
                if twins := waiting.get((end, start, name)):
                    if twins.pop() != properties:
                        raise InputError("the two arcs of a two-way cable differ in their attributes")
                    paired += [f"{end}-{start}"] * (name is None)
                    continue
                waiting.setdefault((start, end, name), []).append(properties)
        except InputError:
            with at(f"edge number {place}, {tuple(names.get(node, node) for node in edge[:2])!r}"):
                raise
        cables.append(cable)
        if name is None and not edge.directed and start != end:
            unnamed[start, end] += 1

    counts = Counter(name for name, *_ in cables if name is not None)
    taken, numbers = {*counts, *net.components}, dict[str, int]()
    for name, start, end, properties in cables:
        if name is None or name in net.components:
            name = unused(name or f"{start}-{end}", taken, numbers)
        if properties.get("one_way") is False and "type" not in properties:
            del properties["one_way"]
        net.add_cable(name, start, end, **properties)

    if twice := [name for name in counts if name in numbers]:
        graph.doubts.append(f"name {listing(twice)} is used more than once, so later cables are numbered")
    if paired:
        graph.doubts.append(f"opposite arcs that are not one_way count as one cable: {listing(paired)}")
    if unnamed and all((end, start) in unnamed for start, end in unnamed):
        graph.doubts.append("every edge is listed in both directions, and so counts as two parallel cables")
    elif graph.simple and graph.has_parallels():
        graph.doubts.append("the file says it is no multigraph, but has parallel edges; each is a cable")


def _cable(edge: Edge, names: dict[str, str], meanings: Meanings) -> tuple[str | None, str, str, Properties]:
    for node in edge[:2]:
        if node not in names:
            raise InputError(f"no node has the id {node!r}")
    properties = meanings.read(edge.attributes)
    properties.pop("display_label", None)
    if edge.directed:
        properties.setdefault("one_way", True)
    elif properties.get("one_way"):
        raise InputError("one_way needs a directed edge, since tools may swap the ends of an undirected one")
    name = properties.pop("name", None)
    if name is None and edge.key and not _SERIAL.fullmatch(edge.key):
        name = text_of(edge.key) or None
    return name, names[edge.start], names[edge.end], properties
