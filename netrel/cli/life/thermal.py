"""`netrel life thermal`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from netrel import life
from netrel.cli.columns import table_columns
from netrel.cli.options import AsJson, PlotFile
from netrel.cli.output import show
from netrel.files.tables import Columns
from netrel.results import cell

_COLUMNS: Columns = {"celsius": "number", "hours": "number", "failed": "flag", "count": "number"}


def thermal(
    table: Annotated[
        str, typer.Argument(metavar="TABLE", help="Columns celsius and hours; optionally failed and count.")
    ],
    at: Annotated[float | None, typer.Option(metavar="CELSIUS", help="The service temperature.")] = None,
    mle: Annotated[
        Literal["lognormal", "weibull"] | None,
        typer.Option(help="Fit by maximum likelihood, which counts survivors, and not by least squares."),
    ] = None,
    model: Annotated[
        Literal["arrhenius", "arrhenius-celsius", "montsinger", "dakin"],
        typer.Option(help="The curve that gives the answers."),
    ] = "arrhenius",
    index_hours: Annotated[
        float, typer.Option(metavar="HOURS", help="Find the temperature for this median life.")
    ] = 20_000,
    confidence: Annotated[float, typer.Option(metavar="P", help="The level of the intervals.")] = 0.95,
    type_name: Annotated[
        str | None, typer.Option(metavar="NAME", help="For the printed law. Default: the table's name.")
    ] = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Fit life against temperature, and find the life in service."""
    with table_columns(table, _COLUMNS, ("celsius", "hours")) as columns:
        result = life.thermal(
            **columns,
            model=model,
            mle=mle,
            at_celsius=at,
            index_hours=index_hours,
            confidence=confidence,
            type_name=cell(Path(table).stem) if type_name is None else type_name,
        )
    show(result, as_json, plot=plot)
