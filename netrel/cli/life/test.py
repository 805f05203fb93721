"""`netrel life test`."""

from typing import Annotated

import typer

from netrel import life
from netrel.cli.columns import table_columns
from netrel.cli.options import AsJson, PlotFile
from netrel.cli.output import show
from netrel.files.tables import Columns

_COLUMNS: Columns = {"time": "number", "failed": "flag", "entry": "number", "count": "number"}


def test(
    table: Annotated[
        str, typer.Argument(metavar="TABLE", help="Columns time and failed; optionally entry and count.")
    ],
    alpha: Annotated[float, typer.Option(metavar="P", help="The level of each test.")] = 0.05,
    confidence: Annotated[float, typer.Option(metavar="P", help="For the mean life's interval.")] = 0.95,
    raw: Annotated[
        bool,
        typer.Option("--raw", help="Test the failure times, not their spacings: for complete lots only."),
    ] = False,
    resolution: Annotated[
        float | None,
        typer.Option(
            metavar="STEP",
            help="What times were rounded to. By default, if some are tied, the smallest step.",
        ),
    ] = None,
    with_replacement: Annotated[
        int | None, typer.Option(metavar="N", help="N units ran throughout, each replaced as it failed.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="For critical values and tied times.")] = 0,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Test whether life is exponential, and give the mean life."""
    with table_columns(table, _COLUMNS, ("time", "failed")) as columns:
        result = life.test(
            **columns,
            alpha=alpha,
            confidence=confidence,
            raw=raw,
            resolution=resolution,
            with_replacement=with_replacement,
            seed=seed,
        )
    show(result, as_json, plot=plot)


test.__test__ = False  # type: ignore[attr-defined]
