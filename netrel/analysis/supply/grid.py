"""A network and its switchgear as arrays."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from netrel.network.network import Network
from netrel.network.properties.devices import DEVICES
from netrel.network.switching import Times as Times

Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Floats = NDArray[np.float64]

NO_DEVICE = -1
BREAKER, FUSE, SWITCH, REMOTE_SWITCH = map(DEVICES.index, ("breaker", "fuse", "switch", "remote switch"))


@dataclass(frozen=True)
class Grid:
    """The nodes are the first vertices and the cables follow, both in the network's order.

    Cable `c` has the ends `2c`, at its `from` node, and `2c + 1`. A change of switchgear is a
    `dataclasses.replace` with another `device`.

    Attributes
    ----------
    times
        The model's switching times.
    is_source
        For each vertex, whether it is a source that is in service.
    node, cable
        For each end, its two vertices.
    device
        For each end, the place of its device in `DEVICES`, or `NO_DEVICE`.
    normally_open
        For each end, whether it is an open point.
    absent
        For each end, whether its cable or its node is out of service.
    manual_hours
        For each end, the time in which a crew can operate it.
    fault_vertex
        For each component of the network, the vertex that fails. It is -1 for a risk.
    risks
        For each risk, by its place among the components, the vertices of its cables.
    devices_assumed
        Whether the model names no device, so that it has been given those of a cable grid.
    """

    times: Times
    is_source: Flags
    node: Indices
    cable: Indices
    device: Indices
    normally_open: Flags
    absent: Flags
    manual_hours: Floats
    fault_vertex: Indices
    risks: dict[int, Indices]
    devices_assumed: bool

    @property
    def size(self) -> int:
        """The number of vertices."""
        return len(self.is_source)

    @property
    def closed(self) -> Flags:
        """For each end, whether it conducts in the normal state."""
        return ~(self.normally_open | self.absent)

    @property
    def protects(self) -> Flags:
        """For each end, whether it clears a fault by itself."""
        return (self.device == BREAKER) | (self.device == FUSE)

    @property
    def operable_after(self) -> Floats:
        """For each end, the hours after a fault from which it can be opened or closed. Infinite if never."""
        remote = (self.device == BREAKER) | (self.device == REMOTE_SWITCH)
        hours = np.minimum(self.manual_hours, np.where(remote, self.times.remote_switching_hours, np.inf))
        bare = (self.device == NO_DEVICE) & ~self.normally_open  # an open point has a manual switch at least
        return np.where(bare | self.absent, np.inf, hours)

    @property
    def stages(self) -> Floats:
        """The times at which devices become operable, in rising order."""
        hours = np.unique(self.operable_after)
        return hours[np.isfinite(hours)]

    def vertices_of(self, component: int) -> Indices:
        """What a fault of this component takes out."""
        if component in self.risks:
            return self.risks[component]
        return self.fault_vertex[[component]]


def grid_of(net: Network, times: Times) -> Grid:
    """The arrays of a network whose names have been checked."""
    number = {node: index for index, node in enumerate(net.nodes)}
    cables = list(net.cables.values())
    size = len(number) + len(cables)
    node = np.array([number[end] for cable in cables for end in cable.ends], np.intp)
    cable = np.repeat(np.arange(len(number), size), 2)

    fault_vertex, risks = _faults(net, number)
    down = np.zeros(size, bool)
    for place, part in enumerate(net.components.values()):
        if part.out_of_service:
            down[risks.get(place, fault_vertex[place])] = True
    is_source = np.zeros(size, bool)
    is_source[[number[source] for source in net.sources]] = True

    stated = [part.properties for part in cables]
    codes = {name: code for code, name in enumerate(DEVICES)}
    device = np.array(
        [codes.get(own.get(key, ""), NO_DEVICE) for own in stated for key in ("from_device", "to_device")],
        np.intp,
    )
    devices_assumed = bool((device == NO_DEVICE).all())
    if devices_assumed:
        device = np.where(is_source[node], BREAKER, SWITCH)
    return Grid(
        times=times,
        is_source=is_source & ~down,
        node=node,
        cable=cable,
        device=device,
        normally_open=np.array([own.get("open") == end for own in stated for end in ("from", "to")], bool),
        absent=down[node] | down[cable],
        manual_hours=np.repeat(
            [float(own.get("switching_hours", times.switching_hours)) for own in stated], 2
        ),
        fault_vertex=fault_vertex,
        risks=risks,
        devices_assumed=devices_assumed,
    )


def _faults(net: Network, number: dict[Hashable, int]) -> tuple[Indices, dict[int, Indices]]:
    """The vertex of each component, and the vertices of each risk."""
    vertex = {name: index for index, name in enumerate(net.cables, len(number))}
    members: dict[str, list[int]] = {name: [] for name in net.risks}
    if members:
        for name, cable in net.cables.items():
            for risk in cable.risks:
                members[risk].append(vertex[name])
    vertices, risks = [], {}
    for place, (name, part) in enumerate(net.components.items()):
        if part.kind == "risk":
            risks[place] = np.array(members[name], np.intp)
        vertices.append(number[part.ends[0]] if part.kind == "node" else vertex.get(name, -1))
    return np.array(vertices, np.intp), risks
