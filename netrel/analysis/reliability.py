"""How likely is the network to work?"""

import math
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import get_args

from netrel.analysis.messages import at_most
from netrel.analysis.uncertainty import Uncertainty, propagate, uncertain_parts
from netrel.arguments import DEFAULT_PRECISION, Unstated, argument
from netrel.checks import number, whole
from netrel.engine.budget import MAX_STATES
from netrel.engine.solver import Answer, solve
from netrel.engine.strategy import BOUNDS_PRECISION, Method
from netrel.errors import LimitError, unknown, warn
from netrel.network.network import Network
from netrel.network.outages import out_of_service
from netrel.network.station import Station
from netrel.network.to_problem import chances_of, problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.wording import between, chance, years


@dataclass(frozen=True)
class Analysis(Result):
    """A network's reliability over the horizon, from `analyze`.

    Attributes
    ----------
    reliability : float
        The probability that every target is reached from a source.
    unreliability : float
        Its complement, worked out directly so that a tiny one keeps its digits.
    method : str
        "exact"; "bounded" if it lies within certain bounds; or "sampled" for an estimate.
    interval : tuple of float or None
        Bounds that hold a bounded unreliability for certain, or the 95 % confidence interval of a sampled
        one. None for an exact one.
    uncertainty : Uncertainty or None
        What the stated uncertainty of fitted laws means for the unreliability. None if no law states any,
        or if it was left out.
    time_years : float
        The horizon, in years from today.
    out_of_service : list of str
        The components that are taken to have failed already.
    seed : int or None
        The seed of an estimate.
    samples : int or None
        The number of samples behind an estimate.
    reason : str or None
        Why the answer is bounded or sampled although an exact one was tried.
    needs : str or None
        For a station, whether an end needs "any" or "all" of its cable groups.
    subsystems : mapping of str to Analysis, or None
        For a station, the answers for X, CP and Y.
    """

    reliability: float
    unreliability: float
    method: str
    interval: tuple[float, float] | None
    uncertainty: Uncertainty | None
    time_years: float
    out_of_service: list[str]
    seed: int | None
    samples: int | None
    reason: str | None
    needs: str | None
    subsystems: Mapping[str, "Analysis"] | None

    def _tables(self) -> list[TextTable]:
        reliability, unreliability = self._figures()
        rows: list[tuple[str, object]] = [("reliability", reliability), ("unreliability", unreliability)]
        if self.interval is None:
            rows.append(("method", "exact"))
        elif self.method == "bounded":
            rows += [
                ("certain bounds", "unreliability from {} to {}".format(*between(*self.interval))),
                ("method", "bounded: the least likely states were left out, and the bounds allow for them"),
            ]
        else:
            low, high = (f"{end:.{self._digits()}g}" for end in self.interval)
            rows += [
                ("95 % interval", f"unreliability from {low} to {high}"),
                ("method", f"sampled, so an estimate ({self.samples:,} samples, seed {self.seed})"),
            ]
        if self.reason:
            rows.append(("why not exact", self.reason))
        if self.uncertainty:
            spread = "unreliability from {:.3g} to {:.3g}".format(*self.uncertainty.interval)
            basis = f"95 %, estimated from {self.uncertainty.draws:,} draws, seed {self.uncertainty.seed}"
            if self.uncertainty.error is not None:
                basis += f"; the ends may be higher by {at_most(self.uncertainty.error)}"
            rows.append(("laws' uncertainty", f"{spread} ({basis})"))
        if self.out_of_service:
            rows.append(("out of service", self.out_of_service))
        rows.append(("horizon", years(self.time_years)))
        if self.subsystems is None:
            return [TextTable("", (), rows)]
        rows.append(("an end needs", "any one of its groups" if self.needs == "any" else "all of its groups"))
        parts = [(name, *part._figures(), part.method) for name, part in self.subsystems.items()]
        return [
            TextTable("", (), rows),
            TextTable("", ("subsystem", "reliability", "unreliability", "method"), parts),
        ]

    def _figures(self) -> tuple[str, float | str]:
        """The reliability and unreliability for a reader. An estimate shows no more digits than it has."""
        if self.interval is None:
            return chance(self.reliability, self.unreliability, 12), self.unreliability
        rounded = float(f"{self.unreliability:.{self._digits()}g}")
        if self.method == "bounded":
            return f"about {self._bounded_reliability(rounded)}", f"about {rounded:.12g}"
        return f"about {chance(1 - rounded, rounded, 15)}", f"about {rounded:g}"

    def _bounded_reliability(self, rounded: float) -> str:
        """To as many decimals as the `rounded` unreliability has, where a reader can take them in."""
        if rounded < 1e-9:
            return chance(1 - rounded, rounded)
        decimals = self._digits() - 1 - math.floor(math.log10(rounded))
        return f"{1 - rounded:.{min(decimals, 12)}f}"

    def _digits(self) -> int:
        """The significant digits of an estimate: more for a narrow interval."""
        low, high = self.interval or (0.0, 0.0)
        if self.method == "bounded":
            return min(max(math.floor(math.log10(high / (high - low))), 2), 12)
        if high - low < high / 500:
            return 5
        return 4 if high - low < high / 50 else 3


