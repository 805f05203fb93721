"""Tell the unused columns that look as if they would change the answer from those that are harmless."""

from collections.abc import Collection
from typing import NamedTuple

from netrel.tables.headers.words import terms_in


class _Concern(NamedTuple):
    signs: str
    """Phrases, as in `Column.words`. A header need only contain one."""
    keys: str
    """The concern is for a table that may have the first of these, and has none of them."""
    message: str


_LAWS = "failures_per_year failures_per_100km_year reliability unreliability weibull_scale"
_CONCERNS = (
    _Concern("mtbf", _LAWS, "a mean time between failures; to use it, state its unit, as in 'MTBF (h)'"),
    _Concern(
        "failure, lambda, probability, reliability|unreliability|availability, fit, rate, weibull|lognormal",
        _LAWS,
        "a failure rate or a probability; if so, head it with its key and unit, such as failures_per_year",
    ),
    _Concern(
        "parallel, count|number cables|circuits, circuits, quantity|qty|anzahl|pocet|liczba",
        "parallel",
        "a count, but each row is read as one cable",
    ),
    _Concern(
        "direction, flow", "one_way", "a direction, but no row is read as one-way without the column one_way"
    ),
    _Concern(
        "status, state cable|line, service, open|closed, spare cable|circuit, "
        "planned|disconnected|enabled|disabled",
        "out_of_service status",
        "a status, but no row is read as out of service without the column out_of_service",
    ),
    _Concern(
        "tr|truncation|truncated",
        "upper",
        "a truncation, but only late entry is allowed for, in the column entry",
    ),
    _Concern("peak load|power", "load_mw", "a peak, but load_mw is the mean over the year"),
    _Concern(
        "load|power|energy", "load_mw", "a load; if it is the yearly mean, head it 'Mean load (kW)' or so"
    ),
    _Concern("customers", "customers", "the number of customers; if so, head it customers"),
    _Concern("cable|line|route|shape length", "length_km", "a length; if so, head it 'Length (m)' or so"),
    _Concern(
        "repair|restoration|downtime, outage time|duration",
        "repair_hours",
        "a repair time; if so, head it 'Repair time (h)' or so",
    ),
    _Concern(
        "device|breaker|fuse", "from_device to_device", "a device; name its end: from_device or to_device"
    ),
)


def concern_over(title: str, possible: Collection[str], found: Collection[str]) -> str | None:
    """What an unused column looks like, if that matters in a table that may have the `possible` keys.

    >>> concern_over("Peak load (kW)", ["name", "load_mw"], ["name"])
    'a peak, but load_mw is the mean over the year'
    """
    terms = terms_in(title)
    for signs, keys, message in _CONCERNS:
        wanted = keys.split()
        if wanted[0] not in possible or any(key in found for key in wanted):
            continue
        for phrase in signs.split(","):
            if all(terms.intersection(choice.split("|")) for choice in phrase.split()):
                return message
    return None
