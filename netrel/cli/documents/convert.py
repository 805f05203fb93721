"""`netrel convert`."""

from typing import Annotated

import typer

import netrel
from netrel.cli.options import AsJson, Output, option, reads_model
from netrel.cli.output import note, show_json


@reads_model
def convert(
    net: "netrel.Network",
    file: Annotated[
        str | None,
        typer.Argument(
            metavar="OUTPUT", help="A .toml, .graphml, .gml, .json, .dot, .csv, .tsv or .xlsx file."
        ),
    ] = None,
    output: Output = None,
    name: Annotated[str | None, option("TEXT", "A title for the model, in place of its own.")] = None,
    as_json: AsJson = False,
) -> None:
    """Write a model in another format."""
    from netrel.files.save import loss_message, save_network

    path = file if output is None else output
    if path is None or None not in (file, output):
        raise typer.BadParameter("name one file to write, after MODEL or with -o", param_hint="OUTPUT")
    if name is not None:
        net.name = name
    if lost := save_network(net, path):
        note("warning", loss_message(path, lost))
    if as_json:
        show_json({"file": path, "node_count": len(net.nodes), "cable_count": len(net.cables), "lost": lost})
