"""Check insulation readings, and sort them by cable and date."""

from collections.abc import Mapping
from typing import NamedTuple

from netrel.checks import number
from netrel.errors import InputError, RowError, at, unknown
from netrel.network.network import Network
from netrel.tables.arguments import columns_of
from netrel.tables.dates import date_of
from netrel.tables.layouts import READINGS
from netrel.tables.table import TableLike

Readings = Mapping[str, float] | TableLike


class History(NamedTuple):
    """One cable's readings, oldest first. An undated reading stands alone, and has no `years`."""

    years: list[float]
    megohms: list[float]


def histories(net: Network, readings: Readings) -> dict[str, History]:
    """The readings of each cable that has any. Raises one error for all the faulty rows of a table."""
    cables = net.cables
    if isinstance(readings, Mapping) and not any(hasattr(value, "__len__") for value in readings.values()):
        if not readings:
            raise InputError("there are no readings")
        if strangers := [name for name in readings if name not in cables]:
            raise unknown("cable", strangers[0], cables)
        return {name: History([], [_megohms(name, value)]) for name, value in readings.items()}
    found: dict[str, dict[float | None, float]] = {}
    problems: dict[int, str] = {}
    with columns_of(readings, READINGS, "the readings") as table:
        dates = table.columns.get("date") or [None] * len(table.lines)
        for row, (name, megohms, year) in enumerate(
            zip(table.columns["name"], table.columns["megohms"], dates, strict=True)
        ):
            earlier = found.setdefault(name, {})
            if name not in cables:
                problems[row] = str(unknown("cable", name, cables, suggest=len(problems) < 20))
            elif earlier and (year is None or None in earlier):
                problems[row] = f"cable {name!r} has several readings, so each needs a date"
            elif year in earlier:
                problems[row] = f"cable {name!r} has two readings for {date_of(year)}; keep the lower one"
            earlier[year] = megohms
        if problems:
            raise RowError(problems)
    return {name: _history(own) for name, own in found.items()}


def _history(readings: Mapping[float | None, float]) -> History:
    if None in readings:
        return History([], [readings[None]])
    years = sorted(year for year in readings if year is not None)
    return History(years, [readings[year] for year in years])


def _megohms(name: str, value: object) -> float:
    with at(f"cable {name!r}"):
        return number("megohms", value)
