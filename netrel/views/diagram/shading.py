"""Colour a diagram by a result. The darker and thicker, the more attention a part needs."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from netrel.errors import InputError, listing
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.views.diagram.text import is_timed, wrapped
from netrel.wording import counted

if TYPE_CHECKING:
    from netrel.analysis.importance import Importance
    from netrel.analysis.insulation.results import Insulation

LOG_RATIO = 100
"""Values that differ by this factor get a logarithmic scale."""
MAX_DECADES = 5
"""Its reach from the worst value. Beyond it, all is equally harmless."""

Key = tuple[str, Hashable]
"""The kind of a part, and its name; for a node, the node."""


def key_of(part: Component) -> Key:
    return part.kind, part.ends[0] if part.kind == "node" else part.name


class Scale:
    """Places values between 0 (harmless) and 1 (worst), with round numbers at both ends."""

    def __init__(self, values: Iterable[float], *, high_is_bad: bool) -> None:
        positive = [value for value in values if 1e-300 < value < 1e300] or [1.0]
        low, high = min(positive), max(positive)
        self.high_is_bad, self.logarithmic = high_is_bad, high >= LOG_RATIO * low
        if self.logarithmic:
            powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
            kept = powers[-MAX_DECADES - 1 :] if high_is_bad else powers[: MAX_DECADES + 1]
            self.ticks, self.clipped = [10.0**power for power in kept], len(kept) < len(powers)
        else:
            unit = 10.0 ** math.floor(math.log10(high / 5))
            step = next(unit * size for size in (1, 2, 5, 10) if 5.000001 * unit * size >= high)
            self.ticks, self.clipped = [step * i for i in range(math.ceil(high / step - 1e-9) + 1)], False

    def heat(self, value: float) -> float:
        low, high = self.ticks[0], self.ticks[-1]
        value = min(max(value, low), high)
        share = math.log(value / low) / math.log(high / low) if self.logarithmic else value / high
        return share if self.high_is_bad else 1 - share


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

    def scale(self) -> Scale:
        return Scale(self.values.values(), high_is_bad=self.high_is_bad)


def shading_of(net: Network, result: object) -> Shading:
    # Imported here, so that a diagram with no colours loads no analysis.
    from netrel.analysis.importance import Importance
    from netrel.analysis.insulation.results import Insulation

    if not isinstance(result, Importance | Insulation):
        raise InputError(
            f"colour takes a result of netrel.importance or netrel.insulation, not {type(result).__name__}"
        )
    down = {name for name, part in net.components.items() if part.out_of_service}
    if differing := sorted(down.symmetric_difference(result.out_of_service)):
        raise InputError(
            f"colour: the result and the network differ in whether {listing(differing)} is in service"
        )
    return _importance(net, result) if isinstance(result, Importance) else _insulation(net, result)


def idle(net: Network) -> set[Key]:
    """The parts that are out of service, and the cables that they take with them."""
    down = [part for part in net.components.values() if part.out_of_service]
    keys = {key_of(part) for part in down}
    return keys | {
        ("cable", cable.name)
        for cable in net.cables.values()
        if any(("risk", risk) in keys for risk in cable.risks)
        or any(("node", end) in keys for end in cable.ends)
    }


def _importance(net: Network, result: "Importance") -> Shading:
    from netrel.analysis.objectives import OBJECTIVES, UNRELIABILITY

    goal = OBJECTIVES[result.objective]
    title = "Criticality" if goal is UNRELIABILITY else f"Share of the {goal.title}"
    shading = Shading(title, high_is_bad=True, spell=_three_digits, absent="undefined")
    told = {row.name for row in result.components} | set(result.out_of_service)
    _refuse_unshared(told.symmetric_difference(net.components))
    for row in result.components:
        part = net.components[row.name]
        key = key_of(part)
        if math.isfinite(row.share) and not part.out_of_service:
            shading.values[key], shading.lines[key] = row.share, [shading.spell(row.share)]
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


def _three_digits(value: float) -> str:
    return f"{value:.3g}".replace("e-0", "e-")


def _refuse_unshared(names: Iterable[Hashable]) -> None:
    """Refuse the `names` that only one of the result and the network has."""
    if odd := sorted(names, key=str):
        raise InputError(f"colour: the result is of another network; only one of them has {listing(odd)}")
