"""How likely is the network to work?"""

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass, replace

from netrel.analysis.uncertainty import Uncertainty, propagate, uncertain_parts
from netrel.arguments import argument
from netrel.checks import number, whole
from netrel.engine.budget import MAX_STATES
from netrel.engine.solver import Method, solve
from netrel.errors import LimitError, unknown, warn
from netrel.network.network import Network
from netrel.network.outages import out_of_service
from netrel.network.station import Station
from netrel.network.to_problem import chances_of, problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.wording import chance, years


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
        "exact", or "sampled" for an estimate.
    interval : tuple of float or None
        The 95 % confidence interval of a sampled unreliability. None for an exact one.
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
        Why the answer was sampled although an exact one was tried.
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
        return f"about {chance(1 - rounded, rounded, 15)}", f"about {rounded:g}"

    def _digits(self) -> int:
        """The significant digits of an estimate: more for a narrow interval."""
        low, high = self.interval or (0.0, 0.0)
        if high - low < high / 500:
            return 5
        return 4 if high - low < high / 50 else 3


def checked_settings(
    method: str, seed: int, precision: float, max_states: int | None
) -> tuple[int, float, int]:
    """Check the settings of `analyze`. Returns the seed, the precision and the limit on states."""
    if method not in ("auto", "exact", "sample"):
        raise unknown("method", method, ("auto", "exact", "sample"))
    limit = MAX_STATES if max_states is None else whole("max_states", max_states, 1, 10**9)
    return whole("seed", seed, 0), number("precision", precision, positive=True, most=1), limit


def analyze(
    net: Network,
    *,
    method: Method = "auto",
    seed: int = 0,
    precision: float = 0.01,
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
    method : {"auto", "exact", "sample"}
        "auto" tries the exact search, and samples if that passes `max_states`.
    seed : int
        The seed for sampling and for the `draws`. The same seed gives the same answer.
    precision : float
        Sampling goes on until the 95 % interval's half-width is at most this share of the unreliability. It
        warns if it reaches its limit of effort first.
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
        If `method` is "exact" and the search passes `max_states`.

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
    seed, precision, limit = checked_settings(method, seed, precision, max_states)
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
                problem_of(part), *chances_of(part), method, max_states=limit, seed=seed, precision=precision
            )
        except LimitError as error:
            way_round = (
                f"get an estimate with {argument('method', 'sample')}, or raise {argument('max_states')}"
            )
            raise LimitError(f"{error}; {way_round}") from None
        sampled = found.interval is not None
        return Analysis(
            reliability=found.reliability,
            unreliability=found.unreliability,
            method="sampled" if sampled else "exact",
            interval=found.interval,
            uncertainty=None,
            time_years=part.time_years,
            out_of_service=out_of_service(part),
            seed=seed if sampled else None,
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
    if result.interval:
        half_width = result.interval[1] - result.unreliability
        if half_width > 1.001 * precision * result.unreliability:
            warn(f"sampling stopped at its limit of effort, short of a precision of {precision:g}")
    if draws and (uncertain := uncertain_parts(net)):
        try:
            if result.reason:
                raise LimitError("the network is beyond the exact search")
            return replace(result, uncertainty=propagate(net, uncertain, draws, seed))
        except LimitError as error:
            warn(f"the laws' uncertainty is left out: {error}")
    return result
