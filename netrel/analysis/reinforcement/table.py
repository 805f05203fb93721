"""Read a table of options, in which each row is a change of device or a new cable."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from netrel.analysis.objectives import UNRELIABILITY, Objective
from netrel.analysis.reinforcement.options import SIDES, DeviceChange, NewCable, Option, with_options
from netrel.errors import InputError, RowError, listing, unknown
from netrel.network.internals import check_risks, origin_of
from netrel.network.network import Network
from netrel.network.properties import devices
from netrel.network.properties.resolving import LAW_KEYS, has_law
from netrel.network.properties.table import FLAT_KEYS, columns_of
from netrel.tables import arguments
from netrel.tables.layouts import FROM, TO, Column, Layout
from netrel.tables.table import TableLike

Row = dict[str, Any]
"""The cells of a row that are not empty, by key."""

OPTIONS = Layout(
    {
        "name": Column("text", "id option optionname measure project"),
        "cable": Column("text", "cableid cablename cableno kabel"),
        "end": Column("text", "cableend side at node substation"),
        "device": Column("text", "newdevice"),
        "from": FROM,
        "to": replace(
            TO,
            names=" ".join(name for name in TO.names.split() if name != "end"),
            words=", ".join(phrase for phrase in TO.words.split(", ") if phrase != "end"),
        ),
        **columns_of("cable"),
    },
    required=("name",),
)

_CHANGE_KEYS = ("cable", "end", "device")
_MOST_SUGGESTIONS = 20
"""A search for the nearest name is slow, so only so many bad rows get one."""


def read_options(table: TableLike, net: Network, objective: Objective) -> list[Option]:
    """The options of a table. Raises one error for all its faulty rows."""
    options: list[Option] = []
    problems: dict[int, str] = {}
    with arguments.columns_of(table, OPTIONS, "the options") as records:
        columns = records.columns
        reader = _Reader(net, objective, devices.meaning_of_no(filter(None, columns.get("open", ()))))
        for place in range(len(records.lines)):
            row = {key: values[place] for key, values in columns.items() if values[place] is not None}
            try:
                options.append(reader.option(row))
            except InputError as error:
                problems[place] = str(error)
                reader.suggest = len(problems) < _MOST_SUGGESTIONS
        if problems:
            raise RowError(problems)
    return options


class _Reader:
    """Checks rows against the network. New cables are tried out in a copy of it."""

    def __init__(self, net: Network, objective: Objective, meaning_of_no: str | None) -> None:
        self._net, self._trial = net, with_options(net, [])
        self._nodes = {str(node): node for node in net.nodes}
        self._needs_repair = objective is not UNRELIABILITY
        self._meaning_of_no = meaning_of_no
        self._names: set[str] = set()
        self.suggest = True

    def option(self, row: Row) -> Option:
        name = row.pop("name")
        if name in self._names:
            raise InputError(f"name: another option is called {name!r} too")
        self._names.add(name)
        if not row.keys().isdisjoint(_CHANGE_KEYS):
            return self._change(name, row)
        if row.keys() >= set(SIDES):
            return self._cable(name, row)
        raise InputError("give from and to for a new cable, or cable, end and device for a change of device")

    def _change(self, name: str, row: Row) -> DeviceChange:
        if others := [key for key in row if key not in (*_CHANGE_KEYS, "cost", "label")]:
            raise InputError(
                f"cable, end and device make this a change of device, which cannot have {listing(others)}"
            )
        if missing := [key for key in (*_CHANGE_KEYS, "cost") if key not in row]:
            raise InputError(f"a change of device needs {listing(missing)} too")
        if row["cable"] not in self._net.cables:
            raise unknown("cable", row["cable"], self._net.cables, self.suggest)
        device = devices.device("device", row["device"])
        if device is None:
            raise InputError(f"device: give one of {listing(devices.DEVICES)}")
        return DeviceChange(name, row["cost"], row["cable"], self._side(row["cable"], row["end"]), device)

    def _side(self, cable: str, end: str) -> int:
        if end in SIDES:
            return SIDES.index(end)
        nodes = [str(node) for node in self._net.cables[cable].ends]
        if nodes.count(end) == 1:
            return nodes.index(end)
        if end.casefold() in SIDES:
            return SIDES.index(end.casefold())
        raise InputError(
            f"end: cable {cable!r} runs from {nodes[0]!r} to {nodes[1]!r}; "
            f"give 'from', 'to' or the node at one end, not {end!r}"
        )

    def _cable(self, name: str, row: Row) -> NewCable:
        ends = self._node(row.pop("from")), self._node(row.pop("to"))
        if ends[0] == ends[1]:
            raise InputError(f"from and to are both {ends[0]!r}")
        Network.add_cable(self._trial, name, *ends, **self._with_defaults(self._properties(row)))
        cable = self._trial.cables[name]
        check_risks(cable, self._net.risks)
        if "cost" not in cable.properties:
            raise InputError("no cost; give cost, or a length and cost_per_km, here or in the cable's type")
        if cable.law is None:
            raise InputError("no failure law; give a type that has one, or failures_per_100km_year")
        if self._needs_repair and "repair_hours" not in cable.properties and cable.chances != (1.0, 0.0):
            raise InputError("no repair time; give repair_hours, here or in the cable's type")
        return NewCable(name, cable.properties["cost"], ends, cable.given)

    def _with_defaults(self, row: Row) -> Row:
        """With what was given on loading, wherever the row and its type have nothing of the kind."""
        stated = self._net.types.get(row.get("type", ""), {}) | row
        added = {key: value for key, value in origin_of(self._net).defaults.items() if key not in stated}
        if has_law(stated):
            added = {key: value for key, value in added.items() if key not in LAW_KEYS}
        if "cost" in stated:
            added.pop("cost_per_km", None)
        return row | added

    def _node(self, name: str) -> Hashable:
        if name not in self._nodes:
            raise unknown("node", name, self._nodes, self.suggest)
        return self._nodes[name]

    def _properties(self, row: Row) -> Row:
        """A row's cells as the keywords of `add_cable`."""
        for flat in [key for key in row if key in FLAT_KEYS]:
            law, parameter = FLAT_KEYS[flat]
            row.setdefault(law, {})[parameter] = row.pop(flat)
        if self._meaning_of_no and row.get("open", "").casefold() == "no":
            row["open"] = self._meaning_of_no
        if "combine" in row:
            word = row["combine"].casefold()
            row["combine"] = int(word) if word.isdecimal() else word
        return row
