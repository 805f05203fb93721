"""Certain bounds for one core, from searches that drop their lightest states.

The mass that fails is a lower bound on the unreliability. With the dropped mass, the *gap*, it is an upper
bound. Small searches come first: they show how fast the gap falls, and how much mass may be dropped.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from netrel.engine.budget import MAX_STATES, Budget
from netrel.engine.frontier import python_search
from netrel.engine.frontier.dropping import Dropping
from netrel.engine.frontier.plan import Plan

LAST_DIGIT = 2.0**-54
"""A gap below this share of a number cannot change it."""

_FIRST_KEEP = 256
_GROWTH = 8
"""The states that the first search keeps of a level, and by what factor each further one keeps more."""
_MOST_KEPT = 0.1
"""The share of the limit on states that a level keeps at most: about 1 GB by default."""
_STEP_WORK = 1000
"""What a step costs apart from its states, counted in states."""
_TRIAL = 0.03
"""The share of its work that an attempt may spend in spite of a poor forecast, which small searches give."""


class Bracket(NamedTuple):
    """The masses that ended in success, that ended in failure, and that were dropped."""

    success: float
    failure: float
    gap: float
    rounding: float
    """The share of each by which rounding may have moved it."""


class Goal(NamedTuple):
    """A gap of at most `share` of the unreliability; or, with `both`, of the reliability too.

    `offset` is the odds that the rest of the network fails, beside which a small gap counts for less.
    """

    share: float
    offset: float
    both: bool = False

    def scale(self, found: Bracket) -> float:
        """A lower bound on the number of which the gap is to be a share."""
        return min(found.failure + self.offset, found.success if self.both else 1.0)

    def met(self, found: Bracket) -> bool:
        return found.gap <= self.share * self.scale(found)

    def allowance(self, found: Bracket) -> float:
        """The mass that the next search may drop for being light."""
        return self.share * self.scale(found) / 2


class Searcher(NamedTuple):
    """Searches with every signal's chances, in `plain` Python or compiled."""

    works: list[float]
    fails: list[float]
    plain: bool

    def __call__(self, plan: Plan, budget: Budget, dropping: Dropping) -> Bracket:
        if self.plain:
            ends = python_search.stream(plan, self.works, self.fails, budget, dropping)
        else:
            from netrel.engine.frontier import compiled_search

            ends = compiled_search.stream(plan, self.works, self.fails, budget, dropping)
        return Bracket(*ends, dropping.mass, dropping.rounding)


class _Trial(NamedTuple):
    keep: int
    work: float
    loss: float
    """−ln(1 − gap), which falls as a power of `keep`, or faster, even while the gap is near 1."""


class Narrowing:
    """Ever larger searches of one core. `best` is the narrowest result, and `work` counts their states."""

    def __init__(
        self, plan: Plan, search: Searcher, max_states: int, report: Callable[[float], None]
    ) -> None:
        self._plan, self._search, self._report = plan, search, report
        self._most = int(max(min(max_states / 2, _MOST_KEPT * max(max_states, MAX_STATES)), 1))
        self._trials: list[_Trial] = []
        self.best, self.work = Bracket(0.0, 0.0, 1.0, 0.0), 0.0
        self._try(min(_FIRST_KEEP, self._most), 0.0)

    def pursue(self, goal: Goal, work: float, tolerable: float = math.inf) -> None:
        """Search until `goal` is met, or this much more `work` is done.

        Give up early if even then the gap would be more than the share `tolerable`.
        """
        end = self.work + work
        while not goal.met(self.best):
            last, scale = self._trials[-1], goal.scale(self.best)
            affordable = min(int(last.keep * (end - self.work) / last.work), self._most)
            if affordable < 1.5 * last.keep:
                return
            keep = _GROWTH * last.keep
            if len(self._trials) > 1:
                if self._forecast(affordable) > tolerable * scale:
                    if _GROWTH * last.work > _TRIAL * work:
                        return
                elif self.best.gap < scale:  # the allowance is now about right, and will limit the search
                    keep = affordable
            self._try(keep if 2 * keep < affordable else affordable, goal.allowance(self.best))

    def _try(self, keep: int, allowance: float) -> None:
        steps = len(self._plan.steps)
        counter = Budget(math.inf, math.inf, self._report)
        counter.begin([1.0] * steps)
        found = self._search(self._plan, counter, Dropping(steps, keep, allowance))
        slowness = 2 if self._plan.directed else 1
        work = slowness * counter.work + steps * min(_STEP_WORK, keep)
        ended = max(found.success + found.failure, 1e-300)
        loss = -math.log1p(-found.gap) if found.gap < 0.5 else -math.log(ended)
        self._trials.append(_Trial(keep, work, max(loss, 1e-300)))
        self.work += work
        if found.gap <= self.best.gap:
            self.best = found

    def _forecast(self, keep: int) -> float:
        """The gap that keeping this many states would leave, by the last two searches."""
        before, last = self._trials[-2:]
        power = min(math.log(last.loss / before.loss) / math.log(last.keep / before.keep), 0.0)
        return -math.expm1(-last.loss * (keep / last.keep) ** power)
