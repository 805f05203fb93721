"""`netrel availability`."""

from typing import Annotated

import netrel
from netrel.cli.options import option, prints, reads_model
from netrel.results import Result


@prints()
@reads_model
def availability(
    net: "netrel.Network",
    max_targets: Annotated[
        int, option("N", "The most targets that get their own figures; 0 skips them.")
    ] = 1000,
) -> Result:
    """With repair: the availability, failures a year and mean outage."""
    return netrel.availability(net, max_targets=max_targets)
