"""Colour a diagram by a result. The darker and thicker, the more attention a part needs."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from netrel.analysis.objectives import OBJECTIVES, UNRELIABILITY
from netrel.errors import InputError, listing, unknown
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.views.diagram.scale import Scale
from netrel.views.diagram.text import is_timed, wrapped
from netrel.wording import counted, figure

if TYPE_CHECKING:
    from netrel.analysis.importance import Importance
    from netrel.analysis.insulation.results import Insulation

OUTAGE = "outage"
"""The colour that shows each node's outage hours."""

Key = tuple[str, Hashable]
"""The kind of a part, and its name; for a node, the node."""


def key_of(part: Component) -> Key:
    return part.kind, part.ends[0] if part.kind == "node" else part.name


@dataclass
class Shading:
    """What a result says of each part, and the words that explain it."""

    quantity: str
    high_is_bad: bool
    spell: Callable[[float], str]
    absent: str
    """What a cable without a value says."""
    shows_risks: bool = True
    values: dict[Key, float] = field(default_factory=dict)
    lines: dict[Key, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    fields: dict[Key, dict[str, float | str]] = field(default_factory=dict)
    """Each part's figures under the names that an export gives them."""
    fixed_scale: Scale | None = None
    """The scale of another picture, with which this one is to be compared."""

    def scale(self) -> Scale:
        return self.fixed_scale or Scale(self.values.values(), high_is_bad=self.high_is_bad)


def shading_of(net: Network, result: object) -> Shading:
    """The shading by a result, by the shares of the objective that is named, or by `OUTAGE`."""
    # Imported here, so that a diagram with no colours loads no analysis.
    from netrel.analysis.importance import Importance, importance
    from netrel.analysis.insulation.results import Insulation

    if isinstance(result, str):
        if result == OUTAGE:
            return outage_shading(_outage_hours(net))
        if result not in OBJECTIVES:
            raise unknown("colour", result, [*OBJECTIVES, OUTAGE])
        result = importance(net, objective=result, fussell_vesely=False)
    if not isinstance(result, Importance | Insulation):
        raise InputError(
            f"colour takes a result of netrel.importance or netrel.insulation, an objective's name or "
            f"{OUTAGE!r}, not {type(result).__name__}"
        )
    down = {name for name, part in net.components.items() if part.out_of_service}
    if differing := sorted(down.symmetric_difference(result.out_of_service)):
        raise InputError(
            f"colour: the result and the network differ in whether {listing(differing)} is in service"
        )
    return _importance(net, result) if isinstance(result, Importance) else _insulation(net, result)


def outage_shading(hours: Mapping[Hashable, float]) -> Shading:
    """The shading of nodes by their outage `hours` a year."""
    shading = Shading("Outage hours a year", high_is_bad=True, spell=figure, absent="", shows_risks=False)
    for node, value in hours.items():
        shading.values["node", node], shading.lines["node", node] = value, [f"{figure(value)} h"]
        shading.fields["node", node] = {"outage_hours_per_year": value}
    shading.notes.append("Numbers are the hours a year for which a node is cut off, on average.")
    return shading


def is_switched_grid(net: Network) -> bool:
    """Whether the network has loads and switchgear, so that its outages are those of `supply`."""
    loads = (node.properties.get(key) for node in net.nodes.values() for key in ("customers", "load_mw"))
    gear = (key in c.properties for c in net.cables.values() for key in ("open", "from_device", "to_device"))
    return any(loads) and (any(gear) or not net.targets)


def _outage_hours(net: Network) -> dict[Hashable, float]:
    if is_switched_grid(net):
        from netrel.analysis.supply.supply import supply

        return {point.name: point.outage_hours_per_year for point in supply(net).load_points}
    from netrel.analysis.availability.every_target import outages_of

    hours = HOURS_PER_YEAR * outages_of(net).unavailability
    return dict(zip(net.targets, hours.tolist(), strict=True))


def idle(net: Network) -> set[Key]:
    """The parts that are out of service, and the cables that they take with them."""
    down = [part for part in net.components.values() if part.out_of_service]
    if not down:
        return set()
    keys = {key_of(part) for part in down}
    return keys | {
        ("cable", cable.name)
        for cable in net.cables.values()
        if any(("risk", risk) in keys for risk in cable.risks)
        or any(("node", end) in keys for end in cable.ends)
    }


def _importance(net: Network, result: "Importance") -> Shading:
    goal = OBJECTIVES[result.objective]
    title = "Criticality" if goal is UNRELIABILITY else f"Share of the {goal.title}"
    spell = _three_digits if goal is UNRELIABILITY else _percent
    shading = Shading(title, high_is_bad=True, spell=spell, absent="undefined")
    told = {row.name for row in result.components} | set(result.out_of_service)
    _refuse_unshared(told.symmetric_difference(net.components))
    for row in result.components:
        part = net.components[row.name]
        key = key_of(part)
        if math.isfinite(row.share) and not part.out_of_service:
            shading.values[key], shading.lines[key] = row.share, [shading.spell(row.share)]
            shading.fields[key] = {"objective": goal.name, "gain": row.gain, "share": row.share}
    horizon = f" over {counted(result.time_years, 'year')}" if is_timed(net) else ""
    meaning = f"criticalities{horizon}: the share" if goal is UNRELIABILITY else "the share"
    shading.notes.append(
        f"Numbers are {meaning} of the network's {goal.title} that would go if that part never failed."
    )
    return shading


def _insulation(net: Network, result: "Insulation") -> Shading:
    from netrel.analysis.insulation.results import ohms

    shading = Shading(
        "Insulation resistance", high_is_bad=False, spell=ohms, absent="no reading", shows_risks=False
    )
    down = idle(net)
    own = {("cable", cable.name) for cable in net.cables.values()} | {("node", node) for node in net.nodes}
    told = {("cable", name) for name in (*(cable.name for cable in result.cables), *result.unread_cables)}
    told |= {("node", name) for name in (*(node.name for node in result.nodes), *result.unread_nodes)}
    _refuse_unshared(name for _, name in (told ^ own) - down)
    for kind, levels in (("cable", result.cables), ("node", result.nodes)):
        for level in levels:
            shading.values[kind, level.name] = level.megohms
            shading.fields[kind, level.name] = {"megohms": level.megohms}
            lines = shading.lines[kind, level.name] = [ohms(level.megohms, getattr(level, "bound", None))]
            if level.outlook == "below":
                lines.append("below the limit")
    served = defaultdict(list)
    for way in result.targets:
        if way.weakest_cable is not None:
            served[way.weakest_cable].append(way.name)
    for name, targets in served.items():
        whom = targets[0] if len(targets) == 1 else counted(len(targets), "target")
        shading.lines["cable", name] += ["weakest for", *wrapped(whom)]
    shading.notes.append("A cable shows its latest reading, and a node its cables in parallel.")
    if any(node.bound for node in result.nodes):
        shading.notes.append("≤ marks a node where a cable has no reading.")
    if served:
        shading.notes.append("“Weakest for” marks the weakest cable on the best route to a target.")
    if result.limit_megohms is not None:
        shading.notes.append(f"The limit is {ohms(result.limit_megohms)}.")
    return shading


def _percent(share: float) -> str:
    return f"{figure(100 * share, 2)} %"


def _three_digits(value: float) -> str:
    return f"{value:.3g}".replace("e-0", "e-")


def _refuse_unshared(names: Iterable[Hashable]) -> None:
    """Refuse the `names` that only one of the result and the network has."""
    if odd := sorted(names, key=str):
        raise InputError(f"colour: the result is of another network; only one of them has {listing(odd)}")
