"""Years that old records give only roughly, or not at all."""

import datetime
import re

from netrel.tables.values.placeholders import says_unknown

_YEAR = r"(1[89]\d\d|20\d\d)"
_ABOUT = r"ca?|cca|circa|approx|about|around|est|um|etwa|asi|kolem|ok|około|kb|vers|env|hacia|aprox|[~≈±]"
_LIMIT = r"before|after|pre|post|vor|nach|před|po|przed|avant|après|antes de|después de|[<>]=?|[≤≥]"
_NEAR = re.compile(
    rf"(?:(?:{_ABOUT}|{_LIMIT})[.-]? ?)?{_YEAR} ?(?:\?|\((?:\?|{_ABOUT})\.?\)|(?:{_ABOUT}|körül)\.?)?",
    re.IGNORECASE,
)
_DECADE = re.compile(r"(19[1-9]|20\d)(?:0['’]?s|0er(?: jahre)?|0-[ae]s évek|[x?])", re.IGNORECASE)
_SPAN = re.compile(rf"{_YEAR} ?(?:[-–/]|to|bis) ?(\d{{4}}|1[3-9]|[2-9]\d)")
_NO_DATE = re.compile(r"0+([-./ :]+0+)*|-1|9999|9{8}|1900-01-00|0?0[./]0?1[./]1900|0?1/0?0/1900")
_NO_DAYS = ("0001-01-01", "1753-01-01", "1899-12-30", "1899-12-31", "1900-01-01", "1904-01-01", "9999-12-31")


def is_no_date(text: str) -> bool:
    """Whether `text` is a word, a number or a day that stands for "no date".

    >>> all(map(is_no_date, ("unknown", "0", "9999", "00.00.0000", "1900-01-00", "1899-12-30")))
    True
    """
    return says_unknown(text) or text in _NO_DAYS or bool(_NO_DATE.fullmatch(text))


def is_no_day(day: datetime.date) -> bool:
    return day.isoformat()[:10] in _NO_DAYS


def rough_year(text: str) -> int | None:
    """The year that `text` names roughly, or the middle of its years. None if it is no such text.

    >>> [rough_year(text) for text in ("ca. 1970", "1970s", "1970-74", "1970/71", "1970", "1970-03")]
    [1970, 1975, 1972, 1970, None, None]
    """
    if text.isdigit():
        return None
    if found := _NEAR.fullmatch(text):
        return int(found[1])
    if found := _DECADE.fullmatch(text):
        return int(found[1]) * 10 + 5
    if found := _SPAN.fullmatch(text):
        first, last = int(found[1]), int(found[1][: 4 - len(found[2])] + found[2])
        return (first + last) // 2 if first < last else None
    return None
