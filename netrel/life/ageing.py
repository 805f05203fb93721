"""Thermal ageing: how the life of insulation depends on its temperature."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import constants

from netrel.errors import InputError, number, unknown, warn
from netrel.life import ageing_curves as curves
from netrel.life.ageing_curves import EQUATIONS, STANDARDS, Curve, Specimens
from netrel.life.columns import column, flags, require
from netrel.life.fitted import YEARS, Interval, LawResult, about, law_of, log_interval
from netrel.life.lifetimes import confidence_level, counted
from netrel.results import TextTable
from netrel.tables.arguments import takes_table
from netrel.tables.layouts import AGEING_TEST
from netrel.tables.table import TableLike

_MOST_ROWS = 20


@dataclass(frozen=True)
class Thermal(LawResult):
    """A curve of median life against temperature, and what follows from it."""

    at_celsius: float | None
    median_life_hours: float | None
    """At `at_celsius`. It is None without that, as are the next two and `law`."""
    median_life_hours_interval: Interval | None
    extrapolated: bool | None
    """Whether `at_celsius` lies outside the temperatures at which specimens failed."""
    index_hours: float
    index_celsius: float | None
    """The temperature at which the median life is `index_hours`; None if life does not fall with heat."""
    index_celsius_interval: Interval | None
    confidence: float
    model: str
    mle: str | None
    """The law that was fitted by maximum likelihood; None for least squares."""
    coefficients: dict[str, float]
    activation_energy_ev: float | None
    shape: float | None
    """The Weibull shape, or else the standard deviation σ of ln(hours)."""
    log_likelihood: float | None
    least_squares: tuple[dict[str, Any], ...]
    """Each model's coefficients and correlation ratio, from the failures alone."""
    temperatures: tuple[dict[str, Any], ...]
    """The items, the failures and the fitted median life at each temperature of the test."""
    law: dict[str, Any] | None
    type_name: str = field(repr=False)
    curve: Curve = field(repr=False, compare=False)
    specimens: Specimens = field(repr=False, compare=False)

    @property
    def method(self) -> str:
        """The model and the way it was fitted, in words."""
        way = f"maximum likelihood ({self.mle})" if self.mle else "least squares"
        return f"{self.model.capitalize().replace('-celsius', ' in °C')} by {way}"

    def _tables(self) -> list[TextTable]:
        models = [
            (row["model"], EQUATIONS[row["model"]], _listed(row["coefficients"]), ratio and f"{ratio:.5f}")
            for row in self.least_squares
            for ratio in [row["correlation_ratio"]]
        ]
        title = (
            "Least squares on ln(hours)"
            + (not self.specimens.failed.all()) * ", for comparison only: it ignores survivors"
        )
        tables = [
            TextTable(self.method, (), self._answers()),
            TextTable(title, ("model", "hours", "coefficients", "correlation ratio"), models),
        ]
        if len(self.temperatures) <= _MOST_ROWS:
            rows = [
                (row["celsius"], row["items"], row["failures"], about(row["median_life_hours"]))
                for row in self.temperatures
            ]
            tables.append(TextTable("", ("°C", "items", "failures", "fitted median life (hours)"), rows))
        return tables + self._block()

    def _answers(self) -> list[tuple[str, str]]:
        life = ("median life in service", "give the temperature with --at")
        if self.median_life_hours is not None:
            hours = about(self.median_life_hours, "hours", self.median_life_hours_interval, self.confidence)
            years = about(self.median_life_hours * YEARS["hours"], "years")
            life = (
                f"median life at {self.at_celsius:g} °C",
                f"{hours}, or {years}" + bool(self.extrapolated) * "; extrapolated",
            )
        index = "none on this curve"
        if self.index_celsius is not None:
            index = about(self.index_celsius, "°C", self.index_celsius_interval, self.confidence)
            index += (self.index_celsius_interval is None) * " (the data do not bound it)"
            index += _outside(self.index_celsius, self.specimens) * "; extrapolated"
        rows = [
            life,
            (f"temperature for {self.index_hours:,.12g} hours", index),
            ("median life in hours", EQUATIONS[self.model]),
            ("coefficients", _listed(self.coefficients)),
        ]
        if self.activation_energy_ev is not None:
            rows.append(("activation energy", about(self.activation_energy_ev, "eV")))
        if self.shape is not None:
            rows.append(
                ("Weibull shape" if self.mle == "weibull" else "sigma of ln(hours)", about(self.shape))
            )
        if self.log_likelihood is not None:
            rows.append(("log-likelihood", f"{self.log_likelihood:.3f}"))
        return rows


