"""Integrals over time whose scale is not known: adaptive Clenshaw–Curtis rules in the logarithm."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_ORDER = 32
_NARROWEST = 1e-11

Floats = NDArray[np.float64]


class Panels(NamedTuple):
    """Stretches of time, one to a row: from `start + exp(low)` to `start + exp(high)`."""

    start: Floats
    low: Floats
    high: Floats


def _weights(order: int) -> Floats:
    """The weights on [0, 1] that integrate the Chebyshev polynomials up to `order` exactly."""
    degrees = np.arange(order + 1)
    moments = [0.0 if degree % 2 else 1 / (1 - degree**2) for degree in range(order + 1)]
    return np.linalg.solve(np.cos(np.outer(degrees, degrees) * np.pi / order), moments).astype(np.float64)


_PLACES = (1 - np.cos(np.arange(_ORDER + 1) * np.pi / _ORDER)) / 2
_FINE, _COARSE = _weights(_ORDER), _weights(_ORDER // 2)


def integrate(
    integrand: Callable[[Floats, Floats], Floats],
    panels: Panels,
    tolerance: float,
    known: Callable[[Floats, Floats, Floats], Floats] | None = None,
) -> Floats:
    """The integral of each column of `integrand(start, offset)`, over all `panels`.

    A panel is halved until a rule of half the order agrees within `tolerance`, so the true error is far
    smaller. The rules include both ends, so no step goes unseen. A narrow peak could:
    `known(start, low, high)` gives what the columns must add up to.
    """
    start, low, high = panels
    total = np.zeros(())
    while len(start):
        offsets = np.exp(low[:, None] + (high - low)[:, None] * _PLACES)
        values = integrand(np.repeat(start, len(_PLACES)), offsets.ravel()).reshape(*offsets.shape, -1)
        values = values * offsets[:, :, None] * (high - low)[:, None, None]
        fine = _FINE @ values
        error = abs(fine - _COARSE @ values[:, ::2]).sum(axis=1)
        if known:
            error += abs(fine.sum(axis=1) - known(start, low, high))
        again = (error > tolerance) & (high - low > _NARROWEST)
        total = total + fine[~again].sum(axis=0)
        start, low, high = start[again], low[again], high[again]
        middle = (low + high) / 2
        start, low, high = np.r_[start, start], np.r_[low, middle], np.r_[middle, high]
    return total
