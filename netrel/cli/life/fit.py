"""`netrel life fit`."""

from typing import Annotated, Literal

import typer

from netrel import life
from netrel.cli.life.options import Confidence, Lives, TypeName
from netrel.cli.options import option, prints, reads_tables
from netrel.results import Result
from netrel.tables.table import Hints, with_hints


@prints(plot=True, law=True)
@reads_tables
def fit(
    hints: Hints,
    table: Lives,
    law: Annotated[
        Literal["exponential", "rayleigh", "weibull", "lognormal"] | None,
        typer.Option(help="The law to fit. Leave it out to rank all four by AIC."),
    ] = None,
    unit: Annotated[
        Literal[
            "years",
            "months",
            "weeks",
            "days",
            "hours",
            "seconds",
            "cycles",
            "kilocycles",
            "megacycles",
            "operations",
            "revolutions",
            "miles",
            "km",
        ]
        | None,
        typer.Option(help="The unit of the lives. Default: the header's, or years."),
    ] = None,
    reference_km: Annotated[
        float | None, option("KM", "The length of each item, for a law per length.")
    ] = None,
    confidence: Confidence = 0.95,
    type_name: TypeName = None,
) -> Result:
    """Fit a failure law to lives, by maximum likelihood."""
    return life.fit(
        with_hints(table, hints),
        law=law,
        unit=unit,
        reference_km=reference_km,
        confidence=confidence,
        type_name=type_name,
    )
