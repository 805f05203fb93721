"""Three statistics of a sample of r values, and their distributions if the sample is exponential.

None depends on the unit of time. Each function of `samples` takes one sample in each row.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

from netrel import progress
from netrel.life.arrays import Floats

SMALLEST_ALPHA = 1e-5

LARGEST_SIMULATED = 150
"""Larger samples use the asymptotic forms, whose error is by then that of the simulation."""

_DRAWS = 200_000
"""The samples in a simulation. With so many, a p-value near 0.05 is good to about 0.001."""

_DRAWS_IN_TAIL = 100
"""The fewest samples beyond a critical value. Below alpha = 0.0005 this sets the size, to 100/alpha."""

_BLOCK = 100_000
"""The random values in memory at once."""


def hahn_shapiro(samples: Floats) -> Floats:
    """`W0 = Σ(t − mean)² / (Σt)²`."""
    shares = samples / samples.sum(axis=-1, keepdims=True) - 1 / samples.shape[-1]
    return np.einsum("...i,...i", shares, shares)


def finkelstein_schafer(ordered: Floats) -> Floats:
    """`S = Σ max(|i/r − F|, |F − (i − 1)/r|)` for sorted samples, with `F = 1 − exp(−t/mean)`.

    The larger distance to the ends of a step is the distance to its middle, plus half the step.
    """
    r = ordered.shape[-1]
    survival = np.exp(ordered / -ordered.mean(axis=-1, keepdims=True))
    return np.abs(survival - (np.arange(r, 0, -1) - 0.5) / r).sum(axis=-1) + 0.5


def hartley(samples: Floats) -> Floats:
    """The largest value over the smallest."""
    with np.errstate(over="ignore"):
        return samples.max(axis=-1) / samples.min(axis=-1)


class Null(Protocol):
    """How a statistic is distributed for exponential samples of one size."""

    @property
    def method(self) -> str: ...

    def tails(self, value: float) -> tuple[float, float]:
        """The chances of `value` or less, and of `value` or more."""

    def quantile(self, chance: float) -> float: ...


class Nulls(NamedTuple):
    """The distribution of each of the three statistics."""

    hahn_shapiro: Null
    finkelstein_schafer: Null
    hartley: Null


def nulls(r: int, alpha: float, seed: int) -> Nulls:
    """The distributions of W0, S and Hartley's ratio, fine enough for a test at level `alpha`."""
    size = min(r, LARGEST_SIMULATED)
    w0, s = _simulate(size, max(_DRAWS, math.ceil(_DRAWS_IN_TAIL / alpha)), seed)
    if r == size:
        return Nulls(_Simulated(w0), _Simulated(s), _Hartley(r))
    # (S − 1/2)/√r tends to the mean absolute value of a Gaussian process, and is all but there.
    return Nulls(_johnson(r), _Simulated(s, "asymptotic", math.sqrt(r / size)), _Hartley(r))


@lru_cache(maxsize=64)
def _simulate(r: int, draws: int, seed: int) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    """W0 and S of `draws` exponential samples, each sorted."""
    generator, rows = np.random.default_rng([seed, 0]), _BLOCK // r
    w0, s = np.empty((2, draws), np.float32)
    with progress.task("simulating critical values") as report:
        for start in range(0, draws, rows):
            steps = generator.standard_exponential((min(rows, draws - start), r))
            ordered = np.cumsum(steps / np.arange(r, 0, -1), axis=1)  # Rényi: an exponential sample, sorted
            w0[start : start + rows] = hahn_shapiro(ordered)
            s[start : start + rows] = finkelstein_schafer(ordered)
            report(start / draws)
    return np.sort(w0), np.sort(s)


@dataclass(frozen=True)
class _Simulated:
    """Sorted draws, stretched about 1/2. The value under test counts as a draw, so no chance is 0."""

    draws: NDArray[np.float32]
    method: str = "sampled"
    stretch: float = 1.0

    def tails(self, value: float) -> tuple[float, float]:
        if self.stretch != 1:
            value = 0.5 + (value - 0.5) / self.stretch
        size, below = len(self.draws), int(np.searchsorted(self.draws, np.float32(value)))
        return (below + 1) / (size + 1), (size - below + 1) / (size + 1)

    def quantile(self, chance: float) -> float:
        size = len(self.draws)
        value = float(self.draws[min(max(round(chance * (size + 1)), 1), size) - 1])
        return value if self.stretch == 1 else 0.5 + (value - 0.5) * self.stretch


