"""Check and resolve many components at once.

The results are those of `checked` and `component`, one by one. These are quicker because they work by
column: each distinct value is checked once, and cables that are alike share their law and its chances.
"""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import compress, repeat
from operator import is_, itemgetter
from typing import Any, NamedTuple, TypeVar

from netrel.checks import number
from netrel.errors import InputError, at
from netrel.laws.scalar import Chances, Fixed, Law, Service, complement
from netrel.network.components import Component, Kind, component
from netrel.network.properties.checks import PARAMETERS, probabilities
from netrel.network.properties.read_only import ReadOnlyDict, read_only
from netrel.network.properties.resolving import (
    CABLE_KEYS,
    LAWS,
    SIMPLE_LAWS,
    Properties,
    Types,
    checked,
    with_defaults,
)
from netrel.network.properties.table import PROPERTIES

_Key = TypeVar("_Key", bound=Hashable)
_Value = TypeVar("_Value")

_RANGE_CHECKS = (number, probabilities)
"""The checks that pass a whole column of floats if they pass its least and its greatest."""


class Stated(NamedTuple):
    """Components before they are resolved, as columns. Their properties have been checked."""

    kinds: Sequence[Kind]
    names: Sequence[str]
    givens: Sequence[Properties]
    ends: Sequence[tuple[Hashable, ...]]


def checked_rows(
    columns: Mapping[str, Sequence[object]], count: int, keys: tuple[str, ...] = CABLE_KEYS
) -> list[Properties]:
    """The checked and read-only properties of `count` components, from a column for each of their `keys`.

    >>> checked_rows({"length_km": [2.0, None], "from_device": ["none", "CB"]}, 2)
    [{'length_km': 2.0}, {'from_device': 'breaker'}]
    """
    rows: list[Properties] = [ReadOnlyDict() for _ in range(count)]
    with_a_law = 0
    for key, column in columns.items():
        values = _checked_column(key, column, keys)
        stated = [value is not None for value in values] if _has_gaps(values) else None
        holders = rows if stated is None else compress(rows, stated)
        _set_each(holders, key, values if stated is None else compress(values, stated))
        if key in LAWS:
            with_a_law += count if stated is None else sum(stated)
    several_laws = len(columns.keys() & LAWS) > 1
    if several_laws and with_a_law > sum(not row.keys().isdisjoint(LAWS) for row in rows):
        raise InputError("a cable has more than one failure law")
    return rows


def _has_gaps(values: Sequence[object]) -> bool:
    return any(map(is_, values, repeat(None)))


def _checked_column(key: str, values: Sequence[Any], keys: tuple[str, ...]) -> Sequence[object]:
    def check(value: object) -> object:
        return read_only(checked({key: value}, keys)).get(key)

    kinds = set(map(type, values)) - {type(None)}
    if kinds == {float} and key in keys and PROPERTIES[key].check in _RANGE_CHECKS:
        present = [value for value in values if value is not None]
        least = min(present)
        check(least)
        check(max(present))
        if not math.isnan(sum(present)):
            return values if least else [0.0 if value == 0 else value for value in values]  # never -0.0
    if len(kinds) == 1 and kinds <= {str, bool, int}:
        return _once_each(check, values)
    # Lists and tables cannot be hashed, and True equals 1. Their spellings tell them apart.
    spellings = list(map(repr, values))
    spelt = dict(zip(spellings, values, strict=True))
    return _once_each(lambda spelling: check(spelt[spelling]), spellings)


def _once_each(function: Callable[[_Key], _Value], keys: Sequence[_Key]) -> list[_Value]:
    """`function` of each key, called once for those that are equal."""
    distinct = dict.fromkeys(keys)
    if len(distinct) == len(keys):
        return list(map(function, keys))
    results = dict(zip(distinct, map(function, distinct), strict=True))
    return list(map(results.__getitem__, keys))


def _set_each(tables: Iterable[Properties], key: str, values: Iterable[object]) -> None:
    """Put a value into each of some read-only tables that are still being made."""
    deque(map(dict.__setitem__, tables, repeat(key), values), maxlen=0)


def components(stated: Stated, types: Types, years: float) -> list[Component]:
    """Resolve components against a network's types and horizon. An error names the one that is wrong."""
    groups = _alike(stated)
    if len(groups) == 1:
        return _resolved(stated, types, years)
    found: dict[int, Component] = {}
    for places in groups:
        group = Stated(*([column[place] for place in places] for column in stated))  # type: ignore[arg-type]
        found.update(zip(places, _resolved(group, types, years), strict=True))
    return list(map(found.__getitem__, range(len(found))))


