"""Every property that a cable, node, risk or type can have, each declared once.

To add a property, add an entry to `PROPERTIES`, such as::

    "floors": Property(number, on=("node",), column=Column("number", "storeys"), title="Floors"),

It is then a keyword of `Network.add_node`, a key in a model file and an attribute in a graph; it is
checked and saved; and an analysis finds it in `Component.properties`. A property of cables is also a
column of the register.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from netrel.checks import flag, number, text
from netrel.network.properties import checks, devices
from netrel.network.properties.checks import PARAMETERS
from netrel.tables.layouts import CABLE, FAULT_LOG, INVENTORY, Column
from netrel.tables.units import CHANCE, DENSITY, LENGTH, MONEY, MONEY_PER_LENGTH, POWER, RATE, TIME

Holder = Literal["cable", "node", "risk", "type", "member", "mode"]
"""What a property can be on. A member is one cable within a bundle, and a mode one of several laws."""


@dataclass(frozen=True)
class Property:
    """What netrel knows about one key.

    Attributes
    ----------
    check : callable
        Takes the key and a value. It returns the value as plain data, or raises InputError. It
        returns None for a value that says that the property is absent.
    on : tuple of str
        What can have the property.
    column : Column or None
        How a table's column or a graph's attribute states it: the kind of value, other headers and
        units. None if the value does not fit in one cell.
    title : str or None
        The heading of its column among a report's inputs. None if it has no column there.
    is_law : bool
        Whether it states a failure law, of which a component has at most one.
    holds : {"member", "mode"} or None
        What the tables within its value are. They have properties of their own.
    """

    check: Callable[[str, object], object]
    on: tuple[Holder, ...]
    column: Column | None = None
    title: str | None = None
    is_law: bool = False
    holds: Holder | None = None


COMPONENTS: tuple[Holder, ...] = ("cable", "node", "risk")
COMPONENTS_AND_TYPES: tuple[Holder, ...] = (*COMPONENTS, "type")
ALL_BUT_MODES: tuple[Holder, ...] = (*COMPONENTS_AND_TYPES, "member")
EVERYTHING: tuple[Holder, ...] = (*ALL_BUT_MODES, "mode")

_PART = f"{CABLE} node mean"
_DEVICE = "end node type device switch"
_PLACE = "coordinate geographic node"
_RATE = Column(
    "number",
    words="failure rate, lambda, failure _, rate _, fit _, events|occurrences _",
    beside=f"{_PART} lambda number count unit fit value",
    needs_unit=True,
)
_MARK = Column("flag", beside="is node", only_marks=True)

# Where records of failures have the same column, it is taken from their layout, so that both know the
# same headers. The order here is that of the report's columns.
PROPERTIES: dict[str, Property] = {
    "reliability": Property(
        checks.probabilities,
        on=EVERYTHING,
        column=Column(
            "numbers",
            "zuverlassigkeit spolehlivost niezawodnosc",
            units=CHANCE,
            unit="fraction",
            most=1,
            words="reliability",
            beside=_PART,
        ),
        is_law=True,
        holds="member",
    ),
    "unreliability": Property(
        checks.probabilities,
        on=EVERYTHING,
        column=Column(
            "numbers",
            "failureprobability",
            units=CHANCE,
            unit="fraction",
            most=1,
            words="unreliability, failure probability",
            beside=_PART,
        ),
        is_law=True,
        holds="member",
    ),
    "failures_per_year": Property(
        number,
        on=EVERYTHING,
        column=replace(
            _RATE,
            names="failuresyear failurerateperyear failurerate1year failurerate1a",
            units=RATE,
            unit="peryear",
        ),
        is_law=True,
    ),
    "failures_per_100km_year": Property(
        number,
        on=EVERYTHING,
        column=replace(_RATE, names="failures_ failurerate_", units=DENSITY, unit="per100kmyear"),
        is_law=True,
    ),
    "weibull": Property(checks.parameters, on=EVERYTHING, is_law=True),
    "lognormal": Property(checks.parameters, on=EVERYTHING, is_law=True),
    "modes": Property(checks.modes, on=EVERYTHING, is_law=True, holds="mode"),
    "uncertainty": Property(checks.uncertainty, on=EVERYTHING),
    "type": Property(text, on=(*COMPONENTS, "member"), column=INVENTORY.columns["type"], title="Type"),
    "length_km": Property(number, on=ALL_BUT_MODES, column=INVENTORY.columns["length_km"], title="km"),
    "age_years": Property(
        number,
        on=ALL_BUT_MODES,
        column=Column(
            "number", "age alter stari vek wiek", units=TIME, unit="years", words="age", beside=_PART
        ),
        title="Age (years)",
    ),
    "combine": Property(checks.combine, on=COMPONENTS_AND_TYPES, column=Column("text")),
    "repair_hours": Property(
        number, on=COMPONENTS_AND_TYPES, column=FAULT_LOG.columns["repair_hours"], title="Repair (h)"
    ),
    "cost": Property(
        number,
        on=COMPONENTS_AND_TYPES,
        column=Column(
            "number",
            names="costs price replacementcost renewalcost kosten preis cena koszt",
            units=MONEY,
            words="cost, renewal value",
            beside=f"{_PART} renewal total",
        ),
        title="Cost",
    ),
    "cost_per_km": Property(
        number,
        on=("cable", "type"),
        column=Column(
            "number",
            units=MONEY_PER_LENGTH,
            unit="perkm",
            words="cost _, unit cost, eur|€|usd|$|gbp|£ _, supply and laid _",
            beside=f"{_PART} renewal unit laid",
            needs_unit=True,
        ),
    ),
    "label": Property(text, on=COMPONENTS_AND_TYPES, column=Column("text")),
    "out_of_service": Property(flag, on=COMPONENTS_AND_TYPES, column=Column("flag", opposites="inservice")),
    "position": Property(checks.position, on=("node",)),
    "one_way": Property(
        flag,
        on=("cable", "type"),
        column=Column("flag", "directed unidirectional", opposites="twoway bidirectional"),
    ),
    "risks": Property(
        checks.names,
        on=("cable", "type"),
        column=Column(
            "texts",
            "risk sharedrisk sharedrisks",
            words="shared risk, srlg, risk group, shared route|duct, duct, route, duct route|section",
            beside="cable id name number group link shared",
        ),
        title="Risks",
    ),
    "from_device": Property(
        devices.device,
        on=("cable",),
        column=Column("text", words="from|a device|switch", beside=_DEVICE),
        title="From device",
    ),
    "to_device": Property(
        devices.device,
        on=("cable",),
        column=Column("text", words="to|b device|switch, end device|switch", beside=_DEVICE),
        title="To device",
    ),
    "open": Property(
        devices.open_end,
        on=("cable",),
        column=Column(
            "text",
            "switchstate normallyopen openpoint openend",
            words="open, switch status|state|position, normal status|state|position",
            beside="normal switch status state point end closed /",
        ),
        title="Open at",
    ),
    "switching_hours": Property(
        number,
        on=("cable",),
        column=Column(
            "number",
            "switching switchingtime",
            units=TIME,
            unit="hours",
            usual=math.inf,
            words="switch time|duration, switching _",
            beside="mean",
        ),
        title="Switching (h)",
    ),
    "geometry": Property(checks.geometry, on=("cable",)),
    "source": Property(
        flag, on=("node",), column=replace(_MARK, words="source|infeed|quelle|zdroj|zrodlo|fuente")
    ),
    "target": Property(flag, on=("node",), column=replace(_MARK, words="target|ziel|cil|cel|cible")),
    "customers": Property(
        number,
        on=("node",),
        column=Column(
            "number",
            "consumers",
            words="customers, customer count, customers nr of",
            beside="number count connected served supplied fed",
        ),
        title="Customers",
    ),
    "load_mw": Property(
        number,
        on=("node",),
        column=Column(
            "number",
            units=POWER,
            unit="mw",
            usual=100,
            words="mean load|power, load, energy _",
            beside="mean active",
        ),
        title="Load (MW)",
    ),
    "longitude": Property(
        checks.degrees,
        on=("node",),
        column=Column(
            "number",
            "lon lng long",
            least=-180,
            most=360,
            words="longitude, geographic length",
            beside=_PLACE,
        ),
    ),
    "latitude": Property(
        checks.degrees,
        on=("node",),
        column=Column("number", "lat", least=-90, most=90, words="latitude, geographic width", beside=_PLACE),
    ),
    "x": Property(
        checks.coordinate,
        on=("node",),
        column=Column("number", least=-math.inf, words="x", beside=f"{_PLACE} m"),
    ),
    "y": Property(
        checks.coordinate,
        on=("node",),
        column=Column("number", least=-math.inf, words="y", beside=f"{_PLACE} m"),
    ),
}

COORDINATES = (("longitude", "latitude"), ("x", "y"))
"""The pairs that fill a node's `position`. The first that it has counts."""

