"""How often each component fails at its present age, and how long its repair takes."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from netrel.analysis.availability.repair import (
    INFINITE,
    NO_RATE,
    NO_REPAIR,
    ZERO,
    settle_remarks,
    stated_members,
)
from netrel.analysis.supply.grid import Floats
from netrel.laws.rates import members_of, wears
from netrel.laws.scalar import Bundle, Law, Lifetime, Modes, Service
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.network.properties.resolving import Properties, Types


class Faults(NamedTuple):
    """For each component, failures a year and the hours that each takes to repair."""

    rates: Floats
    repair_hours: Floats


class Cause(NamedTuple):
    """A simple law within modes and bundles, and the `share` of its failures that are the component's."""

    law: Law
    service: Service
    share: float
    repair_hours: float | None


def rate_of(law: Law, service: Service) -> float:
    """The failures a year at the present age: the hazard. NaN for a stated probability, which has none.

    Where the hazard is infinite, as for a new cable with a Weibull shape below 1, it is the mean over the
    coming year. A bundle that has a cable to spare survives any one fault, so its rate is 0.

    >>> from netrel.laws.scalar import Weibull
    >>> rate_of(Weibull(2, 10), Service(age_years=5)), rate_of(Weibull(0.5, 4), Service())
    (0.1, 0.5)
    """
    if isinstance(law, Lifetime):
        lengths, hazard = law.lengths(service), law.hazard(service.age_years)
        if hazard == math.inf and service.age_years <= getattr(law, "location_years", 0.0):
            hazard = law.hazard_gained(service.age_years, 1.0)
        return lengths * hazard if lengths else 0.0
    if isinstance(law, Modes | Bundle):
        share = share_of_members(law)
        return share * sum(rate_of(*member) for member in members_of(law, service))
    return 0.0 if law.chances(0, service)[1] == 0 else math.nan


def share_of_members(law: Modes | Bundle) -> float:
    """How much of each member's rate counts, if faults do not overlap."""
    if isinstance(law, Modes):
        return 1.0
    if law.needed is None:
        return 1 / len(law.members)
    return 1.0 if law.needed == len(law.members) else 0.0


def causes_of(
    law: Law, service: Service, given: Properties, types: Types, hours: float | None = None
) -> Iterator[Cause]:
    """The simple laws within the one that `given` describes. `hours` repair what it lies within."""
    hours = given.get("repair_hours", hours)
    if not isinstance(law, Modes | Bundle):
        yield Cause(law, service, 1.0, hours)
        return
    share = share_of_members(law)
    for member in stated_members(law, service, given, types):
        for cause in causes_of(*member, types, hours):
            yield cause if share == 1 else cause._replace(share=share * cause.share)


def faults_of(net: Network) -> list[Faults]:
    """The faults of all components. There are several sets if a bundle's cables differ in repair time.

    Raises one InputError for all that is missing.
    """
    parts, types = list(net.components.values()), net.types
    remarks: dict[str, list[Component]] = {NO_RATE: [], NO_REPAIR: [], INFINITE: [], ZERO: []}
    rates, hours = [[0.0] * len(parts)], [[0.0] * len(parts)]
    for place, part in enumerate(parts):
        law, repair = part.law, part.properties.get("repair_hours")
        if (
            isinstance(law, Lifetime)
            and repair is not None
            and 0 < (rate := rate_of(law, part.service)) < math.inf
        ):
            rates[0][place], hours[0][place] = rate, repair  # the usual case, kept quick
            continue
        by_repair, found = _rates_by_repair(part, types)
        for remark in found:
            remarks[remark].append(part)
        for kind, (repair, rate) in enumerate(by_repair.items()):
            if kind == len(rates):
                rates.append([0.0] * len(parts))
                hours.append([0.0] * len(parts))
            rates[kind][place], hours[kind][place] = rate, repair
    settle_remarks(remarks)
    return [Faults(np.array(own), np.array(repair)) for own, repair in zip(rates, hours, strict=True)]


def _rates_by_repair(part: Component, types: Types) -> tuple[dict[float, float], set[str]]:
    """A component's failures a year for each of its repair times, and what is amiss with it."""
    if part.out_of_service:
        return {}, set()
    if part.law is None:
        return {}, {NO_RATE}
    by_repair: dict[float, float] = {}
    remarks = set()
    for law, service, share, hours in causes_of(part.law, part.service, part.properties, types):
        rate = rate_of(law, service)
        if math.isnan(rate):
            remarks.add(NO_RATE)
        elif math.isinf(rate):
            remarks.add(INFINITE)
        elif hours is not None:
            by_repair[hours] = by_repair.get(hours, 0.0) + share * rate
        elif share and wears(law, service):
            remarks.add(NO_REPAIR)
        if rate == 0 and not service.age_years and "age_years" not in part.properties and wears(law, service):
            remarks.add(ZERO)
    return by_repair, remarks
