"""How far the mean of uniform values strays by chance. After Farhadzadeh, Farzaliyev and Muradaliyev."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from netrel.checks import whole
from netrel.errors import InputError, LimitError
from netrel.results import Result, TextTable

SIZES = (2, 3, 4, 5, 6, 7, 11, 22, 29, 40, 90, 150)
PROBABILITIES = (0.001, 0.01, *(step / 20 for step in range(1, 20)), 0.99, 0.999)
ALPHAS = (0.01, 0.05, 0.1, 0.2)

_LARGEST_SIZE, _MOST_SIZES = 500, 30


@dataclass(frozen=True)
class Quantile(Result):
    """One quantile of the relative deviation.

    Attributes
    ----------
    size : int
        How many values the mean is of.
    probability : float
        The chance that its relative deviation is at most `deviation`.
    deviation : float
        The quantile.
    """

    size: int
    probability: float
    deviation: float


@dataclass(frozen=True)
class Factor(Result):
    """The factor A of the approximate critical deviation `A/√n`.

    Attributes
    ----------
    alpha : float
        The chance of a larger deviation.
    fitted : float
        A by least squares, from the exact quantiles of the sizes asked for.
    equation : float
        A by the paper's equation 7, `18.5α² − 7.33α + 1.48`.
    """

    alpha: float
    fitted: float
    equation: float


@dataclass(frozen=True)
class Deviations(Result):
    """What `netrel.life.deviations` found.

    Attributes
    ----------
    quantiles : tuple of Quantile
        For each size, at 23 probabilities from 0.001 to 0.999.
    factors : tuple of Factor
        For alpha 0.01, 0.05, 0.1 and 0.2.
    """

    _plot = "deviations"

    _main_table = "quantiles"

    quantiles: tuple[Quantile, ...]
    factors: tuple[Factor, ...]

    def _by_size(self) -> dict[int, dict[float, float]]:
        table: dict[int, dict[float, float]] = {}
        for quantile in self.quantiles:
            table.setdefault(quantile.size, {})[quantile.probability] = quantile.deviation
        return table

    def _tables(self) -> list[TextTable]:
        table = self._by_size()
        return [
            TextTable(
                "Exact quantiles of |1 - 2 mean|, for the mean of n values uniform from 0 to 1",
                ("probability", *(f"n={size}" for size in table)),
                [(p, *(f"{column[p]:.3f}" for column in table.values())) for p in PROBABILITIES],
            ),
            TextTable(
                "The critical deviation is about A / sqrt(n)",
                ("alpha", "A, fitted to the quantiles", "A = 18.5 alpha^2 - 7.33 alpha + 1.48"),
                [(own.alpha, f"{own.fitted:.3f}", f"{own.equation:.3f}") for own in self.factors],
            ),
        ]


def deviations(*, sizes: Iterable[int] | None = None) -> Deviations:
    """Tabulate how far the mean of n uniform values strays from the law's mean by chance.

    For values uniform from 0 to 1, the relative deviation is `δ = |1 − 2·mean|`. Its quantiles are exact,
    from the Irwin–Hall distribution of the sum.

    Parameters
    ----------
    sizes : iterable of int, optional
        The sizes n. By default they are the paper's twelve, from 2 to 150.

    Returns
    -------
    Deviations
        The quantiles, and the factors of the approximation `A/√n`.

    Raises
    ------
    InputError
        If there is no size, or one is not a whole number above 0.
    LimitError
        For a size above 500, or more than 30 sizes.

    References
    ----------
    E. M. Farhadzadeh, Y. Z. Farzaliyev and A. Z. Muradaliyev, "Comparison parameters average and individual
    reliability equipment of electropower systems".

    Examples
    --------
    >>> [round(own.deviation, 3) for own in deviations(sizes=[2, 22]).quantiles if own.probability == 0.95]
    [0.776, 0.241]
    """
    if not isinstance(sizes, Iterable | None):
        raise InputError(f"sizes must be a list of whole numbers, not {sizes!r}")
    chosen = sorted({whole("size", size, least=1) for size in (SIZES if sizes is None else sizes)})
    if not chosen:
        raise InputError("give at least one size")
    if chosen[-1] > _LARGEST_SIZE or len(chosen) > _MOST_SIZES:
        raise LimitError(f"the table takes at most {_MOST_SIZES} sizes, each of at most {_LARGEST_SIZE}")
    quantiles = tuple(quantile for size in chosen for quantile in _quantiles(size))
    return Deviations(quantiles, tuple(_factor(quantiles, alpha) for alpha in ALPHAS))


def _quantiles(size: int) -> list[Quantile]:
    """The density of the sum is a B-spline. It is built once here, and anew for each value by `irwinhall`."""
    from scipy.interpolate import BSpline
    from scipy.optimize import brentq

    below = BSpline.basis_element(np.arange(size + 1)).antiderivative()

    def excess(deviation: float, probability: float) -> float:
        return 1 - 2 * float(below(size * (1 - deviation) / 2)) - probability

    return [Quantile(size, p, float(brentq(excess, 0, 1, args=(p,)))) for p in PROBABILITIES]


def _factor(quantiles: Iterable[Quantile], alpha: float) -> Factor:
    critical = [own for own in quantiles if math.isclose(own.probability, 1 - alpha)]
    products = sum(own.deviation / math.sqrt(own.size) for own in critical)
    fitted = products / sum(1 / own.size for own in critical)
    return Factor(alpha, fitted, 18.5 * alpha**2 - 7.33 * alpha + 1.48)
