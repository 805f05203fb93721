"""Each target's chances, how often it is cut off, and the derivatives of a weighted sum."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from netrel.engine.arrays import Floats
from netrel.engine.every_target.circuit import Circuit
from netrel.engine.every_target.merging import Merged
from netrel.engine.every_target.mesh import MeshEnds, mesh_ends
from netrel.engine.every_target.parts import parts_of
from netrel.engine.every_target.steps import Orders
from netrel.engine.problem import NEVER, Problem
from netrel.engine.reduction.cores import single_source
from netrel.runtime.gc_pause import in_bulk

_STEP = 2.0**-270
"""A chance x that changes at the rate r is the complex number `x + i·r·_STEP`. Arithmetic on such numbers
carries the derivative along (Squire and Trapp, "Using Complex Variables to Estimate Derivatives", 1998)."""

_STRAY = 1e-140
"""What the square of the step can leave in a chance that should be 0."""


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
    """By each component's unavailability."""
    gap: float
    """The value is out by no more than this. It is 0 if the search was exact."""


class _Fed(NamedTuple):
    signals: list[int]
    """For each target, the signal that it is fed."""
    gap: float


def outages(
    problem: Problem,
    works: Sequence[float],
    fails: Sequence[float],
    flows: Sequence[float],
    orders: Orders | None = None,
) -> NodeOutages:
    """Each target's figures, where the components fail `flows` times a year.

    A target is cut off `Σ flow · ∂Q/∂q` times a year, which is one derivative in the direction of the flows.
    Runs that differ only in their terminals can share `orders`.
    """
    steps = 1j * _STEP * np.array(flows, float)
    circuit = Circuit((np.array(works) - steps).tolist(), (np.array(fails) + steps).tolist())
    fed = _fed(problem, circuit, orders or Orders())
    p = np.array([circuit.p[signal] for signal in fed.signals], complex)
    q = np.array([circuit.q[signal] for signal in fed.signals], complex)
    if any(flow and not chance for flow, chance in zip(flows, fails, strict=True)):
        q.real[q.real < _STRAY] = 0
    mostly_up = q.real < p.real  # the smaller of the two has more correct digits
    return NodeOutages(
        availability=np.where(mostly_up, 1 - q.real, np.maximum(p.real, 0)),
        unavailability=np.where(mostly_up, q.real, 1 - p.real),
        failures_per_year=np.maximum(np.where(mostly_up, q.imag, -p.imag) / _STEP, 0) + 0.0,
        gap=fed.gap,
    )


def weighted(
    problem: Problem, works: Sequence[float], fails: Sequence[float], weights: Sequence[float]
) -> WeightedUnavailability:
    """`Σ weight · Q` over the targets, and all its derivatives from one reverse pass."""
    circuit = Circuit(works, fails, record=True)
    fed = _fed(problem, circuit, Orders())
    value = sum(weight * circuit.q[signal].real for signal, weight in zip(fed.signals, weights, strict=True))
    derivatives = np.array(circuit.derivatives(fed.signals, weights))
    if min(weights, default=0) >= 0:
        derivatives = np.maximum(derivatives, 0)  # anything less is rounding
    return WeightedUnavailability(value, derivatives, fed.gap * sum(map(abs, weights)))


@in_bulk()
def _fed(problem: Problem, circuit: Circuit, orders: Orders) -> _Fed:
    required: list[int] = []
    core = single_source(replace(problem, targets=[]), required)
    sources = set(problem.sources)
    links = [link for link in core.links if link.tail != link.head]
    core = replace(core, links=links, targets=set(problem.targets) - sources)

    fed = [NEVER] * len(core.nodes)
    fed[core.source] = circuit.series(required)
    gaps = [0.0] * len(core.nodes)
    for part in parts_of(core):
        entry = part.entry
        if len(part.links) == 1:  # as in a tree, where this saves most of the time
            tail, head, _, cable, risks = part.links[0]
            node = head if tail == entry else tail
            fed[node], gaps[node] = circuit.series((fed[entry], cable, core.nodes[node], *risks)), gaps[entry]
            continue
        merged = Merged(part, core.nodes, circuit)
        ends, gap = MeshEnds([], 0.0)
        if merged.mesh:
            ends, gap = mesh_ends(merged.mesh, orders.steps(merged.mesh, entry, core.nodes), circuit)
        for node, signal in merged.fed(ends).items():
            fed[node], gaps[node] = circuit.choice(fed[entry], signal, NEVER), gaps[entry] + gap
    signals = [problem.nodes[node] if node in sources else fed[node] for node in problem.targets]
    return _Fed(signals, min(max(gaps), 1.0))
