"""Numbers as they are written across Europe: either decimal mark, grouped digits, and a unit."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction

from netrel.errors import InputError
from netrel.tables.table import hint

_AMOUNT = re.compile(
    r"([€$£]|[A-Z]{3}\b)? ?([+-]?[.,]?\d[\d.,' ]*?(?:[eE][+-]?\d+)?)(?:,-)? ?([^\d\s.,'][^\d]*)?", re.ASCII
)
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_TYPESET = str.maketrans("−’", "-'")
_OTHER = {".": ",", ",": "."}
_WIDE = Context(prec=40)


def split(text: str) -> tuple[str, str]:
    """The digits of an amount, and its unit if it has one."""
    if _PLAIN.fullmatch(text):
        return text, ""
    if not text.isascii():  # full-width digits and no-break spaces; 10³ must not turn into 103
        wide = (
            char if char.isdigit() != char.isdecimal() else unicodedata.normalize("NFKC", char)
            for char in text
        )
        text = "".join(wide).translate(_TYPESET)
    found = _AMOUNT.fullmatch(text) if len(text) < 100 else None
    if (
        not found
        or (found[1] and found[3])
        or not (_PLAIN.fullmatch(found[2]) or _GROUPED.fullmatch(found[2]))
    ):
        raise InputError(f"expected a number, not {text!r:.60}")
    return found[2], found[1] or found[3] or ""


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that these cells show to be decimal: "." or "," or both."""
    marks = set()
    for cell in cells:
        try:
            digits = split(cell.strip())[0]
        except InputError:
            continue
        if mark := _mark_shown(digits):
            marks.add(mark)
            if len(marks) == 2:
                break
    return marks


def _mark_shown(digits: str) -> str | None:
    if is_doubtful(digits):
        return None
    if grouped := _GROUPED.fullmatch(digits):  # the mark that groups the thousands is not the decimal one
        return grouped[2] or _OTHER.get(grouped[1])
    return next((mark for mark in ".," if mark in digits), None)


def is_doubtful(digits: str) -> bool:
    """Whether the mark may be decimal or group thousands, as in 1.250."""
    return bool(_EITHER.fullmatch(digits))


def value_of(digits: str, mark: str | None) -> float:
    """What `split` found, in a table whose decimal mark is `mark`, if that is known.

    >>> value_of("1.250,5", None), value_of("1.250", ","), value_of("1.250", ".")
    (1250.5, 1250.0, 1.25)
    """
    if is_doubtful(digits):
        if mark is None:
            raise InputError(
                f"{digits!r} may be a decimal or thousands; "
                f"give {hint('decimal', 'point')} or {hint('decimal', 'comma')}"
            )
        return float(digits.replace(_OTHER[mark], "").replace(",", "."))
    if grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "")
    return float(digits.replace(",", "."))


def scaled(value: float, factor: Fraction) -> float:
    """In decimal arithmetic, so that 99.9 % is the very number 0.999."""
    return float(_WIDE.divide(_WIDE.multiply(Decimal(repr(value)), factor.numerator), factor.denominator))