FLAT_KEYS = {f"{law}_{key}": (law, key) for law, keys in PARAMETERS.items() for key in keys}
"""A law's parameters as columns or attributes of their own, such as weibull_shape: the law, and its key."""


def keys_of(holder: Holder) -> tuple[str, ...]:
    """The keys that `holder` can have.

    >>> "position" in keys_of("node"), "position" in keys_of("cable")
    (True, False)
    """
    return tuple(key for key, entry in PROPERTIES.items() if holder in entry.on)


def columns_of(holder: Holder) -> dict[str, Column]:
    """The columns of a table, or the attributes in a graph, that state the properties of `holder`.

    A law that is a table of numbers has a column for each, as in `FLAT_KEYS`.

    >>> columns = columns_of("risk")
    >>> columns["repair_hours"].unit, "weibull_shape" in columns, "weibull" in columns
    ('hours', True, False)
    """
    keys = keys_of(holder)
    columns = {key: column for key in keys if (column := PROPERTIES[key].column)}
    return columns | {flat: _parameter_column(flat) for flat, (law, _) in FLAT_KEYS.items() if law in keys}


def _parameter_column(flat_key: str) -> Column:
    """A key that ends in a unit, such as weibull_scale_years, may be given in any unit of that quantity."""
    stem, _, unit = flat_key.rpartition("_")
    units = {"years": TIME, "km": LENGTH}.get(unit)
    if units is None:
        return Column("number")
    return Column("number", f"{stem.replace('_', '')}_", units=units, unit=unit)


def report_titles() -> dict[str, str]:
    """The heading of each property that has a column among a report's inputs."""
    return {key: entry.title for key, entry in PROPERTIES.items() if entry.title}
