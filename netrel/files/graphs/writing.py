"""Put a network into a graph file, so that it loads again with nothing lost."""

import json
import re
from collections.abc import Callable, Hashable, Mapping
from pathlib import Path
from typing import NamedTuple

from netrel.errors import at
from netrel.files.node_names import node_names
from netrel.network.components import Component
from netrel.network.graphs.attributes import escaped
from netrel.network.graphs.data import Attributes, Edge, Graph
from netrel.network.graphs.ends import FROM_NODE, by_end
from netrel.network.internals import stated_sources, stated_switching, stated_targets, stored_origin
from netrel.network.network import Network
from netrel.network.station import Station
from netrel.storage.atomic import write_file


class Writer(NamedTuple):
    """How one format writes a graph."""

    render: Callable[[Graph], str]
    unwritable: re.Pattern[str] | None
    """Text that it cannot hold as it is. None if it holds any text, and lists and tables too."""
    labels_name: bool = True
    """Whether its reader may take a node's label for the name, which must then be stated too."""
    mixes_edges: bool = False
    """Whether a directed graph can hold a two-way edge. If not, such a cable is two arcs."""

    def write(self, net: Network, file: Path) -> list[str]:
        """Write the file, and return a phrase for each thing that it cannot hold."""
        with at(str(file)):
            content = self.render(self._graph(net, node_names(net)))
        write_file(file, content)
        if isinstance(net, Station):
            return ["the station's ends and groups (it becomes a plain network)"]
        return []

    def _graph(self, net: Network, names: dict[Hashable, str]) -> Graph:
        graph = Graph(self._held(_own_attributes(net, names)))
        graph.directed = any(cable.one_way for cable in net.cables.values())
        ids = {node: escaped(name, self.unwritable) for node, name in names.items()}
        named = self.labels_name and any("label" in node.given for node in net.nodes.values())
        for node, name in names.items():
            given = _node_attributes(net.nodes[node])
            graph.nodes[ids[node]] = self._held({"name": name, **given} if named else given)
        for cable in net.cables.values():
            start, end = (ids[node] for node in cable.ends)
            attributes = self._held(_cable_attributes(cable, graph.directed))
            if by_end(attributes) and not cable.one_way:
                attributes[FROM_NODE] = start
            graph.edges.append(Edge(start, end, cable.one_way, attributes))
            if graph.directed and not cable.one_way and start != end and not self.mixes_edges:
                graph.edges.append(Edge(end, start, False, attributes))
        return graph

    def _held(self, given: Mapping[str, object]) -> Attributes:
        """The attributes in a form that the format can hold. Each has its own way with `pos`."""
        return {key: value if key == "pos" else self._value(value) for key, value in given.items()}

    def _value(self, value: object) -> object:
        if self.unwritable and isinstance(value, list | dict):
            value = json.dumps(value, ensure_ascii=False)
        return escaped(value, self.unwritable) if isinstance(value, str) else value


def _own_attributes(net: Network, names: dict[Hashable, str]) -> Attributes:
    own: Attributes = {"name": net.name}
    if stated_sources(net):  # otherwise the nodes' marks give them, if anything does
        own["source"] = _terminals([names[node] for node in net.sources])
    if net.all_targets:
        own["all_targets"] = True
    elif stated_targets(net):
        own["target"] = _terminals([names[node] for node in net.targets])
    own["types"] = dict(net.types)
    own["risks"] = {name: risk.given for name, risk in net.risks.items()}
    own["netrel_origin"] = stored_origin(net)
    return (
        {key: value for key, value in own.items() if value}
        | {"time_years": net.time_years}
        | stated_switching(net)
    )


def _terminals(names: list[str]) -> str | list[str]:
    """One name stands alone, unless it would be read as a list or as a missing value."""
    if len(names) == 1 and not names[0].lstrip().startswith(("[", "NaN", "nan")):
        return names[0]
    return names


def _node_attributes(node: Component) -> Attributes:
    """A position goes by the usual name, `pos`, unless coordinates would outrank that."""
    if "longitude" in node.given or "x" in node.given:
        return dict(node.given)
    return {"pos" if key == "position" else key: value for key, value in node.given.items()}


def _cable_attributes(cable: Component, in_directed_graph: bool) -> Attributes:
    given = {"name": cable.name, **cable.given}
    if "type" not in given:  # with a type, even an empty value counts: it overrides the type's
        given = {key: value for key, value in given.items() if value or key not in ("one_way", "risks")}
    if in_directed_graph:
        given["one_way"] = cable.one_way
    return given
