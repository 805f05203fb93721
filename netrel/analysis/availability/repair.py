"""The steady state of components that are repaired."""

import math
from typing import NamedTuple

from netrel.analysis.messages import named_by_kind
from netrel.errors import InputError, warn
from netrel.laws.rates import Flow, bundled, members_of, wears
from netrel.laws.scalar import HOURS_PER_YEAR, Bundle, Law, Lifetime, Modes, Service
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.network.properties.resolving import Properties, Types, with_defaults

NO_RATE = "no failure rate; give a law that depends on time, such as failures_per_year, and repair_hours"
NO_REPAIR = "no repair time; give repair_hours"
INFINITE = "the failure rate is infinite at the present age; give a later age_years, or failures_per_year"
ZERO = "a law's failure rate is 0 at the present age, so it adds no outage; check age_years"


class SteadyStates(NamedTuple):
    """The long-run figures of each component, in the order of `net.components`."""

    availability: list[float]
    unavailability: list[float]
    failures_per_year: list[float]


def steady_states(net: Network) -> SteadyStates:
    """Each component's availability, unavailability and failures a year.

    Raises one InputError for all that is missing.
    """
    remarks: dict[str, list[Component]] = {NO_RATE: [], NO_REPAIR: [], INFINITE: [], ZERO: []}
    flows = []
    for part in net.components.values():
        found: set[str] = set()
        flows.append(_steady(part.law, part.service, part.properties, None, net.types, found))
        for remark in found:
            remarks[remark].append(part)
    settle_remarks(remarks)
    return SteadyStates(
        availability=[min(flow.works, 1.0) for flow in flows],
        unavailability=[min(flow.fails, 1.0) for flow in flows],
        failures_per_year=[sum(flow.failures.values()) for flow in flows],
    )


def settle_remarks(remarks: dict[str, list[Component]]) -> None:
    """Raise one InputError for all that the components lack. A rate of 0 only gets a warning."""
    messages = {remark: f"{named_by_kind(parts)}: {remark}" for remark, parts in remarks.items() if parts}
    doubt = messages.pop(ZERO, None)
    if messages:
        raise InputError(". Also ".join(messages.values()))
    if doubt:
        warn(doubt)


def _steady(
    law: Law | None, service: Service, given: Properties, hours: float | None, types: Types, remarks: set[str]
) -> Flow:
    """The flow of a law that `given` describes. `hours` is the repair time of what it lies within."""
    hours = given.get("repair_hours", hours)
    if isinstance(law, Modes | Bundle):
        flows = [
            _steady(*member, hours, types, remarks) for member in stated_members(law, service, given, types)
        ]
        if isinstance(law, Bundle):
            return bundled(law.needed, flows)
        if not all(flow.works for flow in flows):
            return Flow(0.0, 1.0, {})
        # A cable that is down does not fail again, so the modes' odds of being down add up.
        odds = sum(flow.fails / flow.works for flow in flows)
        return _alternating(sum(sum(flow.failures.values()) / flow.works for flow in flows), odds)
    if isinstance(law, Lifetime) and wears(law, service):
        rate = law.lengths(service) * law.hazard(service.age_years)
        odds = rate * (hours or 0.0) / HOURS_PER_YEAR
        if hours is None:
            remarks.add(NO_REPAIR)
        if rate == 0:
            remarks.add(ZERO)
        if math.isfinite(odds):
            return _alternating(rate, odds)
        remarks.add(INFINITE)
    elif law is None or all(law.chances(0, service)):
        remarks.add(NO_RATE)
    else:
        return Flow(*law.chances(0, service), {})
    return Flow(1.0, 0.0, {})


def stated_members(
    law: Modes | Bundle, service: Service, given: Properties, types: Types
) -> list[tuple[Law, Service, Properties]]:
    """The modes or bundled cables of the law that `given` describes, each with its own properties."""
    items = (
        given["modes"].values()
        if isinstance(law, Modes)
        else given.get("reliability") or given["unreliability"]
    )
    tables = [with_defaults(item, types) if isinstance(item, dict) else {} for item in items]
    return [(*member, table) for member, table in zip(members_of(law, service), tables, strict=True)]


def _alternating(rate: float, odds: float) -> Flow:
    """A unit that fails at `rate` while it works, and is down `odds` times as long as it works."""
    return Flow(1 / (1 + odds), odds / (1 + odds), {None: rate / (1 + odds)})
