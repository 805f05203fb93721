"""`netrel life test`."""

from typing import Annotated

import typer

from netrel import life
from netrel.cli.life.options import Alpha, Confidence, Lives
from netrel.cli.options import Seed, option, prints, reads_tables
from netrel.results import Result
from netrel.tables.table import Hints, with_hints


@prints(plot=True)
@reads_tables
def test(
    hints: Hints,
    table: Lives,
    alpha: Alpha = 0.05,
    confidence: Confidence = 0.95,
    raw: Annotated[
        bool,
        typer.Option("--raw", help="Test the failure times, not their spacings: for complete lots only."),
    ] = False,
    resolution: Annotated[
        float | None,
        option("STEP", "What times were rounded to. Default: the smallest step, if some are tied."),
    ] = None,
    with_replacement: Annotated[
        int | None, option("N", "N items ran throughout, each replaced as it failed.")
    ] = None,
    seed: Seed = 0,
    working: Annotated[bool, typer.Option("--working", help="Show each test's working table.")] = False,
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
        working=working,
    )


test.__test__ = False  # type: ignore[attr-defined]
