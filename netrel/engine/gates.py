"""Collect the gates of a diagram."""

from collections.abc import Iterable
from typing import Any

from netrel.engine.diagram import Diagram
from netrel.engine.problem import ALWAYS, FIRST_COMPONENT, NEVER


class Gates:
    """A diagram under construction. Each method returns the signal of what it built."""

    def __init__(self, components: int) -> None:
        self.components = components
        self.next_signal = FIRST_COMPONENT + components
        self._runs: list[Any] = [[]]

    def __len__(self) -> int:
        return self.next_signal - FIRST_COMPONENT - self.components

    def choice(self, condition: int, high: int, low: int) -> int:
        if high == low or condition == ALWAYS:
            return high
        if condition == NEVER:
            return low
        if (high, low) == (ALWAYS, NEVER):
            return condition
        self._runs[-1].append((condition, high, low))
        self.next_signal += 1
        return self.next_signal - 1

    def series(self, signals: Iterable[int]) -> int:
        result = ALWAYS
        for signal in signals:
            result = self.choice(result, signal, NEVER)
        return result

    def parallel(self, first: int, second: int) -> int:
        return self.choice(first, ALWAYS, second)

    def extend(self, array: Any) -> None:
        """Append gates that a kernel numbered from `next_signal`."""
        self._runs += [array, []]
        self.next_signal += len(array)

    def diagram(self, root: int) -> Diagram:
        if len(self._runs) == 1:
            return Diagram(self.components, list(self._runs[0]), root)
        import numpy as np

        runs = [np.asarray(run, np.int32).reshape(-1, 3) for run in self._runs]
        return Diagram(self.components, np.concatenate(runs), root)
