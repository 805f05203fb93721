"""How well a failure law is known: the covariance of the logarithms of some of its parameters."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from netrel.checks import number
from netrel.errors import InputError, unknown

_ROUNDING = 1e-6
"""How far a correlation may be off before a matrix is refused."""


def parameters_of(law: Mapping[str, object]) -> dict[str, list[tuple[str, ...]]]:
    """For each dotted path to a number in `law`, the keys that lead there.

    A mode's name may hold dots, so a path cannot simply be split, and two numbers can share one.

    >>> parameters_of({"modes": {"no. 1": {"failures_per_year": 0.1}}})
    {'modes.no. 1.failures_per_year': [('modes', 'no. 1', 'failures_per_year')]}
    """
    found: dict[str, list[tuple[str, ...]]] = {}
    for keys in _numbers(law):
        found.setdefault(".".join(keys), []).append(keys)
    return found


def _numbers(table: Mapping[str, object]) -> Iterator[tuple[str, ...]]:
    for key, value in table.items():
        if isinstance(value, float):
            yield (key,)
        elif isinstance(value, Mapping):
            yield from ((key, *rest) for rest in _numbers(value))


def check_parameters(paths: list[str], law: Mapping[str, object]) -> None:
    """Refuse a path that does not lead to a positive number in the checked `law`, or that is named twice."""
    known, seen = parameters_of(law), set()
    for path in paths:
        if path not in known:
            raise unknown("parameter", path, known)
        if len(known[path]) > 1:
            raise InputError(f"parameter {path!r} could be in either of two modes; rename one")
        keys = known[path][0]
        value: Any = law
        for depth, key in enumerate(keys):
            stated = value.get("uncertainty", {})  # a mode may have its own
            if path in seen or ".".join(keys[depth:]) in stated.get("parameters", ()):
                raise InputError(f"parameter {path!r} is named twice")
            value = value[key]
        number(f"parameter {path!r}", value, positive=True)
        seen.add(path)


def covariance(rows: Sequence[Sequence[object]], size: int) -> list[list[float]]:
    """`rows` as floats, once they are known to be a covariance matrix of `size` variables."""
    if len(rows) != size or any(len(row) != size for row in rows):
        raise InputError(f"log_covariance must be {size} lists of {size} numbers, one for each parameter")
    matrix = [[_signed(value) for value in row] for row in rows]
    spread = [math.sqrt(number("each variance in log_covariance", matrix[i][i])) for i in range(size)]
    # Cholesky's method, on correlations with a little added to the diagonal: a singular matrix must pass.
    lower: list[list[float]] = []
    for i, row in enumerate(matrix):
        own: list[float] = []
        for j in range(i):
            most = spread[i] * spread[j]
            if abs(row[j] - matrix[j][i]) > _ROUNDING * most:
                raise InputError(f"log_covariance must be symmetric; rows {j + 1} and {i + 1} disagree")
            explained = sum(a * b for a, b in zip(own, lower[j], strict=False))
            own.append((_correlation(row[j], most) - explained) / lower[j][j])
        rest = 1 + _ROUNDING - sum(a * a for a in own)
        if not rest > 0:
            raise InputError(f"log_covariance must be positive semi-definite; row {i + 1} is too correlated")
        lower.append([*own, math.sqrt(rest)])
    return matrix


def _correlation(covariance: float, most: float) -> float:
    """`most` is the product of two standard deviations. Where it is 0, only a covariance of 0 can be."""
    if most:
        return covariance / most
    return math.inf if covariance else 0.0


def _signed(value: Any) -> float:
    """`value` as a finite float of either sign."""
    try:
        return -number("", -value) if value < 0 else number("", value)
    except (TypeError, ValueError, ArithmeticError):
        raise InputError(f"log_covariance must hold finite numbers, not {value!r}") from None
