"""Turn the text of a table's cells into values."""

import re
from collections.abc import Iterable
from typing import Any, Literal

from netrel.dates import year_of
from netrel.errors import InputError

Kind = Literal["text", "texts", "number", "numbers", "flag", "date"]
"""What a column holds. The plural kinds are lists, their items separated by `|`.
A date becomes a year with a fraction."""

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks, point or comma, that these cells use in numbers where they can only be decimal."""
    return {
        "," if "," in item else "."
        for cell in cells
        for item in _items(cell)
        if ("." in item or "," in item) and _NUMBER.fullmatch(item) and not _MAYBE_THOUSANDS.fullmatch(item)
    }


def value_of(cell: str, kind: Kind, marks: set[str]) -> Any:
    """The value of a cell that is not empty, in a table that has shown the decimal `marks`.

    >>> value_of("0,92 | 0,88", "numbers", {","})
    [0.92, 0.88]
    """
    if kind == "text":
        return cell
    if kind == "texts":
        return [item for item in _items(cell) if item]
    if kind == "date":
        return year_of(cell)
    if kind == "number":
        return _number(cell, marks)
    if kind == "numbers":
        return [_number(item, marks) for item in _items(cell)]
    if cell.casefold() not in _FLAGS:
        raise InputError(f"expected true or false (or yes, no, 1, 0), not {cell!r}")
    return _FLAGS[cell.casefold()]


def _items(cell: str) -> list[str]:
    return [item.strip() for item in cell.split("|")]


def _number(cell: str, marks: set[str]) -> float:
    if not _NUMBER.fullmatch(cell):
        raise InputError(f"expected a plain number, with no unit or thousands separator, not {cell!r}")
    if _MAYBE_THOUSANDS.fullmatch(cell) and marks != {cell[-4]}:
        whole = cell[:-4] + cell[-3:]
        raise InputError(
            f"{cell!r} may be a decimal or thousands; write {whole} for thousands, {cell}0 for a decimal"
        )
    return float(cell.replace(",", "."))
