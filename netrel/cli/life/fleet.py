"""`netrel life fleet`."""

from functools import partial
from typing import Annotated, Literal

import typer

from netrel import life
from netrel.arguments import argument
from netrel.cli.life.options import Confidence
from netrel.cli.options import option, prints, reads_tables
from netrel.errors import InputError
from netrel.results import Result
from netrel.tables.table import Hints, with_hints


@prints(plot=True, law=True)
@reads_tables
def fleet(
    hints: Hints,
    inventory: Annotated[
        str,
        typer.Argument(
            metavar="INVENTORY",
            help="A table with year_laid and length_km; type, name, year_removed if known. "
            "Or, with no LOG, a table with age_years, length_km and failures.",
        ),
    ],
    log: Annotated[
        str | None,
        typer.Argument(
            metavar="LOG",
            help="A table with year, and year_laid and type or else name; count and repair_hours if known.",
        ),
    ] = None,
    years: Annotated[
        float | None, option("YEARS", "For a table by age: how long its failures were counted.")
    ] = None,
    first_year: Annotated[
        float | None, option("YEAR", "The first year of the study. Default: the log's.")
    ] = None,
    last_year: Annotated[
        float | None, option("YEAR", "The last year of the study. Default: the log's.")
    ] = None,
    bin_years: Annotated[float, option("YEARS", "The width of the bins of age.")] = 5,
    fit: Annotated[
        Literal["poisson", "power", "linear", "constant"],
        typer.Option(help="The fit that gives each type's law and forecast."),
    ] = "poisson",
    forecast_years: Annotated[int, option("N", "How many coming years to forecast.")] = 5,
    reference_rate: Annotated[
        float | None,
        option("RATE", "Failures per 100 km and year, to verify beside the fits."),
    ] = None,
    confidence: Confidence = 0.95,
) -> Result:
    """Failure rate by cable age, from an inventory and a failure log."""
    if log is None:
        study = partial(life.fleet_by_age, with_hints(inventory, hints), years=years)
    elif years is None:
        study = partial(life.fleet, with_hints(inventory, hints, last=False), with_hints(log, hints))
    else:
        raise InputError(f"{argument('years')} is for a table by age; a log has its own years")
    return study(
        first_year=first_year,
        last_year=last_year,
        bin_years=bin_years,
        fit=fit,
        forecast_years=forecast_years,
        reference_rate=reference_rate,
        confidence=confidence,
    )
