"""The properties of a cable, node, risk or type: checked once, for Python and for files alike."""

import numbers
from collections.abc import Callable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

from netrel.checks import flag, is_list, number, text
from netrel.errors import InputError, at, listing, unknown
from netrel.laws.covariance import check_parameters, covariance
from netrel.laws.scalar import Bundle, Exponential, Fixed, Law, Lognormal, Modes, Service, Weibull, complement

Properties = dict[str, Any]
Types = Mapping[str, Properties]

LAWS = (
    "reliability",
    "unreliability",
    "failures_per_year",
    "failures_per_100km_year",
    "weibull",
    "lognormal",
    "modes",
)
LAW_KEYS = (*LAWS, "uncertainty")
MEMBER_KEYS = (*LAW_KEYS, "type", "length_km", "age_years")
RISK_KEYS = (*MEMBER_KEYS, "combine", "repair_hours", "cost", "label", "out_of_service")
NODE_KEYS = (*RISK_KEYS, "position")
CABLE_KEYS = (*RISK_KEYS, "one_way", "risks")
TYPE_KEYS = tuple(key for key in CABLE_KEYS if key != "type")
PARAMETERS = {
    "weibull": ("shape", "scale_years", "location_years", "reference_km"),
    "lognormal": ("median_years", "sigma", "reference_km"),
}
"""The keys of each law that is a table of numbers. The first two are required."""
FLAT_KEYS = {f"{law}_{key}": (law, key) for law, keys in PARAMETERS.items() for key in keys}
"""Those keys as a column or an attribute has them, such as weibull_shape."""
UNCERTAINTY_KEYS = ("parameters", "log_covariance")

MAX_NESTING = 8
"""How deep bundles and modes may lie within one another."""


def keyed(given: object, allowed: tuple[str, ...], required: tuple[str, ...] = ()) -> Mapping[str, Any]:
    """`given`, once it is known to be a table with the `required` keys and none but the `allowed`."""
    if not isinstance(given, dict | Mapping):
        raise InputError(f"expected a table with keys such as {listing(allowed[:3])}, not {given!r}")
    for key in given:
        if key not in allowed:
            raise unknown("key", key, allowed)
    for key in required:
        if key not in given:
            raise InputError(f"{key} is missing")
    return given


def checked(given: object, allowed: tuple[str, ...], depth: int = 0) -> Properties:
    """A copy of `given` as plain data that a model file can hold. None means not given.

    Under `law`, a fit or its law may stand for the keys that it holds.
    """
    _limit_nesting(depth)
    result: Properties = {}
    for key, value in keyed(_spelt_out(given), allowed).items():
        if value is None:
            continue
        if key in ("reliability", "unreliability"):
            result[key] = _probabilities(key, value, depth)
        elif key == "modes":
            result[key] = _modes(value, depth)
        else:
            result[key] = _CHECKS.get(key, number)(key, value)
    laws = [key for key in result if key in LAWS]
    if len(laws) > 1:
        raise InputError(f"give one failure law, not {listing(laws)}; laws that compete go under 'modes'")
    if "uncertainty" in result:
        with at("uncertainty"):
            if not laws:
                raise InputError("there is no failure law beside it")
            check_parameters(result["uncertainty"]["parameters"], {laws[0]: result[laws[0]]})
    return result


def fallback_law(reliability: float | None, failures_per_100km_year: float | None) -> Properties:
    """The law for the cables that have none, if either is given."""
    if reliability is not None and failures_per_100km_year is not None:
        raise InputError("give reliability or failures_per_100km_year, not both")
    return checked({"reliability": reliability, "failures_per_100km_year": failures_per_100km_year}, LAW_KEYS)


def _spelt_out(given: Any) -> object:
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


def has_law(properties: Properties) -> bool:
    return any(key in LAWS for key in properties)


def service_of(properties: Properties, outer: Service = Service()) -> Service:  # noqa: B008
    return Service(properties.get("age_years", outer.age_years), properties.get("length_km", outer.length_km))


def law_of(properties: Properties, types: Types, service: Service, depth: int = 0) -> Law | None:
    """The failure law that checked properties describe, if any."""
    _limit_nesting(depth)
    key = next((key for key in properties if key in LAWS), None)
    if key is None:
        return None
    value, combine = properties[key], properties.get("combine", "mean")
    size = len(value) if isinstance(value, list) else 1
    needed = {"mean": None, "any": 1, "all": size}.get(combine, combine)
    if needed is not None and needed > size:
        raise InputError(f"combine = {needed} needs that many cables, and the bundle has {size}")
    if isinstance(value, list):
        members = [item if isinstance(item, dict) else {key: item} for item in value]
        return Bundle(tuple(_part(member, types, service, depth) for member in members), needed)
    if key == "modes":
        return Modes(tuple((name, _part(mode, types, service, depth)[0]) for name, mode in value.items()))
    return _SIMPLE_LAWS[key](value)


