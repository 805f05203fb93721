"""The hazard of the standard normal law, to nearly full precision in both tails and without SciPy."""

import math

_ROOT_2 = math.sqrt(2)
_GAUSS = ((0.5 - math.sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + math.sqrt(0.15), 5 / 18))
"""Places and weights of three-point Gauss–Legendre quadrature on [0, 1]."""

SHORT_STEP = 0.05
"""While `step · (1 + |z|)` is below this, the hazard is so smooth that three points integrate it."""
_FAR_TAIL, _FRACTION_DEPTH = 10, 16
"""From this z on, Laplace's continued fraction reaches a float's precision within that many terms."""


def hazard(z: float) -> float:
    """The density at z over the chance of exceeding z."""
    if z < _FAR_TAIL:
        return math.exp(-z * z / 2) * math.sqrt(2 / math.pi) / math.erfc(z / _ROOT_2)
    result = z
    for depth in range(_FRACTION_DEPTH, 0, -1):  # erfc would underflow further out
        result = z + depth / result
    return result


def cumulative_hazard(z: float) -> float:
    """Minus the logarithm of the chance of exceeding z."""
    if z < 0:
        return -math.log1p(-math.erfc(-z / _ROOT_2) / 2)
    return z * z / 2 + math.log(hazard(z) * math.sqrt(2 * math.pi))


def hazard_gained(z: float, step: float) -> float:
    """The cumulative hazard at `z + step` less that at z. The plain difference cancels for a short step."""
    if step * (1 + abs(z)) < SHORT_STEP:
        return step * sum(weight * hazard(z + place * step) for place, weight in _GAUSS)
    if z > 0:
        return step * (z + step / 2) + math.log(hazard(z + step) / hazard(z))
    return cumulative_hazard(z + step) - cumulative_hazard(z)
