"""The reliability polynomial: every component has the one reliability p."""

from collections.abc import Sequence
from itertools import accumulate

from netrel.arguments import argument
from netrel.engine.diagram.diagram import Diagram
from netrel.engine.problem import FIRST_COMPONENT, NEVER
from netrel.errors import LimitError
from netrel.symbolic.formula.factored import live_gates
from netrel.symbolic.formula.lines import Line, add, one_minus, power, term

MAX_TERMS = 2_000
MAX_STEPS = 100_000_000
"""Products of two coefficients."""

_LARGEST_COUNT = 10**280  # beyond it, a power of p could underflow in a term that matters


def _instead() -> str:
    return f"use the factored form ({argument('form', 'factored')})"


def coefficients(diagram: Diagram) -> tuple[int, list[int]]:
    """The lowest power of p, and the exact coefficients from there up. The last ones may be 0."""
    import numpy as np

    gates = live_gates(diagram)
    first = FIRST_COMPONENT + diagram.components
    powers = _powers(gates, first)
    last_use = {operand: signal for signal, gate in gates.items() for operand in gate}
    values = dict.fromkeys(range(first), np.array([1], dtype=object))
    values[NEVER] = np.array([0], dtype=object)
    for signal, (condition, high, low) in gates.items():
        total = np.zeros(len(powers[signal]), dtype=object)
        for branch, weighted, combine in (
            (high, True, np.add),
            (low, False, np.add),
            (low, True, np.subtract),
        ):
            if branch != NEVER:  # condition·high + low − condition·low
                part = values[branch]
                if weighted and condition >= first:
                    part = np.convolve(values[condition], part)
                start = powers[branch].start + weighted * powers[condition].start - powers[signal].start
                window = total[start : start + len(part)]
                combine(window, part, out=window)
        values[signal] = total
        for operand in {condition, high, low}:
            if last_use[operand] == signal:
                del values[operand]
    return powers[diagram.root].start, values[diagram.root].tolist()


def _powers(gates: dict[int, Sequence[int]], first: int) -> dict[int, range]:
    """The powers of p that each signal can hold. They give the work, before any of it is done."""
    powers = {signal: range(1) if signal < FIRST_COMPONENT else range(1, 2) for signal in range(first)}
    steps = 0
    for signal, (condition, high, low) in gates.items():
        own, up, down = powers[condition], powers[high], powers[low]
        start, stop = own.start + up.start, own[-1] + up.stop
        if low != NEVER:
            start, stop = min(start, down.start), max(stop, own[-1] + down.stop)
        powers[signal] = range(start, stop)
        steps += len(own) * (len(up) + len(down))
        if stop - start > MAX_TERMS:
            raise LimitError(f"the polynomial has more than {MAX_TERMS:,} terms; {_instead()}")
        if steps > MAX_STEPS:
            raise LimitError(f"the polynomial takes more than {MAX_STEPS:,} steps; {_instead()}")
    return powers


def in_powers(result: str, p: str, lowest: int, values: Sequence[int]) -> list[Line]:
    """`Σ a·p^k`."""
    return [(result, add(*(term(value, power(p, k)) for k, value in enumerate(values, lowest))))]


def in_states(result: str, p: str, lowest: int, values: Sequence[int]) -> list[Line]:
    """The same polynomial as `Σ N·p^k·(1 − p)^(n − k)`, where no N is negative, so nothing cancels."""
    counts = list(values)
    for end in range(len(counts), 1, -1):  # Horner's rule for p = x/(1 + x)
        counts[:end] = accumulate(counts[:end])
    if max(counts) > _LARGEST_COUNT:
        raise LimitError(f"the polynomial's coefficients are too large for floating point; {_instead()}")
    n = lowest + len(counts) - 1
    terms = (term(count, power(p, k), power(one_minus(p), n - k)) for k, count in enumerate(counts, lowest))
    return [(result, add(*terms))]
