"""A graph as its file states it, whatever the format, or as NetworkX holds it.

NetworkX's graphs and readers will not do here: they merge or refuse parallel edges, and refuse a graph
that has both directed and undirected ones.
"""

import json
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from netrel.errors import InputError, LimitError
from netrel.tables.values.flags import yes_or_no

MAX_DEPTH, MAX_EDGES, MAX_VALUES = 100, 1_000_000, 20_000_000

_EDITORS = {"yworks": "yEd", "gephi": "Gephi", "cytoscape": "Cytoscape"}

Attributes = dict[str, Any]


class Edge(NamedTuple):
    start: str
    end: str
    directed: bool
    attributes: Attributes
    key: str | None = None
    """The file's own identifier for it."""
    name: str | None = None
    """A name that stands exactly as it is, whatever the attributes say."""

    @property
    def ends(self) -> tuple[str, str]:
        return self.start, self.end


@dataclass
class Graph:
    """Nodes by their ids, and edges in their order, with attributes that have not been interpreted."""

    attributes: Attributes = field(default_factory=dict)
    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    directed: bool = False
    simple: bool = False
    """The file claims to have no parallel edges."""
    labels_name: bool = True
    """A label may stand for a node's name, where ids are mere serial numbers."""
    groups: list[str] = field(default_factory=list)
    """The nodes that are frames round other nodes."""
    invisible_edges: list[Edge] = field(default_factory=list)
    """The edges that the picture does not show. They are not among `edges`."""
    invisible_nodes: list[str] = field(default_factory=list)
    editor: str | None = None
    """The program that wrote the file, if it is one whose edges are directed unless the user says not."""
    unread: set[str] = field(default_factory=set)
    """Attributes of subgraphs."""
    objects: dict[str, Hashable] | None = None
    """For a graph in memory, the node that each id stands for."""
    doubts: list[str] = field(default_factory=list)
    _values: int = 0

    def add_node(self, node: str, attributes: Attributes) -> None:
        if node in self.nodes:
            raise InputError(f"two nodes have the id {node!r}")
        self.count(attributes)
        self.nodes[node] = attributes

    def add_edge(self, edge: Edge, *, visible: bool = True) -> None:
        limit_edges(len(self.edges) + len(self.invisible_edges) + 1)
        self.count(edge.attributes)
        (self.edges if visible else self.invisible_edges).append(edge)

    def count(self, attributes: Attributes) -> None:
        """Defaults let a small file stand for a great many values."""
        self._values += len(attributes)
        if self._values > MAX_VALUES:
            raise LimitError(f"more than {MAX_VALUES:,} attribute values; leave out those not needed")

    def has_parallels(self) -> bool:
        ends = {edge.ends if self.directed else frozenset(edge.ends) for edge in self.edges}
        return len(ends) < len(self.edges)


def limit_edges(count: int) -> None:
    if count > MAX_EDGES:
        raise LimitError(f"more than the limit of {MAX_EDGES:,} edges; split the graph")


def limit_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise LimitError(f"nested deeper than the limit of {MAX_DEPTH}; flatten the graph")


def truth(key: str, value: object) -> bool:
    if (answer := yes_or_no(value)) is None:
        raise InputError(f"{key} must be true or false, not {value!r}")
    return answer


def editor_named(signature: str) -> str | None:
    """The program that such a line of credits names, if it directs edges by default."""
    return next((name for word, name in _EDITORS.items() if word in signature.casefold()), None)


def by_arrows(edge: Edge, at_start: bool, at_end: bool) -> Edge:
    """The edge as it is drawn: one-way if just one end has an arrow."""
    start, end = (edge.end, edge.start) if at_start and not at_end else edge.ends
    return Edge(start, end, at_start != at_end, edge.attributes, edge.key)


def from_json(text: str) -> Any:
    """Parse JSON within the limit on nesting, and refuse a key given twice."""
    try:
        data = json.loads(text, object_pairs_hook=_table)
    except RecursionError:
        limit_depth(MAX_DEPTH + 1)
    except ValueError as error:
        raise InputError(f"not valid JSON: {error}") from None
    level, depth = [data] if isinstance(data, dict | list) else [], 0
    while level:
        limit_depth(depth := depth + 1)
        level = [
            item
            for outer in level
            for item in (outer.values() if type(outer) is dict else outer)
            if type(item) in (dict, list)
        ]
    return data


def _table(pairs: list[tuple[str, object]]) -> Attributes:
    if len(table := dict(pairs)) < len(pairs):
        counts = Counter(key for key, _ in pairs)
        raise InputError(f"key {max(counts, key=counts.__getitem__)!r} is given twice")
    return table
