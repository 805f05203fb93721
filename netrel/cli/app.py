"""The program itself: how a run starts and ends."""

import io
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

import netrel
from netrel import progress
from netrel.arguments import on_command_line
from netrel.cli import output
from netrel.cli.commands import add_commands
from netrel.errors import BAD_INPUT, PAST_LIMIT, InputError, LimitError
from netrel.storage.atomic import sparing_inputs

CLOSED_PIPE = 141

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
add_commands(app)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"netrel {netrel.__version__}")
        raise typer.Exit


@app.callback(epilog="Exit status: 0 done, 1 a check disagreed, 2 bad input, 3 past a stated limit.")
def _netrel(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Exact reliability, formulas and diagrams for cable networks.

    To begin, take a model from "netrel example" and pass it to "netrel report".
    """


def run(arguments: Sequence[str] | None) -> int:
    """Run one command. Whatever the user can mend ends in one line on standard error."""
    if sys.stdout is None:  # started with standard output closed
        sys.stdout = io.TextIOWrapper(io.BytesIO())
    output.tolerate_any_encoding()
    try:
        with output.one_line_warnings(), sparing_inputs(), on_command_line():
            status = _invoke(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except InputError as error:
        return _fail(str(error), BAD_INPUT)
    except typer.TyperException as error:
        context = getattr(error, "ctx", None)
        help_command = f"{context.command_path if context else 'netrel'} --help"
        return _fail(f"{error.format_message()} (see {help_command})", BAD_INPUT)
    except LimitError as error:
        return _fail(str(error), PAST_LIMIT)
    except MemoryError:
        return _fail("out of memory; free some, or try a smaller model", PAST_LIMIT)
    except BrokenPipeError:
        _discard_output()
        return CLOSED_PIPE
    except OSError as error:  # such as a full disk behind standard output
        _discard_output()
        return _fail(str(error), BAD_INPUT)
    return status


def _invoke(arguments: list[str]) -> int:
    command = typer.main.get_command(app)
    try:
        with command.make_context("netrel", arguments or ["--help"]) as context, progress.shown():
            command.invoke(context)
    except typer.Exit as stop:
        return stop.exit_code
    return 0


def _fail(message: str, status: int) -> int:
    output.note("error", message)
    return status


def _discard_output() -> None:
    """Python flushes standard output once more as it exits, and would fail again, noisily."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
