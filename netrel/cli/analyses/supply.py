"""`netrel supply`."""

from typing import Annotated

import netrel
from netrel.cli.options import Seed, option, prints, reads_model
from netrel.results import Result


@prints()
@reads_model
def supply(
    net: "netrel.Network",
    fault: Annotated[
        str | None, option("NAME", "Say who is off, and until when, if this cable, node or risk fails.")
    ] = None,
    draws: Annotated[
        int, option("N", "How many random draws measure the uncertainty of fitted laws. 0 skips that.")
    ] = 1000,
    seed: Seed = 0,
) -> Result:
    """Customer minutes lost: SAIDI, SAIFI and energy not supplied."""
    return netrel.supply(net, fault=fault, draws=draws, seed=seed)
