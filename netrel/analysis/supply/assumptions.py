"""Put into words all that the supply indices of a network take for granted."""

import math
from collections.abc import Iterator

import numpy as np

from netrel.analysis.supply.grid import NO_DEVICE
from netrel.analysis.supply.study import Study
from netrel.arguments import argument
from netrel.laws.rates import leaves
from netrel.laws.scalar import Bundle, Lifetime, Modes
from netrel.network.components import Component
from netrel.network.internals import stated_switching
from netrel.network.network import Network
from netrel.wording import counted, figure, names


def assumptions_of(net: Network, study: Study) -> list[str]:
    """A sentence for each assumption, with those that the user can replace by data first."""
    return [
        *_devices(study),
        *_times(net, study),
        *_laws(net, study),
        "Each failure rate stays as it is at the component's present age.",
        "Faults come one at a time, and never overlap. Planned outages are left out.",
        "Breakers, fuses and switches never fail.",
        "Every tie and every other route can carry the load that is switched to it.",
        *_arrows(net),
    ]


def _devices(study: Study) -> Iterator[str]:
    grid = study.grid
    if grid.devices_assumed:
        yield (
            "The model names no device, so each cable has a breaker at a source "
            "and a manual switch at every other end."
        )
    elif bare := int((grid.normally_open & (grid.device == NO_DEVICE)).sum()):
        yield f"An open point with no device named has a manual switch ({counted(bare, 'open point')})."
    if not grid.normally_open.any():
        yield "The model names no open point, so any ring is run closed."


def _times(net: Network, study: Study) -> Iterator[str]:
    stated, times = stated_switching(net), study.grid.times

    def origin(key: str) -> str:
        return "" if key in stated else f" (the default of {argument(key)})"

    manual = f"Switching by hand takes {figure(60 * times.switching_hours, 4)} min{origin('switching_hours')}"
    if own := int((study.grid.manual_hours[::2] != times.switching_hours).sum()):
        manual += f", but at {counted(own, 'cable')} with another time stated"
    yield f"{manual}."
    yield (
        f"Breakers and remote switches are operated in {figure(60 * times.remote_switching_hours, 4)} min"
        f"{origin('remote_switching_hours')}."
    )
    yield (
        f"An interruption of at most {figure(times.momentary_minutes, 4)} min{origin('momentary_minutes')} "
        "counts in MAIFI alone."
    )


def _laws(net: Network, study: Study) -> Iterator[str]:
    parts = list(net.components.values())
    sound = [parts[place] for place in np.flatnonzero(study.rates == 0) if not parts[place].out_of_service]
    if sound:
        yield f"These never fail, since their rate is 0: {_listed(sound)}."
    failing_nodes = len(parts) - len(net.cables) - len(net.risks)
    if count := len(net.nodes) - failing_nodes:
        yield f"Sources and other nodes with no failure law never fail ({count:,} of {len(net.nodes):,})."

    bundles = [part for part in parts if type(part.law) is Bundle]
    if mean := [part for part in bundles if getattr(part.law, "needed", None) is None]:
        yield f"A bundle that stands for one of its cables fails at their mean rate: {_listed(mean)}."
    if len(mean) < len(bundles):
        yield "A bundle fails with any of its cables if it needs them all, and never if it has one to spare."
    if young := [part for part in parts if not part.service.age_years and _starts_infinite(part)]:
        yield f"A rate that is infinite at age 0 is taken as its mean over the first year: {_listed(young)}."


def _starts_infinite(part: Component) -> bool:
    if isinstance(part.law, Modes | Bundle):
        simple = leaves(part.law, part.service)
        return any(isinstance(law, Lifetime) and law.hazard(own.age_years) == math.inf for law, own in simple)
    return isinstance(part.law, Lifetime) and part.law.hazard(0.0) == math.inf


def _arrows(net: Network) -> Iterator[str]:
    if one_way := [cable for cable in net.cables.values() if cable.properties.get("one_way")]:
        yield f"Arrows are ignored, so these carry power both ways: {_listed(one_way)}."


def _listed(parts: list[Component]) -> str:
    return names([part.name for part in parts])
