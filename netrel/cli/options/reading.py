"""The flags that say how to read tables and models, and the decorators that give them to a command."""

from collections.abc import Callable
from inspect import Parameter
from typing import Annotated, Literal

import typer

import netrel
from netrel.cli.options.columns import show_readings
from netrel.cli.options.flags import option
from netrel.cli.options.signatures import Arguments, Command, as_command, parameters, take
from netrel.errors import InputError, at
from netrel.tables.readings import readings_heard
from netrel.tables.table import DateOrder, Decimal, Hints, with_hints


def _hints(
    sheet: Annotated[list[str] | None, option("NAME", "The workbook's sheet to read. Repeatable.")] = None,
    column: Annotated[
        list[str] | None, option("KEY=HEADER", "Read the column with this header as KEY. Repeatable.")
    ] = None,
    encoding: Annotated[str | None, option("NAME", "The files' code page, such as cp1250.")] = None,
    decimal: Annotated[
        Decimal | None, typer.Option(help="The decimal mark, for numbers such as 1,250.")
    ] = None,
    date_order: Annotated[
        DateOrder | None, typer.Option(help="Day or month first, for dates such as 01/02/2024.")
    ] = None,
) -> Hints:
    """The flags of every command that reads a table."""
    columns = dict.fromkeys(map(_key_and_header, column or ()))
    return Hints(
        sheets=tuple(sheet or ()),
        columns=tuple(columns),
        encoding=encoding,
        decimal=decimal,
        date_order=date_order,
    )


def _key_and_header(text: str) -> tuple[str, str]:
    key, sign, header = map(str.strip, text.partition("="))
    if not (key and sign):
        raise InputError(f"--column must be KEY=HEADER, not {key!r}")
    return key, header


def _load_keywords(
    source: Annotated[list[str] | None, option("NODE", "A node that feeds the network. Repeatable.")] = None,
    target: Annotated[list[str] | None, option("NODE", "A node that must be reached. Repeatable.")] = None,
    all_targets: Annotated[bool, typer.Option("--all-targets", help="Every node must be reached.")] = False,
    time_years: Annotated[
        float | None, option("YEARS", "The horizon: how long the network must keep working.", "--time")
    ] = None,
    reliability: Annotated[
        float | None, option("P", "The reliability of cables that have no failure law.")
    ] = None,
    failures_per_100km_year: Annotated[
        float | None, option("RATE", "The failure rate of cables that have no failure law.")
    ] = None,
    failed: Annotated[
        list[str] | None, option("NAME", "Take this cable or node as out of service. Repeatable.")
    ] = None,
    types: Annotated[
        str | None, option("FILE", 'A table of types, or a file that "netrel life fleet" wrote.')
    ] = None,
    as_of: Annotated[
        str | None, option("DATE", "The date or year to count ages to, from the year laid.")
    ] = None,
    nodes: Annotated[str | None, option("FILE", "A table of nodes, such as substations or boxes.")] = None,
    risks: Annotated[str | None, option("FILE", "A table of shared risks, such as trenches.")] = None,
    failures: Annotated[
        str | None, option("LOG", "A log of failures, to fit each type's law and repair time to.")
    ] = None,
    first_year: Annotated[float | None, option("YEAR", "The first year that the log covers.")] = None,
    last_year: Annotated[float | None, option("YEAR", "The last year that the log covers.")] = None,
    repair_hours: Annotated[float | None, option("HOURS", "The repair time of whatever has none.")] = None,
    cost_per_km: Annotated[float | None, option("COST", "The cost per km of cables that have none.")] = None,
    two_way: Annotated[bool, typer.Option("--two-way", help="Ignore arrows: cables work both ways.")] = False,
    join_metres: Annotated[
        float | None, option("METRES", "On a map, join the ends of lines this near. By default 1.")
    ] = None,
    switching_hours: Annotated[
        float | None, option("HOURS", "The time to switch by hand. By default 1.")
    ] = None,
    remote_switching_hours: Annotated[
        float | None, option("HOURS", "The time to switch remotely. By default 0.1.")
    ] = None,
    momentary_minutes: Annotated[
        float | None, option("MINUTES", "The longest momentary interruption. By default 5.")
    ] = None,
    needs: Annotated[
        Literal["any", "all"] | None, typer.Option(help="Whether a station's end needs any group, or all.")
    ] = None,
) -> None:
    """The flags of every command that reads a model. Each goes to `netrel.load`, under the same name."""


def _showing(
    show_columns: Annotated[
        bool, typer.Option("--show-columns", help="Say how each column of each table was read.")
    ] = False,
) -> None:
    """The flag that `_reading_tables` itself heeds."""


_HINT_FLAGS = parameters(_hints)
TABLE_FLAGS = [*_HINT_FLAGS, *parameters(_showing)]
MODEL_FLAGS = parameters(_load_keywords)
_MODEL = Parameter(
    "model",
    Parameter.KEYWORD_ONLY,
    annotation=Annotated[
        str, typer.Argument(metavar="MODEL", help="A model file, a cable register or a graph file.")
    ],
)


def _take_hints(arguments: Arguments) -> Hints:
    return _hints(**take(_HINT_FLAGS, arguments))


def _take_load_keywords(arguments: Arguments) -> Arguments:
    given = take(MODEL_FLAGS, arguments)
    return {key: value for key, value in given.items() if value is not None and value != []}


def _reading_tables(run: Callable[[Arguments], object], like: Command, flags: list[Parameter]) -> Command:
    """A command with `flags` and those for tables. It shows the columns on request, even if it fails."""

    def showing(arguments: Arguments) -> object:
        if not arguments.pop("show_columns"):
            return run(arguments)
        with readings_heard() as readings:
            try:
                return run(arguments)
            finally:
                show_readings(readings)

    return as_command(showing, like, [*flags, *TABLE_FLAGS])


def reads_tables(command: Command) -> Command:
    """Add the flags for reading tables. The command gets them as its parameter `hints`."""

    def run(arguments: Arguments) -> object:
        hints = _take_hints(arguments)
        return command(hints=hints, **arguments)

    return _reading_tables(run, command, parameters(command, without=["hints"]))


def reads_models(command: Command) -> Command:
    """Add the flags for reading models, for a command that loads them itself.

    The command gets them as its parameters `hints` and `options`, which holds the keywords of `netrel.load`.
    """

    def run(arguments: Arguments) -> object:
        hints, options = _take_hints(arguments), _take_load_keywords(arguments)
        return command(hints=hints, options=options, **arguments)

    own = parameters(command, without=["hints", "options"])
    return _reading_tables(run, command, [*own, *MODEL_FLAGS])


def reads_model(command: Command) -> Command:
    """Add MODEL and the flags for reading it. The command gets the network as its parameter `net`.

    A command that reads a table of its own has a parameter `hints` too. An InputError from the command gets
    the model's file name in front, unless it is about another file.
    """
    reads_more = any(item.name == "hints" for item in parameters(command))

    def run(arguments: Arguments) -> object:
        hints, options = _take_hints(arguments), _take_load_keywords(arguments)
        model = arguments.pop("model")
        net = netrel.load(with_hints(model, hints, last=not reads_more), **options)
        if reads_more:
            arguments["hints"] = hints
        try:
            return command(net=net, **arguments)
        except InputError as error:
            names_its_file = any(str(error).startswith(f"{value}:") for value in arguments.values())
            if names_its_file:
                raise
            with at(model):
                raise

    own = parameters(command, without=["net", "hints"])
    return _reading_tables(run, command, [_MODEL, *own, *MODEL_FLAGS])
