"""`netrel insulation`."""

from typing import Annotated

import typer

import netrel
from netrel.cli.options import option, prints, reads_model
from netrel.results import Result
from netrel.tables.table import Hints, with_hints


@prints()
@reads_model
def insulation(
    net: "netrel.Network",
    hints: Hints,
    readings: Annotated[
        str,
        typer.Argument(
            metavar="READINGS",
            help="A table with the columns name (the cable's) and megohms, and optionally date.",
        ),
    ],
    limit: Annotated[
        float | None, option("MEGOHMS", "Estimate what falls below this first, and when.")
    ] = None,
    plot: Annotated[str | None, option("FILE", "Save a diagram: .svg, .png, .pdf or .dot.")] = None,
) -> Result:
    """Rank the nodes by insulation resistance, and find the weakest cables."""
    result = netrel.insulation(net, with_hints(readings, hints), limit_megohms=limit)
    if plot is not None:
        netrel.draw(net, plot, colour=result)
    return result
