"""Shared risks as columns of a table, instead of as part of the state.

Each open risk would double the states. But a risk only changes how likely a link is to work, so the
search can find the states once, and keep for each a row of probabilities: one *lane* for each combination
of failed risks. A lane costs a multiplication where a state costs a hash look-up.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from netrel.engine.arrays import Floats, Int32s, UInt32s
from netrel.engine.frontier.plan import Plan
from netrel.engine.jit import kernel


class Flow(NamedTuple):
    """One step: lane `j` of a child gains `weights[branch, i, j]` times the parent's lane `origins[i, j]`."""

    origins: UInt32s
    weights: Floats


def flows(plan: Plan, works: Sequence[float], fails: Sequence[float]) -> Iterator[Flow | None]:
    """Each step's flow; None where it involves a single lane. Bit `b` of a lane: `held[b]` has failed."""
    last = {risk: index for index, risks in enumerate(plan.lane_risks) for risk in risks}
    held: list[int] = []
    for index, (step, risks) in enumerate(zip(plan.steps, plan.lane_risks, strict=True)):
        if not held and not risks:
            yield None
            continue
        involved = held + [risk for risk in risks if risk not in held]
        before, held = len(held), [risk for risk in involved if last[risk] > index]
        layout = held + [risk for risk in involved if last[risk] == index]
        lanes = np.arange(1 << len(layout)).reshape(-1, 1 << len(held))
        origins, chance, hit = np.zeros_like(lanes), np.ones(lanes.shape), np.zeros(lanes.shape, bool)
        for bit, risk in enumerate(involved):
            failed = lanes >> layout.index(risk) & 1
            if bit < before:
                origins |= failed << bit
            else:
                chance *= np.where(failed, fails[risk], works[risk])
            if risk in risks:
                hit |= failed == 1
        branches = np.where(hit, 0.0, works[step.signal]), np.where(hit, 1.0, fails[step.signal])
        yield Flow(origins.astype(np.uint32), np.array(branches) * chance)


@kernel
def spread(arcs: Int32s, masses: Floats, origins: UInt32s, weights: Floats, following: Floats) -> None:
    """Add each state's lanes to the rows of its two children; rows NEVER and ALWAYS collect the ends."""
    lanes = following.shape[1]
    gathered = np.empty(lanes)
    in_place = len(origins) == 1 and masses.shape[1] == lanes  # no risk opens or closes
    for state in range(len(masses)):
        row = masses[state]
        for part in range(len(origins)):
            if not in_place:
                for lane in range(lanes):
                    gathered[lane] = row[origins[part, lane]]
            source = row if in_place else gathered
            for branch in range(2):
                child, weight = following[arcs[2 * state + branch]], weights[branch, part]
                for lane in range(lanes):
                    child[lane] += source[lane] * weight[lane]
