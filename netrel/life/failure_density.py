"""The customary indicators of a cable network: equations 3 to 13 of Ciufudean, Filote and Larionescu."""

import math
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from netrel.checks import number, whole
from netrel.errors import InputError, RowError, warn
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.life.columns import column, require
from netrel.life.intervals import Interval, level, poisson_interval
from netrel.life.law_result import LawResult, Properties, for_a_model, names_type
from netrel.results import Result, TextTable
from netrel.tables.arguments import takes_table
from netrel.tables.layouts import FAULT_LOG
from netrel.tables.table import TableLike

_DENSITY = "failures_per_100km_year"


@dataclass(frozen=True)
class Form(Result):
    """One way to reckon the mean time between failures (MTBF).

    Attributes
    ----------
    name : str
        `repair`, `provisional`, `definitive`, `repair time neglected` or `intervals as logged`.
    repair_hours : float or None
        The mean repair time that it uses, or None for intervals as logged.
    mtbf_hours : float
        The mean working time between failures.
    failures_per_hour : float
        The failure rate per working hour, `1/MTBF`.
    reliability : float
        The chance of no failure in the result's `time_years`, `exp(−time/MTBF)`.
    """

    name: str
    repair_hours: float | None
    mtbf_hours: float
    failures_per_hour: float
    reliability: float


@dataclass(frozen=True)
class Mode(Result):
    """The failures of one kind, or failure mode.

    Attributes
    ----------
    name : str
        The kind, as the log first spells it.
    failures : int
        How many there were.
    failures_per_100km_year : float or None
        Their share of the failure density, if that is known.
    interval : (float, float) or None
        Its exact Poisson interval, if the years and the length watched are known.
    """

    name: str
    failures: int
    failures_per_100km_year: float | None
    interval: Interval | None


@dataclass(frozen=True)
class Indicators(LawResult):
    """What `netrel.life.indicators` found. Whatever the input does not determine is None.

    Attributes
    ----------
    mtbf_hours : float
        The mean time between failures, by the first of the `forms`.
    failures_per_100km_year : float or None
        The failure density.
    interval : (float, float) or None
        Its exact Poisson interval.
    confidence : float
        The level of the intervals.
    failures : int or None
        How many failures were counted.
    length_km : float or None
        The length that the forms describe.
    time_years : float
        The time over which the forms give the reliability.
    forms : tuple of Form
        The mean time between failures, the rate and the reliability, for each repair time given.
    modes : tuple of Mode
        Each kind of failure, the commonest first.
    law : dict or None
        The density as the properties of a model file. Its rate is per calendar year, where that of a form
        is per working hour.
    """

    mtbf_hours: float
    failures_per_100km_year: float | None
    interval: Interval | None
    confidence: float
    failures: int | None
    length_km: float | None
    time_years: float
    forms: tuple[Form, ...]
    modes: tuple[Mode, ...]
    law: Properties | None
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
        modes = [
            (mode.name, mode.failures, _shown(mode.failures_per_100km_year), _span(mode.interval))
            for mode in self.modes
        ]
        if modes:
            tables.append(TextTable("", ("mode", "failures", "per 100 km and year", bounds), modes))
        return tables + for_a_model(self._types())


def _shown(value: float | None, digits: int = 4) -> str:
    if value is None:
        return "-"
    return "infinite" if math.isinf(value) else f"{value:.{digits}g}"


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
    """Find the failure density, mean time between failures, failure rate and reliability of cables.

    The failure density is `D = 100·failures/(years·network_km)`, with an exact Poisson interval. A cable of
    `length_km` fails `d = D·length_km/100` times a year. For a repair time of t hours, its mean time
    between failures (MTBF) is `(8760 − d·t)/d` hours, and its reliability is `exp(−time/MTBF)`.

    Parameters
    ----------
    table : table, optional
        A fault log, with a row for each failure. Its columns stand for `mode` and the four kinds of hours,
        and it needs no `failures`.
    failures : int, optional
        How many failures there were.
    years : float, optional
        For how long the network was watched.
    network_km : float, optional
        The length of cable that was watched.
    failures_per_100km_year : float, optional
        The density itself, in place of those three.
    length_km : float, optional
        The length that the MTBF describes, by default 100.
    mode : sequence of str, optional
        The kind of each failure. Each kind gets its own density, and the kinds compete in the `law`.
    up_hours : float or array_like, optional
        The spells of proper working. Their mean is an MTBF of its own, which is not scaled to a length.
    repair_hours, provisional_hours, definitive_hours : float or array_like, optional
        The time that a repair takes: in general, when other conductors of the cable are put to use, and
        when the cable is mended for good. Each gives an MTBF. A list has a value for each failure, or None
        where it is unknown. With none of the three, the repair time is neglected.
    time_years : float, default 1
        The time over which to give the reliability.
    confidence : float, default 0.95
        The level of the intervals.
    type_name : str, optional
        The cable type under which the law is printed. By default it is the name of the table's file, or
        else `cable`.

    Returns
    -------
    Indicators
        The density and each form of the MTBF. It serves as the `law` of a cable.

    Raises
    ------
    InputError
        For a bad value, for too little or conflicting input, and for repairs that would fill the year.

    References
    ----------
    C. Ciufudean, C. Filote and A. Larionescu, "New Digraph Models for Diagnosis of Electric Cables", 2009,
    equations 3 to 13.

    Examples
    --------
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
        years = number("years", years, positive=True)
        network_km = number("network_km", network_km, positive=True)
        exposure = number("years × network_km", years * network_km / 100, positive=True)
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


def _is_list(values: object) -> TypeGuard[Collection[object]]:
    return hasattr(values, "__len__") and getattr(values, "ndim", 1) > 0 and not isinstance(values, str)


def _mean(name: str, values: object) -> float:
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


def _count(failures: int | None, columns: list[object]) -> int | None:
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
    if means.get("provisional", 0) > means.get("definitive", math.inf):
        warn("provisional repair takes longer than definitive repair; are they swapped?")
    if density == 0:
        warn("with no failures there is no failure law; an interval's upper end bounds the density")
    if density is None and means:
        warn("repair times are not used without a density; give years and network_km")


def _law(density: float, counted: int | None, modes: list[Mode], repair: float | None) -> Properties:
    """The variance of the logarithm of a Poisson count n is about 1/n."""

    def rate(value: float | None, n: int) -> Properties:
        if not counted:
            return {_DENSITY: value}
        return {_DENSITY: value, "uncertainty": {"parameters": [_DENSITY], "log_covariance": [[1 / n]]}}

    law = rate(density, counted or 0)
    if len(modes) > 1:
        law = {"modes": {mode.name: rate(mode.failures_per_100km_year, mode.failures) for mode in modes}}
    return law | ({"repair_hours": repair} if repair else {})
