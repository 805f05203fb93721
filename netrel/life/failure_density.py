"""The customary indicators of a cable network: equations 3 to 13 of Ciufudean, Filote and Larionescu."""

import math
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from netrel.checks import number, whole
from netrel.errors import InputError, RowError, warn
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.life.columns import column, require
from netrel.life.intervals import Interval, level, poisson_interval
from netrel.life.law_result import LawResult, for_a_model, names_type
from netrel.results import Result, TextTable
from netrel.tables.arguments import takes_table
from netrel.tables.layouts import FAULT_LOG
from netrel.tables.table import TableLike

_DENSITY = "failures_per_100km_year"


@dataclass(frozen=True)
class Form(Result):
    """One way to reckon the mean time between failures, with its rate and `R(t) = exp(−rate·t)`."""

    name: str
    repair_hours: float | None
    mtbf_hours: float
    failures_per_hour: float
    reliability: float


@dataclass(frozen=True)
class Mode(Result):
    """The failures of one kind."""

    name: str
    failures: int
    failures_per_100km_year: float | None
    interval: Interval | None


@dataclass(frozen=True)
class Indicators(LawResult):
    """What `netrel.life.indicators` found. Whatever the input does not determine is None."""

    mtbf_hours: float
    """That of the first of the `forms`."""
    failures_per_100km_year: float | None
    interval: Interval | None
    confidence: float
    failures: int | None
    length_km: float | None
    time_years: float
    forms: tuple[Form, ...]
    modes: tuple[Mode, ...]
    law: dict[str, Any] | None
    _type_name: str | None = field(repr=False)

    def _tables(self) -> list[TextTable]:
        bounds = f"{100 * self.confidence:g} % interval"
        scope = "" if self.length_km is None else f" for {self.length_km:g} km"
        rows = [("mean time between failures", f"{_shown(self.mtbf_hours, 6)} hours{scope}")]
        if self.failures_per_100km_year is not None:
            rows.append(("failure density", f"{self.failures_per_100km_year:.4g} per 100 km and year"))
        if self.interval:
            rows.append((bounds, f"{_span(self.interval)}, from {self.failures} failures"))
        forms = [
            (
                form.name,
                _shown(form.repair_hours),
                _shown(form.mtbf_hours, 6),
                _shown(form.failures_per_hour),
                _shown(form.reliability, 6),
            )
            for form in self.forms
        ]
        headers = ("form", "repair hours", "MTBF hours", "failures per hour", f"R({self.time_years:g} y)")
        tables = [TextTable("", (), rows), TextTable("", headers, forms)]
        if modes := [
            (m.name, m.failures, _shown(m.failures_per_100km_year), _span(m.interval)) for m in self.modes
        ]:
            tables.append(TextTable("", ("mode", "failures", "per 100 km and year", bounds), modes))
        return tables + for_a_model(self._types())


def _shown(value: float | None, digits: int = 4) -> str:
    return "-" if value is None else "infinite" if math.isinf(value) else f"{value:.{digits}g}"


def _span(interval: Interval | None) -> str:
    return " to ".join(map(_shown, interval)) if interval else "-"


@names_type
@takes_table(FAULT_LOG)
def indicators(
    table: TableLike | None = None,
    /,
    *,
    failures: int | None = None,
    years: float | None = None,
    network_km: float | None = None,
    failures_per_100km_year: float | None = None,
    length_km: float | None = None,
    mode: Sequence[str] | None = None,
    up_hours: ArrayLike | None = None,
    repair_hours: ArrayLike | None = None,
    provisional_hours: ArrayLike | None = None,
    definitive_hours: ArrayLike | None = None,
    time_years: float = 1.0,
    confidence: float = 0.95,
    type_name: str | None = None,
) -> Indicators:
    """Failure density, mean time between failures, failure rate and reliability.

    The density is `D = 100·failures/(years·network_km)`, with a Poisson interval, or is given as
    `failures_per_100km_year`. A cable of `length_km` (default 100) fails `d = D·length_km/100` times a
    year, and its mean time between failures is `(8760 − d·t)/d` hours for each repair time t given:
    `repair_hours`, `provisional_hours` and `definitive_hours`. From `up_hours`, the spells of proper
    working, it is their mean. The reliability over `time_years` is `exp(−time/MTBF)`.

    The `table` is a fault log, with a row for each failure, and needs no `failures`. Its columns may be given
    as lists instead. Hours may be None where they are unknown. `mode` names each failure's kind,
    and the kinds compete in the result's `law`, which is printed under `type_name`, by default the name
    of the table's file.

    Raises InputError for a bad value, for too little or conflicting input, and for repairs that would
    fill the year.

    >>> round(indicators(failures_per_100km_year=4.85, repair_hours=30).mtbf_hours, 2)
    1776.19
    """
    if table is not None:
        raise InputError(f"the fault log must be a table, not {table!r:.60}; give other arguments by name")
    time_years = number("time_years", time_years)
    confidence = level("confidence", confidence)
    hours = dict(repair=repair_hours, provisional=provisional_hours, definitive=definitive_hours, up=up_hours)
    means = {key: _mean(f"{key}_hours", values) for key, values in hours.items() if values is not None}
    up, kinds = means.pop("up", None), _kinds(mode)
    count = _count(failures, [mode, *hours.values()])

    exposure = density = None
    if failures_per_100km_year is not None:
        if (failures, years, network_km) != (None, None, None):
            raise InputError(f"give either {_DENSITY} or failures, years and network_km, not both")
        density = number(_DENSITY, failures_per_100km_year)
    elif count is not None and years is not None and network_km is not None:
        exposure = (
            number("years", years, positive=True) * number("network_km", network_km, positive=True) / 100
        )
        exposure = number("years × network_km", exposure, positive=True)
        density = number("the failure density", count / exposure)
    elif up is None or (years, network_km, length_km) != (None, None, None):
        raise InputError(f"give {_DENSITY}, or all of failures (or a fault log), years and network_km")

    forms = []
    if density is not None:
        length_km = 100.0 if length_km is None else number("length_km", length_km, positive=True)
        per_year = density * length_km / 100
        for key, mean in (means or {"repair time neglected": 0.0}).items():
            mtbf = HOURS_PER_YEAR / per_year - mean if per_year else math.inf
            if mtbf <= 0:
                raise InputError(
                    f"{per_year:.4g} repairs of {mean:g} hours fill the year; give a shorter length_km"
                )
            forms.append(_form(key, mean, mtbf, time_years))
    if up is not None:
        forms.append(
            _form("intervals as logged", None, number("mean up_hours", up, positive=True), time_years)
        )
    _doubt(means, density)

    modes = []
    for kind, n in kinds.most_common():
        share = None if density is None else density * n / kinds.total()
        modes.append(Mode(kind, n, share, _interval(n, exposure, confidence)))
    law = _law(density, count if exposure else None, modes, means.get("repair")) if density else None
    return Indicators(
        mtbf_hours=forms[0].mtbf_hours,
        failures_per_100km_year=density,
        interval=_interval(count or 0, exposure, confidence),
        confidence=confidence,
        failures=count,
        length_km=length_km,
        time_years=time_years,
        forms=tuple(forms),
        modes=tuple(modes),
        law=law,
        _type_name=type_name,
    )


