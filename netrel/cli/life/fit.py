"""`netrel life fit`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from netrel import life
from netrel.cli.options import option, prints, reads_tables
from netrel.results import Result, cell
from netrel.tables.table import Hints, with_hints


@prints(plot=True, law=True)
@reads_tables
def fit(
    hints: Hints,
    table: Annotated[
        str, typer.Argument(metavar="TABLE", help="Columns time and failed; optionally entry and count.")
    ],
    law: Annotated[
        Literal["exponential", "rayleigh", "weibull", "lognormal"] | None,
        typer.Option(help="Leave it out to rank all four by AIC."),
    ] = None,
    unit: Annotated[
        Literal["years", "months", "days", "hours"] | None,
        typer.Option(help="The table's unit of time. Default: its header's, or years."),
    ] = None,
    reference_km: Annotated[
        float | None, option("KM", "The length of each item, for a law per length.")
    ] = None,
    confidence: Annotated[float, option("P", "The level of the intervals.")] = 0.95,
    type_name: Annotated[
        str | None, option("NAME", "For the printed law. Default: the table's name.")
    ] = None,
) -> Result:
    """Fit a failure law to lives, by maximum likelihood."""
    return life.fit(
        with_hints(table, hints),
        law=law,
        unit=unit,
        reference_km=reference_km,
        confidence=confidence,
        type_name=cell(Path(table).stem) if type_name is None else type_name,
    )
