"""`netrel formula`."""

from typing import Annotated, Literal

import typer

import netrel
from netrel.cli.options import AsJson, option, reads_model
from netrel.cli.output import show, show_file, show_json


@reads_model
def formula(
    net: "netrel.Network",
    form: Annotated[
        Literal["auto", "expanded", "sums", "factored", "polynomial", "time"],
        typer.Option(help="How the formula is arranged."),
    ] = "auto",
    format: Annotated[
        Literal["text", "latex", "mathml", "python", "c", "excel", "pdf", "word"] | None,
        typer.Option(help="What it is written in. Default: by the suffix of FILE, or text."),
    ] = None,
    output: Annotated[
        list[str] | None, option("FILE", "Write to this file. Repeatable.", "--output", "-o")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Write the reliability as a formula."""
    from netrel.symbolic.export import format_of

    if format == "excel" and not output:
        raise typer.BadParameter("a workbook needs a file, as in -o formula.xlsx", param_hint="--format")
    if format in ("pdf", "word") and not output:
        raise typer.BadParameter("a document needs a file, as in -o formula.pdf", param_hint="--format")
    formats = {file: format or format_of(file) for file in output or ()}
    result = netrel.formula(net, form=form)
    if output:
        for file, its_format in formats.items():
            result.save(file, its_format)
        if as_json:
            show_json({"form": result.form, "file": output[-1], "files": list(formats)})
    elif as_json and format is None:
        show(result, as_json)
    elif as_json:
        show_json(result.to_dict() | {"export": result.export(format or "text")})
    else:
        show_file(result.export(format or "text"))
