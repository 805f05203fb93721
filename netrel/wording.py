"""Numbers and lists of names, as a reader sees them."""

import math
import unicodedata
from collections.abc import Hashable, Sequence

from netrel.results import cell

ALMOST_CERTAIN = "over 99.999 %"

_NEAREST_DECIMAL, _NEAREST_ON_DIAGRAM = 1e-10, 1e-7
"""A chance that is nearer to 1 than this is written as a difference. A label has room for fewer nines."""
_SHORT_CHARACTERS = 10
"""A diagram does not round a chance that takes no more room than this."""


def chance(works: float, fails: float, digits: int = 6, *, on_diagram: bool = False) -> str:
    """A chance of working, to `digits` digits, or to as many more as show three of its distance from 1.

    The chance that it `fails` is given as well, because a float near 1 has lost those digits.

    >>> chance(2 / 3, 1 / 3), chance(0.99999876543, 1.23457e-6), chance(1.0, 2e-18)
    ('0.666667', '0.99999877', '1 - 2e-18')

    A diagram shows inputs, so there a reader must be able to tell what is rounded.

    >>> chance(2 / 3, 1 / 3, 4, on_diagram=True), chance(0.9999999, 1e-7, on_diagram=True)
    ('≈0.6667', '0.9999999')
    >>> chance(1.0, 2e-18, on_diagram=True), chance(1 - 1.2345e-9, 1.2345e-9, on_diagram=True)
    ('1 − 2e-18', '≈1 − 1.23e-9')
    """
    if on_diagram:
        works, fails = float(f"{works:.14g}"), float(f"{fails:.14g}")  # float noise is not rounding
    if 0 < fails < (_NEAREST_ON_DIAGRAM if on_diagram else _NEAREST_DECIMAL):
        distance = f"{fails:.3g}"
        if not on_diagram:
            return f"1 - {distance}"
        mark = "" if float(distance) == fails else "≈"
        return f"{mark}1 − {distance.replace('e-0', 'e-')}"
    digits = max(digits, 2 - math.floor(math.log10(fails or 1)))
    if not on_diagram:
        return f"{works:.{digits}g}"
    if len(repr(works)) <= _SHORT_CHARACTERS and math.isclose(1 - works, fails, rel_tol=1e-6):
        return repr(works).removesuffix(".0")
    return f"≈{works:#.{digits}g}"


def probability(chances: tuple[float, float], digits: int = 4) -> str:
    """The `chance` of working and failing as a diagram writes it."""
    return chance(*chances, digits, on_diagram=True)


def percent(share: float) -> str:
    """A share in a sentence. It is never 100 % for what is not quite certain."""
    if 0.99999 < share < 1:
        return ALMOST_CERTAIN
    return f"{figure(100 * share, 5 if share > 0.99 else 3)} %"


def figure(value: float | None, digits: int = 3) -> str:
    """Rounded for a reader: 12,300, 0.0336 or 2.1e-9."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞"
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:,.0f}" if 1000 <= abs(rounded) < 1e12 else f"{rounded:.15g}".replace("e-0", "e-")


def about(
    value: float, unit: str = "", interval: tuple[float, float] | None = None, confidence: float = 0.0
) -> str:
    """An estimate for a reader, to four digits.

    >>> about(47135.2, "hours", (21770.4, 102052.0), 0.95)
    '47,140 hours (95 % interval 21,770 to 102,100)'
    """
    if math.isinf(value):
        return "infinite"
    digits = f"{value:.4g}"
    text = f"{float(digits):,.0f}" if 1e3 <= abs(value) < 1e9 else digits
    span = (
        f"({100 * confidence:g} % interval {about(interval[0])} to {about(interval[1])})" if interval else ""
    )
    return " ".join(filter(None, (text, unit, span)))


def years(time: float, digits: int = 6) -> str:
    if not math.isfinite(time):
        return cell(time)
    shown = format(float(f"{time:.{digits}g}"), "g")
    return "1 year" if shown == "1" else f"{shown} years"


def counted(count: float, noun: str) -> str:
    return f"{count:,.12g} {noun}{'' if count == 1 else 's'}"


def names(items: Sequence[Hashable], last: str = "and", most: int = 4) -> str:
    """A list in a sentence, with at `most` so many items named.

    >>> names("AB", "or"), names("ABCDEF")
    ('A or B', 'A, B, C, D and 2 more')
    """
    shown = [str(item) for item in items[:most]]
    if len(items) > most:
        shown.append(f"{len(items) - most:,} more")
    if len(shown) < 2:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} {last} {shown[-1]}"


def between(low: float, high: float) -> tuple[str, str]:
    """Certain bounds, rounded outwards so that they stay certain, to as many digits as tell them apart.

    >>> between(0.12345678, 0.12345912), between(1.2341e-7, 9.8761e-7)
    (('0.1234567', '0.1234592'), ('1.23e-07', '9.88e-07'))
    """
    from decimal import ROUND_CEILING, ROUND_FLOOR, Context

    digits = min(max(math.floor(math.log10(high / (high - low))) + 3, 3), 15)
    down = Context(digits, ROUND_FLOOR).create_decimal(low)
    up = Context(digits, ROUND_CEILING).create_decimal(high)
    return f"{float(down):.{digits}g}", f"{float(up):.{digits}g}"


def printable(text: str) -> str:
    """The text, with the characters that no font or XML file can hold spelled out, as in `\\x00`."""

    def fits(char: str) -> bool:
        return char.isprintable() or unicodedata.category(char) == "Zs" or char in "\u200c\u200d"

    return text if text.isprintable() else "".join(char if fits(char) else ascii(char)[1:-1] for char in text)
