"""Is life exponential, and what is its mean? After Cârlan, Oltean, Popovici, Demeni and Lezeu."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainccinv, gammaincinv, ndtr

from netrel.checks import number, whole
from netrel.errors import InputError, LimitError, warn
from netrel.life.exponentiality import criteria
from netrel.life.exponentiality.spacings import Clock, grouped, smallest_step, spread
from netrel.life.intervals import Interval, level
from netrel.life.lifetimes import checked
from netrel.results import Result, TextTable
from netrel.tables.arguments import takes_table
from netrel.tables.layouts import LIVES
from netrel.tables.table import TableLike

MOST_FAILURES = 10_000_000


@dataclass(frozen=True)
class Criterion(Result):
    """One test. It accepts a statistic between its critical values; a one-sided test has no lower one."""

    name: str
    statistic: float
    p_value: float
    lower_critical: float | None
    upper_critical: float
    rejects: bool
    method: str
    """Where the p-value and critical values come from: `exact`, `sampled` or `asymptotic`."""


@dataclass(frozen=True)
class ExponentialTest(Result):
    """What `netrel.life.test` found. Times are in the unit of the input."""

    _plot = "exponentiality"

    _main_table = "tests"

    exponential: bool
    tests: tuple[Criterion, ...]
    alpha: float
    raw: bool
    resolution: float | None
    """The step over which failure times were spread, or None if they were taken as exact."""
    trend: float
    """Laplace's statistic: standard normal for a constant rate, above 0 if the rate rises with age."""
    trend_p_value: float
    failures: int
    time_on_test: float
    mean_life: float
    mean_life_interval: Interval
    confidence: float
    ended_at_failure: bool
    with_replacement: int | None
    _spacings: Any = field(repr=False, compare=False)
    """In the order of the failures. If these were spread, one of the draws."""

    def _verdict(self) -> str:
        if self.exponential and self.trend_p_value < self.alpha:
            return "passes as exponential, but the trend speaks against it"
        return "life may be exponential" if self.exponential else "life is not exponential"

    def _tables(self) -> list[TextTable]:
        trending = self.trend_p_value < self.alpha
        trend = f"the rate {'rises' if self.trend > 0 else 'falls'} with age" if trending else "none shown"
        low, high = self.mean_life_interval
        lot = f", {self.with_replacement} items with replacement" if self.with_replacement else ""
        rows = [
            ("verdict", f"{self._verdict()} (alpha {self.alpha:g})"),
            ("trend", f"{trend} (p {_chance(self.trend_p_value)})"),
            ("mean life", f"{self.mean_life:.5g}, in the unit of the times, if life is exponential"),
            (f"{100 * self.confidence:g} % interval", f"{low:.5g} to {high:.5g}"),
            ("failures", f"{self.failures} in a time on test of {self.time_on_test:.6g}{lot}"),
        ]
        if self.resolution is not None:
            rows.append(
                ("rounding", f"failures spread over steps of {self.resolution:.4g}; median statistics")
            )
        tests = [
            (
                item.name,
                f"{item.statistic:.5g}",
                ("up" if item.lower_critical is None else f"{item.lower_critical:.4g}")
                + f" to {item.upper_critical:.4g}",
                _chance(item.p_value).removeprefix("= "),
                "rejects" if item.rejects else "accepts",
                item.method,
            )
            for item in self.tests
        ]
        title = "On raw times (Hartley on spacings)" if self.raw else "On normalised spacings"
        headers = ("test", "statistic", "accepted", "p-value", "result", "method")
        return [TextTable("", (), rows), TextTable(title, headers, tests)]


def _chance(p: float) -> str:
    return "< 0.0001" if p < 1e-4 else f"= {p:.3g}"


