"""Search one mesh, with as many states as its last digit needs or as there is room for."""

from typing import NamedTuple

import numpy as np

from netrel import progress
from netrel.engine.every_target.circuit import Circuit
from netrel.engine.every_target.merging import Branch, Ends
from netrel.engine.every_target.passes import Numbers, Passes
from netrel.engine.every_target.search import search
from netrel.engine.every_target.steps import Steps

FIRST_STATES = 2000
"""The states that the first search keeps in each level."""

MAX_CELLS = 400_000_000
"""States in all levels, times what each holds. That is some ten seconds, and about 1 GB at the most."""

_OVERHEAD = 8
"""What a state costs apart from its slots, in slots."""

_RECORDED = 3
"""How many times the memory a state takes when derivatives are wanted."""

_NEGLIGIBLE = 1e-14
"""A gap below this share of the smallest chance is lost in the rounding."""

_FAR = 1e-11
"""While the gap is above this, the states are raised in longer strides."""

_LEAST_CHANCE = 1e-6
"""No decision counts as less likely when states are weighed. One that never happens still has a derivative,
and a failure that is repaired at once still interrupts."""


class MeshEnds(NamedTuple):
    ends: list[Ends]
    gap: float
    """No chance is out by more than this."""


def mesh_ends(mesh: list[Branch], plan: Steps, circuit: Circuit) -> MeshEnds:
    """The ends of each branch, as new signals of the `circuit`."""
    chances = np.array([(circuit.p[step.signal], circuit.q[step.signal]) for step in plan.steps])
    weighed = np.maximum(chances.real, _LEAST_CHANCE).tolist()
    room = MAX_CELLS / (plan.slots + _OVERHEAD) / (_RECORDED if circuit.record else 1)
    most = max(min(FIRST_STATES, int(room / len(plan.steps))), 1)
    smallest = 1.0  # of the chances sought, as far as that is known
    while True:
        with progress.task("Working out each target") as report:
            found = search(plan, weighed, most, report)
        affordable = most * room / found.states
        last = not found.dropped or affordable < 2 * most
        if last or found.dropped <= _NEGLIGIBLE * smallest:
            passes = Passes(found, chances)
            works, fails = _chances(passes, len(mesh))
            both = np.concatenate((works.real, fails.real))
            smallest = float(both.min(where=both > 0, initial=1.0)) if fails.real.any() else 0.0
            gap = found.dropped if found.dropped > _NEGLIGIBLE * smallest else 0.0
            if last or not gap:
                break
            del passes
        most = int(min(most * (40 if found.dropped > _FAR else 6), affordable))
        del found

    def pull_back(slopes: list[float]) -> None:
        weights = np.reshape(slopes[signals.start : signals.stop], fails.shape)
        for step, slope in zip(plan.steps, passes.derivatives(weights).tolist(), strict=True):
            slopes[step.signal] += slope

    signals = circuit.given(works.ravel().tolist(), fails.ravel().tolist(), pull_back)
    each = fails.shape[1]
    return MeshEnds([Ends(*signals[at : at + each]) for at in range(0, len(signals), each)], gap)


def _chances(passes: Passes, branches: int) -> tuple[Numbers, Numbers]:
    """That each end is fed, and that it is not. The first has a pass of its own only if it can be small."""
    fails = passes.ends(branches, fed=False)
    if fails.real.max() < 0.9:
        return 1 - fails, fails
    return passes.ends(branches, fed=True), fails
