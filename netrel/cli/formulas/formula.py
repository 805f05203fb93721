"""`netrel formula`."""

from typing import Annotated, Literal

import typer

import netrel
from netrel.cli.options import AsJson, Output, reads_model
from netrel.cli.output import show, show_file, show_json


@reads_model
def formula(
    net: "netrel.Network",
    form: Annotated[
        Literal["auto", "expanded", "sums", "factored", "polynomial", "time"],
        typer.Option(help="How the formula is arranged."),
    ] = "auto",
    format: Annotated[
        Literal["text", "latex", "mathml", "python", "c", "excel"] | None,
        typer.Option(help="What it is written in. Default: by the suffix of FILE, or text."),
    ] = None,
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    """Write the reliability as a formula."""
    if format == "excel" and output is None:
        raise typer.BadParameter("a workbook needs a file, as in -o formula.xlsx", param_hint="--format")
    result = netrel.formula(net, form=form)
    if output is not None:
        result.save(output, format)
        if as_json:
            show_json({"form": result.form, "file": output})
    elif as_json and format is None:
        show(result, as_json)
    elif as_json:
        show_json(result.to_dict() | {"export": result.export(format or "text")})
    else:
        show_file(result.export(format or "text"))
