"""What the commands print. It is all plain text, so no name is ever taken as markup."""

import io
import json
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import typer

from netrel.errors import ModelWarning
from netrel.results import Result, cell


def show(result: Result, as_json: bool) -> None:
    """Print a result, and end with the status that it calls for."""
    if as_json:
        show_json(result.to_dict())
    else:
        print(result)
    if status := result._status():
        raise typer.Exit(status)


def show_json(data: Mapping[str, object]) -> None:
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
    """On standard error: one line, or one for each fault of a table."""
    for line in str(message).split("\n"):
        print(f"{kind}: {cell(line)}", file=sys.stderr)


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