def _listed(coefficients: dict[str, float]) -> str:
    return ", ".join(f"{name} = {value:.6g}" for name, value in coefficients.items())


@takes_table(AGEING_TEST)
def thermal(
    celsius: ArrayLike | TableLike,
    hours: ArrayLike = (),
    failed: ArrayLike = True,
    count: ArrayLike = 1,
    *,
    model: str = "arrhenius",
    mle: str | None = None,
    at_celsius: float | None = None,
    index_hours: float = 20_000,
    confidence: float = 0.95,
    type_name: str = "fitted",
) -> Thermal:
    """Fit life against temperature; find the median life `at_celsius` and the temperature for `index_hours`.

    A row stands for `count` specimens that `failed`, or still worked, after `hours` at `celsius`. The
    `model` of the median life is arrhenius, `exp(A + B/kelvin)`; arrhenius-celsius, `exp(A + B/θ)`;
    montsinger, `K·exp(−m(θ − θ0)/θ0)` with θ0 the lowest temperature; or dakin, `a·exp(−bθ)`.

    It is fitted by least squares on ln(hours), or by maximum likelihood if `mle` is lognormal or weibull.
    Least squares cannot count survivors, so where there are any `mle` defaults to lognormal, with a
    warning. The result's `law` is that of a specimen `at_celsius`; it is printed under `type_name`.

    One table may stand for the four columns.

    Raises InputError for a bad row, failures at fewer than two temperatures, or a likelihood with no
    maximum. Warns of extrapolation.

    >>> result = thermal([180, 180, 200, 200], [4000, 9000, 1000, 2250], at_celsius=180)
    >>> round(result.median_life_hours), round(result.index_celsius, 1)
    (6000, 164.0)
    """
    if model not in tuple(EQUATIONS):
        raise unknown("model", model, EQUATIONS)
    if mle not in (None, *STANDARDS):
        raise unknown("law", mle, STANDARDS)
    confidence, index_hours = confidence_level(confidence), number("index_hours", index_hours, positive=True)
    at_celsius = None if at_celsius is None else _service_temperature(at_celsius, model)
    specimens = _specimens(celsius, hours, failed, count, model)
    failures, theta0 = specimens.only(specimens.failed), float(specimens.celsius.min())
    if model == "montsinger" and not theta0:
        raise InputError("montsinger divides by the lowest temperature, which is 0; dakin is the same curve")
    if mle is None and not specimens.failed.all():
        mle = "lognormal"
        warn("least squares cannot count survivors, so this is maximum likelihood (--mle lognormal)")
    skipped = {"arrhenius-celsius", *([] if theta0 else ["montsinger"])} - {model}
    lines = {name: curves.least_squares(name, failures) for name in EQUATIONS if name not in skipped}
    curve = curves.maximum_likelihood(model, mle, specimens) if mle else lines[model]
    if curve.slope <= 0:
        warn("life does not fall as the temperature rises, so these failures do not show thermal ageing")
    if not curve.spread:
        warn(
            "the failures lie exactly on the curve, so there is no scatter to give intervals or a failure law"
        )
    shape = (1 / curve.spread if mle == "weibull" else curve.spread) or None
    index, index_interval = curve.temperature(index_hours, confidence)
    life = interval = law = extrapolated = None
    if at_celsius is not None:
        life = _median_life(curve, at_celsius)
        if extrapolated := _outside(at_celsius, specimens):
            warn(
                f"{at_celsius:g} °C is an extrapolation: specimens failed at {failures.celsius.min():g} to "
                f"{failures.celsius.max():g} °C, and the interval assumes the same kind of ageing outside"
            )
        if shape is not None:
            interval = log_interval(life, curve.half_width(at_celsius, confidence))
            law = _law(curve, mle or "lognormal", shape, at_celsius)
    return Thermal(
        at_celsius=at_celsius,
        median_life_hours=life,
        median_life_hours_interval=interval,
        extrapolated=extrapolated,
        index_hours=index_hours,
        index_celsius=index,
        index_celsius_interval=index_interval if shape else None,
        confidence=confidence,
        model=model,
        mle=mle,
        coefficients=curve.coefficients(theta0),
        activation_energy_ev=curve.slope * constants.k / constants.e if model == "arrhenius" else None,
        shape=shape,
        log_likelihood=curve.log_likelihood,
        least_squares=tuple(
            {
                "model": name,
                "coefficients": line.coefficients(theta0),
                "correlation_ratio": line.correlation_ratio(failures),
            }
            for name, line in lines.items()
        ),
        temperatures=_by_temperature(curve, specimens),
        law=law,
        type_name=type_name,
        curve=curve,
        specimens=specimens,
    )


