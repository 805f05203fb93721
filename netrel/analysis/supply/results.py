"""What `supply` returns."""

from collections.abc import Hashable
from dataclasses import dataclass

from netrel.results import Result, TextTable


@dataclass(frozen=True)
class LoadPoint(Result):
    """What one node with customers or a load suffers in a year.

    Attributes
    ----------
    name : hashable
        The node.
    feeder : str or None
        Its feeder. A node on a source's busbar has none.
    customers, load_mw : float
        What it serves.
    failures_per_year : float
        Its sustained interruptions a year, λ.
    outage_hours_per_year : float
        Their hours in all, U.
    mean_outage_hours : float
        `U / λ`. NaN if it is never interrupted.
    momentary_per_year : float
        Its momentary interruptions a year.
    ens_mwh : float
        Its energy not supplied, in MWh a year.
    """

    name: Hashable
    feeder: str | None
    customers: float
    load_mw: float
    failures_per_year: float
    outage_hours_per_year: float
    mean_outage_hours: float
    momentary_per_year: float
    ens_mwh: float


@dataclass(frozen=True)
class Feeder(Result):
    """The indices of the customers on one feeder, wherever the faults are.

    Attributes
    ----------
    name : str
        Its first cable. A closed ring has several.
    busbar : str
        The node that it starts from, or several.
    customers, load_mw : float
        What it serves.
    faults_per_year : float
        The failures a year of its own cables and nodes.
    saifi, saidi_hours, caidi_hours, maifi : float or None
        As in `Supply`, for its own customers. None if it has none.
    ens_mwh : float or None
        Its energy not supplied, in MWh a year. None if no node of the grid has a load.
    """

    name: str
    busbar: str
    customers: float
    load_mw: float
    faults_per_year: float
    saifi: float | None
    saidi_hours: float | None
    caidi_hours: float | None
    maifi: float | None
    ens_mwh: float | None


@dataclass(frozen=True)
class ComponentShare(Result):
    """What the faults of one cable, node or risk add to the indices.

    Attributes
    ----------
    name : str
        The component.
    kind : {"cable", "node", "risk"}
        What it is.
    ends : tuple
        The nodes that a cable runs from and to; for a node, itself; for a risk, nothing.
    failures_per_year : float
        Its failure rate at its present age.
    customers_interrupted : float
        The customers whom its fault interrupts, even for a moment.
    customers_dependent : float
        Those of them whom no switching can bring back, so that they wait for its repair.
    saifi, saidi_hours, maifi, ens_mwh : float or None
        Its parts of the grid's indices, which they add up to. None where the grid's index is.
    """

    name: str
    kind: str
    ends: tuple[Hashable, ...]
    failures_per_year: float
    customers_interrupted: float
    customers_dependent: float
    saifi: float | None
    saidi_hours: float | None
    maifi: float | None
    ens_mwh: float | None


@dataclass(frozen=True)
class InterruptedLoad(Result):
    """A load point that one fault interrupts.

    Attributes
    ----------
    name : hashable
        The node.
    customers, load_mw : float
        What it serves.
    outage_hours : float
        When it is back. NaN if it waits for a repair whose time the model does not give.
    restored_by : {"remote switching", "switching", "repair"}
        What brings it back.
    momentary : bool
        Whether that is soon enough to count in MAIFI alone.
    """

    name: Hashable
    customers: float
    load_mw: float
    outage_hours: float
    restored_by: str
    momentary: bool


@dataclass(frozen=True)
class Fault(Result):
    """Who is off after one fault, and until when.

    Attributes
    ----------
    name : str
        The cable, node or risk that fails.
    kind : {"cable", "node", "risk"}
        What it is.
    repair_hours : float
        Its repair time, which is the mean if a bundle's cables differ in that. NaN if the model gives none.
    customers : float
        The customers who are interrupted.
    customer_minutes : float
        The minutes of their sustained interruptions, added up.
    ens_mwh : float
        The energy that is not supplied during those, in MWh.
    load_points : list of InterruptedLoad
        The load points that are interrupted, in the order in which they come back.
    """

    name: str
    kind: str
    repair_hours: float
    customers: float
    customer_minutes: float
    ens_mwh: float
    load_points: list[InterruptedLoad]


