"""A cable network: its components, its question, and the NetworkX graph that shows them."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, MappingView
from itertools import chain, compress, groupby, repeat
from operator import attrgetter, is_not
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, Self, cast

from netrel.arguments import Unstated, argument
from netrel.checks import flag, is_list, number, text
from netrel.errors import InputError, at, unknown
from netrel.network import graph_view
from netrel.network.components import Component, Kind, Nodes, component
from netrel.network.many import Stated, components
from netrel.network.origin import Origin
from netrel.network.properties import resolving as keys
from netrel.network.properties.read_only import read_only
from netrel.network.properties.resolving import Properties, Types, checked, checked_changes
from netrel.network.switching import Times, times_given
from netrel.runtime.gc_pause import in_bulk
from netrel.storage.text import FilePath

if TYPE_CHECKING:
    import networkx as nx

Terminals = Hashable | list[Any] | set[Any]
"""One node, or several."""
Edit = Callable[[Component], Properties]
"""Takes a component, and returns the properties to give it in a copy of its network."""


_ONE_YEAR = Unstated(1.0)


class Network:
    """Cables between nodes, and the question: is every target reached from at least one source?

    A source with one target is the two-terminal reliability problem, several targets the K-terminal
    problem, and `all_targets` the all-terminal problem. Components fail independently, apart from the
    risks that cables share. A network can be added to, but nothing in it can be changed: `replace` makes
    a changed copy.

    Parameters
    ----------
    source, target : hashable or list, optional
        A node or a list of nodes. They need not exist until the network is analysed.
    all_targets : bool, default False
        Make every node a target.
    name : str, optional
        A title for reports and diagrams.
    time_years : float, default 1.0
        The horizon, for failure laws that depend on time.
    switching_hours : float, optional
        For `supply`, the time in which a crew can operate any device after a fault. By default 1.
    remote_switching_hours : float, optional
        The same for breakers and remote switches, from the control room. By default 0.1.
    momentary_minutes : float, optional
        The longest interruption that counts as momentary. By default 5.

    Attributes
    ----------
    name : str
        The title.

    Raises
    ------
    InputError
        If both `target` and `all_targets` are given, or a value is of the wrong kind.

    See Also
    --------
    load : Read a network from a model file, a register or a graph file.

    References
    ----------
    C. J. Colbourn, *The Combinatorics of Network Reliability*, Oxford University Press, 1987.

    Examples
    --------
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
        switching_hours: float | None = None,
        remote_switching_hours: float | None = None,
        momentary_minutes: float | None = None,
    ) -> None:
        if flag("all_targets", all_targets) and target is not None:
            raise InputError("give target or all_targets, not both")
        if not isinstance(name, str):
            raise InputError(f"name must be text, not {name!r}")
        self.name = name
        self._source, self._target = _terminals("source", source), _terminals("target", target)
        self._all_targets = bool(all_targets)
        self._time_years = number("time_years", time_years)
        self._switching = times_given(switching_hours, remote_switching_hours, momentary_minutes)
        self._graph: nx.MultiDiGraph | None = None  # made on demand, and from then on kept in step
        self._all_nodes: dict[Hashable, None] = {}
        self._types: dict[str, Properties] = {}
        self._nodes: dict[Hashable, Component] = {}
        self._cables: dict[str, Component] = {}
        self._risks: dict[str, Component] = {}
        self._components: dict[str, Component] = {}
        self._marked: dict[str, list[Hashable]] = {"source": [], "target": []}
        self._origin = Origin()

    @property
    def graph(self) -> nx.MultiDiGraph:
        """The network as a read-only NetworkX graph.

        An edge's key is its cable's name, and a two-way cable is two arcs with one key. Edges, failing
        nodes and `graph.graph["risks"]` carry `reliability` and `unreliability` over the horizon. To change
        a network by way of its graph, edit `graph.copy()` and pass that to `from_networkx`.
        """
        if self._graph is None:
            self._graph = graph_view.graph_of(self._all_nodes, self._parts())
        return graph_view.view_of(self._graph)

    @property
    def sources(self) -> tuple[Hashable, ...]:
        """The nodes that feed the network. A target needs a path from any one of them.

        If the network states none, they are the nodes that are marked as a `source`.
        """
        return self._spread(self._source or self._marked["source"])

    @property
    def targets(self) -> tuple[Hashable, ...]:
        """The nodes that must all be reached. If none is stated, those that are marked as a `target`."""
        if self._all_targets:
            return tuple(self._all_nodes)
        return self._spread(self._target or self._marked["target"])

    @property
    def all_targets(self) -> bool:
        """Whether every node is a target, including those that are added later."""
        return self._all_targets

    @property
    def time_years(self) -> float:
        """The horizon in years, over which each component's chances are computed."""
        return self._time_years

    @property
    def switching_hours(self) -> float:
        """The hours in which a crew can operate a device, unless its cable has a time of its own."""
        return Times(**self._switching).switching_hours

    @property
    def remote_switching_hours(self) -> float:
        """The hours in which a breaker or a remote switch can be operated."""
        return Times(**self._switching).remote_switching_hours

    @property
    def momentary_minutes(self) -> float:
        """The longest interruption that counts as momentary, in minutes."""
        return Times(**self._switching).momentary_minutes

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
        return Nodes(self._all_nodes, self._nodes)

    @property
    def risks(self) -> Mapping[str, Component]:
        """The shared risks by name."""
        return MappingProxyType(self._risks)

    @property
    def types(self) -> Mapping[str, Properties]:
        """The default properties of each type, by its name."""
        return MappingProxyType(self._types)

    def add_type(self, name: str, **properties: object) -> None:
        """Define defaults for the components that name this type. Add a type before they do.

        Parameters
        ----------
        name : str
            What components give as their `type`.
        **properties
            Any of `add_cable`'s properties but `type`, the switchgear and `geometry`. A component's own
            value overrides the type's, and its own failure law replaces the type's law whole.

        Raises
        ------
        InputError
            If the name is taken, or a property is unknown or has a wrong value.

        Examples
        --------
        >>> net = Network()
        >>> net.add_type("XLPE", failures_per_100km_year=2, repair_hours=8)
        >>> net.add_cable("A", "a", "b", type="XLPE", length_km=5)
        >>> net.cables["A"].properties["repair_hours"]
        8.0
        """
        with at(f"type {name!r}"):
            if text("the name", name) in self._types:
                raise InputError("duplicate name")
            given = checked(properties, keys.TYPE_KEYS)
            # Resolving it now rules out a bundle that holds its own type.
            keys.law_of(given, self._types, keys.service_of(given))
            self._types[name] = read_only(given)

    def add_cable(self, name: str, start: Hashable, end: Hashable, **properties: object) -> None:
        """Add a cable, and its ends if they are new.

        Parameters
        ----------
        name : str
            A name that no other component has.
        start, end : hashable
            The nodes that it joins. Their order matters only with `one_way`.
        **properties
            The keys that a cable has in a model file, such as `type`, `length_km`, `age_years`,
            `repair_hours`, `cost`, `one_way` and `risks`. At most one is a failure law: `reliability`,
            `unreliability`, `failures_per_year`, `failures_per_100km_year`, `weibull`, `lognormal` or
            `modes`, or else `law`, which takes a result of `netrel.life`. A cable with no failure law
            stays a symbol in formulas, and is an error for numbers. `cost_per_km` gives a cost from the
            length. `from_device`, `to_device`, `open` and `switching_hours` describe the switchgear at its
            ends, and `geometry` is its line on a map, as a list of points.

        Raises
        ------
        InputError
            If the name is taken, or a property is unknown or has a wrong value.

        Examples
        --------
        >>> net = Network(time_years=10)
        >>> net.add_cable("A", "a", "b", weibull={"shape": 2, "scale_years": 50}, age_years=20)
        >>> round(net.cables["A"].chances[0], 4)
        0.8187
        """
        try:
            ends = (_node("from", start), _node("to", end))
            self._add("cable", text("the name", name), checked(properties, keys.CABLE_KEYS), ends)
        except InputError:
            with at(f"cable {name!r}"):  # entered only now, since it is slow beside the work for one cable
                raise

    def add_node(self, name: Hashable, **properties: object) -> None:
        """Give a node a failure law, a label or a position. Other nodes come with their cables.

        Parameters
        ----------
        name : hashable
            The node, which cables may have named already.
        **properties
            Those of `add_risk`, and also `customers`, `load_mw` and a place: `longitude` and `latitude`,
            `x` and `y`, or `position`, a pair of coordinates. `source=True` or `target=True` makes it a
            terminal, unless the network states its own. Without a failure law, the node cannot fail.

        Raises
        ------
        InputError
            If the node has been added before, if it can fail and another component has its name, or if a
            property is unknown or has a wrong value.

        Examples
        --------
        >>> net = Network()
        >>> net.add_cable("A", "a", "box", reliability=0.9)
        >>> net.add_node("box", reliability=0.99)
        >>> net.nodes["box"].chances, net.nodes["a"].chances
        ((0.99, 0.01), None)
        """
        with at(f"node {name!r}"):
            if _node("the name", name) in self._nodes:
                raise InputError("duplicate name")
            self._add("node", str(name), checked(properties, keys.NODE_KEYS), (name,))

    def add_risk(self, name: str, **properties: object) -> None:
        """Add a shared risk, such as a trench: its failure takes out every cable that names it.

        It is also known as a shared risk link group, or a common cause of failure.

        Parameters
        ----------
        name : str
            What cables list under `risks`, before or after this call.
        **properties
            Those of `add_cable` but `one_way`, `risks`, `cost_per_km`, the switchgear and `geometry`.

        Raises
        ------
        InputError
            If the name is taken, or a property is unknown or has a wrong value.

        Examples
        --------
        >>> net = Network()
        >>> net.add_risk("trench", unreliability=0.001)
        >>> net.add_cable("A", "a", "b", reliability=0.9, risks=["trench"])
        >>> list(net.components)
        ['trench', 'A']
        """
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
        switching_hours: float | None = None,
        remote_switching_hours: float | None = None,
        momentary_minutes: float | None = None,
    ) -> Self:
        """A copy with other terminals, another horizon, or a law for the cables that have none.

        Parameters
        ----------
        source, target : hashable or list, optional
            Terminals in place of the network's own.
        all_targets : bool, default False
            Make every node a target.
        time_years : float, optional
            Another horizon.
        reliability, failures_per_100km_year : float, optional
            A failure law for each cable that has none. Give at most one of the two.
        failed : hashable or list, optional
            A cable, node or risk, or several, to take out of service: a what-if for every analysis.
        switching_hours, remote_switching_hours, momentary_minutes : float, optional
            The times that `supply` uses, as in `Network`, in place of the model's own.

        Returns
        -------
        Network
            The copy, of the same class. This network stays as it is.

        Raises
        ------
        InputError
            If `failed` names something unknown, or two arguments contradict each other.

        Examples
        --------
        >>> net = Network(source="a", target="b")
        >>> net.add_cable("A", "a", "b")
        >>> net.replace(reliability=0.9).cables["A"].chances
        (0.9, 0.1)
        >>> net.replace(failed="A").cables["A"].chances
        (0.0, 1.0)
        """
        if target is None and not all_targets:
            target, all_targets = self._target or None, self._all_targets
        if source is None:
            source = self._source or None
        other = object.__new__(type(self))
        Network.__init__(
            other,
            source,
            target,
            all_targets=all_targets,
            name=self.name,
            time_years=self._time_years if time_years is None else time_years,
        )
        fallback = keys.fallback_law(reliability, failures_per_100km_year)
        other._types, other._origin = dict(self._types), self._origin
        other._switching = self._switching | times_given(
            switching_hours, remote_switching_hours, momentary_minutes
        )
        down = self._named(failed)

        def given(part: Component) -> Properties:
            own = part.given
            if fallback and part.law is None and part.kind == "cable":
                own = own | fallback
            if failed is not None and down.includes(part):
                own = own | {"out_of_service": True}
            return own

        other._fill_from(self, given)
        for node in down.nodes:
            if node not in self._nodes:
                other.add_node(node, out_of_service=True)
        return other

    def _rebuilt(self, types: Types, given: Edit) -> Self:
        """A copy with these `types` in place of its own of the same names, and `given` properties."""
        other = object.__new__(type(self))
        Network.__init__(
            other,
            self._source or None,
            self._target or None,
            all_targets=self._all_targets,
            name=self.name,
            time_years=self._time_years,
        )
        other._origin, other._switching = self._origin, self._switching
        other._add_types({**self._types, **types})

        def checked_given(part: Component) -> Properties:
            try:
                return checked_changes(given(part), part.given, part.kind)
            except InputError:
                with at(f"{part.kind} {part.name!r}"):
                    raise

        other._fill_from(self, checked_given)
        return other

    @in_bulk()
    def _fill_from(self, original: Network, given: Edit) -> None:
        """Add the nodes and components of `original`, each with the checked properties that it is `given`."""
        parts = original._parts()
        givens = list(map(given, parts))
        if self._time_years == original._time_years and self._types == original._types:
            stale = list(compress(range(len(parts)), map(is_not, givens, map(attrgetter("given"), parts))))
        else:
            stale = list(range(len(parts)))
        old = [parts[place] for place in stale]
        fresh = components(
            Stated(
                kinds=[part.kind for part in old],
                names=[part.name for part in old],
                givens=[givens[place] for place in stale],
                ends=[part.ends for part in old],
            ),
            self._types,
            self._time_years,
        )
        for place, part in zip(stale, fresh, strict=True):
            parts[place] = part
        self._all_nodes.update(original._all_nodes)
        for kind, run in groupby(parts, attrgetter("kind")):
            if kind == "cable":
                self._hold_cables(list(run))
            else:
                for part in run:
                    with at(f"{kind} {part.name!r}"):
                        self._hold(part)

    def _named(self, failed: Terminals) -> _Failed:
        """What `failed` refers to. A component's name comes before a node's."""
        down = _Failed(names=set(), nodes={})
        given = _terminals("failed", failed)
        if len(given) == 1 and isinstance(given[0], tuple) and given[0] not in self._all_nodes:
            given = list(given[0])
        for name in given:
            part = self._components.get(name) if isinstance(name, str) else None
            if part is not None and part.kind != "node":
                down.names.add(name)
            elif part is not None:
                down.nodes[part.ends[0]] = None
            elif name in self._all_nodes:
                down.nodes[name] = None
            else:
                raise unknown("component to take out of service", name, [*self._components, *self._all_nodes])
        return down

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph,
        source: Terminals = None,
        target: Terminals = None,
        *,
        all_targets: bool = False,
        time_years: float = _ONE_YEAR,
        reliability: float | None = None,
        failures_per_100km_year: float | None = None,
        failed: Terminals = None,
        types: FilePath | None = None,
        as_of: datetime.date | float | str | None = None,
        repair_hours: float | None = None,
        cost_per_km: float | None = None,
        two_way: bool = False,
        switching_hours: float | None = None,
        remote_switching_hours: float | None = None,
        momentary_minutes: float | None = None,
    ) -> Network:
        """A network from a NetworkX graph, whose attributes are read just as those in a graph file are.

        Each edge is a cable, and a directed edge is one-way. Two opposite arcs with `one_way=False` are one
        cable. A cable is named by its `name` attribute, else by its key if that is text, else by its ends.
        The nodes stay the objects that they are, and a node's `pos` is its position.

        Parameters
        ----------
        graph : Graph, DiGraph, MultiGraph or MultiDiGraph
            Attributes named like the keys of a model file or the columns of a register are read. A
            ModelWarning names any other that looks as if it should count. `type` is read only if there
            are types, in `graph.graph["types"]` or in the file `types`.
        source, target : node or list of nodes, optional
            The terminals. By default they are the graph's own attributes of these names, if it has them.
        all_targets : bool
            Whether every node is a target.
        time_years : float
            The horizon. If it is not given, the graph's own `time_years` counts, or else one year.
        reliability, failures_per_100km_year : float, optional
            The failure law of the cables that have none. Give at most one.
        failed : name or list of names, optional
            The cables, nodes or risks to take out of service.
        types : path, optional
            A file of cable types, such as `life.fleet` writes.
        as_of : date, year or str, optional
            What ages count to, where the year laid is given. By default it is today, with a warning.
        repair_hours : float, optional
            The mean time to repair whatever can fail and has none.
        cost_per_km : float, optional
            The cost of renewing the cables that have a length and no cost.
        two_way : bool
            Whether to ignore arrows, so that every cable works both ways.
        switching_hours, remote_switching_hours, momentary_minutes : float, optional
            The times that `supply` uses, as in `Network`, in place of the model's own.

        Returns
        -------
        Network

        Raises
        ------
        InputError
            If an attribute has a value that it cannot have. The message names the node or the edge.

        Examples
        --------
        >>> import networkx as nx
        >>> graph = nx.Graph([(1, 2, {"length_m": 500, "MTTR (days)": 2})])
        >>> net = Network.from_networkx(graph, 1, 2, failures_per_100km_year=3)
        >>> net.cables["1-2"].properties["length_km"], net.cables["1-2"].properties["repair_hours"]
        (0.5, 48.0)
        """
        from netrel.network.graphs.from_networkx import read_networkx
        from netrel.network.requests.patterns import expand_patterns
        from netrel.network.requests.request import request_of
        from netrel.tables.table import Hints

        request = request_of(
            Hints(),
            source=source,
            target=target,
            all_targets=all_targets,
            time_years=None if time_years is _ONE_YEAR else number("time_years", time_years),
            reliability=reliability,
            failures_per_100km_year=failures_per_100km_year,
            failed=failed,
            types=types,
            as_of=as_of,
            repair_hours=repair_hours,
            cost_per_km=cost_per_km,
            two_way=two_way,
            switching=times_given(switching_hours, remote_switching_hours, momentary_minutes),
        )
        if request.type_table is not None:
            raise InputError("types must be a model file here; netrel.load also takes a table of them")
        net = read_networkx(graph, request)
        expand_patterns(net)
        return request.finish(net)

    def _add_types(self, types: object) -> None:
        """Add a whole table of types, in which a bundle may name a type that comes later."""
        for name, given in keys.in_order(types).items():
            Network.add_type(self, name, **given)

    def _add_bare_nodes(self, nodes: Iterable[Hashable]) -> None:
        """Add those of `nodes` that are new, with no properties so far."""
        if self._graph is not None:
            nodes = list(nodes)
            for node in nodes:
                graph_view.add_node(self._graph, node)
        self._all_nodes.update(zip(nodes, repeat(None)))

    def _add(self, kind: Kind, name: str, given: Properties, ends: tuple[Hashable, ...]) -> None:
        """Add a component whose properties have been checked."""
        self._hold(component(kind, name, given, ends, self._types, self._time_years))

    def _add_cables(self, cables: Stated) -> None:
        """Add many cables whose properties have been checked. After an error, none has been added."""
        self._hold_cables(components(cables, self._types, self._time_years))
        self._add_bare_nodes(chain.from_iterable(cables.ends))

    def _hold_cables(self, cables: list[Component]) -> None:
        """Take in cables, but not their ends."""
        named = dict(zip(map(attrgetter("name"), cables), cables, strict=True))
        if len(named) < len(cables) or not named.keys().isdisjoint(self._components.keys()):
            taken = dict(self._components)
            for cable in cables:
                with at(f"cable {cable.name!r}"):
                    _refuse_duplicate(cable.name, taken)
                taken[cable.name] = cable
        self._components.update(named)
        self._cables.update(named)
        if self._graph is not None:
            for cable in cables:
                graph_view.add_component(self._graph, cable)

    def _hold(self, part: Component) -> None:
        """Take in a component, and its ends."""
        kind, name, ends = part.kind, part.name, part.ends
        if kind != "node" or part.law is not None:
            _refuse_duplicate(name, self._components)
            self._components[name] = part
        if kind == "cable":
            self._cables[name] = part
        elif kind == "node":
            self._nodes[ends[0]] = part
            for role, marked in self._marked.items():
                if part.given.get(role):
                    marked.append(ends[0])
        else:
            self._risks[name] = part
        for node in ends:
            self._all_nodes[node] = None
        if self._graph is not None:
            graph_view.add_component(self._graph, part)

    def _parts(self) -> list[Component]:
        """Everything that was added: the components in order, then the nodes that cannot fail."""
        return [*self._components.values(), *(node for node in self._nodes.values() if node.law is None)]

    def _spread(self, terminals: list[Hashable]) -> tuple[Hashable, ...]:
        """A lone tuple is one node, as on a grid, unless only its items are nodes."""
        if len(terminals) == 1 and isinstance(only := terminals[0], tuple):
            several = only and only not in self._all_nodes and all(item in self._all_nodes for item in only)
            return tuple(dict.fromkeys(only)) if several else (only,)
        return tuple(terminals)

    def _check(self, *, terminals: bool = True) -> None:
        """Refuse names that refer to nothing and, with `terminals`, a question with no source or target."""
        for role, nodes in (("source", self.sources), ("target", self.targets)):
            if terminals and not nodes:
                wanted = argument(role)
                if role == "target":
                    wanted += f" or {argument('all_targets')}"
                raise InputError(f"the network has no {role}: give {wanted}")
            for node in nodes:
                if node not in self._all_nodes:
                    raise unknown(role, node, self._all_nodes)
        for cable in self._cables.values():
            if "risks" in cable.properties:
                cable._check_risks(self._risks)

    def __getstate__(self) -> dict[str, object]:
        """For a copy or a pickle. The graph can be made again from the rest."""
        return vars(self) | {"_graph": None}

    def __setstate__(self, state: dict[str, object]) -> None:
        """Restore a copy or a pickle, as read-only as the original and with tables of its own to add to."""
        vars(self).update(state)
        self._all_nodes = dict(self._all_nodes)
        self._types = {name: read_only(given) for name, given in self._types.items()}
        self._cables, self._risks = dict(self._cables), dict(self._risks)
        self._nodes, self._components = dict(self._nodes), dict(self._components)
        self._marked = {role: list(marked) for role, marked in self._marked.items()}

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<{type(self).__name__}{name}: {len(self._all_nodes)} nodes, {len(self._cables)} cables>"

    def _repr_svg_(self) -> str | None:
        """The diagram, for Jupyter; None, and so plain text, for a large network."""
        from netrel.views.diagram.draw import preview

        return preview(self)


