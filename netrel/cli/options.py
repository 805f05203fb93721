"""The arguments that commands share."""

import functools
import inspect
import os
from collections.abc import Callable
from typing import Annotated, Any

import typer

import netrel

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object, at full precision.")]
Output = Annotated[str | None, typer.Option("--output", "-o", metavar="FILE", help="Write to this file.")]
PlotFile = Annotated[
    str | None, typer.Option("--plot", metavar="FILE", help="Save a plot: .svg, .png or .pdf.")
]


def _load(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="A model file or a cable register.")],
    source: Annotated[
        list[str] | None, typer.Option(metavar="NODE", help="A node that feeds the network. Repeatable.")
    ] = None,
    target: Annotated[
        list[str] | None, typer.Option(metavar="NODE", help="A node that must be reached. Repeatable.")
    ] = None,
    all_targets: Annotated[bool, typer.Option("--all-targets", help="Every node must be reached.")] = False,
    time: Annotated[
        float | None, typer.Option(metavar="YEARS", help="The horizon, for laws that depend on time.")
    ] = None,
    reliability: Annotated[
        float | None, typer.Option(metavar="P", help="The reliability of cables that have no failure law.")
    ] = None,
    failures_per_100km_year: Annotated[
        float | None, typer.Option(metavar="RATE", help="Or their failure rate; each then needs a length.")
    ] = None,
    failed: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="What if this is out of service? Repeatable.")
    ] = None,
) -> "netrel.Network":
    return netrel.load(
        model,
        source=source or None,
        target=target or None,
        all_targets=all_targets,
        time_years=time,
        reliability=reliability,
        failures_per_100km_year=failures_per_100km_year,
        failed=failed or None,
    )


def reads_model(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command MODEL and the flags that go with it, in place of its first parameter, the network.

    An InputError from the command gets the model's file name in front, unless it is about another file.
    """
    shared = inspect.signature(_load).parameters
    own = list(inspect.signature(command).parameters.values())[1:]

    @functools.wraps(command)
    def loaded(**arguments: Any) -> None:
        model = arguments["model"]
        net = _load(**{name: arguments.pop(name) for name in shared})
        if (output := arguments.get("output")) and os.path.realpath(output) == os.path.realpath(model):
            raise netrel.InputError(f"{output}: the output would replace the model; choose another file")
        try:
            command(net, **arguments)
        except netrel.InputError as error:
            if any(str(error).startswith(f"{value}:") for value in arguments.values()):
                raise
            raise netrel.InputError(f"{model}: {error}") from None

    first, *flags = shared.values()
    parameters = [item.replace(kind=item.KEYWORD_ONLY) for item in (first, *own, *flags)]
    loaded.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    loaded.__annotations__ = {item.name: item.annotation for item in parameters}
    return loaded