@dataclass(frozen=True)
class RecordedFaults(Result):
    """The log that the laws were fitted to.

    Attributes
    ----------
    faults : float
        How many faults were counted.
    first_year, last_year : float
        The period that it covers, as years with a fraction.
    faults_per_year : float
        Their mean number in a year.
    """

    faults: float
    first_year: float
    last_year: float
    faults_per_year: float


@dataclass(frozen=True)
class SupplyUncertainty(Result):
    """How well the indices are known, given how well the fitted laws are. It is an estimate.

    These are intervals on the long-run means. A single year varies much more. Repair and switching times
    count as certain.

    Attributes
    ----------
    saifi_interval, saidi_hours_interval, caidi_hours_interval : tuple of float, or None
        The central 95 % of each index. None where the index is.
    maifi_interval, ens_mwh_interval : tuple of float, or None
        Likewise.
    draws : int
        The number of draws.
    seed : int
        The seed of the draws.
    """

    saifi_interval: tuple[float, float] | None
    saidi_hours_interval: tuple[float, float] | None
    caidi_hours_interval: tuple[float, float] | None
    maifi_interval: tuple[float, float] | None
    ens_mwh_interval: tuple[float, float] | None
    draws: int
    seed: int


@dataclass(frozen=True)
class Supply(Result):
    """The supply indices of a distribution grid, from `supply`.

    An index is None if no node has the customers, or the load, that it needs.

    Attributes
    ----------
    saifi : float or None
        The sustained interruptions of the mean customer in a year.
    saidi_hours, saidi_minutes : float or None
        The time that the mean customer is off in a year. In minutes it is known as customer minutes lost.
    caidi_hours : float or None
        The mean length of a sustained interruption, `SAIDI / SAIFI`. NaN if there is never one.
    maifi : float or None
        The momentary interruptions of the mean customer in a year.
    asai : float or None
        The share of the time in which the mean customer has supply, `1 − SAIDI / 8760`.
    ens_mwh : float or None
        The energy not supplied, in MWh a year.
    customers, load_mw : float
        What the grid serves.
    faults_per_year : float
        The failure rates of all components in service, added up.
    recorded : RecordedFaults or None
        The fault log, if the laws were fitted to one.
    uncertainty : SupplyUncertainty or None
        The intervals, if any law states its uncertainty.
    assumed : list of str
        All that the figures take for granted.
    missing : list of str
        What the model lacks for the indices that are None.
    out_of_service : list of str
        The components that are taken to have failed already.
    load_points : list of LoadPoint
        Each node with customers or a load, with the most hours off first. If there is no such node, it is
        each target, or else each node that is supplied.
    feeders : list of Feeder
        Each feeder, with the most customer minutes lost first.
    components : list of ComponentShare
        Each component, with the largest share first.
    fault : Fault or None
        The fault that was asked about.
    """

    saifi: float | None
    saidi_hours: float | None
    saidi_minutes: float | None
    caidi_hours: float | None
    maifi: float | None
    asai: float | None
    ens_mwh: float | None
    customers: float
    load_mw: float
    faults_per_year: float
    recorded: RecordedFaults | None
    uncertainty: SupplyUncertainty | None
    assumed: list[str]
    missing: list[str]
    out_of_service: list[str]
    load_points: list[LoadPoint]
    feeders: list[Feeder]
    components: list[ComponentShare]
    fault: Fault | None

    _main_table = "load_points"

    def _tables(self) -> list[TextTable]:
        from netrel.analysis.supply.printing import tables_of

        return tables_of(self)
