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


def backward(gates: Any, p: Any, q: Any, slopes: Any) -> None:
    """Turn `slopes`, 1 at the root and 0 elsewhere, into the root's derivative by every signal."""
    first = len(p) - len(gates)
    for index in range(len(gates) - 1, -1, -1):
        condition, high, low = gates[index][0], gates[index][1], gates[index][2]
        slope = slopes[first + index]
        slopes[high] += slope * p[condition]
        slopes[low] += slope * q[condition]
        # The two differences are equal; that of the smaller numbers loses fewer digits.
        slopes[condition] += slope * (q[low] - q[high] if q[low] < p[high] else p[high] - p[low])
