"""The columns of a register: a cable's name, ends and years, and a column for each of its properties."""

from netrel.network.property_table import PROPERTIES, columns_of, keys_of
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
        **dict.fromkeys(TOO_BIG_FOR_A_CELL, Column("text")),
    },
    required=("from", "to"),
)
