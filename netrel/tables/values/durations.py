"""Lengths of time, as clocks and spreadsheets write them."""

import datetime
import re

_CLOCK = re.compile(r"(?:(\d+) ?(?:d|days?),? )?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?", re.ASCII)
_ISO = re.compile(r"P(?=.*\d)(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?", re.ASCII)
_WORDS = re.compile(
    r"(?=\d+\D+\d)(?:(\d+) ?(?:d|days?),? ?)?(?:(\d+) ?(?:h|hrs?|hours?|std\.?|hod\.?),? ?)?"
    r"(?:(\d+) ?(?:m|mins?\.?|minutes?)|(?<=h)([0-5]\d))?",
    re.ASCII | re.IGNORECASE,
)
_LONGEST = datetime.timedelta(59)
"""A later date in a column of durations is taken for a date."""


def hours_of(cell: object, day_zero: datetime.date) -> float | None:
    """The hours in a duration, or None if `cell` is none. `day_zero` is the workbook's.

    >>> zero = datetime.date(1899, 12, 30)
    >>> [hours_of(cell, zero) for cell in ("36:30", "PT36H30M00S", "1 d 12 h 30 min", "36h30", "36 h")]
    [36.5, 36.5, 36.5, 36.5, None]
    """
    if isinstance(cell, str):
        return _of_text(cell) if len(cell) < 40 else None
    if isinstance(cell, datetime.time):
        return _hours(0, cell.hour, cell.minute, cell.second + cell.microsecond / 1e6)
    if isinstance(cell, datetime.date):
        return _of_early_date(cell, day_zero)
    return cell.total_seconds() / 3600 if isinstance(cell, datetime.timedelta) else None


def _of_text(text: str) -> float | None:
    if found := _CLOCK.fullmatch(text) or _ISO.fullmatch(text):
        return _hours(*(float(part or 0) for part in found.groups()))
    if found := _WORDS.fullmatch(text):
        return _hours(float(found[1] or 0), float(found[2] or 0), float(found[3] or found[4] or 0), 0)
    return None


def _of_early_date(cell: datetime.date, day_zero: datetime.date) -> float | None:
    """In a cell that is formatted as a time of day, 36:30 is half past twelve on the workbook's first day."""
    if not isinstance(cell, datetime.datetime):
        cell = datetime.datetime.combine(cell, datetime.time())
    start = datetime.datetime.combine(day_zero, datetime.time())
    if start.year < 1900:  # spreadsheets count a 29 February 1900, so earlier dates are a day out
        start += datetime.timedelta(1)
    span = cell.replace(tzinfo=None) - start
    return span.total_seconds() / 3600 if datetime.timedelta() <= span <= _LONGEST else None


def _hours(days: float, hours: float, minutes: float, seconds: float) -> float:
    return 24 * days + hours + minutes / 60 + seconds / 3600
