"""What netrel's other packages may do to a network, and a user's program may not."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from netrel.network.components import Component
from netrel.network.many import Stated, checked_rows, components
from netrel.network.network import Edit, Network
from netrel.network.origin import Origin, restored, stored
from netrel.network.properties.resolving import Properties, Types
from netrel.network.station import Station, StationParts
from netrel.network.switching import stated_times


def check_question(net: Network) -> None:
    """Refuse a network with no source or no target, and names that refer to nothing."""
    net._check()


def check_names(net: Network) -> None:
    """Refuse terminals and risks that the network names and does not have."""
    net._check(terminals=False)


def check_risks(cable: Component, known: Collection[str]) -> None:
    """Refuse a risk that `cable` names and that is not among `known`."""
    cable._check_risks(known)


def add_types(net: Network, types: object) -> None:
    """Add a whole table of types, in which a bundle may name a type that comes later."""
    net._add_types(types)


def rebuilt(net: Network, *, types: Types | None = None, given: Edit | None = None) -> Network:
    """A copy of a network or a station with other types or properties, and the same origin.

    Each of `types` replaces the type of its name whole, or is added; the other types stay. `given` is
    called with each cable, risk and described node, and returns all that the copy's is to be given. It
    should return `component.given` itself where nothing changes, which is quickest.

    >>> net = Network()
    >>> net.add_cable("A", "a", "b", length_km=2)
    >>> rebuilt(net, given=lambda part: part.given | {"cost_per_km": 5}).cables["A"].properties["cost"]
    10.0
    """
    return net._rebuilt(types or {}, given or attrgetter("given"))


def add_cables(
    net: Network,
    names: Sequence[str],
    ends: Sequence[tuple[str, str]],
    columns: Mapping[str, Sequence[object]],
) -> None:
    """Add many cables at once, each as `add_cable` would. None in a column means not given.

    The names and the ends must be text that is not blank. If a cable is wrong, none is added, and the error
    may not say which it is: add them one by one to find out.
    """
    net._add_cables(Stated(["cable"] * len(names), names, checked_rows(columns, len(names)), ends))


def add_passive_nodes(net: Network, nodes: Mapping[Hashable, Properties]) -> None:
    """Describe many nodes at once, by checked and read-only properties with no law and no type.

    None may have been described before. If one is wrong, none is added.
    """
    names, ends = list(map(str, nodes)), [(node,) for node in nodes]
    stated = Stated(["node"] * len(nodes), names, list(nodes.values()), ends)
    for part in components(stated, net.types, net.time_years):
        net._hold(part)


def add_bare_node(net: Network, node: Hashable) -> None:
    """Add a node that has no properties so far."""
    net._add_bare_nodes([node])


def described_nodes(net: Network) -> Mapping[Hashable, Component]:
    """The nodes that have properties, which is quicker than asking `net.nodes` for each."""
    return net._nodes


def stated_sources(net: Network) -> list[Hashable]:
    """The sources as they were given, where a tuple is still one item."""
    return list(net._source)


def stated_targets(net: Network) -> list[Hashable]:
    """The targets as they were given: none, if every node is one."""
    return list(net._target)


def stated_switching(net: Network) -> dict[str, float]:
    """Those of the switching times that were given, and are not mere defaults."""
    return dict(net._switching)


def set_switching(net: Network, given: Mapping[str, object]) -> None:
    """Give a network that has just been read those of the switching times that `given` has."""
    net._switching = net._switching | stated_times(given)


def stated_parts(station: Station) -> StationParts:
    """The ends, the command point and the types that the station was made from."""
    return StationParts(station._x, station._cp, station._y, station._own_types)


def origin_of(net: Network) -> Origin:
    """The files that the network was loaded from, and the warnings on reading them."""
    return net._origin


def set_origin(net: Network, origin: Origin) -> None:
    """Record what the network was loaded from."""
    net._origin = origin


def stored_origin(net: Network) -> dict[str, Any]:
    """The origin as a file keeps it. Cables count as undated only beside others that have an age."""
    origin, undated = net._origin, []
    if origin.undated and any("age_years" in cable.properties for cable in net.cables.values()):
        undated = list(dict.fromkeys(origin.undated))
    return stored(replace(origin, undated=undated))


def recall_origin(net: Network, table: object) -> Network:
    """`net`, with the origin that its file has kept in `table` put before its own. None stands for none."""
    if table is not None:
        net._origin = restored(table).then(net._origin)
    return net
