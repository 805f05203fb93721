"""Read a net: state it as a graph, and make a network of that as of any other."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from netrel.errors import InputError, LimitError, at, listing, warn
from netrel.files.pandapower.branch_types import BranchTypes
from netrel.files.pandapower.branches import Branches, node_id
from netrel.files.pandapower.buses import bus_attributes
from netrel.files.pandapower.columns import Names
from netrel.files.pandapower.elements import Net, net_in
from netrel.files.pandapower.places import position_of
from netrel.network.graphs.building import network_of
from netrel.network.graphs.data import Graph
from netrel.network.internals import origin_of, set_origin
from netrel.network.network import Network
from netrel.network.requests.request import Request
from netrel.storage.text import decoded, read_bytes

MAX_BYTES = 500_000_000
"""A file may hold a year of load profiles beside its grid."""

_UNREAD = ("dcline", "line_dc", "vsc", "motor", "ward", "xward")
"""The tables that carry or draw power, and have no counterpart here."""


def read(file: Path, request: Request) -> Network:
    text = decoded(read_bytes(file, MAX_BYTES), str(file), request.hints.encoding)
    try:
        with at(str(file)):
            return _network(net_in(text), request, file.stem, str(file))
    except LimitError as error:
        raise LimitError(f"{file}: {error}") from None


def read_net(net: Mapping[str, object], request: Request) -> Network:
    with at("the pandapower net"):
        return _network(Net(net), request, "", "the pandapower net")


def _network(net: Net, request: Request, default_name: str, place: str) -> Network:
    if not net["bus"]:
        raise InputError("the net has no buses")
    graph, buses, types = Graph(labels_name=False), Names(net["bus"].values()), BranchTypes(request)
    nodes = bus_attributes(net, graph.doubts, needs_sources="source" not in request.changes)
    for index, attributes in nodes.items():
        bus = net["bus"][index]
        graph.add_node(node_id(buses[bus]), {"position": position_of(net, bus)} | attributes)
    branches = Branches(net, graph, buses, types)
    branches.add_all()
    graph.attributes["types"] = types.types
    graph.doubts += _doubts(net, buses)

    network = network_of(graph, replace(request, types=None), name=net.name or default_name, place=place)
    for doubt in types.doubts(network):
        warn(f"{place}: {doubt}")
    cables = network.cables
    undated = [name for name in branches.lines if name in cables and "age_years" not in cables[name].given]
    set_origin(network, replace(origin_of(network), undated=undated))
    return network


def _doubts(net: Net, buses: Names) -> list[str]:
    doubts = []
    if buses.shared:
        doubts.append(f"buses that share a name stay apart, as {listing(buses.shared, 4)}")
    if unread := [table for table in _UNREAD if any(own.in_service for own in net[table].values())]:
        doubts.append(f"the elements in table {listing(unread)} are left out")
    if not net["switch"] and (net["trafo"] or net["trafo3w"]):
        doubts.append(
            "the net has no switches, so supply indices assume breakers at the sources alone, and none at "
            "the feeders behind a transformer"
        )
    return doubts
