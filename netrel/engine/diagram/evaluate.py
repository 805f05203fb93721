"""Evaluate a diagram in floating point: one input, many, or with all derivatives."""

from collections.abc import Sequence
from decimal import Context, Decimal, localcontext
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.engine.arrays import Floats
from netrel.engine.diagram import passes
from netrel.engine.diagram.diagram import Diagram
from netrel.engine.diagram.passes import GateRows, Numbers
from netrel.engine.kernels import Kernel, worth_loading
from netrel.engine.problem import FIRST_COMPONENT

if TYPE_CHECKING:
    from netrel.engine.diagram.many_inputs import Program

PLAIN_STEPS = 2_000_000
"""Gates times inputs that NumPy gets through before Numba would have loaded."""

_CALL_COST = 300
"""What NumPy's overhead for one gate is worth, in inputs."""

_ALLOCATE = Kernel("netrel.engine.diagram.many_inputs._allocate", 0.6)
MANY_INPUTS = _ALLOCATE, Kernel("netrel.engine.diagram.many_inputs._run", 0.7)
_LONG = _ALLOCATE, Kernel("netrel.engine.diagram.differences.long_gaps", 1.8)
_FORWARD = Kernel("netrel.engine.diagram.passes.forward", 0.4)
_BACKWARD = Kernel("netrel.engine.diagram.passes.backward", 0.4)

# Seconds for each gate without a kernel: in one pass, in long arithmetic, and for each of many inputs.
_PASS_SECONDS, _LONG_SECONDS, _INPUT_SECONDS = 6e-7, 4e-6, 1.5e-8

MOST_CELLS = 10_000_000
"""Gates times inputs that NumPy may hold at once."""

_LONG_BITS = (150, 330, 1110)
"""The precisions to try in turn. The last reaches below the smallest float.

A pass in long arithmetic takes some twenty times as long as one in floats.
"""

Chances = Sequence[float] | Floats


class Slopes(NamedTuple):
    """The derivatives, and how far each may be off because states were dropped."""

    values: Floats
    errors: Floats


