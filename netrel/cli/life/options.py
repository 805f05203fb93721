"""The arguments that the life commands share."""

from typing import Annotated

import typer

from netrel.cli.options import option

Lives = Annotated[
    str,
    typer.Argument(
        metavar="TABLE", help="A table with the column time, and optionally failed, entry and count."
    ),
]
Alpha = Annotated[float, option("P", "The significance level of each test.")]
Confidence = Annotated[float, option("P", "The confidence level of the intervals.")]
TypeName = Annotated[
    str | None,
    option("NAME", "The cable type that the law is saved as. Default: the table's name, or cable."),
]
