"""How likely is the network to work?"""

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass, replace

from netrel.analysis.uncertainty import Uncertainty, propagate, uncertain_parts
from netrel.checks import number, whole
from netrel.engine.budget import MAX_STATES
from netrel.engine.solver import Method, solve
from netrel.errors import LimitError, unknown, warn
from netrel.network.network import Network
from netrel.network.outages import out_of_service
from netrel.network.station import Station
from netrel.network.to_problem import chances_of, problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.wording import years


@dataclass(frozen=True)
class Analysis(Result):
    """The answer of `analyze`."""

    reliability: float
    unreliability: float
    method: str
    """"exact", or "sampled" for an estimate."""
    interval: tuple[float, float] | None
    """The 95 % confidence interval of a sampled unreliability."""
    uncertainty: Uncertainty | None
    """What the stated uncertainty of fitted laws means for the unreliability."""
    time_years: float
    out_of_service: list[str]
    seed: int | None
    samples: int | None
    reason: str | None
    """Why the answer was sampled although an exact one was tried."""
    needs: str | None
    subsystems: Mapping[str, "Analysis"] | None
    """For a station: which groups an end needs, and the answers for X, CP and Y."""

    def _tables(self) -> list[TextTable]:
        rows: list[tuple[str, object]] = [
            *zip(("reliability", "unreliability"), self._figures(), strict=True)
        ]
        if self.interval is None:
            rows.append(("method", "exact"))
        else:
            digits = self._digits()
            rows += [
                ("95 % interval", "unreliability from {:.{n}g} to {:.{n}g}".format(*self.interval, n=digits)),
                ("method", f"sampled, so an estimate ({self.samples:,} samples, seed {self.seed})"),
                *([("why not exact", self.reason)] if self.reason else []),
            ]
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

    def _figures(self) -> tuple[float | str, float | str]:
        """An estimate shows no more digits than it has, and a reliability short of 1 is never shown as 1."""
        q = self.unreliability
        if self.interval is None:
            return self.reliability if q >= 1e-11 or not q else f"1 - {q:.12g}", q
        q = float(f"{q:.{self._digits()}g}")
        return f"about {1 - q:.15g}" if q >= 1e-10 or not q else f"about 1 - {q}", f"about {q:g}"

    def _digits(self) -> int:
        low, high = self.interval or (0.0, 0.0)
        return 3 + (high - low < high / 50) + (high - low < high / 500)


def checked_settings(
    method: str, seed: int, precision: float, max_states: int | None
) -> tuple[int, float, int]:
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

    The unreliability is computed directly, so a tiny one keeps its digits. The exact search may hold
    `max_states` states at once (60 million by default, about 4 GB). Past that, method "exact" raises
    LimitError and "auto" samples, as "sample" always does: from `seed`, until the 95 % interval's
    half-width is at most `precision` times the unreliability. Given the address of a Dask `scheduler`, its
    workers do the sampling, with the same result.

    Where laws state their uncertainty, the result's `uncertainty` has an interval from `draws` draws of
    their parameters; 0 skips that.

    Raises InputError if a terminal, a risk or a failure law is missing.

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
            way_round = "get an estimate with --method sample, or raise --max-states"
            raise LimitError(f"{error}; {way_round}") from None
        sampled = found.interval is not None
        return Analysis(
            found.reliability,
            found.unreliability,
            "sampled" if sampled else "exact",
            found.interval,
            None,
            part.time_years,
            out_of_service(part),
            seed if sampled else None,
            found.samples,
            found.refusal,
            part.needs if isinstance(part, Station) else None,
            subsystems,
        )

    parts = (
        {name: answer(part) for name, part in net.subsystems.items()} if isinstance(net, Station) else None
    )
    result = answer(net, parts)
    if result.reliability == 0:
        warn_if_disconnected(net)
    if (
        result.interval
        and result.interval[1] - result.unreliability > 1.001 * precision * result.unreliability
    ):
        message = f"sampling stopped at its limit of effort, short of a precision of {precision:g}"
        warn(message)
    if draws and (uncertain := uncertain_parts(net)):
        try:
            if result.reason:
                raise LimitError("the network is beyond the exact search")
            return replace(result, uncertainty=propagate(net, uncertain, draws, seed))
        except LimitError as error:
            warn(f"the laws' uncertainty is left out: {error}")
    return result
