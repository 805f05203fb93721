"""The compiled frontier search: stream the levels for one number, or keep them for a diagram."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.engine.arrays import Floats, Int32s, Int64s
from netrel.engine.budget import Budget
from netrel.engine.diagram.builder import Gates
from netrel.engine.frontier import packed_state, partition, wide_partition
from netrel.engine.frontier.dropping import Dropping
from netrel.engine.frontier.heaviest import survivors
from netrel.engine.frontier.level import branch_level, reduce_level
from netrel.engine.frontier.plan import Plan
from netrel.engine.frontier.risk_columns import Flow, flows, spread
from netrel.engine.frontier.state import UNDECIDED
from netrel.engine.problem import ALWAYS, NEVER

_SHARD_FROM = 6000
"""From this many states a level is split between two threads, on any machine, so that sums round alike."""

_THIN_FROM = 500
"""In a smaller level, looking for light states takes longer than keeping them."""

_NO_ARCS = np.empty(0, np.int32)


class _Shard(NamedTuple):
    """One thread's share of a level."""

    states: Int64s
    masses: Floats
    success: float
    failure: float
    """The masses that ended at this step, in the whole level."""
    needs: int
    """The most needs in any state of the whole level."""


def stream(
    plan: Plan, works: list[float], fails: list[float], budget: Budget, dropping: Dropping
) -> tuple[float, float]:
    """The masses that end in success and in failure, given every signal's chances. Holds two levels."""
    search = Search(plan, budget)
    with ThreadPoolExecutor(1) as helper:
        for step, flow in zip(plan.steps, flows(plan, works, fails), strict=True):
            if flow is None:
                search.descend((works[step.signal], fails[step.signal]), helper)
            else:
                search.descend_in_lanes(flow)
            search.trim(dropping)
    return search.success, search.failure


def build(plan: Plan, gates: Gates, budget: Budget) -> int:
    """Add the core's reduced decision diagram to `gates`, and return its signal."""
    search = Search(plan, budget)
    levels = [search.descend_by_arcs() for _ in plan.steps]
    del search
    signals = np.array([NEVER, ALWAYS], np.int32)
    for step in reversed(plan.steps):
        signals, made = reduce_level(levels.pop(), signals, step.signal, gates.next_signal)
        gates.extend(made)
    return int(signals[UNDECIDED])


