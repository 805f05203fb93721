"""How does the network age, if nothing is repaired?"""

import math
from dataclasses import dataclass

import numpy as np

from netrel.analysis.curve.timeline import Timeline
from netrel.analysis.messages import named_by_kind
from netrel.arguments import either
from netrel.checks import number
from netrel.errors import InputError, listing, warn
from netrel.laws.rates import leaves, wears
from netrel.laws.scalar import Fixed, complement
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.network.outages import out_of_service
from netrel.network.to_problem import problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.wording import chance, years

MAX_POINTS = 10_001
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

    def _tables(self) -> list[TextTable]:
        wait = self.time_to_required_years
        falls = {0: "it is no higher today", math.inf: "never"}.get(wait, f"in {years(wait)}")
        rows: list[tuple[str, object]] = [
            ("mean time to failure", years(self.mttf_years)),
            (f"reliability falls to {self.required_reliability!r}", falls),
            ("assumes", "no repair; every component works today, at its present age"),
        ]
        if self.held_constant:
            rows.append(("held constant", f"the fixed probability of {listing(self.held_constant)}"))
        if self.out_of_service:
            rows.append(("out of service", self.out_of_service))
        count = len(self.times_years)
        shown = sorted({round(row * (count - 1) / (_ROWS - 1)) for row in range(_ROWS)})
        points = [
            (
                f"{self.times_years[at]:.6g}",
                chance(self.reliability[at], self.unreliability[at]),
                f"{self.unreliability[at]:.6g}",
                float(f"{self.hazard_per_year[at]:.4g}"),
            )
            for at in shown
        ]
        title = ""
        if len(shown) < count:
            title = f"{len(shown)} of {count:,} times ({either('.to_dict()', '--json')} has all)"
        tables = [
            TextTable("", (), rows),
            TextTable(title, ("years from today", "reliability", "unreliability", "hazard a year"), points),
        ]
        if any(mode.name != WITHOUT_MODES for mode in self.modes):
            shares = [(m.name, f"{100 * m.share:.4g} %", f"{m.unreliability:.4g}") for m in self.modes]
            title = f"What brings the network down within {years(self.time_years)}"
            tables.append(TextTable(title, ("failure mode", "share", "unreliability"), shares))
        return tables


def curve(
    net: Network, *, until_years: float | None = None, points: int = 101, required_reliability: float = 0.9
) -> Curve:
    """The reliability R(t) and the hazard from today's ages, with no repair, and what follows from them.

    R(t) is the network's survival function. The mean time to failure is its integral over all time,
    whatever the grid. A mode's share is the chance that it is the one whose strike brings the network down,
    given that the network fails within its horizon (the importance of Barlow and Proschan, summed by mode).

    Parameters
    ----------
    net : Network
        The network. Its cables need laws that depend on time. A fixed probability on a node or risk is held
        constant, and listed in `held_constant`.
    until_years : float, optional
        The last time. By default it is a round time by which R has made 95 % of its fall.
    points : int
        The number of evenly spaced times, from 2 to 10,001.
    required_reliability : float
        The result says when R falls to this level, which lies between 0 and 1.

    Returns
    -------
    Curve
        The curve, the mean time to failure and the modes' shares. `netrel.plot` draws it.

    Raises
    ------
    InputError
        If a cable has no law that depends on time and a reliability other than 0 or 1, or an argument is
        out of range.
    LimitError
        If the network's decision diagram is too large to keep, or to evaluate at so many times.

    References
    ----------
    Barlow and Proschan, "Importance of System Components and Fault Tree Events", 1975.

    Examples
    --------
    >>> net = Network("a", "b")
    >>> net.add_cable("A", "a", "b", failures_per_year=0.1)
    >>> net.add_cable("B", "a", "b", failures_per_year=0.1)
    >>> round(curve(net).mttf_years, 9)
    15.0
    """
    if until_years is not None:
        until_years = number("until_years", until_years, positive=True, most=1e300)
    if number("points", points) % 1 or not 2 <= points <= MAX_POINTS:
        raise InputError(f"points must be a whole number from 2 to {MAX_POINTS:,}, not {points!r}")
    required = number("required_reliability", required_reliability)
    if not 0 < required < 1:
        raise InputError(f"required_reliability must be above 0 and below 1, not {required!r}")
    problem_of(net)
    held = _held_constant(net)
    timeline = Timeline(net)
    timeline.afford(int(points), densities=True)
    if timeline.first.reliability == 0:
        warn_if_disconnected(net)
    if math.isnan(mttf := timeline.mean_life()):
        message = "the mean time to failure is left out: the reliability has not died away after 1e300 years"
        warn(message)
    modes = _shares(timeline, net.time_years)
    times = np.arange(int(points)) * (until_years or _end(timeline, net.time_years)) / (points - 1)
    works = timeline.chances(times)
    with np.errstate(all="ignore"):
        hazard = np.where(works > 1e-290, timeline.density(times) / works, math.nan)
    return Curve(
        times_years=times.tolist(),
        reliability=works.tolist(),
        unreliability=timeline.chances(times, failing=True).tolist(),
        hazard_per_year=hazard.tolist(),
        mttf_years=mttf,
        required_reliability=required,
        time_to_required_years=timeline.time_to(required, complement(required)),
        time_years=net.time_years,
        modes=modes,
        held_constant=held,
        out_of_service=out_of_service(net),
    )


def _held_constant(net: Network) -> list[str]:
    """The nodes and risks with a fixed probability. A cable may have none, and something must age."""
    parts = net.components.values()
    fixed = [part for part in parts if _is_fixed(part)]
    refused = [part for part in fixed if part.kind == "cable" or part.law is None]
    if not any(wears(*leaf) for part in parts if part.law for leaf in leaves(part.law, part.service)):
        refused = refused or fixed
    if refused:
        raise InputError(
            f"{named_by_kind(refused)}: no failure law that depends on time; give one, such as "
            "failures_per_year or weibull, in place of any fixed reliability"
        )
    return [part.name for part in fixed]


def _is_fixed(part: Component) -> bool:
    if part.law is None:
        return True
    within = (law for law, _ in leaves(part.law, part.service) if isinstance(law, Fixed))
    return all(part.law.chances(0, part.service)) or any(
        law.reliability and law.unreliability for law in within
    )


def _end(timeline: Timeline, horizon: float) -> float:
    """A round time that shows most of the fall, and the horizon too unless that would dwarf it."""
    level = (0.05 * first + 0.95 * last for first, last in zip(timeline.first, timeline.last, strict=True))
    end = timeline.time_to(*level)
    if not 1e-300 < end < 1e300:
        return min(horizon, 1e300) or 1.0
    end = max(end, horizon) if horizon < 10 * end else end
    power = math.floor(math.log10(end))
    rounds = (float(f"{digits}e{power}") for digits in (1, 1.5, 2, 3, 4, 5, 6, 8, 10, 15))
    return next(time for time in rounds if time >= end)


def _shares(timeline: Timeline, horizon: float) -> list[ModeShare]:
    total = float(timeline.chances(np.array([horizon]), failing=True)[0])
    causes = [(mode or WITHOUT_MODES, value) for mode, value in timeline.causes(horizon).items()]
    if timeline.first.unreliability:
        causes.append((FROM_THE_START, timeline.first.unreliability))
    found = math.fsum(value for _, value in causes)
    if not abs(found - total) <= 1e-7 * total:
        message = "the failure modes' shares are left out: a law is too steep to integrate"
        warn(message)
        return []
    causes.sort(key=lambda cause: -cause[1])
    return [ModeShare(name, value / found, value / found * total) for name, value in causes] if total else []
