"""Write a network's cables as the rows of a register, and say what those leave out."""

from collections import defaultdict
from collections.abc import Hashable
from pathlib import Path

from netrel.errors import InputError, at, listing
from netrel.files.node_names import node_names
from netrel.files.register.layout import TOO_BIG_FOR_A_CELL
from netrel.network.components import Component
from netrel.network.internals import stated_switching
from netrel.network.network import Network
from netrel.network.properties.resolving import PARAMETERS, Properties, tables_within
from netrel.network.properties.table import PROPERTIES, keys_of
from netrel.network.station import Station
from netrel.tables.writing import write_tables

Losses = defaultdict[str, list[str]]
"""For each phrase, the names that go in place of its braces."""

_PART_OF_A_LAW = (*keys_of("member"), "combine", "out_of_service")
"""What is meant when a node's failure law is said to be lost."""


def write(net: Network, file: Path) -> list[str]:
    """Write the file, and return a phrase for each thing that it cannot hold."""
    lost: Losses = defaultdict(list)
    with at(str(file)):
        names = node_names(net)
        if not net.cables:
            raise InputError("the network has no cables for a register to list")
    rows = [_row(cable, names, lost) for cable in net.cables.values()]
    write_tables(file, {"cables": rows})

    _note_all_but_cables(net, names, lost)
    texts = dict.fromkeys(row.get(key, "") for row in rows for key in ("name", "from", "to", "label"))
    if untidy := [text for text in texts if text != " ".join(text.split()) or not text.isprintable()]:
        lost["the exact spacing of {}"] = untidy
    return _question(net, names) + [phrase.format(listing(items)) for phrase, items in lost.items()]


def _row(cable: Component, names: dict[Hashable, str], lost: Losses) -> Properties:
    """A cable's cells, with the properties of its type filled in."""
    start, end = cable.ends
    row: Properties = {"name": cable.name, "from": names[start], "to": names[end]} | cable.properties
    row.pop("type", None)
    for key in TOO_BIG_FOR_A_CELL:
        if key in row and not PROPERTIES[key].is_law:
            del row[key]
            lost[f"the {key} of cable {{}}"].append(cable.name)
    law = next((key for key in cable.properties if PROPERTIES[key].is_law), None)
    if law in PARAMETERS:
        row |= {f"{law}_{key}": value for key, value in row.pop(law).items()}
    elif law and (law in TOO_BIG_FOR_A_CELL or _holds_tables(cable.properties)):
        assert cable.chances is not None
        del row[law]
        row.pop("combine", None)
        p, q = cable.chances
        row |= {"reliability": p} if p <= q else {"unreliability": q}  # the smaller has more digits
        lost["the law of cable {} (its value over the horizon is written)"].append(cable.name)
    return row


def _holds_tables(properties: Properties) -> bool:
    return any(table is not properties for table in tables_within(properties))


def _note_all_but_cables(net: Network, names: dict[Hashable, str], lost: Losses) -> None:
    """Add the risks, the nodes' properties and the types to what is `lost`."""
    for name, part in net.components.items():
        if part.kind == "risk":
            lost["the definition of risk {} (a model file that names the register must give it)"].append(name)
        elif part.kind == "node":
            lost["the failure law of node {}"].append(name)
    degree = net.graph.degree
    for node, part in net.nodes.items():
        if not degree(node):
            lost["node {}, which has no cable"].append(names[node])
            continue
        for key in part.given:
            if part.law is None or key not in _PART_OF_A_LAW:
                lost[f"the {key} of node {{}}"].append(names[node])
    if net.types:
        lost["type {} (its properties are written into its cables)"] = list(net.types)


def _question(net: Network, names: dict[Hashable, str]) -> list[str]:
    """A phrase for each thing that the network states about itself as a whole."""
    phrases = []
    if isinstance(net, Station):
        phrases.append("the station's ends and groups (it becomes a plain network)")
    if net.sources:
        phrases.append(f"the source {listing(names[node] for node in net.sources)}")
    if net.all_targets:
        phrases.append("all_targets")
    elif net.targets:
        phrases.append(f"the target {listing(names[node] for node in net.targets)}")
    if net.time_years != 1:
        phrases.append(f"time_years = {net.time_years:g}")
    phrases += [f"{key} = {value:g}" for key, value in stated_switching(net).items()]
    return phrases
