"""The outages of every target, or of every pair of nodes, as arrays."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from netrel.analysis.availability.repair import SteadyStates, steady_states
from netrel.engine.arrays import Floats
from netrel.engine.compiler import compile_problem
from netrel.engine.diagram.evaluate import Evaluator
from netrel.engine.problem import Problem
from netrel.network.network import Network
from netrel.network.to_problem import problem_of


class NodeOutages(NamedTuple):
    """The long-run figures of many nodes, each on its own."""

    availability: Floats
    unavailability: Floats
    failures_per_year: Floats
    gap: float
    """No unavailability is out by more than this. It is 0 if the search was exact."""


class WeightedUnavailability(NamedTuple):
    """The sum of the targets' unavailabilities, each times its weight."""

    value: float
    derivatives: Floats
    """By each component's unavailability, in the order of `net.components`."""
    gap: float
    """The value is out by no more than this. It is 0 if the search was exact."""


def outages_of(net: Network) -> NodeOutages:
    """The figures of each target, in the order of `net.targets`."""
    return _outages(problem_of(net), steady_states(net))


def outages_between(net: Network) -> NodeOutages:
    """The figures of each pair, as matrices `[from, to]` in the order of `net.nodes`. Needs no terminals."""
    problem, states = problem_of(net, terminals=False), steady_states(net)
    nodes = list(range(len(problem.nodes)))
    rows = [_outages(replace(problem, sources=[node], targets=nodes), states)[:3] for node in nodes]
    up, down, frequency = np.reshape(rows, (len(nodes), 3, len(nodes))).transpose(1, 0, 2)
    return NodeOutages(up, down, frequency, 0.0)


def weighted_unavailability(
    net: Network, weights: Sequence[float] | Floats, states: SteadyStates | None = None
) -> WeightedUnavailability:
    """`Σ weight · unavailability` over `net.targets`, and its derivatives. `states` replaces the net's own."""
    problem, states = problem_of(net), states or steady_states(net)
    works, fails = np.array([states.availability]), np.array([states.unavailability])
    value, derivatives = 0.0, np.zeros(problem.components)
    for target, weight in zip(problem.targets, weights, strict=True):
        evaluator = Evaluator(compile_problem(replace(problem, targets=[target])))
        value += weight * float(evaluator.chances(works, fails, failing=True)[0])
        derivatives += weight * evaluator.derivatives(works[0], fails[0])
    return WeightedUnavailability(float(value), derivatives, 0.0)


def target_weights(net: Network) -> Floats:
    """Each target's share of the targets' customers, or equal shares if they have none."""
    nodes = net.nodes
    customers = np.array([nodes[name].properties.get("customers", 0) for name in net.targets], float)
    if not customers.any():
        customers[:] = 1
    return customers / float(customers.sum())


def _outages(problem: Problem, states: SteadyStates) -> NodeOutages:
    works, fails = np.array([states.availability]), np.array([states.unavailability])
    up, down, frequency = np.empty((3, len(problem.targets)))
    for place, target in enumerate(problem.targets):
        evaluator = Evaluator(compile_problem(replace(problem, targets=[target])))
        up[place] = evaluator.chances(works, fails, failing=False)[0]
        down[place] = evaluator.chances(works, fails, failing=True)[0]
        frequency[place] = evaluator.derivatives(works[0], fails[0]) @ np.array(states.failures_per_year)
    return NodeOutages(up, down, frequency, 0.0)
