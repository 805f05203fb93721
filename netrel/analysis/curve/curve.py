"""How does the network age, if nothing is repaired?"""

import math
from typing import NamedTuple

import numpy as np

from netrel.analysis.curve.bounded import FINAL, KNOWN, BoundedTimeline, bounded_timeline
from netrel.analysis.curve.results import FROM_THE_START, WITHOUT_MODES, Curve, CurveBounds, ModeShare
from netrel.analysis.curve.timeline import Timeline
from netrel.analysis.diagrams import exact_if_it_fits
from netrel.analysis.messages import named_by_kind
from netrel.checks import number
from netrel.errors import InputError, LimitError, warn
from netrel.laws.rates import leaves, wears
from netrel.laws.scalar import Fixed, complement
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.network.outages import out_of_service
from netrel.network.to_problem import problem_of, warn_if_disconnected

MAX_POINTS = 10_001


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
        The last time. By default it is a round time by which R has made 95 % of its fall. Past the
        exact method it is no later than the bounds stay close.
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
        If the network is past the exact method and its likely states give no close bounds, or if its
        diagram is too large to evaluate at so many times.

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
    request = _Request(until_years, int(points), required, held)
    if exact := exact_if_it_fits(net):
        try:
            return _exact_curve(net, Timeline(net, exact), request)
        except LimitError:
            if len(exact.diagram) <= FINAL.most:  # no smaller one would help
                raise
    return _bounded_curve(net, bounded_timeline(net, until_years), request)


class _Request(NamedTuple):
    until_years: float | None
    points: int
    required: float
    held: list[str]


def _exact_curve(net: Network, timeline: Timeline, request: _Request) -> Curve:
    until_years, points, required, held = request
    timeline.afford(points, densities=True)
    if timeline.first.reliability == 0:
        warn_if_disconnected(net)
    if math.isnan(mttf := timeline.mean_life()):
        message = "the mean time to failure is left out: the reliability has not died away after 1e300 years"
        warn(message)
    modes = _shares(timeline, net.time_years, timeline.causes(net.time_years))
    times = np.arange(points) * (until_years or _end(timeline, net.time_years)) / (points - 1)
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


def _bounded_curve(net: Network, timeline: BoundedTimeline, request: _Request) -> Curve:
    until_years, points, required, held = request
    timeline.afford(2 * points, densities=True)
    if until_years is None:
        reach = timeline.reach(KNOWN / 10) or timeline.reach(KNOWN)
        until_years = max(time for time in _round_times(reach) if time <= reach)
    times = np.arange(points) * until_years / (points - 1)
    bounds = timeline.bounds(times)
    known = bounds.within(KNOWN)
    hazards, hazard_errors = timeline.hazards(times, bounds)
    early, late = timeline.times_to(required, complement(required))
    try:
        at_horizon = timeline
        if not timeline.bounds(np.array([net.time_years])).within(KNOWN**2).all():
            at_horizon = BoundedTimeline(net, net.time_years, FINAL)
        causes, error = at_horizon.bounded_causes(net.time_years)
        modes = _shares(at_horizon, net.time_years, causes, error)
    except LimitError as reason:
        warn(f"the failure modes' shares are left out: {reason}")
        modes, error = [], math.nan
    # The unreliability never falls, so its neighbours' bounds hold too.
    least = np.maximum.accumulate(bounds.unreliability)
    most = np.minimum.accumulate(np.minimum(bounds.unreliability + bounds.errors, 1.0)[::-1])[::-1]
    return Curve(
        times_years=times.tolist(),
        reliability=np.where(known, bounds.reliability, math.nan).tolist(),
        unreliability=np.where(known, bounds.unreliability, math.nan).tolist(),
        hazard_per_year=hazards.tolist(),
        mttf_years=math.nan,
        required_reliability=required,
        time_to_required_years=late if late - early <= KNOWN * early else math.nan,
        time_years=net.time_years,
        modes=modes,
        held_constant=held,
        out_of_service=out_of_service(net),
        bounds=CurveBounds(
            unreliability=list(zip(least.tolist(), most.tolist(), strict=True)),
            hazard_errors_per_year=hazard_errors.tolist(),
            mttf_at_least_years=timeline.least_mean_life(),
            time_to_required_years=(early, late),
            share_error=2 * error / sum(mode.unreliability for mode in modes) if modes else math.nan,
        ),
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
    return next(time for time in _round_times(end) if time >= end)


def _round_times(time: float) -> list[float]:
    """Those on both sides of `time`, in rising order."""
    power = math.floor(math.log10(time))
    return [float(f"{digits}e{power}") for digits in (0.8, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 15)]


def _shares(
    timeline: Timeline, horizon: float, by_mode: dict[str | None, float], error: float = 0.0
) -> list[ModeShare]:
    total = float(timeline.chances(np.array([horizon]), failing=True)[0])
    causes = [(mode or WITHOUT_MODES, value) for mode, value in by_mode.items()]
    if timeline.first.unreliability:
        causes.append((FROM_THE_START, timeline.first.unreliability))
    found = math.fsum(value for _, value in causes)
    if not abs(found - total) <= 1e-7 * total + 2 * error:
        message = "the failure modes' shares are left out: a law is too steep to integrate"
        warn(message)
        return []
    causes.sort(key=lambda cause: -cause[1])
    return [ModeShare(name, value / found, value / found * total) for name, value in causes] if total else []