class Evaluator:
    """Passes over one diagram. Each takes a kernel only where that is quicker, loading included."""

    exact = True
    """False if states were dropped: see `pruned.PrunedEvaluator`."""

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram
        self._plain = isinstance(diagram.gates, list)
        self._inputs = FIRST_COMPONENT + diagram.components

    def chances(self, works: Floats, fails: Floats, *, failing: bool) -> Floats:
        """The reliability, or if `failing` the unreliability, for each row of the components' chances."""
        if len(works) == 1:
            p, q = self._values(works[0], fails[0])
            values = q if failing else p
            result = np.array([values[self.diagram.root]])
        elif self._folds(len(works)):
            reliability, unreliability = self.diagram.fold(list(works.T), list(fails.T))
            result = np.zeros(len(works)) + (unreliability if failing else reliability)
        else:
            result = self._program.run((fails if failing else works).T, failing=failing)
        return np.minimum(result, 1.0)

    def errors(self, works: Floats, fails: Floats) -> Floats:
        """For each row, by how much the unreliability may be higher than `chances` says: 0 if `exact`."""
        return np.zeros(len(works))

    def slopes(self, works: Chances, fails: Chances, tolerance: float | None = 1e-10) -> Slopes:
        """The `derivatives` with their errors, which are 0 if `exact`."""
        return Slopes(self.derivatives(works, fails, tolerance), np.zeros(self.diagram.components))

    def derivatives(self, works: Chances, fails: Chances, tolerance: float | None = 1e-10) -> Floats:
        """The reliability's derivative by each component's reliability.

        One backward pass gives them all. If cancellation may have left a relative error above
        `tolerance` in any of them, the differences are worked out again with more digits. With None,
        an error is only tiny beside the unreliability.
        """
        p, q = self._values(works, fails)
        slopes, scales = self._backward(p, q, np.empty(0))
        if tolerance is not None and (scales * 2.0**-52 > tolerance * slopes).any():
            for bits in _LONG_BITS:
                slopes, _ = self._backward(p, q, self._gaps(p, q, bits))
                if (slopes[scales > 0] > 2.0 ** (55 - bits)).all():
                    break
        return np.maximum(slopes[FIRST_COMPONENT : self._inputs], 0.0)

    def _signed(self, works: Chances, fails: Chances) -> tuple[float, float, Floats]:
        """The reliability, the unreliability, and the derivatives as they come: some may be negative."""
        p, q = self._values(works, fails)
        slopes, _ = self._backward(p, q, np.empty(0))
        return p[self.diagram.root], q[self.diagram.root], slopes[FIRST_COMPONENT : self._inputs]

    def _folds(self, inputs: int) -> bool:
        """Whether so many inputs are better taken by NumPy than by a kernel."""
        steps = len(self.diagram) * (inputs + _CALL_COST)
        if self._plain and steps <= PLAIN_STEPS:
            return True
        return len(self.diagram) * inputs <= MOST_CELLS and not worth_loading(
            steps * _INPUT_SECONDS, *MANY_INPUTS
        )

    def _gaps(self, p: Numbers, q: Numbers, bits: int) -> Numbers:
        """Each gate's difference between its branches, worked out to `bits` binary places."""
        in_decimals = self._plain or self.diagram.related_conditions
        if not in_decimals and worth_loading(len(self.diagram) * _LONG_SECONDS, *_LONG):
            from netrel.engine.diagram.differences import BITS, long_gaps

            return long_gaps(
                self._array,
                self._program.steps,
                self._program.registers,
                np.asarray(p),
                np.asarray(q),
                bits // BITS + 1,
            )
        with localcontext(Context(prec=bits // 3)):
            fails = [Decimal(b) if b < a else 1 - Decimal(a) for a, b in zip(p, q, strict=True)]
            passes.forward(self._rows, [1 - value for value in fails], fails)
            return [float(fails[low] - fails[high]) for _, high, low in self._rows]

    def _backward(self, p: Numbers, q: Numbers, gaps: Numbers) -> tuple[Floats, Floats]:
        slopes: Numbers = np.zeros(len(p))
        scales: Numbers = np.zeros(len(p))
        slopes[self.diagram.root] = 1.0
        if self._compiles(_BACKWARD):
            from netrel.engine.diagram.many_inputs import backward

            backward(self._array, np.asarray(p), np.asarray(q), np.asarray(gaps), slopes, scales)
        else:
            p, q, gaps, slopes, scales = map(_listed, (p, q, gaps, slopes, scales))
            passes.backward(self._rows, p, q, gaps, slopes, scales)
        return np.asarray(slopes)[self._conditions], np.asarray(scales)[self._conditions]

    @cached_property
    def _conditions(self) -> NDArray[np.integer]:
        """The constants, the components, and the gates that are the condition of another."""
        used = np.asarray(self.diagram.gates, np.int32).reshape(-1, 3)[:, 0]
        return np.append(np.arange(self._inputs), np.unique(used[used >= self._inputs]))

    def _values(self, works: Chances, fails: Chances) -> tuple[Numbers, Numbers]:
        """Every signal's reliability and unreliability."""
        p, q = np.empty((2, self._inputs + len(self.diagram)))
        p[: self._inputs], q[: self._inputs] = np.append((0, 1), works), np.append((1, 0), fails)
        if self._compiles(_FORWARD):
            from netrel.engine.diagram.many_inputs import forward

            forward(self._array, p, q)
        else:
            p, q = p.tolist(), q.tolist()
            passes.forward(self._rows, p, q)
        return p, q

    def _compiles(self, kernel: Kernel) -> bool:
        return not self._plain and worth_loading(len(self.diagram) * _PASS_SECONDS, kernel)

    @cached_property
    def _rows(self) -> GateRows:
        """The gates for a pass in Python."""
        return list(self.diagram)

    @cached_property
    def _array(self) -> GateRows:
        """The gates for a kernel."""
        return np.asarray(self.diagram.gates, np.int32).view(np.uint32)

    @cached_property
    def _program(self) -> "Program":
        from netrel.engine.diagram.many_inputs import Program

        return Program(self.diagram)


def _listed(numbers: Numbers) -> Numbers:
    return numbers if isinstance(numbers, list) else numbers.tolist()
