"""`netrel renew`."""

from typing import Annotated

import typer

import netrel
from netrel.cli.options import AsJson, PlotFile, reads_model
from netrel.cli.output import show


@reads_model
def renew(
    net: "netrel.Network",
    budget: Annotated[float, typer.Option(metavar="B", help="The most to spend, in the unit of the costs.")],
    new_type: Annotated[
        str | None, typer.Option(metavar="NAME", help="The type of the new cables; else each keeps its law.")
    ] = None,
    candidate: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Consider only this cable. Repeatable.")
    ] = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Choose the cables to replace within a budget."""
    show(netrel.renew(net, budget, new_type=new_type, candidates=candidate or None), as_json, plot=plot)
