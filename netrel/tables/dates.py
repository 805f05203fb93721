"""Dates as years with a fraction, and back."""

import calendar
import datetime
import math
import numbers
import re
from contextlib import suppress
from decimal import Decimal

from netrel.arguments import argument
from netrel.errors import InputError

FIRST_YEAR, LAST_YEAR = 1800, 2200
HALF_DAY = 0.5 / 366
"""In years. Added to a day, it keeps 1 January from passing for a calendar year."""
TO_TODAY = "ages count to today"
"""How the warning begins when nobody has said what date ages count to."""

_SAME_DAY = 0.002
"""In years, a little under a day: a cable laid at any hour of the day that ages count to is new."""
_ISO = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
_YEAR = re.compile(r"\d{4}([.,]\d+)?", re.ASCII)
_MAYBE_MONTH = re.compile(r"\d{4}[.,](0[1-9]|1[0-2])", re.ASCII)


def year_of(value: object) -> float:
    """A date, an ISO date as text, or a year, as a year with a fraction. A whole year is its 1 January.

    >>> year_of("2024-07-02"), year_of("2024,5"), year_of(2024)
    (2024.5, 2024.5, 2024.0)
    """
    given = value
    if isinstance(value, str):
        if may_be_month(value):
            raise InputError(
                f"{value!r} may be a month or a fraction of a year; "
                f"write {value[:4]}-{value[5:]}-01 for the month, {value}0 for the fraction"
            )
        if _YEAR.fullmatch(value):
            value = float(value.replace(",", "."))
        elif _ISO.fullmatch(value):
            try:
                value = datetime.date.fromisoformat(value)
            except ValueError:
                raise InputError(f"there is no date {value!r}; the order is year, month, day") from None
    if isinstance(value, datetime.date):
        value = value.year + (value.timetuple().tm_yday - 1) / _days(value.year)
    year = math.nan
    if isinstance(value, numbers.Real | Decimal):
        with suppress(OverflowError, ValueError):
            year = float(value)
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise InputError(
            f"expected a date such as 2024-03-31 or a year such as 2024 or 2024.25, "
            f"from {FIRST_YEAR} to {LAST_YEAR}, not {given!r}"
        )
    return year


def may_be_month(text: str) -> bool:
    """Whether this is a year and what may be either a month or a fraction, as in 2024.03."""
    return bool(_MAYBE_MONTH.fullmatch(text))


def moment_of(value: object) -> float:
    """What ages count to: a year as it is given, or the middle of a day.

    >>> moment_of(2024), is_whole(moment_of(datetime.date(2024, 1, 1)))
    (2024.0, False)
    """
    year = year_of(value)
    return year + HALF_DAY if isinstance(value, datetime.date) else year


def today() -> datetime.date:
    """The date on this computer. Ages count to `moment_of(today())`, just as if it were given as `as_of`."""
    return datetime.date.today()


def age_at(laid: float, as_of: float) -> float:
    """Years in service. Where either date is a calendar year and no day, only the years count."""
    if is_whole(as_of) or is_whole(laid):
        as_of, laid = math.floor(as_of), math.floor(laid)
    if as_of - laid < -_SAME_DAY:
        raise InputError(
            f"year_laid is later than the date that ages count to; give a later {argument('as_of')}"
        )
    return max(as_of - laid, 0)


def is_whole(year: float) -> bool:
    """Whether this stands for a calendar year, and not for a day."""
    return year % 1 == 0


def date_of(year: float) -> datetime.date:
    """The day that starts nearest to `year`."""
    return datetime.date(int(year), 1, 1) + datetime.timedelta(round(year % 1 * _days(int(year))))


def _days(year: int) -> int:
    return 365 + calendar.isleap(year)
