"""How much of the time does the network work, if what fails is repaired?"""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from netrel.analysis.availability.every_target import (
    NodeOutages,
    has_one_way,
    outages_in,
    target_customers,
    target_weights,
)
from netrel.analysis.availability.limit import MAX_TARGETS, Unstated
from netrel.analysis.availability.nines import in_words, nines_of, nines_shown
from netrel.analysis.availability.repair import SteadyStates, steady_states
from netrel.analysis.diagrams import evaluator_of
from netrel.analysis.site_names import site_names
from netrel.arguments import argument, either
from netrel.checks import number
from netrel.engine.problem import Problem
from netrel.errors import InputError, LimitError
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.network.internals import described_nodes
from netrel.network.network import Network
from netrel.network.outages import out_of_service
from netrel.network.to_problem import problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.runtime.gc_pause import in_bulk
from netrel.wording import chance, figure

WORK_PER_TARGET = 500_000
"""Steps that the targets' own diagrams may take for each of `max_targets`. A gate is one step."""

_ROWS = 20


class Outages(NamedTuple):
    """The long-run figures of one question. They are the first fields of `Availability`."""

    availability: float
    unavailability: float
    failures_per_year: float
    mean_outage_hours: float
    outage_hours_per_year: float


@dataclass(frozen=True)
class TargetAvailability(Result):
    """The figures of one target, whatever becomes of the others.

    Attributes
    ----------
    name : hashable
        The target.
    availability : float
        The long-run share of the time in which it is reached.
    unavailability : float
        Its complement, worked out directly so that a tiny one keeps its digits.
    failures_per_year : float
        How many outages begin in a year, on average.
    mean_outage_hours : float
        The mean length of an outage. NaN if there is never one, and infinite if it never ends.
    outage_hours_per_year : float
        The unavailability times 8,760 hours.
    outage_minutes_per_year : float
        The same in minutes.
    nines : float
        `−log10(unavailability)`: 5 is an availability of 0.99999. Infinite if it is never down.
    """

    name: Hashable
    availability: float
    unavailability: float
    failures_per_year: float
    mean_outage_hours: float
    outage_hours_per_year: float
    outage_minutes_per_year: float
    nines: float


@dataclass(frozen=True)
class Availability(Result):
    """The long-run figures of a network that is repaired, from `availability`.

    Attributes
    ----------
    availability : float
        The long-run share of the time in which every target is reached.
    unavailability : float
        Its complement, worked out directly so that a tiny one keeps its digits.
    failures_per_year : float
        How many outages begin in a year, on average.
    mean_outage_hours : float
        The mean length of an outage. NaN if there is never one, and infinite if it never ends.
    outage_hours_per_year : float
        The unavailability times 8,760 hours.
    targets : list of TargetAvailability, or None
        Each target on its own, worst first. None if they are left out.
    targets_left_out : str or None
        Why they are left out.
    out_of_service : list of str
        The components that are taken to have failed already.
    downtime_hours : float or None
        The mean of the targets' outage hours a year, weighted by their `customers` if any has some. None if
        the targets are left out.
    error_bound : float
        No unavailability is out by more than this. It is 0 if the search was exact.
    """

    availability: float
    unavailability: float
    failures_per_year: float
    mean_outage_hours: float
    outage_hours_per_year: float
    targets: list[TargetAvailability] | None
    targets_left_out: str | None
    out_of_service: list[str]
    downtime_hours: float | None
    error_bound: float
    _by_customers: bool = field(default=False, repr=False, compare=False)
    _labels: dict[Hashable, str] = field(default_factory=dict, repr=False, compare=False)
    """What a reader calls the targets, where that may not be their name."""

    def _tables(self) -> list[TextTable]:
        whole: list[tuple[str, object]] = [
            ("availability", chance(self.availability, self.unavailability)),
            ("unavailability", _rounded(self.unavailability)),
            ("failures a year", _rounded(self.failures_per_year)),
            ("mean outage (h)", _rounded(self.mean_outage_hours)),
            ("hours down a year", _rounded(self.outage_hours_per_year)),
        ]
        if self.targets is None or self.downtime_hours is None:
            left_out = ("each target", f"left out: {self.targets_left_out}")
            return [TextTable("", (), [*whole, *self._notes(), left_out])]
        if (count := len(self.targets)) == 1:
            return [TextTable("", (), [*whole, ("that is", in_words(self.unavailability)), *self._notes()])]
        worst = self.targets[0]
        summary = [
            ("targets", f"{count:,}"),
            (
                "the mean customer" if self._by_customers else "the mean target",
                in_words(self.downtime_hours / HOURS_PER_YEAR),
            ),
            ("the worst target", f"{self._label(worst)}: {in_words(worst.unavailability)}"),
            *self._notes(),
        ]
        title = "Each target on its own, worst first"
        if count > _ROWS:
            title += f": {_ROWS} of {count:,} ({either('.targets', '--json')} has all)"
        headers = (
            "target",
            "availability",
            "nines",
            "unavailability",
            "minutes down a year",
            "failures a year",
            "mean outage (h)",
        )
        return [
            TextTable("", (), summary),
            TextTable(title, headers, [self._row(target) for target in self.targets[:_ROWS]]),
            TextTable(f"All {count:,} targets together, which are down while any one is", (), whole),
        ]

    def _notes(self) -> list[tuple[str, object]]:
        method = "exact"
        if self.error_bound:
            method = f"each unavailability to within {figure(self.error_bound, 2)}"
        notes: list[tuple[str, object]] = [
            ("method", f"{method}, in the steady state"),
            ("assumes", "independent repairs; each failure rate stays as it is at the present age"),
        ]
        if self.out_of_service:
            notes.insert(0, ("out of service", self.out_of_service))
        return notes

    def _label(self, target: TargetAvailability) -> str:
        return self._labels.get(target.name, str(target.name))

    def _row(self, target: TargetAvailability) -> tuple[object, ...]:
        return (
            self._label(target),
            chance(target.availability, target.unavailability),
            nines_shown(target.nines),
            _rounded(target.unavailability),
            figure(target.outage_minutes_per_year),
            _rounded(target.failures_per_year),
            _rounded(target.mean_outage_hours),
        )


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")


