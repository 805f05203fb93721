"""What a new link is like, apart from its ends and its length.

Its failure law, its repair time and its price each come from the first of these that has one: its type, what
was given on loading for the cables that have none, and the mean of the existing cables.
"""

import math
from typing import NamedTuple

from netrel.analysis.supply.faults import causes_of, rate_of
from netrel.arguments import argument
from netrel.checks import text
from netrel.errors import InputError, unknown
from netrel.network.internals import origin_of
from netrel.network.network import Network
from netrel.network.properties.resolving import Properties, has_law
from netrel.wording import figure

_AS_GIVEN, _AS_EXISTING = "as given", "the mean of the existing cables"


class Design(NamedTuple):
    """The properties that every new link is given, and where each came from, for a reader."""

    given: Properties
    assumed: list[str]


class _Faults(NamedTuple):
    """One cause of an existing cable's faults."""

    cable: str
    per_year: float
    repair_hours: float | None


def design_of(net: Network, new_type: str | None, cost_per_km: float | None, *, repaired: bool) -> Design:
    """`cost_per_km` outranks all other prices. Only a link that is `repaired` must have a repair time."""
    if new_type is not None and text("new_type", new_type) not in net.types:
        raise unknown("type", new_type, net.types)
    typed = {} if new_type is None else net.types[new_type]
    of_type, defaults = f"of type {new_type!r}", origin_of(net).defaults
    given: Properties = {} if new_type is None else {"type": new_type}
    assumed = []

    def take(key: str, existing: float | None, words: str) -> None:
        if key in defaults:
            given[key], source = defaults[key], _AS_GIVEN
        elif existing is not None:
            given[key], source = float(f"{existing:.6g}"), _AS_EXISTING
        else:
            raise InputError(
                f"a new link needs {key}, and the existing cables do not tell it; give {argument(key)}, or "
                f"a {argument('new_type')} that has it"
            )
        assumed.append(f"A new link {words.format(figure(given[key], 6))}, {source}.")

    faults = _faults(net)
    if has_law(typed):
        assumed.append(f"A new link has the failure law {of_type}, at age 0.")
        given["age_years"] = 0.0
    elif "reliability" in defaults:
        take("reliability", None, "has a reliability of {}")
    else:
        take("failures_per_100km_year", _mean_rate(net, faults), "fails {} times per 100 km and year")
    if "repair_hours" in typed:
        assumed.append(f"A new link has the repair time {of_type}.")
    elif repaired or "repair_hours" in defaults or _mean_repair(faults) is not None:
        take("repair_hours", _mean_repair(faults), "takes {} hours to repair")
    if cost_per_km is not None:
        given["cost_per_km"] = cost_per_km
        assumed.append(f"A new link costs {figure(cost_per_km, 6)} a km, {_AS_GIVEN}.")
    elif "cost_per_km" in typed:
        assumed.append(f"A new link costs {figure(typed['cost_per_km'], 6)} a km, the price {of_type}.")
    elif "cost" in typed:
        assumed.append(f"A new link costs {figure(typed['cost'], 6)} at any length, the price {of_type}.")
    else:
        take("cost_per_km", _mean_price(net), "costs {} a km")
    return Design(given, assumed)


def _faults(net: Network) -> list[_Faults]:
    """Those of the cables in service that have a failure rate, at their present ages."""
    found = [
        _Faults(name, cause.share * rate_of(cause.law, cause.service), cause.repair_hours)
        for name, cable in net.cables.items()
        if cable.law is not None and not cable.out_of_service
        for cause in causes_of(cable.law, cable.service, cable.properties, net.types)
    ]
    return [faults for faults in found if math.isfinite(faults.per_year)]


def _mean_rate(net: Network, faults: list[_Faults]) -> float | None:
    lengths = {own.cable: km for own in faults if (km := net.cables[own.cable].properties.get("length_km"))}
    per_year = sum(own.per_year for own in faults if own.cable in lengths)
    return 100 * per_year / sum(lengths.values()) if per_year else None


def _mean_repair(faults: list[_Faults]) -> float | None:
    hours = sum(own.per_year * own.repair_hours for own in faults if own.repair_hours is not None)
    per_year = sum(own.per_year for own in faults if own.repair_hours is not None)
    return hours / per_year if per_year else None


def _mean_price(net: Network) -> float | None:
    cables = [cable.properties for cable in net.cables.values()]
    priced = [own for own in cables if "cost" in own and own.get("length_km")]
    return sum(own["cost"] for own in priced) / sum(own["length_km"] for own in priced) if priced else None
