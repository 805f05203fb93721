"""`netrel insulation`."""

import os
from typing import Annotated

import typer

import netrel
from netrel.cli.columns import table_columns
from netrel.cli.options import AsJson, reads_model
from netrel.cli.output import show
from netrel.errors import InputError, number
from netrel.files.tables import Columns

_COLUMNS: Columns = {"name": "text", "megohms": "number", "date": "date"}


@reads_model
def insulation(
    net: "netrel.Network",
    readings: Annotated[
        str, typer.Argument(metavar="READINGS", help="Columns name (the cable) and megohms; optionally date.")
    ],
    limit: Annotated[
        float | None, typer.Option(metavar="MEGOHMS", help="Estimate what falls below this first, and when.")
    ] = None,
    output: Annotated[
        str | None, typer.Option("--output", "-o", metavar="FILE", help="Draw it: .svg, .png, .pdf or .dot.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Rank the nodes by insulation resistance, and find the weakest cables."""
    # These faults are not the table's, so they are raised before its name is put in front.
    net._check(terminals=bool(net.sources or net.targets))
    if limit is not None:
        number("--limit", limit, positive=True)
    if output is not None and os.path.realpath(output) == os.path.realpath(readings):
        raise InputError(f"{output}: the output would replace the readings; choose another file")
    with table_columns(readings, _COLUMNS, ("name", "megohms"), {"date": None}) as columns:
        rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        result = netrel.insulation(net, rows, limit_megohms=limit)
    if output is not None:
        netrel.draw(net, output, colour=result)
    show(result, as_json)
