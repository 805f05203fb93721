"""A formula as lines `name = expression`: plain tuples, far lighter than SymPy.

An expression is a name, a number that is not negative, or `(operator, *operands)`. The operators are
`+` and `*` (any number of operands), `-`, `exp`, `log` and `erfc` (one), and `/`, `^`, `max` and `min` (two).
An expression may be very wide, but is never deep, so the functions that walk it can recurse.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from netrel.network.components import Component
from netrel.results import cell
from netrel.symbolic.sums.matrices import Matrix

if TYPE_CHECKING:
    import sympy

Expression = str | int | float | tuple
Line = tuple[str, Expression]
Arithmetic = Mapping[str, Callable[..., Any]]


@dataclass(frozen=True)
class Listing:
    """All that an export needs. In each list of lines, the last is the result."""

    lines: Sequence[Line]
    """The formula as a reader sees it."""
    code: Callable[[], Sequence[Line]] | None
    """The same value in a form that is safe in floating point, where `lines` is not."""
    failure: Callable[[], Sequence[Line]] | None
    """The unreliability, in which a component's name stands for its unreliability."""
    components: Mapping[str, Component]
    variable: str | None
    """The name of p or t."""
    years: float | None
    """The model's horizon, if the variable is time."""
    horizon: float
    """The years over which the components' reliabilities hold, in any form."""
    notes: Sequence[str]
    matrices: Sequence[Matrix] = ()
    """Connection matrices, which text and LaTeX show after the formula."""

    def program(self) -> Sequence[Line]:
        return self.code() if self.code else self.lines

    def inputs(self) -> list[str]:
        """The components whose reliability the program needs, in the model's order."""
        lines = self.program()
        free = used(lines) - {name for name, _ in lines}
        return [name for name in self.components if name in free]


def describe(part: Component) -> str:
    """What a component is, for a legend."""
    if part.kind != "cable":
        return "node" if part.kind == "node" else "shared risk"
    start, end = map(cell, map(str, part.ends))
    return f"one-way cable from {start} to {end}" if part.one_way else f"cable between {start} and {end}"


class Names:
    """Hands out names that no component has, by adding underscores where needed."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._counts: Counter[str] = Counter()

    def new(self, name: str) -> str:
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        return name

    def numbered(self, stem: str) -> str:
        self._counts[stem] += 1
        return self.new(f"{stem}{self._counts[stem]}")


def add(*terms: Expression) -> Expression:
    kept = [term for term in terms if term != 0]
    if len(kept) > 1:
        return ("+", *kept)
    return kept[0] if kept else 0


def multiply(*factors: Expression) -> Expression:
    kept = [factor for factor in factors if factor != 1]
    if 0 in kept:
        return 0
    if len(kept) > 1:
        return ("*", *kept)
    return kept[0] if kept else 1


def term(coefficient: float, *factors: Expression) -> Expression:
    """A product with a coefficient of either sign."""
    product = multiply(abs(coefficient), *factors)
    return ("-", product) if coefficient < 0 and product != 0 else product


def power(base: Expression, exponent: float) -> Expression:
    if exponent == 0:
        return 1
    return base if exponent == 1 else ("^", base, exponent)


def one_minus(value: Expression) -> Expression:
    return ("+", 1, ("-", value))


def size(expression: Expression) -> int:
    """How many names and numbers it holds."""
    return sum(map(size, expression[1:])) if isinstance(expression, tuple) else 1


def used(lines: Iterable[Line]) -> set[str]:
    """The names on the right-hand sides."""
    found, stack = set(), [expression for _, expression in lines]
    while stack:
        item = stack.pop()
        if isinstance(item, tuple):
            stack += item[1:]
        elif isinstance(item, str):
            found.add(item)
    return found


def runs(operands: Iterable[Expression], most: int) -> Iterator[list[Expression]]:
    """Consecutive operands, in groups whose size is at most `most` unless one operand is larger."""
    group: list[Expression] = []
    total = 0
    for operand in operands:
        own = size(operand)
        if group and total + own > most:
            yield group
            group, total = [], 0
        group.append(operand)
        total += own
    yield group


def shortened(lines: Sequence[Line], taken: Iterable[str], most: int = 120) -> list[Line]:
    """The same lines, with parts of long sums and products named: compilers and cells have limits."""
    names = Names([*taken, *(name for name, _ in lines)])
    result: list[Line] = []

    def named(expression: Expression) -> str:
        result.append((names.numbered("T"), expression))
        return result[-1][0]

    def cut(expression: Expression) -> Expression:
        if not isinstance(expression, tuple) or size(expression) <= most:
            return expression
        operator, operands = expression[0], [cut(operand) for operand in expression[1:]]
        while operator in "+*" and len(groups := list(runs(operands, most))) > 1:
            operands = [named((operator, *group) if len(group) > 1 else group[0]) for group in groups]
        return (operator, *operands)

    for name, expression in lines:
        result.append((name, cut(expression)))  # after the parts that cut() names
    return result


FLOATS: Arithmetic = {
    "+": lambda *terms: sum(terms),
    "*": lambda *factors: math.prod(factors),
    "-": lambda value: -value,
    "/": lambda top, bottom: top / bottom,
    "^": pow,
    "exp": math.exp,
    "log": math.log,
    "erfc": math.erfc,
    "max": max,
    "min": min,
}


def value_of(expression: Expression, lookup: Callable[[str], Any], arithmetic: Arithmetic = FLOATS) -> Any:
    if isinstance(expression, tuple):
        return arithmetic[expression[0]](*[value_of(item, lookup, arithmetic) for item in expression[1:]])
    return lookup(expression) if isinstance(expression, str) else expression


def to_sympy(expression: Expression) -> "sympy.Expr":
    import sympy

    arithmetic: Arithmetic = {
        **FLOATS,
        "+": sympy.Add,
        "*": sympy.Mul,
        "/": lambda top, bottom: sympy.Mul(top) / bottom,
        "^": sympy.Pow,
        "exp": sympy.exp,
        "log": sympy.log,
        "erfc": sympy.erfc,
        "max": sympy.Max,
        "min": sympy.Min,
    }
    return sympy.Add(value_of(expression, sympy.Symbol, arithmetic))  # Add turns a bare number into SymPy's
