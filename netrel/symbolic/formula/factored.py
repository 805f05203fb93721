"""Read a decision diagram as a formula with named sub-expressions."""

from collections import Counter
from collections.abc import Sequence

from netrel.engine.diagram.diagram import Diagram
from netrel.engine.problem import ALWAYS, FIRST_COMPONENT, NEVER
from netrel.symbolic.formula.lines import Expression, Line, Names, add, multiply, one_minus, size

_MOST_INLINE = 8
"""A sub-expression that is used once gets no name unless it holds more symbols than this."""


def factored(
    diagram: Diagram, inputs: Sequence[str], result: str, names: Names, stem: str = "G"
) -> list[Line]:
    """Lines that end in `result`. A gate reads `c·high + (1 − c)·low`.

    Since `high ≥ low`, the rounding error of `1 − c` is small beside the gate's value: even a tiny
    result keeps its digits.
    """
    first = FIRST_COMPONENT + diagram.components
    gates = live_gates(diagram)
    uses: Counter[int] = Counter()
    for signal, (condition, high, low) in gates.items():
        if high == ALWAYS and condition >= first > low >= FIRST_COMPONENT:
            condition, low = low, condition  # in parallel: write the shorter one twice
            gates[signal] = condition, high, low
        uses.update((condition, high) if low == NEVER else (condition, condition, high, low))
    # A run of series gates becomes one flat product, written at its outermost gate.
    inner = {
        factor
        for condition, high, low in gates.values()
        if low == NEVER
        for factor in (condition, high)
        if uses[factor] == 1 and factor in gates and gates[factor][2] == NEVER
    }
    written: dict[int, Expression] = dict(enumerate([0, 1, *inputs]))
    lines: list[Line] = []
    for signal, (condition, high, low) in gates.items():
        if signal in inner:
            continue
        if low == NEVER:
            factors, stack = [], [condition, high]
            while stack:
                if (factor := stack.pop()) in inner:
                    stack += gates[factor][:2]
                else:
                    factors.append(factor)
            expression = multiply(*(written[factor] for factor in sorted(factors)))
        else:
            works = written[condition]
            expression = add(multiply(works, written[high]), multiply(one_minus(works), written[low]))
        compound = isinstance(expression, tuple) and signal != diagram.root
        if compound and (uses[signal] > 1 or size(expression) > _MOST_INLINE):
            lines.append((names.numbered(stem), expression))
            expression = lines[-1][0]
        written[signal] = expression
    return [*lines, (result, written[diagram.root])]


def live_gates(diagram: Diagram) -> dict[int, Sequence[int]]:
    """The gates that the root depends on, by signal, in order."""
    gates = list(enumerate(diagram, FIRST_COMPONENT + diagram.components))
    live = {diagram.root}
    for signal, gate in reversed(gates):
        if signal in live:
            live.update(gate)
    return {signal: gate for signal, gate in gates if signal in live}


def dual(diagram: Diagram) -> Diagram:
    """The diagram whose every signal says that the same signal of `diagram` has failed."""
    swap = {NEVER: ALWAYS, ALWAYS: NEVER}
    gates = [(swap.get(c, c), swap.get(low, low), swap.get(high, high)) for c, high, low in diagram]
    return Diagram(diagram.components, gates, swap.get(diagram.root, diagram.root))
