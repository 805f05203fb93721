"""The arguments that the life commands share."""

from typing import Annotated

import typer

from netrel.cli.options import option

Lives = Annotated[
    str, typer.Argument(metavar="TABLE", help="Columns time and failed; optionally entry and count.")
]
Alpha = Annotated[float, option("P", "The level of each test.")]
Confidence = Annotated[float, option("P", "The level of the intervals.")]
TypeName = Annotated[str | None, option("NAME", "The law's type. Default: the table's name, or cable.")]
