"""`netrel importance`."""

import netrel
from netrel.cli.options import prints, reads_model
from netrel.results import Result


@prints()
@reads_model
def importance(net: "netrel.Network") -> Result:
    """Rank the cables, nodes and risks by how much they matter."""
    return netrel.importance(net)
