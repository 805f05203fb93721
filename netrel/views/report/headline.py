"""The report's first sentences: the answer, and the question that it answers."""

from netrel.analysis.reliability import Analysis
from netrel.network.network import Network
from netrel.network.station import Station
from netrel.views.diagram.text import is_timed
from netrel.views.report.blocks import Paragraph, Span
from netrel.wording import ALMOST_CERTAIN, between, chance, counted, figure, names, percent


def noun(net: Network) -> str:
    return "station" if isinstance(net, Station) else "network"


def headline(net: Network, answer: Analysis) -> str:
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
    if not answer.unreliability:
        return f"As modelled, the chance {event} is 0."
    kind = "estimated chance" if answer.method == "sampled" else "chance"
    return f"The {kind} {event} is {_size(answer.unreliability)}."


def _size(unreliability: float) -> str:
    """As a percentage, as odds, or as both, whichever a reader can take in."""
    if unreliability == 1:  # only by rounding: a network that cannot work has another headline
        return ALMOST_CERTAIN
    if unreliability >= 0.2:
        return percent(unreliability)
    if unreliability <= 1e-300:
        return figure(unreliability)
    odds = f"about 1 in {figure(1 / unreliability, 2)}"
    return f"{percent(unreliability)}, or {odds}" if unreliability >= 1e-5 else odds


def introduction(net: Network, answer: Analysis) -> Paragraph:
    opening = f"{_question(net)} Its reliability is "
    if answer.interval:
        estimate = chance(answer.reliability, answer.unreliability, 3)
        return Paragraph([opening, "about ", Span(estimate, "strong"), "."])
    exact = chance(answer.reliability, answer.unreliability)
    return Paragraph([opening, Span(exact, "strong"), ", computed exactly."])


def _question(net: Network) -> str:
    if isinstance(net, Station):
        return "The station works while end X, the command point and end Y all do."
    if net.all_targets:
        targets = "every node"
    elif len(net.targets) > 1:
        targets = f"each of {names(net.targets, most=8)}"
    else:
        targets = names(net.targets)
    return f"The network works while {targets} can be reached from {names(net.sources, 'or', 8)}."
