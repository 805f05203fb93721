"""The difference between each gate's two branches, with no digit lost.

Far from a network's weak spots a cable may change an unreliability of 1e-18 by 1e-90. No float holds
that difference, so the unreliabilities are worked out again as long binary fractions: rows of 30-bit
digits, the units first. A condition's chance may stay rounded, which only amounts to a rounded input.
"""

import math

import numpy as np

from netrel.engine.arrays import Floats, UInt32s
from netrel.engine.diagram.passes import GateRows, Numbers
from netrel.engine.jit import inline, kernel

BITS = 30
_MASK = (1 << BITS) - 1


@inline
def _split(chance: float) -> tuple[int, int, int, int]:
    """The place of the first digit of `chance` that can be above 0, and the three digits from there."""
    place = max(-math.frexp(chance)[1] // BITS + 1, 0)
    rest = math.ldexp(chance, place * BITS)
    first = int(rest)
    rest = (rest - first) * (1 << BITS)
    return place, first, int(rest), int((rest - int(rest)) * (1 << BITS))


@kernel
def long_gaps(gates: GateRows, steps: UInt32s, registers: int, p: Numbers, q: Numbers, digits: int) -> Floats:
    """Each gate's low unreliability less its high one. `steps` are the gates' registers, as in a Program."""
    values, gaps = np.zeros((registers, digits), np.int32), np.empty(len(gates))
    gap = np.zeros(digits + 2, np.int64)  # behind two zeros
    for signal in range(len(p) - len(gates)):
        place, first, second, third = _split(min(p[signal], q[signal]))
        sign = 1 if q[signal] <= p[signal] else -1
        values[signal, 0] = sign < 0
        for offset, digit in enumerate((first, second, third)):
            if place + offset < digits:
                values[signal, place + offset] += sign * digit

    known, place, first, second, third = np.int64(-1), 0, 0, 0, 0
    for index in range(len(gates)):
        condition = np.int64(gates[index][0])
        if condition != known:
            known = condition
            place, first, second, third = _split(min(p[condition], q[condition]))
        high, low, result = values[steps[index, 1]], values[steps[index, 2]], values[steps[index, 3]]
        # A digit may be negative. Carrying leaves all but the first non-negative, as the gap's must be.
        carry, total = 0, 0.0
        for at in range(digits - 1, -1, -1):
            carry += low[np.uint64(at)] - high[np.uint64(at)]
            gap[np.uint64(at + 2)] = carry & _MASK
            total = total * 2.0**-BITS + (carry & _MASK)
            carry >>= BITS
        if carry:  # below zero, by the rounding of the last digit
            total = 0.0
            for at in range(digits):
                gap[at + 2] = 0
        gaps[index] = total

        # Start from the likelier branch, and move towards the other by the smaller chance.
        base, sign = (high, 1) if q[condition] <= p[condition] else (low, -1)
        carry = 0
        for at in range(digits - 1, -1, -1):
            carry += base[np.uint64(at)]
            if at >= place:
                near = np.uint64(at - place)
                carry += sign * (
                    third * gap[near] + second * gap[near + np.uint64(1)] + first * gap[near + np.uint64(2)]
                )
            result[np.uint64(at)] = carry & _MASK if at else carry
            carry >>= BITS
    return gaps
