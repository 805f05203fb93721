"""The properties of a cable, node, risk or type: checked once, for Python and for files alike."""

import numbers
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from netrel.errors import InputError, at, listing, number, unknown
from netrel.life.laws import Bundle, Exponential, Fixed, Law, Modes, Service, Weibull, complement

Properties = dict[str, Any]
Types = Mapping[str, Properties]

LAW_KEYS = (
    "reliability",
    "unreliability",
    "failures_per_year",
    "failures_per_100km_year",
    "weibull",
    "modes",
)
MEMBER_KEYS = (*LAW_KEYS, "type", "length_km", "age_years")
RISK_KEYS = (*MEMBER_KEYS, "combine", "repair_hours", "cost", "label")
NODE_KEYS = (*RISK_KEYS, "position")
CABLE_KEYS = (*RISK_KEYS, "one_way", "risks")
TYPE_KEYS = tuple(key for key in CABLE_KEYS if key != "type")

MAX_NESTING = 8
"""How deep bundles and modes may lie within one another."""


def checked(given: object, allowed: tuple[str, ...], depth: int = 0) -> Properties:
    """A copy of `given` as plain data that a model file can hold. None means not given."""
    if not isinstance(given, Mapping):
        raise InputError(f"expected a table of properties, not {given!r}")
    if depth > MAX_NESTING:
        raise InputError(f"failure laws are nested more than {MAX_NESTING} deep")
    result: Properties = {}
    for key, value in given.items():
        if key not in allowed:
            raise unknown("key", key, allowed)
        if value is None:
            continue
        if key in ("reliability", "unreliability"):
            result[key] = _probabilities(key, value, depth)
        elif key == "modes":
            result[key] = _modes(value, depth)
        else:
            result[key] = _CHECKS.get(key, number)(key, value)
    laws = [key for key in result if key in LAW_KEYS]
    if len(laws) > 1:
        raise InputError(f"give one failure law, not {listing(laws)}; laws that compete go under 'modes'")
    return result


def with_defaults(own: Properties, types: Types) -> Properties:
    """`own` over the defaults of its type. An own law replaces the type's law whole."""
    if "type" not in own:
        return own
    if own["type"] not in types:
        raise unknown("type", own["type"], types)
    replaced = (*LAW_KEYS, "combine") if has_law(own) else ()
    return {key: value for key, value in types[own["type"]].items() if key not in replaced} | own


def has_law(properties: Properties) -> bool:
    return any(key in LAW_KEYS for key in properties)


def service_of(properties: Properties, outer: Service = Service()) -> Service:  # noqa: B008
    return Service(properties.get("age_years", outer.age_years), properties.get("length_km", outer.length_km))


def law_of(properties: Properties, types: Types, service: Service) -> Law | None:
    """The failure law that checked properties describe, if any."""
    key = next((key for key in properties if key in LAW_KEYS), None)
    if key is None:
        return None
    value, combine = properties[key], properties.get("combine", "mean")
    size = len(value) if isinstance(value, list) else 1
    needed = {"mean": None, "any": 1, "all": size}.get(combine, combine)
    if needed is not None and needed > size:
        raise InputError(f"combine = {needed} needs that many cables, and the bundle has {size}")
    if isinstance(value, list):
        members = [item if isinstance(item, dict) else {key: item} for item in value]
        return Bundle(tuple(_part(member, types, service) for member in members), needed)
    if key == "modes":
        return Modes(tuple((name, _part(mode, types, service)[0]) for name, mode in value.items()))
    return _SIMPLE_LAWS[key](value)


def _part(own: Properties, types: Types, outer: Service) -> tuple[Law, Service]:
    properties = with_defaults(own, types)
    service = service_of(properties, outer)
    law = law_of(properties, types, service)
    if law is None:
        raise InputError(f"a cable of the bundle has no failure law: {own!r}")
    return law, service


_SIMPLE_LAWS: dict[str, Callable[[Any], Law]] = {
    "reliability": lambda p: Fixed(p, complement(p)),
    "unreliability": lambda q: Fixed(complement(q), q),
    "failures_per_year": Exponential,
    "failures_per_100km_year": lambda rate: Exponential(rate, reference_km=100.0),
    "weibull": lambda parameters: Weibull(**parameters),
}


def is_list(value: object) -> bool:
    """Whether `value` holds several items, as a list, tuple or array does."""
    several = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    return several and getattr(value, "ndim", 1) > 0


def text(key: str, value: object) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{key} must be text that is not empty, not {value!r}")
    return str(value)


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
                raise InputError(f"no failure law; give one of {listing(LAW_KEYS)}")
    return modes


def _weibull(key: str, value: object) -> Properties:
    required, optional = ("shape", "scale_years"), ("location_years", "reference_km")
    if not isinstance(value, Mapping):
        raise InputError(f"{key} must be a table with {listing(required)}, not {value!r}")
    with at(key):
        for name in value:
            if name not in required + optional:
                raise unknown("key", name, required + optional)
        for name in required:
            if name not in value:
                raise InputError(f"{name} is missing")
        return {name: number(name, item, positive=name != "location_years") for name, item in value.items()}


def _combine(key: str, value: object) -> str | int:
    if isinstance(value, str) and value in ("mean", "all", "any"):
        return value
    if isinstance(value, numbers.Integral) and not isinstance(value, bool) and int(value) >= 1:
        return int(value)
    raise InputError(f"{key} must be 'mean', 'all', 'any' or a whole number from 1, not {value!r}")


def flag(key: str, value: object) -> bool:
    if is_list(value) or value not in (True, False):
        raise InputError(f"{key} must be true or false, not {value!r}")
    return bool(value)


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
    "weibull": _weibull,
    "combine": _combine,
    "one_way": flag,
    "risks": _names,
    "position": _position,
    "type": text,
    "label": text,
}
