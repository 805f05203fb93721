"""A curve, and how a reader sees it."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from netrel.analysis.messages import at_most, bounded
from netrel.arguments import either
from netrel.errors import listing
from netrel.results import Result, TextTable
from netrel.wording import chance, years

WITHOUT_MODES, FROM_THE_START = "(without modes)", "(down from the start)"
_ROWS = 11


@dataclass(frozen=True)
class ModeShare(Result):
    """The part of the unreliability over the horizon for which a mode strikes the last blow.

    Attributes
    ----------
    name : str
        The failure mode. "(without modes)" gathers the laws that name none, and "(down from the start)" is
        the chance that the network does not work today.
    share : float
        Its share of the unreliability. The shares add up to 1.
    unreliability : float
        That share times the network's unreliability.
    """

    name: str
    share: float
    unreliability: float


@dataclass(frozen=True)
class CurveBounds(Result):
    """What is certain about a curve that is past the exact method. It also covers the figures left out.

    Attributes
    ----------
    unreliability : list of tuple of float
        At each time, the least and the most that it can be.
    hazard_errors_per_year : list of float
        How far each hazard can be off. NaN where the hazard is left out.
    mttf_at_least_years : float
        The mean time to failure is no shorter than this.
    time_to_required_years : tuple of float
        The reliability falls to the required level between these times. The later may be infinite.
    share_error : float
        How far each mode's share can be off. NaN if the modes are left out.
    """

    unreliability: list[tuple[float, float]]
    hazard_errors_per_year: list[float]
    mttf_at_least_years: float
    time_to_required_years: tuple[float, float]
    share_error: float


@dataclass(frozen=True)
class Curve(Result):
    """A network's reliability over time, from `curve`. Times count from today.

    Attributes
    ----------
    times_years : list of float
        Evenly spaced times, from 0.
    reliability, unreliability : list of float
        R and 1 − R at those times.
    hazard_per_year : list of float
        The hazard rate `−R′/R` at those times. NaN where it is undefined.
    mttf_years : float
        The mean time to failure. Infinite if the network may work for ever, and NaN if it is past a float's
        range.
    required_reliability : float
        The level that was asked about.
    time_to_required_years : float
        When R falls to that level: 0 if it is no higher today, and infinite if it never falls so far.
    time_years : float
        The horizon, over which the `modes` share the unreliability.
    modes : list of ModeShare
        The failure modes, largest share first.
    held_constant : list of str
        The nodes and risks whose fixed probability is taken to hold at every time.
    out_of_service : list of str
        The components that are taken to have failed already.
    bounds : CurveBounds or None
        None if the curve is exact. Otherwise the mean time to failure is NaN, and so is any other figure
        whose bounds are far apart.
    """

    _plot = "curve"

    _main_table = "curve"
    _side_by_side = {"times_years": "time_years"} | {
        key: key for key in ("reliability", "unreliability", "hazard_per_year")
    }

    times_years: list[float]
    reliability: list[float]
    unreliability: list[float]
    hazard_per_year: list[float]
    mttf_years: float
    required_reliability: float
    time_to_required_years: float
    time_years: float
    modes: list[ModeShare]
    held_constant: list[str]
    out_of_service: list[str]
    bounds: CurveBounds | None = None

    def _mean_in_words(self, digits: int = 6) -> str:
        if self.bounds is None:
            return years(self.mttf_years, digits)
        return f"at least {years(_rounded(self.bounds.mttf_at_least_years, ROUND_FLOOR), 3)}"

    def _wait_in_words(self, digits: int = 6) -> str:
        wait = self.time_to_required_years
        if self.bounds is None or wait == 0:
            return {0: "it is no higher today", math.inf: "never"}.get(wait, f"in {years(wait, digits)}")
        early, late = self.bounds.time_to_required_years
        if late - early <= 10**-digits * early:
            return f"in {years(wait, digits)}"
        if late == math.inf:
            return f"not within {years(_rounded(early, ROUND_FLOOR), 3)}"
        return f"in {_rounded(early, ROUND_FLOOR):g} to {years(_rounded(late, ROUND_CEILING), 3)}"

    def _point(self, at: int) -> tuple[object, ...]:
        works, fails, hazard = self.reliability[at], self.unreliability[at], self.hazard_per_year[at]
        time, shown_hazard = f"{self.times_years[at]:.6g}", float(f"{hazard:.4g}")
        if self.bounds is None:
            return time, chance(works, fails), f"{fails:.6g}", shown_hazard
        low, high = self.bounds.unreliability[at]
        if math.isnan(fails):
            span = f"{_rounded(low, ROUND_FLOOR):g} to {_rounded(high, ROUND_CEILING):g}"
            return time, None, span, None, None
        known_hazard = None if math.isnan(hazard) else shown_hazard
        return time, chance(works, fails), f"{fails:.6g}", known_hazard, at_most(high - low)

    def _errors_in_words(self, bounds: CurveBounds) -> str:
        claims = ["each unreliability may be higher by its error"]
        pairs = zip(bounds.hazard_errors_per_year, self.hazard_per_year, strict=True)
        if shares := [error / hazard for error, hazard in pairs if hazard > 0]:
            claims.append(f"each hazard is within {at_most(100 * max(shares))} %")
        if len(self.modes) > 1:
            claims.append(f"each mode's share is within {at_most(100 * bounds.share_error)} points")
        return bounded(", ".join(claims))

    def _tables(self) -> list[TextTable]:
        rows: list[tuple[str, object]] = [
            ("mean time to failure", self._mean_in_words()),
            (f"reliability falls to {self.required_reliability!r}", self._wait_in_words()),
            ("assumes", "no repair; every component works today, at its present age"),
        ]
        if self.held_constant:
            rows.append(("held constant", f"the fixed probability of {listing(self.held_constant)}"))
        if self.out_of_service:
            rows.append(("out of service", self.out_of_service))
        headers = ["years from today", "reliability", "unreliability", "hazard a year"]
        if self.bounds:
            rows.append(("bounds", self._errors_in_words(self.bounds)))
            rows.append(("later times", "are less certain, so the curve may stop before its fall is over"))
            headers.append("error")
        count = len(self.times_years)
        shown = sorted({round(row * (count - 1) / (_ROWS - 1)) for row in range(_ROWS)})
        title = ""
        if len(shown) < count:
            title = f"{len(shown)} of {count:,} times ({either('.to_dict()', '--json')} has all)"
        tables = [
            TextTable("", (), rows),
            TextTable(title, headers, [self._point(at) for at in shown]),
        ]
        if any(mode.name != WITHOUT_MODES for mode in self.modes):
            shares = [(m.name, f"{100 * m.share:.4g} %", f"{m.unreliability:.4g}") for m in self.modes]
            title = f"What brings the network down within {years(self.time_years)}"
            tables.append(TextTable(title, ("failure mode", "share", "unreliability"), shares))
        return tables


def _rounded(value: float, direction: str) -> float:
    """A bound to three digits, rounded so that it still holds."""
    return float(Context(prec=3, rounding=direction).create_decimal(repr(value)))
