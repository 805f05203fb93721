"""A network through time, where only a diagram of its likely states fits.

That diagram's bounds widen as the components age. It is built for the latest time that it can still serve,
and then serves the earlier ones too. The true unreliability never falls, so a lower bound holds for all later
times, and an upper bound for all earlier ones.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netrel.analysis.curve.quadrature import Floats
from netrel.analysis.curve.timeline import Timeline, survival_of
from netrel.analysis.diagrams import WIDEST_ERROR, pruned_evaluator_of
from netrel.engine.pruning import Aim
from netrel.errors import LimitError
from netrel.network.network import Network

KNOWN = 0.01
"""A figure is given only if its error is no more than this share of it."""

TRIAL, FINAL = Aim(1e-3, 300_000, 300_000), Aim(1e-9, 2_000_000, 3_000_000)
"""The diagrams that find out how far the bounds reach, and the one that gives the curve."""

_TRIALS = 5
_FACTORS = 2.0 ** (np.arange(-64, 32) / 4)
"""The times to look at, as multiples of that for which a diagram was built."""
_MOSTLY_FAILED = 0.02
"""There is no need to reach past the time when this share of today's reliability is left."""
_ERROR = "(error)"


class Bounds(NamedTuple):
    """At each time, the most that the reliability can be, the least unreliability, and their error."""

    reliability: Floats
    unreliability: Floats
    errors: Floats

    def within(self, share: float) -> NDArray[np.bool_]:
        """Where the error is no more than this share of the smaller chance."""
        return self.errors <= share * np.minimum(self.reliability, self.unreliability)


class BoundedTimeline(Timeline):
    """A timeline on a diagram that was built for the time `suited`."""

    def __init__(self, net: Network, suited: float, aim: Aim) -> None:
        flow = survival_of(net).at(np.zeros(1), np.array([suited]))
        super().__init__(net, pruned_evaluator_of(net, (flow.works[0], flow.fails[0]), aim))
        self.suited = suited
        self._times = np.append(0.0, suited * _FACTORS)
        self._scan = self.bounds(self._times)

    def bounds(self, times: Floats) -> Bounds:
        errors = [self._evaluator.errors(p, q) for p, q, _ in self._flows(0.0, times, densities=False)]
        return Bounds(self.chances(times), self.chances(times, failing=True), np.concatenate(errors))

    def reach(self, share: float) -> float:
        """The latest time worth showing at which the error is within `share`; 0 if there is none."""
        scan = self._scan
        is_worth = scan.reliability > _MOSTLY_FAILED * scan.reliability[0]
        return float(self._times[scan.within(share) & is_worth].max(initial=0.0))

    def hazards(self, times: Floats, bounds: Bounds) -> tuple[Floats, Floats]:
        """The hazard at those of `times` where it is known, and its error. Both are NaN elsewhere."""
        places = np.flatnonzero(bounds.within(KNOWN))
        density, doubt = np.full((2, len(times)), math.nan)
        with np.errstate(all="ignore"):
            for place, (p, q, own) in zip(places, self._moments(times[places]), strict=True):
                slopes = self._evaluator.slopes(p, q)
                density[place], doubt[place] = slopes.values @ own, slopes.errors @ own
            hazard = density / bounds.reliability
            errors = (density + doubt) / (bounds.reliability - bounds.errors) - hazard
        known = np.isfinite(errors) & (errors <= WIDEST_ERROR * hazard)
        return np.where(known, hazard, math.nan), np.where(known, errors, math.nan)

    def times_to(self, works: float, fails: float) -> tuple[float, float]:
        """Two times between which the reliability falls to `works`. The later may be infinite."""
        early, late = 0.0, math.inf
        times, bounds = self._times, self._scan
        while True:
            if fails < works:  # follow the smaller chance, which has the digits
                before, past = bounds.unreliability + bounds.errors < fails, bounds.unreliability >= fails
            else:
                before, past = bounds.reliability - bounds.errors > works, bounds.reliability <= works
            width = late - early
            early, late = times[before].max(initial=early), times[past].min(initial=late)
            if late == math.inf or late - early > width / 2 or late - early <= 1e-9 * late:
                return float(early), float(late)
            times = np.linspace(early, late, 34)[1:-1]
            bounds = self.bounds(times)

    def least_mean_life(self) -> float:
        """A lower bound on the integral of the reliability, as a sum of steps that lie below it."""
        times = np.union1d(self._times, np.linspace(0, 2 * self.suited, 97))
        bounds = self.bounds(times)
        least = np.maximum.accumulate(np.maximum(bounds.reliability - bounds.errors, 0.0)[::-1])[::-1]
        return float(least[1:] @ np.diff(times))

    def bounded_causes(self, years: float) -> tuple[dict[str | None, float], float]:
        """The `causes`, and the sum of their errors. Raises LimitError if the bounds are too wide then."""
        bounds = self.bounds(np.array([0.0, years]))
        error = float(bounds.errors.sum())
        if error > KNOWN * bounds.unreliability[1]:
            raise LimitError("the bounds at the horizon are too far apart")
        causes = self.causes(years, slack=100 * error)
        error += causes.pop(_ERROR, 0.0)
        return causes, error

    def _cause_names(self, modes: list[str | None]) -> list[str | None]:
        return [*modes, _ERROR]

    def _cause_rates(self, works: Floats, fails: Floats, densities: Floats) -> Floats:
        slopes = self._evaluator.slopes(works, fails)
        return np.append(densities @ slopes.values, densities.sum(axis=0) @ slopes.errors)


def bounded_timeline(net: Network, until: float | None) -> BoundedTimeline:
    """A timeline that reaches as far towards `until` as it can. Raises LimitError if it gets nowhere."""
    latest = min(until or math.inf, 1e200)
    time = first = min(net.time_years or 1.0, latest)
    reach = 0.0
    for _ in range(_TRIALS):
        reach = max(reach, BoundedTimeline(net, time, TRIAL).reach(WIDEST_ERROR))
        time, earlier = min(reach or time * _FACTORS[0], latest), time
        if earlier / 2 < time < 2 * earlier:
            break
    for suited in dict.fromkeys([time, first]):
        if (timeline := BoundedTimeline(net, suited, FINAL)).reach(KNOWN):
            return timeline
    raise LimitError(
        "the network is past the exact method, and at no time do its likely states give close bounds; "
        "analyze reaches further and can sample"
    )
