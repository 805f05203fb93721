"""Check insulation readings, and sort them by cable and date."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from netrel.dates import date_of, year_of
from netrel.errors import InputError, at, number, unknown
from netrel.life.columns import RowError
from netrel.network.network import Network

Readings = Mapping[str, float] | Iterable[Mapping[str, Any]]

_KEYS = ("name", "megohms", "date")
_FORMS = "readings are a mapping from cable to megohms, or rows with name, megohms and an optional date"


class History(NamedTuple):
    """One cable's readings, oldest first. An undated reading stands alone, and has no `years`."""

    years: list[float]
    megohms: list[float]


def histories(net: Network, readings: Readings) -> dict[str, History]:
    cables = dict.fromkeys(cable.name for cable in net._cables())
    found: dict[str, dict[Any, float]] = {}
    for index, row in enumerate(_rows(readings)):
        try:
            name, megohms, year = _checked(row, cables)
            earlier = found.setdefault(name, {})
            if earlier and (year is None or None in earlier):
                raise InputError(f"cable {name!r} has several readings, so each needs a date")
            if year is not None and year in earlier:
                raise InputError(f"cable {name!r} has two readings for {date_of(year)}; keep the lower one")
            earlier[year] = megohms
        except InputError as error:
            raise error if isinstance(readings, Mapping) else RowError(index, str(error)) from None
    if not found:
        raise InputError("there are no readings")
    return {
        name: History([year for year in sorted(own) if year], [own[year] for year in sorted(own)])
        for name, own in found.items()
    }


def _rows(readings: Any) -> Iterable[object]:
    if isinstance(readings, Mapping):
        return ({"name": name, "megohms": megohms} for name, megohms in readings.items())
    if hasattr(readings, "columns") and hasattr(readings, "to_dict"):  # a pandas DataFrame
        return readings.to_dict("records")
    if isinstance(readings, str | bytes | os.PathLike) or not isinstance(readings, Iterable):
        raise InputError(f"{_FORMS}, not {readings!r}; the command netrel insulation reads a file")
    return readings


def _checked(row: object, cables: Mapping[str, None]) -> tuple[str, float, float | None]:
    if not isinstance(row, Mapping):
        raise InputError(f"{_FORMS}, not {row!r}")
    for key in row:
        if key not in _KEYS:
            raise unknown("key", key, _KEYS)
    name, date = row.get("name"), row.get("date")
    if not isinstance(name, str) or name not in cables:
        raise unknown("cable", name, cables)
    with at(f"cable {name!r}"):
        megohms = number("megohms", row.get("megohms"))
        with at("date"):
            return name, megohms, None if date is None or date != date else year_of(date)
