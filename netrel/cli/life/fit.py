"""`netrel life fit`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from netrel import life
from netrel.cli.columns import table_columns
from netrel.cli.options import AsJson, PlotFile
from netrel.cli.output import show
from netrel.files.tables import Columns
from netrel.results import cell

_COLUMNS: Columns = {"time": "number", "failed": "flag", "entry": "number", "count": "number"}


def fit(
    table: Annotated[
        str, typer.Argument(metavar="TABLE", help="Columns time and failed; optionally entry and count.")
    ],
    law: Annotated[
        Literal["exponential", "rayleigh", "weibull", "lognormal"] | None,
        typer.Option(help="Leave it out to rank all four by AIC."),
    ] = None,
    unit: Annotated[
        Literal["years", "months", "days", "hours"], typer.Option(help="The table's unit of time.")
    ] = "years",
    reference_km: Annotated[
        float | None, typer.Option(metavar="KM", help="The length of each item, for a law per length.")
    ] = None,
    confidence: Annotated[float, typer.Option(metavar="P", help="The level of the intervals.")] = 0.95,
    type_name: Annotated[
        str | None, typer.Option(metavar="NAME", help="For the printed law. Default: the table's name.")
    ] = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Fit a failure law to lives, by maximum likelihood."""
    with table_columns(table, _COLUMNS, ("time", "failed")) as columns:
        result = life.fit(
            **columns,
            law=law,
            unit=unit,
            reference_km=reference_km,
            confidence=confidence,
            type_name=cell(Path(table).stem) if type_name is None else type_name,
        )
    show(result, as_json, plot=plot)
