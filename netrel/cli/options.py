"""The arguments that commands share, and the decorators that give them."""

import functools
import inspect
from collections.abc import Callable, Iterable
from inspect import Parameter
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

import netrel
from netrel.cli.output import show
from netrel.errors import InputError, at, listing
from netrel.files.results import SUFFIXES
from netrel.results import Result
from netrel.tables.table import DateOrder, Decimal, Hints, with_hints

Command = Callable[..., Any]


def option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text)


AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object, at full precision.")]
Output = Annotated[str | None, option("FILE", "Write to this file.", "--output", "-o")]
Method = Annotated[
    Literal["auto", "exact", "sample"], typer.Option(help="Compute exactly, or estimate by sampling.")
]
Seed = Annotated[int, option("N", "The same seed gives the same result.")]
Precision = Annotated[float, option("REL", "The half-width that sampling aims at, over the unreliability.")]
MaxStates = Annotated[int | None, option("N", "The most states that the exact method may keep.")]
Scheduler = Annotated[str | None, option("ADDRESS", "Work on this Dask cluster.")]
NewType = Annotated[str | None, option("NAME", "The type of the new cables; else each keeps its law.")]


def _hints(
    sheet: Annotated[list[str] | None, option("NAME", "The workbook's sheet. Repeatable.")] = None,
    column: Annotated[list[str] | None, option("KEY=HEADER", "Read this column as KEY. Repeatable.")] = None,
    encoding: Annotated[str | None, option("NAME", "The files' code page, such as cp1250.")] = None,
    decimal: Annotated[
        Decimal | None, typer.Option(help="The decimal mark, where 1,250 leaves it open.")
    ] = None,
    date_order: Annotated[
        DateOrder | None, typer.Option(help="The order, where 01/02/2024 leaves it open.")
    ] = None,
) -> Hints:
    pairs = [tuple(map(str.strip, text.partition("="))) for text in column or ()]
    if bad := [key for key, sign, _ in pairs if not (key and sign)]:
        raise InputError(f"--column must be KEY=HEADER, not {bad[0]!r}")
    columns = tuple(dict.fromkeys((key, header) for key, _, header in pairs))
    return Hints(tuple(sheet or ()), columns, encoding, decimal, date_order)


def _model_options(
    source: Annotated[list[str] | None, option("NODE", "A node that feeds the network. Repeatable.")] = None,
    target: Annotated[list[str] | None, option("NODE", "A node that must be reached. Repeatable.")] = None,
    all_targets: Annotated[bool, typer.Option("--all-targets", help="Every node must be reached.")] = False,
    time_years: Annotated[
        float | None, option("YEARS", "The horizon, for laws that depend on time.", "--time")
    ] = None,
    reliability: Annotated[float | None, option("P", "The reliability of cables that have no law.")] = None,
    failures_per_100km_year: Annotated[
        float | None, option("RATE", "Or their failure rate per length.")
    ] = None,
    failed: Annotated[list[str] | None, option("NAME", "What if this is out of service? Repeatable.")] = None,
    types: Annotated[str | None, option("FILE", "A file of cable types, as life fleet writes.")] = None,
    as_of: Annotated[
        str | None, option("DATE", "The date or year to count ages to, from the year laid.")
    ] = None,
) -> dict[str, Any]:
    return {key: None if value == [] else value for key, value in locals().items()}


def _parameters(function: Command) -> list[Parameter]:
    return list(inspect.signature(function).parameters.values())


def _called(function: Command, arguments: dict[str, Any]) -> Any:
    """Call `function` with its share of the `arguments`, and take that out of them."""
    return function(**{item.name: arguments.pop(item.name) for item in _parameters(function)})


def _like(command: Command, parameters: Iterable[Parameter]) -> Callable[[Command], Command]:
    """Give a wrapper the name and help of `command`, and these parameters for Typer to fill."""

    def decorate(wrapper: Command) -> Command:
        own = [item.replace(kind=item.KEYWORD_ONLY) for item in parameters]
        functools.update_wrapper(wrapper, command, updated=())
        wrapper.__signature__ = inspect.Signature(own)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {item.name: item.annotation for item in own}
        return wrapper

    return decorate


