"""`netrel analyze`."""

from typing import Annotated, Literal

import typer

import netrel
from netrel.cli.options import AsJson, reads_model
from netrel.cli.output import show


@reads_model
def analyze(
    net: "netrel.Network",
    method: Annotated[
        Literal["auto", "exact", "sample"], typer.Option(help="Compute exactly, or estimate by sampling.")
    ] = "auto",
    seed: Annotated[int, typer.Option(metavar="N", help="The seed for sampling.")] = 0,
    precision: Annotated[
        float,
        typer.Option(metavar="REL", help="The half-width that sampling aims at, over the unreliability."),
    ] = 0.01,
    max_states: Annotated[
        int | None, typer.Option(metavar="N", help="The most states that the exact method may keep.")
    ] = None,
    draws: Annotated[int, typer.Option(metavar="N", help="Draws of uncertain laws; 0 skips them.")] = 1000,
    as_json: AsJson = False,
) -> None:
    """Compute the chance that every target is reached from a source."""
    show(
        netrel.analyze(
            net, method=method, seed=seed, precision=precision, max_states=max_states, draws=draws
        ),
        as_json,
    )
