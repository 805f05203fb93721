"""Fit a failure law to records of lives."""

import math
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from netrel.checks import number
from netrel.errors import InputError, unknown, warn
from netrel.life.fitting.estimates import FIXED_SHAPES, LAWS, Estimate, Estimator
from netrel.life.intervals import Interval, level, log_interval
from netrel.life.law_result import YEARS, LawResult, for_a_model, law_of, names_type
from netrel.life.lifetimes import Lifetimes, lifetimes
from netrel.life.likelihood import NoMaximum
from netrel.results import TextTable
from netrel.tables.arguments import takes_table
from netrel.tables.layouts import LIVES
from netrel.tables.table import TableLike
from netrel.wording import about


@dataclass(frozen=True)
class Fit(LawResult):
    """A law fitted by maximum likelihood. Times are in `unit`, except within `law`."""

    _plot = "fit"

    distribution: str
    shape: float
    """1 for the exponential law, 2 for the Rayleigh, σ for the lognormal."""
    scale: float
    """The age by which 63.2 % fail; for the lognormal, the median."""
    log_likelihood: float
    aic: float
    shape_interval: Interval | None
    """None where the law fixes the shape."""
    scale_interval: Interval
    confidence: float
    mean_life: float
    median_life: float
    unit: str
    items: int
    failures: int
    ranking: tuple[dict[str, Any], ...]
    """Each law that was fitted, the lowest AIC first."""
    refused: dict[str, str]
    """Why each of the others could not be."""
    law: dict[str, Any]
    _unit_assumed: bool = field(repr=False, compare=False)
    _type_name: str | None = field(repr=False)
    _estimates: tuple[Estimate, ...] = field(repr=False, compare=False)
    _lives: Lifetimes = field(repr=False, compare=False)

    def _tables(self) -> list[TextTable]:
        shape, scale = ("sigma", "median") if self.distribution == "lognormal" else ("shape", "scale")
        counts = f"{self.items:,} items, of which {self.failures:,} failed"
        title = f"{self.distribution.capitalize()} law, from {counts}"
        rows = [
            (shape, about(self.shape, "", self.shape_interval, self.confidence)),
            (scale, about(self.scale, self.unit, self.scale_interval, self.confidence)),
            *([("median life", about(self.median_life, self.unit))] if scale == "scale" else []),
            ("mean life", about(self.mean_life, self.unit)),
            ("log-likelihood", f"{self.log_likelihood:.3f}"),
            ("unit of time", self.unit + self._unit_assumed * ", assumed for the table (--unit changes it)"),
        ]
        tables = [TextTable(title, (), rows)]
        if len(self.ranking) > 1:
            ranks = [
                (
                    row["distribution"],
                    about(row["shape"]),
                    about(row["scale"]),
                    f"{row['log_likelihood']:.3f}",
                    f"{row['aic']:.2f}",
                    f"{row['aic'] - self.aic:.2f}",
                )
                for row in self.ranking
            ]
            close = self.ranking[1]["aic"] - self.aic < 2
            title = "Ranked by AIC" + close * "; laws within 2 of the best fit about as well"
            tables.append(
                TextTable(
                    title,
                    ("law", "shape or sigma", "scale or median", "log-likelihood", "AIC", "behind by"),
                    ranks,
                )
            )
        if self.refused:
            tables.append(TextTable("Not fitted", (), list(self.refused.items())))
        return tables + for_a_model(self._types())


@names_type
@takes_table(LIVES, timed=True)
def fit(
    time: ArrayLike | TableLike,
    failed: ArrayLike = True,
    entry: ArrayLike = 0,
    count: ArrayLike = 1,
    *,
    law: str | None = None,
    unit: str | None = None,
    reference_km: float | None = None,
    confidence: float = 0.95,
    type_name: str | None = None,
) -> Fit:
    """Fit the exponential, rayleigh, weibull or lognormal `law`; by default, the one of lowest AIC.

    A row stands for `count` items that were watched from the age `entry` to the age `time`, when they
    `failed` or were last seen working. With hazard h and cumulative hazard H, the fit maximises

        Σ count · (failed · ln h(time) − H(time) + H(entry)).

    Intervals are Wald's, on the logarithms of the parameters. `unit` and `reference_km`, the length of
    each item, affect only the result's `law`, which is in years; it is printed under `type_name`,
    by default the name of the table's file.

    One table may stand for the four columns. `unit` is by default what its header says, or else years.

    Raises InputError for a bad row, too few failures, or a likelihood that is flat or has no maximum.

    >>> years = [2, 2.5, 3.5, 4, 5, 6.5, 7, 8, 9.5, 10, 10]
    >>> result = fit(years, failed=[1] * 10 + [0], count=[1] * 10 + [20], law="weibull")
    >>> round(result.shape, 5), round(result.scale, 4)
    (1.63644, 17.3188)
    """
    if law is not None and law not in LAWS:
        raise unknown("law", law, LAWS)
    assumed, unit = not unit, unit or "years"
    if unit not in tuple(YEARS):
        raise unknown("unit", unit, YEARS)
    if reference_km is not None:
        reference_km = number("reference_km", reference_km, positive=True)
    confidence = level("confidence", confidence)
    estimator = Estimator(lifetimes(time, failed, entry, count))
    estimates, refused = [], {}
    for name in LAWS if law is None else (law,):
        try:
            estimates.append(estimator.estimate(name))
        except NoMaximum as error:
            refused[name] = str(error)
    if not estimates:
        name, reason = next(iter(refused.items()))
        raise InputError(f"no {name} law can be fitted: {reason}")
    estimates.sort(key=lambda estimate: estimate.aic)
    best, z = estimates[0], NormalDist().inv_cdf((1 + confidence) / 2)
    _warn(best, refused, z)
    errors = z * np.sqrt(np.diag(best.log_covariance))
    mean, median = _mean_and_median(best)
    keys = ("distribution", "shape", "scale", "log_likelihood", "aic")
    ranking = tuple({key: getattr(estimate, key) for key in keys} for estimate in estimates)
    return Fit(
        **ranking[0],
        shape_interval=None if best.distribution in FIXED_SHAPES else log_interval(best.shape, errors[0]),
        scale_interval=log_interval(best.scale, errors[1]),
        confidence=confidence,
        mean_life=mean,
        median_life=median,
        unit=unit,
        items=round(estimator.lives.count.sum()),
        failures=round(estimator.failures),
        ranking=ranking,
        refused=refused,
        law=law_of(
            best.distribution, best.shape, best.scale * YEARS[unit], best.log_covariance, reference_km
        ),
        _unit_assumed=assumed,
        _type_name=type_name,
        _estimates=tuple(estimates),
        _lives=estimator.lives,
    )


def _warn(best: Estimate, refused: dict[str, str], z: float) -> None:
    if refused:
        message = f"the ranking leaves out {' and '.join(refused)}: {next(iter(refused.values()))}"
        warn(message)
    if best.gain < z * z / 2:
        message = (
            "every item entered late and the likelihood is nearly flat: the records cannot rule out "
            "a scale near 0, so the intervals are too narrow; do not use the law at other ages"
        )
        warn(message)


def _mean_and_median(law: Estimate) -> tuple[float, float]:
    if law.distribution == "lognormal":
        log_ratio, median = law.shape**2 / 2, law.scale
    else:
        log_ratio, median = math.lgamma(1 + law.spread), law.scale * math.log(2) ** law.spread
    return law.scale * math.exp(log_ratio) if log_ratio < 700 else math.inf, median
