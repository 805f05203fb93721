"""The report's first sentences: the answer, and the question that it answers."""

import math

from netrel.analysis.availability.nines import nines_of, nines_shown
from netrel.analysis.objectives import DOWNTIME, UNRELIABILITY
from netrel.analysis.reliability import Analysis
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.network.network import Network
from netrel.network.station import Station
from netrel.views.diagram.text import is_timed
from netrel.views.report.blocks import Inline, Paragraph, Span
from netrel.views.report.study import Study
from netrel.wording import between, chance, counted, figure, names, percent

ALL_BUT_CERTAIN = 0.9999
"""A higher chance of failure is put in words, since its nines would read as an availability."""

_MOST_NAMED = 8
_MOST_HOURS_IN_MINUTES = 10
_LEAST_IN_PERCENT = 1e-10


def noun(net: Network) -> str:
    return "station" if isinstance(net, Station) else "network"


def target_noun(net: Network) -> str:
    return "site" if set(net.targets) >= set(net.nodes) else "target"


def headline(study: Study) -> str:
    if study.objective is UNRELIABILITY:
        return _chance_of_failure(study.net, study.answer)
    if study.objective is DOWNTIME:
        return _downtime(study)
    amount = study.shown(study.value)
    return {
        "saidi": f"The average customer is without supply for {amount} minutes a year (SAIDI).",
        "saifi": f"The average customer is interrupted {amount} times a year (SAIFI).",
        "ens": f"Faults leave {amount} MWh a year not supplied (ENS).",
    }[study.objective.name]


def _downtime(study: Study) -> str:
    if len(study.net.targets) == 1:
        subject = study.places.sites[study.net.targets[0]]
    elif study.analyses.availability()._by_customers:
        subject = "The average customer"
    else:
        subject = f"The average {target_noun(study.net)}"
    return f"{subject} is {time_down(study.value / HOURS_PER_YEAR)}."


def time_down(unavailability: float) -> str:
    """What follows "it is" in a sentence.

    >>> time_down(2e-5)
    'cut off for 10.5 minutes a year: 99.998 % available, or 4.69 nines'
    """
    if not 0 < unavailability < 1:
        return "never connected" if unavailability else "never cut off"
    hours = HOURS_PER_YEAR * unavailability
    time = f"{figure(hours)} hours" if hours > _MOST_HOURS_IN_MINUTES else f"{figure(60 * hours)} minutes"
    level = f"{nines_shown(nines_of(unavailability))} nines"
    if unavailability > _LEAST_IN_PERCENT:
        level = f"{percent_available(unavailability)} available, or {level}"
    return f"cut off for {time} a year: {level}"


def percent_available(unavailability: float) -> str:
    """With two digits of its distance from 100 %.

    >>> percent_available(0.00712), percent_available(1.23e-7), percent_available(0)
    ('99.29 %', '99.999988 %', '100 %')
    """
    if 0 < unavailability <= _LEAST_IN_PERCENT:
        return "almost 100 %"
    decimals = max(1, math.ceil(nines_of(unavailability or 1)) - 1)
    return f"{round(100 * (1 - unavailability), decimals):.12g} %"


def _chance_of_failure(net: Network, answer: Analysis) -> str:
    event = f"that the {noun(net)} fails"
    if is_timed(net):
        event += f" within {counted(net.time_years, 'year')}, if nothing is repaired"
    if answer.method == "bounded" and answer.interval and answer.interval[1] > 1.01 * answer.interval[0]:
        low, high = between(*(100 * end for end in answer.interval))
        return f"The chance {event} is certainly between {low} % and {high} %."
    if not answer.unreliability and answer.interval:
        return f"Sampling saw no failure. The chance {event} is likely below {percent(answer.interval[1])}."
    if is_timed(net):
        event += ","
    if answer.unreliability > ALL_BUT_CERTAIN:
        return f"It is all but certain {event.removesuffix(',')}."
    if not answer.unreliability:
        return f"As modelled, the chance {event} is 0."
    kind = "estimated chance" if answer.method == "sampled" else "chance"
    return f"The {kind} {event} is {_size(answer.unreliability)}."


def _size(unreliability: float) -> str:
    """As a percentage, as odds, or as both, whichever a reader can take in."""
    if unreliability >= 0.2:
        return percent(unreliability)
    if unreliability <= 1e-300:
        return figure(unreliability)
    odds = f"about 1 in {figure(1 / unreliability, 2)}"
    return f"{percent(unreliability)}, or {odds}" if unreliability >= 1e-5 else odds


def introduction(study: Study) -> Paragraph:
    """The question that the headline answers, and why it is that one."""
    if study.objective is UNRELIABILITY:
        return Paragraph(
            [f"{_question(study)} Its reliability is ", *_reliability(study.answer), study.reason]
        )
    cables = counted(len(study.net.cables), "cable")
    if study.objective is DOWNTIME:
        subject = f"A {target_noun(study.net)}"
        scope = f"The network has {counted(len(study.net.nodes), 'node')} and {cables}. "
        scope += f"{subject} is cut off while it has no working route to {_sources(study)}."
    else:
        found = study.analyses.supply()
        served = counted(found.customers, "customer") if found.customers else f"{figure(found.load_mw)} MW"
        scope = f"The grid serves {served} over {cables} in {counted(len(found.feeders), 'feeder')}."
    return Paragraph(f"{scope} {study.reason}")


def _reliability(answer: Analysis) -> list[Inline]:
    if answer.interval:
        return ["about ", Span(chance(answer.reliability, answer.unreliability, 3), "strong"), ". "]
    return [Span(chance(answer.reliability, answer.unreliability), "strong"), ", computed exactly. "]


def _question(study: Study) -> str:
    net = study.net
    if isinstance(net, Station):
        return "The station works while end X, the command point and end Y all do."
    sites = [study.places.sites[target] for target in net.targets]
    if net.all_targets:
        targets = "every node"
    elif len(sites) > _MOST_NAMED:
        targets = f"each of its {len(sites):,} targets"
    elif len(sites) > 1:
        targets = f"each of {names(sites, most=_MOST_NAMED)}"
    else:
        targets = names(sites)
    return f"The network works while {targets} can be reached from {_sources(study)}."


def _sources(study: Study) -> str:
    return names([study.places.sites[source] for source in study.net.sources], "or", _MOST_NAMED)
