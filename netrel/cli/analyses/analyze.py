"""`netrel analyze`."""

from typing import Annotated

import netrel
from netrel.cli.options import MaxStates, Method, Precision, Scheduler, Seed, option, prints, reads_model
from netrel.results import Result


@prints()
@reads_model
def analyze(
    net: "netrel.Network",
    method: Method = "auto",
    seed: Seed = 0,
    precision: Precision = 0.01,
    max_states: MaxStates = None,
    draws: Annotated[
        int, option("N", "How many random draws measure the uncertainty of fitted laws. 0 skips that.")
    ] = 1000,
    scheduler: Scheduler = None,
) -> Result:
    """Compute the chance that every target is reached from a source."""
    return netrel.analyze(
        net,
        method=method,
        seed=seed,
        precision=precision,
        max_states=max_states,
        draws=draws,
        scheduler=scheduler,
    )
