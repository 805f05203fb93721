"""Check the properties of a cable, node, risk or type, and find the failure law that they describe.

Python calls and files are checked alike. Which properties there are is in `table`.
"""

from collections.abc import Callable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

from netrel.checks import number
from netrel.errors import InputError, at, listing, unknown
from netrel.laws.covariance import check_parameters
from netrel.laws.scalar import Bundle, Exponential, Fixed, Law, Lognormal, Modes, Service, Weibull, complement
from netrel.network.properties.checks import PARAMETERS as PARAMETERS
from netrel.network.properties.checks import keyed as keyed
from netrel.network.properties.table import COORDINATES, PROPERTIES, Holder, keys_of
from netrel.network.properties.table import FLAT_KEYS as FLAT_KEYS

Properties = dict[str, Any]
"""Values by key. The type of each is whatever its check in `PROPERTIES` returns."""
Types = Mapping[str, Properties]

LAWS = tuple(key for key, entry in PROPERTIES.items() if entry.is_law)
LAW_KEYS = keys_of("mode")
"""The laws, and what goes with one wherever it stands."""
RISK_KEYS = keys_of("risk")
NODE_KEYS = keys_of("node")
CABLE_KEYS = keys_of("cable")
TYPE_KEYS = keys_of("type")
_KEYS = {"cable": CABLE_KEYS, "node": NODE_KEYS, "risk": RISK_KEYS}
_INTERDEPENDENT = frozenset((*LAW_KEYS, "law"))
"""The keys that cannot be checked apart from the others."""

MAX_NESTING = 8
"""How deep bundles and modes may lie within one another.

Real models need two or three levels. The limit keeps a table that holds itself from exhausting the stack.
"""


def checked(given: object, allowed: tuple[str, ...], depth: int = 0) -> Properties:
    """A copy of `given` as plain data that a model file can hold. None means not given.

    Under `law`, a fit or its law may stand for the keys that it holds.
    """
    _limit_nesting(depth)
    result: Properties = {}
    for key, value in keyed(_spelt_out(given), allowed).items():
        if value is None:
            continue
        entry = PROPERTIES[key]
        plain = entry.check(key, value)
        if plain is not None:
            result[key] = _checked_within(key, plain, entry.holds, depth + 1) if entry.holds else plain
    laws = [key for key in result if key in LAWS]
    if len(laws) > 1:
        raise InputError(f"give one failure law, not {listing(laws)}; laws that compete go under 'modes'")
    if "uncertainty" in result:
        with at("uncertainty"):
            if not laws:
                raise InputError("there is no failure law beside it")
            check_parameters(result["uncertainty"]["parameters"], {laws[0]: result[laws[0]]})
    return result


def checked_changes(new: Properties, old: Properties, holder: Holder) -> Properties:
    """`new`, checked. What it has in common with the checked properties `old` is not checked again."""
    if new is old:
        return old
    changes = {key: value for key, value in new.items() if value is None or old.get(key) is not value}
    if "uncertainty" in new or not _INTERDEPENDENT.isdisjoint(changes):
        return checked(new, _KEYS[holder])
    result = dict(new)
    for key, value in keyed(changes, _KEYS[holder]).items():
        result[key] = None if value is None else PROPERTIES[key].check(key, value)
        if result[key] is None:
            del result[key]
    return result


def _checked_within(key: str, value: object, holder: Holder, depth: int) -> object:
    """`value` with the tables in it checked: the members of a bundle, or the laws of named modes."""
    if isinstance(value, list):
        for index, member in enumerate(value):
            if isinstance(member, Mapping):
                with at(f"{key}, item {index + 1}"):
                    value[index] = checked(member, keys_of(holder), depth)
    elif isinstance(value, dict):
        for name, mode in value.items():
            with at(f"{holder} {name!r}"):
                value[name] = checked(mode, keys_of(holder), depth)
                if not value[name]:
                    raise InputError(f"no failure law; give one of {listing(LAWS)}")
    return value


def fallback_law(reliability: float | None, failures_per_100km_year: float | None) -> Properties:
    """The law for the cables that have none, if either is given."""
    if reliability is not None and failures_per_100km_year is not None:
        raise InputError("give reliability or failures_per_100km_year, not both")
    return checked({"reliability": reliability, "failures_per_100km_year": failures_per_100km_year}, LAW_KEYS)


def _spelt_out(given: object) -> object:
    """`given`, with the keys of its `law` in that one's place."""
    if not isinstance(given, dict | Mapping) or "law" not in given:
        return given
    own = {key: value for key, value in given.items() if key != "law" and value is not None}
    if given["law"] is None:
        return own
    law = getattr(given["law"], "law", given["law"])
    if not isinstance(law, Mapping) or not law:
        kind = type(given["law"]).__name__
        raise InputError(f"law must be a result that has a failure law, or that law; this {kind} is neither")
    with at("law"):
        keyed(law, TYPE_KEYS)
    if both := [key for key in own if key in law or key in LAWS]:
        raise InputError(f"give law or {listing(both)}, not both")
    return {**law, **own}


