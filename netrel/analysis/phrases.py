"""Wording that the analyses over time share."""

from collections.abc import Sequence

from netrel.errors import listing
from netrel.network.components import Component


def lacking(parts: Sequence[Component]) -> str:
    """Components by kind, to open an error with."""
    kinds = dict.fromkeys(part.kind for part in parts)
    return ", ".join(f"{kind} {listing(part.name for part in parts if part.kind == kind)}" for kind in kinds)
