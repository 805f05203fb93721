"""`netrel cuts`."""

from typing import Annotated

import netrel
from netrel.cli.options import option, prints, reads_model
from netrel.results import Result


@prints()
@reads_model
def cuts(
    net: "netrel.Network",
    max_order: Annotated[int | None, option("K", "List the cuts of up to K components.")] = None,
) -> Result:
    """List the minimal cut sets, single points of failure first."""
    return netrel.cuts(net, max_order)
