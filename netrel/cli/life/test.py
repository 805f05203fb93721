"""`netrel life test`."""

from typing import Annotated

import typer

from netrel import life
from netrel.cli.options import option, prints, reads_tables
from netrel.results import Result
from netrel.tables.table import Hints, with_hints


@prints(plot=True)
@reads_tables
def test(
    hints: Hints,
    table: Annotated[
        str, typer.Argument(metavar="TABLE", help="Columns time and failed; optionally entry and count.")
    ],
    alpha: Annotated[float, option("P", "The level of each test.")] = 0.05,
    confidence: Annotated[float, option("P", "For the mean life's interval.")] = 0.95,
    raw: Annotated[
        bool,
        typer.Option("--raw", help="Test the failure times, not their spacings: for complete lots only."),
    ] = False,
    resolution: Annotated[
        float | None,
        option("STEP", "What times were rounded to. By default, if some are tied, the smallest step."),
    ] = None,
    with_replacement: Annotated[
        int | None, option("N", "N units ran throughout, each replaced as it failed.")
    ] = None,
    seed: Annotated[int, option("N", "For critical values and tied times.")] = 0,
) -> Result:
    """Test whether life is exponential, and give the mean life."""
    return life.test(
        with_hints(table, hints),
        alpha=alpha,
        confidence=confidence,
        raw=raw,
        resolution=resolution,
        with_replacement=with_replacement,
        seed=seed,
    )


test.__test__ = False  # type: ignore[attr-defined]