def _is_list(values: Any) -> bool:
    return hasattr(values, "__len__") and getattr(values, "ndim", 1) > 0 and not isinstance(values, str)


def _mean(name: str, values: Any) -> float:
    """One number, or the mean of those in a list that are known."""
    if not _is_list(values):
        return number(name, values)
    if not (known := sum(value is not None for value in values)):
        raise InputError(f"{name} has no values")
    hours = column(name, [0 if value is None else value for value in values])
    require(hours >= 0, name, hours, "0 or more")
    if np.count_nonzero(hours) > 4 and math.isclose(hours[-1], hours[:-1].sum()):
        message = f"the last of {name} is the sum of the others; if it is a row of totals, remove it"
        warn(message)
    return float(np.sum(hours / known))


def _kinds(mode: Sequence[str] | None) -> Counter[str]:
    """The failures of each kind. Names that differ only in case or spacing are one, spelt as at first."""
    if mode is not None and not _is_list(mode):
        raise InputError("mode must be a list with a name for each failure")
    spellings: dict[str, str] = {}
    kinds: Counter[str] = Counter()
    for row, kind in enumerate(() if mode is None else mode):
        if not isinstance(kind, str) or not (words := " ".join(kind.split())):
            raise RowError({row: f"mode must be a name, not {kind!r}"})
        key = unicodedata.normalize("NFC", words.casefold())
        if key.rstrip(":") in ("total", "totals", "subtotal", "grand total", "sum"):
            raise RowError({row: f"{kind!r} looks like a row of totals, not a failure; remove it"})
        kinds[spellings.setdefault(key, words)] += 1
    return kinds


def _count(failures: int | None, columns: list[Any]) -> int | None:
    counts = {len(values) for values in columns if _is_list(values)}
    if failures is not None:
        counts.add(whole("failures", failures, 0, 10**15))
    if len(counts) > 1:
        raise InputError(
            f"a fault log has one row for each failure, but there are both {min(counts)} and {max(counts)}"
        )
    return counts.pop() if counts else None


def _form(name: str, repair_hours: float | None, mtbf: float, years: float) -> Form:
    return Form(name, repair_hours, mtbf, 1 / mtbf, math.exp(-years / mtbf * HOURS_PER_YEAR))


def _interval(count: int, exposure: float | None, confidence: float) -> Interval | None:
    if exposure is None:
        return None
    low, high = poisson_interval(count, confidence)
    return low / exposure, high / exposure


def _doubt(means: dict[str, float], density: float | None) -> None:
    problems = {
        "provisional repair takes longer than definitive repair; are they swapped?": (
            means.get("provisional", 0) > means.get("definitive", math.inf)
        ),
        "with no failures there is no failure law; an interval's upper end bounds the density": density == 0,
        "repair times are not used without a density; give years and network_km": density is None and means,
    }
    for message in filter(problems.get, problems):
        warn(message)


def _law(density: float, counted: int | None, modes: list[Mode], repair: float | None) -> dict[str, Any]:
    """The variance of the logarithm of a Poisson count n is about 1/n."""

    def rate(value: float | None, n: int) -> dict[str, Any]:
        uncertainty = (
            {"uncertainty": {"parameters": [_DENSITY], "log_covariance": [[1 / n]]}} if counted else {}
        )
        return {_DENSITY: value, **uncertainty}

    law = rate(density, counted or 0)
    if len(modes) > 1:
        law = {"modes": {mode.name: rate(mode.failures_per_100km_year, mode.failures) for mode in modes}}
    return law | ({"repair_hours": repair} if repair else {})
