"""Put a network into a graph file, so that it loads again with nothing lost."""

import json
import re
from collections.abc import Hashable
from pathlib import Path
from typing import Any

from netrel.errors import at
from netrel.files.graphs import format_of
from netrel.files.node_names import node_names
from netrel.network.graphs.attributes import escaped
from netrel.network.graphs.data import Attributes, Edge, Graph
from netrel.network.network import Network
from netrel.network.station import Station
from netrel.storage.atomic import write_file


def graph_text(net: Network, names: dict[Hashable, str], file: Path) -> str:
    """The content for `file`, with the nodes under these `names`."""
    module = format_of(file)
    unwritable: re.Pattern[str] | None = module.UNWRITABLE
    is_dot = module.__name__.endswith("dot")

    def held(given: Attributes) -> Attributes:
        return {key: value if key == "position" else one(value) for key, value in given.items()}

    def one(value: Any) -> Any:
        if unwritable and isinstance(value, list | dict):
            value = json.dumps(value, ensure_ascii=False)
        return escaped(value, unwritable) if isinstance(value, str) else value

    def terminals(nodes: tuple[Hashable, ...]) -> str | list[str]:
        found = [names[node] for node in nodes]
        return (
            found[0] if len(found) == 1 and not found[0].lstrip().startswith(("[", "NaN", "nan")) else found
        )

    own = {
        "name": net.name,
        "source": terminals(net.sources),
        **({"all_targets": True} if net.all_targets else {"target": terminals(net.targets)}),
        "types": dict(net.types),
        "risks": {name: part.given for name, part in net.risks.items()},
    }
    graph = Graph(held({key: value for key, value in own.items() if value} | {"time_years": net.time_years}))
    graph.directed = any(part.one_way for part in net.cables.values())
    ids = {node: one(name) for node, name in names.items()}
    # Where ids look like serial numbers, a label would be taken for the name.
    named = not is_dot and any("label" in part.given for part in net.nodes.values())
    for node, name in names.items():
        given = net.nodes[node].given
        graph.nodes[ids[node]] = held({"name": name} | given if named else given)
    for part in net.cables.values():
        start, end = (ids[node] for node in part.ends)
        given = {"name": part.name} | part.given
        if "type" not in given:  # or else they may override the type's
            given = {key: value for key, value in given.items() if key not in ("one_way", "risks") or value}
        given = held(given | {"one_way": part.one_way} if graph.directed else given)
        graph.edges.append(Edge(start, end, part.one_way, given))
        if graph.directed and not part.one_way and start != end and not is_dot:
            graph.edges.append(Edge(end, start, False, given))
    return module.render(graph)


def write_graph(net: Network, file: Path) -> list[str]:
    with at(str(file)):
        content = graph_text(net, node_names(net), file)
    write_file(file, content)
    return ["the station's ends and groups (it becomes a plain network)"] if isinstance(net, Station) else []
