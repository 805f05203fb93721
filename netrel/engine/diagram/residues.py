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
    """Passes over one diagram, in NumPy unless a kernel is worth loading."""

    def __init__(self, diagram: Diagram, inputs: int, primes: float) -> None:
        """Prepare for about so many `primes`, each with so many `inputs`."""
        self._diagram = diagram
        seconds = primes * len(diagram) * (_GATE_SECONDS + inputs * _INPUT_SECONDS)
        self._compiled = len(diagram) * inputs > MOST_CELLS or worth_loading(seconds, *MANY_INPUTS)

    def of(self, inputs: Int64s, prime: int) -> Int64s:
        """The reliability for each column of the components' reliabilities. The `prime` is below 2^26."""
        count = inputs.shape[1]
        if self._compiled:
            return self._program.run(inputs, prime=prime).astype(np.int64) % prime
        values = [np.zeros(count, np.int64), np.ones(count, np.int64), *inputs]
        for condition, high, low in self._diagram:
            values.append((values[low] + values[condition] * (values[high] - values[low])) % prime)
        return values[self._diagram.root].copy()

    @cached_property
    def _program(self) -> "Program":
        from netrel.engine.diagram.many_inputs import Program

        return Program(self._diagram)
