"""Follow one fault through protection and switching, by searching the grid."""

import numpy as np

from netrel.analysis.supply.grid import BREAKER, FUSE, Flags, Grid, Indices
from netrel.analysis.supply.sections import UNFED, Sections, component_labels


class Search:
    """The grid's normal state, from which any number of faults can be followed."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._closed, self._operable_after = grid.closed, grid.operable_after
        self._protection = self._closed & grid.protects
        self.zones = Sections(grid, rigid=self._closed & ~grid.protects, links=self._protection)
        self.supplied: Flags = self.zones.of_vertex != UNFED
        self.breakers_operable_after = float(
            self._operable_after[(grid.device == BREAKER) & self._closed].max(initial=0.0)
        )

    def interrupted(self, fault: Indices) -> Flags:
        """For each vertex, whether it loses its supply once the protection has acted."""
        zone = self.zones.of_vertex
        dead = np.unique(zone[fault[self.supplied[fault]]])
        if len(dead) == 1:
            return self.zones.cut_off_by(dead[0])
        alive = ~np.isin(zone, dead)
        grid = self._grid
        links = self._protection & alive[grid.node] & alive[grid.cable]
        labels = component_labels(len(self.zones.feeder), zone[grid.node[links]], zone[grid.cable[links]])
        return self.supplied & ~np.isin(labels, labels[zone[grid.is_source & alive]])[zone]

    def still_off(self, fault: Indices, interrupted: Flags, hours: float) -> Indices:
        """The `interrupted` vertices that no switching within `hours` brings back."""
        grid = self._grid
        live = self.supplied & ~interrupted
        # Once the breakers can be operated, isolation leaves what is live alone, and the search can skip it.
        safe = live if hours >= self.breakers_operable_after else np.zeros_like(live)
        ends = np.flatnonzero(~(safe[grid.node] & safe[grid.cable]))
        off = np.flatnonzero(interrupted)
        vertices = np.unique(np.concatenate([grid.node[ends], grid.cable[ends], fault, off]))
        node, cable = np.searchsorted(vertices, grid.node[ends]), np.searchsorted(vertices, grid.cable[ends])

        def reached(starts: Flags, through: Flags) -> Flags:
            labels = component_labels(len(vertices), node[through], cable[through])
            return np.isin(labels, labels[starts])

        blown = (grid.device[ends] == FUSE) & (live[grid.node[ends]] != live[grid.cable[ends]])
        closed = self._closed[ends] & ~blown
        operable = self._operable_after[ends] <= hours
        isolated = reached(np.isin(vertices, fault), closed & ~operable)
        feeds = (safe[vertices] | grid.is_source[vertices]) & ~isolated
        fed = reached(feeds, (closed | operable) & ~isolated[node] & ~isolated[cable])
        return vertices[interrupted[vertices] & ~fed]
