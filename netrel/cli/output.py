"""What the commands print. It is all plain text, so no name is ever taken as markup."""

import io
import json
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import typer

import netrel
from netrel.errors import ModelWarning
from netrel.results import Result, cell

DISAGREED = 1


def show(result: Result, as_json: bool, *, plot: str | None = None, agrees: bool = True) -> None:
    """Save a result's `plot`, print it, and end with status 1 unless its check `agrees`."""
    if plot is not None:
        netrel.plot(result, plot)
    if as_json:
        show_json(result.to_dict())
    else:
        print(result)
    if not agrees:
        raise typer.Exit(DISAGREED)


def show_json(data: dict[str, Any]) -> None:
    print(json.dumps(data, allow_nan=False))


def show_file(content: str | bytes) -> None:
    """Print what could have been a file. Redirected, it is UTF-8 like the file, whatever the locale."""
    if isinstance(content, str):
        if sys.stdout.isatty():
            print(content.removesuffix("\n"))
            return
        content = (content.removesuffix("\n") + "\n").encode(errors="backslashreplace")
    sys.stdout.flush()
    rest = memoryview(content)
    while rest:  # an unbuffered stream may take only a part
        rest = rest[sys.stdout.buffer.write(rest) :]


def note(kind: str, message: object) -> None:
    """One line on standard error."""
    print(f"{kind}: {cell(str(message))}", file=sys.stderr)


def tolerate_any_encoding() -> None:
    """Print an escape for a character that the terminal lacks, where Python would raise an error."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@contextmanager
def one_line_warnings() -> Iterator[None]:
    """Show each distinct warning once, without Python's file name and source line."""
    seen: set[str] = set()

    def show_warning(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in seen:
            seen.add(str(message))
            note("warning", message)

    with warnings.catch_warnings():
        warnings.simplefilter("always", ModelWarning)
        warnings.showwarning = show_warning
        yield
