"""What a page needs to show who is cut off when a component fails, in room that grows as the network does.

Nodes are numbered as in `net.nodes`, and components as in `net.components`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from netrel.analysis.supply.grid import Indices
from netrel.analysis.supply.interruptions import Interruptions, Off
from netrel.analysis.supply.sections import UNFED
from netrel.analysis.supply.study import study_of
from netrel.errors import InputError, LimitError, warnings_heard
from netrel.network.network import Network

MAX_NUMBERS = 2_000_000
"""The most numbers that a grid's stages may take, which is about 10 MB of the page."""


class Runs(NamedTuple):
    """The fault of each of the `components` leaves off `order[start:stop]`. A risk may have several runs."""

    order: list[int]
    components: list[int]
    starts: list[int]
    stops: list[int]


@dataclass(frozen=True)
class Stage:
    """Who stays off `until` so many hours after a fault, or until the repair if that is sooner or None."""

    until: float | None
    runs: list[Runs]


@dataclass(frozen=True)
class Outages:
    """A grid has `stages`. In any other network, a target is off if no source reaches it by `links`.

    Attributes
    ----------
    customers
        For each node, its customers.
    repair_hours
        For each component, its repair time, or None if that is not known.
    stages
        The stages of switching, each of which leaves off a part of what the one before does.
    links
        Each way in which a cable can be passed: from which node, to which, and all the components it needs.
    sources
        Each source's node, and then its component if it can fail.
    targets
        The nodes that count. In a grid, those that have customers or a load.
    idle
        The components that are out of service.
    """

    customers: list[float]
    repair_hours: list[float | None]
    stages: list[Stage] | None
    links: list[list[int]]
    sources: list[list[int]]
    targets: list[int]
    idle: list[int]


def outages_of(net: Network, *, switched: bool | None = None) -> Outages | None:
    """Who each component's fault cuts off, or None if that is past a limit or a grid lacks data.

    A `switched` network is restored as the supply analysis has it. By default, that is one with customers,
    and with devices or open points.
    """
    customers = [node.properties.get("customers", 0) for node in net.nodes.values()]
    if switched is None:
        switchgear = {"from_device", "to_device", "open"}
        switched = any(customers) and any(switchgear & set(own.properties) for own in net.cables.values())
    idle = [place for place, part in enumerate(net.components.values()) if part.out_of_service]
    if not switched:
        return _by_connection(net, customers, idle)
    try:
        with warnings_heard(only=True):  # the analysis itself gives them
            study = study_of(net)
        stages = _stages(study.interruptions, len(customers))
    except (InputError, LimitError):
        return None
    stated = (part.properties.get("repair_hours") for part in net.components.values())
    repair_hours = [mean or own for mean, own in zip(study.repair_hours.tolist(), stated, strict=True)]
    loads = np.flatnonzero(study.is_load).tolist()
    return Outages(customers, repair_hours, stages, links=[], sources=[], targets=loads, idle=idle)


def _by_connection(net: Network, customers: list[float], idle: list[int]) -> Outages:
    number = {node: index for index, node in enumerate(net.nodes)}
    places = {name: place for place, name in enumerate(net.components)}
    failing = {part.ends[0]: [places[part.name]] for part in net.components.values() if part.kind == "node"}
    links = []
    for cable in net.cables.values():
        needs = [places[name] for name in (cable.name, *cable.risks)]
        for start, end in [cable.ends] if cable.one_way else [cable.ends, cable.ends[::-1]]:
            links.append([number[start], number[end], *needs, *failing.get(end, [])])
    return Outages(
        customers,
        repair_hours=[part.properties.get("repair_hours") for part in net.components.values()],
        stages=None,
        links=links,
        sources=[[number[source], *failing.get(source, [])] for source in net.sources],
        targets=[number[target] for target in net.targets],
        idle=idle,
    )


def _stages(interruptions: Interruptions, nodes: int) -> list[Stage]:
    stages, numbers = [], 0
    for until, off in zip([*interruptions.grid.stages.tolist(), None], interruptions.off, strict=True):
        stages.append(Stage(until, []))
        for runs in _runs(off, nodes):
            numbers += sum(map(len, runs))
            if numbers > MAX_NUMBERS:
                raise LimitError("the stages of switching are too many for one page")
            stages[-1].runs.append(runs)
    return stages


def _runs(off: Off, nodes: int) -> Iterator[Runs]:
    """In an order that keeps each subtree of sections together, what a section cuts off is one run."""
    for faults, sections, tree in off.subtrees:
        fed = sections != UNFED
        if fed.any():
            starts, sizes, places = tree.subtrees
            order = np.argsort(places[:nodes], kind="stable")
            first: Indices = np.array(starts)[sections[fed]]
            run = np.searchsorted(places[order], [first, first + np.array(sizes)[sections[fed]]])
            some = run[0] < run[1]
            yield Runs(order.tolist(), faults[fed][some].tolist(), *run[:, some].tolist())
    for faults, vertices in off.found:
        found = vertices[vertices < nodes].tolist()
        yield Runs(found, faults.tolist(), [0] * len(faults), [len(found)] * len(faults))
