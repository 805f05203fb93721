"""Make a network of a graph."""

import re
from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import NamedTuple

from netrel.arguments import argument
from netrel.errors import InputError, at, listing, warn
from netrel.network.graphs.attributes import (
    Dialect,
    Meanings,
    is_blank,
    matters,
    text_of,
    value_of,
    with_one_chance,
)
from netrel.network.graphs.data import Attributes, Edge, Graph
from netrel.network.graphs.ends import END_KEYS, FROM_NODE, by_end, is_lopsided, switchgear
from netrel.network.graphs.naming import SERIAL, Names, name_nodes
from netrel.network.internals import add_bare_node, add_types, recall_origin
from netrel.network.network import Network, Terminals
from netrel.network.properties.resolving import (
    CABLE_KEYS,
    NODE_KEYS,
    RISK_KEYS,
    Properties,
    checked,
    in_order,
    keyed,
)
from netrel.network.requests.documents import types_with_file
from netrel.network.requests.request import Request
from netrel.network.switching import SWITCHING_KEYS
from netrel.tables.dates import TO_TODAY, age_at, moment_of, today
from netrel.tables.headers import misspelt, plain
from netrel.tables.names import unused

_QUESTION = ("source", "target", "all_targets", "time_years")
_GRAPH_KEYS = ("name", *_QUESTION, *SWITCHING_KEYS, "types", "risks", "netrel_origin")
# These two must be exact, since the Topology Zoo's `Source` is a web address.
_SPELLINGS = {plain(key): key for key in _GRAPH_KEYS if key not in ("source", "target")}


class _Cable(NamedTuple):
    name: str | None
    start: Hashable
    end: Hashable
    properties: Properties
    knows_ends: bool
    """Whether the edge says which end is `from`."""


def network_of(graph: Graph, request: Request, *, name: str = "", place: str = "the graph") -> Network:
    """The network, which takes `name` if the graph has none. Its warnings begin with `place`."""
    builder = _Builder(graph, request)
    net = builder.build(name)
    if "netrel_origin" not in builder.own:  # a converted file tells how its own input was read
        builder.of_nodes.note_readings(f"{place}, nodes")
        builder.of_edges.note_readings(f"{place}, edges")
    for doubt in graph.doubts:
        warn(f"{place}: {doubt}")
    return net


