"""The things that a network is made of."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass
from typing import Literal

from netrel.errors import at, unknown
from netrel.laws.scalar import Chances, Fixed, Law, Service
from netrel.network.properties import Properties, Types, law_of, refuse_routing, service_of, with_defaults

Kind = Literal["cable", "node", "risk"]


@dataclass(frozen=True, slots=True)
class Component:
    """A cable, node or shared risk."""

    kind: Kind
    name: str
    given: Properties
    """Its properties as they were stated, which is what a model file keeps."""
    properties: Properties
    """The same, over the defaults of its type."""
    law: Law | None
    service: Service
    chances: Chances | None
    """Reliability and unreliability over the network's horizon; None without a law."""
    ends: tuple[Hashable, ...]
    """The nodes that a cable runs from and to; for a node, itself; for a risk, nothing."""

    @property
    def one_way(self) -> bool:
        return self.properties.get("one_way", False)

    @property
    def out_of_service(self) -> bool:
        """If so, its law is a reliability of 0, whatever its properties say."""
        return self.properties.get("out_of_service", False)

    @property
    def risks(self) -> tuple[str, ...]:
        return tuple(self.properties.get("risks", ()))

    def _check_risks(self, known: Collection[str]) -> None:
        """Refuse a risk that is not among `known`."""
        for risk in self.risks:
            if risk not in known:
                with at(f"{self.kind} {self.name!r}"):
                    raise unknown("risk", risk, sorted(known))


def component(
    kind: Kind, name: str, given: Properties, ends: tuple[Hashable, ...], types: Types, years: float
) -> Component:
    """Resolve checked properties against the network's types and horizon."""
    properties = with_defaults(given, types)
    if kind != "cable":
        refuse_routing(properties, f"a {kind}")
    service = service_of(properties)
    law = law_of(properties, types, service)
    if properties.get("out_of_service"):
        law = Fixed(0.0, 1.0)
    chances = law.chances(years, service) if law else None
    return Component(kind, name, given, properties, law, service, chances, ends)