class _Failed(NamedTuple):
    """What is to be taken out of service."""

    names: set[Hashable]
    """Cables and risks."""
    nodes: dict[Hashable, None]
    """Nodes, in the order in which they were named."""

    def includes(self, part: Component) -> bool:
        if part.kind == "node":
            return part.ends[0] in self.nodes
        return part.name in self.names


def _refuse_duplicate(name: str, taken: Mapping[str, Component]) -> None:
    if name in taken:
        raise InputError(f"duplicate name: there is already a {taken[name].kind} {name!r}")


def _node(role: str, value: object) -> Hashable:
    """`value`, if it can name a node: it is hashable, and not None, NaN or blank."""
    try:
        hash(value)
    except TypeError:
        raise InputError(f"{role} must be a node's name, not {value!r}") from None
    if value is None or value != value or (isinstance(value, str) and not value.strip()):
        raise InputError(f"{role} must be a node's name, not {value!r}")
    return value


def _terminals(role: str, value: object) -> list[Hashable]:
    """One node or several, as a list that holds each once."""
    if value is None:
        return []
    if isinstance(value, set):
        value = sorted(value, key=str)
    # Whatever can be hashed can be one node, however many items it holds.
    several = (
        isinstance(value, range | Iterator | MappingView)
        or graph_view.is_node_view(value)
        or (is_list(value) and not isinstance(value, Hashable))
    )
    nodes = cast(Iterable[object], value) if several else [value]
    return list(dict.fromkeys(_node(role, node) for node in nodes))
