"""The list of commands, in the order of `--help`.

An entry names a module of `netrel.cli`. The command is the function in it that has the module's name.
"""

from collections.abc import Iterable
from importlib import import_module

import typer

from netrel.cli.help import PlainCommand

COMMANDS = (
    "documents.report",
    "analyses.analyze",
    "formulas.sums",
    "formulas.formula",
    "documents.draw",
    "formulas.paths",
    "analyses.cuts",
    "analyses.importance",
    "analyses.curve",
    "analyses.availability",
    "analyses.pairs",
    "analyses.supply",
    "analyses.renew",
    "analyses.reinforce",
    "analyses.insulation",
    "analyses.batch",
    "documents.convert",
    "documents.example",
)
LIFE_COMMANDS = (
    "life.test",
    "life.fit",
    "life.thermal",
    "life.ampacity",
    "life.indicators",
    "life.fleet",
    "life.compare",
    "life.deviations",
)


def add_commands(app: typer.Typer) -> None:
    """Give `app` every command, with those for failure records under `life`."""
    _add(app, COMMANDS)
    life = typer.Typer(rich_markup_mode=None, help="Turn failure records into failure laws.")
    _add(life, LIFE_COMMANDS)
    app.add_typer(life, name="life")


def _add(app: typer.Typer, modules: Iterable[str]) -> None:
    for module in modules:
        command = getattr(import_module(f"netrel.cli.{module}"), module.rpartition(".")[2])
        summary = command.__doc__ and command.__doc__.splitlines()[0]
        app.command(cls=PlainCommand, short_help=summary)(command)
