"""Which cables a replacement would improve, by how much, and at what cost."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction

from netrel.analysis.planning.replacement import renewed
from netrel.arguments import argument
from netrel.checks import is_list, text
from netrel.errors import InputError, listing, unknown, warn
from netrel.laws.rates import leaves
from netrel.laws.scalar import Chances, Exponential, Fixed
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.network.properties.resolving import Properties, has_law

EQUAL = 1e-12
"""Two probabilities closer than this, relative to their size, differ by rounding alone."""


@dataclass(frozen=True)
class Candidate:
    """A cable that is worth considering."""

    name: str
    age_years: float
    cost: Fraction
    old: Chances
    new: Chances


def as_typed(amount: float) -> Fraction:
    """The decimal number that was typed, so that 0.1 and 0.2 add up to 0.3."""
    return Fraction(repr(amount))


class Replacement:
    """The cables that may be replaced, and the network as it would be if they all were.

    Attributes
    ----------
    net, new
        The network now, and with all of `cables` new.
    cables
        Those among `names`, in the model's order.
    """

    def __init__(self, net: Network, new_type: str | None, names: Iterable[str] | None) -> None:
        if new_type is not None:
            if text("new_type", new_type) not in net.types:
                raise unknown("type", new_type, net.types)
            if not has_law(net.types[new_type]):
                raise InputError(
                    f"type {new_type!r}: no failure law; give one, such as failures_per_100km_year"
                )
        self.net, self.new_type, self._named = net, new_type, names is not None
        self.cables = _named(net, names)
        with self.blamed():
            self.new = renewed(net, {part.name for part in self.cables}, new_type)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Say that an error lies in the new cables, and not in the model as it is."""
        try:
            yield
        except InputError as error:
            when = "when new" if self.new_type is None else f"as type {self.new_type!r}"
            cables, colon, fault = str(error).partition(": ")
            raise type(error)(f"{cables} {when}{colon}{fault}") from None

    def more_reliable(self) -> list[Candidate]:
        """The candidates that are less likely to fail within the horizon when new."""

        def improves(part: Component) -> bool:
            old, new = self._chances(part)
            return new[1] < old[1] * (1 - EQUAL) or new[0] > old[0] * (1 + EQUAL)

        return self.candidates(improves, lambda _: None if self.net.time_years else "the horizon is 0 years")

    def candidates(
        self,
        improves: Callable[[Component], bool],
        excuse: Callable[[Component], str | None] = lambda _: None,
    ) -> list[Candidate]:
        """The cables that replacement `improves`. `excuse` may know why another is not among them."""
        new_type = self.new_type
        found, costless, idle = [], [], dict[str, list[str]]()
        for part in self.cables:
            if not improves(part):
                idle.setdefault(_why_not(part, new_type, excuse(part)), []).append(part.name)
            elif (cost := _cost(part, {} if new_type is None else self.net.types[new_type])) is None:
                costless.append(part.name)
            else:
                assert part.law is not None
                age = max(service.age_years for _, service in leaves(part.law, part.service))
                found.append(Candidate(part.name, age, as_typed(cost), *self._chances(part)))
        if costless:
            raise InputError(
                f"cable {listing(costless)}: no cost; add cost, or a length and {argument('cost_per_km')},"
                f" or name the cables to consider ({argument('candidates', flag='--candidate')})"
            )
        reasons = "; ".join(f"{listing(cables)}: {why}" for why, cables in idle.items()) or "there are none"
        if not found:
            message = f"replacement improves no cable ({reasons})"
            if new_type is None:
                message += (
                    f"; give a law that wears, such as weibull with age_years, or a {argument('new_type')}"
                )
            raise InputError(message)
        if idle and self._named:
            warn(f"replacement does not improve some candidates ({reasons})")
        return found

    def _chances(self, part: Component) -> tuple[Chances, Chances]:
        new = self.new.components[part.name]
        assert part.chances is not None and new.chances is not None
        return part.chances, new.chances


def candidates_of(net: Network, new_type: str | None, names: Iterable[str] | None) -> list[Candidate]:
    """The cables among `names` that are more reliable when new, in the model's order. All have a law."""
    return Replacement(net, new_type, names).more_reliable()


def _cost(part: Component, new_type: Properties) -> float | None:
    """The cable's own price, or else the new type's, or else its old type's."""
    if "cost" in part.given:
        return part.given["cost"]
    length = part.properties.get("length_km", new_type.get("length_km"))
    for prices in (part.given, new_type, part.properties):
        if "cost_per_km" in prices and length is not None:
            return float(as_typed(prices["cost_per_km"]) * as_typed(length))
        if "cost" in prices:
            return prices["cost"]
    return None


def _named(net: Network, names: Iterable[str] | None) -> list[Component]:
    cables = net.cables
    if names is None:
        return list(cables.values())
    wanted = dict.fromkeys(
        text("each of candidates", name) for name in (names if is_list(names) else [names])
    )
    if not wanted:
        raise InputError("candidates is empty; name a cable, or leave it out to consider them all")
    for name in wanted:
        if name in net.components and name not in cables:
            raise InputError(f"candidate {name!r} is a {net.components[name].kind}; only cables are replaced")
        if name not in cables:
            raise unknown("cable", name, cables)
    return [part for name, part in cables.items() if name in wanted]


def _why_not(part: Component, new_type: str | None, excuse: str | None) -> str:
    assert part.law is not None
    if part.out_of_service:
        return "out of service"
    wearing = [own for law, own in leaves(part.law, part.service) if not isinstance(law, Fixed | Exponential)]
    if new_type is None and not wearing:
        return "a fixed probability or a constant rate does not depend on age"
    if excuse:
        return excuse
    if new_type is not None:
        return f"type {new_type!r} is no more reliable"
    return "no less reliable than when new" if any(own.age_years for own in wearing) else "age_years is 0"
