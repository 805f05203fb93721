"""A checked grid with its faults and its loads: all that the supply indices are made from."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netrel.analysis.supply.faults import Faults, faults_of, rate_of
from netrel.analysis.supply.grid import Flags, Floats, Grid, Times, grid_of
from netrel.analysis.supply.interruptions import Impact, Interruptions
from netrel.arguments import argument
from netrel.errors import InputError, listing, warn
from netrel.network.internals import check_names, described_nodes, stated_switching
from netrel.network.network import Network

__all__ = ["Study", "rate_of", "study_of"]


class _Index(NamedTuple):
    """An index is this `part` of the impact, summed over the nodes by their `weight`."""

    weight: str
    part: str


_INDICES = {
    "saifi": _Index("customers", "sustained"),
    "saidi": _Index("customers", "hours"),
    "maifi": _Index("customers", "momentary"),
    "ens": _Index("load_mw", "hours"),
}


@dataclass(frozen=True)
class Study:
    """Arrays by component follow `net.components`, and those by vertex begin with `net.nodes`.

    Attributes
    ----------
    interruptions
        Who is off after each fault.
    faults
        The components' faults, in as many sets as one component has repair times.
    customers, load_mw
        For each vertex, what it serves.
    """

    interruptions: Interruptions
    faults: list[Faults]
    customers: Floats
    load_mw: Floats

    @property
    def grid(self) -> Grid:
        return self.interruptions.grid

    @cached_property
    def rates(self) -> Floats:
        """For each component, its failures a year."""
        return np.sum([faults.rates for faults in self.faults], axis=0)

    @property
    def rates_by_vertex(self) -> Floats:
        """For each vertex, its own failures a year, without those of its risks."""
        single = self.grid.fault_vertex >= 0
        return np.bincount(self.grid.fault_vertex[single], self.rates[single], self.grid.size).astype(
            np.float64
        )

    @property
    def repair_hours(self) -> Floats:
        """For each component, its mean repair time. It may be 0 for one that never fails."""
        return self._mean([faults.repair_hours for faults in self.faults])

    @property
    def is_load(self) -> Flags:
        """For each vertex, whether it has customers or a load."""
        return (self.customers > 0) | (self.load_mw > 0)

    def has(self, index: str) -> bool:
        """Whether any node has what this index is weighted by."""
        return bool(getattr(self, _INDICES[index].weight).any())

    def per_failure(self, index: str) -> Floats:
        """What one failure a year of each component adds to "saifi", "saidi" (hours), "maifi" or "ens" (MWh).

        Raises InputError if no node has the customers, or the load, that the index needs.
        """
        return self._mean(self.per_fault(index))

    def per_fault(self, index: str) -> list[Floats]:
        """The same as `per_failure`, for each set of `faults` on its own."""
        weight, part = _INDICES[index]
        if not self.has(index):
            raise InputError(
                f"{index.upper()} needs {weight}, which no node has; "
                f"give a table of nodes with that column, with {argument('nodes')}"
            )
        if weight not in self._impacts:
            weights = self.customers / self.customers.sum() if weight == "customers" else self.load_mw
            self._impacts[weight] = [
                self.interruptions.of_faults(faults.repair_hours, weights) for faults in self.faults
            ]
        return [getattr(impact, part) for impact in self._impacts[weight]]

    def value(self, index: str) -> float:
        """The index for the whole grid."""
        return float((self.rates * self.per_failure(index)).sum())

    def of_vertices(self) -> Impact:
        """What each vertex suffers in a year."""
        each = [self.interruptions.of_vertices(faults.repair_hours, faults.rates) for faults in self.faults]
        return Impact(*np.sum(each, axis=0))

    def with_grid(self, grid: Grid) -> "Study":
        """The same faults and loads with other switchgear. The grid must keep its vertices and components."""
        return replace(self, interruptions=Interruptions(grid))

    @cached_property
    def _impacts(self) -> dict[str, list[Impact]]:
        return {}

    def _mean(self, values: list[Floats]) -> Floats:
        """The mean over each component's faults, by their rates."""
        if len(values) == 1:
            return values[0]
        total = np.sum([faults.rates * own for faults, own in zip(self.faults, values, strict=True)], axis=0)
        return np.divide(total, self.rates, out=values[0].copy(), where=self.rates > 0)


def study_of(net: Network) -> Study:
    """Check a network, and follow each of its faults.

    Raises InputError if it has no source, if a rate or a repair time is missing, or if a load has no supply.
    """
    if not net.sources:
        raise InputError(f"the network has no source: give {argument('source')}")
    check_names(net)
    faults = faults_of(net)
    grid = grid_of(net, Times(**stated_switching(net)))
    described = described_nodes(net)
    stated = [described[node].properties if node in described else {} for node in net.nodes]
    customers, load_mw = np.zeros((2, grid.size))
    customers[: len(stated)] = [own.get("customers", 0) for own in stated]
    load_mw[: len(stated)] = [own.get("load_mw", 0) for own in stated]
    study = Study(Interruptions(grid), faults, customers, load_mw)
    _refuse_unsupplied_loads(net, study)
    _warn_of_unprotected_feeders(net, study)
    return study


def _refuse_unsupplied_loads(net: Network, study: Study) -> None:
    cut_off = np.flatnonzero(study.is_load & ~study.interruptions.supplied)
    if not cut_off.size:
        return
    nodes = list(net.nodes)
    remedy = "check the sources, the cables' ends and the open points"
    if study.grid.absent.any():
        remedy += (
            ". An open point stays open when something is out of service, so close the one that takes over"
        )
    raise InputError(
        f"node {listing([str(nodes[vertex]) for vertex in cut_off])}: "
        f"a load with no supply in the normal state; {remedy}"
    )


def _warn_of_unprotected_feeders(net: Network, study: Study) -> None:
    """Warn of the cables at a source through which a cable's fault takes that source out."""
    grid, zone = study.grid, study.interruptions.zone
    failing = grid.fault_vertex[(study.rates > 0) & (grid.fault_vertex >= len(net.nodes))]
    heads = (
        grid.is_source[grid.node] & grid.closed & ~grid.protects & np.isin(zone[grid.cable], zone[failing])
    )
    if heads.any():
        cables = list(net.cables)
        names = [cables[cable] for cable in np.unique(np.flatnonzero(heads) // 2)]
        warn(
            f"cable {listing(names)}: a feeder with no breaker, so a fault on it cuts off all that its "
            "source feeds; if it has one, give from_device or to_device"
        )