class _Builder:
    def __init__(self, graph: Graph, request: Request) -> None:
        self.graph, self.request, self.as_of = graph, request, request.as_of
        self.in_memory = graph.objects is not None
        self.own: Attributes = {
            _SPELLINGS.get(plain(key), key): value
            for key, value in graph.attributes.items()
            if not is_blank(value)
        }
        self.risks = value_of("risks", self.own.get("risks", {}))
        if not isinstance(self.risks, Mapping):
            raise InputError("the graph's risks must map each name to its properties")
        has_types = "types" in self.own or request.types is not None
        stats = self.own.get("stats")
        self.dialect = Dialect(
            has_types=has_types,
            risks=self.risks,
            from_topohub=isinstance(stats, dict) and "avg_link_len" in stats,
            in_memory=self.in_memory,
            has_risks=bool(self.risks) or request.risks is not None,
            supplied=_supplied(request, has_types),
        )
        for_edges = self.dialect._replace(has_types=has_types or request.failures is not None)
        self.of_nodes = Meanings("node", self.dialect, graph.nodes.values())
        self.of_edges = Meanings("cable", for_edges, (edge.attributes for edge in graph.edges))
        self.of_risks = Meanings("risk", self.dialect)

    def build(self, default_name: str) -> Network:
        self._drop_frames()
        self._drop_invisible()
        nodes = {}
        for node, attributes in self.graph.nodes.items():
            with at(f"node {self.graph.objects[node] if self.graph.objects else node!r}"):
                nodes[node] = self._aged(self.of_nodes.read(attributes))
        names = name_nodes(self.graph, nodes)

        net = self._blank(names, default_name)
        types = in_order(value_of("types", self.own.get("types", {})))
        add_types(net, types_with_file(types, self.request.types, self.request.hints.encoding))
        for name, given in self.risks.items():
            with at(f"risk {name!r}"):
                properties = self._risk(given)
            net.add_risk(name, **properties)
        for node, properties in nodes.items():
            if properties:
                net.add_node(names.by_id[node], **properties)
            else:
                add_bare_node(net, names.by_id[node])
        cables = self._cables(names)
        if self.request.failures is not None:  # their laws are yet to be fitted
            for name in dict.fromkeys(cable.properties.get("type") for cable in cables):
                if name is not None and name not in net.types:
                    net.add_type(name)
        self._add_cables(net, cables)

        self._doubt_attributes(net)
        if self.dialect.from_topohub and "failures_per_100km_year" in self.request.fallback:
            coordinates = (x for properties in nodes.values() for x in properties.get("position", ()))
            if all(x % 1 == 0 for x in coordinates):
                self._doubt("the positions are those of a sketch, so the lengths in 'dist' are not real")
        return recall_origin(net, value_of("netrel_origin", self.own.get("netrel_origin")))

    def _doubt(self, message: str) -> None:
        self.graph.doubts.append(message)

    def _drop_frames(self) -> None:
        """A group is only a frame in the picture, unless an edge ends on it."""
        graph = self.graph
        if not graph.groups:
            return
        ends = {node for edge in graph.edges for node in edge.ends}
        for node in graph.groups:
            if node not in ends:
                graph.unread.update(graph.nodes.pop(node, ()))
        if joined := [node for node in graph.groups if node in ends]:
            self._doubt(f"group {listing(joined)} has edges, so it is a node, not joined to its members")

    def _drop_invisible(self) -> None:
        """Edges that are not shown only steer a picture's layout, as do such nodes that have no edge."""
        graph = self.graph
        if graph.invisible_edges:
            edges = listing(f"{edge.start}-{edge.end}" for edge in graph.invisible_edges)
            self._doubt(f"edge {edges} is invisible, so it is taken as an aid to the layout and not a cable")
        if not graph.invisible_nodes:
            return
        ends = {node for edge in graph.edges for node in edge.ends}
        if spacers := [node for node in graph.invisible_nodes if node not in ends]:
            self._doubt(f"node {listing(spacers)} is invisible and has no cable, so it is left out")
            for node in spacers:
                del graph.nodes[node]

    def _blank(self, names: Names, default_name: str) -> Network:
        """A network with the question, and nothing in it yet. The caller's word outranks the graph's."""
        own, changes = self.own, self.request.changes
        options = {}
        for key in ("all_targets", "time_years", *SWITCHING_KEYS):
            if key in changes:
                options[key] = changes[key]
            elif key in own:
                options[key] = value_of(key, own[key])
        name = default_name if self.in_memory else text_of(own.get("name", own.get("label", default_name)))
        return Network(
            self._terminals("source", names), self._terminals("target", names), name=name, **options
        )

    def _terminals(self, role: str, names: Names) -> Terminals:
        changes = self.request.changes
        if self.in_memory:
            return names.nodes_called(changes[role] if role in changes else self.own.get(role))
        if role in changes:
            return changes[role] and names.terminals(role, changes[role], by_id=False)
        if role not in self.own:
            return None
        given = self.own[role]
        if isinstance(given, str) and text_of(given).startswith("["):
            with at(role):
                given = value_of("nodes", given)
        return names.terminals(role, given if isinstance(given, list) else [text_of(given)], by_id=True)

    def _risk(self, given: object) -> Properties:
        if not (self.in_memory and isinstance(given, Mapping)):
            return with_one_chance(dict(keyed(given, RISK_KEYS)))
        properties = self._aged(self.of_risks.read({str(key): value for key, value in given.items()}))
        return {key: value for key, value in properties.items() if key in RISK_KEYS}

    def _aged(self, properties: Properties) -> Properties:
        """With an age in place of the year laid."""
        laid = properties.pop("year_laid", None)
        if laid is not None and "age_years" not in properties:
            if self.as_of is None:
                self._doubt(f"{TO_TODAY}, {today()}; {argument('as_of')} fixes the date")
                self.as_of = moment_of(today())
            properties["age_years"] = age_at(laid, self.as_of)
        return properties

    def _cables(self, names: Names) -> list[_Cable]:
        """A cable for each edge, except that two opposite arcs which are not one-way make one cable."""
        cables, paired, unsure = [], [], []
        waiting: dict[tuple[str, str, str | None], list[Properties]] = defaultdict(list)
        unnamed: set[tuple[str, str]] = set()
        for place, edge in enumerate(self.graph.edges, 1):
            is_loop = edge.start == edge.end
            try:
                cable = self._cable(edge, names)
                if edge.directed and cable.properties.get("one_way") is False and not is_loop:
                    identity = cable.name or (edge.key if self.in_memory else None)
                    if twins := waiting.get((edge.end, edge.start, identity)):
                        first = _take_twin(twins, cable.properties)
                        if not cable.knows_ends and not _are_mirrored(first, cable.properties):
                            unsure.append(cable.name or f"{cable.end}-{cable.start}")
                        if cable.name is None:
                            paired.append(f"{cable.end}-{cable.start}")
                        continue
                    waiting[edge.start, edge.end, identity].append(cable.properties)
            except InputError:
                ends = tuple(names.by_id.get(node, node) for node in edge.ends)
                with at(f"edge {ends!r}" if self.in_memory else f"edge number {place}, {ends!r}"):
                    raise
            cables.append(cable)
            if cable.name is None and not is_loop and self._ignores_direction(edge, cable):
                unnamed.add(edge.ends)
            if self.in_memory and not (edge.directed or cable.knows_ends) and is_lopsided(cable.properties):
                unsure.append(cable.name or f"{cable.start}-{cable.end}")

        if unsure:
            self._doubt(
                f"the graph does not say which end of {listing(unsure)} is 'from', so a device or an open "
                f"point may be at the wrong end; name that node in the edge attribute {FROM_NODE!r}"
            )
        self._doubt_arrows()
        if paired and not self.in_memory:
            self._doubt(f"opposite arcs that are not one_way count as one cable: {listing(paired)}")
        if unnamed and all((end, start) in unnamed for start, end in unnamed):
            self._doubt("every edge is listed in both directions, and so counts as two parallel cables")
        elif self.graph.simple and self.graph.has_parallels():
            self._doubt("the file says it is no multigraph, but has parallel edges; each is a cable")
        return cables

    def _ignores_direction(self, edge: Edge, cable: _Cable) -> bool:
        return not edge.directed or (self.request.two_way and cable.properties["one_way"])

    def _doubt_arrows(self) -> None:
        """An editor puts an arrow on each new edge, whether or not the user means one."""
        edges = self.graph.edges
        if not (self.graph.editor and edges) or self.request.two_way:
            return
        if all(edge.directed and "one_way" not in edge.attributes for edge in edges):
            self._doubt(
                f"every edge has an arrow, as {self.graph.editor} draws it by default, so every cable is "
                f"one-way; {argument('two_way', True)} ignores the arrows"
            )

    def _cable(self, edge: Edge, names: Names) -> _Cable:
        for node in edge.ends:
            if node not in names.by_id:
                raise InputError(f"no node has the id {node!r}")
        properties = self._aged(self.of_edges.read(edge.attributes, undirected=not edge.directed))
        properties.pop("display_label", None)
        if self.in_memory and _cost_is_derived(properties):
            del properties["cost"]
        if edge.directed:
            properties.setdefault("one_way", True)
        elif properties.get("one_way"):
            if self.in_memory:
                raise InputError("one_way needs a directed graph, since an undirected edge has no start")
            raise InputError(
                "one_way needs a directed edge, since tools may swap the ends of an undirected one"
            )
        stated = properties.pop("name", None)
        name = stated if edge.name is None else edge.name
        if name is None and edge.key and not self.in_memory and not SERIAL.fullmatch(edge.key):
            name = text_of(edge.key) or None
        start, end = names.by_id[edge.start], names.by_id[edge.end]
        first = properties.pop(FROM_NODE, None)
        if first is None or properties.get("one_way") or not by_end(properties):
            return _Cable(name, start, end, properties, knows_ends=False)
        if text_of(first) in (text_of(start), text_of(end)) or self.in_memory:
            labels = text_of(start), text_of(end)
        else:
            labels = text_of(edge.start), text_of(edge.end)
        if text_of(first) == labels[1] != labels[0]:
            start, end = end, start
        return _Cable(name, start, end, properties, knows_ends=text_of(first) in labels)

    def _add_cables(self, net: Network, cables: list[_Cable]) -> None:
        components = net.components
        stated = dict.fromkeys(cable.name for cable in cables if cable.name is not None)
        taken = {*stated, *components}
        last_numbers: dict[str, int] = {}
        for name, start, end, properties, _ in cables:
            if name is None or name in components:
                name = unused(name or f"{start}-{end}", taken, last_numbers)
            if properties.get("one_way") is False and "type" not in properties:
                del properties["one_way"]
            net.add_cable(name, start, end, **properties)
        if twice := [name for name in stated if name in last_numbers]:
            self._doubt(f"name {listing(twice)} is used more than once, so later cables are numbered")

    def _doubt_attributes(self, net: Network) -> None:
        """Warn of the attributes that were passed over and look as if they should count."""
        unread = [
            key
            for key, value in self.own.items()
            if key not in _GRAPH_KEYS and (plain(key) != "source" or str(value) in net.nodes)
        ]
        known = (*_QUESTION, "risks", "one_way", "unreliability")
        unread += sorted(self.graph.unread)
        if titles := [key for key in unread if key != "directed" and matters(key, known)]:
            self._doubt(f"graph attribute {listing(titles, 20)} was ignored")
        for kind, meanings, keys in (
            ("node", self.of_nodes, NODE_KEYS),
            ("edge", self.of_edges, CABLE_KEYS),
            ("risk", self.of_risks, RISK_KEYS),
        ):
            if unclear := [title for title in meanings.ignored if title in meanings.unclear]:
                self._doubt(
                    f"{kind} attribute {listing(unclear, 20)} was ignored: the unit is not understood"
                )
            if titles := [title for title in meanings.ignored if matters(title) and title not in unclear]:
                self._doubt(f"{kind} attribute {listing(titles, 20)} was ignored{_advice(titles, keys)}")
            if meanings.unusable:
                self._doubt(
                    f"{kind} attribute {listing(meanings.unusable, 20)} was ignored where its value "
                    "cannot be read, or is at odds with another attribute"
                )
            for title, unit in meanings.unitless.items():
                self._doubt(f"{kind} attribute {title!r} states no unit, so it is read as {unit}")
        if laws := self.of_nodes.undefined:
            self._doubt(f"NaN under {listing(laws)} is no law, so such a node cannot fail")


