"""Carry the uncertainty of fitted laws to intervals on the supply indices.

An index is a sum with one part S for each fitted law. The delta method takes `ln S` as linear in the
logarithms of the law's parameters, so each part is lognormal, and the parts are drawn and added. A fit's
covariance holds only near its estimate. Evaluating the law at far draws of a poorly known shape would give
rates that the records rule out.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from netrel.analysis.supply.faults import Cause, causes_of, rate_of
from netrel.analysis.supply.grid import Floats
from netrel.analysis.supply.results import SupplyUncertainty
from netrel.analysis.supply.study import Study
from netrel.analysis.uncertainty import law_keys, shifted, uncertain_laws
from netrel.arguments import argument
from netrel.errors import LimitError
from netrel.laws.scalar import Bundle, Law, Modes, Service
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.network.properties.resolving import LAW_KEYS, Properties, Types, law_of

MAX_DRAWS = 1_000_000

_STEP = 1e-6
"""The step of the derivatives, in standard deviations."""
_YOUNGEST = 0.5
"""The derivatives take a new cable at this age, since the hazard at 0 jumps as a shape passes 1."""


class _Group(NamedTuple):
    """Components that share a law, with their places among all."""

    given: Properties
    parts: list[Component]
    places: list[int]


@dataclass
class _Part:
    """What one fitted law adds to each index.

    `smooth` is the same with new cables at `_YOUNGEST`. `slopes` is its change for a standard deviation along
    each of the `directions`, which are the rows of a root of the law's covariance.
    """

    directions: Floats
    value: Floats
    smooth: Floats
    slopes: Floats


def uncertainty_of(net: Network, study: Study, draws: int, seed: int) -> SupplyUncertainty | None:
    """The central 95 % of each index that the study has. None if no law states an uncertainty."""
    if draws > MAX_DRAWS:
        raise LimitError(f"{argument('draws')} may be at most {MAX_DRAWS:,}")
    indices = [index for index in ("saifi", "saidi", "maifi", "ens") if study.has(index)]
    groups = _uncertain_groups(net)
    if not (indices and groups):
        return None
    weights = np.array([study.per_fault(index) for index in indices])
    parts: dict[str, _Part] = {}
    for group in groups:
        _add_to_parts(parts, group, net.types, study, weights)

    rng = np.random.default_rng(seed)
    scores = [NormalDist().inv_cdf((draw + 0.5) / draws) for draw in range(draws)]
    drawn = np.tile([study.value(index) for index in indices], (draws, 1))
    for part in parts.values():
        log_slopes = np.divide(
            part.slopes, part.smooth, out=np.zeros_like(part.slopes), where=part.smooth > 0
        )
        normal = rng.permuted(np.tile(scores, (len(log_slopes), 1)), axis=1)
        drawn += part.value * np.expm1(np.minimum(normal.T @ log_slopes, 100))
    each = dict(zip(indices, np.maximum(drawn, 0).T, strict=True))
    if "saifi" in each and each["saifi"].all():
        each["caidi"] = each["saidi"] / each["saifi"]

    def interval(index: str) -> tuple[float, float] | None:
        if index not in each:
            return None
        low, high = np.quantile(each[index], (0.025, 0.975)).tolist()
        return low, high

    return SupplyUncertainty(
        interval("saifi"),
        interval("saidi"),
        interval("caidi"),
        interval("maifi"),
        interval("ens"),
        draws,
        seed,
    )


def _uncertain_groups(net: Network) -> list[_Group]:
    groups: dict[object, _Group | None] = {}
    own_law = frozenset(LAW_KEYS)
    has_types, types = any(any(uncertain_laws(own, net.types)) for own in net.types.values()), net.types
    for place, part in enumerate(net.components.values()):
        given, law = part.given, part.law
        is_compound = isinstance(law, Modes | Bundle)
        if not (is_compound or "uncertainty" in given or has_types) or part.out_of_service:
            continue
        key: object = given.get("type")
        if not own_law.isdisjoint(given) or "combine" in given:
            key = (key, repr(law_keys(given)))
        if is_compound and _holds_bundle(law):  # its cables take its age and length
            key = (key, part.service)
        if key not in groups:
            is_uncertain = any(uncertain_laws(part.properties, types))
            groups[key] = _Group(law_keys(part.properties), [], []) if is_uncertain else None
        if group := groups[key]:
            group.parts.append(part)
            group.places.append(place)
    return [group for group in groups.values() if group]


def _holds_bundle(law: Law | None) -> bool:
    if isinstance(law, Modes):
        return any(_holds_bundle(mode) for _, mode in law.modes)
    return isinstance(law, Bundle)


def _add_to_parts(
    parts: dict[str, _Part], group: _Group, types: Types, study: Study, weights: Floats
) -> None:
    """Add what a group owes to each fitted law. `weights` go by index, set of faults and component."""
    causes = _causes(group, group.given, types)
    for key, law in {_key(law): law for law in uncertain_laws(group.given, types)}.items():
        if key not in parts:
            variances, axes = np.linalg.eigh(law["uncertainty"]["log_covariance"])
            directions = (axes * np.sqrt(np.maximum(variances, 0))).T
            value, smooth = np.zeros((2, len(weights)))
            parts[key] = _Part(directions, value, smooth, np.zeros((len(directions), len(weights))))
        part = parts[key]
        for cause, *moved in zip(causes, *_moved(group, types, key, part.directions), strict=True):
            if all(other == cause for other in moved):
                continue
            own = _weights_of(cause, group, study, weights)
            services = [
                cause.service if _holds_bundle(group.parts[0].law) else part.service for part in group.parts
            ]
            part.value += own @ _rates(cause.law, services)
            services = [
                service if service.age_years else service._replace(age_years=_YOUNGEST)
                for service in services
            ]
            rates = _rates(cause.law, services)
            part.smooth += own @ rates
            part.slopes += [own @ (_rates(other.law, services) - rates) / _STEP for other in moved]


def _key(law: Properties) -> str:
    """Equal laws come from one fit."""
    return json.dumps(law, sort_keys=True)


def _causes(group: _Group, given: Properties, types: Types) -> list[Cause]:
    service = group.parts[0].service
    law = law_of(given, types, service)
    assert law is not None
    return list(causes_of(law, service, given, types))


def _moved(group: _Group, types: Types, key: str, directions: Floats) -> Iterator[list[Cause]]:
    """The group's causes after a step of the fitted law `key` along each direction."""

    def shift_of(step: Floats, law: Properties) -> list[float]:
        return step.tolist() if _key(law) == key else [0.0] * len(law["uncertainty"]["parameters"])

    for direction in directions:
        shift = partial(shift_of, _STEP * direction)
        named = types
        if _holds_bundle(group.parts[0].law) or "modes" in group.given:
            named = {name: shifted(given, shift) for name, given in types.items()}
        yield _causes(group, shifted(group.given, shift), named)


def _weights_of(cause: Cause, group: _Group, study: Study, weights: Floats) -> Floats:
    """What one failure a year from this cause adds to each index, for each component of the group."""
    own = weights[:, :, group.places]
    if len(study.faults) == 1:
        return cause.share * own[:, 0]
    hours = [
        part.properties.get("repair_hours") if cause.repair_hours is None else cause.repair_hours
        for part in group.parts
    ]
    sets = np.array([faults.repair_hours[group.places] for faults in study.faults]) == np.array(hours, float)
    return cause.share * own[:, sets.argmax(axis=0), np.arange(len(hours))]


def _rates(law: Law, services: Sequence[Service]) -> Floats:
    return np.array([rate_of(law, service) for service in services])
