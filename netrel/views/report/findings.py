"""Run every analysis that applies to a network, and note what each of the others needs."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from netrel import progress
from netrel.analysis.availability.availability import availability
from netrel.analysis.curve.curve import curve
from netrel.analysis.cuts import cuts
from netrel.analysis.importance import importance
from netrel.analysis.planning.candidates import candidates_of
from netrel.analysis.planning.renewal import Renewal, renew
from netrel.analysis.reliability import Analysis
from netrel.errors import InputError, LimitError, warn
from netrel.network.network import Network
from netrel.symbolic.formula.formula import formula
from netrel.symbolic.sums.signed_sums import signed_sums
from netrel.views.diagram.draw import draw

_NEED_DIAGRAM = ("importance", "curve", "availability", "renewal", "sums", "formula")
_BEYOND = "the network is past the limits of the exact method; this needs a part of it, or more --max-states"
_NEEDS = {
    "curve": "a failure law that depends on time for every cable; netrel curve names those without",
    "availability": "a failure rate and repair_hours for each component; netrel availability names the gaps",
    "renewal": "cables that age, or a --new-type, and a cost for each; netrel renew names the gaps",
}


@dataclass
class Findings:
    """The results by section. A section has a result, or a line in `left_out`."""

    results: dict[str, Any] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)


def findings_of(net: Network, answer: Analysis, budget: float | None, new_type: str | None) -> Findings:
    found = Findings()
    steps: dict[str, Callable[[], Any]] = {
        "importance": lambda: importance(net, fussell_vesely=False),
        "diagram": lambda: draw(net, colour=found.results.get("importance")),
        "cuts": lambda: cuts(net),
        "curve": lambda: curve(net, required_reliability=_level(answer)),
        "availability": lambda: availability(net),
        "renewal": lambda: _plan(net, budget, new_type),
        "sums": lambda: signed_sums(net),
        "formula": lambda: formula(net),
    }
    beyond, asked = answer.reason is not None, budget is not None or new_type is not None
    with progress.task("Writing the report") as report:
        for done, (name, step) in enumerate(steps.items()):
            report(done / len(steps))
            try:
                if beyond and name in _NEED_DIAGRAM:
                    raise LimitError(_BEYOND)
                found.results[name] = step()
            except InputError as error:
                if name == "renewal" and asked:
                    raise
                found.left_out[name] = f"this needs {_NEEDS[name]}" if name in _NEEDS else str(error)
            except LimitError as error:
                if name == "renewal" and asked:
                    warn(f"there is no renewal plan: {error}")
                beyond = beyond or name == "importance"
                found.left_out[name] = str(error)
    return found


def _level(answer: Analysis) -> float:
    """A reliability that the network has not yet fallen to at its horizon."""
    return 0.9 if answer.reliability > 0.9 else 0.5


def _plan(net: Network, budget: float | None, new_type: str | None) -> Renewal:
    if budget is None:
        costs = [float(item.cost) for item in candidates_of(net, new_type, None)]
        budget = max(float(f"{math.fsum(costs) / 10:.2g}"), min(costs))
    return renew(net, budget, new_type=new_type)
