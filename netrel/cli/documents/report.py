"""`netrel report`."""

from typing import Annotated

import typer

import netrel
from netrel.cli.options import AsJson, MaxStates, Method, NewType, Precision, Seed, option, reads_model
from netrel.cli.output import note, show_json


@reads_model
def report(
    net: "netrel.Network",
    output: Annotated[str, option("FILE", "The page to write.", "--output", "-o")] = "report.html",
    budget: Annotated[
        float | None, option("B", "The budget of the renewal plan. Without it, the plan is an example.")
    ] = None,
    new_type: NewType = None,
    method: Method = "auto",
    seed: Seed = 0,
    precision: Precision = 0.01,
    max_states: MaxStates = None,
    as_json: AsJson = False,
) -> None:
    """Write one page to hand over, with every analysis."""
    page = netrel.report(
        net,
        output,
        budget=budget,
        new_type=new_type,
        method=method,
        seed=seed,
        precision=precision,
        max_states=max_states,
    )
    if as_json:
        show_json(page.to_dict() | {"file": output})
    else:
        print(page)
        print(f"\nThe report is in {output}")
    if status := page._status():
        note("error", "the signed sums disagree with their check")
        raise typer.Exit(status)