def _supplied(request: Request, has_types: bool) -> frozenset[str]:
    """The keys that a type or a default needs, or gives to what lacks them."""
    keys: set[str] = set()
    if has_types or request.failures is not None:
        keys |= {"length_km", "age_years", "repair_hours", "cost_per_km"}
    if "failures_per_100km_year" in request.fallback:
        keys.add("length_km")
    if request.repair_hours is not None:
        keys.add("repair_hours")
    if request.cost_per_km is not None:
        keys |= {"length_km", "cost", "cost_per_km"}
    return frozenset(keys)


def _cost_is_derived(properties: Properties) -> bool:
    """`Network.graph` shows the cost that a cable's length gives it, which is no cost of its own."""
    match [properties.get(key) for key in ("cost", "cost_per_km", "length_km")]:
        case [float(cost), float(cost_per_km), float(length_km)]:
            return cost == cost_per_km * length_km
    return False


def _take_twin(twins: list[Properties], properties: Properties) -> Properties:
    """Remove and return the first arc of the cable whose second arc has these `properties`."""
    for place in reversed(range(len(twins))):
        if _same(twins[place], properties):
            return twins.pop(place)
    raise InputError("the two arcs of a two-way cable differ in their attributes")


def _are_mirrored(first: Properties, second: Properties) -> bool:
    """Whether two opposite arcs put each device, and the open point, at the same node."""
    return switchgear(first) == switchgear(second, from_other_end=True)


def _same(*arcs: Properties) -> bool:
    """Whether two opposite arcs agree, apart from what each may state as seen from its own start."""
    first, second = ({key: value for key, value in arc.items() if key not in END_KEYS} for arc in arcs)
    try:
        return first == second
    except ValueError:  # NumPy arrays compare item by item
        return checked(first, CABLE_KEYS) == checked(second, CABLE_KEYS)


def _advice(titles: list[str], keys: tuple[str, ...]) -> str:
    advice = ""
    for title in titles:
        if re.match("len|dist|weight", plain(title)):
            advice = advice or "; a length needs its unit, as in length_km or length_m"
        elif near := misspelt(title, keys):
            advice = f"; for {title!r}, did you mean {near!r}?"
    return advice
