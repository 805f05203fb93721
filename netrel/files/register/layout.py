"""The columns of a register: a cable's name, ends and years, and a column for each of its properties."""

import math
from dataclasses import replace

from netrel.network.properties.table import PROPERTIES, Holder, columns_of, keys_of
from netrel.tables.layouts import CABLE, FROM, INVENTORY, TO, Column, Layout
from netrel.tables.units import TIME

TOO_BIG_FOR_A_CELL = tuple(key for key in keys_of("cable") if PROPERTIES[key].column is None)
"""Properties that have no column. Their headers are known all the same, so that they are not passed over."""


MORE = "more_properties"
"""The column that holds any properties as JSON."""

MTBF = "mtbf_hours"
"""The column of mean times between failures, which become failure rates."""

_MTBF = Column(
    "number",
    units=TIME,
    unit="hours",
    usual=math.inf,
    words="mtbf _, time between|to failure _",
    beside="mean node",
)

REGISTER = Layout(
    {
        "name": replace(INVENTORY.columns["name"], groups="line section circuit"),
        "from": FROM,
        "to": TO,
        **columns_of("cable"),
        MTBF: _MTBF,
        "year_laid": INVENTORY.columns["year_laid"],
        "year_removed": INVENTORY.columns["year_removed"],
        "status": Column(
            "text",
            "servicestatus assetstatus lifecyclestatus brstatus betriebsstatus stav",
            words="service|lifecycle status|state, status",
            beside=CABLE,
        ),
        "parallel": Column(
            "text",
            "circuits parallelcircuits numberofcircuits noofcircuits numparallel",
            words="parallel, count|number circuits",
            beside="cables circuits count number",
        ),
        **dict.fromkeys((*TOO_BIG_FOR_A_CELL, MORE), Column("text")),
    },
    required=("from", "to"),
)


def _sheet_of(holder: Holder, name: Column) -> Layout:
    """A table with a row for each node, type or risk: its name, and a column for each of its properties."""
    columns = columns_of(holder)
    if "type" in columns:  # the words for a cable's type do not fit
        columns["type"] = Column("text", "typ")
    if holder == "node":  # a node's "km" says where it is
        columns["length_km"] = replace(columns["length_km"], names="length", words="")
    return Layout({"name": name, **columns, MTBF: _MTBF, MORE: Column("text")}, required=("name",))


NODES = _sheet_of(
    "node",
    Column(
        "text",
        words="node|nodes name, node id|number, node, name, id, asset id|name, place, nodes",
        beside="node id number cable",
    ),
)
TYPES = _sheet_of(
    "type", Column("text", words="cable|line type|kind, type, bauart, name, id", beside="cable id name")
)
RISKS = _sheet_of(
    "risk",
    Column("text", words="risk, route|duct, name, id", beside="shared group link cable id name number"),
)
