"""Write a whole network as a workbook, which loads again with nothing lost."""

import json
from collections import defaultdict
from collections.abc import Hashable, Iterable
from pathlib import Path

from netrel.errors import InputError, at, listing
from netrel.files.node_names import node_names
from netrel.files.register import writing as register
from netrel.files.register.layout import MORE
from netrel.files.sheets.origin_sheet import ORIGIN, origin_rows
from netrel.network.internals import stated_switching
from netrel.network.network import Network
from netrel.network.properties.devices import DEVICES
from netrel.network.properties.resolving import PARAMETERS, Properties
from netrel.network.properties.table import FLAT_KEYS, PROPERTIES
from netrel.network.station import Station
from netrel.tables.notes import opens_a_note
from netrel.tables.values.escapes import encoded, fits_a_cell
from netrel.tables.values.placeholders import says_unknown
from netrel.tables.writing import MAX_CELL, Sheet, write_workbook

CHOICES = {"from_device": DEVICES, "to_device": DEVICES, "open": ("from", "to")}
"""What the drop-down lists offer."""
TEXTS = ("name", "from", "to", "type", "label", "risks")
"""The columns that hold names."""

_ORDER = ("name", "from", "to", "source", "target", "type", "length_km", *PROPERTIES, *FLAT_KEYS, MORE)


def write(net: Network, file: Path) -> list[str]:
    """Write the file, and return a phrase for each thing that it cannot hold. Text holds only a register."""
    if file.suffix.lower() != ".xlsx":
        return register.write(net, file)
    with at(str(file)):
        book = _Book(net)
        sheets = book.sheets()
    write_workbook(file, sheets)
    lost = []
    if book.too_long:
        lost.append(f"the geometry of cable {listing(book.too_long)}, which is too long for a cell")
    if isinstance(net, Station):
        lost.append("the station's ends and groups (it becomes a plain network)")
    return lost


class _Book:
    """The rows of each sheet."""

    def __init__(self, net: Network) -> None:
        if not net.cables:
            raise InputError("the network has no cables for a register to list")
        self.net, self.names = net, node_names(net)
        self.too_long: list[str] = []
        """The cables whose geometry is left out."""
        self.marks: dict[Hashable, Properties] = defaultdict(dict)
        """For the terminals that are not marked as such already."""
        self.listed: dict[str, tuple[Hashable, ...]] = {}
        """The terminals that marks cannot state, by role."""
        self._place_terminals("source", net.sources)
        if not net.all_targets:
            self._place_terminals("target", net.targets)

    def _place_terminals(self, role: str, terminals: tuple[Hashable, ...]) -> None:
        """Terminals become marks, unless that would change a component or contradict its own marks."""
        nodes = self.net.nodes
        marked = {node for node, part in nodes.items() if part.given.get(role)}
        if marked == set(terminals):
            return
        if marked or any(nodes[node].law is not None or role in nodes[node].given for node in terminals):
            self.listed[role] = terminals
            return
        for node in terminals:
            self.marks[node][role] = True

    def sheets(self) -> dict[str, Sheet]:
        net = self.net
        others = {
            "Nodes": self._nodes(),
            "Types": [_row({"name": name}, given) for name, given in net.types.items()],
            "Risks": [_row({"name": name}, risk.given) for name, risk in net.risks.items()],
        }
        # Programs that read a plain register know its sheet by the name in lower case.
        tables = {"Cables" if any(others.values()) else "cables": self._cables(), **others}
        sheets = {name: Sheet(_in_order(rows), CHOICES, TEXTS) for name, rows in tables.items() if rows}
        sheets["Model"] = Sheet(self._model())
        if origin := origin_rows(net):
            sheets[ORIGIN] = Sheet(origin, wrapped=("value",))
        return sheets

    def _cables(self) -> list[Properties]:
        rows = []
        for name, cable in self.net.cables.items():
            start, end = cable.ends
            identity = {"name": name, "from": self.names[start], "to": self.names[end]}
            row = _row(identity, cable.given)
            if "geometry" in cable.given and len(row["geometry"]) > MAX_CELL:
                del row["geometry"]
                self.too_long.append(name)
            rows.append(row)
        return rows

    def _nodes(self) -> list[Properties]:
        """Every node with the terminals first, or none if the cables say all there is to say."""
        nodes, degree = self.net.nodes, self.net.graph.degree
        if not self.marks and all(degree(node) and not part.given for node, part in nodes.items()):
            return []
        terminals = (*self.net.sources, *self.net.targets)
        return [
            _row({"name": self.names[node]}, nodes[node].given | self.marks.get(node, {}))
            for node in dict.fromkeys([*terminals, *nodes])
        ]

    def _model(self) -> list[Properties]:
        net = self.net
        pairs: list[tuple[str, object]] = [("name", _text(net.name) if net.name else None)]
        pairs += [("time_years", net.time_years), ("all_targets", net.all_targets)]
        pairs += stated_switching(net).items()
        pairs += [(role, _text(self.names[node])) for role, nodes in self.listed.items() for node in nodes]
        return [{"key": key, "value": value} for key, value in pairs]


def _row(identity: dict[str, str], given: Properties) -> Properties:
    """A cell for each name and each plain property. The other properties share one cell, as JSON."""
    row: Properties = {key: _text(name) for key, name in identity.items()}
    more = {}
    for key, value in given.items():
        if key in PARAMETERS:
            row |= {f"{key}_{parameter}": number for parameter, number in value.items()}
        elif key == "geometry":
            row[key] = f"LINESTRING ({', '.join(f'{x!r} {y!r}' for x, y in value)})"
        elif PROPERTIES[key].column is None or (isinstance(value, list) and not _can_be_joined(key, value)):
            more[key] = value
        else:
            row[key] = _text(value) if isinstance(value, str) else value
    if more:
        text = json.dumps(more, ensure_ascii=False)
        row[MORE] = text if fits_a_cell(text) else json.dumps(more)
    return row


def _can_be_joined(key: str, items: list[object]) -> bool:
    """Whether the list is read back from its items with | between them."""
    if key == "risks":
        return bool(items) and all(map(_is_plain_item, map(str, items)))
    return len(items) > 1 and all(isinstance(item, float) for item in items)


def _is_plain_item(name: str) -> bool:
    return "|" not in name and fits_a_cell(name) and not says_unknown(name)


def _text(text: str) -> str:
    return text if fits_a_cell(text) and not opens_a_note(text) else encoded(text)


def _in_order(rows: Iterable[Properties]) -> list[Properties]:
    """The rows, of which the first has every column, in the usual order."""
    first, *others = rows
    used = set(first).union(*others)
    return [{key: first.get(key) for key in _ORDER if key in used}, *others]
