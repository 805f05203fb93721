"""Evaluate a diagram from which unlikely states were dropped, and bound the error.

Such a diagram has a third end. Counting it as working gives the figures, and so a lower bound on the
unreliability. Counting it as failed gives an upper bound. The *gap* G between the two is the chance of
reaching that end, whatever the components' chances are.

A derivative is the difference of two unreliabilities, with one component failed and with it working. Each
lacks between 0 and its own gap, so the difference is off by no more than the larger of those two gaps.
"""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from netrel.engine.arrays import Floats
from netrel.engine.diagram.diagram import Diagram
from netrel.engine.diagram.evaluate import Chances, Evaluator, Slopes
from netrel.engine.problem import FIRST_COMPONENT, NEVER


class PrunedEvaluator(Evaluator):
    """Its unreliability is never too high, and its reliability never too low, but for rounding."""

    exact = False

    def __init__(self, diagram: Diagram, dropped: int) -> None:
        """`dropped` is the third end: a gate that always works."""
        super().__init__(replace(diagram, monotone=False))
        self._dropped = dropped
        self._rounding = 2.0**-51 * (diagram.components + 2)  # a path decides each component once

    def errors(self, works: Floats, fails: Floats) -> Floats:
        high = self._upper.chances(works, fails, failing=True)
        errors = np.maximum(high - self.chances(works, fails, failing=True), 0.0) + self._rounding * high
        if (likely := high > 0.5).any():  # there the reliability has the digits
            rows = works[likely], fails[likely]
            high = self.chances(*rows, failing=False)
            gaps = np.maximum(high - self._upper.chances(*rows, failing=False), 0.0)
            errors[likely] = gaps + self._rounding * high
        return errors

    def derivatives(self, works: Chances, fails: Chances, tolerance: float | None = 1e-10) -> Floats:
        """As for an exact diagram, but in floats alone: long arithmetic cannot restore what was dropped."""
        return super().derivatives(works, fails, None)

    def slopes(self, works: Chances, fails: Chances, tolerance: float | None = 1e-10) -> Slopes:
        p, q = np.asarray(works), np.asarray(fails)
        most_r, least_q, slopes = self._signed(p, q)
        least_r, most_q, upper_slopes = self._upper._signed(p, q)
        gap = most_q - least_q if most_q < most_r else most_r - least_r
        widening = upper_slopes - slopes
        gaps = np.maximum(np.maximum(gap + p * widening, gap - q * widening), 0.0)
        sizes = np.minimum(most_q + p * abs(upper_slopes), most_r + q * abs(slopes))
        return Slopes(np.maximum(slopes, 0.0), gaps + 4 * self._rounding * sizes)

    def signals(self, works: Chances, fails: Chances) -> tuple[list[float], list[float]]:
        """Every signal's reliability and unreliability."""
        p, q = self._values(works, fails)
        return list(map(float, p)), list(map(float, q))

    def widest_gap(self, worst: Floats, best: Floats) -> float:
        """A bound on the gap wherever each component lies between two pairs of rows (works, fails).

        Each gate takes the end that gives it the wider gap, and adds its condition's.
        """
        ends = [self._values(*chances) for chances in (worst, best)]
        gates = np.asarray(self.diagram.gates)
        gaps = np.zeros(self._inputs + len(gates))
        gaps[self._dropped] = 1.0
        first = self._dropped + 1 - self._inputs
        # Neighbours that share a condition do not refer to each other, so they are taken together.
        starts = (first + np.flatnonzero(np.diff(gates[first:, 0], prepend=-1))).tolist()
        for start, stop in pairwise([*starts, len(gates)]):
            condition, high, low = gates[start, 0], gaps[gates[start:stop, 1]], gaps[gates[start:stop, 2]]
            wider = np.maximum(*(p[condition] * high + q[condition] * low for p, q in ends))
            gaps[self._inputs + start : self._inputs + stop] = gaps[condition] + wider
        return min(float(gaps[self.diagram.root]) * (1 + self._rounding), 1.0)

    @cached_property
    def _upper(self) -> Evaluator:
        """The same diagram with its third end failed."""
        gates = np.array(self.diagram.gates, np.int32)
        gates[self._dropped - FIRST_COMPONENT - self.diagram.components, 1] = NEVER
        return Evaluator(replace(self.diagram, gates=gates))
