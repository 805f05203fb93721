"""What netrel raises, and the helpers that word those errors."""

import difflib
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

BAD_INPUT, PAST_LIMIT = 2, 3
"""The exit statuses of the two errors."""


class InputError(ValueError):
    """The input is wrong: a file, a table or an argument.

    The message names the place, such as the file, the row and the field, and has a line for each fault.
    On the command line, it gives exit status 2.

    Examples
    --------
    >>> import netrel
    >>> try:
    ...     netrel.load("no-such-model.toml")
    ... except netrel.InputError as error:
    ...     print(error)
    no-such-model.toml: cannot read: No such file or directory
    """


class RowError(InputError):
    """Bad input in some rows, counted from 0. Whoever read the rows from a file can name their lines."""

    def __init__(self, problems: dict[int, str]) -> None:
        super().__init__(by_row({row + 1: problem for row, problem in problems.items()}))
        self.problems = problems

    def __reduce__(self) -> tuple[type, tuple[dict[int, str]]]:
        return RowError, (self.problems,)


class LimitError(RuntimeError):
    """The input is valid, but the job is past a stated limit of size or work.

    The message names the limit and the way round it, such as another method. On the command line, it gives
    exit status 3.
    """


class ModelWarning(UserWarning):
    """The input is valid, but probably not what was meant, or netrel had to assume something.

    The work goes on. Python's `warnings` module can hide these warnings, or turn them into errors.

    Examples
    --------
    >>> import netrel, warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", netrel.ModelWarning)
    ...     net = netrel.load([{"from": "A", "to": "B", "reliability": 0.9}], source="A", target="B")
    """


class _Listener(NamedTuple):
    heard: list[str]
    only: bool
    """Whether the warnings stop here."""


_LISTENERS: ContextVar[tuple[_Listener, ...]] = ContextVar("listeners", default=())


def warn(message: str) -> None:
    """Give a ModelWarning, at the line of the user's code that led to it."""
    for heard, only in reversed(_LISTENERS.get()):
        if message not in heard:
            heard.append(message)
        if only:
            return
    frame = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("netrel.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ModelWarning, stacklevel=level)


@contextmanager
def warnings_heard(*, only: bool = False) -> Iterator[list[str]]:
    """Collect this thread's distinct warnings. With `only`, nobody else gets them."""
    heard: list[str] = []
    token = _LISTENERS.set((*_LISTENERS.get(), _Listener(heard, only)))
    try:
        yield heard
    finally:
        _LISTENERS.reset(token)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place` in front of each line of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        place = place.replace("\n", "\\n")
        raise InputError("\n".join(f"{place}: {line}" for line in str(error).split("\n"))) from None


def by_row(problems: Mapping[int, str], most: int = 100) -> str:
    """A line for each problem, with all the rows that have it. Past `most` lines, only the rows are named."""
    alike: dict[str, list[int]] = {}
    for row in sorted(problems):
        known = problems[row] in alike or len(alike) < most
        alike.setdefault(problems[row] if known else "these have faults too", []).append(row)
    lines = []
    for problem, rows in alike.items():
        noun = "rows" if len(rows) > 1 else "row"
        lines.append(f"{noun} {listing(rows, most)}: {problem}")
    return "\n".join(lines)


def unknown(what: str, value: object, known: Iterable[object], suggest: bool = True) -> InputError:
    """The error for a name that is not among `known`, suggesting the nearest that is."""
    if not suggest:  # for the many-th such error, where the search would take too long
        return InputError(f"unknown {what} {value!r}")
    options = list(known)
    spellings = {str(option).casefold(): option for option in options}
    nearest = difflib.get_close_matches(str(value).casefold(), spellings, n=1)
    if nearest:
        hint = f"; did you mean {spellings[nearest[0]]!r}?"
    elif options:
        hint = f"; known: {listing(options, most=20)}"
    else:
        hint = f"; no {what} is defined"
    return InputError(f"unknown {what} {value!r}{hint}")


def listing(names: Iterable[object], most: int = 8) -> str:
    """Quoted names for a one-line message, cut short after `most`."""
    items = list(names)
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(repr, items[:most])) + rest
