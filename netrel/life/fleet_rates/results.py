"""What the study of a fleet found, and how it reads."""

import math
from dataclasses import dataclass, field

from netrel.errors import InputError, listing
from netrel.life.fleet_rates.curves import Curve
from netrel.life.fleet_rates.flaws import Flaws
from netrel.life.intervals import Interval
from netrel.life.law_result import Properties, for_a_model
from netrel.results import Result, TextTable, cell
from netrel.storage.toml_blocks import type_block
from netrel.tables.dates import FIRST_YEAR
from netrel.wording import counted

FITS = {
    "poisson": "Poisson likelihood",
    "power": "weighted power",
    "linear": "weighted linear",
    "constant": "constant rate",
}


@dataclass(frozen=True)
class AgeBin(Result):
    """The observed failure rate of the cable in one range of ages.

    Attributes
    ----------
    ages_years : (int, int)
        The first and the last whole age. A whole age is the calendar year minus the year laid.
    mean_age_years : float
        The mean true age, weighted by exposure.
    exposure_km_years : float
        The length in service at these ages, times the years.
    failures_with_year_laid : int
        The failures that are known to have been at these ages.
    failures : float
        Those failures, scaled up for the records with no year laid.
    failures_per_100km_year : float
        The scaled failures over the exposure.
    interval : (float, float)
        The rate's exact Poisson interval, scaled up likewise.
    """

    ages_years: tuple[int, int]
    mean_age_years: float
    exposure_km_years: float
    failures_with_year_laid: int
    failures: float
    failures_per_100km_year: float
    interval: Interval


@dataclass(frozen=True)
class Verification(Result):
    """Recorded failures beside those that each fit predicts for the same cable and years.

    Attributes
    ----------
    ages_years : (int, int)
        The first and the last whole age that are counted.
    recorded : float
        The failures at these ages, scaled up for the records with no year laid.
    predicted : dict of str to float
        The failures that each fit expects, and under `reference` those at the reference rate.
    difference_percent : dict of str to float or None
        By how much each prediction exceeds the record, or None if no failure was recorded.
    """

    ages_years: tuple[int, int]
    recorded: float
    predicted: dict[str, float]
    difference_percent: dict[str, float | None]

    @classmethod
    def _of(cls, ages: tuple[int, int], recorded: float, predicted: dict[str, float]) -> "Verification":
        gaps = {name: 100 * (count / recorded - 1) if recorded else None for name, count in predicted.items()}
        return cls(ages, recorded, predicted, gaps)


@dataclass(frozen=True)
class Forecast(Result):
    """The failures expected in one year of the cables in the inventory.

    Attributes
    ----------
    year : int
        The calendar year.
    failures : float
        The expected number.
    interval : (float, float) or None
        The confidence interval of that mean, about which the count will scatter. None for a fit by least
        squares.
    """

    year: int
    failures: float
    interval: Interval | None
    _variance: float | None = field(repr=False)


