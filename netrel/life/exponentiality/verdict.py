"""Is life exponential, and what is its mean? After Cârlan, Oltean, Popovici, Demeni and Lezeu."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainccinv, gammaincinv, ndtr

from netrel.arguments import argument, either
from netrel.checks import number, whole
from netrel.errors import InputError, LimitError, warn
from netrel.life.arrays import Floats
from netrel.life.exponentiality import criteria
from netrel.life.exponentiality.spacings import Clock, grouped, smallest_step, spread
from netrel.life.exponentiality.working import MOST_STEPS, Step, steps_of, working_tables
from netrel.life.intervals import Interval, level
from netrel.life.lifetimes import Lifetimes, checked
from netrel.results import Result, TextTable
from netrel.tables.layouts import LIVES
from netrel.tables.lives.arguments import takes_lives
from netrel.tables.table import TableLike

MOST_FAILURES = 10_000_000


@dataclass(frozen=True)
class Criterion(Result):
    """One test of exponentiality. It accepts a statistic between its critical values.

    Attributes
    ----------
    name : str
        `Hahn-Shapiro`, `Finkelstein-Schafer` or `Hartley`.
    statistic : float
        Its value for these records.
    p_value : float
        The chance of so extreme a value if life is exponential.
    lower_critical : float or None
        The lowest value that it accepts, or None for a one-sided test.
    upper_critical : float
        The highest value that it accepts.
    rejects : bool
        Whether the p-value is below alpha.
    method : str
        Where the p-value and critical values come from: `exact`, `sampled` or `asymptotic`.
    """

    name: str
    statistic: float
    p_value: float
    lower_critical: float | None
    upper_critical: float
    rejects: bool
    method: str


@dataclass(frozen=True)
class ExponentialTest(Result):
    """What `netrel.life.test` found. Times are in the unit of the input.

    Attributes
    ----------
    exponential : bool
        Whether life passes as exponential. The trend has no part in this.
    tests : tuple of Criterion
        The tests of Hahn and Shapiro, of Finkelstein and Schafer, and of Hartley.
    alpha : float
        The level of each test.
    raw : bool
        Whether the first two took the failure times in place of the spacings.
    resolution : float or None
        The step over which failure times were spread, or None if they were taken as exact.
    trend : float
        Laplace's statistic: about standard normal for a constant rate, above 0 if the rate rises with age.
    trend_p_value : float
        Its two-sided p-value.
    failures : int
        How many items failed.
    time_on_test : float
        The time that all the items together were watched.
    mean_life : float
        The time on test over the failures. It holds only if life is exponential.
    mean_life_interval : (float, float)
        Its chi-square interval.
    confidence : float
        The level of that interval.
    ended_at_failure : bool
        Whether the record ends with a failure. If not, the lower limit takes two more degrees of freedom.
    with_replacement : int or None
        How many items ran, if each was replaced as it failed.
    working : tuple of Step
        The tests' arithmetic, with a row for each failure. It is empty unless it was asked for.
    """

    _plot = "exponentiality"

    _main_table = "tests"

    exponential: bool
    tests: tuple[Criterion, ...]
    alpha: float
    raw: bool
    resolution: float | None
    trend: float
    trend_p_value: float
    failures: int
    time_on_test: float
    mean_life: float
    mean_life_interval: Interval
    confidence: float
    ended_at_failure: bool
    with_replacement: int | None
    working: tuple[Step, ...]
    _spacings: Floats = field(repr=False, compare=False)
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
        tables = [TextTable("", (), rows), TextTable(title, headers, tests)]
        if self.working:
            tables += working_tables(self.working, self.raw, self.resolution is not None)
        return tables


def _chance(p: float) -> str:
    return "< 0.0001" if p < 1e-4 else f"= {p:.3g}"


@takes_lives(LIVES)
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
    working: bool = False,
) -> ExponentialTest:
    """Test whether life is exponential (a constant failure rate), and estimate the mean life if it is.

    Three tests of goodness of fit are applied to the r normalised spacings x, the total time on test from
    one failure to the next::

        Hahn-Shapiro          Σ(x − mean)² / (Σx)²
        Finkelstein-Schafer   Σ max(|i/r − F|, |F − (i − 1)/r|), x sorted, F = 1 − exp(−x/mean)
        Hartley               max x / min x

    Life passes as exponential if the first accepts, or else if both the others do. The mean life is the
    total time on test over r, with a chi-square interval.

    Parameters
    ----------
    time : array_like or table
        The age at which each item failed, or was last seen working. One table (a file, a data frame, rows
        of dicts or a dict of columns) may stand for this column and the next three.
    failed : array_like of bool, default True
        True for a failure, and false for a survivor.
    entry : array_like, default 0
        Each item's age when its records began.
    count : array_like of int, default 1
        How many items each row stands for.
    alpha : float, default 0.05
        The level of each test.
    confidence : float, default 0.95
        The level of the mean life's interval.
    raw : bool, default False
        Give the first two tests the failure times themselves. That is valid only if every item was watched
        from new until it failed.
    resolution : float, optional
        The step that times were rounded to. If failures are tied, it is by default the smallest step
        between failure times. The failures are spread over it at random many times, and each statistic is
        the median.
    with_replacement : int, optional
        So many items ran from 0 to the last time, each replaced as it failed.
    seed : int, default 0
        Fixes the spreading of ties and the simulated critical values.
    working : bool, default False
        Also give each test's working table, for at most 10,000 failures.

    Returns
    -------
    ExponentialTest
        The verdict, each test, the trend and the mean life.

    Raises
    ------
    InputError
        For a bad row, or fewer than two failures.
    LimitError
        For more than ten million failures, or an `alpha` below 0.00001.

    Notes
    -----
    Passing does not prove a constant rate. The tests ignore the order of the spacings, so they miss most
    wear-out in a small censored lot. The result's `trend` looks at that order.

    References
    ----------
    M. Cârlan, M. Oltean, D. Popovici, I. Demeni and A. Lezeu, "The evaluation of the endurance of cable
    boxes for 6kV cables in the city of Oradea".

    Examples
    --------
    >>> years = [2, 2.5, 3.5, 4, 5, 6.5, 7, 8, 9.5, 10]
    >>> result = test(years + [10] * 20, [True] * 10 + [False] * 20)
    >>> result.exponential, round(result.mean_life, 1), round(result.tests[0].statistic, 6)
    (True, 25.8, 0.031167)
    """
    alpha, confidence = level("alpha", alpha, least=criteria.SMALLEST_ALPHA), level("confidence", confidence)
    seed = whole("seed", seed, least=0)
    lives = _rows(time, failed, entry, count)
    time, failed, entry, count = lives.time, lives.failed, lives.entry, lives.count
    times, counts = grouped(time[failed], count[failed])
    end, failures = time.max(), int(counts.sum())
    if working and failures > MOST_STEPS:
        raise LimitError(f"{argument('working')} takes at most {MOST_STEPS:,} failures")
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
        _doubt_raw(bool(failed.all()) and not entry.any() and not with_replacement, len(times) < failures)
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
    ended_at_failure = bool(time[failed].max() == end)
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
        mean_life_interval=_mean_life_interval(clock.total, failures, ended_at_failure, confidence),
        confidence=confidence,
        ended_at_failure=ended_at_failure,
        with_replacement=with_replacement,
        working=steps_of(ordered[0], np.repeat(times, counts), spacings[0]) if working else (),
        _spacings=spacings[0].copy(),
    )


test.__test__ = False  # type: ignore[attr-defined]  # or pytest would collect it wherever it is imported


def _rows(time: object, failed: ArrayLike, entry: ArrayLike, count: ArrayLike) -> Lifetimes:
    """The checked columns, without the rows that count no item."""
    lives = checked(time, failed, entry, count)
    if (failures := lives.count[lives.failed].sum()) < 2:
        raise InputError(f"the tests need at least 2 failures, not {failures:g}")
    if failures > MOST_FAILURES:
        instead = either("life.fit", "life fit")
        raise LimitError(f"the tests take at most {MOST_FAILURES:,} failures; compare laws with {instead}")
    return lives.only(lives.count > 0)


def _mean_life_interval(
    time_on_test: float, failures: int, ended_at_failure: bool, confidence: float
) -> Interval:
    """Half a chi-square with 2k degrees of freedom is a gamma of shape k."""
    tail = (1 - confidence) / 2
    most = gammainccinv(failures if ended_at_failure else failures + 1, tail)
    fewest = gammaincinv(failures, tail)
    return time_on_test / float(most), time_on_test / float(fewest)


def _doubt_raw(complete: bool, tied: bool) -> None:
    if not complete:
        problem = "not every item was watched from new until it failed"
    elif tied:
        problem = "tied times are taken as exact"
    else:
        return
    message = f"{problem}, so tests on raw times reject too many exponential lots; trust those on spacings"
    warn(message)


def _judge(name: str, draws: Floats, null: criteria.Null, alpha: float, two_sided: bool = False) -> Criterion:
    statistic = float(np.median(draws))
    below, above = null.tails(statistic)
    p_value = min(1.0, 2 * min(below, above)) if two_sided else above
    lower = null.quantile(alpha / 2) if two_sided else None
    upper = null.quantile(1 - alpha / 2 if two_sided else 1 - alpha)
    return Criterion(name, statistic, p_value, lower, upper, p_value < alpha, null.method)


def _trend(spacings: Floats) -> float:
    """At a constant rate, the earlier failures are uniform over the time on test up to the last."""
    elapsed = np.cumsum(spacings, axis=1)
    centres = (elapsed[:, :-1] / elapsed[:, -1:]).mean(axis=1)
    return float(np.median(centres) - 0.5) * math.sqrt(12 * (spacings.shape[1] - 1))
