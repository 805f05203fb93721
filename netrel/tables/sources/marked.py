"""Numbers of which a workbook knows more than their value, such as a unit in their format."""

import re
from dataclasses import dataclass

MARK = "\ue001"
"""Starts each field of the text that carries a marked number through the parser."""

_LITERAL = r'"[^"]*"|\\.|[ ‰]'
_WITH_UNIT = re.compile(rf"(?:General|[#0?,. ]*[#0?](?:E[+-]0+)?)((?:{_LITERAL}|_.)+)", re.IGNORECASE)


@dataclass(frozen=True)
class Marked:
    """A numeric cell, and what else the workbook says about it."""

    value: float
    unit: str = ""
    """What the cell's format shows after the number."""
    is_unsure: bool = False
    """Whether it is a formula's 0 that may never have been calculated."""

    def __str__(self) -> str:
        return str(self.value)


def as_text(value: bytes, unit: bytes = b"", is_unsure: bool = False) -> bytes:
    return MARK.encode().join((b"", value, b"?" if is_unsure else b"", unit))


def restored(cell: object) -> object:
    """The marked number that `as_text` stands for. Any other cell stays as it is."""
    if not isinstance(cell, str) or not cell.startswith(MARK) or cell.count(MARK) != 3:
        return cell
    _, value, unsure, unit = cell.split(MARK)
    return Marked(float(value), unit, bool(unsure))


def unit_shown(number_format: str) -> str:
    """The text that a format puts after a number, unless it also scales the number.

    >>> [unit_shown(code) for code in ('0.0"%"', '#,##0 "m";-0', "0.0%", '0.0,"km"', 'h" h"')]
    ['%', 'm', '', '', '']
    """
    found = _WITH_UNIT.fullmatch(re.sub(r"\[[^\]]*\]", "", number_format[:255]).split(";")[0])
    return re.sub(r'_.|["\\]', "", found[1]).strip() if found else ""
