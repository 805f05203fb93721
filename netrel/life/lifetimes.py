"""Checked records of lives: right-censored, with late entry and counts."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from netrel.life.arrays import Floats, Mask
from netrel.life.columns import column, counted, flags, require


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Each row is `count` items, watched from the age `entry` to the later age `time`."""

    time: Floats
    failed: Mask
    entry: Floats
    count: Floats

    def only(self, rows: Mask) -> "Lifetimes":
        return Lifetimes(self.time[rows], self.failed[rows], self.entry[rows], self.count[rows])


def checked(time: object, failed: ArrayLike, entry: ArrayLike, count: ArrayLike) -> Lifetimes:
    """All the rows, even those that were watched for no time. Raises InputError, naming the row."""
    times = column("time", time)
    rows = len(times)
    ended, entries, counts = flags("failed", failed, rows), column("entry", entry, rows), counted(count, rows)
    require(times >= 0, "time", times, "0 or more")
    require(entries >= 0, "entry", entries, "0 or more")
    require(entries <= times, "entry", entries, "at most the time, since both are ages")
    return Lifetimes(times, ended, entries, counts)


def lifetimes(time: object, failed: ArrayLike, entry: ArrayLike, count: ArrayLike) -> Lifetimes:
    """The rows that add to a likelihood, in which each failure must come after its entry."""
    lives = checked(time, failed, entry, count)
    watched = lives.time > lives.entry
    require(~lives.failed | (lives.time > 0), "the time of a failure", lives.time, "above 0")
    require(~lives.failed | watched, "the time of a failure", lives.time, "later than its entry")
    return lives.only(watched & (lives.count > 0))
