"""How each node and cable of a map looks, and what it is called."""

from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np

from netrel.analysis.site_names import site_names
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.views.diagram import style
from netrel.views.diagram.maps.ground import Ground
from netrel.views.diagram.plan import PlanMarks
from netrel.views.diagram.shading import Key, Shading, idle
from netrel.views.diagram.text import wrapped
from netrel.wording import probability

PLAIN, UNSHADED = style.MUTED, "#9aa5b1"
"""The colour of a cable on a map with no colours, and of one with no value on a coloured map."""
DASHES = {"out of service": "1 2", "no failure law": "4 2"}


@dataclass(slots=True)
class Site:
    """A node. Of two with the same `heat`, the one of more `weight` is the first to be labelled."""

    id: str
    name: str
    details: list[str]
    tip: str
    point: complex
    heat: float | None
    weight: float
    source: bool
    target: bool
    idle: bool


@dataclass(slots=True)
class Line:
    """A cable. Its `symbols` are each at a side, 0 or 1, and its `state` is a key of `DASHES` or empty."""

    id: str
    name: str
    details: list[str]
    tip: str
    route: list[complex]
    heat: float | None = None
    state: str = ""
    one_way: bool = False
    planned: bool = False
    symbols: list[tuple[int, str]] = field(default_factory=list)
    ends: tuple[int, ...] = ()
    """The places of its nodes among the sites."""
    twin: int = 0
    """How many cables before it take the same route."""

    @property
    def in_plan(self) -> bool:
        """Whether the plan changes the cable, or one of its devices."""
        return self.planned or any(name == "new device" for _, name in self.symbols)


class Features:
    """The `sites` and `lines` of a network, in its order. The cables that a plan adds come last."""

    def __init__(self, net: Network, ground: Ground, shading: Shading | None, plan: PlanMarks | None) -> None:
        self.net, self.ground, self.shading, self.plan = net, ground, shading, plan
        self.scale = shading.scale() if shading and shading.values else None
        self._shows_risks = shading is None or shading.shows_risks
        self._idle, self._names = idle(net), site_names(net)
        self._actions = plan.actions() if plan else {}
        self._index = {node: i for i, node in enumerate(net.nodes)}
        self.sites = self._sites()
        self.lines = self._lines()
        starts = np.cumsum([0, *(len(line.route) for line in self.lines)])[:-1]
        points = np.array([point for line in self.lines for point in line.route], complex)
        self.corners = [
            extreme.reduceat(points.real, starts) + 1j * extreme.reduceat(points.imag, starts)
            for extreme in (np.minimum, np.maximum)
        ]
        """The upper left corners of the rectangles around the lines, and their lower right ones."""

    def risks(self) -> list[str]:
        """Each shared risk with its figure, worst first."""
        parts = list(self.net.risks.values()) if self._shows_risks else []
        parts.sort(key=lambda part: -(self._heat(("risk", part.name)) or 0))
        return [" ".join([f"[{part.name}]", *self._details(("risk", part.name), part)]) for part in parts]

    def _sites(self) -> list[Site]:
        net = self.net
        degrees = dict.fromkeys(net.nodes, 0)
        for cable in net.cables.values():
            for end in cable.ends:
                degrees[end] += 1
        sources, targets = set(net.sources), set(net.targets)
        if 2 * len(targets) > len(degrees) > 10:  # a sign that most nodes have says nothing
            targets = set()
        sites = []
        for i, (node, part) in enumerate(net.nodes.items()):
            key, name = ("node", node), self._names[node]
            details = self._details(key, part)
            customers = part.properties.get("customers", 0)
            tip = [part.name, part.properties.get("label", ""), *details]
            if customers:
                tip.append(f"{customers:,.12g} customers")
            site = Site(
                id=f"node-{i}",
                name=name,
                details=[] if node in sources and not self._heat(key) and self.shading else details,
                tip="; ".join(filter(None, tip)),
                point=complex(self.ground.points[i]),
                heat=self._heat(key),
                weight=customers or degrees[node],
                source=node in sources,
                target=node in targets,
                idle=key in self._idle,
            )
            sites.append(site)
        return sites

    def _lines(self) -> list[Line]:
        places = {name: i for i, name in enumerate(self.net.components)}
        lines = {
            cable.name: self._line(cable, places[cable.name], route)
            for cable, route in zip(self.net.cables.values(), self.ground.routes, strict=True)
        }
        if self.plan:
            points = dict(zip(self.net.nodes, self.ground.points.tolist(), strict=True))
            for i, (name, ends) in enumerate(self.plan.links):
                action, route = self._actions[name], [points[end] for end in ends]
                tip = f"{name}; {self._between(ends)}; {action}"
                lines[name] = Line(f"planned-{i}", "", [action], tip, route, planned=True)
            for name, side, device in self.plan.devices:
                kept = [(at, old) for at, old in lines[name].symbols if at != side or old == "open point"]
                lines[name].symbols = [(side, "new device"), (side, device), *kept]
        seen: dict[frozenset[complex], int] = {}
        for line in lines.values():
            way = frozenset(line.route)
            line.twin = seen[way] = seen.get(way, -1) + 1
        return list(lines.values())

    def _line(self, cable: Component, place: int, route: list[complex]) -> Line:
        key, own = ("cable", cable.name), cable.properties
        details = self._details(key, cable)
        risks = [f"shared risk {risk}" for risk in cable.risks]
        tip = [cable.name, self._between(cable.ends), own.get("label"), *details, *risks]
        tip.append(self._actions.get(cable.name))
        if cable.risks and self._shows_risks:
            details = [*details, *wrapped(f"[{', '.join(cable.risks)}]", most=3)]
        name = "" if cable.name == "{}-{}".format(*cable.ends) else cable.name
        line = Line(f"cable-{place}", name, details, "; ".join(filter(None, tip)), route, self._heat(key))
        line.one_way, line.ends = cable.one_way, tuple(self._index[end] for end in cable.ends)
        line.planned = self.plan is not None and cable.name in self.plan.cables
        if key in self._idle:
            line.state = "out of service"
        elif not (cable.law or self.shading):
            line.state = "no failure law"
        for side, end in enumerate(("from", "to")):
            if device := "open point" if own.get("open") == end else own.get(f"{end}_device"):
                line.symbols.append((side, device))
        return line

    def _between(self, ends: tuple[Hashable, ...]) -> str:
        return f"{self._names[ends[0]]} to {self._names[ends[1]]}"

    def _details(self, key: Key, part: Component) -> list[str]:
        if key in self._idle:
            return ["out of service"]
        if self.shading:
            return self.shading.lines.get(key, [])
        return [] if part.chances is None else [probability(part.chances)]

    def _heat(self, key: Key) -> float | None:
        if self.shading and self.scale and key in self.shading.values and key not in self._idle:
            return self.scale.heat(self.shading.values[key])
        return None
