"""`netrel analyze`."""

from typing import Annotated, Literal

import typer

import netrel
from netrel.cli.options import option, prints, reads_model
from netrel.results import Result


@prints()
@reads_model
def analyze(
    net: "netrel.Network",
    method: Annotated[
        Literal["auto", "exact", "sample"], typer.Option(help="Compute exactly, or estimate by sampling.")
    ] = "auto",
    seed: Annotated[int, option("N", "The seed for sampling.")] = 0,
    precision: Annotated[
        float,
        option("REL", "The half-width that sampling aims at, over the unreliability."),
    ] = 0.01,
    max_states: Annotated[int | None, option("N", "The most states that the exact method may keep.")] = None,
    draws: Annotated[int, option("N", "Draws of uncertain laws; 0 skips them.")] = 1000,
) -> Result:
    """Compute the chance that every target is reached from a source."""
    return netrel.analyze(
        net, method=method, seed=seed, precision=precision, max_states=max_states, draws=draws
    )
