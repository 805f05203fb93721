"""Refuse a search that will not fit, long before it runs out of memory or patience."""

import math
from collections.abc import Callable

from netrel.errors import LimitError

MAX_STATES = 60_000_000
"""States in one level of the search. Each takes about 70 bytes, with its share of the next level."""

LEVELS = 100
"""All levels together may hold this many times the limit for one, which bounds the time."""

MAX_GATES = 60_000_000
"""States in all levels when the diagram is kept. Each takes about 45 bytes."""

_EVIDENCE = 1e7
"""States to search before trusting a forecast; or a twentieth of that in one level."""

_DOUBT = 1.5
"""How far over a limit the forecast must be."""


class Budget:
    """Counts states against two limits, and forecasts the rest from the ordering's prediction.

    The prediction knows the frontier's width but not how tightly the network is meshed. So the search
    starts anyway, and the states that it really finds correct the prediction's exponent.
    """

    def __init__(self, max_states: float, max_work: float, report: Callable[[float], None]) -> None:
        self.max_states, self.max_work, self._report = max_states, max_work, report
        self._work = 0.0

    def begin(self, predicted: list[float]) -> None:
        """Start a core, with the states predicted after each of its steps."""
        self._predicted, self._total = predicted, sum(predicted)
        self._level, self._expected, self._found, self._next_look = 0, 0.0, 0.0, _EVIDENCE

    def spend(self, states: int, size: float = 1.0) -> None:
        """Record a level. `size` is the memory of one state, relative to the smallest kind."""
        self._expected += self._predicted[self._level]
        self._level += 1
        self._found += states
        self._work += states * size
        if states * size > self.max_states or self._work > self.max_work:
            raise self.refusal("more than", states * size, self._work)
        if states > 1000:
            self._report(self._expected / self._total)
        if max(self._found, 20 * states) * size > self._next_look:
            self._next_look = 1.3 * max(self._found, 20 * states) * size
            seen = max(*self._predicted[: self._level], 2.0)
            power = min(math.log(max(seen * self._found / self._expected, 2.0)) / math.log(seen), 1.5)
            rest = [value**power for value in self._predicted[self._level :]]
            peak, work = max(rest, default=0) * size, self._work + sum(rest) * size
            if peak > _DOUBT * self.max_states or work > _DOUBT * self.max_work:
                raise self.refusal("about", peak, work)

    def refusal(self, how: str, peak: float, work: float) -> LimitError:
        at_once = peak / self.max_states >= work / self.max_work
        need, limit, span = (peak, self.max_states, "at once") if at_once else (work, self.max_work, "in all")
        amount = f"about {need:.0e}" if how == "about" else f"more than {int(limit):,}"
        stated = f", and the limit is {int(limit):,}" if how == "about" else ", which is the limit"
        return LimitError(f"the exact search needs {amount} states {span}{stated}")
