"""`netrel pairs`."""

import netrel
from netrel.cli.options import prints, reads_model
from netrel.results import Result


@prints(plot=True)
@reads_model
def pairs(net: "netrel.Network") -> Result:
    """With repair: the nines and outage hours of every pair of nodes."""
    return netrel.pairs(net)
