"""The study of one type of cable: its rate by age, the fits, their verification and a forecast."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from netrel.checks import number, whole
from netrel.errors import listing, unknown, warn
from netrel.life.arrays import Floats
from netrel.life.fleet_rates import curves
from netrel.life.fleet_rates.curves import FEWEST_FAILURES, Curve, count_interval
from netrel.life.fleet_rates.exposure import REFERENCE_KM, Exposure
from netrel.life.fleet_rates.period import check_year
from netrel.life.fleet_rates.results import FITS, AgeBin, FleetType, Forecast, Verification
from netrel.life.intervals import level

_DOUBT = 0.001  # the p-value below which the records are said to contradict a law


@dataclass(frozen=True)
class Settings:
    """What was asked for, checked."""

    first_year: float | None
    last_year: float | None
    bin_years: float
    fit: str
    forecast_years: int
    reference_rate: float | None
    confidence: float

    def __post_init__(self) -> None:
        check_year("first_year", self.first_year)
        check_year("last_year", self.last_year)
        if number("bin_years", self.bin_years, positive=True) < 1:
            warn("ages are whole years, so the bins are one year wide")
        if not isinstance(self.fit, str) or self.fit not in FITS:
            raise unknown("fit", self.fit, FITS)
        whole("forecast_years", self.forecast_years, 1, 100)
        if self.reference_rate is not None:
            number("reference_rate", self.reference_rate, most=1e9)
        level("confidence", self.confidence)


class Study:
    """Failures set against exposure: `dated` by cell, and `undated` by calendar year."""

    def __init__(self, exposure: Exposure, dated: Floats, undated: Floats, settings: Settings) -> None:
        self.exposure, self.dated, self.undated, self.settings = exposure, dated, undated, settings
        self.known = int(dated.sum())
        total = round(float(dated.sum() + undated.sum()), 9)
        self.total = int(total) if total.is_integer() else total
        self.amounts = exposure.amount.sum(axis=0)
        self.ages = np.flatnonzero(self.amounts > 0)
        groups = np.floor(self.ages / max(settings.bin_years, 1) + 1e-9)
        self.starts = np.flatnonzero(np.diff(groups, prepend=-1))

    def result(self, name: str, future: Exposure) -> FleetType:
        """All the findings, with a forecast for the years of `future`."""
        amount = float(self.amounts.sum())
        if not amount:
            return FleetType(
                fit=None,
                law=None,
                note="none of it was in service during the study",
                failures=0,
                failures_with_year_laid=0,
                exposure_km_years=0.0,
            )
        scaled, bins = self._rates_by_age() if self.known else (None, ())
        fits = self._fits(bins) if self.total else {}
        fit = next((key for key in (self.settings.fit, "constant") if key in fits), None)
        p_value = self._check(name, fits[fit]) if fit else None
        return FleetType(
            fit=fit,
            law=fits[fit].law if fit else None,
            note=None if fit == self.settings.fit else self._obstacle(),
            failures=self.total,
            failures_with_year_laid=self.known,
            exposure_km_years=amount * REFERENCE_KM,
            failures_per_100km_year=self.total / amount,
            interval=count_interval(self.total, 1 / amount, self.settings.confidence),
            p_value=p_value,
            bins=bins,
            fits=fits,
            verification=self._verification(scaled, fits) if scaled is not None else (),
            forecast=self._forecast(fits[fit], future) if fit else (),
        )

    def _binned(self, cells: Floats) -> Floats:
        """Sums by bin, of values by cell or by age."""
        return np.add.reduceat(np.atleast_2d(cells).sum(axis=0)[self.ages], self.starts)

    def _rates_by_age(self) -> tuple[Floats, tuple[AgeBin, ...]]:
        """The failures at each age, scaled up to the log's total, and the bins that they make.

        An age that was seen mostly in years of poor records is scaled up more. Each year's share of
        records with a year laid leans by one record towards the overall share, so none is 0.
        """
        by_year = self.dated.sum(axis=1)
        shares = (by_year + self.known / self.total) / (by_year + self.undated + 1)
        counts, factors = self.dated.sum(axis=0), np.zeros_like(self.amounts)
        factors[self.ages] = self.amounts[self.ages] / (shares @ self.exposure.amount)[self.ages]
        factors *= self.total / (factors @ counts)
        scaled = factors * counts if self.known < self.total else counts
        columns = (self.amounts, self.exposure.expected(2.0) / 2, counts, scaled, factors * self.amounts)
        sums = np.column_stack([self._binned(values) for values in columns]).tolist()
        bins = []
        for ages, row in zip(np.split(self.ages, self.starts[1:]), sums, strict=True):
            amount, age_sum, count, failures, factor_sum = row
            factor = failures / count if count else factor_sum / amount
            bins.append(
                AgeBin(
                    ages_years=(int(ages[0]), int(ages[-1])),
                    mean_age_years=age_sum / amount,
                    exposure_km_years=amount * REFERENCE_KM,
                    failures_with_year_laid=int(count),
                    failures=failures,
                    failures_per_100km_year=failures / amount,
                    interval=count_interval(count, factor / amount, self.settings.confidence),
                )
            )
        return scaled, tuple(bins)

    def _fits(self, bins: tuple[AgeBin, ...]) -> dict[str, Curve]:
        fits: dict[str, Curve | None] = {}
        if self.known >= FEWEST_FAILURES and len(self.ages) > 1:
            confidence = self.settings.confidence
            fits["poisson"] = curves.fit_poisson(self.dated, self.undated, self.exposure, confidence)
            if len(bins) > 1:
                rates = np.array([part.failures_per_100km_year for part in bins])
                ages = np.array([part.mean_age_years for part in bins])
                fits["power"] = curves.fit_power(rates, self.exposure, self._binned)
                fits["linear"] = curves.fit_linear(rates, ages, self._binned(self.amounts))
        fits["constant"] = curves.fit_constant(self.total, self.exposure)
        return {key: curve for key, curve in fits.items() if curve}

    def _obstacle(self) -> str:
        """Why the fit that was asked for is missing."""
        if not self.total:
            return "it had no failures during the study"
        if self.known < FEWEST_FAILURES:
            return (
                f"a trend with age needs {FEWEST_FAILURES} failures with a year laid, and it has {self.known}"
            )
        if len(self.ages) == 1:
            return "all of it was of one age"
        if len(self.starts) == 1 and self.settings.fit != "poisson":
            return "all its ages fall in one bin"
        return "its failures settle no shape, as its ages are too alike or they lie at one end of them"

    def _verification(self, scaled: Floats, fits: dict[str, Curve]) -> tuple[Verification, ...]:
        """All ages, then the younger and the older half of their range."""
        predicted = {key: curve._expected(self.exposure).sum(axis=0) for key, curve in fits.items()}
        if self.settings.reference_rate is not None:
            predicted["reference"] = self.settings.reference_rate * self.amounts
        first, last = int(self.ages[0]), int(self.ages[-1])
        ranges = [(first, last)]
        if first < last:
            middle = (first + last) // 2
            ranges += [(first, middle), (middle + 1, last)]
        return tuple(
            Verification._of(
                (low, high),
                float(scaled[low : high + 1].sum()),
                {key: float(counts[low : high + 1].sum()) for key, counts in predicted.items()},
            )
            for low, high in ranges
        )

    def _forecast(self, curve: Curve, future: Exposure) -> tuple[Forecast, ...]:
        """A variance has two independent parts: the level's, and the shape's as the fleet ages."""
        shape, forecast = curve.b + 1, []
        counts = curve._expected(future).sum(axis=1)
        for index, (year, count) in enumerate(zip(future.years.tolist(), counts.tolist(), strict=True)):
            variance = None if curve._shape_variance is None else count**2 / self.total
            if variance and curve._shape_variance:
                then = future.expected(shape, 1)[index].sum() / future.expected(shape)[index].sum()
                before = self.exposure.expected(shape, 1).sum() / self.exposure.expected(shape).sum()
                variance += float(count * (then - before)) ** 2 * curve._shape_variance
            forecast.append(forecast_of(year, count, variance, self.settings.confidence))
        return tuple(forecast)

    def _check(self, name: str, curve: Curve) -> float | None:
        """Warn where the records contradict `curve`, and give the p-value of Pearson's test by age.

        Neighbouring ages are pooled into at most ten groups that each expect five failures or more.
        """
        expected = curve._expected(self.exposure)
        yearly, recorded = expected.sum(axis=1), self.dated.sum(axis=1)
        silent = (recorded + self.undated == 0) & (yearly > math.log(len(yearly) / _DOUBT))
        if silent.any():
            years = listing(self.exposure.years[silent].tolist())
            _warn(name, f"no failures in {years}; if the log does not cover that time, the rate is too low")
        by_age = np.divide(recorded, yearly, out=np.zeros_like(yearly), where=yearly > 0) @ expected
        least, groups = max(5, self.known / 10), [np.zeros(2)]
        for pair in np.column_stack([by_age, self.dated.sum(axis=0)]):
            if groups[-1][0] >= least:
                groups.append(np.zeros(2))
            groups[-1] += pair
        if len(groups) > 1 and groups[-1][0] < 5:
            groups[-2:] = [groups[-2] + groups[-1]]
        freedom = len(groups) - (1 if curve.form == "constant" else 2)
        if freedom < 1:
            return None
        p_value = float(special.chdtrc(freedom, sum((seen - mean) ** 2 / mean for mean, seen in groups)))
        if p_value < _DOUBT:
            _warn(
                name,
                f"the failures by age stray from the law by more than chance (p < {_DOUBT:g}); see the plot",
            )
        return p_value


def forecast_of(year: int, failures: float, variance: float | None, confidence: float) -> Forecast:
    """A year's expected failures, with an interval if their variance is known."""
    if variance is None:
        return Forecast(year, failures, None, None)
    spread = variance / failures**2 if variance else 0.0
    return Forecast(year, failures, curves.log_interval(failures, spread, confidence), variance)


def _warn(name: str, message: str) -> None:
    warn(f"type {name!r}: {message}")