def _service_temperature(value: Any, model: str) -> float:
    try:
        if not isinstance(value, bool) and curves.coldest(model) < value < math.inf:
            return float(value)
    except (TypeError, ValueError, ArithmeticError):
        pass
    raise InputError(
        f"the service temperature must be a number above {curves.coldest(model):g} °C, not {value!r}"
    )


def _specimens(
    celsius: object, hours: ArrayLike, failed: ArrayLike, count: ArrayLike, model: str
) -> Specimens:
    times = column("hours", hours)
    heat, ended = column("celsius", celsius, len(times)), flags("failed", failed, len(times))
    counts = counted(count, len(times))
    require(heat > curves.coldest(model), "celsius", heat, f"above {curves.coldest(model):g} for {model}")
    require(heat < 1e4, "celsius", heat, "below 10000")
    require((times > 0) | ((times == 0) & ~ended), "hours", times, "above 0")
    specimens = Specimens(heat, times, ended, counts).only((times > 0) & (counts > 0))
    seen = specimens.celsius[specimens.failed]
    if not len(seen):
        raise InputError("there are no failures; they are needed at two or more temperatures")
    if np.ptp(seen) < 1e-6:
        raise InputError(
            f"every failure is at a single temperature, {seen[0]:g} °C; a curve needs two or more"
        )
    return specimens


def _outside(celsius: float, specimens: Specimens) -> bool:
    seen = specimens.celsius[specimens.failed]
    return not seen.min() <= celsius <= seen.max()


def _median_life(curve: Curve, celsius: float) -> float:
    if max(abs(curve.log_median(celsius)), abs(curve.log_scale(celsius))) > 690:
        raise InputError(f"the life at {celsius:g} °C is out of range: that is too far to extrapolate")
    return math.exp(curve.log_median(celsius))


def _law(curve: Curve, distribution: str, shape: float, celsius: float) -> dict[str, Any]:
    x = curves.stress(curve.model, celsius) - curve.centre
    slopes = np.array([[0, 0, -1 if distribution == "weibull" else 1], [1, x, 0]])
    scale_years = math.exp(curve.log_scale(celsius)) * YEARS["hours"]
    return law_of(distribution, shape, scale_years, slopes @ curve.covariance @ slopes.T)


def _by_temperature(curve: Curve, specimens: Specimens) -> tuple[dict[str, Any], ...]:
    celsius, place = np.unique(specimens.celsius, return_inverse=True)
    items, failures = (
        np.bincount(place, specimens.count * rows).astype(int) for rows in (1, specimens.failed)
    )
    with np.errstate(over="ignore"):
        columns = [
            values.tolist() for values in (celsius, items, failures, np.exp(curve.log_median(celsius)))
        ]
    keys = ("celsius", "items", "failures", "median_life_hours")
    return tuple(dict(zip(keys, row, strict=True)) for row in zip(*columns, strict=True))
