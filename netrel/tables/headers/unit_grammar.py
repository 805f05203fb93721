"""Read a unit such as "1/(100 km·a)", "FIT/km" or "k€ per mile".

A unit is a product of factors. Each is a simple unit, perhaps after a power of ten. All that follows the
first "/" or "per" divides, as does a factor with the power -1.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import prod
from typing import NamedTuple

from netrel.tables.headers.words import Words, terms_of
from netrel.tables.units import CHANCE, ENERGY, LENGTH, MONEY, POWER, RATE, TIME, Dimension, Unit

PER = ("/", "per", "pro", "je", "na", "za", "par", "por")
"""The words that divide."""

_FILLERS = ("and", "und", "et", "i", "x", "in", "en", "v", "w", "of", "occ", "f", "events", "no")
_COUNTED = frozenset(("failure", "circuit", "cable", "route"))
_MULTIPLES = {
    **dict.fromkeys(("k", "thousand", "thousands", "tsd", "tis", "tys"), 10**3),
    **dict.fromkeys(("million", "millions", "mio", "mln"), 10**6),
}
_YEARLY = ("annual", "yearly", "annually", "pa", "jahrliche", "rocni", "roczna", "annuel", "anual")


def _also(unit: Unit, spellings: str) -> dict[str, Unit]:
    return dict.fromkeys(spellings.split(), unit)


_SIMPLE: dict[str, Unit] = {
    **MONEY,
    **LENGTH,
    **TIME,
    **POWER,
    **ENERGY,
    **_also(CHANCE["percent"], "% percent pct prozent"),
    **_also(CHANCE["permille"], "‰ permille promille"),
    **_also(CHANCE["ppm"], "ppm"),
    **_also(RATE["fit"], "fit fits"),
    **_also(RATE["peryear"], " ".join(_YEARLY)),
    **_also(LENGTH["m"], "metr metry metrech metrach metros metro"),
    **_also(TIME["years"], "annum jahr jahren rok r lat an ans annee annees ano anos"),
    **_also(TIME["days"], "tagen den jours dias"),
    **_also(TIME["hours"], "stunde hodin hodinach godz godzin godziny godzinach heure heures hora horas"),
    **_also(TIME["minutes"], "minuten minut minuty minutos"),
    **_also(Unit("weeks", Fraction(168), TIME["hours"].dimension), "weeks week wochen"),
    **_also(Unit("seconds", Fraction(1, 3600), TIME["hours"].dimension), "seconds sec"),
    **_also(Unit("yards", Fraction("0.9144"), LENGTH["m"].dimension), "yards yard yd yds"),
}


class Factor(NamedTuple):
    """So many of a simple unit, which multiply or divide."""

    times: Fraction
    unit: Unit
    power: int

    def __str__(self) -> str:
        amount = "" if self.times == 1 else f"{float(self.times):,.15g} "
        if self.power > 0:
            return f"{amount}{self.unit.name}"
        return f"per {amount}{self.unit.name if amount else self.unit.name.removesuffix('s')}"


Factors = frozenset[Factor]
"""A set, so that a header may say a thing twice, as in "Cost per km (EUR/km)"."""


def factors_of(words: Words) -> Factors | None:
    """None unless every word has its place in a unit.

    >>> sorted(map(str, factors_of(("1", "/", "100", "km", "/", "a"))))
    ['per 100 km', 'per year']
    """
    factors: list[Factor] = []
    power, times = 1, Fraction(1)
    for word in _joined(words):
        if word in PER:
            if times != 1:  # as in 10^-6/h
                factors.append(Factor(times, CHANCE["fraction"], power))
            power, times = -1, Fraction(1)
        elif word == "-1" and factors and power > 0:
            factors[-1] = factors[-1]._replace(power=-1)
        elif unit := _SIMPLE.get(word):
            # Nothing is per euro or per FIT: cost_per_m_eur has its words in another order.
            divides = unit.dimension in (LENGTH["m"].dimension, TIME["hours"].dimension)
            factors.append(Factor(times, unit, power if divides else 1))
            times = Fraction(1)
        elif multiple := _power_of_ten(word):
            times *= multiple
        elif word not in _FILLERS and _COUNTED.isdisjoint(terms_of(word)):
            return None
    if times != 1 or not factors or len(set(factors)) < len(factors):
        return None
    return frozenset(factors)


def unit_among(factors: Factors, units: Mapping[str, Unit]) -> Unit | None:
    """The product of `factors`, if it measures what `units` do. It is one of them if it has the same size."""
    wanted = next((unit.dimension for unit in units.values()), None)
    dimension = _dimension_of(factors)
    if wanted is not None and ("money", 1) in wanted:  # no currency need be named
        dimension |= {("money", 1)}
    if not factors or dimension != wanted:
        return None
    size = prod(((factor.times * factor.unit.size) ** factor.power for factor in factors), start=Fraction(1))
    ordered = sorted(factors, key=lambda factor: (-factor.power, sorted(factor.unit.dimension or ())))
    name = " ".join(map(str, ordered))
    if name in units:
        return units[name]
    return next((unit for unit in units.values() if unit.size == size), Unit(name, size, dimension))


def _dimension_of(factors: Iterable[Factor]) -> Dimension:
    powers = Counter[str]()
    for factor in factors:
        for base, power in factor.unit.dimension or ():
            powers[base] += power * factor.power
    return frozenset((base, power) for base, power in powers.items() if power)


def _joined(words: Words) -> list[str]:
    """The words, with "per cent" as one, "k€" as two, and no "and" that looks like a year."""
    text = " ".join(word.replace(" ", "") for word in words)
    text = re.sub(r"\bper (cent|mille)\b", r"per\1", text)
    text = re.sub(r"(?<!\S)[kmt]?(?:€|\$|£|eur|usd|gbp|czk|kc|pln|chf)[km]?(?!\S)", _multiplied, text)
    text = re.sub(r"\bp a$", "pa", text)
    return re.sub(r"\b(a|y) (?=rok|ano|year)", "", text).split(" ")


def _multiplied(money: re.Match[str]) -> str:
    word = money[0]
    for letter, currency in ((word[0], word[1:]), (word[-1], word[:-1])):
        if word not in MONEY and currency in MONEY:
            return f"{'million' if letter == 'm' else 'thousand'} {currency}"
    return word


def _power_of_ten(word: str) -> Fraction | None:
    if word in _MULTIPLES:
        return Fraction(_MULTIPLES[word])
    if found := re.fullmatch(r"(?:10\^|1e)([-+]?[0-9]{1,2})", word):
        return Fraction(10) ** int(found[1])
    if re.fullmatch(r"10{0,9}([,.']?000){0,3}", word):
        return Fraction(re.sub(r"\D", "", word))
    return None
