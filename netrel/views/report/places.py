"""Where each component is and who depends on it, so that no table shows a bare name."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

import networkx as nx

from netrel.analysis.site_names import site_names
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.wording import counted, names

_START = ("start", None)
"""The vertex that feeds the sources. Each other vertex is a kind and a name as well."""
_NAMED = 2
"""How many dependent targets a cell names."""


class Places:
    """A target *depends* on a component if that one's failure alone cuts it off from every source.

    That is to say that the component dominates it, in the graph in which cables are vertices too.
    """

    def __init__(self, net: Network) -> None:
        self._net = net
        self.sites = site_names(net)
        """What a reader calls each node."""

    def where(self, name: str) -> str:
        """A cable's ends, or what else the component is."""
        part = self._net.components[name]
        if part.kind == "cable":
            return (" → " if part.one_way else " – ").join(self.sites[end] for end in part.ends)
        if part.kind == "risk":
            return f"shared by {counted(len(self._cables_at_risk[name]), 'cable')}"
        site = self.sites[part.ends[0]]
        return "node" if site == name else f"node {site}"

    def cut_off(self, name: str) -> str:
        """The targets that depend on a component, in a few words."""
        targets = self.dependents(name)
        if len(targets) == len(self._net.targets) > _NAMED:
            return f"all {len(targets):,} targets"
        return names([self.sites[target] for target in targets], most=_NAMED) or "none"

    def dependents(self, name: str) -> Sequence[Hashable]:
        part = self._net.components[name]
        if part.kind != "risk":
            return self._dominated.get(_vertex(part), [])
        lost = [_vertex(cable) for cable in self._cables_at_risk[name]]
        reached = nx.descendants(nx.restricted_view(self._graph, lost, []), _START)
        return [target for target in self._dominated[_START] if ("node", target) not in reached]

    @cached_property
    def _cables_at_risk(self) -> dict[str, list[Component]]:
        cables = defaultdict(list)
        for cable in self._net.cables.values():
            for risk in cable.risks:
                cables[risk].append(cable)
        return cables

    @cached_property
    def _graph(self) -> "nx.DiGraph[tuple[str, Hashable]]":
        net = self._net
        graph: nx.DiGraph[tuple[str, Hashable]] = nx.DiGraph()
        graph.add_edges_from((_START, ("node", source)) for source in net.sources)
        for cable in net.cables.values():
            way = [("node", cable.ends[0]), _vertex(cable), ("node", cable.ends[1])]
            nx.add_path(graph, way)
            if not cable.one_way:
                nx.add_path(graph, way[::-1])
        graph.remove_nodes_from(map(_vertex, self._out_of_service()))
        return graph

    def _out_of_service(self) -> Iterator[Component]:
        for part in self._net.components.values():
            if part.out_of_service:
                yield from self._cables_at_risk[part.name] if part.kind == "risk" else [part]

    @cached_property
    def _dominated(self) -> dict[tuple[str, Hashable], list[Hashable]]:
        """For each vertex that is reached, the targets below it in the dominator tree, nearest first."""
        parents = nx.immediate_dominators(self._graph, _START)
        targets = set(self._net.targets)
        order = [vertex for _, vertex in nx.bfs_edges(self._graph, _START)]
        below: dict[tuple[str, Hashable], list[Hashable]] = {vertex: [] for vertex in (_START, *order)}
        for vertex in reversed(order):
            kind, name = vertex
            if kind == "node" and name in targets:
                below[vertex].insert(0, name)
            below[parents[vertex]][:0] = below[vertex]
        return below


def _vertex(part: Component) -> tuple[str, Hashable]:
    return part.kind, part.ends[0] if part.kind == "node" else part.name
