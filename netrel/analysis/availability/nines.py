"""An unavailability as a number of nines, and as a reader sees that."""

import math

from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.wording import figure


def nines_of(unavailability: float) -> float:
    """`−log10(unavailability)`, which is infinite for what is never down."""
    return abs(math.log10(unavailability)) if unavailability else math.inf


def nines_shown(nines: float) -> str:
    """Rounded down, so that nothing is shown with a nine that it lacks.

    >>> nines_shown(4.999), nines_shown(math.inf)
    ('4.99', '∞')
    """
    return f"{math.floor(100 * nines) / 100:.2f}" if math.isfinite(nines) else figure(nines)


def minutes_shown(unavailability: float) -> str:
    """The minutes down a year."""
    return figure(60 * HOURS_PER_YEAR * unavailability)


def in_words(unavailability: float) -> str:
    if not unavailability:
        return "never down"
    nines = nines_shown(nines_of(unavailability))
    return f"{nines} nines, or {minutes_shown(unavailability)} minutes down a year"
