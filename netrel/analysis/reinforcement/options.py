"""What could be built, and the network that results."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from netrel.network.components import Component
from netrel.network.internals import rebuilt
from netrel.network.network import Network
from netrel.network.properties.resolving import Properties

SIDES = ("from", "to")
DEVICE_KEYS = ("from_device", "to_device")


@dataclass(frozen=True)
class DeviceChange:
    """Another device at one end of a cable. `side` is that end's place in `SIDES`."""

    name: str
    cost: float
    cable: str
    side: int
    device: str


@dataclass(frozen=True)
class NewCable:
    """A cable between two nodes of the network, with the checked properties that it is `given`."""

    name: str
    cost: float
    ends: tuple[Hashable, Hashable]
    given: Properties


Option = DeviceChange | NewCable


def names_no_device(net: Network) -> bool:
    """Whether the model leaves its switchgear to the default of a cable grid."""
    return all(cable.properties.keys().isdisjoint(DEVICE_KEYS) for cable in net.cables.values())


def devices_of(net: Network) -> dict[str, list[str | None]]:
    """The devices at each cable's two ends, with those that the model has only by default."""
    if names_no_device(net):
        sources = set(net.sources)
        return {name: [*default_devices(cable.ends, sources).values()] for name, cable in net.cables.items()}
    return {
        name: [
            cable.properties.get(key, "switch" if cable.properties.get("open") == side else None)
            for side, key in zip(SIDES, DEVICE_KEYS, strict=True)
        ]
        for name, cable in net.cables.items()
    }


def remote_switches(net: Network, cost: float) -> list[DeviceChange]:
    """An option to control each manual switch remotely."""
    return [
        DeviceChange(f"{cable} at {_place(net.cables[cable], side)}", cost, cable, side, "remote switch")
        for cable, devices in devices_of(net).items()
        for side, device in enumerate(devices)
        if device == "switch"
    ]


def with_options(net: Network, options: Sequence[Option]) -> Network:
    """A copy of the network in which the options are built.

    One named device would switch a model's default devices off. So if an option names any, the defaults are
    first written into every cable, the new ones included.
    """
    changes: dict[str, Properties] = {}
    for option in options:
        if isinstance(option, DeviceChange):
            changes.setdefault(option.cable, {})[DEVICE_KEYS[option.side]] = option.device
    cables = [option for option in options if isinstance(option, NewCable)]
    names_a_device = changes or any(key in cable.given for cable in cables for key in DEVICE_KEYS)
    fixes_defaults, sources = names_a_device and names_no_device(net), set(net.sources)

    def defaults(ends: Sequence[Hashable]) -> Properties:
        return default_devices(ends, sources) if fixes_defaults else {}

    def given(part: Component) -> Properties:
        if part.kind != "cable" or not (fixes_defaults or part.name in changes):
            return part.given
        return part.given | defaults(part.ends) | changes.get(part.name, {})

    changed = rebuilt(net, given=given)
    for cable in cables:
        Network.add_cable(changed, cable.name, *cable.ends, **defaults(cable.ends) | cable.given)
    return changed


def default_devices(ends: Sequence[Hashable], sources: set[Hashable]) -> Properties:
    """The devices of a cable with these ends, in a model that names none."""
    return {
        key: "breaker" if node in sources else "switch" for key, node in zip(DEVICE_KEYS, ends, strict=True)
    }


def _place(cable: Component, side: int) -> str:
    """An end by its node, unless both ends are at that one."""
    if cable.ends[0] == cable.ends[1]:
        return f"its {SIDES[side]} end"
    return str(cable.ends[side])
