"""`netrel cuts`."""

from typing import Annotated

import typer

import netrel
from netrel.cli.options import AsJson, reads_model
from netrel.cli.output import show


@reads_model
def cuts(
    net: "netrel.Network",
    max_order: Annotated[
        int | None, typer.Option(metavar="K", help="List the cuts of up to K components.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List the minimal cut sets, single points of failure first."""
    show(netrel.cuts(net, max_order), as_json)