def _alike(stated: Stated) -> list[list[int]]:
    """The places of the components that have the same kind, type, state of service and keys."""
    type_names = map(dict.get, stated.givens, repeat("type"))
    outages = map(dict.get, stated.givens, repeat("out_of_service"))
    groups = defaultdict(list)
    for place, shape in enumerate(
        zip(stated.kinds, type_names, outages, map(tuple, stated.givens), strict=True)
    ):
        groups[shape].append(place)
    return list(groups.values())


def _resolved(group: Stated, types: Types, years: float) -> list[Component]:
    """Resolve components that are alike. The first shows any fault that their keys and their type imply."""

    def one(kind: Kind, name: str, given: Properties, ends: tuple[Hashable, ...]) -> Component:
        try:
            return component(kind, name, given, ends, types, years)
        except InputError:
            with at(f"{kind} {name!r}"):
                raise

    first = one(group.kinds[0], group.names[0], group.givens[0], group.ends[0])
    if first.kind != "cable" or first.out_of_service or not _have_simple_laws(first, group.givens):
        return list(map(one, *group))
    givens = group.givens
    if set(map(type, givens)) != {ReadOnlyDict}:
        givens = list(map(read_only, givens))
    properties = _with_defaults(givens, types)
    services = _services(properties)
    laws, chances = _laws_and_chances(first, givens, services, years)
    return _assembled(
        Component,
        len(givens),
        kind=group.kinds,
        name=group.names,
        given=givens,
        properties=properties,
        law=laws,
        service=services,
        chances=chances,
        ends=group.ends,
    )


def _have_simple_laws(first: Component, givens: Sequence[Properties]) -> bool:
    """Whether each cable has no law, or one that is a single number or a table of numbers."""
    key = _law_key(first.properties)
    if key is None or (key in PARAMETERS and "combine" not in first.properties):
        return True
    holders = givens if key in first.given else [first.properties]
    return "combine" not in first.properties and set(map(type, map(itemgetter(key), holders))) == {float}


def _law_key(properties: Properties) -> str | None:
    return next((key for key in properties if key in LAWS), None)


def _with_defaults(givens: Sequence[Properties], types: Types) -> Sequence[Properties]:
    """The properties of cables that are alike, over their type's and with the cost of their length."""
    template = with_defaults(givens[0], types)
    is_priced = "cost_per_km" in template and "length_km" in template and "cost" not in givens[0]
    if template is givens[0] and not is_priced:
        return givens
    properties = list(map(ReadOnlyDict, repeat(template, len(givens))))
    deque(map(dict.update, properties, givens), maxlen=0)
    if is_priced:
        costs = [own["cost_per_km"] * own["length_km"] for own in properties]
        number("cost", max(costs))
        _set_each(properties, "cost", costs)
    return properties


def _services(properties: Sequence[Properties]) -> list[Service]:
    if properties[0].keys().isdisjoint(Service._fields):
        return [Service()] * len(properties)
    columns = (
        map(dict.get, properties, repeat(key), repeat(default))
        for key, default in Service._field_defaults.items()
    )
    return list(map(tuple.__new__, repeat(Service), zip(*columns, strict=True)))


def _laws_and_chances(
    first: Component, givens: Sequence[Properties], services: Sequence[Service], years: float
) -> tuple[Iterable[Law | None], Iterable[Chances | None]]:
    key = _law_key(first.given)
    if key is None:
        shared = first.law
        return repeat(shared), repeat(None) if shared is None else shared.chances_of_each(years, services)
    values = list(map(itemgetter(key), givens))
    laws: Sequence[Law]
    if isinstance(first.law, Fixed):
        others = list(map(complement, values))
        up, down = (values, others) if key == "reliability" else (others, values)
        return _assembled(Fixed, len(values), reliability=up, unreliability=down), zip(up, down, strict=True)
    make = SIMPLE_LAWS[key]
    if key in PARAMETERS:
        laws = _once_each(lambda items: make(dict(items)), [tuple(value.items()) for value in values])
    else:
        laws = _once_each(make, values)
    return laws, [law.chances(years, service) for law, service in zip(laws, services, strict=True)]


def _assembled(kind: type[_Value], count: int, /, **fields: Iterable[object]) -> list[_Value]:
    """Frozen objects with slots, from a column for each field. Their own constructor is much slower."""
    objects = list(map(object.__new__, repeat(kind, count)))
    for name, values in fields.items():
        deque(map(getattr(kind, name).__set__, objects, values), maxlen=0)
    return objects