def _limit_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"failure laws are nested more than {MAX_NESTING} deep")


def tables_within(given: Properties) -> Iterator[Properties]:
    """Checked properties, then those of every mode and bundled cable inside them."""
    yield given
    for key in ("reliability", "unreliability"):
        if isinstance(given.get(key), list):
            for item in given[key]:
                if isinstance(item, dict):
                    yield from tables_within(item)
    for mode in given.get("modes", {}).values():
        yield from tables_within(mode)


def in_order(types: object) -> dict[str, Properties]:
    """A table of types, checked, with each after the types that its bundles name."""
    if not isinstance(types, Mapping):
        raise InputError('types must be a table of named types, each as in [type."name"]')
    found = {}
    for name, given in types.items():
        with at(f"type {name!r}"):
            found[name] = checked(keyed(given, TYPE_KEYS), TYPE_KEYS)  # a file has no key "law"
    uses = {
        name: [table["type"] for table in tables_within(given) if table.get("type") in found]
        for name, given in found.items()
    }
    try:
        return {name: found[name] for name in TopologicalSorter(uses).static_order()}
    except CycleError as error:
        raise InputError(f"type {error.args[1][0]!r}: its bundle holds a cable of the same type") from None


def refuse_routing(properties: Properties, what: str) -> None:
    """Refuse a direction or risks that came, by way of a type, to something that cannot honour them."""
    for key in ("risks", "one_way"):
        if properties.get(key):
            raise InputError(f"type {properties['type']!r} sets {key}, which {what} cannot have")


def with_defaults(own: Properties, types: Types) -> Properties:
    """`own` over the defaults of its type. An own law replaces the type's law whole."""
    if "type" not in own:
        return own
    if own["type"] not in types:
        raise unknown("type", own["type"], types)
    replaced = (*LAW_KEYS, "combine") if has_law(own) else ()
    return {key: value for key, value in types[own["type"]].items() if key not in replaced} | own


def with_position(properties: Properties) -> Properties:
    """A node's properties, with a `position` from its coordinates unless it states one."""
    for first, second in COORDINATES:
        if (first in properties) != (second in properties):
            raise InputError(f"give both {first} and {second}, or neither")
        if first in properties and "position" not in properties:
            properties = properties | {"position": [properties[first], properties[second]]}
    return properties


def with_cost(properties: Properties, own: Properties) -> Properties:
    """A cable's properties, with a `cost` from its length unless it has a cost of its `own`."""
    if "cost" in own or "cost_per_km" not in properties or "length_km" not in properties:
        return properties
    return properties | {"cost": number("cost", properties["cost_per_km"] * properties["length_km"])}


def has_law(properties: Properties) -> bool:
    """Whether these state a failure law themselves, rather than by way of a type."""
    return not properties.keys().isdisjoint(LAWS)


def service_of(properties: Properties, outer: Service = Service()) -> Service:  # noqa: B008
    """The age and length that these state. A bundle's member takes what it lacks from `outer`."""
    return Service(properties.get("age_years", outer.age_years), properties.get("length_km", outer.length_km))


def law_of(properties: Properties, types: Types, service: Service, depth: int = 0) -> Law | None:
    """The failure law that checked properties describe, if any."""
    _limit_nesting(depth)
    key = next((key for key in properties if key in LAWS), None)
    if key is None:
        return None
    value = properties[key]
    size = len(value) if isinstance(value, list) else 1
    needed = _needed(properties.get("combine", "mean"), size)
    if isinstance(value, list):
        members = [item if isinstance(item, dict) else {key: item} for item in value]
        return Bundle(tuple(_part(member, types, service, depth) for member in members), needed)
    if key == "modes":
        modes = []
        for name, mode in value.items():
            law, _ = _part(mode, types, service, depth)
            modes.append((name, law))
        return Modes(tuple(modes))
    return SIMPLE_LAWS[key](value)


def _needed(combine: str | int, size: int) -> int | None:
    """How many of a bundle's `size` cables must work. None stands for their mean."""
    if combine == "mean":
        return None
    if isinstance(combine, str):
        return 1 if combine == "any" else size
    if combine > size:
        raise InputError(f"combine = {combine} needs that many cables, and the bundle has {size}")
    return combine


def _part(own: Properties, types: Types, outer: Service, depth: int) -> tuple[Law, Service]:
    """The law and the service of a bundle's member, or of a mode."""
    properties = with_defaults(own, types)
    refuse_routing(properties, "a cable within a bundle")
    service = service_of(properties, outer)
    law = law_of(properties, types, service, depth + 1)
    if law is None:
        raise InputError(f"a cable of the bundle has no failure law: {own!r}")
    return law, service


SIMPLE_LAWS: dict[str, Callable[[Any], Law]] = {
    "reliability": lambda p: Fixed(p, complement(p)),
    "unreliability": lambda q: Fixed(complement(q), q),
    "failures_per_year": Exponential,
    "failures_per_100km_year": lambda rate: Exponential(rate, reference_km=100.0),
    "weibull": lambda parameters: Weibull(**parameters),
    "lognormal": lambda parameters: Lognormal(**parameters),
}
