"""`netrel life indicators`."""

from contextlib import nullcontext
from typing import Annotated, Any

import typer

from netrel import life
from netrel.cli.columns import table_columns
from netrel.cli.options import AsJson
from netrel.cli.output import show
from netrel.errors import InputError, listing
from netrel.files.tables import Columns

_HOURS = ("up_hours", "repair_hours", "provisional_hours", "definitive_hours")
_COLUMNS: Columns = {"mode": "text", **dict.fromkeys(_HOURS, "number")}


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def indicators(
    table: Annotated[
        str | None,
        typer.Argument(
            metavar="[TABLE]", help=f"A row for each failure, with any of: {', '.join(_COLUMNS)}."
        ),
    ] = None,
    failures: Annotated[int | None, _option("N", "The number of failures, if there is no table.")] = None,
    years: Annotated[float | None, _option("YEARS", "How long the network was watched.")] = None,
    network_km: Annotated[float | None, _option("KM", "The length of cable that was watched.")] = None,
    failures_per_100km_year: Annotated[
        float | None, _option("D", "The density, instead of those three.")
    ] = None,
    length_km: Annotated[float | None, _option("KM", "The length that the MTBF is for; default 100.")] = None,
    repair_hours: Annotated[float | None, _option("HOURS", "The mean time to repair.")] = None,
    provisional_hours: Annotated[
        float | None, _option("HOURS", "The mean time to provisional repair.")
    ] = None,
    definitive_hours: Annotated[float | None, _option("HOURS", "The mean time to definitive repair.")] = None,
    time: Annotated[float, _option("YEARS", "The horizon of the reliability.")] = 1.0,
    confidence: Annotated[float, _option("P", "For the density's interval.")] = 0.95,
    type_name: Annotated[str, _option("NAME", "The name in the printed [type] block.")] = "cable",
    as_json: AsJson = False,
) -> None:
    """Failure density, mean time between failures and reliability."""
    means = dict(
        repair_hours=repair_hours, provisional_hours=provisional_hours, definitive_hours=definitive_hours
    )
    log: Any = nullcontext({}) if table is None else table_columns(table, _COLUMNS, (), dict.fromkeys(_HOURS))
    with log as columns:
        if table is not None and not columns:
            raise InputError(f"the table needs values in one of the columns {listing(_COLUMNS)}")
        if twice := [key for key in columns if means.get(key) is not None]:
            raise InputError(f"{twice[0]} is both a column and a flag; give one")
        result = life.indicators(
            **(means | columns),
            failures=failures,
            years=years,
            network_km=network_km,
            failures_per_100km_year=failures_per_100km_year,
            length_km=length_km,
            time_years=time,
            confidence=confidence,
            type_name=type_name,
        )
    show(result, as_json)
