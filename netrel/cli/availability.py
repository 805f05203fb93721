"""`netrel availability`."""

from typing import Annotated

import typer

import netrel
from netrel.cli.options import AsJson, reads_model
from netrel.cli.output import show


@reads_model
def availability(
    net: "netrel.Network",
    max_targets: Annotated[
        int, typer.Option(metavar="N", help="The most targets that get their own figures; 0 skips them.")
    ] = 1000,
    as_json: AsJson = False,
) -> None:
    """With repair: the availability, failures a year and mean outage."""
    show(netrel.availability(net, max_targets=max_targets), as_json)
