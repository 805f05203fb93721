"""Divide a grid into feeders: the parts that hang together in the normal state, without the busbars.

The *busbars* are the sources, and the nodes that transformers and couplers join to them. A closed ring is
one feeder with two heads.
"""

from typing import NamedTuple

import numpy as np

from netrel.analysis.supply.grid import Flags, Floats, Indices
from netrel.analysis.supply.sections import component_labels
from netrel.analysis.supply.study import Study
from netrel.network.network import Network
from netrel.wording import names

NO_FEEDER = -1


class Feeders(NamedTuple):
    """Each feeder's name, which is that of its first cable, and its busbar; and each vertex's feeder."""

    names: list[str]
    busbars: list[str]
    of_vertex: Indices

    def totals(self, values: Floats) -> Floats:
        """For each feeder, the sum of the `values` of its vertices."""
        return np.bincount(self.of_vertex - NO_FEEDER, values, len(self.names) + 1)[1:].astype(np.float64)

    def names_at(self, vertices: Indices) -> list[str | None]:
        """The name of each vertex's feeder. A busbar has none."""
        known = [*self.names, None]
        return [known[feeder] for feeder in self.of_vertex[vertices].tolist()]


def feeders_of(net: Network, study: Study) -> Feeders:
    grid, nodes, cables = study.grid, list(net.nodes), list(net.cables)
    on_busbar = _on_busbar(net, study)
    within = grid.closed & ~on_busbar[grid.node] & ~on_busbar[grid.cable]
    labels = component_labels(grid.size, grid.node[within], grid.cable[within])
    heads: dict[int, list[int]] = {}
    for end in np.flatnonzero(grid.closed & on_busbar[grid.node] & ~on_busbar[grid.cable]).tolist():
        heads.setdefault(int(labels[grid.cable[end]]), []).append(end)
    number = np.full(grid.size, NO_FEEDER)
    number[list(heads)] = range(len(heads))
    return Feeders(
        names=[names(list(dict.fromkeys(cables[end // 2] for end in ends))) for ends in heads.values()],
        busbars=[
            names(list(dict.fromkeys(nodes[grid.node[end]] for end in ends))) for ends in heads.values()
        ],
        of_vertex=number[labels],
    )


def _on_busbar(net: Network, study: Study) -> Flags:
    """A transformer is known by its type's name, and a coupler by having no length and never failing."""
    grid = study.grid
    transformers = {name for name in net.types if "transformer" in name.casefold()}
    never_fails = study.rates_by_vertex[len(net.nodes) :] == 0
    is_link = [
        cable.properties.get("type") in transformers or (sound and not cable.service.length_km)
        for cable, sound in zip(net.cables.values(), never_fails.tolist(), strict=True)
    ]
    links = grid.closed & np.repeat(np.array(is_link, bool), 2)
    labels = component_labels(grid.size, grid.node[links], grid.cable[links])
    return np.isin(labels, labels[grid.is_source])
