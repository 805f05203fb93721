"""`netrel life compare`."""

from typing import Annotated, Literal

import typer

from netrel import life
from netrel.cli.life.options import Alpha
from netrel.cli.options import Seed, option, prints, reads_tables
from netrel.errors import InputError
from netrel.results import Result
from netrel.tables.table import Hints, with_hints


@prints(plot=True)
@reads_tables
def compare(
    hints: Hints,
    table: Annotated[str, typer.Argument(metavar="TABLE", help="One row for each observation.")],
    value: Annotated[str, option("COLUMN", "The numbers whose mean is compared.")] = "value",
    group: Annotated[
        list[str] | None,
        option("COLUMN=VALUE", "Test these rows against all. Repeat it to narrow them."),
    ] = None,
    by: Annotated[list[str] | None, option("COLUMN", "Split the table by this column. Repeatable.")] = None,
    uniform: Annotated[
        tuple[float, float] | None,
        option("LOW HIGH", "Test all rows against this uniform law."),
    ] = None,
    rule: Annotated[
        Literal["permutation", "simulation"],
        typer.Option(help="Which test decides. The simulation splits equal means far more often than alpha."),
    ] = "permutation",
    alpha: Alpha = 0.05,
    beta: Annotated[float, option("P", "The simulation's level for a missed split.")] = 0.05,
    min_rows: Annotated[int, option("N", "The smallest class that --by may make.")] = 2,
    seed: Seed = 0,
) -> Result:
    """Test whether a subgroup's mean differs, or split a table into classes that do."""
    return life.compare(
        with_hints(table, hints),
        value=value,
        by=by or (),
        group=_conditions(group or []) or None,
        uniform=uniform,
        rule=rule,
        alpha=alpha,
        beta=beta,
        min_rows=min_rows,
        seed=seed,
    )


def _conditions(texts: list[str]) -> dict[str, str]:
    wanted: dict[str, str] = {}
    for text in texts:
        name, sign, label = map(str.strip, text.partition("="))
        if not (name and sign):
            raise InputError(f"--group must be COLUMN=VALUE, not {text!r}")
        if wanted.setdefault(name, label) != label:
            raise InputError(f"--group gives column {name!r} two values, and no row can have both")
    return wanted
