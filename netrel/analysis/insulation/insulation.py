"""Diagnose a network from the insulation resistances of its cables."""

import itertools
import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from netrel.analysis.insulation import trends
from netrel.analysis.insulation.readings import History, Readings, histories
from netrel.analysis.insulation.results import CableLevel, Insulation, Level, NodeLevel, Outlook
from netrel.analysis.insulation.trends import Course, Trend
from netrel.analysis.insulation.widest_paths import ways
from netrel.checks import number
from netrel.errors import InputError, listing, warn
from netrel.network.internals import check_names, check_question
from netrel.network.network import Network
from netrel.network.outages import in_service, out_of_service
from netrel.network.to_problem import require_network
from netrel.runtime.gc_pause import in_bulk
from netrel.tables.dates import date_of

MAX_NODE_INTERVALS = 200
"""Only the nodes that reach the limit soonest get an interval."""

_JUMP = 10
_L = TypeVar("_L", bound=Level)


def insulation(net: Network, readings: Readings, *, limit_megohms: float | None = None) -> Insulation:
    """Rank the nodes by insulation resistance, and name the weakest cable on the way to each target.

    Leakage paths are in parallel, so a node has `1/Σ(1/R)` over the latest readings of the cables in
    service that meet there. The way to a target is the widest path: the route from a source whose weakest
    cable is strongest. With dates, `ln R` is fitted to time for each cable by least squares, and
    extrapolated to `limit_megohms`.

    Parameters
    ----------
    net : Network
        The network. It needs no failure laws, and sources and targets only for the ways.
    readings : mapping or table
        A mapping from cable to megohms, or a table or its file, with `name`, `megohms` and an optional
        `date` (a date or a year).
    limit_megohms : float, optional
        The lowest acceptable resistance. Without it nothing is forecast.

    Returns
    -------
    Insulation
        The nodes, targets and cables, each lowest first.

    Raises
    ------
    InputError
        For an unknown cable, a negative reading, an ambiguous date, or two readings of a cable that dates
        do not tell apart; or if no cable in service has a reading.

    References
    ----------
    Ciufudean, Filote and Larionescu, "New Digraph Models for Diagnosis of Electric Cables", Electronics and
    Electrical Engineering, 2009.

    Fieller, "Some Problems in Interval Estimation", 1954, for the interval on a cable's forecast.

    Examples
    --------
    >>> net = Network(source="CP", target="signal")
    >>> net.add_cable("A", "CP", "picket")
    >>> net.add_cable("B", "picket", "signal")
    >>> result = insulation(net, {"A": 300, "B": 100})
    >>> result.nodes[0].name, result.nodes[0].megohms, result.targets[0].weakest_cable
    ('picket', 75.0, 'B')
    """
    require_network(net)
    limit = None if limit_megohms is None else number("limit_megohms", limit_megohms, positive=True)
    if net.sources or net.targets:
        check_question(net)
    else:
        check_names(net)
    with in_bulk():
        live, given = in_service(net), histories(net, readings)
        read = {name: given[name] for name in live.cables if name in given}
        if not read:
            raise InputError("no cable in service has a reading")
        now = max((history.years[-1] for history in read.values() if history.years), default=0.0)
        courses = {name: Course(past.megohms[-1], trends.fitted(past, now)) for name, past in read.items()}
        cables = [_cable(name, read[name], trend, limit, now) for name, (_, trend) in courses.items()]
        meeting: dict[Hashable, list[str]] = {node: [] for node in live.nodes}
        for cable in live.cables.values():
            for node in set(cable.ends):
                meeting[node].append(cable.name)
        nodes = _nodes(meeting, courses, limit, now)
        targets = ways(live, {name: latest for name, (latest, _) in courses.items()})
    _warn_of_jumps(read)
    return Insulation(
        nodes=tuple(sorted(nodes, key=lambda node: node.megohms)),
        targets=tuple(targets),
        cables=tuple(sorted(cables, key=lambda cable: cable.megohms)),
        limit_megohms=limit,
        as_of=str(date_of(now)) if now else None,
        first_cable=_first(cables),
        first_node=_first(nodes),
        unread_cables=tuple(name for name in live.cables if name not in read),
        unread_nodes=tuple(node for node, names in meeting.items() if read.keys().isdisjoint(names)),
        out_of_service=tuple(out_of_service(net)),
    )


def _cable(name: str, history: History, trend: Trend | None, limit: float | None, now: float) -> CableLevel:
    latest = history.megohms[-1]
    date = str(date_of(history.years[-1])) if history.years else None
    change = None if trend is None else math.expm1(min(trend.slope, 700))
    outlook = _outlook(latest, [trend], limit)
    level = CableLevel(
        name,
        latest,
        outlook,
        limit_year=None,
        interval=None,
        date=date,
        readings=len(history.megohms),
        change_per_year=change,
    )
    if trend and limit and outlook == "falling":
        return _forecast(level, now, trend.wait(limit), trend.interval(limit))
    return level


def _nodes(
    meeting: Mapping[Hashable, list[str]], courses: Mapping[str, Course], limit: float | None, now: float
) -> list[NodeLevel]:
    nodes, falling = {}, {}
    for node, names in meeting.items():
        if own := {name: courses[name] for name in names if name in courses}:
            weakest = min(own, key=lambda name: courses[name].latest)
            lowest = own[weakest].latest
            megohms = lowest
            if lowest:  # 1/Σ(1/R), scaled by the lowest so that nothing overflows
                megohms = lowest / math.fsum(lowest / course.latest for course in own.values())
            outlook = _outlook(megohms, [trend for _, trend in own.values()], limit)
            partial = len(own) < len(names) and megohms > 0
            nodes[node] = NodeLevel(
                node,
                megohms,
                outlook,
                limit_year=None,
                interval=None,
                bound="upper" if partial else None,
                weakest_cable=weakest,
            )
            if outlook == "falling":
                falling[node] = list(own.values())
    if limit:
        waits = dict(zip(falling, trends.node_waits(list(falling.values()), limit), strict=True))
        for rank, node in enumerate(sorted(waits, key=waits.__getitem__)):
            interval = trends.node_interval(falling[node], limit) if rank < MAX_NODE_INTERVALS else None
            nodes[node] = _forecast(nodes[node], now, waits[node], interval)
    return list(nodes.values())


def _outlook(megohms: float, own: Sequence[Trend | None], limit: float | None) -> Outlook:
    if limit and megohms < limit:
        return "below"
    if any(map(trends.falls, own)):
        return "falling"
    return "not falling" if any(own) else "no trend"


def _forecast(level: _L, now: float, wait: float, interval: tuple[float, float] | None) -> _L:
    years = None
    if interval:
        soonest, latest = interval
        years = now + min(soonest, wait), now + max(latest, wait)
    return replace(level, outlook="falling" if wait else "due", limit_year=now + wait, interval=years)


def _first(levels: Sequence[_L]) -> _L | None:
    dated = [level for level in levels if level.limit_year is not None]
    return min(dated, key=lambda level: (level.limit_year, level.megohms), default=None)


def _warn_of_jumps(read: Mapping[str, History]) -> None:
    if jumped := [
        name
        for name, history in read.items()
        if any(after > _JUMP * before > 0 for before, after in itertools.pairwise(history.megohms))
    ]:
        message = (
            f"cable {listing(jumped)}: the insulation rose more than {_JUMP}-fold between readings; "
            "after a repair or renewal, leave out the earlier ones, which distort the trend"
        )
        warn(message)
