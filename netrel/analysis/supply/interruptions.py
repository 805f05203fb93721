"""Who is off after each fault, and for how long.

Let `A₀` be the vertices that a fault interrupts, and `Aₖ` those that are still off after stage k. The sets
are nested, so a vertex's time off is a sum of one step for each set that holds it. Sums over the vertices of
a fault, and over the faults of a vertex, then take one pass over a tree of sections for each stage.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from netrel import progress
from netrel.analysis.supply.grid import FUSE, Flags, Floats, Grid, Indices
from netrel.analysis.supply.search import Search
from netrel.analysis.supply.sections import UNFED, Sections, component_labels
from netrel.errors import LimitError

MAX_WORK = 30_000_000
"""The most vertices times stages: about a minute, and a few gigabytes."""

MAX_SEARCHED = 80_000_000
"""The most vertices that all searches may visit: about a minute, and 640 MB to keep what they find."""

_ROUNDING = 1 + 1e-12
"""So that 0.1 hours are at most 6 minutes."""


class Impact(NamedTuple):
    """Interruptions that are sustained, their hours, and interruptions that are momentary."""

    sustained: Floats
    hours: Floats
    momentary: Floats


class Reach(NamedTuple):
    """What each fault interrupts, and how much of that no switching brings back."""

    interrupted: Floats
    dependent: Floats


class _Step(NamedTuple):
    """For each fault, what an interruption gains by lasting until the next stage."""

    becomes_sustained: Flags
    hours: Floats


class _Subtrees(NamedTuple):
    """Faults, each of which leaves off what the loss of its section cuts off. A risk may have several."""

    faults: Indices
    sections: Indices
    tree: Sections


class _Found(NamedTuple):
    """Faults that all leave the same vertices off, which a search has found."""

    faults: Indices
    vertices: Indices


@dataclass
class Off:
    """What each fault leaves off at one moment. A fault that is not listed leaves nothing off."""

    subtrees: list[_Subtrees] = field(default_factory=list)
    found: list[_Found] = field(default_factory=list)

    def per_fault(self, weights: Floats, count: int) -> Floats:
        """For each of the `count` faults, the sum of the `weights` of its vertices."""
        totals = np.zeros(count)
        for faults, sections, tree in self.subtrees:
            if faults.size:
                totals += np.bincount(faults, tree.lost_with(weights)[sections], count)
        for faults, vertices in self.found:
            totals[faults] = weights[vertices].sum()
        return totals

    def per_vertex(self, weights: Floats, size: int) -> Floats:
        """For each of the `size` vertices, the sum of the `weights` of its faults."""
        totals = np.zeros(size)
        for faults, sections, tree in self.subtrees:
            if weights[faults].any():
                totals += tree.suffered(sections, weights[faults])
        for faults, vertices in self.found:
            totals[vertices] += weights[faults].sum()
        return totals


class Interruptions:
    """The effect of each component's fault on a grid. It does not depend on rates or repair times.

    Faults are numbered as the network's components, and every `repair_hours` has an entry for each.

    Attributes
    ----------
    grid
        The grid.
    supplied
        For each vertex, whether a source reaches it in the normal state.
    off
        What the faults leave off at first, and after each of the grid's stages.
    zone
        For each vertex, the number of its dead zone.
    """

    def __init__(self, grid: Grid) -> None:
        self.grid, self._stages = grid, grid.stages
        if len(self._stages) * grid.size > MAX_WORK:
            raise LimitError(
                f"the cables have {len(self._stages):,} different switching times, which is too many for a "
                f"grid of this size; round switching_hours to at most {MAX_WORK // grid.size:,} values"
            )
        self._search = Search(grid)
        self.supplied = self._search.supplied
        zones = self._search.zones
        self.zone = zones.of_vertex
        single = np.flatnonzero(grid.fault_vertex >= 0)
        self._faults = single[self.supplied[grid.fault_vertex[single]]]
        self._vertex = grid.fault_vertex[self._faults]
        self._zone = zones.of_vertex[self._vertex]
        self._searched_vertices = 0
        self.off = [Off([_Subtrees(self._faults, self._zone, zones)])]
        self._outermost = {risk: zones.outermost(vertices) for risk, vertices in grid.risks.items()}
        self.off[0].subtrees.append(_of_risks(self._outermost, zones))
        for risk, outermost in self._outermost.items():
            if outermost is None:
                interrupted = np.flatnonzero(self._search.interrupted(grid.risks[risk]))
                self._count_search(len(interrupted))
                self.off[0].found.append(_Found(np.array([risk]), interrupted))
        with progress.task("Following the faults") as report:
            for done, hours in enumerate(self._stages, 1):
                self.off.append(self._after(hours))
                report(done / len(self._stages))

    def of_faults(self, repair_hours: Floats, weights: Floats) -> Impact:
        """What one fault of each component does, summed over the vertices with these `weights`."""
        weights = np.where(self.supplied, weights, 0.0)
        count = len(repair_hours)
        lost = [off.per_fault(weights, count) for off in self.off]
        sustained, hours = np.zeros(count), np.zeros(count)
        for weight, step in zip(lost, self._steps(repair_hours), strict=True):
            sustained += weight * step.becomes_sustained
            hours += weight * step.hours
        return Impact(sustained, hours, np.maximum(lost[0] - sustained, 0.0))

    def of_vertices(self, repair_hours: Floats, rates: Floats) -> Impact:
        """What each vertex suffers in a year, if the components fail at these `rates`."""
        size = self.grid.size
        sustained, hours = np.zeros(size), np.zeros(size)
        for off, step in zip(self.off, self._steps(repair_hours), strict=True):
            sustained += off.per_vertex(rates * step.becomes_sustained, size)
            hours += off.per_vertex(rates * step.hours, size)
        momentary = self.off[0].per_vertex(rates, size) - sustained
        momentary[momentary < sustained * (_ROUNDING - 1)] = 0.0
        return Impact(*(np.where(self.supplied, own, 0.0) for own in (sustained, hours, momentary)))

    def hours_off(self, component: int, repair_hours: float) -> Floats:
        """For each vertex, when it is back after this component's fault. NaN if it is not interrupted."""
        return self.hours_off_without(self.grid.vertices_of(component), repair_hours)

    def hours_off_without(self, fault: Indices, repair_hours: float) -> Floats:
        """The same as `hours_off`, for a fault of these vertices."""
        hours = np.full(self.grid.size, np.nan)
        for vertices, until in zip(self._followed(fault), [*self._stages, np.inf], strict=True):
            hours[vertices] = min(until, repair_hours)
        return hours

    def reach(self, weights: Floats) -> Reach:
        """For each fault, the sums of the `weights` of the vertices that are off at first and at last."""
        count = len(self.grid.fault_vertex)
        return Reach(self.off[0].per_fault(weights, count), self.off[-1].per_fault(weights, count))

    def is_momentary(self, hours: Floats) -> Flags:
        return 60 * hours <= self.grid.times.momentary_minutes * _ROUNDING

    def _steps(self, repair_hours: Floats) -> Iterator[_Step]:
        """What being in each of the nested sets adds to being in the one before."""
        before = np.zeros(len(repair_hours))
        for until in [*self._stages, np.inf]:
            hours = np.minimum(repair_hours, until)
            counted = np.where(self.is_momentary(hours), 0.0, hours)
            yield _Step(becomes_sustained=(counted > 0) & (before == 0), hours=counted - before)
            before = counted

    def _followed(self, fault: Indices) -> Iterator[Indices]:
        """The nested sets of one fault, by search."""
        interrupted = self._search.interrupted(fault)
        yield np.flatnonzero(interrupted)
        for hours in self._stages:
            yield self._search.still_off(fault, interrupted, hours)

    def _after(self, hours: float) -> Off:
        """What each fault leaves off after the switching that `hours` allow."""
        grid, zones = self.grid, self._search.zones
        operable = grid.operable_after <= hours
        tree = Sections(grid, rigid=grid.closed & ~operable, links=operable)
        # For each dead zone, whether the tree of sections serves its faults, and whether nothing comes back.
        if hours < self._search.breakers_operable_after:  # a section may then hold what is not interrupted
            in_tree = unchanged = np.zeros(len(zones.feeder), bool)
        else:
            behind_fuse, way_back = self._ways_back(operable)
            in_tree, unchanged = ~behind_fuse, behind_fuse & ~way_back
        served, kept = in_tree[self._zone], unchanged[self._zone]
        off = Off(
            [
                _Subtrees(self._faults[served], tree.of_vertex[self._vertex[served]], tree),
                _Subtrees(self._faults[kept], self._zone[kept], zones),
            ]
        )
        alike = self._alike(self._faults[~served & ~kept], hours)
        risks_served, risks_kept = {}, {}
        for risk, vertices in grid.risks.items():
            dead = self._outermost[risk]
            if in_tree[self.zone[vertices]].all() and (lost := tree.outermost(vertices)) is not None:
                risks_served[risk] = lost
            elif dead is not None and unchanged[dead].all():
                risks_kept[risk] = dead
            else:
                alike.append([risk])
        off.subtrees += [_of_risks(risks_served, tree), _of_risks(risks_kept, zones)]
        off.found = list(self._searched(alike, hours))
        return off

    def _alike(self, faults: Indices, hours: float) -> list[list[int]]:
        """The groups of faults that neither protection nor switching can tell apart."""
        if not faults.size:
            return []
        grid = self.grid
        rigid = grid.closed & ~grid.protects & (grid.operable_after > hours)
        labels = component_labels(grid.size, grid.node[rigid], grid.cable[rigid])
        alike: dict[int, list[int]] = {}
        for fault, label in zip(faults.tolist(), labels[grid.fault_vertex[faults]].tolist(), strict=True):
            alike.setdefault(label, []).append(fault)
        return list(alike.values())

    def _searched(self, alike: list[list[int]], hours: float) -> Iterator[_Found]:
        """One search serves each group of faults. Too many are refused before the first is made."""
        if not alike:
            return
        faults = [self.grid.vertices_of(group[0]) for group in alike]
        if hours < self._search.breakers_operable_after:
            self._count_search(len(faults) * self.grid.size)
        else:
            sizes = self._search.zones.lost_with(np.ones(self.grid.size))
            self._count_search(sum(int(sizes[self.zone[fault]].max(initial=0)) for fault in faults))
        for group, fault in zip(alike, faults, strict=True):
            yield _Found(
                np.array(group), self._search.still_off(fault, self._search.interrupted(fault), hours)
            )

    def _count_search(self, vertices: int) -> None:
        self._searched_vertices += vertices
        if self._searched_vertices > MAX_SEARCHED:
            raise LimitError(
                "too many faults need a search of their own through a large part of the grid, as risks on "
                "one long ring or fuses in series before a remote tie do; split the model by its sources"
            )

    def _ways_back(self, operable: Flags) -> tuple[Flags, Flags]:
        """For each dead zone, whether it blows a fuse that cannot be operated yet, and whether anything else
        might feed what it interrupts.

        Such a fuse splits its section for this zone's faults alone, so the tree of sections does not serve
        them. With no other way back, as on a fused lateral, all that they interrupt is still off.
        """
        grid, zones = self.grid, self._search.zones
        ties = grid.normally_open & operable
        at_vertex = np.bincount(np.concatenate([grid.node[ties], grid.cable[ties]]), minlength=grid.size)
        way_back = zones.lost_with((at_vertex + grid.is_source).astype(float)) > 0
        behind_fuse = np.zeros(len(zones.feeder), bool)
        waiting = (grid.device == FUSE) & ~operable
        sides = zones.of_vertex[grid.node], zones.of_vertex[grid.cable]
        for own, other in (sides, sides[::-1]):
            to_live = grid.closed & (own != other) & (zones.feeder[other] != own) & (other != UNFED)
            behind_fuse[own[to_live & waiting]] = True
            way_back[own[to_live & ~waiting]] = True
        return behind_fuse, way_back


def _of_risks(lost: Mapping[int, list[int] | None], tree: Sections) -> _Subtrees:
    """An entry for each section that a risk takes out. Those with None are left to a search."""
    pairs = [(risk, section) for risk, sections in lost.items() for section in sections or ()]
    risks, sections = np.array(pairs, np.intp).reshape(-1, 2).T
    return _Subtrees(risks, sections, tree)
