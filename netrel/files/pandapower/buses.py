"""What stands at each bus: its loads, and the external grid."""

from collections import defaultdict
from dataclasses import dataclass

from netrel.arguments import argument
from netrel.errors import InputError, listing
from netrel.files.pandapower.columns import extras
from netrel.files.pandapower.elements import Element, Net
from netrel.network.graphs.attributes import Dialect, Meanings, matters
from netrel.network.graphs.data import Attributes

_POWERS = {"load": ("p_mw",), "asymmetric_load": ("p_a_mw", "p_b_mw", "p_c_mw")}
_PLAIN = Dialect(has_types=False, risks={}, from_topohub=False, in_memory=False)


@dataclass
class _Demand:
    customers: float = 0.0
    load_mw: float = 0.0


def bus_of(net: Net, element: Element, column: str = "bus") -> Element:
    """The bus that an element names in this column."""
    index = element.whole(column)
    if index not in net["bus"]:
        raise InputError(f"{element}: {column} is {index}, and no bus has that index")
    return net["bus"][index]


def bus_attributes(net: Net, doubts: list[str], *, needs_sources: bool) -> dict[int, Attributes]:
    """The attributes of each bus's node. What a bus's own columns say outranks the sum of its loads."""
    demands, meanings = _demands(net, doubts), Meanings("node", _PLAIN)
    sources = _sources(net, doubts) if needs_sources else set()
    nodes = {}
    for index, bus in net["bus"].items():
        nodes[index] = attributes = extras(bus)
        if not bus.in_service:
            attributes["out_of_service"] = True
        if index in demands:
            with bus.blamed():
                stated = meanings.read(attributes)
            attributes |= {key: value for key, value in vars(demands[index]).items() if key not in stated}
        if index in sources:
            attributes["source"] = True
    return nodes


def _demands(net: Net, doubts: list[str]) -> dict[int, _Demand]:
    demands: dict[int, _Demand] = defaultdict(_Demand)
    meanings = Meanings("node", _PLAIN)
    cut_off, feeding, uncounted = [], [], []
    loads = [load for table in _POWERS for load in net[table].values() if load.in_service]
    for load in loads:
        bus = bus_of(net, load)
        if not bus.in_service:
            cut_off.append(str(load))
            continue
        customers, megawatts = _customers(load, meanings), _megawatts(load)
        if customers is None:
            uncounted.append(str(load))
        if megawatts < 0:
            feeding.append(str(load))
        demands[bus.number].customers += 1 if customers is None else customers
        demands[bus.number].load_mw += max(megawatts, 0.0)

    if cut_off:
        doubts.append(f"{listing(cut_off, 4)}: left out, since the bus is out of service")
    if feeding:
        doubts.append(f"{listing(feeding, 4)}: the power is negative, and counts as 0")
    if uncounted and len(uncounted) + len(cut_off) < len(loads):
        doubts.append(f"{listing(uncounted, 4)}: no number of customers, so each counts as one")
    elif uncounted:
        doubts.append("each load counts as one customer, unless it or its bus has a column 'customers'")
    if ignored := [column for column in meanings.ignored if matters(column)]:
        doubts.append(f"column {listing(ignored)} of the loads was ignored")
    return demands


def _customers(load: Element, meanings: Meanings) -> float | None:
    """The load's customers. Its other extra columns count as ignored."""
    customers = None
    for column, value in extras(load).items():
        if column in meanings.ignored:
            continue
        with load.blamed():
            found = meanings.read({column: value})
            if column in meanings.unusable and "customers" in meanings.read({column: 1}):
                raise InputError(f"{column} must be a number, 0 or more, not {value!r:.60}")
        if "customers" not in found:
            meanings.ignored[column] = None
        elif customers not in (None, found["customers"]):
            raise InputError(f"{load}: two columns give different numbers of customers, one being {column!r}")
        else:
            customers = found["customers"]
    return customers


def _megawatts(load: Element) -> float:
    power = sum(load.amount(column, 0.0) for column in _POWERS[load.table])
    if "p_mw" not in load.cells:
        power += load.amount("p_kw", 0.0) / 1000  # as before pandapower 2
    return power * load.amount("scaling", 1.0)


def _sources(net: Net, doubts: list[str]) -> set[int]:
    """The buses of the external grids, and of the generators that stand in for one as the slack."""
    feeds = [grid for grid in net["ext_grid"].values() if grid.in_service]
    units = [unit for table in ("gen", "sgen", "storage") for unit in net[table].values() if unit.in_service]
    slacks = [unit for unit in units if unit.table == "gen" and unit.flag("slack", False)]
    if slacks:
        doubts.append(f"{listing(map(str, slacks), 4)}: a slack generator, and so a source")
    if others := len(units) - len(slacks):
        doubts.append(f"generators and storage ({others:,}) are not sources, and do not lessen the load")
    sources = {bus.number for feed in feeds + slacks if (bus := bus_of(net, feed)).in_service}
    if not sources:
        doubts.append(f"no external grid is in service, so name the sources with {argument('source')}")
    return sources
