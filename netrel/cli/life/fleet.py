"""`netrel life fleet`."""

import os
from typing import Annotated, Literal

import typer

from netrel.atomic import write_file
from netrel.cli.columns import table_columns
from netrel.cli.options import AsJson, PlotFile
from netrel.cli.output import show
from netrel.errors import InputError
from netrel.files.tables import Columns

_CABLE: Columns = {"year_laid": "number", "type": "text", "name": "text"}
_INVENTORY: Columns = {**_CABLE, "length_km": "number", "year_removed": "number"}
_LOG: Columns = {**_CABLE, "year": "number", "count": "number"}
_BLANKS = dict.fromkeys((*_CABLE, "year_removed"))


def fleet(
    inventory: Annotated[
        str,
        typer.Argument(
            metavar="INVENTORY",
            help="A table with year_laid and length_km; type, name, year_removed if known.",
        ),
    ],
    log: Annotated[
        str,
        typer.Argument(
            metavar="LOG", help="A table with year, and year_laid and type or else name; count if not 1."
        ),
    ],
    first_year: Annotated[
        float | None, typer.Option(metavar="YEAR", help="The first year of the study. By default, the log's.")
    ] = None,
    last_year: Annotated[
        float | None, typer.Option(metavar="YEAR", help="The last year of the study. By default, the log's.")
    ] = None,
    bin_years: Annotated[float, typer.Option(metavar="YEARS", help="The width of the bins of age.")] = 5,
    law: Annotated[
        Literal["poisson", "power", "linear", "constant"],
        typer.Option(help="The fit that gives each type's law and forecast."),
    ] = "poisson",
    forecast_years: Annotated[int, typer.Option(metavar="N", help="How many coming years to forecast.")] = 5,
    reference_rate: Annotated[
        float | None,
        typer.Option(metavar="RATE", help="Failures per 100 km and year, to verify beside the fits."),
    ] = None,
    confidence: Annotated[float, typer.Option(metavar="P", help="The level of the intervals.")] = 0.95,
    output: Annotated[
        str | None, typer.Option("--output", "-o", metavar="FILE", help="Write the types' laws as TOML.")
    ] = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Failure rate by cable age, from an inventory and a failure log."""
    from netrel.life.fleet_records import checked_inventory
    from netrel.life.fleet_study import Settings
    from netrel.life.fleets import study_fleet

    settings = Settings(first_year, last_year, bin_years, law, forecast_years, reference_rate, confidence)
    if output is not None and os.path.realpath(output) in map(os.path.realpath, (inventory, log)):
        raise InputError(
            f"{output}: the output would replace a table that it comes from; choose another file"
        )
    with table_columns(inventory, _INVENTORY, ("year_laid", "length_km"), _BLANKS) as columns:
        cables = checked_inventory(columns)
    with table_columns(log, _LOG, ("year",), _BLANKS) as columns:
        result = study_fleet(cables, columns, settings)
    if output is not None:
        write_file(output, result.type_blocks())
    show(result, as_json, plot=plot)
