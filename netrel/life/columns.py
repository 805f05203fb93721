"""Checked columns of numbers, for functions that take a table as several arrays."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from netrel.errors import InputError


class RowError(InputError):
    """Bad input in one row, counted from 0. Whoever read the rows from a file can name its line."""

    def __init__(self, row: int, problem: str) -> None:
        super().__init__(f"row {row + 1}: {problem}")
        self.row, self.problem = row, problem

    def __reduce__(self) -> tuple[type, tuple[int, str]]:
        return RowError, (self.row, self.problem)


def column(name: str, values: ArrayLike, rows: int | None = None) -> Any:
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
    """Raise a RowError for the first row where `holds` is false."""
    if not holds.all():
        row = int(np.argmin(holds))
        raise RowError(row, f"{name} must be {wanted}, not {values[row]:g}")
