"""`netrel life indicators`."""

from typing import Annotated

import typer

from netrel import life
from netrel.cli.life.options import Confidence, TypeName
from netrel.cli.options import option, prints, reads_tables
from netrel.results import Result
from netrel.tables.layouts import FAULT_LOG
from netrel.tables.table import Hints, with_hints


@prints(law=True)
@reads_tables
def indicators(
    hints: Hints,
    table: Annotated[
        str | None,
        typer.Argument(
            metavar="TABLE", help=f"A row for each failure, with any of: {', '.join(FAULT_LOG.columns)}."
        ),
    ] = None,
    failures: Annotated[int | None, option("N", "The number of failures, if there is no table.")] = None,
    years: Annotated[float | None, option("YEARS", "How long the network was watched.")] = None,
    network_km: Annotated[float | None, option("KM", "The length of cable that was watched.")] = None,
    failures_per_100km_year: Annotated[
        float | None, option("RATE", "The failure density, instead of failures, years and length.")
    ] = None,
    length_km: Annotated[
        float | None, option("KM", "The length that the mean time between failures is for. Default: 100.")
    ] = None,
    repair_hours: Annotated[float | None, option("HOURS", "The mean time to repair.")] = None,
    provisional_hours: Annotated[
        float | None, option("HOURS", "The mean time to provisional repair.")
    ] = None,
    definitive_hours: Annotated[float | None, option("HOURS", "The mean time to definitive repair.")] = None,
    time_years: Annotated[float, option("YEARS", "The horizon of the reliability.", "--time")] = 1.0,
    confidence: Confidence = 0.95,
    type_name: TypeName = None,
) -> Result:
    """Failure density, mean time between failures and reliability."""
    return life.indicators(
        None if table is None else with_hints(table, hints),
        repair_hours=repair_hours,
        provisional_hours=provisional_hours,
        definitive_hours=definitive_hours,
        failures=failures,
        years=years,
        network_km=network_km,
        failures_per_100km_year=failures_per_100km_year,
        length_km=length_km,
        time_years=time_years,
        confidence=confidence,
        type_name=type_name,
    )
