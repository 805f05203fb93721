"""The names of a graph's nodes, which a file knows by their ids."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field

from netrel.errors import InputError, listing
from netrel.network.graphs.attributes import text_of
from netrel.network.graphs.data import Graph
from netrel.network.network import Terminals
from netrel.network.properties.resolving import Properties
from netrel.tables.names import unused

SERIAL = re.compile(r"(n\d+::)*[ne-]?\d+")
"""An id that a tool made up, such as n12 or -3, and that tells the user nothing."""


@dataclass
class Names:
    """What each node is called in the network."""

    by_id: Mapping[str, Hashable]
    shared: dict[str, list[str]] = field(default_factory=dict)
    """For a name that several nodes had, the names that they were given instead."""
    called: Mapping[str, Hashable] = field(default_factory=dict)
    """The nodes of a graph in memory stay as they are. This finds one by its attribute `name`."""

    def nodes_called(self, given: Terminals) -> Terminals:
        """The terminals of a graph in memory, with each node in the place of its name."""
        if isinstance(given, list):
            return [self.called.get(node, node) if isinstance(node, str) else node for node in given]
        return self.called.get(given, given) if isinstance(given, str) else given

    def terminals(self, role: str, given: Iterable[object], *, by_id: bool) -> list[Hashable]:
        """A file may give its own terminals `by_id`. A user might mean another node by that number."""
        known, found = set(self.by_id.values()), []
        for node in map(str, given):
            if node in self.shared:
                several = listing(self.shared[node])
                raise InputError(f"{role} {node!r} is the name of several nodes; give {several}")
            if node not in known and node in self.by_id and not by_id:
                raise InputError(
                    f"unknown {role} {node!r}; the node with that id is named {self.by_id[node]!r}"
                )
            found.append(node if node in known else self.by_id.get(node, node))
        return found


def name_nodes(graph: Graph, nodes: dict[str, Properties]) -> Names:
    """Takes the names out of the properties of the `nodes`."""
    by_label = graph.objects is None and graph.labels_name and all(map(SERIAL.fullmatch, nodes))
    given = {node: _take_name(node, properties, by_label) for node, properties in nodes.items()}
    if graph.objects is not None:
        for node, name in given.items():
            if name and name != str(graph.objects[node]):
                nodes[node].setdefault("label", name)
        return Names(graph.objects, called=_called(graph.objects, given))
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
    return Names(names, shared)


def _called(objects: Mapping[str, Hashable], names: Mapping[str, str | None]) -> dict[str, Hashable]:
    """The nodes by those names that can mean nothing else."""
    counts, nodes = Counter(names.values()), set(objects.values())
    return {
        name: objects[node]
        for node, name in names.items()
        if name and counts[name] == 1 and name not in nodes
    }


def _take_name(node: str, properties: Properties, by_label: bool) -> str | None:
    name = properties.pop("name", None)
    if by_label and not name:
        name = properties.pop("label", None)
    elif by_label and properties.get("label") == name:
        del properties["label"]
    if "display_label" in properties:
        properties["label"] = properties.pop("display_label")
    return name
