"""How much of the time does the network work, if what fails is repaired?"""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from netrel import progress
from netrel.analysis.availability.repair import SteadyStates, steady_states
from netrel.analysis.compiled import evaluator_of
from netrel.arguments import argument, either
from netrel.checks import number
from netrel.engine.compiler import compile_problem
from netrel.engine.diagram.evaluate import Evaluator
from netrel.engine.problem import Problem
from netrel.errors import InputError, LimitError
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.network.network import Network
from netrel.network.outages import out_of_service
from netrel.network.to_problem import problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.wording import chance

MAX_TARGETS = 1000
WORK_PER_TARGET = 500_000
"""Steps that the table may take for each of `max_targets`: 500 million by default. A gate is one step."""

_LINK_WORK = 100
"""Reducing a cable takes as long as building this many gates."""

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
    """

    name: Hashable
    availability: float
    unavailability: float
    failures_per_year: float
    mean_outage_hours: float
    outage_hours_per_year: float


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
    """

    availability: float
    unavailability: float
    failures_per_year: float
    mean_outage_hours: float
    outage_hours_per_year: float
    targets: list[TargetAvailability] | None
    targets_left_out: str | None
    out_of_service: list[str]

    def _tables(self) -> list[TextTable]:
        headers = (
            "availability",
            "unavailability",
            "failures a year",
            "mean outage (h)",
            "hours down a year",
        )
        rows: list[tuple[str, object]] = list(zip(headers, _shown(self), strict=True))
        if self.out_of_service:
            rows.append(("out of service", self.out_of_service))
        rows += [
            ("method", "exact, in the steady state"),
            ("assumes", "independent repairs; each failure rate stays as it is at the present age"),
        ]
        if self.targets is None:
            return [TextTable("", (), [*rows, ("each target", f"left out: {self.targets_left_out}")])]
        if (count := len(self.targets)) == 1:
            return [TextTable("", (), rows)]
        title = "Each target on its own, worst first"
        if count > _ROWS:
            title += f": {_ROWS} of {count:,} ({either('.targets', '--json')} has all)"
        each = [(str(target.name), *_shown(target)) for target in self.targets[:_ROWS]]
        return [
            TextTable(f"All {count:,} targets together", (), rows),
            TextTable(title, ("target", *headers), each),
        ]


def _shown(of: Availability | TargetAvailability) -> tuple[object, ...]:
    rest = of.unavailability, of.failures_per_year, of.mean_outage_hours, of.outage_hours_per_year
    return chance(of.availability, of.unavailability), *(float(f"{value:.4g}") for value in rest)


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
        Each target's own figures take a diagram of their own. They are left out past this many targets, or
        past an amount of work in proportion to it. 0 skips them where there are several.

    Returns
    -------
    Availability
        The figures for all targets together, and for each.

    Raises
    ------
    InputError
        If a component that can fail lacks a finite rate or `repair_hours`.
    LimitError
        If the network's decision diagram is too large to keep.

    References
    ----------
    Barlow and Proschan, "Statistical Theory of Reliability and Life Testing", 1975.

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
    whole = _outages(evaluator_of(net), states)
    if whole.availability == 0:
        warn_if_disconnected(net)
    try:
        each = [whole] if len(problem.targets) == 1 else _each_target(problem, states, int(max_targets))
    except LimitError as error:
        return Availability(
            *whole, targets=None, targets_left_out=str(error), out_of_service=out_of_service(net)
        )
    targets = [TargetAvailability(name, *own) for name, own in zip(net.targets, each, strict=True)]
    targets.sort(key=lambda target: (-target.unavailability, -target.failures_per_year))
    return Availability(*whole, targets=targets, targets_left_out=None, out_of_service=out_of_service(net))


def _outages(evaluator: Evaluator, parts: SteadyStates) -> Outages:
    works, fails = np.array([parts.availability]), np.array([parts.unavailability])
    up = float(evaluator.chances(works, fails, failing=False)[0])
    down = float(evaluator.chances(works, fails, failing=True)[0])
    birnbaum = evaluator.derivatives(parts.availability, parts.unavailability)
    frequency = float(birnbaum @ np.array(parts.failures_per_year))
    hours = HOURS_PER_YEAR * down
    if frequency:
        mean_outage = hours / frequency
    elif down:
        mean_outage = math.inf  # it never works
    else:
        mean_outage = math.nan  # it is never down
    return Outages(up, down, frequency, mean_outage, hours)


def _each_target(problem: Problem, states: SteadyStates, most: int) -> list[Outages]:
    """The figures of each target alone. Raises LimitError once the work is forecast to pass its limit."""
    count = len(problem.targets)
    way_round = f"raise {argument('max_targets')}, or choose some with {argument('target')}"
    if count > most:
        raise LimitError(f"there are {count:,} targets, and the limit is {most:,}; {way_round}")
    each: list[Outages] = []
    gates = 0
    with progress.task("Working out each target") as report:
        for done, target in enumerate(problem.targets):
            work = count * (_LINK_WORK * len(problem.links) + gates / max(done, 3))
            if work > most * WORK_PER_TARGET:
                raise LimitError(
                    f"{count:,} diagrams need about {work:.1e} steps, and the limit is "
                    f"{most * WORK_PER_TARGET:.1e}; {way_round}"
                )
            diagram = compile_problem(replace(problem, targets=[target]))
            each.append(_outages(Evaluator(diagram), states))
            gates += len(diagram)
            report((done + 1) / count)
    return each
