"""Refuse a search that will not fit, long before it runs out of memory or patience."""

import math
from collections.abc import Callable

from netrel.errors import LimitError

MAX_STATES = 60_000_000
"""States in one level of the search. Each takes about 70 bytes, with its share of the next level: 4 GB.

A state with one-way links or open risks counts as several, by its larger memory.
"""

LEVELS = 100
"""All levels together may hold this many times the limit for one, which bounds the time to some minutes."""

BOUNDING_LEVELS = 25
"""The same for the searches that drop states, which gives them about a minute."""

MAX_GATES = 60_000_000
"""States in all levels when the diagram is kept. Each takes about 45 bytes."""

_EVIDENCE = 1e7
"""States to search before trusting a forecast; or a twentieth of that in one level."""

_DOUBT = 1.5
"""How far over a limit the forecast must be. A search just past a limit thus runs until it gets there."""

_LOOK_AGAIN = 1.3
"""The growth in the evidence from one forecast to the next."""

_STEEPEST = 1.5
"""The largest power to which a forecast raises the prediction."""


class Budget:
    """Counts states against two limits, and forecasts the rest from the ordering's prediction.

    The prediction knows the frontier's width but not how tightly the network is meshed. So the search
    starts anyway, and the states that it really finds correct the prediction's exponent.
    """

    def __init__(self, max_states: float, max_work: float, report: Callable[[float], None]) -> None:
        self.max_states, self.max_work, self._report = max_states, max_work, report
        self.work = 0.0

    def begin(self, predicted: list[float]) -> None:
        """Start a core, with the states predicted after each of its steps."""
        self._predicted, self._total = predicted, sum(predicted)
        self._level, self._expected, self._found, self._next_look = 0, 0.0, 0.0, _EVIDENCE

    def spend(self, states: int, size: float = 1.0) -> None:
        """Record a level. `size` is the memory of one state, relative to the smallest kind."""
        self._expected += self._predicted[self._level]
        self._level += 1
        self._found += states
        self.work += states * size
        if states * size > self.max_states or self.work > self.max_work:
            raise self.refusal(states * size, self.work)
        if states > 1000:
            self._report(self._expected / self._total)
        evidence = max(self._found, 20 * states) * size
        if evidence > self._next_look:
            self._next_look = _LOOK_AGAIN * evidence
            self._forecast(size)

    def _forecast(self, size: float) -> None:
        """Refuse if the levels to come will clearly pass a limit.

        If the largest level so far was predicted at n states, and r times the predicted states were found,
        each prediction to come is raised to the power log(r · n) / log(n).
        """
        largest = max(*self._predicted[: self._level], 2.0)
        corrected = max(largest * self._found / self._expected, 2.0)
        power = min(math.log(corrected) / math.log(largest), _STEEPEST)
        rest = [value**power for value in self._predicted[self._level :]]
        peak, work = max(rest, default=0) * size, self.work + sum(rest) * size
        if peak > _DOUBT * self.max_states or work > _DOUBT * self.max_work:
            raise self.refusal(peak, work, forecast=True)

    def refusal(self, peak: float, work: float, *, forecast: bool = False) -> LimitError:
        """The error for `peak` states at once and `work` in all. It names the limit that is passed most."""
        if peak / self.max_states >= work / self.max_work:
            need, limit, span = peak, int(self.max_states), "at once"
        else:
            need, limit, span = work, int(self.max_work), "in all"
        if forecast:
            amount = f"about {need:.0e} states {span}, and the limit is {limit:,}"
        else:
            amount = f"more than {limit:,} states {span}, which is the limit"
        return LimitError(f"the exact search needs {amount}")
