"""The columns of a fleet's two tables, and of the one table by age that may stand for them.

The two tables' unused columns are listed only while the cables' names are missing, as one may hold those.
"""

from dataclasses import replace

from netrel.tables import layouts
from netrel.tables.units import TIME

INVENTORY = layouts.INVENTORY._replace(
    patchy=("year_laid", "length_km"), quiet_with="name", among_sheets=True
)
FAILURE_LOG = layouts.FAILURE_LOG._replace(
    columns={**layouts.FAILURE_LOG.columns, "repair_hours": layouts.FAULT_LOG.columns["repair_hours"]},
    quiet_with="name",
)
BY_AGE = layouts.Layout(
    {
        "age_years": layouts.Column("number", "age cableage alter stari wiek", units=TIME, unit="years"),
        "length_km": layouts.INVENTORY.columns["length_km"],
        "failures": layouts.Column("number", "faults numberoffailures failurecount count n poruchy"),
        "type": replace(layouts.INVENTORY.columns["type"], blank=layouts.NO_BLANK),
    },
    ("age_years", "length_km", "failures"),
)
