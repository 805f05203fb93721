"""The two passes over a diagram. They run on lists as plain Python, and on arrays under Numba."""

from typing import Any


def forward(gates: Any, p: Any, q: Any) -> None:
    """Fill in the reliability `p` and unreliability `q` of the gates, which are the last signals."""
    first = len(p) - len(gates)
    for index in range(len(gates)):
        condition, high, low = gates[index][0], gates[index][1], gates[index][2]
        works, fails = p[condition], q[condition]
        p[first + index], q[first + index] = (
            works * p[high] + fails * p[low],
            works * q[high] + fails * q[low],
        )


def backward(gates: Any, p: Any, q: Any, gaps: Any, slopes: Any, scales: Any) -> None:
    """Turn `slopes`, 1 at the root and 0 elsewhere, into the root's derivative by every signal.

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
        gap = gaps[index] if len(gaps) else size - (q[high] if q[low] < p[high] else p[low])
        slopes[condition] += slope * gap
        scales[condition] += slope * size
