"""A diagram's reliability modulo a prime, for many inputs at once."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from netrel.engine.arrays import Int64s
from netrel.engine.diagram.diagram import Diagram
from netrel.engine.diagram.evaluate import MANY_INPUTS, MOST_CELLS
from netrel.engine.kernels import worth_loading

if TYPE_CHECKING:
    from netrel.engine.diagram.many_inputs import Program

_GATE_SECONDS, _INPUT_SECONDS = 3e-6, 6e-9
"""What NumPy takes for each gate, and for each input at each gate."""


class Residues:
    """Passes over one diagram, in NumPy until a kernel is worth loading."""

    def __init__(self, diagram: Diagram) -> None:
        self._diagram = diagram

    def of(self, inputs: Int64s, prime: int) -> Int64s:
        """The reliability for each column of the components' reliabilities. The `prime` is below 2^26."""
        gates, count = len(self._diagram), inputs.shape[1]
        seconds = gates * (_GATE_SECONDS + count * _INPUT_SECONDS)
        if gates * count > MOST_CELLS or worth_loading(seconds, *MANY_INPUTS):
            return self._program.run(inputs, prime=prime).astype(np.int64) % prime
        values = [np.zeros(count, np.int64), np.ones(count, np.int64), *inputs]
        for condition, high, low in self._diagram:
            values.append((values[low] + values[condition] * (values[high] - values[low])) % prime)
        return values[self._diagram.root].copy()

    @cached_property
    def _program(self) -> "Program":
        from netrel.engine.diagram.many_inputs import Program

        return Program(self._diagram)