@dataclass(frozen=True)
class FleetType(Result):
    """The findings on one type of cable. It serves as the `law` of a cable.

    Attributes
    ----------
    fit : str or None
        The fit that gives `law` and `forecast`, or None if the type had no failures.
    law : dict or None
        That fit, as the properties of a model file. A type with no failures has a cautious constant rate.
    note : str or None
        Why `fit` is not the one that was asked for.
    failures : float
        The failures in the study period. It has a fraction if failures of unknown type were shared out.
    failures_with_year_laid : int
        Those whose cable's age is known.
    exposure_km_years : float
        The length in service during the study, times the years.
    failures_per_100km_year : float or None
        The mean rate over all ages, or None if no cable was in service.
    interval : (float, float) or None
        Its exact Poisson interval.
    p_value : float or None
        Of Pearson's test of the law against the failures by age, or None if they are too few.
    bins : tuple of AgeBin
        The observed rate by age.
    fits : dict of str to Curve
        Each fit that the records allow, by name.
    verification : tuple of Verification
        For all ages, then for the younger and the older half of their range.
    forecast : tuple of Forecast
        For each year after the study.
    cautious_basis : str or None
        For a type with no failures, what its rate is: an upper bound, or the mean of all cables.
    repair_hours : float or None
        The mean of its repair times, or of all if it has none. None if the log has none.
    failures_with_repair_hours : int
        How many repair times of its own it has.
    """

    fit: str | None
    law: Properties | None
    note: str | None
    failures: float
    failures_with_year_laid: int
    exposure_km_years: float
    failures_per_100km_year: float | None = None
    interval: Interval | None = None
    p_value: float | None = None
    bins: tuple[AgeBin, ...] = ()
    fits: dict[str, Curve] = field(default_factory=dict)
    verification: tuple[Verification, ...] = ()
    forecast: tuple[Forecast, ...] = ()
    cautious_basis: str | None = None
    repair_hours: float | None = None
    failures_with_repair_hours: int = 0

    def _verdict(self) -> str:
        if self.fit is None:
            cautious = _short((self.law or {}).get("failures_per_100km_year"))
            return f"a cautious {cautious} failures per 100 km and year, {self.cautious_basis}: {self.note}"
        curve = self.fits[self.fit]
        if curve.shape is None:
            rate = f"a constant {_short(curve.a)} failures per 100 km and year"
            return f"{rate}: {self.note}" if self.note else rate
        if curve.shape_interval is None:
            return f"{_formula(curve)} failures per 100 km and year at age t ({FITS[self.fit]} fit)"
        low, high = curve.shape_interval
        if low > 1:
            trend = "rises with age"
        elif high < 1:
            trend = "falls with age"
        else:
            trend = "has no clear trend with age"
        shape = _short(curve.shape, curve.shape_interval)
        if low == 0 and math.isfinite(high):
            shape = f"{_short(curve.shape)} (at most {_short(high)}; the records set no lower limit)"
        return f"the failure rate {trend}: Weibull shape {shape}"

    def _sections(self, name: str) -> list[TextTable]:
        facts = [
            ("failures", f"{self.failures:.1f}".removesuffix(".0")),
            ("exposure", f"{_short(self.exposure_km_years)} km-years"),
            ("mean rate", f"{_short(self.failures_per_100km_year, self.interval)} per 100 km and year"),
        ]
        if 0 < (dated := self.failures_with_year_laid) < self.failures:
            scaled = f"{dated} ({100 * dated / self.failures:.3g} %), so failures by age are scaled up"
            facts.insert(1, ("with a year laid", f"{scaled} by {_short(self.failures / dated)}"))
        if self.repair_hours is not None:
            own = self.failures_with_repair_hours
            basis = f"from {counted(own, 'repair')}" if own else "the mean of all types"
            facts.append(("mean repair time", f"{_short(self.repair_hours)} hours, {basis}"))
        bins = [
            (
                _ages(part.ages_years),
                _short(part.exposure_km_years),
                f"{part.failures:.1f}".removesuffix(".0"),
                _short(part.failures_per_100km_year, part.interval),
            )
            for part in self.bins
        ]
        fits = [
            (
                FITS[key],
                _formula(curve),
                _short(curve.shape, curve.shape_interval),
                _short(curve.scale_years, curve.scale_years_interval),
            )
            for key, curve in self.fits.items()
        ]
        checks = [
            (
                _ages(row.ages_years),
                f"{row.recorded:.1f}",
                *(
                    f"{count:.1f}{_percent(row.difference_percent[key])}"
                    for key, count in row.predicted.items()
                ),
            )
            for row in self.verification
        ]
        columns = list(self.verification[0].predicted) if self.verification else []
        return [
            TextTable(f"Type {name}", (), facts if self.exposure_km_years else []),
            TextTable("", ("age (years)", "km-years", "failures", "per 100 km and year"), bins),
            TextTable("", ("fit", "rate at age t", "shape", "scale for 100 km (years)"), fits),
            TextTable(
                "Failures recorded, and predicted by each fit", ("age (years)", "recorded", *columns), checks
            ),
        ]


