"""Choose the number that a report leads with, from what the model holds."""

from typing import NamedTuple

from netrel.analysis.objectives import DOWNTIME, OBJECTIVES, SATURATED, UNRELIABILITY, Objective
from netrel.errors import InputError, LimitError
from netrel.network.network import Network
from netrel.views.report.analyses import Analyses


class Choice(NamedTuple):
    """An objective, with a sentence that says why it leads."""

    objective: Objective
    reason: str


def asked_for(objective: Objective) -> Choice:
    return Choice(objective, f"{_leads(objective)}, as was asked.")


def choose(analyses: Analyses) -> Choice:
    """SAIDI for a switched grid, the downtime for a network that lives by repair, or else the reliability."""
    net, aside = analyses.net, ""
    if (switchgear := _switchgear(net)) and any(n.properties.get("customers") for n in net.nodes.values()):
        try:
            analyses.supply()
        except InputError:
            if not net.targets:
                raise
            aside = " The model has customers, but lacks some of the data for SAIDI."
        else:
            saidi = OBJECTIVES["saidi"]
            return Choice(saidi, f"{_leads(saidi)}, because the model has customers and {switchgear}.")
    objective, cause = _without_switching(analyses)
    return Choice(objective, f"{_leads(objective)}, because {cause}.{aside}")


def _without_switching(analyses: Analyses) -> tuple[Objective, str]:
    net, unreliability = analyses.net, analyses.answer().unreliability
    if not any("repair_hours" in part.properties for part in net.components.values()):
        return UNRELIABILITY, "the model has no repair times"
    if set(net.targets) >= set(net.nodes):
        cause = "every node must be reached"
    elif unreliability > SATURATED:
        cause = "without repair a failure is likely, whatever is done"
    else:
        return UNRELIABILITY, "only some nodes must be reached, and the network may well last without repair"
    try:
        analyses.downtime()
    except InputError:
        return UNRELIABILITY, "some parts lack the failure rate or the repair time for a downtime"
    except LimitError:
        return UNRELIABILITY, "the network is past the limits for finding its downtime"
    return DOWNTIME, f"the model has repair times and {cause}"


def _leads(objective: Objective) -> str:
    title = "reliability" if objective is UNRELIABILITY else objective.title
    return f"The report leads with {title if title.isupper() else f'the {title}'}"


def _switchgear(net: Network) -> str | None:
    cables = [cable.properties for cable in net.cables.values()]
    if any(own.get("from_device") or own.get("to_device") for own in cables):
        return "switching devices"
    return "open points" if any(own.get("open") for own in cables) else None
