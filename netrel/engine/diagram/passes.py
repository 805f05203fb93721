"""The two passes over a diagram. They run on lists as plain Python, and on arrays under Numba."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from netrel.engine.arrays import Floats, Int32s, UInt32s

GateRows: TypeAlias = "Sequence[Sequence[int]] | Int32s | UInt32s"
Numbers: TypeAlias = "list[Any] | Floats"
"""One for each signal or gate. A list may hold whatever can be added and multiplied."""


def forward(gates: GateRows, p: Numbers, q: Numbers) -> None:
    """Fill in the reliability `p` and unreliability `q` of the gates, which are the last signals."""
    first = len(p) - len(gates)
    for index in range(len(gates)):
        condition, high, low = gates[index][0], gates[index][1], gates[index][2]
        works, fails = p[condition], q[condition]
        p[first + index], q[first + index] = (
            works * p[high] + fails * p[low],
            works * q[high] + fails * q[low],
        )


def backward(
    gates: GateRows, p: Numbers, q: Numbers, gaps: Numbers, slopes: Numbers, scales: Numbers
) -> None:
    """Turn `slopes`, 1 at the root and 0 elsewhere, into the root's derivative by every signal.

    By the chain rule, a gate with the slope s adds s · R(condition) to its high branch's slope,
    s · Q(condition) to its low branch's, and s · (R(high) − R(low)) to its condition's.

    A gate's *gap* is how much its high branch is more reliable than its low one. Unless `gaps` gives
    them, they come from a subtraction, and `scales` receives what each slope would be had nothing
    cancelled: its rounding error is in proportion to that. Only conditions get one.
    """
    first = len(p) - len(gates)
    for index in range(len(gates) - 1, -1, -1):
        condition, high, low = gates[index][0], gates[index][1], gates[index][2]
        slope = slopes[first + index]
        slopes[high] += slope * p[condition]
        slopes[low] += slope * q[condition]
        size = min(q[low], p[high])  # of the two equal differences, take that of the smaller numbers
        if len(gaps):
            gap = gaps[index]
        elif q[low] < p[high]:
            gap = size - q[high]
        else:
            gap = size - p[low]
        slopes[condition] += slope * gap
        scales[condition] += slope * size