class Search:
    """The current level: distinct states with their probabilities, in one part for each shard."""

    def __init__(self, plan: Plan, budget: Budget) -> None:
        self._layout = (plan.directed, plan.slots)
        self._narrow = partition.fits(plan.slots, plan.risk_bits)
        self._steps = zip(plan.steps, np.array(plan.steps, np.int64), strict=True)
        self._budget, self._departures = budget, None if plan.directed else np.zeros(plan.slots, np.int64)
        self._buffers: dict[tuple[str, int, int], NDArray] = {}
        self._needs = self._turn = 0
        self._lanes: Floats | None = None
        self._parts = [_Shard(np.zeros((1, self._words(0)), np.int64), np.ones(1), 0.0, 0.0, 0)]
        self.size, self.success, self.failure = 1, 0.0, 0.0

    def descend(self, chances: tuple[float, float], helper: ThreadPoolExecutor) -> None:
        """Take the next step, whose signal has these chances of working and failing."""
        row, words = self._next_step()
        if self.size >= _SHARD_FROM:
            other = helper.submit(self._shard, row, words, chances, (1, 2), _NO_ARCS)
            self._settle([self._shard(row, words, chances, (0, 2), _NO_ARCS), other.result()], words)
        else:
            self._settle([self._shard(row, words, chances, (0, 1), _NO_ARCS)], words)

    def descend_by_arcs(self, lanes: int = 1) -> Int32s:
        """Take the next step with no probabilities, and return where each state's two branches lead."""
        row, words = self._next_step()
        arcs = np.empty(2 * self.size, np.int32)
        self._settle([self._shard(row, words, (0.0, 0.0), (0, 1), arcs)], words, lanes)
        return arcs

    def descend_keeping(
        self, chances: tuple[float, float], choose: Callable[[Floats], tuple[Int64s, float]]
    ) -> tuple[Int32s, Int64s, float]:
        """Take the next step, and keep the states whose places `choose` gives, with the mass of the rest.

        Returns the arcs, which lead into the whole level, and what was chosen.
        """
        row, words = self._next_step()
        arcs = np.empty(2 * self.size, np.int32)
        level = self._shard(row, words, chances, (0, 1), arcs)
        kept, rest = choose(level.masses)
        self._settle(
            [level._replace(states=level.states.take(kept, 0), masses=level.masses.take(kept))], words
        )
        return arcs, kept, rest

    def descend_in_lanes(self, flow: Flow) -> None:
        """Take the next step while risks are open, with a row of masses for each state."""
        if self._lanes is None:
            self._lanes = np.concatenate([part.masses for part in self._parts]).reshape(-1, 1)
        lanes = flow.origins.shape[1]
        arcs = self.descend_by_arcs(lanes)
        following = self._buffer(("lanes", 0, self._turn), (UNDECIDED + self.size) * lanes, np.float64)
        following = following.reshape(-1, lanes)
        following.fill(0.0)
        spread(arcs, self._lanes, *flow, following)
        self.success += float(following[ALWAYS].sum())
        self.failure += float(following[NEVER].sum())
        self._lanes = following[UNDECIDED:] if lanes > 1 else None
        if lanes == 1:
            self._parts[0].masses[:] = following[UNDECIDED:, 0]

    def trim(self, dropping: Dropping) -> None:
        """Drop states of the current level. Each shard holds a random share, so each is trimmed alone."""
        dropping.meet(self.size)
        lanes = 1 if self._lanes is None else self._lanes.shape[1]
        size = _relative_size(self._parts[0].states.shape[1]) + (lanes - 1) / 4
        spare = dropping.spare() if self.size * size >= _THIN_FROM else 0.0
        if self.size * size <= dropping.keep and not spare:
            return
        shards = len(self._parts)
        keep = max(int(min(dropping.keep / size / shards, self.size)), 1)
        for index, part in enumerate(self._parts):
            masses = part.masses if self._lanes is None else self._lanes.sum(axis=1)
            kept = survivors(masses, keep, spare / shards, dropping)
            if kept is not None:
                self._parts[index] = part._replace(states=part.states.take(kept, 0), masses=masses.take(kept))
                if self._lanes is not None:
                    self._lanes = self._lanes.take(kept, 0)
        self.size = sum([len(part.masses) for part in self._parts])

    def _next_step(self) -> tuple[Int64s, int]:
        step, row = next(self._steps)
        self._turn ^= 1
        return row, self._words(step.new_targets.bit_count())

    def _settle(self, shards: list[_Shard], words: int, lanes: int = 1) -> None:
        """Make `shards` the current level, and charge it to the budget. A further lane is a quarter state."""
        self.success += shards[0].success
        self.failure += shards[0].failure
        self._parts, self._needs = shards, shards[0].needs
        self.size = sum([len(part.masses) for part in self._parts])
        self._budget.spend(self.size * lanes, (_relative_size(words) + (lanes - 1) / 4) / lanes)

    def _shard(
        self, row: Int64s, words: int, chances: tuple[float, float], shard: tuple[int, int], arcs: Int32s
    ) -> _Shard:
        index, shards = shard
        limit = self._budget.max_states / _relative_size(words)
        share = 1.0 if shards == 1 else 0.55  # a hash does not halve the states exactly
        room = int(min(2 * self.size, limit) * share)
        if self.size > 100:
            room += 1024
        table = self._buffer(("table", index, 0), room * 3 // 2 + 1, np.uint32)
        merged = self._buffer(("states", index, self._turn), room * words, np.int64).reshape(room, words)
        merged_masses = self._buffer(("masses", index, self._turn), room, np.float64)
        count, success, failure, needs = 0, 0.0, 0.0, 0
        for part in self._parts:
            count, won, lost, most = branch_level(
                row, self._layout, self._departures, part.states, part.masses, chances,
                shard, table, merged, merged_masses, count, arcs,
            )  # fmt: skip
            if count < 0:
                raise self._budget.refusal(self._budget.max_states, 0)
            arcs = arcs[2 * len(part.states) :]
            success, failure, needs = success + won, failure + lost, max(needs, most)
        return _Shard(merged[:count], merged_masses[:count], success, failure, needs)

    def _words(self, new_needs: int) -> int:
        general, slots = self._layout
        if general:
            return packed_state.words(slots, self._needs + new_needs)
        return partition.WORDS if self._narrow else wide_partition.words(slots)

    def _buffer(self, key: tuple[str, int, int], length: int, dtype: type) -> NDArray:
        """Reused from level to level, since fresh pages are slow. The part never written costs no memory."""
        if key not in self._buffers or len(self._buffers[key]) < length:
            self._buffers[key] = np.empty(length * 3 // 2 + 4096, dtype)
        return self._buffers[key][:length]


def _relative_size(words: int) -> float:
    """The memory that a state takes, relative to one of two words."""
    return max((words + 2) / 4, 1.0)
