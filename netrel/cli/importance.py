"""`netrel importance`."""

import netrel
from netrel.cli.options import AsJson, reads_model
from netrel.cli.output import show


@reads_model
def importance(net: "netrel.Network", as_json: AsJson = False) -> None:
    """Rank the cables, nodes and risks by how much they matter."""
    show(netrel.importance(net), as_json)
