"""The units that a header or a cell may state: for each quantity, a table from spelling to unit.

Spellings are compared without case, accents, spaces or punctuation, so each stands here in that form.
"""

from fractions import Fraction
from typing import NamedTuple

Dimension = frozenset[tuple[str, int]]
"""The base quantities of a unit, each with its power."""


class Unit(NamedTuple):
    """A unit's name in messages, and its size: in metres, hours and MW where it has a dimension."""

    name: str
    size: Fraction
    dimension: Dimension | None = None
    """None for a quantity that is never part of a compound unit."""


def _units(
    powers: dict[str, int] | None = None, /, **spellings: tuple[float | str | Fraction, str]
) -> dict[str, Unit]:
    """Each keyword names a unit, and gives its size and its other spellings."""
    dimension = None if powers is None else frozenset(powers.items())
    return {
        spelling: Unit(name, Fraction(size), dimension)
        for name, (size, others) in spellings.items()
        for spelling in (name, *others.split())
    }


_PER_YEAR, _FIT = Fraction(1, 8760), Fraction(1, 10**9)

LENGTH = _units(
    {"length": 1},
    km=(1000, "kms kilometres kilometers kilometre kilometer"),
    m=(1, "metres meters metre meter"),
    miles=("1609.344", "mi mile"),
    ft=("0.3048", "feet"),
)
TIME = _units(
    {"time": 1},
    years=(8760, "year y yr yrs a jahre roky let lata"),
    months=(730, "month mo monate"),
    days=(24, "day d tage dny dni"),
    hours=(1, "hour h hr hrs std stunden hod hodiny"),
    minutes=("1/60", "minute min mins"),
)
LIFE_TIME = TIME | _units({"time": 1}, weeks=(168, "week wk wks wochen"), seconds=("1/3600", "sec secs"))
USE = _units(
    {"use": 1},
    cycles=(1, "cycle"),
    kilocycles=(1, "kcycles"),
    megacycles=(1, ""),
    operations=(1, ""),
    revolutions=(1, "revs"),
    miles=(1, "mi"),
    km=(1, "kilometres kilometers"),
)
"""What a life may be measured in besides time. These are never converted, so each has the size 1."""
CHANCE = _units(
    {},
    fraction=(1, "01 probability"),
    percent=("1/100", "pct"),
    permille=("1/1000", "promille"),
    ppm=("1/1000000", ""),
)
RATE = _units({"time": -1}, peryear=(_PER_YEAR, ""), fit=(_FIT, ""))
POWER = _units({"power": 1}, mw=(1, "megawatts"), kw=("1/1000", "kilowatts"), watts=("1/1000000", ""))
ENERGY = _units({"power": 1, "time": 1}, gwh=(1000, ""), mwh=(1, ""), kwh=("1/1000", ""))
RESISTANCE = _units(
    megohms=(10**6, "megohm mohm mohms megaohm megaohms"),
    gigohms=(10**9, "gigohm gohm gohms gigaohm gigaohms"),
    teraohms=(10**12, "teraohm tohm"),
    kilohms=(1000, "kilohm kohm kohms kiloohm kiloohms"),
    ohms=(1, "ohm"),
)
DENSITY = _units(
    {"length": -1, "time": -1},
    per100kmyear=(_PER_YEAR / 100_000, "100kmyear per100kmperyear per100kmandyear 1100kmyear 1100kma"),
    perkmyear=(_PER_YEAR / 1000, "kmyear perkmperyear perkmandyear 1kmyear 1kma"),
    fitperkm=(_FIT / 1000, "fitkm"),
)
CURRENT = _units(amps=(1, "a amp amperes ampere"), ka=(1000, ""))
TEMPERATURE = _units(celsius=(1, "c degc degreesc"))
MONEY = _units(
    {"money": 1},
    eur=(1, "€ euro euros"),
    usd=(1, "$"),
    gbp=(1, "£"),
    czk=(1, "kc"),
    pln=(1, "zl"),
    huf=(1, "ft"),
    ron=(1, "lei"),
    chf=(1, ""),
    sek=(1, ""),
    nok=(1, ""),
    dkk=(1, ""),
    cad=(1, ""),
    aud=(1, ""),
    inr=(1, ""),
)
"""Currencies are never converted, so each has the size 1."""
MONEY_PER_LENGTH = _units({"money": 1, "length": -1}, perkm=("1/1000", ""), perm=(1, ""))

_SPELT_OUT = {
    "peryear": "per year",
    "per100kmyear": "per 100 km year",
    "perkmyear": "per km year",
    "fit": "FIT",
    "fitperkm": "FIT per km",
    "perkm": "per km",
    "perm": "per m",
    "permille": "per mille",
    "mw": "MW",
    "kw": "kW",
}


def spelt_out(name: str) -> str:
    """A unit's name as a reader would write it."""
    return _SPELT_OUT.get(name, name)
