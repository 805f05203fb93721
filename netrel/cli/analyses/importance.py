"""`netrel importance`."""

import netrel
from netrel.cli.options import ObjectiveName, prints, reads_model
from netrel.results import Result


@prints()
@reads_model
def importance(net: "netrel.Network", objective: ObjectiveName = "unreliability") -> Result:
    """Rank the cables, nodes and risks by how much they matter."""
    return netrel.importance(net, objective=objective)
