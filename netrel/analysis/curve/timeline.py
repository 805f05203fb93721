"""A network without repair, through time: its chances, and what follows from them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from netrel import progress
from netrel.analysis.curve.quadrature import Floats, Panels, integrate
from netrel.arguments import argument
from netrel.engine.diagram.evaluate import Evaluator
from netrel.errors import LimitError
from netrel.laws.arrays import Survival
from netrel.laws.rates import Flow
from netrel.network.network import Network

MAX_STEPS = 10**11
"""The work of one curve. A step is one gate at one time, and takes about a nanosecond."""

_LAW_STEPS, _COMPONENT_STEPS, _DERIVATIVE_STEPS = 150, 30, 15
"""The steps at one time for a law, for a component, and for a gate if derivatives are wanted."""

_PLAIN_GATES = 3000
"""Past this size, loading Numba costs less than hundreds of derivatives in plain Python."""

_CELLS = 1_000_000
"""Components times rows that are held at once."""

_SCAN = np.arange(-700.0, 701.0, 10.0)
"""Logarithms of times, over all that a float can hold."""

_DEPTHS = np.array([0.0, 2, 6, 14, 30, 62, 126, 254, 510, 1400])
"""How far the edges of the first panels lie below a stretch's length, in the logarithm."""

_NEGLIGIBLE, _TOLERANCE = 1e-13, 1e-10


class State(NamedTuple):
    """The network's chances at one time."""

    reliability: float
    unreliability: float


def survival_of(net: Network) -> Survival:
    return Survival([(part.law, part.service) for part in net.components.values() if part.law])


