"""Dates as people and databases spell them."""

import datetime
import re
from collections.abc import Iterable
from functools import lru_cache

from netrel.errors import InputError
from netrel.tables.headers import plain
from netrel.tables.table import hint

_CLOCK = re.compile(r"[T ,]+\d\d?:\d\d[\d:.,]* ?(?:[ap]m)? ?(?:[A-Z]{1,4}|[+-]\d\d:?\d*)?$", re.IGNORECASE)
_YEAR_FIRST = re.compile(r"(\d{4})(?:([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?|(\d\d)(\d\d))", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?: ?r?\.)?", re.ASCII)
_MONTH_ONLY = re.compile(r"(\d{4})[-/](\d\d?)|(\d\d?)[-/.](\d{4})", re.ASCII)
_NAMED = re.compile(
    r"(?:(?P<before>\d\d?)(?:\.|st|nd|rd|th|er)?(?: de |[ ./-]?))?"
    r"(?P<month>[^\W\d_]+)(?:\.? del? |\.?[ /-]|\.)"
    r"(?:(?P<after>\d\d?)(?:st|nd|rd|th)?,? )?(?P<year>\d{4}|\d\d)(?: ?r\.?| roku)?"
)
_NAMED_YEAR_FIRST = re.compile(
    r"(?P<year>\d{4})(?:\. ?|[ /-])(?P<month>[^\W\d_]+)\.?"
    r"(?:[ /-]?(?P<after>\d\d?)(?:\.|-?j?[áé]n|-?j?[ae])?)?(?P<before>)"
)
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
# English and German, Czech and Slovak, Polish, Hungarian, French and Spanish; as in a date, too.
_MONTHS = (
    "january januar janner leden ledna januara styczen stycznia janvier enero",
    "february februar unor unora februara luty lutego fevrier febrero",
    "march marz maerz mrz brezen brezna marec marca marzec marcius mars marzo",
    "april duben dubna aprila kwiecien kwietnia aprilis avril abril",
    "may mai kveten kvetna maj maja majus mayo",
    "june juni cerven cervna cvn juna czerwiec czerwca junius juin junio",
    "july juli cervenec cervence cvc jula lipiec lipca julius juillet julio",
    "august srpen srpna augusta sierpien sierpnia augusztus aout agosto",
    "september zari septembra wrzesien wrzesnia szeptember septembre septiembre",
    "october oktober rijen rijna oktobra pazdziernik pazdziernika octobre octubre",
    "november listopad listopadu novembra listopada novembre noviembre",
    "december dezember prosinec prosince decembra grudzien grudnia decembre diciembre",
)
_MONTH_NAMED = {name: month for month, names in enumerate(_MONTHS, 1) for name in names.split()}


def without_clock(text: str) -> str:
    return _CLOCK.sub("", text) if ":" in text and len(text) < 60 else text


def order_shown(cells: Iterable[str]) -> str | None:
    """Whether dates such as 01/02/2024 have the day first, if others among `cells` leave no doubt."""
    dates = [found for cell in cells if (found := _YEAR_LAST.fullmatch(cell)) and found[2] != "."]
    day_first = any(int(found[1]) > 12 >= int(found[3]) for found in dates)
    month_first = any(int(found[3]) > 12 >= int(found[1]) for found in dates)
    return None if day_first == month_first else "dmy" if day_first else "mdy"


def day_of(text: str, order: str | None, shown: str | None = None) -> datetime.date | None:
    """The date, or None if `text` does not look like one. A month stands for its 15th.

    Unless the user gives the `order`, dots put the day first, and other dates follow the order `shown`.

    >>> day_of("31. 3. 2024", "dmy") == day_of("Mar 31, 2024", None) == day_of("20240331", None)
    True
    """
    day: str | int
    month: str | int
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, day = found[1], found[3] or found[5], found[4] or found[6]
    elif found := _YEAR_LAST.fullmatch(text):
        order = order or ("dmy" if found[2] == "." else shown)
        day, month, year = (
            (found[3], found[1], found[4]) if order == "mdy" else (found[1], found[3], found[4])
        )
        if order is None and int(day) != int(month) and len(year) == 4:
            raise InputError(
                f"the day or the month may come first; give {hint('date_order', 'dmy')} "
                f"or {hint('date_order', 'mdy')}"
            )
    elif found := _MONTH_ONLY.fullmatch(text):
        year, month, day = found[1] or found[4], found[2] or found[3], 15
    elif found := _NAMED.fullmatch(text) or _NAMED_YEAR_FIRST.fullmatch(text):
        year, month, day = found["year"], _month(found["month"]), found["before"] or found["after"] or 15
        if not month or (found["before"] and found["after"]):
            return None
    else:
        return None
    if len(year) < 4:
        raise InputError(f"{text!r} does not say its century; write the year with four digits")
    try:
        return datetime.date(int(year), int(month), int(day))
    except ValueError:
        raise InputError(f"there is no date {text!r}, with month {month} and day {day}") from None


@lru_cache(maxsize=1024)
def _month(word: str) -> int:
    """The number of the one month that `word` names or abbreviates, or 0."""
    if word.upper() in _ROMAN:
        return _ROMAN.index(word.upper()) + 1
    if (start := plain(word)) in _MONTH_NAMED:
        return _MONTH_NAMED[start]
    months = {month for name, month in _MONTH_NAMED.items() if name.startswith(start)}
    return months.pop() if len(months) == 1 and len(start) > 2 else 0
