"""`netrel life thermal`."""

from typing import Annotated, Literal

import typer

from netrel import life
from netrel.cli.life.options import Confidence, TypeName
from netrel.cli.options import option, prints, reads_tables
from netrel.results import Result
from netrel.tables.table import Hints, with_hints


@prints(plot=True, law=True)
@reads_tables
def thermal(
    hints: Hints,
    table: Annotated[
        str,
        typer.Argument(
            metavar="TABLE",
            help="A table with the columns celsius and hours, and optionally failed and count.",
        ),
    ],
    at_celsius: Annotated[float | None, option("CELSIUS", "The service temperature.", "--at")] = None,
    mle: Annotated[
        Literal["lognormal", "weibull"] | None,
        typer.Option(help="Fit by maximum likelihood, which counts survivors, and not by least squares."),
    ] = None,
    curve: Annotated[
        Literal["arrhenius", "arrhenius-celsius", "montsinger", "dakin"],
        typer.Option(help="The curve that gives the answers."),
    ] = "arrhenius",
    index_hours: Annotated[float, option("HOURS", "Find the temperature for this median life.")] = 20_000,
    confidence: Confidence = 0.95,
    type_name: TypeName = None,
) -> Result:
    """Fit life against temperature, and find the life in service."""
    return life.thermal(
        with_hints(table, hints),
        curve=curve,
        mle=mle,
        at_celsius=at_celsius,
        index_hours=index_hours,
        confidence=confidence,
        type_name=type_name,
    )
