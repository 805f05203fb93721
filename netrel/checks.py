"""Check one value that a user gave, and word the error if it is wrong."""

import math
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal

from netrel.errors import InputError


def number(field: str, value: object, *, positive: bool = False, most: float = math.inf) -> float:
    """`value` as a finite float from 0 (excluded if `positive`) to `most`."""
    if isinstance(value, bool) or not isinstance(value, float | int | Decimal | numbers.Real):
        raise InputError(f"{field} must be a number, not {value!r}")
    try:
        result = float(value)
    except OverflowError:
        raise InputError(f"{field} is too large a number") from None
    if not (math.isfinite(result) and 0 <= result <= most) or (positive and result == 0):
        if most < math.inf:
            wanted = f"above 0 and at most {most:g}" if positive else f"between 0 and {most:g}"
        else:
            wanted = "a finite number above 0" if positive else "a finite number, 0 or more"
        raise InputError(f"{field} must be {wanted}, not {result!r}")
    return result + 0.0  # turns -0.0 into 0.0


def whole(field: str, value: object, least: int, most: int | None = None) -> int:
    """`value` as an int from `least` to `most`."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        result = int(value)
        if result >= least and (most is None or result <= most):
            return result
    span = f"from {least}" if most is None else f"from {least} to {most:,}"
    raise InputError(f"{field} must be a whole number {span}, not {value!r}")


def text(key: str, value: object) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{key} must be text that is not empty, not {value!r}")
    return str(value)


def flag(key: str, value: object) -> bool:
    if is_list(value) or isinstance(value, float) or value not in (True, False):
        raise InputError(f"{key} must be true or false, not {value!r}")
    return bool(value)


def is_list(value: object) -> bool:
    """Whether `value` holds several items, as a list, tuple or array does."""
    several = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    return several and getattr(value, "ndim", 1) > 0
