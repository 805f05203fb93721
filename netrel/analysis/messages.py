"""Name the components that an analysis refuses, or warns of."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context

from netrel.errors import listing
from netrel.network.components import Component
from netrel.wording import figure


def named_by_kind(parts: Sequence[Component]) -> str:
    """The opening of a message, such as "cable A, B, risk trench"."""
    names: dict[str, list[str]] = {}
    for part in parts:
        names.setdefault(part.kind, []).append(part.name)
    return ", ".join(f"{kind} {listing(own)}" for kind, own in names.items())


def at_most(error: float) -> str:
    """An error to two digits, rounded up so that it still holds.

    >>> at_most(1.201e-9), at_most(0.0)
    ('1.3e-9', '0')
    """
    return figure(float(Context(prec=2, rounding=ROUND_CEILING).create_decimal(repr(float(error)))), 2)


def bounded(claim: str) -> str:
    """The line of a result that rests on a diagram of the likely states."""
    return f"past the exact method, so unlikely states are left out: {claim}"
