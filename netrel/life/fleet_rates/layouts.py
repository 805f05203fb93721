"""The columns of a fleet's two tables.

Their unused columns are listed only while the cables' names are missing, as one of them may hold those.
"""

from netrel.tables import layouts

INVENTORY = layouts.INVENTORY._replace(
    patchy=("year_laid", "length_km"), quiet_with="name", among_sheets=True
)
FAILURE_LOG = layouts.FAILURE_LOG._replace(
    columns={**layouts.FAILURE_LOG.columns, "repair_hours": layouts.FAULT_LOG.columns["repair_hours"]},
    quiet_with="name",
)
