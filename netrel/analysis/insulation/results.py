"""What an insulation diagnosis finds, and how it reads."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Literal

from netrel.arguments import argument, either
from netrel.errors import listing
from netrel.results import Result, TextTable
from netrel.tables.dates import year_of

Bound = Literal["upper", "lower"] | None
Outlook = Literal["below", "due", "falling", "not falling", "no trend"]

_MOST_ROWS = 25
_FAR_YEARS = 100


@dataclass(frozen=True)
class Level(Result):
    """The insulation of a cable or node, and where it is heading.

    Attributes
    ----------
    name : hashable
        The cable or node.
    megohms : float
        Its insulation resistance, by the latest readings.
    outlook : str
        "below" the limit as read, or "due" if only its trend is below already. Otherwise "falling", "not
        falling" or "no trend".
    limit_year : float or None
        When the trend reaches the limit: an extrapolation.
    interval : tuple of float or None
        The 95 % interval on `limit_year`. Its upper end is infinite if the fall may be only scatter.
    """

    name: Hashable
    megohms: float
    outlook: Outlook
    limit_year: float | None
    interval: tuple[float, float] | None


@dataclass(frozen=True)
class CableLevel(Level):
    """A cable's insulation. It has the attributes of `Level` too.

    Attributes
    ----------
    date : str or None
        The date of its latest reading.
    readings : int
        How many readings it has.
    change_per_year : float or None
        By the trend: −0.2 is a loss of a fifth each year.
    """

    date: str | None
    readings: int
    change_per_year: float | None


@dataclass(frozen=True)
class NodeLevel(Level):
    """The insulation of the cables that meet at a node, in parallel. It has the attributes of `Level` too.

    Attributes
    ----------
    bound : str or None
        "upper" if a cable that meets here has no reading, so that the true value may be lower.
    weakest_cable : str
        The cable with the lowest reading here.
    """

    bound: Bound
    weakest_cable: str


@dataclass(frozen=True)
class Way(Result):
    """The best route to a target: the one whose weakest cable is strongest.

    Attributes
    ----------
    name : hashable
        The target.
    reached : bool
        Whether any route in service leads to it.
    weakest_cable : str or None
        The route's weakest cable with a reading.
    megohms : float or None
        That cable's latest reading.
    bound : str or None
        "upper" if the route has a cable with no reading, and "lower" if such a route may be better.
    route : tuple of str, or None
        Its cables from the source on. None if there is no route, or if all routes are too long to list.
    weakest_direct : str or None
        The weakest cable with a reading on the routes of fewest cables, which the best route may avoid.
    """

    name: Hashable
    reached: bool
    weakest_cable: str | None
    megohms: float | None
    bound: Bound
    route: tuple[str, ...] | None
    weakest_direct: str | None


@dataclass(frozen=True)
class Insulation(Result):
    """A diagnosis from insulation resistances, by `insulation`.

    Attributes
    ----------
    nodes : tuple of NodeLevel
        The nodes that have a figure, lowest first.
    targets : tuple of Way
        The way to each target, lowest first.
    cables : tuple of CableLevel
        The cables in service that have a reading, lowest first.
    limit_megohms : float or None
        The limit that was given.
    as_of : str or None
        The date of the newest reading.
    first_cable : CableLevel or None
        Of the cables not yet below the limit, the one whose trend gets there first.
    first_node : NodeLevel or None
        Likewise for the nodes.
    unread_cables : tuple of str
        The cables in service that have no reading.
    unread_nodes : tuple
        The nodes at which no cable in service has a reading.
    out_of_service : tuple of str
        The components that are taken to have failed already.
    """

    _main_table = "nodes"

    nodes: tuple[NodeLevel, ...]
    targets: tuple[Way, ...]
    cables: tuple[CableLevel, ...]
    limit_megohms: float | None
    as_of: str | None
    first_cable: CableLevel | None
    first_node: NodeLevel | None
    unread_cables: tuple[str, ...]
    unread_nodes: tuple[Hashable, ...]
    out_of_service: tuple[str, ...]

    def _tables(self) -> list[TextTable]:
        nodes = [(n.name, ohms(n.megohms, n.bound), n.weakest_cable, self._outlook(n)) for n in self.nodes]
        cables = [
            (c.name, ohms(c.megohms), c.date, _percent(c.change_per_year), self._outlook(c))
            for c in self.cables
        ]
        read = {cable.name: f"{cable.name}: {ohms(cable.megohms)}" for cable in self.cables}
        ways = [(w.name, *_weakest(w), _route(w.route), read.get(w.weakest_direct)) for w in self.targets]
        detours = any(way.weakest_direct != way.weakest_cable for way in self.targets)
        about_ways = ("target", "weakest cable", "resistance", "best route", "weakest on a shortest route")
        outlook = "outlook" if self.limit_megohms is None else "reaches the limit (extrapolated)"
        tables = [
            TextTable("Insulation", (), self._findings()),
            _table("Nodes", ("node", "resistance", "weakest cable", outlook), nodes, 4 if self.as_of else 3),
            _table("The way to each target", about_ways, ways, 5 if detours else 4),
            _table(
                "Cables", ("cable", "resistance", "read", "a year", outlook), cables, 5 if self.as_of else 2
            ),
            TextTable("Assumptions", (), self._assumptions()),
        ]
        return [table for table in tables if table.rows]

    def _findings(self) -> list[tuple[str, object]]:
        rows: list[tuple[str, object]] = []
        kinds = (("node", self.nodes, self.first_node), ("cable", self.cables, self.first_cable))
        for kind, levels, _ in kinds:
            value = ohms(levels[0].megohms, getattr(levels[0], "bound", None))
            rows.append((f"lowest {kind}", f"{levels[0].name}: {value}"))
        if self.limit_megohms is not None:
            rows.append(("limit", ohms(self.limit_megohms)))
            for kind, levels, first in kinds:
                below = [level.name for level in levels if level.outlook == "below"]
                rows.append((f"{kind}s already below", listing(below) or "none, as read"))
                if first:
                    text = f"{first.name}: {self._outlook(first)}; an extrapolation"
                elif any(level.outlook == "not falling" for level in levels):
                    text = f"none: no {'other ' if below else ''}{kind} has a falling trend"
                else:
                    text = "no forecast: a trend needs readings on two dates"
                if len(below) < len(levels):
                    rows.append((f"{'next' if below else 'first'} {kind} to fall below", text))
        elif any(cable.outlook == "falling" for cable in self.cables):
            limit = argument("limit_megohms", flag="--limit")
            rows.append(("forecast", f"give a limit ({limit}) to see what falls below it first"))
        lists = {
            "cables with no reading": self.unread_cables,
            "so only upper bounds at": [node.name for node in self.nodes if node.bound],
            "cables with no trend": [c.name for c in self.cables if c.outlook == "no trend" and self.as_of],
            "nodes with no figure": self.unread_nodes,
            "out of service": self.out_of_service,
        }
        return rows + [(label, listing(names)) for label, names in lists.items() if names]

    def _assumptions(self) -> list[tuple[str, object]]:
        rows: list[tuple[str, object]] = [
            ("node", "1/Σ(1/R) over its cables in service, by their latest readings")
        ]
        if self.targets:
            rows.append(("way", "of all routes from a source, the one whose weakest cable is strongest"))
        if any(way.bound for way in self.targets):
            rows.append(
                ("≤, ≥", "a cable with no reading may make the way worse (≤), or offer a better one (≥)")
            )
        if any(cable.change_per_year is not None for cable in self.cables):
            rows.append(("trend", f"a constant percentage a year, carried on from {self.as_of}"))
            rows.append(
                ("", "a cable that is not falling stays as last read; 95 % intervals need 3 readings")
            )
        return rows

    def _outlook(self, level: Level) -> str:
        if level.outlook == "below":
            return "already below"
        if level.limit_year is None:
            return level.outlook
        now = year_of(self.as_of)

        def when(year: float) -> str:
            if year > now + _FAR_YEARS:
                return "never" if math.isinf(year) else f"after {int(now) + _FAR_YEARS}"
            return "now" if year < now + 0.003 else f"{math.floor(year * 10) / 10:.1f}"

        text = "now by its trend, though not as read" if level.outlook == "due" else when(level.limit_year)
        if getattr(level, "bound", None) and level.outlook != "due":
            text += " or sooner"
        if level.interval is None:
            return text
        low, high = map(when, level.interval)
        return text if low == high else f"{text} (95 %: {low} to {high})"


def ohms(megohms: float, bound: Bound = None) -> str:
    """A resistance to three digits.

    >>> ohms(12345.0), ohms(2 / 3, "upper"), ohms(0)
    ('12300 MΩ', '≤ 0.667 MΩ', 'dead short')
    """
    sign = {"upper": "≤ ", "lower": "≥ ", None: ""}[bound]
    return "dead short" if megohms == 0 else f"{sign}{float(f'{megohms:.3g}'):g} MΩ"


def _percent(change: float | None) -> str | None:
    if change is None:
        return None
    return "over +999 %" if change > 9.99 else f"{100 * change:+.1f} %"


def _weakest(way: Way) -> tuple[str | None, str]:
    if way.megohms is not None:
        return way.weakest_cable, ohms(way.megohms, way.bound)
    if not way.reached:
        return None, "cut off"
    return None, "is a source" if way.route == () else "no readings"


def _route(route: tuple[str, ...] | None) -> Sequence[str] | None:
    if not route:
        return None
    return route if len(route) <= 8 else (*route[:4], "…", *route[-3:])


def _table(title: str, headers: Sequence[str], rows: Sequence[Sequence[object]], width: int) -> TextTable:
    more = ""
    if len(rows) > _MOST_ROWS:
        more = f" ({_MOST_ROWS} of {len(rows):,}; {either('.to_dict()', '--json')} has all)"
    return TextTable(
        f"{title}, lowest first{more}", headers[:width], [row[:width] for row in rows[:_MOST_ROWS]]
    )
