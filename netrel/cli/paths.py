"""`netrel paths`."""

import netrel
from netrel.cli.options import AsJson, reads_model
from netrel.cli.output import show


@reads_model
def paths(net: "netrel.Network", as_json: AsJson = False) -> None:
    """List the minimal sets of components that reach every target."""
    show(netrel.paths(net), as_json)
