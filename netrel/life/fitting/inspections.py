"""Checked records of items that were found failed at an inspection."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from netrel.errors import InputError, RowError
from netrel.life.arrays import Floats, Mask
from netrel.life.columns import column, counted, flags, require
from netrel.life.lifetimes import Lifetimes, lifetimes

_Function = TypeVar("_Function", bound=Callable[..., object])

_FAILED_BY_WORD = {"left": True, "interval": True, "right": False}


@dataclass(frozen=True, eq=False)
class Inspections:
    """Each row is `count` items, watched from the age `entry`, that failed after `lower` and by `upper`."""

    lower: Floats
    upper: Floats
    entry: Floats
    count: Floats


NONE_FOUND = Inspections(*np.zeros((4, 0)))


def time_optional(function: _Function) -> _Function:
    """Let the first argument, `time`, be left out, as `lower` and `upper` may stand for it."""

    @functools.wraps(function)
    def call(*arguments: object, **options: object) -> object:
        return function(*arguments, **options) if arguments else function(**{"time": None} | options)

    return cast(_Function, call)


def records(
    time: object, failed: ArrayLike, entry: ArrayLike, count: ArrayLike, lower: object, upper: object
) -> tuple[Lifetimes, Inspections]:
    """The lives whose last age is known, and the failures that are known only between two ages."""
    if time is not None and lower is not None:
        raise InputError("give either time, or lower and upper")
    if time is None and upper is None:
        raise InputError("give time, or lower and upper")
    status, left = _status(failed)
    if upper is None and not left.any():
        return lifetimes(time, status, entry, count), NONE_FOUND
    if upper is None:
        starts = ends = column("time", time)
    else:
        ends = _ages("upper", upper, np.inf)
        starts = _ages("lower", lower if time is None else time, 0.0, len(ends))
    rows = len(ends)
    ended, entries, counts = flags("failed", status, rows), column("entry", entry, rows), counted(count, rows)
    left = np.broadcast_to(left, rows)
    require(starts >= 0, "time" if upper is None else "lower", starts, "0 or more")
    require(ends >= starts, "upper", ends, "at least lower")
    require(entries >= 0, "entry", entries, "0 or more")
    bounded = np.isfinite(ends)
    require(ended | ~bounded | (ends == starts), "upper", ends, "empty for a survivor")
    if np.ndim(status):
        require(~ended | bounded, "upper", ends, "an age for an item that failed")
    ended = ended & bounded
    starts = np.where(left & (starts == ends), 0.0, starts)
    found = ended & (starts < ends)
    require(~found | (ends > entries), "the age at which it was found failed", ends, "later than its entry")
    starts = np.where(found & (starts == 0), entries, starts)
    require(~found | (starts >= entries), "lower", starts, "at least the entry, since both are ages")
    lives = lifetimes(starts, ended & ~found, entries, np.where(found, 0, counts))
    found &= counts > 0
    return lives, Inspections(starts[found], ends[found], entries[found], counts[found])


def _status(failed: ArrayLike) -> tuple[ArrayLike, Mask]:
    """Whether each item failed, and whether it is marked as left-censored."""
    if np.asarray(failed).dtype.kind not in "OU":
        return failed, np.zeros(1, dtype=bool)
    cells = np.asarray(failed, dtype=object)
    words = [cell.strip().lower() if isinstance(cell, str) else cell for cell in cells.ravel()]
    wrong = {
        row: f"failed must be true, false, left, right or interval, not {word!r}"
        for row, word in enumerate(words)
        if isinstance(word, str) and word not in (*_FAILED_BY_WORD, "0", "1")
    }
    if wrong:
        raise RowError(wrong)
    status = np.array([_FAILED_BY_WORD.get(word, word) for word in words], dtype=object)
    return status.reshape(cells.shape), np.array([word == "left" for word in words], dtype=bool)


def _ages(name: str, values: object, blank: float, rows: int | None = None) -> Floats:
    """A column in which None and NaN stand for `blank`."""
    try:
        ages = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a list of numbers") from None
    empty = np.isnan(ages) | (ages == blank)
    return np.where(empty, blank, column(name, np.where(empty, 0.0, ages), rows))
