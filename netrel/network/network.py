"""A cable network, on a NetworkX MultiDiGraph."""

from collections.abc import Hashable, Iterator, Mapping, MappingView
from types import MappingProxyType
from typing import Any, NamedTuple, NoReturn, Self

import networkx as nx

from netrel.checks import flag, is_list, number, text
from netrel.errors import InputError, at, unknown
from netrel.laws.scalar import Service
from netrel.network import properties as keys
from netrel.network.components import Component, Kind, component
from netrel.network.properties import Properties, checked

Terminals = Hashable | list[Any] | set[Any]

_NOT_IN_GRAPH = frozenset((*keys.LAW_KEYS, "combine", "type"))


class Origin(NamedTuple):
    """The files that a network was loaded from, each with its SHA-256, and the warnings on reading them."""

    files: dict[str, str]
    warnings: list[str]


class Network:
    """Cables between nodes, and the question: is every target reached from at least one source?

    `source` and `target` are a node or a list of nodes; `all_targets` makes every node a target.
    `time_years` is the horizon for failure laws that depend on time.

    >>> net = Network(source="IN", target="OUT")
    >>> net.add_cable("A", "IN", "OUT", reliability=[0.92, 0.88])
    >>> net.graph.edges["IN", "OUT", "A"]["reliability"]
    0.9
    """

    def __init__(
        self,
        source: Terminals = None,
        target: Terminals = None,
        *,
        all_targets: bool = False,
        name: str = "",
        time_years: float = 1.0,
    ) -> None:
        if flag("all_targets", all_targets) and target is not None:
            raise InputError("give target or all_targets, not both")
        if not isinstance(name, str):
            raise InputError(f"name must be text, not {name!r}")
        self.name = name
        self._source, self._target = _terminals("source", source), _terminals("target", target)
        self._all_targets = bool(all_targets)
        self._time_years = number("time_years", time_years)
        self._graph = nx.MultiDiGraph()
        self._types: dict[str, Properties] = {}
        self._nodes: dict[Hashable, Component] = {}
        self._cables: dict[str, Component] = {}
        self._risks: dict[str, Component] = {}
        self._components: dict[str, Component] = {}
        self._origin = Origin({}, [])

    @property
    def graph(self) -> nx.MultiDiGraph:
        """A read-only view. An edge's key is its cable's name; a two-way cable is two arcs with one key.

        Edges, failing nodes and `graph.graph["risks"]` carry `reliability` and `unreliability` over
        the horizon.
        """
        return self._graph.copy(as_view=True)

    @property
    def sources(self) -> tuple[Hashable, ...]:
        return self._spread(self._source)

    @property
    def targets(self) -> tuple[Hashable, ...]:
        return tuple(self._graph) if self._all_targets else self._spread(self._target)

    @property
    def all_targets(self) -> bool:
        return self._all_targets

    @property
    def time_years(self) -> float:
        return self._time_years

    @property
    def components(self) -> Mapping[str, Component]:
        """All that can fail, by name: the cables, the risks and the nodes that have a failure law."""
        return MappingProxyType(self._components)

    @property
    def cables(self) -> Mapping[str, Component]:
        """The cables by name, in the order in which they were added."""
        return MappingProxyType(self._cables)

    @property
    def nodes(self) -> Mapping[Hashable, Component]:
        """Every node, whether or not it has properties. One that cannot fail has None as its `law`."""
        return _Nodes(self._graph, self._nodes)

    @property
    def risks(self) -> Mapping[str, Component]:
        """The shared risks by name."""
        return MappingProxyType(self._risks)

    @property
    def types(self) -> Mapping[str, Properties]:
        """Each type's default properties."""
        return MappingProxyType(self._types)

    def add_type(self, name: str, **properties: Any) -> None:
        """Define defaults for the components that name this type. Add a type before they do."""
        with at(f"type {name!r}"):
            if text("the name", name) in self._types:
                raise InputError("duplicate name")
            given = checked(properties, keys.TYPE_KEYS)
            # Resolving it now rules out a bundle that holds its own type.
            keys.law_of(given, self._types, keys.service_of(given))
            self._types[name] = given

    def add_cable(self, name: str, start: Hashable, end: Hashable, **properties: Any) -> None:
        """Add a cable from `start` to `end`, with the keys of a model file as `properties`.

        `law` takes a result of `netrel.life`. A cable with no failure law stays a symbol in formulas
        and is an error for numbers.
        """
        with at(f"cable {name!r}"):
            ends = (_node("from", start), _node("to", end))
            self._add("cable", text("the name", name), checked(properties, keys.CABLE_KEYS), ends)

    def add_node(self, name: Hashable, **properties: Any) -> None:
        """Give a node a failure law, a label or a position. Other nodes come with their cables."""
        with at(f"node {name!r}"):
            if _node("the name", name) in self._nodes:
                raise InputError("duplicate name")
            self._add("node", str(name), checked(properties, keys.NODE_KEYS), (name,))

    def add_risk(self, name: str, **properties: Any) -> None:
        """Add a shared risk, such as a trench: its failure takes out every cable that names it."""
        with at(f"risk {name!r}"):
            self._add("risk", text("the name", name), checked(properties, keys.RISK_KEYS), ())

    def replace(
        self,
        *,
        source: Terminals = None,
        target: Terminals = None,
        all_targets: bool = False,
        time_years: float | None = None,
        reliability: float | None = None,
        failures_per_100km_year: float | None = None,
        failed: Terminals = None,
    ) -> Self:
        """A copy with other terminals, another horizon, or a law for the cables that have none.

        That law is `reliability` or `failures_per_100km_year`. `failed` names a cable, node or risk, or
        lists several, to take out of service: a what-if for every analysis.
        """
        if target is None and not all_targets:
            target, all_targets = self._target or None, self._all_targets
        other = object.__new__(type(self))
        Network.__init__(
            other,
            self._source or None if source is None else source,
            target,
            all_targets=all_targets,
            name=self.name,
            time_years=self._time_years if time_years is None else time_years,
        )
        fallback = keys.fallback_law(reliability, failures_per_100km_year)
        other._types, other._origin = dict(self._types), self._origin
        other._graph.add_nodes_from(self._graph)
        names, nodes = self._named(failed)
        for part in self._parts():
            given = part.given | fallback if part.kind == "cable" and part.law is None else part.given
            if part.ends[0] in nodes if part.kind == "node" else part.name in names:
                given = given | {"out_of_service": True}
            with at(f"{part.kind} {part.name!r}"):
                other._add(part.kind, part.name, given, part.ends)
        for node in nodes:
            if node not in self._nodes:
                other.add_node(node, out_of_service=True)
        return other

    def _named(self, failed: Terminals) -> tuple[set[Hashable], dict[Hashable, None]]:
        """The cables and risks among `failed`, and the nodes. A component's name comes before a node's."""
        names, nodes = set[Hashable](), dict[Hashable, None]()
        given = _terminals("failed", failed)
        if len(given) == 1 and isinstance(given[0], tuple) and given[0] not in self._graph:
            given = list(given[0])
        for name in given:
            part = self._components.get(name) if isinstance(name, str) else None
            if part is not None and part.kind != "node":
                names.add(name)
            elif part is not None or name in self._graph:
                nodes[part.ends[0] if part else name] = None
            else:
                raise unknown("component to take out of service", name, [*self._components, *self._graph])
        return names, nodes

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph,
        source: Terminals = None,
        target: Terminals = None,
        *,
        all_targets: bool = False,
        time_years: float = 1.0,
        reliability: float | None = None,
    ) -> "Network":
        """A network from a Graph, DiGraph, MultiGraph or MultiDiGraph.

        Directed edges are one-way. Attributes named like the keys of a model file are read, and a node's
        `pos` is its position. `reliability` serves the edges with no failure law. A cable is named by
        its `name` attribute, else by its key if that is text, else by its ends.
        """
        from netrel.network.from_networkx import fill

        net = Network(source, target, all_targets=all_targets, time_years=time_years)
        fill(net, graph)
        return net if reliability is None else net.replace(reliability=reliability)

    def _add_types(self, types: object) -> None:
        """Add a whole table of types, in which a bundle may name a type that comes later."""
        for name, given in keys.in_order(types).items():
            Network.add_type(self, name, **given)

    def _add(self, kind: Kind, name: str, given: Properties, ends: tuple[Hashable, ...]) -> None:
        part = component(kind, name, given, ends, self._types, self._time_years)
        if kind != "node" or part.law is not None:
            if name in self._components:
                raise InputError(f"duplicate name: there is already a {self._components[name].kind} {name!r}")
            self._components[name] = part
        data = {key: value for key, value in part.properties.items() if key not in _NOT_IN_GRAPH}
        if part.chances is not None:
            data["reliability"], data["unreliability"] = part.chances
        if kind == "node":
            self._nodes[ends[0]] = part
            if ends[0] not in self._graph:
                self._graph.add_node(ends[0])
            self._graph._node[ends[0]] = _Attributes(data)
        elif kind == "risk":
            self._risks[name] = part
            self._graph.graph.setdefault("risks", {})[name] = _Attributes(data)
        else:
            self._cables[name] = part
            shared = _Attributes(data, one_way=part.one_way)
            for tail, head in (ends,) if part.one_way or ends[0] == ends[1] else (ends, ends[::-1]):
                self._graph.add_edge(tail, head, name)
                self._graph._adj[tail][head][name] = shared

    def _parts(self) -> list[Component]:
        """Everything that was added: the components in order, then the nodes that cannot fail."""
        return [*self._components.values(), *(node for node in self._nodes.values() if node.law is None)]

    def _spread(self, terminals: list[Hashable]) -> tuple[Hashable, ...]:
        """A lone tuple is one node, as on a grid, unless only its items are nodes."""
        if len(terminals) == 1 and isinstance(only := terminals[0], tuple):
            several = only and only not in self._graph and all(item in self._graph for item in only)
            return tuple(dict.fromkeys(only)) if several else (only,)
        return tuple(terminals)

    def _check(self, *, terminals: bool = True) -> None:
        """Refuse names that refer to nothing and, with `terminals`, a question with no source or target."""
        for role, nodes in (("source", self.sources), ("target", self.targets)):
            if terminals and not nodes:
                other = " or all_targets (--target, --all-targets)" if role == "target" else " (--source)"
                raise InputError(f"the network has no {role}: give {role}{other}")
            for node in nodes:
                if node not in self._graph:
                    raise unknown(role, node, self._graph)
        for cable in self._cables.values():
            cable._check_risks(self._risks)

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<{type(self).__name__}{name}: {len(self._graph)} nodes, {len(self._cables)} cables>"

    def _repr_svg_(self) -> str | None:
        """The diagram, for Jupyter; None, and so plain text, for a large network."""
        from netrel.views.diagram.draw import preview

        return preview(self)


