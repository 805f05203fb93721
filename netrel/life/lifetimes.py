"""Checked records of lives: right-censored, with late entry and counts."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from netrel.errors import InputError, number
from netrel.life.columns import column, flags, require


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Each row is `count` items, watched from the age `entry` to the later age `time`."""

    time: Any
    failed: Any
    entry: Any
    count: Any


def lifetimes(time: object, failed: ArrayLike, entry: ArrayLike, count: ArrayLike) -> Lifetimes:
    """The rows that say something. Raises InputError, naming the row."""
    times = column("time", time)
    rows = len(times)
    ended, entries, counts = flags("failed", failed, rows), column("entry", entry, rows), counted(count, rows)
    require(times >= 0, "time", times, "0 or more")
    require(entries >= 0, "entry", entries, "0 or more")
    require(entries <= times, "entry", entries, "at most the time, since both are ages")
    watched = times > entries
    require(watched | ~ended | (times > 0), "the time of a failure", times, "above 0")
    require(watched | ~ended, "the time of a failure", times, "later than its entry")
    kept = watched & (counts > 0)
    return Lifetimes(times[kept], ended[kept], entries[kept], counts[kept])


def counted(count: ArrayLike, rows: int) -> Any:
    """How many items each row stands for."""
    counts = column("count", count, rows)
    require((counts >= 0) & (counts == np.floor(counts)), "count", counts, "a whole number, 0 or more")
    require(counts <= 1e15, "count", counts, "at most 1e15")
    return counts


def confidence_level(confidence: object) -> float:
    level = number("confidence", confidence, most=1)
    if not 1e-6 <= level <= 1 - 1e-12:
        raise InputError(f"confidence must lie between 0 and 1, as 0.95 does, not {confidence!r}")
    return level