def _part(own: Properties, types: Types, outer: Service, depth: int) -> tuple[Law, Service]:
    properties = with_defaults(own, types)
    refuse_routing(properties, "a cable within a bundle")
    service = service_of(properties, outer)
    law = law_of(properties, types, service, depth + 1)
    if law is None:
        raise InputError(f"a cable of the bundle has no failure law: {own!r}")
    return law, service


_SIMPLE_LAWS: dict[str, Callable[[Any], Law]] = {
    "reliability": lambda p: Fixed(p, complement(p)),
    "unreliability": lambda q: Fixed(complement(q), q),
    "failures_per_year": Exponential,
    "failures_per_100km_year": lambda rate: Exponential(rate, reference_km=100.0),
    "weibull": lambda parameters: Weibull(**parameters),
    "lognormal": lambda parameters: Lognormal(**parameters),
}


def _probabilities(key: str, value: Any, depth: int) -> float | list[float | Properties]:
    if isinstance(value, float) or not is_list(value):
        return number(key, value, most=1)
    members: list[float | Properties] = []
    for place, item in enumerate(value, 1):
        with at(f"{key}, item {place}"):
            table = isinstance(item, Mapping)
            members.append(checked(item, MEMBER_KEYS, depth + 1) if table else number(key, item, most=1))
    if not members:
        raise InputError(f"{key} is an empty list")
    return members


def _modes(value: object, depth: int) -> dict[str, Properties]:
    if not isinstance(value, Mapping) or not value:
        raise InputError(f"modes must be a table of named failure laws, not {value!r}")
    modes = {}
    for name, mode in value.items():
        with at(f"mode {name!r}"):
            modes[text("the name", name)] = checked(mode, LAW_KEYS, depth + 1)
            if not modes[name]:
                raise InputError(f"no failure law; give one of {listing(LAWS)}")
    return modes


def _parameters(key: str, value: object) -> Properties:
    with at(key):
        given = keyed(value, PARAMETERS[key], required=PARAMETERS[key][:2])
        return {name: number(name, item, positive=name != "location_years") for name, item in given.items()}


def _uncertainty(key: str, value: object) -> Properties:
    with at(key):
        given = keyed(value, UNCERTAINTY_KEYS, required=UNCERTAINTY_KEYS)
        paths = [text("each of parameters", path) for path in _items("parameters", given["parameters"])]
        rows = [
            _items("each row of log_covariance", row)
            for row in _items("log_covariance", given["log_covariance"])
        ]
        return {"parameters": paths, "log_covariance": covariance(rows, len(paths))}


def _items(key: str, value: Any) -> list[Any]:
    if not is_list(value) or isinstance(value, set | frozenset) or not (items := list(value)):
        raise InputError(f"{key} must be a list that is not empty, not {value!r}")
    return items


def _combine(key: str, value: object) -> str | int:
    if isinstance(value, str) and value in ("mean", "all", "any"):
        return value
    if isinstance(value, numbers.Integral) and not isinstance(value, bool) and int(value) >= 1:
        return int(value)
    raise InputError(f"{key} must be 'mean', 'all', 'any' or a whole number from 1, not {value!r}")


def _names(key: str, value: Any) -> list[str]:
    names = sorted(value, key=str) if isinstance(value, set | frozenset) else value
    return list(
        dict.fromkeys(text(f"each of {key}", name) for name in (names if is_list(names) else [names]))
    )


def _position(key: str, value: Any) -> list[float]:
    pair = list(value) if is_list(value) else []
    if len(pair) != 2 or not all(isinstance(x, numbers.Real) and abs(x) < 1e300 for x in pair):  # type: ignore[operator]
        raise InputError(f"{key} must be two numbers, x and y, not {value!r}")
    return [float(x) for x in pair]


_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    **dict.fromkeys(PARAMETERS, _parameters),
    "uncertainty": _uncertainty,
    "combine": _combine,
    "one_way": flag,
    "out_of_service": flag,
    "risks": _names,
    "position": _position,
    "type": text,
    "label": text,
}
