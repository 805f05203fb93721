"""`netrel curve`."""

from typing import Annotated

import typer

import netrel
from netrel.cli.options import AsJson, PlotFile, reads_model
from netrel.cli.output import show


@reads_model
def curve(
    net: "netrel.Network",
    until: Annotated[
        float | None, typer.Option(metavar="YEARS", help="The last time; by default, most of the fall.")
    ] = None,
    points: Annotated[int, typer.Option(metavar="N", help="How many times, evenly spaced from 0.")] = 101,
    required: Annotated[
        float, typer.Option(metavar="P", help="Find when the reliability falls to this.")
    ] = 0.9,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Without repair: reliability and hazard over time, and the mean time to failure."""
    result = netrel.curve(net, until_years=until, points=points, required_reliability=required)
    show(result, as_json, plot=plot)
