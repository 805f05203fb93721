"""A supply index as a sum of terms, each of which needs only a few feeders of the grid.

Cut the grid at its open points, and at each source that has protection on all its cables whatever is built.
The pieces are the *feeders*, and such a source is one by itself. A fault interrupts only the feeders that it
lies in or, if it is that of a source, those beside it. All else stays live, and so acts as a source. A term
is the sum over the faults that interrupt the same feeders.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from netrel.analysis.reinforcement.options import DeviceChange, NewCable, Option, with_options
from netrel.analysis.reinforcement.terms import Plan, Term
from netrel.analysis.supply.grid import BREAKER, FUSE, Flags, Floats, Grid, Indices
from netrel.analysis.supply.interruptions import Interruptions
from netrel.analysis.supply.search import Search
from netrel.analysis.supply.sections import component_labels
from netrel.analysis.supply.study import Study, study_of
from netrel.errors import warnings_heard
from netrel.network.network import Network
from netrel.network.properties.devices import DEVICES

_BATCH_VERTICES = 4000
"""Plans are evaluated as copies side by side in one grid, of about this size."""


class _Edit(NamedTuple):
    """An option in a grid that holds every new cable: a `device` for its end, or None to lay its two ends."""

    ends: list[int]
    device: int | None


class _Whole(NamedTuple):
    """What all terms are cut from. In `grid`, the new cables are absent; in the study's, they are there."""

    study: Study
    grid: Grid
    edits: list[_Edit]
    options_at: dict[int, list[int]]
    """For each end that has any, its options."""
    weights: Floats
    counts_hours: bool


def feeder_terms(net: Network, index: str, options: Sequence[Option]) -> list[Term]:
    """The terms of "saidi", "saifi" or "ens" that the options can change."""
    whole = _whole(net, index, options)
    grid = whole.grid
    feeder = _feeders(whole)
    ends_at: dict[int, list[int]] = {}
    beside: dict[int, set[int]] = {}
    for end, sides in enumerate(zip(feeder[grid.node].tolist(), feeder[grid.cable].tolist(), strict=True)):
        for side in set(sides):
            ends_at.setdefault(side, []).append(end)
        beside.setdefault(sides[0], set()).add(sides[1])

    faults: dict[frozenset[int], list[int]] = {}
    sizes = np.bincount(feeder)
    for component in np.flatnonzero(whole.study.rates).tolist():
        vertices = grid.vertices_of(component)
        scope = set(feeder[vertices].tolist())
        for source in feeder[vertices[grid.is_source[vertices]]].tolist():
            if sizes[source] == 1:
                scope |= beside.get(source, set())
        faults.setdefault(frozenset(scope), []).append(component)

    terms: list[Term] = []
    for feeders, components in faults.items():
        ends = sorted({end for own in feeders for end in ends_at.get(own, ())})
        if not whole.options_at.keys().isdisjoint(ends):
            vertices = np.unique(np.concatenate([grid.node[ends], grid.cable[ends]]))
            inside = np.isin(feeder[vertices], list(feeders))
            terms.append(_Feeders(whole, ends, vertices, inside, components))
    return terms


def _whole(net: Network, index: str, options: Sequence[Option]) -> _Whole:
    full = with_options(net, [option for option in options if isinstance(option, NewCable)])
    with warnings_heard(only=True):
        study = study_of(full)
    first_end = {name: 2 * place for place, name in enumerate(full.cables)}
    absent, edits = study.grid.absent.copy(), []
    options_at: dict[int, list[int]] = {}
    for place, option in enumerate(options):
        if isinstance(option, DeviceChange):
            edit = _Edit([first_end[option.cable] + option.side], DEVICES.index(option.device))
        else:
            edit = _Edit([first_end[option.name], first_end[option.name] + 1], None)
            absent[edit.ends] = True
        edits.append(edit)
        for end in edit.ends:
            options_at.setdefault(end, []).append(place)
    weights = study.load_mw if index == "ens" else study.customers / study.customers.sum()
    return _Whole(study, replace(study.grid, absent=absent), edits, options_at, weights, index != "saifi")


