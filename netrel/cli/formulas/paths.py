"""`netrel paths`."""

import netrel
from netrel.cli.options import prints, reads_model
from netrel.results import Result


@prints()
@reads_model
def paths(net: "netrel.Network") -> Result:
    """List the minimal sets of components that reach every target."""
    return netrel.paths(net)
