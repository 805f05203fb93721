"""Compiled passes over a diagram, for one input or for many side by side."""

import numpy as np
from numpy.typing import NDArray

from netrel.engine.arrays import Floats, Int32s, UInt32s
from netrel.engine.diagram import passes
from netrel.engine.diagram.diagram import Diagram
from netrel.engine.jit import inline, kernel
from netrel.engine.problem import ALWAYS, FIRST_COMPONENT, NEVER

forward, backward = kernel(passes.forward), kernel(passes.backward)

_LANES = 32
"""The inputs that one pass takes side by side."""


class Program:
    """A diagram whose gates share registers, so that a pass needs memory for its width and not its size."""

    def __init__(self, diagram: Diagram) -> None:
        self._inputs = FIRST_COMPONENT + diagram.components
        self._monotone = diagram.monotone
        gates = np.asarray(diagram.gates, np.int32).reshape(-1, 3)
        self.steps, self.registers, self._root = _allocate(gates, self._inputs, diagram.root)

    def run(self, inputs: NDArray[np.number], *, failing: bool = False, prime: int = 0) -> Floats:
        """The reliability for each column of the components' reliabilities; with `failing`, unreliabilities.

        With a `prime`, below 2^26, inputs and results are residues.
        """
        result = np.empty(inputs.shape[1])
        values = np.zeros((self.registers, min(len(result), _LANES)))
        values[NEVER if failing else ALWAYS] = 1.0
        for start in range(0, len(result), _LANES):
            count = min(_LANES, len(result) - start)
            values[FIRST_COMPONENT : self._inputs, :count] = inputs[:, start : start + count]
            _run(self.steps, values, int(failing), float(prime), self._monotone)
            result[start : start + count] = values[self._root, :count]
        return result


@kernel
def _allocate(gates: Int32s, inputs: int, root: int) -> tuple[UInt32s, int, int]:
    """Rows (condition, high, low, result) of registers; how many there are; and the root's.

    Going backwards, a signal takes a register at its last use and gives it back where it is made.
    """
    register, free = np.empty(inputs + len(gates), np.int32), np.empty(len(gates) + 1, np.int32)
    for signal in range(len(register)):
        register[signal] = signal if signal < inputs else -1
    steps, count, spare = np.zeros((len(gates), 4), np.uint32), inputs + 2, 0
    if root >= inputs:
        register[root] = inputs
    for index in range(len(gates) - 1, -1, -1):
        if register[inputs + index] < 0:
            steps[index, 3] = inputs + 1  # nothing uses this gate
            continue
        for part in range(3):
            signal = gates[index, part]
            if register[signal] < 0:
                if spare:
                    spare -= 1
                    register[signal] = free[spare]
                else:
                    register[signal], count = count, count + 1
            steps[index, part] = register[signal]
        steps[index, 3] = free[spare] = register[inputs + index]
        spare += 1
    return steps, count, register[root]


@kernel
def _run(steps: UInt32s, values: Floats, swap: int, prime: float, monotone: bool) -> None:
    """One pass. `swap` is 1 for unreliabilities, where the low branch has the larger value."""
    for step in range(len(steps)):
        condition, result = values[steps[step, 0]], values[steps[step, 3]]
        larger, smaller = values[steps[step, 1 + swap]], values[steps[step, 2 - swap]]
        _mix(result, condition, larger, smaller, prime, monotone)


@inline
def _mix(
    result: Floats, share: Floats, larger: Floats, smaller: Floats, prime: float, monotone: bool
) -> None:
    """`smaller + share · (larger − smaller)`, in every lane.

    A repair never does harm, so the result lies between the branches, and keeps its relative accuracy.
    Unless the diagram is `monotone` the difference could cancel, so the branches are weighted instead.
    """
    if prime:  # whole numbers below 2^53 are exact as floats, which the processor takes several at a time
        inverse = 1 / prime
        for lane in range(len(result)):
            value = smaller[lane] + share[lane] * (larger[lane] - smaller[lane])
            result[lane] = value - np.rint(value * inverse) * prime
    elif monotone:
        for lane in range(len(result)):
            result[lane] = smaller[lane] + share[lane] * (larger[lane] - smaller[lane])
    else:
        for lane in range(len(result)):
            result[lane] = (1 - share[lane]) * smaller[lane] + share[lane] * larger[lane]
