"""Thermal ageing: how the life of insulation depends on its temperature."""

import math
from dataclasses import dataclass, field
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike
from scipy import constants

from netrel.arguments import argument
from netrel.checks import number
from netrel.errors import InputError, unknown, warn
from netrel.life.arrhenius import curves
from netrel.life.arrhenius.curves import EQUATIONS, STANDARDS, Curve, Specimens
from netrel.life.columns import column, counted, flags, require, signed
from netrel.life.intervals import Interval, level, log_interval
from netrel.life.law_result import YEARS, LawResult, Properties, for_a_model, law_of, names_type
from netrel.results import TextTable
from netrel.tables.layouts import AGEING_TEST
from netrel.tables.lives.arguments import takes_lives
from netrel.tables.table import TableLike
from netrel.wording import about

_MOST_ROWS = 20
"""With more temperatures than this, the printed result leaves their table out."""


class FittedCurve(TypedDict):
    """An entry of `Thermal.least_squares`."""

    curve: str
    coefficients: dict[str, float]
    correlation_ratio: float | None


class Temperature(TypedDict):
    """An entry of `Thermal.temperatures`."""

    celsius: float
    items: int
    failures: int
    median_life_hours: float


@dataclass(frozen=True)
class Thermal(LawResult):
    """A curve of median life against temperature, fitted by `netrel.life.thermal`.

    Attributes
    ----------
    at_celsius : float or None
        The service temperature. Without it, the next three and `law` are None.
    median_life_hours : float or None
        The median life at `at_celsius`.
    median_life_hours_interval : (float, float) or None
        Its confidence interval, or None if the failures show no scatter.
    extrapolated : bool or None
        Whether `at_celsius` lies outside the temperatures at which items failed.
    index_hours : float
        The median life that defines the temperature index.
    index_celsius : float or None
        The temperature at which the median life is `index_hours`, or None if the curve has none, as when
        life does not fall with heat.
    index_celsius_interval : (float, float) or None
        Its confidence interval, or None if the data do not bound it.
    confidence : float
        The level of the intervals.
    curve : str
        The name of the curve.
    mle : str or None
        The law that was fitted by maximum likelihood, or None for least squares.
    coefficients : dict of str to float
        The curve's coefficients, by the letters of its equation.
    activation_energy_ev : float or None
        B times Boltzmann's constant, for the Arrhenius curve only.
    shape : float or None
        The Weibull shape, or else the standard deviation σ of ln(hours). None if there is no scatter.
    log_likelihood : float or None
        At its maximum, or None for least squares.
    least_squares : tuple of dict
        The `curve`, `coefficients` and `correlation_ratio` of each curve, from the failures alone. The
        ratio is `√(1 − Σ(hours − fitted)² / Σ(hours − mean)²)`, or None for a curve no closer than the
        mean.
    temperatures : tuple of dict
        The `celsius`, `items`, `failures` and fitted `median_life_hours` at each temperature of the test.
    law : dict or None
        The law of one item at `at_celsius`, as the properties of a model file. It is lognormal unless `mle`
        is weibull.
    """

    _plot = "thermal"

    at_celsius: float | None
    median_life_hours: float | None
    median_life_hours_interval: Interval | None
    extrapolated: bool | None
    index_hours: float
    index_celsius: float | None
    index_celsius_interval: Interval | None
    confidence: float
    curve: str
    mle: str | None
    coefficients: dict[str, float]
    activation_energy_ev: float | None
    shape: float | None
    log_likelihood: float | None
    least_squares: tuple[FittedCurve, ...]
    temperatures: tuple[Temperature, ...]
    law: Properties | None
    _type_name: str | None = field(repr=False)
    _line: Curve = field(repr=False, compare=False)
    _specimens: Specimens = field(repr=False, compare=False)

    def _method(self) -> str:
        """The curve and the way it was fitted, in words."""
        way = f"maximum likelihood ({self.mle})" if self.mle else "least squares"
        return f"{self.curve.capitalize().replace('-celsius', ' in °C')} by {way}"

    def _tables(self) -> list[TextTable]:
        compared = []
        for row in self.least_squares:
            ratio = row["correlation_ratio"]
            shown = f"{ratio:.5f}" if ratio else ratio
            compared.append((row["curve"], EQUATIONS[row["curve"]], _listed(row["coefficients"]), shown))
        title = "Least squares on ln(hours)"
        if not self._specimens.failed.all():
            title += ", for comparison only: it ignores survivors"
        tables = [
            TextTable(self._method(), (), self._answers()),
            TextTable(title, ("curve", "hours", "coefficients", "correlation ratio"), compared),
        ]
        if len(self.temperatures) <= _MOST_ROWS:
            rows = [
                (row["celsius"], row["items"], row["failures"], about(row["median_life_hours"]))
                for row in self.temperatures
            ]
            tables.append(TextTable("", ("°C", "items", "failures", "fitted median life (hours)"), rows))
        return tables + for_a_model(self._types())

    def _answers(self) -> list[tuple[str, str]]:
        life = ("median life in service", f"give the temperature with {argument('at_celsius', flag='--at')}")
        if self.median_life_hours is not None:
            hours = about(self.median_life_hours, "hours", self.median_life_hours_interval, self.confidence)
            years = about(self.median_life_hours * YEARS["hours"], "years")
            caution = "; extrapolated" if self.extrapolated else ""
            life = (f"median life at {self.at_celsius:g} °C", f"{hours}, or {years}{caution}")
        index = "none on this curve"
        if self.index_celsius is not None:
            index = about(self.index_celsius, "°C", self.index_celsius_interval, self.confidence)
            if self.index_celsius_interval is None:
                index += " (the data do not bound it)"
            if _outside(self.index_celsius, self._specimens):
                index += "; extrapolated"
        rows = [
            life,
            (f"temperature for {self.index_hours:,.12g} hours", index),
            ("median life in hours", EQUATIONS[self.curve]),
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


@names_type
@takes_lives(AGEING_TEST)
def thermal(
    celsius: ArrayLike | TableLike,
    hours: ArrayLike = (),
    failed: ArrayLike = True,
    count: ArrayLike = 1,
    *,
    curve: str = "arrhenius",
    mle: str | None = None,
    at_celsius: float | None = None,
    index_hours: float = 20_000,
    confidence: float = 0.95,
    type_name: str | None = None,
) -> Thermal:
    """Fit the life of insulation against its temperature, from an accelerated ageing test.

    The median life in hours at θ °C follows one of four curves::

        arrhenius           exp(A + B/(θ + 273.15))
        arrhenius-celsius   exp(A + B/θ)
        montsinger          K·exp(−m(θ − θ0)/θ0), with θ0 the lowest temperature
        dakin               a·exp(−bθ)

    The scatter of ln(hours) about the curve is taken to be the same at all temperatures.

    Parameters
    ----------
    celsius : array_like or table
        The temperature of each item. One table may stand for this column and the next three.
    hours : array_like
        When each item failed, or was last seen working.
    failed : array_like of bool, default True
        True for a failure, and false for a survivor.
    count : array_like of int, default 1
        How many items each row stands for.
    curve : str, default "arrhenius"
        The curve that gives the answers.
    mle : {"lognormal", "weibull"}, optional
        Fit this law by maximum likelihood. The default is least squares on ln(hours). That cannot count
        survivors, so where there are any the default is lognormal, with a warning.
    at_celsius : float, optional
        The service temperature, at which to give the median life and the law. One outside the temperatures
        at which items failed gets a warning.
    index_hours : float, default 20000
        The median life for which to find the temperature.
    confidence : float, default 0.95
        The level of the intervals.
    type_name : str, optional
        The cable type under which the law is printed. By default it is the name of the table's file, or
        else `cable`.

    Returns
    -------
    Thermal
        The curve, the life in service and the temperature index. Given `at_celsius`, it serves as the `law`
        of a cable.

    Raises
    ------
    InputError
        For a bad row, failures at fewer than two temperatures, or a likelihood with no maximum.

    Notes
    -----
    An interval is for the median, not for one item's life. It is Student's for least squares and Wald's for
    maximum likelihood. That of the temperature index is Fieller's.

    References
    ----------
    M. Oltean and M. Cârlan, "Models for evaluating the durability of electroinsulating materials".

    Examples
    --------
    >>> result = thermal([180, 180, 200, 200], [4000, 9000, 1000, 2250], at_celsius=180)
    >>> round(result.median_life_hours), round(result.index_celsius, 1)
    (6000, 164.0)
    """
    if curve not in tuple(EQUATIONS):
        raise unknown("curve", curve, EQUATIONS)
    if mle not in (None, *STANDARDS):
        raise unknown("mle", mle, STANDARDS)
    confidence = level("confidence", confidence)
    index_hours = number("index_hours", index_hours, positive=True)
    if at_celsius is not None:
        at_celsius = signed("the service temperature", at_celsius, curves.coldest(curve))
    specimens = _specimens(celsius, hours, failed, count, curve)
    failures, theta0 = specimens.only(specimens.failed), float(specimens.celsius.min())
    if curve == "montsinger" and not theta0:
        raise InputError("montsinger divides by the lowest temperature, which is 0; dakin is the same curve")
    if mle is None and not specimens.failed.all():
        mle = "lognormal"
        warn(f"least squares cannot count survivors, so this is maximum likelihood ({argument('mle', mle)})")
    compared = list(EQUATIONS)
    if curve != "arrhenius-celsius":
        compared.remove("arrhenius-celsius")
    if not theta0:
        compared.remove("montsinger")
    lines = {name: curves.least_squares(name, failures) for name in compared}
    line = curves.maximum_likelihood(curve, mle, specimens) if mle else lines[curve]
    if line.slope <= 0:
        warn("life does not fall as the temperature rises, so these failures do not show thermal ageing")
    if not line.spread:
        warn(
            "the failures lie exactly on the curve, so there is no scatter to give intervals or a failure law"
        )
    shape = (1 / line.spread if mle == "weibull" else line.spread) or None
    index, index_interval = line.temperature(index_hours, confidence)
    life = interval = law = extrapolated = None
    if at_celsius is not None:
        life = _median_life(line, at_celsius)
        if extrapolated := _outside(at_celsius, specimens):
            warn(
                f"{at_celsius:g} °C is an extrapolation: items failed at {failures.celsius.min():g} to "
                f"{failures.celsius.max():g} °C, and the interval assumes the same kind of ageing outside"
            )
        if shape is not None:
            interval = log_interval(life, line.half_width(at_celsius, confidence))
            law = _law(line, mle or "lognormal", shape, at_celsius)
    return Thermal(
        at_celsius=at_celsius,
        median_life_hours=life,
        median_life_hours_interval=interval,
        extrapolated=extrapolated,
        index_hours=index_hours,
        index_celsius=index,
        index_celsius_interval=index_interval if shape else None,
        confidence=confidence,
        curve=curve,
        mle=mle,
        coefficients=line.coefficients(theta0),
        activation_energy_ev=line.slope * constants.k / constants.e if curve == "arrhenius" else None,
        shape=shape,
        log_likelihood=line.log_likelihood,
        least_squares=tuple(
            {
                "curve": name,
                "coefficients": other.coefficients(theta0),
                "correlation_ratio": other.correlation_ratio(failures),
            }
            for name, other in lines.items()
        ),
        temperatures=_by_temperature(line, specimens),
        law=law,
        _type_name=type_name,
        _line=line,
        _specimens=specimens,
    )


def _specimens(
    celsius: object, hours: ArrayLike, failed: ArrayLike, count: ArrayLike, curve: str
) -> Specimens:
    times = column("hours", hours)
    heat, ended = column("celsius", celsius, len(times)), flags("failed", failed, len(times))
    counts = counted(count, len(times))
    require(heat > curves.coldest(curve), "celsius", heat, f"above {curves.coldest(curve):g} for {curve}")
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


def _median_life(line: Curve, celsius: float) -> float:
    if max(abs(line.log_median(celsius)), abs(line.log_scale(celsius))) > 690:
        raise InputError(f"the life at {celsius:g} °C is out of range: that is too far to extrapolate")
    return math.exp(line.log_median(celsius))


def _law(line: Curve, distribution: str, shape: float, celsius: float) -> Properties:
    x = curves.stress(line.name, celsius) - line.centre
    slopes = np.array([[0, 0, -1 if distribution == "weibull" else 1], [1, x, 0]])
    scale_years = math.exp(line.log_scale(celsius)) * YEARS["hours"]
    return law_of(distribution, shape, scale_years, slopes @ line.covariance @ slopes.T)


def _by_temperature(line: Curve, specimens: Specimens) -> tuple[Temperature, ...]:
    celsius, place = np.unique(specimens.celsius, return_inverse=True)
    items = np.bincount(place, specimens.count)
    failures = np.bincount(place, specimens.count * specimens.failed)
    with np.errstate(over="ignore"):
        medians = np.exp(line.log_median(celsius))
    rows = np.column_stack([celsius, items, failures, medians]).tolist()
    return tuple(
        Temperature(celsius=heat, items=int(tested), failures=int(failed), median_life_hours=median)
        for heat, tested, failed, median in rows
    )
