"""The checks that the table of properties names. Each takes a key and a value, and returns plain data."""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeGuard

from netrel.checks import is_list, number, text
from netrel.errors import InputError, at, listing, unknown
from netrel.laws.covariance import covariance

PARAMETERS = {
    "weibull": ("shape", "scale_years", "location_years", "reference_km"),
    "lognormal": ("median_years", "sigma", "reference_km"),
}
"""The keys of each law that is a table of numbers. The first two are required."""

UNCERTAINTY_KEYS = ("parameters", "log_covariance")

_MAX_COORDINATE = 1e300
"""Beyond this, the difference between two coordinates could overflow when a diagram is laid out."""


def keyed(given: object, allowed: Sequence[str], required: Sequence[str] = ()) -> Mapping[str, Any]:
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


def probabilities(key: str, value: object) -> float | list[object]:
    """One probability, or a bundle: a list of probabilities and tables. The tables are left unchecked."""
    if isinstance(value, float) or not _has_items(value):
        return number(key, value, most=1)
    members: list[object] = []
    for place, item in enumerate(value, 1):
        with at(f"{key}, item {place}"):
            members.append(item if isinstance(item, Mapping) else number(key, item, most=1))
    if not members:
        raise InputError(f"{key} is an empty list")
    return members


def modes(key: str, value: object) -> dict[str, object]:
    """Failure laws by name. The laws themselves are left unchecked."""
    if not isinstance(value, Mapping) or not value:
        raise InputError(f"{key} must be a table of named failure laws, not {value!r}")
    named = {}
    for name, mode in value.items():
        with at(f"mode {name!r}"):
            named[text("the name", name)] = mode
    return named


def parameters(key: str, value: object) -> dict[str, float]:
    """The parameters of the law that `key` names."""
    with at(key):
        given = keyed(value, PARAMETERS[key], required=PARAMETERS[key][:2])
        return {name: number(name, item, positive=name != "location_years") for name, item in given.items()}


def uncertainty(key: str, value: object) -> dict[str, object]:
    """Paths to some parameters of a law, and the covariance of their logarithms."""
    with at(key):
        given = keyed(value, UNCERTAINTY_KEYS, required=UNCERTAINTY_KEYS)
        paths = [text("each of parameters", path) for path in _items("parameters", given["parameters"])]
        rows = [
            _items("each row of log_covariance", row)
            for row in _items("log_covariance", given["log_covariance"])
        ]
        return {"parameters": paths, "log_covariance": covariance(rows, len(paths))}


def combine(key: str, value: object) -> str | int:
    """How many cables of a bundle must work."""
    if isinstance(value, str) and value in ("mean", "all", "any"):
        return value
    if isinstance(value, numbers.Integral) and not isinstance(value, bool) and int(value) >= 1:
        return int(value)
    raise InputError(f"{key} must be 'mean', 'all', 'any' or a whole number from 1, not {value!r}")


def names(key: str, value: object) -> list[str]:
    """One name or several, as a list that holds each once."""
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    items = value if _has_items(value) else [value]
    return list(dict.fromkeys(text(f"each of {key}", name) for name in items))


def position(key: str, value: object) -> list[float]:
    """Two coordinates."""
    items = list(value) if _has_items(value) else []
    pair = [float(item) for item in items if _is_coordinate(item)]
    if len(items) != 2 or len(pair) != 2:
        raise InputError(f"{key} must be two numbers, x and y, not {value!r}")
    return pair


def coordinate(key: str, value: object) -> float:
    """A number of either sign."""
    if isinstance(value, bool) or not _is_coordinate(value):
        raise InputError(f"{key} must be a finite number, not {value!r}")
    return float(value)


def degrees(key: str, value: object) -> float:
    """A longitude or a latitude. Some maps count longitudes from 0 to 360."""
    angle = coordinate(key, value)
    least, most = (-90, 90) if key == "latitude" else (-180, 360)
    if not least <= angle <= most:
        raise InputError(
            f"{key} must be from {least} to {most} degrees, not {angle!r}; other coordinates are x and y"
        )
    return angle


def geometry(key: str, value: object) -> list[list[float]]:
    """The points of a line."""
    points = [position(f"each point of {key}", point) for point in _items(key, value)]
    if len(points) < 2:
        raise InputError(f"{key} must have two points or more, not {value!r}")
    return points


def _is_coordinate(value: object) -> TypeGuard[numbers.Real]:
    return isinstance(value, numbers.Real) and abs(value) < _MAX_COORDINATE  # type: ignore[operator]


def _has_items(value: object) -> TypeGuard[Iterable[object]]:
    return is_list(value)


def _items(key: str, value: object) -> list[object]:
    """The items of a list that has an order and is not empty."""
    ordered = not isinstance(value, set | frozenset)
    items = list(value) if ordered and _has_items(value) else []
    if not items:
        raise InputError(f"{key} must be a list that is not empty, not {value!r}")
    return items