@takes_table(LIVES)
def test(
    time: ArrayLike | TableLike,
    failed: ArrayLike = True,
    entry: ArrayLike = 0,
    count: ArrayLike = 1,
    *,
    alpha: float = 0.05,
    confidence: float = 0.95,
    raw: bool = False,
    resolution: float | None = None,
    with_replacement: int | None = None,
    seed: int = 0,
) -> ExponentialTest:
    """Test whether life is exponential, and estimate the mean life if it is.

    Each row is `count` items, watched from age `entry` to age `time`, when they `failed` or still worked.
    The tests of Hahn and Shapiro, Finkelstein and Schafer, and Hartley are applied at level `alpha` to
    the total time on test between failures. Life passes as exponential if the first accepts, or else if
    both the others do. With `raw`, the first two take the failure times themselves, which is valid only
    if every item was watched from new until it failed.

    Tied failures are taken as rounded to `resolution`, by default the smallest step between failure
    times. They are spread over it at random many times, and each statistic is the median. `seed` fixes
    that and the simulated critical values.

    The mean life is the total time on test over the failures, with a chi-square interval.
    `with_replacement=n` says that n items ran from 0 to the last time, each replaced as it failed.

    One table may stand for the four columns.

    Raises InputError for a bad row or fewer than two failures, and LimitError for more than ten million
    or an `alpha` below 0.00001.

    >>> years = [2, 2.5, 3.5, 4, 5, 6.5, 7, 8, 9.5, 10]
    >>> result = test(years + [10] * 20, [True] * 10 + [False] * 20)
    >>> result.exponential, round(result.mean_life, 1), round(result.tests[0].statistic, 6)
    (True, 25.8, 0.031167)
    """
    alpha, confidence = level("alpha", alpha, least=criteria.SMALLEST_ALPHA), level("confidence", confidence)
    seed = whole("seed", seed, least=0)
    time, failed, entry, count = _rows(time, failed, entry, count)
    times, counts = grouped(time[failed], count[failed])
    end, failures = time.max(), int(counts.sum())
    if with_replacement is None:
        clock = Clock(time, entry, count)
    else:
        with_replacement = whole("with_replacement", with_replacement, least=1)
        if entry.any() or (time[~failed] < end).any() or count[~failed].sum() > with_replacement:
            raise InputError(
                f"with replacement, {with_replacement} items run from 0 to the last time, but the rows say "
                "otherwise; give each item its own row and age instead"
            )
        clock = Clock(np.r_[end, times], np.r_[0, times], np.r_[with_replacement, 0 * counts])
    if not 0 < clock.total < math.inf:
        raise InputError(f"the total time on test must be a finite number above 0, not {clock.total:g}")

    spacings = clock.spacings(times)[None]
    if stated := resolution is not None:
        resolution = number("resolution", resolution, positive=True)
    elif len(times) < failures or not spacings.all():
        resolution = smallest_step(times)
    if resolution is not None:
        spacings = spread(clock, times, counts, resolution, stated, seed)
    if raw:
        _doubt_raw(failed.all() and not entry.any() and not with_replacement, len(times) < failures)
        if not times.any():
            raise InputError("every failure is at time 0, so raw times cannot be tested")
    ordered = np.repeat(times, counts)[None] if raw else np.sort(spacings)

    w0, s, ratio = criteria.nulls(failures, alpha, seed)
    tests = (
        _judge("Hahn-Shapiro", criteria.hahn_shapiro(ordered), w0, alpha, two_sided=True),
        _judge("Finkelstein-Schafer", criteria.finkelstein_schafer(ordered), s, alpha),
        _judge("Hartley", criteria.hartley(spacings), ratio, alpha),
    )
    trend = _trend(spacings)
    ended_at_failure, tail = bool(time[failed].max() == end), (1 - confidence) / 2
    return ExponentialTest(
        exponential=not tests[0].rejects or not (tests[1].rejects or tests[2].rejects),
        tests=tests,
        alpha=alpha,
        raw=bool(raw),
        resolution=resolution,
        trend=trend,
        trend_p_value=float(2 * ndtr(-abs(trend))),
        failures=failures,
        time_on_test=clock.total,
        mean_life=clock.total / failures,
        mean_life_interval=(  # half a chi-square with 2k degrees of freedom is a gamma of shape k
            clock.total / float(gammainccinv(failures + (not ended_at_failure), tail)),
            clock.total / float(gammaincinv(failures, tail)),
        ),
        confidence=confidence,
        ended_at_failure=ended_at_failure,
        with_replacement=with_replacement,
        _spacings=spacings[0].copy(),
    )


test.__test__ = False  # type: ignore[attr-defined]  # or pytest would collect it wherever it is imported


def _rows(time: Any, failed: Any, entry: Any, count: Any) -> Any:
    """The checked columns, without the rows that count no item."""
    lives = checked(time, failed, entry, count)
    if (failures := lives.count[lives.failed].sum()) < 2:
        raise InputError(f"the tests need at least 2 failures, not {failures:g}")
    if failures > MOST_FAILURES:
        raise LimitError(f"the tests take at most {MOST_FAILURES:,} failures; compare laws with life fit")
    lives = lives.only(lives.count > 0)
    return lives.time, lives.failed, lives.entry, lives.count


def _doubt_raw(complete: bool, tied: bool) -> None:
    if not complete:
        problem = "not every item was watched from new until it failed"
    elif tied:
        problem = "tied times are taken as exact"
    else:
        return
    message = f"{problem}, so tests on raw times reject too many exponential lots; trust those on spacings"
    warn(message)


def _judge(name: str, draws: Any, null: criteria.Null, alpha: float, two_sided: bool = False) -> Criterion:
    statistic = float(np.median(draws))
    below, above = null.tails(statistic)
    p_value = min(1.0, 2 * min(below, above)) if two_sided else above
    lower = null.quantile(alpha / 2) if two_sided else None
    upper = null.quantile(1 - alpha / 2 if two_sided else 1 - alpha)
    return Criterion(name, statistic, p_value, lower, upper, p_value < alpha, null.method)


def _trend(spacings: Any) -> float:
    """At a constant rate, the earlier failures are uniform over the time on test up to the last."""
    elapsed = np.cumsum(spacings, axis=1)
    centres = (elapsed[:, :-1] / elapsed[:, -1:]).mean(axis=1)
    return float(np.median(centres) - 0.5) * math.sqrt(12 * (spacings.shape[1] - 1))
