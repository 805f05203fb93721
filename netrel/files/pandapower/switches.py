"""The switchgear at the ends of a net's lines and transformers."""

from collections import defaultdict
from typing import NamedTuple

from netrel.errors import InputError
from netrel.files.pandapower.buses import bus_of
from netrel.files.pandapower.elements import Element, Net
from netrel.network.properties import devices

BUS_COLUMNS = {
    "line": ("from_bus", "to_bus"),
    "trafo": ("hv_bus", "lv_bus"),
    "trafo3w": ("hv_bus", "mv_bus", "lv_bus"),
    "impedance": ("from_bus", "to_bus"),
    "tcsc": ("from_bus", "to_bus"),
    "switch": ("bus", "element"),
}
"""The tables of branches, and the columns that name their buses."""

_SWITCHED = {"l": "line", "t": "trafo", "t3": "trafo3w"}
_ABLEST_FIRST = ("breaker", "fuse", "remote switch", "switch")
_SLOWEST_FIRST = ("switch", "fuse", "remote switch", "breaker")


class Gear(NamedTuple):
    """What one end of a branch has."""

    device: str | None = None
    is_open: bool = False


def is_coupler(switch: Element) -> bool:
    return switch.text("et") == "b"


def gear_of(switches: list[Element]) -> Gear:
    """Switches in series as one. Closed, they do what the ablest does. Open, they wait for the slowest."""
    if opened := [_device(switch) for switch in switches if not switch.flag("closed")]:
        return Gear(min(opened, key=_SLOWEST_FIRST.index), is_open=True)
    return Gear(min(map(_device, switches), key=_ABLEST_FIRST.index, default=None))


def _device(switch: Element) -> str:
    if "device" in switch.cells:
        with switch.blamed():
            if stated := devices.device("device", switch.cells["device"]):
                return stated
    return "breaker" if (switch.text("type") or "").upper() == "CB" else "switch"


def switches_by_end(net: Net) -> dict[tuple[str, str], list[Element]]:
    """The switches of each line and transformer, by that element and the column that names the bus."""
    found = defaultdict(list)
    for switch in net["switch"].values():
        if is_coupler(switch):
            continue
        kind, index = switch.text("et"), switch.whole("element")
        if kind not in _SWITCHED:
            raise InputError(f"{switch}: et must be 'b', 'l', 't' or 't3', not {kind!r:.60}")
        table = _SWITCHED[kind]
        if index not in net[table]:
            raise InputError(f"{switch}: element is {index}, and no {table} has that index")
        branch, bus = net[table][index], bus_of(net, switch)
        ends = [column for column in BUS_COLUMNS[table] if branch.whole(column) == bus.number]
        if not ends:
            raise InputError(f"{switch}: {bus} is not an end of {branch}")
        found[str(branch), ends[0]].append(switch)
    return found