@dataclass(frozen=True)
class Fleet(Result):
    """The failure rate by age of each type of cable, as `netrel.life.fleet` found it.

    Attributes
    ----------
    first_year, last_year : float
        The study period, both years included. A fraction is a date. If only its length is known, its years
        are numbered from 1.
    period_from_log : bool
        Whether either end was taken from the log.
    failures_outside_period : int
        How many failures were left out.
    confidence : float
        The level of the intervals.
    types : dict of str to FleetType
        The findings on each type, by name.
    forecast : tuple of Forecast
        The sum over the types that have a fit, for each year after the study.
    failures : int
        The log's failures in the study period, less duplicates.
    failures_per_year : float
        Those failures over the length of the period.
    flaws : Flaws
        How many records were incomplete or did not match, by kind.
    """

    _plot = "fleet"

    _main_table = "types"

    first_year: float
    last_year: float
    period_from_log: bool
    failures_outside_period: int
    confidence: float
    types: dict[str, FleetType]
    forecast: tuple[Forecast, ...]
    failures: int
    failures_per_year: float
    flaws: Flaws

    @property
    def law(self) -> Properties | None:
        """The law of the only type. Raises InputError if there are several."""
        if len(self.types) > 1:
            raise InputError(f"the fleet has the types {listing(self.types)}; choose one, as in .types[name]")
        return next(iter(self.types.values())).law

    def _period(self) -> str:
        if self.last_year < FIRST_YEAR:  # they are not calendar years
            return "1 year" if self.last_year == 1 else f"{self.last_year:g} years"
        return f"{self.first_year:g} to {self.last_year:g}"

    def _types(self) -> str:
        """The `[type.…]` blocks for a model file. A comment marks a type that lacks the law asked for."""
        blocks = []
        for name, found in self.types.items():
            lines = [f"# {cell(name)}: {found._verdict()}"] if found.note else []
            if found.fit == "poisson":
                lines.append(
                    f"# The same law for 100 km has scale_years = {found.fits[found.fit].scale_years:.4g}."
                )
            properties = dict(found.law or {})
            if found.repair_hours is not None:
                properties["repair_hours"] = found.repair_hours
            blocks.append("\n".join([*lines, type_block(name, properties)]))
        return "\n\n".join(blocks) + "\n"

    def _tables(self) -> list[TextTable]:
        source = ", taken from the log" if self.period_from_log else ""
        study = [
            ("study period", f"{self._period()}{source}"),
            ("failures in the log", f"{self.failures}, or {_short(self.failures_per_year)} a year"),
            ("in brackets", f"{100 * self.confidence:g} % confidence intervals of the estimates"),
        ]
        forecasts = [(name, found.forecast) for name, found in self.types.items() if found.forecast]
        if len(forecasts) > 1:
            forecasts.append(("together", self.forecast))
        coming = [(name, *(_short(item.failures, item.interval) for item in row)) for name, row in forecasts]
        tables = [
            TextTable("", (), [(name, found._verdict()) for name, found in self.types.items()]),
            TextTable("", (), study),
            *self.flaws._tables(),
            TextTable(
                "Expected failures of the cables in the inventory",
                ("type", *(str(item.year) for item in self.forecast)),
                coming,
            ),
            *(table for name, found in self.types.items() for table in found._sections(name)),
            *for_a_model(self._types()),
        ]
        return [table for table in tables if table.rows]


def _short(value: float | None, interval: Interval | None = None) -> str:
    if value is None:
        return "-"
    if math.isinf(value):
        return cell(value)
    text = f"{value:.0f}" if 100 <= value < 1e12 else f"{value:.3g}"
    return f"{text} ({_short(interval[0])} to {_short(interval[1])})" if interval else text


def _percent(value: float | None) -> str:
    return "" if value is None else f" ({round(value, 1) + 0.0:+.1f} %)"


def _ages(ages: tuple[int, int]) -> str:
    first, last = ages
    return str(first) if first == last else f"{first} to {last}"


def _formula(curve: Curve) -> str:
    forms = {"power": "{a:.4g} t^{b:.3f}", "linear": "{a:.4g} + {b:.4g} t", "constant": "{a:.4g}"}
    return forms[curve.form].format(a=curve.a, b=curve.b)
