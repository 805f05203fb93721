"""Evaluate a diagram in floating point: one input, many, or with all derivatives."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from netrel.engine import passes
from netrel.engine.diagram import Diagram
from netrel.engine.problem import FIRST_COMPONENT

if TYPE_CHECKING:
    from netrel.engine.batch import Program

_PLAIN_STEPS = 2_000_000
"""Gates times inputs that NumPy gets through before Numba would have loaded."""


class Evaluator:
    """Passes over one diagram. A diagram that was built without Numba is mostly evaluated without it."""

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram
        self._plain = isinstance(diagram.gates, list)
        self._inputs = FIRST_COMPONENT + diagram.components

    def chances(self, works: Any, fails: Any, *, failing: bool) -> Any:
        """The reliability, or if `failing` the unreliability, for each row of the components' chances."""
        if len(works) == 1:
            result = np.array([self._values(works[0], fails[0])[failing][self.diagram.root]])
        elif self._plain and len(self.diagram) * (len(works) + 300) <= _PLAIN_STEPS:
            result = np.zeros(len(works)) + self.diagram.fold(list(works.T), list(fails.T))[failing]
        else:
            result = self._program.run((fails if failing else works).T, failing=failing)
        return np.minimum(result, 1.0)

    def derivatives(self, works: Sequence[float], fails: Sequence[float]) -> Any:
        """The reliability's derivative by each component's reliability."""
        p, q = self._values(works, fails)
        slopes: Any = [0.0] * len(p) if self._plain else np.zeros(len(p))
        slopes[self.diagram.root] = 1.0
        self._passes.backward(self._gates, p, q, slopes)
        return np.maximum(slopes[FIRST_COMPONENT : self._inputs], 0.0)

    def _values(self, works: Sequence[float], fails: Sequence[float]) -> tuple[Any, Any]:
        p, q = np.empty((2, self._inputs + len(self.diagram)))
        p[: self._inputs], q[: self._inputs] = np.append((0, 1), works), np.append((1, 0), fails)
        if self._plain:
            p, q = p.tolist(), q.tolist()
        self._passes.forward(self._gates, p, q)
        return p, q

    @property
    def _gates(self) -> Any:
        return self.diagram.gates if self._plain else self.diagram.gates.view(np.uint32)

    @property
    def _passes(self) -> Any:
        if self._plain:
            return passes
        from netrel.engine import batch

        return batch

    @cached_property
    def _program(self) -> "Program":
        from netrel.engine.batch import Program

        return Program(self.diagram)
