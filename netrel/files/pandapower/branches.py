"""Turn lines, transformers and couplers into the edges of a graph."""

from typing import NamedTuple

from netrel.errors import InputError, listing
from netrel.files.pandapower.branch_types import NEVER_FAILS, BranchTypes
from netrel.files.pandapower.buses import bus_of
from netrel.files.pandapower.columns import Names, extras
from netrel.files.pandapower.elements import Element, Net
from netrel.files.pandapower.places import route_of
from netrel.files.pandapower.switches import BUS_COLUMNS, Gear, gear_of, is_coupler, switches_by_end
from netrel.network.graphs.attributes import escaped
from netrel.network.graphs.data import Attributes, Edge, Graph

MAX_PARALLEL = 100


class _End(NamedTuple):
    node: str
    gear: Gear = Gear()


def node_id(name: str) -> str:
    """The id under which a graph's node gets exactly this name."""
    return escaped(name, None)


class Branches:
    """Adds the branches of a net to a graph that has its buses.

    Attributes
    ----------
    lines
        The names of the cables that stand for lines.
    """

    def __init__(self, net: Net, graph: Graph, buses: Names, types: BranchTypes) -> None:
        self._net, self._graph, self._buses, self._types = net, graph, buses, types
        self._branches = [
            branch
            for table in BUS_COLUMNS
            for branch in net[table].values()
            if table != "switch" or is_coupler(branch)
        ]
        self._names, self._switches = Names(self._branches), switches_by_end(net)
        self._multiple: list[str] = []
        self.lines: list[str] = []

    def add_all(self) -> None:
        for branch in self._branches:
            if branch.table == "trafo3w":
                self._add_star(branch)
            else:
                self._add_circuits(branch)
        doubts = self._graph.doubts
        if self._names.shared:
            doubts.append(f"branches that share a name stay apart, as {listing(self._names.shared, 4)}")
        if self._multiple:
            doubts.append(
                f"{listing(self._multiple, 4)}: each parallel circuit fails alone, and has its own switches"
            )

    def _ends(self, branch: Element) -> list[_End]:
        ends = []
        for column in BUS_COLUMNS[branch.table]:
            switches = [branch] if column == "bus" else self._switches.get((str(branch), column), [])
            ends.append(_End(node_id(self._buses[bus_of(self._net, branch, column)]), gear_of(switches)))
        return ends

    def _attributes(self, branch: Element) -> Attributes:
        attributes: Attributes = {} if branch.table == "switch" else extras(branch)
        if branch.table == "line":
            kind = self._types.of_line(branch)
            attributes["length_km"] = branch.cells.get("length_km")
            attributes["geometry"] = route_of(self._net, branch)
            if branch.amount("length_km", 0.0) < 0:
                raise InputError(f"{branch}: length_km must be 0 or more")
        else:
            kind = self._types.of_other(branch)
        if kind is not None:
            attributes["type"] = escaped(kind, None)
        if not branch.in_service:
            attributes["out_of_service"] = True
        return attributes

    def _add_circuits(self, branch: Element) -> None:
        name, count = self._names[branch], branch.whole("parallel", 1)
        if not 1 <= count <= MAX_PARALLEL:
            raise InputError(f"{branch}: parallel must be from 1 to {MAX_PARALLEL}, not {count}")
        circuits = [name]
        if count > 1:
            circuits = [self._names.new(f"{name} (circuit {number + 1})") for number in range(count)]
            self._multiple.append(name)
        (start, end), attributes = self._ends(branch), self._attributes(branch)
        for circuit in circuits:
            if start.gear.is_open and end.gear.is_open:  # a cable has one open point, so a link has the other
                joint = self._add_node(f"{circuit} (open end)", {})
                self._add_edge(circuit, start, joint, attributes)
                self._add_edge(self._names.new(f"{circuit} (switch)"), joint, end, NEVER_FAILS)
            else:
                self._add_edge(circuit, start, end, attributes)
        if branch.table == "line":
            self.lines += circuits

    def _add_star(self, transformer: Element) -> None:
        """A three-winding transformer is a node, so that it fails as a whole."""
        name = self._names[transformer]
        star = self._add_node(name, self._attributes(transformer))
        for side, end in zip(("hv", "mv", "lv"), self._ends(transformer), strict=True):
            self._add_edge(self._names.new(f"{name} ({side})"), end, star, NEVER_FAILS)

    def _add_node(self, name: str, attributes: Attributes) -> _End:
        node = node_id(self._buses.new(name))
        self._graph.add_node(node, attributes)
        return _End(node)

    def _add_edge(self, name: str, start: _End, end: _End, attributes: Attributes) -> None:
        attributes = dict(attributes)
        for side, gear in (("from", start.gear), ("to", end.gear)):
            if gear.device:
                attributes[f"{side}_device"] = gear.device
            if gear.is_open:
                attributes["open"] = side
        self._graph.add_edge(Edge(start.node, end.node, False, attributes, name=name))
