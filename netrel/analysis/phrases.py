"""Wording that the analyses over time share."""

import math
from collections.abc import Sequence

from netrel.errors import listing
from netrel.network.components import Component
from netrel.results import cell


def lacking(parts: Sequence[Component]) -> str:
    """Components by kind, to open an error with."""
    kinds = dict.fromkeys(part.kind for part in parts)
    return ", ".join(f"{kind} {listing(part.name for part in parts if part.kind == kind)}" for kind in kinds)


def chance(works: float, fails: float, digits: int = 6) -> str:
    """A chance of working, with enough digits to show three of its distance from 1."""
    if 0 < fails < 1e-10:
        return f"1 - {fails:.3g}"
    return f"{works:.{max(digits, 2 - math.floor(math.log10(fails or 1)))}g}"


def years(time: float, digits: int = 6) -> str:
    if not math.isfinite(time):
        return cell(time)
    shown = format(float(f"{time:.{digits}g}"), "g")
    return f"{shown} year" + "s" * (shown != "1")