def _feeders(whole: _Whole) -> Indices:
    """For each vertex, a label of its feeder that holds for every plan."""
    grid = whole.study.grid
    joins = ~grid.absent
    # If something can be switched before the breakers can, isolating a fault may spread beyond them.
    if np.ptp(np.minimum(grid.manual_hours, grid.times.remote_switching_hours)) == 0:
        protects = grid.protects
        for edit in whole.edits:
            if edit.device not in (None, BREAKER, FUSE):
                protects[edit.ends] = False
        is_cut = grid.is_source.copy()
        is_cut[grid.node[grid.closed & ~protects]] = False
        live = Search(whole.grid).supplied.copy()
        live[grid.cable[grid.closed & live[grid.node]]] = True  # a new cable is live as soon as it is laid
        joins &= ~is_cut[grid.node] & ~(grid.normally_open & live[grid.node] & live[grid.cable])
    return component_labels(grid.size, grid.node[joins], grid.cable[joins])


class _Feeders(Term):
    """The faults of some `components`, on the `ends` that touch their feeders and the `vertices` of those."""

    def __init__(
        self, whole: _Whole, ends: list[int], vertices: Indices, inside: Flags, components: list[int]
    ) -> None:
        grid = whole.grid
        self._whole, self._ends, self._components = whole, np.array(ends), components
        self._node = np.searchsorted(vertices, grid.node[ends])
        self._cable = np.searchsorted(vertices, grid.cable[ends])
        self._is_source = grid.is_source[vertices] | ~inside
        self._weights = np.where(inside, whole.weights[vertices], 0.0)
        self._absent_if_built = whole.study.grid.absent[ends]
        # Beyond the feeders, what is out of service has no end that counts, so it may be a source too.
        at_fault = [np.searchsorted(vertices, grid.vertices_of(component)) for component in components]
        self._risks = {
            place: at_fault[place] for place, component in enumerate(components) if component in grid.risks
        }
        self._fault_vertex = np.array(
            [-1 if place in self._risks else own[0] for place, own in enumerate(at_fault)], np.intp
        )
        self._own_ends: dict[int, list[int]] = {}
        for place, end in enumerate(ends):
            for option in whole.options_at.get(end, ()):
                self._own_ends.setdefault(option, []).append(place)
        self.options = frozenset(self._own_ends)
        self.enablers = frozenset(
            option
            for option, edit in ((option, whole.edits[option]) for option in self.options)
            if edit.device is None or grid.normally_open[edit.ends].any()
        )
        self.effort = len(vertices) + 300 * len(self._risks)

    def values(self, plans: Sequence[Plan]) -> list[float]:
        step = max(1, _BATCH_VERTICES // self.effort)
        return [value for at in range(0, len(plans), step) for value in self._batch(plans[at : at + step])]

    def _batch(self, plans: Sequence[Plan]) -> list[float]:
        count, components = len(plans), self._components
        interruptions = Interruptions(self._side_by_side(plans))
        weights, totals = np.tile(self._weights, count), np.zeros(count)
        for faults in self._whole.study.faults:
            impact = interruptions.of_faults(np.tile(faults.repair_hours[components], count), weights)
            each = impact.hours if self._whole.counts_hours else impact.sustained
            totals += (each.reshape(count, -1) * faults.rates[components]).sum(axis=1)
        return list(map(float, totals))

    def _side_by_side(self, plans: Sequence[Plan]) -> Grid:
        """One grid with a copy of the feeders for each plan."""
        grid, ends, count = self._whole.grid, self._ends, len(plans)
        device, absent = np.tile(grid.device[ends], (count, 1)), np.tile(grid.absent[ends], (count, 1))
        for copy, plan in enumerate(plans):
            for option in plan:
                new_device = self._whole.edits[option].device
                for end in self._own_ends[option]:
                    if new_device is None:
                        absent[copy, end] = self._absent_if_built[end]
                    else:
                        device[copy, end] = new_device
        first = len(self._is_source) * np.arange(count)[:, None]
        return replace(
            grid,
            is_source=np.tile(self._is_source, count),
            node=(first + self._node).ravel(),
            cable=(first + self._cable).ravel(),
            device=device.ravel(),
            normally_open=np.tile(grid.normally_open[ends], count),
            absent=absent.ravel(),
            manual_hours=np.tile(grid.manual_hours[ends], count),
            fault_vertex=np.where(self._fault_vertex < 0, -1, first + self._fault_vertex).ravel(),
            risks={
                copy * len(self._components) + place: first[copy] + vertices
                for copy in range(count)
                for place, vertices in self._risks.items()
            },
        )
