"""The flags that say what to do with a result, and the decorator that gives them to a command."""

from collections.abc import Callable
from inspect import Parameter
from pathlib import Path
from typing import Annotated

import netrel
from netrel.cli.options.flags import AsJson, option
from netrel.cli.options.signatures import Arguments, Command, as_command, parameters, take
from netrel.cli.output import show
from netrel.errors import InputError, listing
from netrel.files.results import FORMULA_SUFFIXES, SUFFIXES


def prints(*, plot: bool = False, law: bool = False, formula: bool = False) -> Callable[[Command], Command]:
    """Show the result that a command returns, and add `--json`, `-o` and `--table`.

    `plot` adds `--plot`, for a result that has one. `law` lets `-o` save a failure law as a .toml file,
    and `formula` lets it save a formula.
    """
    flags = _flags(plot, law, formula)

    def decorate(command: Command) -> Command:
        shown = [*parameters(command), *flags]
        has_plot = any(item.name == "plot" for item in shown)  # the command may have its own

        def run(arguments: Arguments) -> None:
            given = take(flags, arguments)
            files = given["output"] or []
            check_outputs(files, law=law, plot=has_plot, formula=formula)
            if given["only"] is not None and not files:
                raise InputError("--table chooses what -o saves, so give -o FILE too")
            result = command(**arguments)
            if given.get("plot") is not None:
                netrel.plot(result, given["plot"])
            for file in files:
                netrel.save(result, file, table=given["only"])
            show(result, given["as_json"])

        return as_command(run, command, shown)

    return decorate


def _flags(has_plot: bool, has_law: bool, has_formula: bool) -> list[Parameter]:
    kinds = ".csv, .xlsx or .json"
    if has_law:
        kinds += "; the law as .toml"
    if has_formula:
        kinds += "; the formula as .tex, .txt, .mml, .py or .c"

    def flags(
        plot: Annotated[str | None, option("FILE", "Save a plot: .svg, .png or .pdf.")] = None,
        output: Annotated[
            list[str] | None, option("FILE", f"Save the result: {kinds}. Repeatable.", "--output", "-o")
        ] = None,
        only: Annotated[str | None, option("NAME", "Save just this table of the result.", "--table")] = None,
        as_json: AsJson = False,
    ) -> None: ...

    return parameters(flags, without=[] if has_plot else ["plot"])


def check_outputs(files: list[str], *, law: bool = False, plot: bool = False, formula: bool = False) -> None:
    """Refuse a name for `-o` that cannot be saved, before the work, which may be long."""
    suffixes = [suffix for suffix in SUFFIXES if law or suffix != ".toml"]
    if formula:
        suffixes += FORMULA_SUFFIXES
    for file in files:
        if Path(file).suffix.lower() not in suffixes:
            message = f"{file}: -o takes a name that ends in one of {listing(suffixes)}"
            if plot:
                message += "; --plot saves a picture"
            raise InputError(message)
