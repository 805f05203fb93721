"""The outages of every target, or of every pair of nodes, as arrays.

With two-way cables one search serves all targets. With a one-way cable each takes a diagram of its own.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from netrel import progress
from netrel.analysis.availability.repair import SteadyStates, steady_states
from netrel.engine.arrays import Floats
from netrel.engine.compiler import compile_problem
from netrel.engine.diagram.evaluate import Evaluator
from netrel.engine.every_target import solve
from netrel.engine.every_target.solve import NodeOutages as NodeOutages
from netrel.engine.every_target.solve import WeightedUnavailability as WeightedUnavailability
from netrel.engine.every_target.steps import Orders
from netrel.engine.problem import Problem
from netrel.errors import LimitError
from netrel.network.internals import described_nodes
from netrel.network.network import Network
from netrel.network.to_problem import problem_of

MAX_WORK = 500_000_000
"""Steps that the targets' own diagrams may take: about a minute. A gate is one step."""

_LINK_WORK = 100
"""Reducing a cable takes as long as building this many gates."""

_WIDEST_GAP = 0.01
"""A gap above this share of the largest figure leaves the figures of no use."""

_FEW_TARGETS, _CLOSE = 8, 1e-9
"""So few targets get diagrams of their own where one search leaves a gap above this share of a figure."""


def outages_of(net: Network) -> NodeOutages:
    """The figures of each target, in the order of `net.targets`."""
    return outages_in(problem_of(net), steady_states(net))


def outages_in(problem: Problem, states: SteadyStates, max_work: float = MAX_WORK) -> NodeOutages:
    """The figures of each of `problem.targets`. Raises LimitError if they are out of reach."""
    if has_one_way(problem):
        return _one_by_one(problem, states, max_work)
    found = solve.outages(problem, *states)
    if len(problem.targets) <= _FEW_TARGETS and found.gap > _CLOSE * found.unavailability.max(initial=0):
        with suppress(LimitError):
            return _one_by_one(problem, states, max_work)
    _require_close(found.gap, found.unavailability.max(initial=0))
    return found


def outages_between(net: Network) -> NodeOutages:
    """The figures of each pair, as matrices `[from, to]` in the order of `net.nodes`. Needs no terminals."""
    problem, states = problem_of(net, terminals=False), steady_states(net)
    count, one_way = len(problem.nodes), has_one_way(problem)
    figures, gap, orders = np.empty((3, count, count)), 0.0, Orders(runs=count)
    with progress.task("Working out each pair") as report:
        for source in range(count):
            if one_way:
                own = replace(problem, sources=[source], targets=list(range(count)))
                figures[:, source] = _one_by_one(own, states, MAX_WORK, runs=count)[:3]
            else:
                own = replace(problem, sources=[source], targets=list(range(source, count)))
                found = solve.outages(own, *states, orders)
                figures[:, source, source:] = figures[:, source:, source] = found[:3]
                gap = max(gap, found.gap)
                _require_close(gap, figures[1, : source + 1].max())
            report((source + 1) / count)
    return NodeOutages(figures[0], figures[1], figures[2], gap)


def weighted_unavailability(
    net: Network, weights: Sequence[float] | Floats, states: SteadyStates | None = None
) -> WeightedUnavailability:
    """`Σ weight · unavailability` over `net.targets`, and its derivatives by `net.components`.

    `states` replaces the components' own steady states.
    """
    return weighted_in(problem_of(net), weights, states or steady_states(net))


def weighted_in(
    problem: Problem, weights: Sequence[float] | Floats, states: SteadyStates
) -> WeightedUnavailability:
    """The same over `problem.targets`, for a caller that varies a problem and builds no network."""
    weight_list = [float(weight) for weight in weights]
    if not has_one_way(problem):
        found = solve.weighted(problem, states.availability, states.unavailability, weight_list)
        _require_close(found.gap, found.value)
        return found
    works, fails = np.array([states.availability]), np.array([states.unavailability])
    value, derivatives = 0.0, np.zeros(problem.components)
    for evaluator, weight in zip(_diagrams(problem, MAX_WORK), weight_list, strict=True):
        value += weight * float(evaluator.chances(works, fails, failing=True)[0])
        derivatives += weight * evaluator.derivatives(works[0], fails[0])
    return WeightedUnavailability(value, derivatives, 0.0)


def target_weights(net: Network) -> Floats:
    """Each target's share of the targets' customers, or equal shares if they have none."""
    customers = target_customers(net)
    if not customers.any():
        customers[:] = 1
    return customers / float(customers.sum())


def target_customers(net: Network) -> Floats:
    """The customers of each of `net.targets`."""
    described = described_nodes(net)
    stated = [
        described[name].properties.get("customers", 0) if name in described else 0 for name in net.targets
    ]
    return np.array(stated, float)


def has_one_way(problem: Problem) -> bool:
    return not all(link.two_way for link in problem.links)


def _require_close(gap: float, largest: float) -> None:
    if gap > _WIDEST_GAP * largest:
        raise LimitError(
            f"the network is too meshed for the figures of each node: the states that do not fit leave an "
            f"unavailability of {largest:.2g} uncertain by {gap:.2g}"
        )


def _one_by_one(problem: Problem, states: SteadyStates, max_work: float, runs: int = 1) -> NodeOutages:
    works, fails = np.array([states.availability]), np.array([states.unavailability])
    up, down, frequency = np.empty((3, len(problem.targets)))
    for place, evaluator in enumerate(_diagrams(problem, max_work, runs)):
        up[place] = evaluator.chances(works, fails, failing=False)[0]
        down[place] = evaluator.chances(works, fails, failing=True)[0]
        frequency[place] = evaluator.derivatives(works[0], fails[0]) @ np.array(states.failures_per_year)
    return NodeOutages(up, down, frequency, 0.0)


def _diagrams(problem: Problem, max_work: float, runs: int = 1) -> Iterator[Evaluator]:
    """Each target's diagram. Raises LimitError if `runs` times their work would pass `max_work`."""
    count, gates = runs * len(problem.targets), 0
    with progress.task("Working out each target") as report:
        for done, target in enumerate(problem.targets):
            work = count * (_LINK_WORK * len(problem.links) + gates / max(done, 3))
            if work > max_work:
                raise LimitError(
                    f"one-way cables take {count:,} diagrams, which need about {work:.1e} steps, and the "
                    f"limit is {max_work:.1e}"
                )
            diagram = compile_problem(replace(problem, targets=[target]))
            yield Evaluator(diagram)
            gates += len(diagram)
            report((done + 1) / len(problem.targets))
