"""Fill in what a model leaves unsaid, from what the caller of `load` says of all its components."""

from dataclasses import dataclass

from netrel.errors import listing, warn
from netrel.network.components import Component
from netrel.network.internals import rebuilt
from netrel.network.network import Network
from netrel.network.properties.resolving import LAW_KEYS, Properties, has_law

_COSTS = ("cost", "cost_per_km")


@dataclass(frozen=True)
class Defaults:
    """A failure `law` and a cost for the cables that have none, and a repair time for all that can fail.

    With `two_way`, no cable stays one-way.
    """

    law: Properties
    repair_hours: float | None
    cost_per_km: float | None
    two_way: bool

    def applied_to(self, net: Network) -> Network:
        if self.two_way:
            _warn_of_opposites(net)
        # A cost goes to the cable's type. On the cable, it would outrank a new type's price in a renewal.
        types = {}
        if self.cost_per_km is not None:
            for name in {cable.given["type"] for cable in net.cables.values() if "type" in cable.given}:
                if net.types[name].keys().isdisjoint(_COSTS):
                    types[name] = net.types[name] | {"cost_per_km": self.cost_per_km}
        return rebuilt(net, types=types, given=self._given)

    def _given(self, part: Component) -> Properties:
        added: Properties = {}
        if part.kind == "cable":
            if part.law is None:
                added |= self.law
            if self.two_way and part.one_way:
                added["one_way"] = False
            has_no_price = "type" not in part.given and part.given.keys().isdisjoint(_COSTS)
            if self.cost_per_km is not None and has_no_price:
                added["cost_per_km"] = self.cost_per_km
        can_fail = part.kind != "node" or part.law is not None
        if self.repair_hours is not None and can_fail and "repair_hours" not in part.properties:
            added["repair_hours"] = self.repair_hours
        return part.given | added if added else part.given


def overridden(old: Properties, new: Properties) -> Properties:
    """`new` over `old`. A new failure law replaces the old one whole, and new coordinates the position.

    >>> overridden({"reliability": 0.9, "cost": 5}, {"failures_per_year": 0.1})
    {'cost': 5, 'failures_per_year': 0.1}
    """
    replaced: list[str] = []
    if has_law(new):
        replaced += [*LAW_KEYS, "combine"]
    if "longitude" in new or "x" in new:
        replaced += ["position", "longitude", "latitude", "x", "y"]
    return {key: value for key, value in old.items() if key not in replaced} | new


def _warn_of_opposites(net: Network) -> None:
    """Two opposite arcs may be how a graph draws one cable. As two cables, they would back each other up."""
    arcs = {cable.ends: name for name, cable in net.cables.items() if cable.one_way}
    if paired := [name for (start, end), name in arcs.items() if start != end and (end, start) in arcs]:
        warn(f"cables {listing(paired)} ran in opposite directions, and now count as parallel two-way cables")
