"""The units that a header or a cell may state: for each quantity, a table from spelling to unit.

Spellings are compared without case, accents, spaces or punctuation, so each stands here in that form.
"""

from fractions import Fraction
from typing import NamedTuple


class Unit(NamedTuple):
    """A unit's name in messages, and its size relative to the other units of its quantity."""

    name: str
    size: Fraction


def _units(**spellings: tuple[float | str, str]) -> dict[str, Unit]:
    """Each keyword names a unit, and gives its size and its other spellings."""
    return {
        spelling: Unit(name, Fraction(size))
        for name, (size, others) in spellings.items()
        for spelling in (name, *others.split())
    }


LENGTH = _units(
    km=(1000, "kms kilometres kilometers kilometre kilometer"),
    m=(1, "metres meters metre meter"),
    miles=("1609.344", "mi mile"),
    ft=("0.3048", "feet"),
)
TIME = _units(
    years=(8760, "year y yr yrs a jahre roky let lata"),
    months=(730, "month mo monate"),
    days=(24, "day d tage dny dni"),
    hours=(1, "hour h hr hrs std stunden hod hodiny"),
    minutes=("1/60", "minute min mins"),
)
CHANCE = _units(fraction=(1, "01 probability"), percent=("1/100", "pct"))
RESISTANCE = _units(
    megohms=(10**6, "megohm mohm mohms megaohm megaohms"),
    gigohms=(10**9, "gigohm gohm gohms gigaohm gigaohms"),
    teraohms=(10**12, "teraohm tohm"),
    kilohms=(1000, "kilohm kohm kohms kiloohm kiloohms"),
    ohms=(1, "ohm"),
)
DENSITY = _units(
    per100kmyear=(1, "100kmyear per100kmperyear per100kmandyear 1100kmyear 1100kma"),
    perkmyear=(100, "kmyear perkmperyear perkmandyear 1kmyear 1kma"),
)
CURRENT = _units(amps=(1, "a amp amperes ampere"), ka=(1000, ""))
TEMPERATURE = _units(celsius=(1, "c degc degreesc"))
MONEY = _units(
    eur=(1, "€ euro"),
    usd=(1, "$"),
    gbp=(1, "£"),
    czk=(1, "kc"),
    pln=(1, "zl"),
    huf=(1, "ft"),
    ron=(1, "lei"),
    chf=(1, ""),
)
