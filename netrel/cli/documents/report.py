"""`netrel report`."""

from typing import Annotated, cast

import typer

import netrel
from netrel.analysis.objectives import OBJECTIVES
from netrel.cli.options import AsJson, MaxStates, Method, NewType, Precision, Seed, option, reads_model
from netrel.cli.output import note, show_json


@reads_model
def report(
    net: "netrel.Network",
    output: Annotated[
        str, option("FILE", "The file to write: .html, .pdf or .docx.", "--output", "-o")
    ] = "report.html",
    budget: Annotated[
        float | None, option("B", "The budget of the renewal plan. Without it, the plan is an example.")
    ] = None,
    new_type: NewType = None,
    method: Method = "auto",
    seed: Seed = 0,
    precision: Precision = 0.01,
    max_states: MaxStates = None,
    objective: Annotated[
        str | None,
        option("NAME", f"The number to lead with: {', '.join(OBJECTIVES)}. Without it, the model decides."),
    ] = None,
    page: Annotated[str, option("A4|A3|letter", "The size of the paper.")] = "A4",
    as_json: AsJson = False,
) -> None:
    """Write a document to hand over, as HTML, PDF or Word."""
    from netrel.views.diagram.paper import Page

    written = netrel.report(
        net,
        output,
        budget=budget,
        new_type=new_type,
        method=method,
        seed=seed,
        precision=precision,
        max_states=max_states,
        objective=objective,
        page=cast(Page, page),
    )
    if as_json:
        show_json(written.to_dict() | {"file": output})
    else:
        print(written)
        print(f"\nThe report is in {output}")
    if status := written._status():
        note("error", "the signed sums disagree with their check")
        raise typer.Exit(status)
