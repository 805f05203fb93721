"""The columns of a fleet's two tables."""

from netrel.tables import layouts

INVENTORY = layouts.INVENTORY._replace(patchy=("year_laid", "length_km"))
FAILURE_LOG = layouts.FAILURE_LOG._replace(
    columns={**layouts.FAILURE_LOG.columns, "repair_hours": layouts.FAULT_LOG.columns["repair_hours"]}
)