def checked_settings(
    method: str, seed: int, precision: float, max_states: int | None
) -> tuple[int, float | None, int]:
    """Check the settings of `analyze`. Returns the seed, any stated precision and the limit on states."""
    if method not in get_args(Method):
        raise unknown("method", method, get_args(Method))
    limit = MAX_STATES if max_states is None else whole("max_states", max_states, 1, 10**9)
    share = number("precision", precision, positive=True, most=1)
    return whole("seed", seed, 0), None if isinstance(precision, Unstated) else share, limit


def _method_of(found: Answer) -> str:
    if found.interval is None:
        return "exact"
    return "bounded" if found.samples is None else "sampled"


def _warn_if_short(result: Analysis, precision: float | None, method: Method) -> None:
    """Warn of an interval that is wider than was asked."""
    if result.interval is None:
        return
    low, high = result.interval
    if result.method == "sampled":
        precision = precision or DEFAULT_PRECISION
        if high - result.unreliability > 1.001 * precision * result.unreliability:
            warn(f"sampling stopped at its limit of effort, short of a precision of {precision:g}")
    elif precision or method == "bounded":
        precision = precision or BOUNDS_PRECISION
        if high - low > precision * result.unreliability:
            warn(f"the bounds stopped at their limit of effort, short of a precision of {precision:g}")


def analyze(
    net: Network,
    *,
    method: Method = "auto",
    seed: int = 0,
    precision: float = DEFAULT_PRECISION,
    max_states: int | None = None,
    draws: int = 1000,
    scheduler: str | None = None,
) -> Analysis:
    """The probability that every target is reached from at least one source, over the horizon.

    This is the two-terminal, k-terminal or all-terminal reliability, according to the targets. Components
    fail independently and are not repaired. The unreliability is computed directly, so a tiny one keeps its
    digits.

    Parameters
    ----------
    net : Network
        The network, with its sources, targets and failure laws.
    method : {"auto", "exact", "bounded", "sample"}
        "auto" tries the exact search. If that passes `max_states` it seeks certain bounds, as "bounded" does
        from the start, and it samples where that is closer than the bounds would be.
    seed : int
        The seed for sampling and for the `draws`. The same seed gives the same answer.
    precision : float
        Sampling goes on until the 95 % interval's half-width is at most this share of the unreliability, and
        bounds narrow until their whole width is. Either warns if it reaches its limit of effort first. If it
        is not given, sampling seeks 0.01 and bounds seek 1e-9.
    max_states : int, optional
        The most states that the exact search may hold at once: by default 60 million, about 4 GB.
    draws : int
        Where laws state their uncertainty, how many draws of their parameters give the result's
        `uncertainty`. At least 40, or 0 to skip it.
    scheduler : str, optional
        The address of a Dask scheduler whose workers do the sampling, with the same result.

    Returns
    -------
    Analysis
        The reliability and unreliability, and whether they are exact.

    Raises
    ------
    InputError
        If a source, a target, a risk or a failure law is missing, or a setting is out of range.
    LimitError
        If `method` is "exact" and the search passes `max_states`, or "bounded" and the network is too wide.

    References
    ----------
    Colbourn, "The Combinatorics of Network Reliability", 1987.

    Examples
    --------
    >>> net = Network("a", "b")
    >>> net.add_cable("A", "a", "b", unreliability=1e-10)
    >>> net.add_cable("B", "a", "b", reliability=0.75)
    >>> analyze(net).unreliability
    2.5e-11
    """
    seed, stated, limit = checked_settings(method, seed, precision, max_states)
    if draws != 0:
        draws = whole("draws", draws, 40)

    if scheduler is not None:
        from netrel.runtime.cluster import connected
        from netrel.runtime.pools import sampling_on

        with connected(scheduler) as pool, sampling_on(lambda: nullcontext(pool)):
            return analyze(net, method=method, seed=seed, precision=precision, max_states=limit, draws=draws)

    def answer(part: Network, subsystems: dict[str, Analysis] | None = None) -> Analysis:
        try:
            found = solve(
                problem_of(part), *chances_of(part), method, max_states=limit, seed=seed, precision=stated
            )
        except LimitError as error:
            way_round = f"get an estimate with {argument('method', 'sample')}"
            if method == "exact":
                way_round += f" or bounds with {argument('method', 'bounded')}"
                way_round += f", or raise {argument('max_states')}"
            raise LimitError(f"{error}; {way_round}") from None
        return Analysis(
            reliability=found.reliability,
            unreliability=found.unreliability,
            method=_method_of(found),
            interval=found.interval,
            uncertainty=None,
            time_years=part.time_years,
            out_of_service=out_of_service(part),
            seed=None if found.samples is None else seed,
            samples=found.samples,
            reason=found.refusal,
            needs=part.needs if isinstance(part, Station) else None,
            subsystems=subsystems,
        )

    parts = None
    if isinstance(net, Station):
        parts = {name: answer(part) for name, part in net.subsystems.items()}
    result = answer(net, parts)
    if result.reliability == 0:
        warn_if_disconnected(net)
    _warn_if_short(result, stated, method)
    if draws and (uncertain := uncertain_parts(net)):
        try:
            if result.reason and result.method == "sampled":
                raise LimitError("the network is beyond the exact search")
            return replace(result, uncertainty=propagate(net, uncertain, draws, seed))
        except LimitError as error:
            warn(f"the laws' uncertainty is left out: {error}")
    return result