class _Nodes(Mapping[Hashable, Component]):
    """All the nodes of a graph. Those that only a cable has named are made when they are asked for."""

    def __init__(self, graph: nx.MultiDiGraph, described: Mapping[Hashable, Component]) -> None:
        self._graph, self._described = graph, described

    def __getitem__(self, node: Hashable) -> Component:
        if node in self._described:
            return self._described[node]
        if node not in self._graph:
            raise KeyError(node)
        return Component("node", str(node), {}, {}, None, Service(), None, (node,))

    def __contains__(self, node: object) -> bool:
        return node in self._graph

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._graph)

    def __len__(self) -> int:
        return len(self._graph)


class _Attributes(dict):
    """The data of a node or edge. An edit would not reach the model, so it is refused; a copy is a dict."""

    __slots__ = ()

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("Network.graph is read-only: edit graph.copy() and pass it to Network.from_networkx")

    __setitem__ = __delitem__ = __ior__ = update = pop = popitem = clear = setdefault = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict]]:
        return dict, (dict(self),)


def _node(role: str, value: object) -> Hashable:
    try:
        hash(value)
    except TypeError:
        raise InputError(f"{role} must be a node's name, not {value!r}") from None
    if value is None or value != value or (isinstance(value, str) and not value.strip()):
        raise InputError(f"{role} must be a node's name, not {value!r}")
    return value


def _terminals(role: str, value: Any) -> list[Hashable]:
    if value is None:
        return []
    if isinstance(value, set):
        value = sorted(value, key=str)
    # Whatever can be hashed can be one node, however many items it holds.
    several = isinstance(value, range | Iterator | MappingView | nx.reportviews.NodeView) or (
        is_list(value) and not isinstance(value, Hashable)
    )
    return list(dict.fromkeys(_node(role, node) for node in (value if several else [value])))
