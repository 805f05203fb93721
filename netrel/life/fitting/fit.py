"""Fit a failure law to records of lives."""

import math
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import TypedDict

from numpy.typing import ArrayLike

from netrel.arguments import argument, either
from netrel.checks import number
from netrel.errors import InputError, unknown, warn
from netrel.life.fitting.confidence import intervals_of
from netrel.life.fitting.estimates import FIXED_SHAPES, LAWS, Estimate, Estimator
from netrel.life.fitting.inspected import InspectionEstimator
from netrel.life.fitting.inspections import Inspections, records, time_optional
from netrel.life.intervals import Interval, level
from netrel.life.law_result import UNITS, YEARS, LawResult, Properties, for_a_model, law_of, names_type
from netrel.life.lifetimes import Lifetimes
from netrel.life.likelihood import NoMaximum
from netrel.results import TextTable
from netrel.tables.layouts import LIVES
from netrel.tables.lives.arguments import takes_lives
from netrel.tables.table import TableLike
from netrel.wording import about


class RankedLaw(TypedDict):
    """An entry of `Fit.ranking`."""

    distribution: str
    shape: float
    scale: float
    log_likelihood: float
    aic: float


@dataclass(frozen=True)
class Fit(LawResult):
    """A failure law fitted by `netrel.life.fit`. Times are in `unit`, except within `law`.

    Attributes
    ----------
    distribution : str
        The law that was asked for, or else the one of lowest AIC.
    shape : float
        The Weibull shape, which is 1 for the exponential law and 2 for the Rayleigh. For the lognormal, σ.
    scale : float
        The age by which 63.2 % fail. For the lognormal, the median.
    log_likelihood : float
        The logarithm of the likelihood at its maximum.
    aic : float
        Akaike's information criterion: twice the number of parameters, less twice the log-likelihood.
    shape_interval : (float, float) or None
        The confidence interval of the shape, or None where the law fixes it.
    scale_interval : (float, float)
        The confidence interval of the scale.
    confidence : float
        The level of the intervals.
    mean_life, median_life : float
        The mean and the median of the fitted law.
    unit : str
        The unit of time of the records.
    items, failures : int
        How many items were watched, and how many of them failed.
    ranking : tuple of dict
        The `distribution`, `shape`, `scale`, `log_likelihood` and `aic` of each law that was fitted, the
        lowest AIC first. Laws within 2 of the lowest fit about equally well.
    refused : dict of str to str
        Why each of the other laws could not be fitted.
    law : dict
        The law as the properties of a model file, in years, with its uncertainty.
    """

    _plot = "fit"

    distribution: str
    shape: float
    scale: float
    log_likelihood: float
    aic: float
    shape_interval: Interval | None
    scale_interval: Interval
    confidence: float
    mean_life: float
    median_life: float
    unit: str
    items: int
    failures: int
    ranking: tuple[RankedLaw, ...]
    refused: dict[str, str]
    law: Properties | None
    _unit_assumed: bool = field(repr=False, compare=False)
    _type_name: str | None = field(repr=False)
    _estimates: tuple[Estimate, ...] = field(repr=False, compare=False)
    _lives: Lifetimes = field(repr=False, compare=False)
    _found: Inspections = field(repr=False, compare=False)

    def _tables(self) -> list[TextTable]:
        shape, scale = ("sigma", "median") if self.distribution == "lognormal" else ("shape", "scale")
        counts = f"{self.items:,} items, of which {self.failures:,} failed"
        if len(self._found.count):
            counts += f" ({self._found.count.sum():,.0f} found at an inspection)"
        title = f"{self.distribution.capitalize()} law, from {counts}"
        rows = [
            (shape, about(self.shape, "", self.shape_interval, self.confidence)),
            (scale, about(self.scale, self.unit, self.scale_interval, self.confidence)),
        ]
        if self.distribution != "lognormal":
            rows.append(("median life", about(self.median_life, self.unit)))
        unit = self.unit
        if self._unit_assumed:
            keyword = either("the keyword unit", argument("unit"))
            unit += f", assumed for the table ({keyword} changes it)"
        if self.law is None:
            unit += ", which is no time, so there is no law for a model file"
        rows += [
            ("mean life", about(self.mean_life, self.unit)),
            ("log-likelihood", f"{self.log_likelihood:.3f}"),
            ("unit of time", unit),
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
            title = "Ranked by AIC"
            if self.ranking[1]["aic"] - self.aic < 2:
                title += "; laws within 2 of the best fit about as well"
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
@takes_lives(LIVES, timed=True)
@time_optional
def fit(
    time: ArrayLike | TableLike | None,
    failed: ArrayLike = True,
    entry: ArrayLike = 0,
    count: ArrayLike = 1,
    *,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    law: str | None = None,
    unit: str | None = None,
    reference_km: float | None = None,
    confidence: float = 0.95,
    type_name: str | None = None,
) -> Fit:
    """Fit a failure law to records of lives, by maximum likelihood.

    The lives may be right-censored (survivors) and left-truncated (late entry). With hazard h and
    cumulative hazard H, the fit maximises::

        Σ count · (failed · ln h(time) − H(time) + H(entry))

    An item that was found failed at an inspection (interval- or left-censored) adds
    `ln(exp(−H(lower)) − exp(−H(upper))) + H(entry)` instead.

    The chance of surviving to age t is `exp(−(t/scale)^shape)` for the Weibull law. The exponential law
    fixes that shape at 1, and the Rayleigh law at 2. For the lognormal law it is `1 −
    Φ(ln(t/scale)/shape)`.

    Parameters
    ----------
    time : array_like or table
        The age at which each item failed, or was last seen working. One table (a file, a data frame, rows
        of dicts or a dict of columns) may stand for this column and the next five.
    failed : array_like of bool, default True
        True for a failure, and false for a survivor. It may also hold "right" for a survivor, and "left"
        for an item that was found failed at `time`.
    entry : array_like, default 0
        Each item's age when its records began.
    count : array_like of int, default 1
        How many items each row stands for.
    lower, upper : array_like, optional
        In place of `time`, which is then None or left out: the age at which each item was last seen
        working, and that at which it was found failed. An empty `upper` (None or NaN) is a survivor, and an
        empty `lower` is the entry. Equal ages are a failure at that age, unless `failed` says not.
    law : {"exponential", "rayleigh", "weibull", "lognormal"}, optional
        The law to fit. By default all four are fitted, and the one of lowest AIC is chosen.
    unit : str, optional
        The unit of the ages, such as "hours" or "weeks": by default what the table's header says, or else
        years. Only the result's `law` is converted to years. For a use, such as "cycles", it is None.
    reference_km : float, optional
        The length of each item, if it is a cable. The result's `law` then scales to other lengths.
    confidence : float, default 0.95
        The level of the intervals.
    type_name : str, optional
        The cable type under which the law is printed. By default it is the name of the table's file, or
        else `cable`.

    Returns
    -------
    Fit
        The best law, its intervals and the ranking. It serves as the `law` of a cable.

    Raises
    ------
    InputError
        For a bad row, no failures, or a likelihood that is flat or has no maximum.

    Notes
    -----
    The intervals come from the modified root of the likelihood ratio, r*, and pass into Wald's between 500
    and 1,000 failures. They take the chosen law as given. An end that the records leave open is 0 or
    infinity.

    References
    ----------
    W. Q. Meeker and L. A. Escobar, "Statistical Methods for Reliability Data", 1998.

    Examples
    --------
    >>> years = [2, 2.5, 3.5, 4, 5, 6.5, 7, 8, 9.5, 10, 10]
    >>> result = fit(years, failed=[1] * 10 + [0], count=[1] * 10 + [20], law="weibull")
    >>> round(result.shape, 5), round(result.scale, 4)
    (1.63644, 17.3188)
    """
    if law is not None and law not in LAWS:
        raise unknown("law", law, LAWS)
    assumed, unit = not unit, unit or "years"
    if unit not in UNITS:
        raise unknown("unit", unit, UNITS)
    if reference_km is not None:
        reference_km = number("reference_km", reference_km, positive=True)
    confidence = level("confidence", confidence)
    lives, found = records(time, failed, entry, count, lower, upper)
    estimator = InspectionEstimator(lives, found) if len(found.count) else Estimator(lives)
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
    if estimator.failures == 1 and best.distribution not in FIXED_SHAPES:
        warn("one failure says very little about two parameters: go by the intervals, not the estimates")
    shapes, scales = intervals_of(best, lives, found, estimator.failures, confidence)
    mean, median = _mean_and_median(best)
    ranking = tuple(map(_ranked, estimates))
    return Fit(
        **ranking[0],
        shape_interval=shapes,
        scale_interval=scales,
        confidence=confidence,
        mean_life=mean,
        median_life=median,
        unit=unit,
        items=round(lives.count.sum() + found.count.sum()),
        failures=round(estimator.failures),
        ranking=ranking,
        refused=refused,
        law=law_of(best.distribution, best.shape, best.scale * YEARS[unit], best.log_covariance, reference_km)
        if unit in YEARS
        else None,
        _unit_assumed=assumed,
        _type_name=type_name,
        _estimates=tuple(estimates),
        _lives=lives,
        _found=found,
    )


def _ranked(law: Estimate) -> RankedLaw:
    return RankedLaw(
        distribution=law.distribution,
        shape=law.shape,
        scale=law.scale,
        log_likelihood=law.log_likelihood,
        aic=law.aic,
    )


def _warn(best: Estimate, refused: dict[str, str], z: float) -> None:
    if refused:
        message = f"the ranking leaves out {' and '.join(refused)}: {next(iter(refused.values()))}"
        warn(message)
    if best.gain < z * z / 2:
        message = (
            "every item entered late and the likelihood is nearly flat: the records cannot rule out "
            "a scale near 0, so the law's stated uncertainty is too small; do not use the law at other ages"
        )
        warn(message)


def _mean_and_median(law: Estimate) -> tuple[float, float]:
    if law.distribution == "lognormal":
        log_ratio, median = law.shape**2 / 2, law.scale
    else:
        log_ratio, median = math.lgamma(1 + law.spread), law.scale * math.log(2) ** law.spread
    mean = law.scale * math.exp(log_ratio) if log_ratio < 700 else math.inf
    return mean, median
