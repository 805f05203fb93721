"""Which cables a replacement would improve, by how much, and at what cost."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from netrel.arguments import argument
from netrel.checks import is_list, text
from netrel.errors import InputError, at, listing, unknown, warn
from netrel.laws.rates import leaves
from netrel.laws.scalar import Bundle, Chances, Exponential, Fixed, Law, Modes, Service
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.network.properties import Properties, has_law, law_of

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


def candidates_of(net: Network, new_type: str | None, names: Iterable[str] | None) -> list[Candidate]:
    """The cables among `names` that replacement improves, in the model's order. All cables have a law."""
    if new_type is not None:
        if text("new_type", new_type) not in net.types:
            raise unknown("type", new_type, net.types)
        if not has_law(net.types[new_type]):
            raise InputError(f"type {new_type!r}: no failure law; give one, such as failures_per_100km_year")
    found, costless, idle = [], [], dict[str, list[str]]()
    for part in _named(net, names):
        assert part.law is not None and part.chances is not None
        old = part.chances
        new = old if part.out_of_service else _new_chances(net, part, new_type)
        cost = _cost(part, {} if new_type is None else net.types[new_type])
        if not (new[1] < old[1] * (1 - EQUAL) or new[0] > old[0] * (1 + EQUAL)):
            idle.setdefault(_why_not(net, part, new_type), []).append(part.name)
        elif cost is None:
            costless.append(part.name)
        else:
            age = max(service.age_years for _, service in leaves(part.law, part.service))
            found.append(Candidate(part.name, age, as_typed(cost), old, new))
    if costless:
        raise InputError(
            f"cable {listing(costless)}: no cost; add cost, or a length and {argument('cost_per_km')},"
            f" or name the cables to consider ({argument('candidates', flag='--candidate')})"
        )
    reasons = "; ".join(f"{listing(cables)}: {why}" for why, cables in idle.items()) or "there are none"
    if not found:
        message = f"replacement improves no cable ({reasons})"
        if new_type is None:
            message += f"; give a law that wears, such as weibull with age_years, or a {argument('new_type')}"
        raise InputError(message)
    if idle and names is not None:
        warn(f"replacement does not improve some candidates ({reasons})")
    return found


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


def _new_chances(net: Network, part: Component, new_type: str | None) -> Chances:
    assert part.law is not None
    law, service = part.law, part.service
    with at(f"cable {part.name!r}" + ("" if new_type is None else f" as type {new_type!r}")):
        if new_type is not None:
            law, service = _retyped(net, law, service, new_type, keep_bundle=has_law(part.given))
        return _unworn(law).chances(net.time_years, Service(0.0, service.length_km))


def _retyped(
    net: Network, old: Law, own: Service, new_type: str, *, keep_bundle: bool
) -> tuple[Law, Service]:
    """The new type's law at the cable's length. A cable's own bundle keeps its shape, with new members."""
    given = net.types[new_type]
    service = Service(0.0, given.get("length_km") if own.length_km is None else own.length_km)
    law = law_of(given, net.types, service)
    assert law is not None
    if keep_bundle and isinstance(old, Bundle) and not isinstance(law, Bundle):
        members = tuple(_retyped(net, *member, new_type, keep_bundle=True) for member in old.members)
        return Bundle(members, old.needed), service
    return law, service


def _unworn(law: Law) -> Law:
    """`law` with every bundled cable inside it at age 0."""
    if isinstance(law, Bundle):
        members = tuple((_unworn(member), Service(0.0, own.length_km)) for member, own in law.members)
        return Bundle(members, law.needed)
    if isinstance(law, Modes):
        return Modes(tuple((name, _unworn(mode)) for name, mode in law.modes))
    return law


def _why_not(net: Network, part: Component, new_type: str | None) -> str:
    assert part.law is not None
    if part.out_of_service:
        return "out of service"
    wearing = [own for law, own in leaves(part.law, part.service) if not isinstance(law, Fixed | Exponential)]
    if new_type is None and not wearing:
        return "a fixed probability or a constant rate does not depend on age"
    if not net.time_years:
        return "the horizon is 0 years"
    if new_type is not None:
        return f"type {new_type!r} is no more reliable"
    return "no less reliable than when new" if any(own.age_years for own in wearing) else "age_years is 0"
