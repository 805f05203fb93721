"""Checked columns of numbers, for functions that take a table as several arrays."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from netrel.errors import InputError, RowError


def column(name: str, values: object, rows: int | None = None) -> Any:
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


def flags(name: str, values: ArrayLike, rows: int) -> Any:
    """`values` as an array of booleans."""
    array = column(name, values, rows)
    require((array == 0) | (array == 1), name, array, "true or false")
    return array == 1


def require(holds: Any, name: str, values: Any, wanted: str) -> None:
    """Raise a RowError for the rows where `holds` is false."""
    if not holds.all():
        rows = np.flatnonzero(~holds).tolist()
        raise RowError({row: f"{name} must be {wanted}, not {values[row]:g}" for row in rows})
