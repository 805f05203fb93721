"""`netrel curve`."""

from typing import Annotated

import netrel
from netrel.cli.options import option, prints, reads_model
from netrel.results import Result


@prints(plot=True)
@reads_model
def curve(
    net: "netrel.Network",
    until: Annotated[
        float | None, option("YEARS", "Where the curve ends. By default, it shows most of the fall.")
    ] = None,
    points: Annotated[int, option("N", "How many points the curve has, evenly spaced from 0.")] = 101,
    required_reliability: Annotated[float, option("P", "Find when the reliability falls to this.")] = 0.9,
) -> Result:
    """Without repair: reliability and hazard over time, and the mean time to failure."""
    return netrel.curve(net, until_years=until, points=points, required_reliability=required_reliability)
