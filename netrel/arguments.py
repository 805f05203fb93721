"""Name an argument in a message as its reader gives it: a keyword in Python, a flag on the command line."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_ON_COMMAND_LINE = ContextVar("on_command_line", default=False)


@contextmanager
def on_command_line(active: bool = True) -> Iterator[None]:
    """Let the messages that are worded within name flags."""
    token = _ON_COMMAND_LINE.set(active)
    try:
        yield
    finally:
        _ON_COMMAND_LINE.reset(token)


def is_command_line() -> bool:
    """Whether messages name flags. Work that goes to another process must take this with it."""
    return _ON_COMMAND_LINE.get()


def either(python: str, command_line: str) -> str:
    """The wording for whoever will read it, where the two differ by more than `argument` can say."""
    return command_line if is_command_line() else python


def argument(keyword: str, value: object = None, *, flag: str | None = None) -> str:
    """`keyword`, with its `value` if one is given. `flag` is for a flag that is not the keyword with dashes.

    >>> argument("as_of"), argument("method", "sample")
    ('as_of', "method='sample'")
    >>> with on_command_line():
    ...     argument("as_of"), argument("method", "sample"), argument("time_years", flag="--time")
    ('--as-of', '--method sample', '--time')
    """
    flag = flag or "--" + keyword.replace("_", "-")
    if value is None:
        return either(keyword, flag)
    return either(f"{keyword}={value!r}", flag if value is True else f"{flag} {value}")


class Unstated(float):
    """A default that can be told from the same number given on purpose."""


DEFAULT_PRECISION = Unstated(0.01)
