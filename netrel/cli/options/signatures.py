"""Let a decorator add flags to a command.

Typer reads a command's flags from its signature. So a group of flags is written as the parameters of a
function, and a decorator returns a wrapper whose signature has those as well as the command's own. When the
wrapper is called, it takes the group's values out of its arguments and passes the rest to the command.
"""

import functools
import inspect
from collections.abc import Callable, Iterable
from inspect import Parameter
from typing import Any

Command = Callable[..., Any]
Arguments = dict[str, Any]
"""The values that Typer has parsed, by the name of their parameter."""


def parameters(function: Command, *, without: Iterable[str] = ()) -> list[Parameter]:
    """The parameters of `function`, but for those named in `without`."""
    return [item for item in inspect.signature(function).parameters.values() if item.name not in without]


def take(group: Iterable[Parameter], arguments: Arguments) -> Arguments:
    """Remove the values of a group of parameters from `arguments`, and return them."""
    return {item.name: arguments.pop(item.name) for item in group}


def as_command(run: Callable[[Arguments], object], like: Command, shown: Iterable[Parameter]) -> Command:
    """A command with the name and help of `like` and the parameters `shown`, whose values go to `run`."""

    @functools.wraps(like, updated=())
    def wrapper(**arguments: object) -> object:
        return run(arguments)

    keywords = [item.replace(kind=Parameter.KEYWORD_ONLY) for item in shown]
    wrapper.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {item.name: item.annotation for item in keywords}
    return wrapper
