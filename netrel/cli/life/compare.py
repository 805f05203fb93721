"""`netrel life compare`."""

import warnings
from typing import Annotated

import typer

from netrel import life
from netrel.cli.columns import table_columns
from netrel.cli.options import AsJson, PlotFile
from netrel.cli.output import show
from netrel.errors import InputError, ModelWarning
from netrel.files.cells import Kind
from netrel.files.tables import read_table


def compare(
    table: Annotated[str, typer.Argument(metavar="TABLE", help="One row for each observation.")],
    value: Annotated[
        str, typer.Option(metavar="COLUMN", help="The numbers whose mean is compared.")
    ] = "value",
    group: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN=VALUE", help="Test these rows against all. Repeat it to narrow them."),
    ] = None,
    by: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="Split the table by this column. Repeatable.")
    ] = None,
    uniform: Annotated[
        tuple[float, float] | None,
        typer.Option(metavar="LOW HIGH", help="Test all rows against this uniform law."),
    ] = None,
    rule: Annotated[
        str,
        typer.Option(
            metavar="permutation|simulation",
            help="Which test decides. The simulation splits equal means far more often than alpha.",
        ),
    ] = "permutation",
    alpha: Annotated[float, typer.Option(metavar="P", help="The level of the tests.")] = 0.05,
    beta: Annotated[
        float, typer.Option(metavar="P", help="The simulation's level for a missed split.")
    ] = 0.05,
    min_rows: Annotated[int, typer.Option(metavar="N", help="The smallest class that --by may make.")] = 2,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same result.")] = 0,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Test whether a subgroup's mean differs, or split a table into classes that do."""
    if [bool(group), bool(by), uniform is not None].count(True) != 1:
        raise InputError("give one of --group COLUMN=VALUE, --by COLUMN and --uniform LOW HIGH")
    wanted = _conditions(group or [])
    names = list(dict.fromkeys(by or wanted))
    if len({name.casefold() for name in (value, *names)}) <= len(names):
        raise InputError("--value and each --by or --group must name different columns")
    kinds: dict[str, Kind] = {value: "number"}
    kinds.update(dict.fromkeys(names, "text"))
    with warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", "(?s).*: (ignored column |column .* is empty)", ModelWarning
        )  # the user chose the columns
        with table_columns(table, kinds, [value], dict.fromkeys(names, "")) as found:
            if not (absent := [name for name in names if name not in found]):
                result = life.compare(
                    found[value],
                    {name: found[name] for name in names} or None,
                    group=wanted or None,
                    uniform=uniform,
                    rule=rule,
                    alpha=alpha,
                    beta=beta,
                    min_rows=min_rows,
                    seed=seed,
                )
        if absent:
            read_table(table, kinds, absent)  # raises: the column is not in the header, or it is empty
    show(result, as_json, plot=plot)


def _conditions(texts: list[str]) -> dict[str, str]:
    wanted: dict[str, str] = {}
    for text in texts:
        name, sign, label = map(str.strip, text.partition("="))
        if not (name and sign):
            raise InputError(f"--group must be COLUMN=VALUE, not {text!r}")
        if wanted.setdefault(name, label) != label:
            raise InputError(f"--group gives column {name!r} two values, and no row can have both")
    return wanted
