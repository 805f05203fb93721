"""Name the components that an analysis refuses, or warns of."""

from collections.abc import Sequence

from netrel.errors import listing
from netrel.network.components import Component


def named_by_kind(parts: Sequence[Component]) -> str:
    """The opening of a message, such as "cable A, B, risk trench"."""
    names: dict[str, list[str]] = {}
    for part in parts:
        names.setdefault(part.kind, []).append(part.name)
    return ", ".join(f"{kind} {listing(own)}" for kind, own in names.items())
