"""The columns of a fleet's two tables."""

from netrel.tables import layouts
from netrel.tables.reader import Records

INVENTORY = layouts.INVENTORY._replace(patchy=("year_laid", "length_km"))
FAILURE_LOG = layouts.FAILURE_LOG._replace(
    columns={**layouts.FAILURE_LOG.columns, "repair_hours": layouts.FAULT_LOG.columns["repair_hours"]}
)


def drop_needless_doubts(table: Records, *, among_other_sheets: bool) -> None:
    """Keep quiet about the many columns and sheets that a register or a log has for other purposes.

    Unused columns are still listed while the cables' names are missing, as one of them may hold those.
    """
    needless = ["ignored column"] if "name" in table.columns else []
    if among_other_sheets:
        needless.append("lacks the columns needed")
    table.doubts = [doubt for doubt in table.doubts if not any(words in doubt for words in needless)]
