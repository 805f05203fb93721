"""The columns of a register: a cable's name, ends and years, and a column for each of its properties."""

from netrel.network.property_table import PROPERTIES, Holder, columns_of, keys_of
from netrel.tables.layouts import INVENTORY, Column, Layout

TOO_BIG_FOR_A_CELL = tuple(key for key in keys_of("cable") if PROPERTIES[key].column is None)
"""Properties that have no column. Their headers are known all the same, so that they are not passed over."""

REGISTER = Layout(
    {
        "name": INVENTORY.columns["name"],
        "from": Column("text", "source start fromnode startnode frombus node1 nodea von od"),
        "to": Column("text", "target end destination tonode endnode tobus node2 nodeb nach bis do"),
        **columns_of("cable"),
        "year_laid": INVENTORY.columns["year_laid"],
        "year_removed": INVENTORY.columns["year_removed"],
        "status": Column("text", "servicestatus assetstatus lifecyclestatus brstatus betriebsstatus stav"),
        "parallel": Column("text", "circuits parallelcircuits numberofcircuits noofcircuits numparallel"),
        **dict.fromkeys(TOO_BIG_FOR_A_CELL, Column("text")),
    },
    required=("from", "to"),
)


def _sheet_of(holder: Holder, name: Column) -> Layout:
    """A table with a row for each node, type or risk: its name, and a column for each of its properties."""
    return Layout({"name": name, **columns_of(holder)}, required=("name",))


NODES = _sheet_of("node", Column("text", "id node box substation bus site"))
TYPES = _sheet_of("type", Column("text", "type cabletype"))
RISKS = _sheet_of("risk", Column("text", "id risk sharedrisk route"))
