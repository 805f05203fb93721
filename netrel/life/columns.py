"""Checked numbers and columns of them, for functions that take a table as several arrays."""

import math
import numbers
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from netrel.errors import InputError, RowError
from netrel.life.arrays import Floats, Mask


def column(name: str, values: object, rows: int | None = None) -> Floats:
    """`values` as a one-dimensional array of finite floats. Given `rows`, one number stands for them all."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a list of numbers") from None
    if rows is not None and array.ndim == 0:
        array = np.full(rows, array)
    if array.ndim != 1:
        raise InputError(f"{name} must be a list of numbers")
    if rows is not None and len(array) != rows:
        raise InputError(f"{name} has {len(array)} values for {rows} rows")
    require(np.isfinite(array), name, array, "a finite number")
    return array


def flags(name: str, values: ArrayLike, rows: int) -> Mask:
    """`values` as an array of booleans."""
    array = column(name, values, rows)
    require((array == 0) | (array == 1), name, array, "true or false")
    return array == 1


def counted(count: ArrayLike, rows: int, most: float = 1e15) -> Floats:
    """How many each row stands for."""
    counts = column("count", count, rows)
    require((counts >= 0) & (counts == np.floor(counts)), "count", counts, "a whole number, 0 or more")
    require(counts <= most, "count", counts, f"at most {most:g}")
    return counts


def signed(name: str, value: Any, above: float = -math.inf) -> float:
    """One finite number, which may be negative, as a temperature may."""
    real = isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool)
    if not (real and value == value and above < value < 1e308):
        bound = f" above {above:g}" if above > -math.inf else ""
        raise InputError(f"{name} must be a finite number{bound}, not {value!r}")
    return float(value)


def require(holds: Mask, name: str, values: Floats, wanted: str) -> None:
    """Raise a RowError for the rows where `holds` is false."""
    if not holds.all():
        rows = np.flatnonzero(~holds).tolist()
        raise RowError({row: f"{name} must be {wanted}, not {values[row]:g}" for row in rows})