class Timeline:
    """Times are in years from today. Every component must have a law."""

    def __init__(self, net: Network, evaluator: Evaluator) -> None:
        self._evaluator, self._survival = evaluator, survival_of(net)
        self._width = max(len(net.components), self._survival.laws, 1)
        self._steps = 0
        diagram = self._evaluator.diagram
        if evaluator.exact and isinstance(diagram.gates, list) and len(diagram) > _PLAIN_GATES:
            self._evaluator = Evaluator(replace(diagram, gates=np.array(diagram.gates, np.int32)))
        today = self._survival.at(np.zeros(1), np.zeros(1))
        self.first = self._state(today.works, today.fails)
        """Today."""
        self.last = self._state(*self._survival.in_the_end())
        """In the end, when all that wears has failed."""

    def chances(self, offset: Floats, start: Floats | float = 0.0, *, failing: bool = False) -> Floats:
        """The reliability, or if `failing` the unreliability, at the times `start + offset`."""
        flows = self._flows(start, offset, densities=False)
        return np.concatenate([self._evaluator.chances(p, q, failing=failing) for p, q, _ in flows])

    def density(self, times: Floats) -> Floats:
        """`−dR/dt` at rising times: the components' densities, weighted by their Birnbaum importance.

        It is NaN where an infinite density meets an importance that is 0 only for that moment.
        """
        result, doubtful = [], []
        matters = np.zeros(self._evaluator.diagram.components, bool)
        for p, q, own in self._moments(times):
            slopes = self._evaluator.derivatives(p, q, tolerance=1e-6)
            counts = slopes > 0
            result.append(slopes[counts] @ own[counts])
            doubtful.append(np.flatnonzero(~np.isfinite(own) & ~counts))
            matters |= counts
        pairs = zip(result, doubtful, strict=True)
        return np.array([math.nan if f < math.inf and matters[at].any() else f for f, at in pairs])

    def time_to(self, works: float, fails: float) -> float:
        """When the reliability falls to `works`, which is `1 − fails`: 0 if it has, infinite if never."""
        failing = fails < works
        # Follow the smaller chance, which has the digits, with a sign that makes it rise.
        if failing:
            sign, level, first, last = 1, fails, self.first.unreliability, self.last.unreliability
        else:
            sign, level, first, last = -1, -works, self.first.reliability, self.last.reliability
        if sign * first >= level:
            return 0.0
        if sign * last <= level:
            return math.inf
        low, high = -745.0, 709.0  # the logarithms of the least and the greatest float
        while high - low > 1e-12:
            edges = np.linspace(low, high, 9)
            past = sign * self.chances(np.exp(edges[1:-1]), failing=failing) >= level
            place = int(np.argmax(np.append(past, True)))
            low, high = edges[place : place + 2]
        return math.exp((low + high) / 2) if high < 709 else math.inf

    def mean_life(self) -> float:
        """The integral of the reliability; NaN if it has not died away within the range of a float."""
        if self.last.reliability > 0:
            return math.inf
        times = np.exp(_SCAN)
        areas = times * self.chances(times)
        if not (least := areas.max()):  # the reliability only falls, so each area is a lower bound
            return 0.0
        last = np.flatnonzero(areas * math.exp(_SCAN[1] - _SCAN[0]) > _NEGLIGIBLE * least)[-1]
        if last == len(times) - 1:
            return math.nan
        starts, lengths = self._stretches(times[last + 1])
        floor = math.log(_NEGLIGIBLE) + math.log(least)
        panels = [
            (start, max(high - 10, floor), high)
            for start, length in zip(starts, lengths, strict=True)
            for high in np.arange(math.log(length), floor, -10)
        ]
        area = integrate(
            lambda start, offset: self.chances(offset, start), Panels(*np.array(panels).T), _TOLERANCE * least
        )
        return float(area[0])

    def causes(self, years: float, slack: float = 0.0) -> dict[str | None, float]:
        """For each failure mode, the chance that it brings the network down within `years`.

        They may miss the rise in the unreliability by `slack`.
        """
        total = self.chances(np.array([years]), failing=True)[0]
        modes = list(self._survival.at(np.zeros(1), np.zeros(1), densities=True).failures)
        if total <= self.first.unreliability:
            return dict.fromkeys(modes, 0.0)
        if len(modes) == 1:
            return {modes[0]: float(total - self.first.unreliability)}

        def densities(start: Floats, offset: Floats) -> Floats:
            rows: list[Floats] = []
            for works, fails, failures in self._flows(start, offset, densities=True):
                by_mode = np.stack([failures[mode] for mode in modes], axis=1)
                rows += map(self._cause_rates, works, fails, by_mode)
            return np.array(rows)

        def fall(start: Floats, low: Floats, high: Floats) -> Floats:
            ends = self.chances(np.exp(np.r_[low, high]), np.r_[start, start], failing=True)
            return ends[len(start) :] - ends[: len(start)]

        starts, lengths = self._stretches(years)
        edges = np.maximum(np.log(lengths)[:, None] - _DEPTHS, _SCAN[0])
        start, low, high = np.repeat(starts, len(_DEPTHS) - 1), edges[:, 1:].ravel(), edges[:, :-1].ravel()
        kept = fall(start, low, high) > _NEGLIGIBLE * total
        tolerance = max(_TOLERANCE * total, slack, 1e-300)
        found = integrate(densities, Panels(start[kept], low[kept], high[kept]), tolerance, fall)
        names = self._cause_names(modes)
        return dict(zip(names, (found + np.zeros(len(names))).tolist(), strict=True))

    def _cause_names(self, modes: list[str | None]) -> list[str | None]:
        """What each of `_cause_rates` stands for."""
        return modes

    def _cause_rates(self, works: Floats, fails: Floats, densities: Floats) -> Floats:
        """How fast each mode brings the network down at one time. `densities` has a row for each mode."""
        return (self._evaluator.derivatives(works, fails, tolerance=None) * densities).sum(axis=1)

    def afford(self, rows: int, *, densities: bool) -> int:
        """The steps that so many times take. Raises LimitError if they are not left."""
        gates = len(self._evaluator.diagram)
        each = gates * (_DERIVATIVE_STEPS if densities else 1) + _COMPONENT_STEPS * self._width
        each += _LAW_STEPS * self._survival.laws * (2 if densities else 1)
        steps = rows * each
        if self._steps + steps > MAX_STEPS:
            raise LimitError(
                f"the curve needs more than {MAX_STEPS:.0e} steps, which is the limit ({gates:,} gates, "
                f"{len(self._survival.onsets) - 1:,} Weibull locations ahead); ask for fewer "
                f"{argument('points')}, or use analyze with {argument('time_years', flag='--time')} "
                "for single times"
            )
        return steps

    def _state(self, works: Floats, fails: Floats) -> State:
        return State(
            reliability=float(self._evaluator.chances(works, fails, failing=False)[0]),
            unreliability=float(self._evaluator.chances(works, fails, failing=True)[0]),
        )

    def _stretches(self, end: float) -> tuple[Floats, Floats]:
        """The starts and lengths of the smooth stretches up to `end`. Each stops just short of the next."""
        starts = self._survival.onsets[self._survival.onsets < end]
        return starts, np.diff(starts, append=end) * (1 - 1e-12)

    def _moments(self, times: Floats) -> Iterator[tuple[Floats, Floats, Floats]]:
        """At each time, the components' reliabilities, unreliabilities and densities."""
        done = 0
        with progress.task("Working out the hazard") as report:
            for works, fails, failures in self._flows(0.0, times, densities=True):
                for moment in zip(works, fails, sum(failures.values(), 0 * works), strict=True):
                    yield moment
                    done += 1
                    report(done / len(times))

    def _flows(self, start: Floats | float, offset: Floats, *, densities: bool) -> Iterator[Flow]:
        """The components' flows, some rows at a time."""
        self._steps += self.afford(len(offset), densities=densities)
        start, size = start + np.zeros(len(offset)), min(max(_CELLS // self._width, 8), 1024)
        with progress.task("Following the network through time") as report:
            for row in range(0, len(offset), size):
                yield self._survival.at(
                    start[row : row + size], offset[row : row + size], densities=densities
                )
                report(row / len(offset))
