"""Costs are never converted, so all the tables of one model must state them in the same unit."""

from collections.abc import Iterable
from fractions import Fraction

from netrel.arguments import argument
from netrel.errors import InputError, warn
from netrel.tables.headers.matching import stated_factors
from netrel.tables.readings import ColumnReading
from netrel.tables.units import MONEY


def check_cost_units(readings: Iterable[ColumnReading], *, has_default: bool) -> None:
    """Refuse costs in thousands beside costs in full, and warn of several currencies.

    `has_default` says that the caller gives a cost per km as well.
    """
    multiples: dict[Fraction, str] = {}
    currencies: dict[str, str] = {}
    for reading in readings:
        if reading.key not in ("cost", "cost_per_km"):
            continue
        column = f"column {reading.header!r} of {reading.table}"
        money = [factor for factor in stated_factors(reading.header) if factor.unit in MONEY.values()]
        is_multiplied_out = reading.key == "cost_per_km"
        multiples.setdefault(money[0].times if money and not is_multiplied_out else Fraction(1), column)
        if money:
            currencies.setdefault(money[0].unit.name, column)
    if len(multiples) > 1:
        raise InputError(
            f"{' and '.join(multiples.values())} give costs in different units; give them all in full"
        )
    if len(currencies) > 1:
        warn(f"{' and '.join(currencies.values())} name different currencies, which are not converted")
    for multiple, column in multiples.items():
        if multiple != 1 and has_default:
            warn(f"{argument('cost_per_km')} is taken to be in the same unit as {column}")
