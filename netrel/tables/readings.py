"""A record of how each column of each table was read, for the user to check."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class ColumnReading(NamedTuple):
    """What became of one column."""

    table: str
    """The file, and the sheet if it has several."""
    header: str
    key: str | None
    """What it was read as. None if it was not used."""
    remark: str = ""
    """In plain words: the unit and its conversion, a coding, or why the column was not used."""


_LISTENERS: ContextVar[tuple[list[ColumnReading], ...]] = ContextVar("readings", default=())


def note_reading(reading: ColumnReading) -> None:
    for heard in _LISTENERS.get():
        if reading not in heard:
            heard.append(reading)


@contextmanager
def readings_heard(*, only: bool = False) -> Iterator[list[ColumnReading]]:
    """Collect the readings of the tables that this thread reads meanwhile. `only` keeps them from others."""
    heard: list[ColumnReading] = []
    token = _LISTENERS.set((heard,) if only else (*_LISTENERS.get(), heard))
    try:
        yield heard
    finally:
        _LISTENERS.reset(token)
