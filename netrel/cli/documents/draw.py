"""`netrel draw`."""

from typing import Annotated, Literal

import typer

import netrel
from netrel.cli.options import AsJson, reads_model
from netrel.cli.output import show_json


@reads_model
def draw(
    net: "netrel.Network",
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="An .svg, .png, .pdf or .dot file.")
    ],
    view: Annotated[
        Literal["network", "subgraphs"], typer.Option(help="The network, or its paths and loops.")
    ] = "network",
    colour: Annotated[
        Literal["importance"] | None,
        typer.Option("--colour", "--color", help="Colour each component by its criticality."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Draw the network, or its paths and loops."""
    result = netrel.importance(net, fussell_vesely=False) if colour else None
    netrel.draw(net, output, view=view, colour=result)
    if as_json:
        show_json({"view": view, "file": output})
