"""Maximum likelihood for `ln(life) = x·coefficients + spread·Z`, with right censoring and late entry.

Z follows a standard law: the normal for lognormal lives, the smallest extreme value for Weibull ones.
Written as `Z = a·ln(life) − x·b`, the log-likelihood is concave in (a, b) unless entry is late, so Newton's
method climbs to the one maximum from any start. The caller makes sure that there is a maximum.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from netrel.errors import InputError
from netrel.life.arrays import Floats

_MAX_STEPS = 500
"""Of Newton's method. A likelihood that needs more is taken as flat."""


class Derivatives(NamedTuple):
    """A function of Z, with its first two derivatives."""

    value: Floats
    slope: Floats
    bend: Floats | float


Term = Callable[[Floats], Derivatives]


class NoMaximum(InputError):
    """The records are valid, but they do not determine this law."""


class Standard(NamedTuple):
    """A law of Z."""

    log_density: Term
    log_survival: Term
    median: float


def _normal_density(z: Floats) -> Derivatives:
    return Derivatives(-(z * z + math.log(2 * math.pi)) / 2, -z, -1.0)


def _normal_survival(z: Floats) -> Derivatives:
    hazard = math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))
    return Derivatives(special.log_ndtr(-z), -hazard, hazard * (z - hazard))


def _extreme_density(z: Floats) -> Derivatives:
    hazard = np.exp(z)
    return Derivatives(z - hazard, 1 - hazard, -hazard)


def _extreme_survival(z: Floats) -> Derivatives:
    value = -np.exp(z)
    return Derivatives(value, value, value)


NORMAL = Standard(_normal_density, _normal_survival, 0.0)
EXTREME = Standard(_extreme_density, _extreme_survival, math.log(math.log(2)))


class Group(NamedTuple):
    """Rows of a table. The predictors x are a column of ones, then the covariates."""

    log_time: Floats
    weight: Floats
    """How many items each row stands for."""
    covariates: Floats | None = None

    def predictors(self) -> Floats:
        ones = np.ones((len(self.weight), 1))
        return ones if self.covariates is None else np.column_stack([ones, self.covariates])


class Solution(NamedTuple):
    coefficients: Floats
    spread: float
    covariance: Floats
    """Of the coefficients and then ln(spread), from the observed information."""
    log_likelihood: float
    """Of the lives, not of their logarithms."""


def maximise(standard: Standard, failures: Group, survivors: Group, entries: Group | None = None) -> Solution:
    """The maximum of the likelihood. Covariates should be centred, and vary by about 1."""
    # Measuring from the failures' own line, in units of the scatter, keeps the Hessian well conditioned.
    line = np.linalg.lstsq(failures.predictors(), failures.log_time)[0]
    groups = [failures, survivors]
    if entries:  # an entry takes away the survival to that age
        groups.append(entries._replace(weight=-entries.weight))
    residuals = [group.log_time - group.predictors() @ line for group in groups]
    unit = max(np.abs(residuals[0]).max(), residuals[1].max(initial=0.0))
    terms = [
        Summand(
            standard.log_survival if place else standard.log_density,
            np.vstack([y / unit, -group.predictors().T]),
            group.weight,
        )
        for place, (group, y) in enumerate(zip(groups, residuals, strict=True))
    ]
    failed = failures.weight.sum()
    with np.errstate(all="ignore"):  # a step too far gives −inf or NaN, and is halved
        point, top = climb(lambda point: height_at(terms, failed, point), len(line) + 1)
    a, b = point[0], point[1:]
    jacobian = np.zeros((len(point), len(point)))
    jacobian[:-1, 0] = -unit * b / a**2
    jacobian[:-1, 1:] = np.eye(len(b)) * unit / a
    jacobian[-1, 0] = -1 / a
    return Solution(
        coefficients=line + unit * b / a,
        spread=float(unit / a),
        covariance=jacobian @ np.linalg.solve(top.information, jacobian.T),
        log_likelihood=float(top.value - failed * math.log(unit) - failures.weight @ failures.log_time),
    )


class Summand(NamedTuple):
    """What one group adds to the log-likelihood at the point (a, b): `Σ weight · term(point @ rows)`."""

    term: Term
    rows: Floats
    weight: Floats


class Height(NamedTuple):
    value: float
    noise: float
    """How much of the value may be rounding."""
    gradient: Floats
    information: Floats


def height_at(terms: Sequence[Summand], failed: float, point: Floats) -> Height:
    value, size = failed * np.log(point[0]), failed
    gradient, information = np.zeros(len(point)), np.zeros((len(point), len(point)))
    gradient[0], information[0, 0] = failed / point[0], failed / point[0] ** 2
    for term, rows, count in terms:
        values, slopes, bends = term(point @ rows)
        total = (count * values).sum()
        value, size = value + total, size + abs(total)
        gradient += rows @ (count * slopes)
        information -= (rows * (count * bends)) @ rows.T
    return Height(value, 1e-14 * (size + abs(value)), gradient, information)


def climb(evaluate: Callable[[Floats], Height], size: int) -> tuple[Floats, Height]:
    """Newton's method with step halving. Where the surface curves upwards, the step still leads uphill."""
    point = np.eye(size)[0]
    here = evaluate(point)
    for _ in range(_MAX_STEPS):
        bends, axes = np.linalg.eigh(here.information)
        step = axes @ (here.gradient @ axes / np.maximum(np.abs(bends), 1e-15 * np.abs(bends).max()))
        arrived = bends[0] > 0 and step @ here.gradient <= here.noise
        for _ in range(100):
            there = evaluate(point + step)
            if there.value >= here.value + 0.1 * step @ here.gradient - 4 * here.noise:
                break
            step /= 2
        else:
            break
        point, here = point + step, there
        if arrived and np.linalg.eigvalsh(here.information)[0] > 0:
            return point, here
    raise NoMaximum("the likelihood is too flat for its maximum to be found")