@dataclass(frozen=True)
class _Hartley:
    """`P(max/min ≤ h) = Π j/(j + a)` for j from 1 to r − 1, with `a = r/(h − 1)`.

    Given the minimum x, the other values exceed it by exponentials, each at most (h − 1)·x.
    Averaging over x leaves a beta function, which is this product.
    """

    r: int
    method: str = "exact"

    def tails(self, value: float) -> tuple[float, float]:
        if value <= 1:
            return 0.0, 1.0
        exponent = np.log1p(self.r / (value - 1) / np.arange(1, self.r)).sum()
        return math.exp(-exponent), -math.expm1(-exponent)

    def quantile(self, chance: float) -> float:
        j, a, step = np.arange(1, self.r), 0.0, 1.0
        while step > 1e-12 * a:  # Newton's method: the exponent is concave in a, so it rises to the root
            step = float((-math.log(chance) - np.log1p(a / j).sum()) / (1 / (j + a)).sum())
            a += step
        return 1 + self.r / a


@dataclass(frozen=True)
class _Johnson:
    """Johnson's unbounded curve: `location + scale·sinh(shift + spread·Z)` for a standard normal Z."""

    location: float
    scale: float
    shift: float
    spread: float
    method: str = "asymptotic"

    def tails(self, value: float) -> tuple[float, float]:
        z = (math.asinh((value - self.location) / self.scale) - self.shift) / self.spread
        return float(ndtr(z)), float(ndtr(-z))

    def quantile(self, chance: float) -> float:
        return self.location + self.scale * math.sinh(self.shift + self.spread * ndtri(chance))


def _johnson(r: int) -> _Johnson:
    """The curve with the first four moments of W0. A normal curve is still far off at r = 10,000."""
    from scipy.optimize import brentq

    mean, variance, skewness_squared, kurtosis = _moments(r)

    # With w = exp(spread²), the kurtosis fixes m = (w − 1)/(1 + 2w·sinh²(shift)/(w + 1)).
    def m(w: float) -> float:
        return math.sqrt(4 + 2 * (w * w - (kurtosis + 3) / (w * w + 2 * w + 3))) - 2

    symmetric = math.sqrt(math.sqrt(2 * kurtosis - 2) - 1)
    w = brentq(
        lambda w: (w - 1 - m(w)) * (w + 2 + m(w) / 2) ** 2 - skewness_squared, 1, symmetric, xtol=1e-16
    )
    shift = math.asinh(math.sqrt((w + 1) / (2 * w) * ((w - 1) / m(w) - 1)))
    scale = math.sqrt(2 * variance / ((w - 1) * (w * math.cosh(2 * shift) + 1)))
    return _Johnson(mean - scale * math.sqrt(w) * math.sinh(shift), scale, shift, math.sqrt(math.log(w)))


class _Moments(NamedTuple):
    mean: float
    variance: float
    skewness_squared: float
    kurtosis: float


def _moments(r: int) -> _Moments:
    """The exact mean, variance, squared skewness and kurtosis of W0.

    `G = W0 + 1/r = Σt²/(Σt)²` is independent of Σt, so `E[G^k] = E[(Σt²)^k] / E[(Σt)^2k]`.
    """
    k1, k2, k3, k4 = 2 * r, 20 * r, 592 * r, 33_888 * r  # the cumulants of Σt²
    raw = (k1, k2 + k1**2, k3 + 3 * k2 * k1 + k1**3, k4 + 4 * k3 * k1 + 3 * k2**2 + 6 * k2 * k1**2 + k1**4)
    g1, g2, g3, g4 = (Fraction(moment, math.perm(r + 2 * k - 1, 2 * k)) for k, moment in enumerate(raw, 1))
    variance, third = g2 - g1**2, g3 - 3 * g1 * g2 + 2 * g1**3
    fourth = g4 - 4 * g1 * g3 + 6 * g1**2 * g2 - 3 * g1**4
    return _Moments(
        mean=float(g1 - Fraction(1, r)),
        variance=float(variance),
        skewness_squared=float(third**2 / variance**3),
        kurtosis=float(fourth / variance**2),
    )
