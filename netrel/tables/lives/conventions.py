"""Headers that have a meaning only together, as R, lifelines and SurPyval write them."""

from collections.abc import Mapping

from netrel.tables.headers import Match, plain
from netrel.tables.units import Unit

_TOGETHER = (
    {"time": "entry", "time2": "time"},
    {"time1": "entry", "time2": "time"},
    {"start": "entry", "stop": "time"},
    {"start": "entry", "end": "time"},
    {"tstart": "entry", "tstop": "time"},
    {"enter": "entry", "exit": "time"},
    {"entry": "entry", "exit": "time"},
    {"left": "lower", "right": "upper"},
    {"l": "lower", "r": "upper"},
    {"l": "lower", "u": "upper"},
    {"xl": "lower", "xr": "upper", "c": "censored"},
    {"xl": "lower", "xr": "upper"},
    {"x": "time", "c": "censored"},
    {"x": "time", "n": "count"},
    {"t": "time", "e": "failed"},
)


def by_convention(titles: list[str], time_key: str, units: Mapping[str, Unit]) -> dict[int, Match]:
    """The columns of the first convention that these titles follow, by position.

    >>> from netrel.tables.units import TIME
    >>> [match.key for match in by_convention(["Start (h)", "Stop (h)"], "time", TIME).values()]
    ['entry', 'time']
    """
    stems = {}
    for index, title in enumerate(titles):
        stem, unit = _parted(plain(title), units)
        stems[stem] = (index, unit)
    for convention in (*_TOGETHER, {"tofailure": "time"}):
        if stems.keys() >= convention.keys():
            found = {}
            for stem, key in convention.items():
                index, unit = stems[stem]
                if key == "censored":
                    found[index] = Match("failed", reverse=True)
                else:
                    found[index] = Match(time_key if key == "time" else key, unit)
            return found
    return {}


def _parted(name: str, units: Mapping[str, Unit]) -> tuple[str, Unit | None]:
    """A header less its unit, and less a word that adds nothing, as in "Start time (h)"."""
    if name.endswith("tofailure") and (unit := units.get(name.removesuffix("tofailure"))):
        return "tofailure", unit
    for stem in sorted({stem for convention in _TOGETHER for stem in convention}, key=len, reverse=True):
        if len(stem) > 2 and name.startswith(stem):
            rest = name.removeprefix(stem).removeprefix("time").removeprefix("age")
            if not rest or rest in units:
                return stem, units.get(rest)
    return name, None