def availability(net: Network, *, max_targets: int = MAX_TARGETS) -> Availability:
    """The long-run share of the time in which every target is reached, and how often and long it is not.

    This is the steady-state availability. A component fails at the rate λ of its present age and is
    repaired, independently of the others, in a mean time r of `repair_hours`. So it works with the chance
    `A = 1 / (1 + λ·r / 8760)`. The network fails `Σ λ·A·B` times a year, where B is a component's Birnbaum
    importance at those chances.

    Parameters
    ----------
    net : Network
        The network. Whatever can fail needs a failure rate and `repair_hours`.
    max_targets : int
        If given, each target's own figures are left out past this many targets, so 0 skips them where there
        are several. The default holds only with one-way cables, where each target takes a diagram of its
        own. The work allowed for those is in proportion to it.

    Returns
    -------
    Availability
        The figures for all targets together, and for each.

    Raises
    ------
    InputError
        If a component that can fail lacks a finite rate or `repair_hours`.
    LimitError
        If the network is so meshed that not even close bounds can be found.

    References
    ----------
    Barlow and Proschan, "Statistical Theory of Reliability and Life Testing", 1975.

    Nakamura, Inoue, Nishino and Yasuda, "Efficient Network Reliability Evaluation for Client-Server Model",
    2021.

    Examples
    --------
    >>> net = Network("a", "b")
    >>> net.add_cable("A", "a", "b", failures_per_year=1, repair_hours=24)
    >>> net.add_cable("B", "a", "b", failures_per_year=1, repair_hours=24)
    >>> round(availability(net).mean_outage_hours, 9)
    12.0
    """
    if number("max_targets", max_targets) % 1:
        raise InputError(f"max_targets must be a whole number, not {max_targets!r}")
    problem = problem_of(net)
    states = steady_states(net)
    whole = _together(net, states)
    if whole.availability[0] == 0:
        warn_if_disconnected(net)
    together = _listed(whole)[0]
    try:
        each = whole if len(problem.targets) == 1 else _each_target(problem, states, max_targets)
    except LimitError as error:
        return Availability(
            *together,
            targets=None,
            targets_left_out=str(error),
            out_of_service=out_of_service(net),
            downtime_hours=None,
            error_bound=whole.gap,
        )
    labelled = any("label" in node.properties for node in described_nodes(net).values())
    return Availability(
        *together,
        targets=_worst_first(net, each),
        targets_left_out=None,
        out_of_service=out_of_service(net),
        downtime_hours=HOURS_PER_YEAR * float((target_weights(net) * each.unavailability).sum()),
        error_bound=max(whole.gap, each.gap),
        _by_customers=bool(target_customers(net).any()),
        _labels=site_names(net) if labelled else {},
    )


def _together(net: Network, states: SteadyStates) -> NodeOutages:
    """The figures of all targets together, as those of one node."""
    evaluator = evaluator_of(net, (states.availability, states.unavailability))
    works, fails = np.array([states.availability]), np.array([states.unavailability])
    birnbaum = evaluator.derivatives(states.availability, states.unavailability)
    return NodeOutages(
        availability=evaluator.chances(works, fails, failing=False),
        unavailability=evaluator.chances(works, fails, failing=True),
        failures_per_year=np.array([birnbaum @ np.array(states.failures_per_year)]),
        gap=float(evaluator.errors(works, fails)[0]),
    )


def _each_target(problem: Problem, states: SteadyStates, most: int) -> NodeOutages:
    """The figures of each target alone. Raises LimitError past the limit that `most` sets."""
    count, one_way = len(problem.targets), has_one_way(problem)
    way_round = f"raise {argument('max_targets')}, or choose some with {argument('target')}"
    if count > most and (one_way or not isinstance(most, Unstated)):
        raise LimitError(f"there are {count:,} targets, and the limit is {int(most):,}; {way_round}")
    try:
        return outages_in(problem, states, most * WORK_PER_TARGET)
    except LimitError as error:
        if one_way:
            raise LimitError(f"{error}; {way_round}") from None
        raise


def _listed(found: NodeOutages) -> list[Outages]:
    listed = []
    columns = found.availability, found.unavailability, found.failures_per_year
    for up, down, frequency in zip(*(column.tolist() for column in columns), strict=True):
        hours = HOURS_PER_YEAR * down
        if frequency:
            mean_outage = hours / frequency
        elif down:
            mean_outage = math.inf  # it never works
        else:
            mean_outage = math.nan  # it is never down
        listed.append(Outages(up, down, frequency, mean_outage, hours))
    return listed


@in_bulk()
def _worst_first(net: Network, each: NodeOutages) -> list[TargetAvailability]:
    targets = [
        TargetAvailability(name, *own, 60 * own.outage_hours_per_year, nines_of(own.unavailability))
        for name, own in zip(net.targets, _listed(each), strict=True)
    ]
    return sorted(targets, key=lambda target: (-target.unavailability, -target.failures_per_year))
