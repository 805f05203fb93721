"""Gates that are evaluated as they are made, and then differentiated in reverse."""

from collections.abc import Callable, Sequence

from netrel.engine.diagram.builder import Gates
from netrel.engine.diagram.diagram import Gate
from netrel.engine.problem import FIRST_COMPONENT

Pullback = Callable[[list[float]], None]
"""Given each signal's slope so far, adds what some later signals pass on to those that they came from."""


class Circuit(Gates):
    """`p` and `q` hold every signal's chances. They are complex where they carry a rate of change."""

    def __init__(self, works: Sequence[complex], fails: Sequence[complex], *, record: bool = False) -> None:
        super().__init__(len(works))
        self.p: list[complex] = [0.0, 1.0, *works]
        self.q: list[complex] = [1.0, 0.0, *fails]
        self.record = record
        self._origins: dict[int, Gate | Pullback] = {}

    def given(self, works: list[complex], fails: list[complex], pullback: Pullback) -> range:
        """New signals with chances that were worked out elsewhere."""
        first = len(self.p)
        self.p += works
        self.q += fails
        if self.record:
            self._origins[first] = pullback
        return range(first, len(self.p))

    def derivatives(self, signals: Sequence[int], weights: Sequence[float]) -> list[float]:
        """The derivative of `Σ weight · q(signal)` by each component's q. The circuit must `record`."""
        p, q = [value.real for value in self.p], [value.real for value in self.q]
        slopes = [0.0] * len(p)
        for signal, weight in zip(signals, weights, strict=True):
            slopes[signal] += weight
        for signal, origin in reversed(self._origins.items()):
            if callable(origin):
                origin(slopes)
            elif slope := slopes[signal]:
                condition, high, low = origin
                slopes[high] += slope * p[condition]
                slopes[low] += slope * q[condition]
                # The smaller pair loses fewer digits.
                slopes[condition] += slope * (q[low] - q[high] if q[high] < p[low] else p[high] - p[low])
        return slopes[FIRST_COMPONENT : FIRST_COMPONENT + self.components]

    def _gate(self, condition: int, high: int, low: int) -> int:
        p, q = self.p, self.q
        signal, works, fails = len(p), p[condition], q[condition]
        p.append(works * p[high] + fails * p[low])
        q.append(works * q[high] + fails * q[low])
        if self.record:
            self._origins[signal] = condition, high, low
        return signal
