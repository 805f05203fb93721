"""Collect the gates of a diagram."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from netrel.engine.diagram.diagram import Diagram, Gate
from netrel.engine.problem import ALWAYS, FIRST_COMPONENT, NEVER

if TYPE_CHECKING:
    from netrel.engine.arrays import Int32s


class Gates:
    """A diagram under construction. Each method returns the signal of what it built."""

    related_conditions = False
    """As in a Diagram."""

    def __init__(self, components: int) -> None:
        self.components = components
        self.next_signal = FIRST_COMPONENT + components
        self._earlier: list[list[Gate] | Int32s] = []
        self._latest: list[Gate] = []  # the gates since the last array

    def choice(self, condition: int, high: int, low: int) -> int:
        """`high` if `condition` works, and otherwise `low`. Makes a gate only where one is needed."""
        if high == low or condition == ALWAYS:
            return high
        if condition == NEVER:
            return low
        if (high, low) == (ALWAYS, NEVER):
            return condition
        return self._gate(condition, high, low)

    def _gate(self, condition: int, high: int, low: int) -> int:
        self._latest.append((condition, high, low))
        self.next_signal += 1
        return self.next_signal - 1

    def series(self, signals: Iterable[int]) -> int:
        result = ALWAYS
        for signal in signals:
            result = self.choice(result, signal, NEVER)
        return result

    def parallel(self, first: int, second: int) -> int:
        return self.choice(first, ALWAYS, second)

    def constant(self) -> int:
        """A gate that always works. Nothing simplifies it away, so it can be made to fail later."""
        return self._gate(ALWAYS, ALWAYS, NEVER)

    def copy(self) -> "Gates":
        """The gates so far, to go on with separately."""
        other = Gates(self.components)
        other.next_signal, other._earlier, other._latest = self.next_signal, [*self._earlier], [*self._latest]
        other.related_conditions = self.related_conditions
        return other

    def extend(self, array: "Int32s") -> None:
        """Append gates that a kernel numbered from `next_signal`."""
        self._earlier += [self._latest, array]
        self._latest = []
        self.next_signal += len(array)

    def use_arrays(self) -> None:
        """Make the diagram an array, as if a kernel had built it."""
        self._earlier.append([])

    def diagram(self, root: int) -> Diagram:
        if not self._earlier:
            return Diagram(
                self.components, list(self._latest), root, related_conditions=self.related_conditions
            )
        import numpy as np

        runs = [np.asarray(run, np.int32).reshape(-1, 3) for run in (*self._earlier, self._latest)]
        return Diagram(
            self.components, np.concatenate(runs), root, related_conditions=self.related_conditions
        )


class Values(Gates):
    """Gates that are evaluated as they are made, and not kept. `p` and `q` hold every signal's chances."""

    def __init__(self, works: Sequence[float], fails: Sequence[float]) -> None:
        super().__init__(len(works))
        self.p, self.q = [0.0, 1.0, *works], [1.0, 0.0, *fails]

    def both_given_either(self, first: int, second: int) -> int:
        """A signal with the chance that both work, given that one does. No diagram can express that."""
        p, q = self.p, self.q
        both, one = p[first] * p[second], p[first] * q[second] + q[first] * p[second]
        return self._new(both / (both + one), one / (both + one)) if both else NEVER

    def _gate(self, condition: int, high: int, low: int) -> int:
        p, q, works, fails = self.p, self.q, self.p[condition], self.q[condition]
        return self._new(works * p[high] + fails * p[low], works * q[high] + fails * q[low])

    def _new(self, works: float, fails: float) -> int:
        self.p.append(works)
        self.q.append(fails)
        return len(self.p) - 1
