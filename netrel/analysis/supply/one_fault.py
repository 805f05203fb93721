"""Who is off after one chosen fault, and until when."""

import math
from collections.abc import Hashable

import numpy as np

from netrel.analysis.supply.grid import BREAKER, REMOTE_SWITCH, Indices
from netrel.analysis.supply.results import Fault, InterruptedLoad
from netrel.analysis.supply.study import Study
from netrel.errors import InputError, unknown
from netrel.network.components import Component
from netrel.network.network import Network


def part_named(net: Network, name: Hashable) -> Component:
    """A component, or else a node, even one that has no failure law."""
    if isinstance(name, str) and name in net.components:
        part = net.components[name]
    elif name in net.nodes:
        part = net.nodes[name]
    elif alike := [node for node in net.nodes if str(node) == str(name)]:
        part = net.nodes[alike[0]]
    else:
        raise unknown("cable, node or risk", name, [*net.components, *net.nodes])
    if part.out_of_service:
        raise InputError(f"{part.kind} {part.name!r} is out of service, so it cannot have a fault")
    return part


def fault_of(net: Network, study: Study, part: Component, load_points: Indices) -> Fault:
    nodes = list(net.nodes)
    repair = part.properties.get("repair_hours", math.inf)
    if part.law is None:
        vertices = np.array([nodes.index(part.ends[0])])
    else:
        place = list(net.components).index(part.name)
        vertices = study.grid.vertices_of(place)
        if study.rates[place]:
            repair = float(study.repair_hours[place])
    hours = study.interruptions.hours_off_without(vertices, repair)
    off = load_points[~np.isnan(hours[load_points])]
    off = off[np.argsort(hours[off], kind="stable")]
    is_remote = np.isin(study.grid.device, (BREAKER, REMOTE_SWITCH)).any()

    def means(back: float) -> str:
        if back == repair:
            return "repair"
        if is_remote and back == net.remote_switching_hours < net.switching_hours:
            return "remote switching"
        return "switching"

    points = [
        InterruptedLoad(
            name=nodes[vertex],
            customers=float(study.customers[vertex]),
            load_mw=float(study.load_mw[vertex]),
            outage_hours=_known(back),
            restored_by=means(back),
            momentary=momentary,
        )
        for vertex, back, momentary in zip(
            off.tolist(),
            hours[off].tolist(),
            study.interruptions.is_momentary(hours[off]).tolist(),
            strict=True,
        )
    ]
    sustained = [point for point in points if not point.momentary]
    return Fault(
        name=part.name,
        kind=part.kind,
        repair_hours=_known(repair),
        customers=math.fsum(point.customers for point in points),
        customer_minutes=60
        * math.fsum(point.customers * point.outage_hours for point in sustained if point.customers),
        ens_mwh=math.fsum(point.load_mw * point.outage_hours for point in sustained if point.load_mw),
        load_points=points,
    )


def _known(hours: float) -> float:
    return hours if math.isfinite(hours) else math.nan
