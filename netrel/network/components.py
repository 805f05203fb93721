"""The things that a network is made of."""

from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Literal

from netrel.errors import at, unknown
from netrel.laws.scalar import Chances, Fixed, Law, Service
from netrel.network.properties.read_only import read_only
from netrel.network.properties.resolving import (
    Properties,
    Types,
    law_of,
    refuse_routing,
    service_of,
    with_cost,
    with_defaults,
    with_position,
)

Kind = Literal["cable", "node", "risk"]

_NOTHING = read_only({})
_NEW = Service()


@dataclass(frozen=True, slots=True)
class Component:
    """A cable, node or shared risk, as a network holds it. Nothing in it can be changed.

    Attributes
    ----------
    kind : {"cable", "node", "risk"}
        What it is.
    name : str
        Its name. For a node that is not text, this is the node's `str`.
    given : dict
        Its properties as they were stated, which is what a model file keeps. `copy.deepcopy` gives a
        plain dict that can be edited.
    properties : dict
        The same, over the defaults of its type. A node's coordinates fill its `position`, and a cable's
        `cost_per_km` its `cost`.
    law : Law or None
        Its failure law. A node without one cannot fail; a cable or risk without one stays a symbol.
    service : Service
        Its `age_years` and `length_km`, as the law uses them.
    chances : tuple of float, or None
        Its reliability and unreliability over the network's horizon; None without a law.
    ends : tuple
        The nodes that a cable runs from and to; for a node, itself; for a risk, nothing.

    Examples
    --------
    >>> from netrel import Network
    >>> net = Network()
    >>> net.add_type("paper", reliability=0.9)
    >>> net.add_cable("A", "a", "b", type="paper")
    >>> cable = net.cables["A"]
    >>> cable.given, cable.properties["reliability"], cable.chances
    ({'type': 'paper'}, 0.9, (0.9, 0.1))
    """

    kind: Kind
    name: str
    given: Properties
    properties: Properties
    law: Law | None
    service: Service
    chances: Chances | None
    ends: tuple[Hashable, ...]

    @property
    def one_way(self) -> bool:
        """Whether a cable carries only from its first end to its second."""
        return self.properties.get("one_way", False)

    @property
    def out_of_service(self) -> bool:
        """Whether it is down for certain. Its law is then a reliability of 0, whatever its properties say."""
        return self.properties.get("out_of_service", False)

    @property
    def risks(self) -> tuple[str, ...]:
        """The names of the shared risks that take a cable out."""
        return tuple(self.properties.get("risks", ()))

    def __reduce__(self) -> tuple[Callable[..., "Component"], tuple[object, ...]]:
        return _restored, tuple(getattr(self, field.name) for field in fields(self))

    def _check_risks(self, known: Collection[str]) -> None:
        """Refuse a risk that is not among `known`."""
        for risk in self.risks:
            if risk not in known:
                with at(f"{self.kind} {self.name!r}"):
                    raise unknown("risk", risk, sorted(known))


def _restored(
    kind: Kind,
    name: str,
    given: Properties,
    properties: Properties,
    law: Law | None,
    service: Service,
    chances: Chances | None,
    ends: tuple[Hashable, ...],
) -> Component:
    """A component from a copy or a pickle, in which the properties have become plain dicts."""
    return Component(kind, name, read_only(given), read_only(properties), law, service, chances, ends)


def component(
    kind: Kind, name: str, given: Properties, ends: tuple[Hashable, ...], types: Types, years: float
) -> Component:
    """Resolve checked properties against the network's types and horizon."""
    given = read_only(given)
    properties = with_defaults(given, types)
    if kind == "cable":
        properties = with_cost(properties, given)
    else:
        refuse_routing(properties, f"a {kind}")
        properties = with_position(properties)
    properties = read_only(properties)
    service = service_of(properties)
    law = law_of(properties, types, service)
    if properties.get("out_of_service"):
        law = Fixed(0.0, 1.0)
    chances = law.chances(years, service) if law else None
    return Component(kind, name, given, properties, law, service, chances, ends)


class Nodes(Mapping[Hashable, Component]):
    """All the nodes of a network. Those that only a cable has named are made when they are asked for."""

    def __init__(self, nodes: Collection[Hashable], described: Mapping[Hashable, Component]) -> None:
        self._nodes, self._described = nodes, described

    def __getitem__(self, node: Hashable) -> Component:
        if node not in self:
            raise KeyError(node)
        if node in self._described:
            return self._described[node]
        return Component(
            "node", str(node), _NOTHING, _NOTHING, law=None, service=_NEW, chances=None, ends=(node,)
        )

    def __contains__(self, node: object) -> bool:
        try:
            return node in self._nodes
        except TypeError:  # what cannot be hashed is no node
            return False

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._nodes)

    def __len__(self) -> int:
        return len(self._nodes)