def reads_tables(command: Command) -> Command:
    """Give a command the flags for reading tables, in place of its first parameter, the hints."""

    @_like(command, [*_parameters(command)[1:], *_parameters(_hints)])
    def hinted(**arguments: Any) -> Any:
        return command(_called(_hints, arguments), **arguments)

    return hinted


def reads_models(command: Command) -> Command:
    """The same, in place of its first two parameters: the hints, and the keywords for `load`."""

    @reads_tables
    @_like(command, [_parameters(command)[0], *_parameters(command)[2:], *_parameters(_model_options)])
    def with_options(hints: Hints, **arguments: Any) -> Any:
        return command(hints, _called(_model_options, arguments), **arguments)

    return with_options


def reads_model(command: Command) -> Command:
    """Give a command MODEL and the flags that go with it, in place of its first parameter, the network.

    A command that reads a table of its own takes `hints` too. An InputError from the command gets the
    model's file name in front, unless it is about another file.
    """

    def first(
        hints: Hints,
        options: dict[str, Any],
        model: Annotated[
            str, typer.Argument(metavar="MODEL", help="A model file, a register or a graph file.")
        ],
    ) -> None: ...

    own = [item for item in _parameters(command)[1:] if item.name != "hints"]
    shares = len(own) + 1 < len(_parameters(command))

    @reads_models
    @_like(command, [*_parameters(first), *own])
    def loaded(hints: Hints, options: dict[str, Any], model: str, **arguments: Any) -> Any:
        net = netrel.load(with_hints(model, hints, last=not shares), **options)
        try:
            return command(net, **arguments, **({"hints": hints} if shares else {}))
        except InputError as error:
            if any(str(error).startswith(f"{value}:") for value in arguments.values()):
                raise
            with at(model):
                raise

    return loaded


def check_outputs(files: list[str], *, law: bool = False, plot: bool = False) -> None:
    """Before the work, which may be long."""
    suffixes = [suffix for suffix in SUFFIXES if law or suffix != ".toml"]
    for file in files:
        if Path(file).suffix.lower() not in suffixes:
            picture = "; --plot saves a picture" * plot
            raise InputError(f"{file}: -o takes a name that ends in one of {listing(suffixes)}{picture}")


def prints(*, plot: bool = False, law: bool = False) -> Callable[[Command], Command]:
    """Show the result that a command returns, and give it the flags for saving that."""
    kinds = ".csv, .xlsx or .json" + "; the law as .toml" * law

    def finish(
        result: Result,
        plot: Annotated[str | None, option("FILE", "Save a plot: .svg, .png or .pdf.")] = None,
        output: Annotated[
            list[str] | None,
            option(
                "FILE",
                f"Save the result: {kinds}. Repeatable.",
                "--output",
                "-o",
            ),
        ] = None,
        only: Annotated[str | None, option("NAME", "Save just this table of the result.", "--table")] = None,
        as_json: AsJson = False,
    ) -> None:
        if plot is not None:
            netrel.plot(result, plot)
        for file in output or ():
            netrel.save(result, file, table=only)
        show(result, as_json)

    flags = _parameters(finish)[1 if plot else 2 :]

    def decorate(command: Command) -> Command:
        own = _parameters(command)
        last = next((place for place, item in enumerate(own) if item.name in ("source", "sheet")), len(own))

        @_like(command, [*own[:last], *flags, *own[last:]])
        def printed(**arguments: Any) -> None:
            given = {item.name: arguments.pop(item.name) for item in flags}
            check_outputs(
                given["output"] or [], law=law, plot=any(item.name == "plot" for item in (*own, *flags))
            )
            if given["only"] is not None and not given["output"]:
                raise InputError("--table chooses what -o saves, so give -o FILE too")
            finish(command(**arguments), **given)

        return printed

    return decorate
