"""Numbers and lists of names, as a reader sees them."""

import math
from collections.abc import Hashable, Sequence

from netrel.results import cell


def chance(works: float, fails: float, digits: int = 6) -> str:
    """A chance of working, with enough digits to show three of its distance from 1."""
    if 0 < fails < 1e-10:
        return f"1 - {fails:.3g}"
    return f"{works:.{max(digits, 2 - math.floor(math.log10(fails or 1)))}g}"


def probability(chances: tuple[float, float], digits: int = 4) -> str:
    """A reliability that keeps three digits of its unreliability, marked with ≈ if it is rounded.

    >>> probability((0.9999999, 1e-7)), probability((1.0, 2e-18)), probability((2 / 3, 1 / 3))
    ('0.9999999', '1 − 2e-18', '≈0.6667')
    """
    p, q = (float(f"{value:.14g}") for value in chances)  # float noise is not rounding
    if 0 < q < 1e-7:
        return f"{'' if float(f'{q:.3g}') == q else '≈'}1 − {q:.3g}".replace("e-0", "e-")
    if len(repr(p)) <= 10 and math.isclose(1 - p, q, rel_tol=1e-6):
        return repr(p).removesuffix(".0")
    return f"≈{p:#.{max(digits, 2 - math.floor(math.log10(q or 1)))}g}"


def percent(share: float) -> str:
    """Never 100 % for what is not quite certain."""
    if 0.99999 < share < 1:
        return "over 99.999 %"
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
    return f"{shown} year" + "s" * (shown != "1")


def counted(count: float, noun: str) -> str:
    return f"{count:,.12g} {noun}{'' if count == 1 else 's'}"


def names(items: Sequence[Hashable], last: str = "and", most: int = 4) -> str:
    shown = [str(item) for item in items[:most]] + [f"{len(items) - most:,} more"] * (len(items) > most)
    return f" {last} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
