"""Check a formula of the user's own against a network."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from netrel.errors import LimitError
from netrel.network.network import Network
from netrel.network.outages import in_service
from netrel.network.to_problem import problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.symbolic.check.parsing import Program
from netrel.symbolic.sums.inclusion_exclusion import inclusion_exclusion
from netrel.symbolic.sums.residues import PRIME, agrees_with_engine, residue_product
from netrel.symbolic.terms import Terms, add, multiply, term_text

MAX_STEPS = 6_000_000
"""Factors written while a formula is expanded. A term counts as a few more."""
MAX_BITS = 10_000
"""The size of a coefficient."""
SHOWN = 50
"""Rows in the readable table."""


@dataclass(frozen=True)
class Difference(Result):
    """A term, with its coefficient in the network's polynomial and in the formula."""

    term: str
    expected: int
    given: int | Fraction

    def to_dict(self) -> dict[str, Any]:
        fits = isinstance(self.given, Fraction) and 1e-300 < abs(self.given) < 1e300
        return super().to_dict() | ({"given": float(self.given)} if fits else {})


@dataclass(frozen=True)
class FormulaCheck(Result):
    """`differences` is None when `method` is "engine": the polynomials were too large to expand."""

    agrees: bool
    method: str
    differences: tuple[Difference, ...] | None

    def _status(self) -> int:
        return int(not self.agrees)

    def _tables(self) -> list[TextTable]:
        how = "term by term" if self.differences is not None else "at a random point: too large to expand"
        tables = [TextTable("", (), [("formula agrees", self.agrees), ("compared", how)])]
        if self.differences:
            rest = f" (the first {SHOWN} are shown)" if len(self.differences) > SHOWN else ""
            rows = [list(row.to_dict().values()) for row in self.differences[:SHOWN]]
            title = f"Terms that differ: {len(self.differences):,}{rest}"
            tables.append(TextTable(title, ("term", "expected", "given"), rows))
        return tables


def check_formula(net: Network, formula: Any) -> FormulaCheck:
    """Whether `formula` is the network's reliability polynomial, and the terms that differ.

    `formula` is a SymPy expression whose symbols are named like the components, or text: numbers, names,
    `+ - * ^ **` and brackets. A name that is not a plain word goes in double quotes. Lines that read
    `name = expression` define sub-expressions, and the last line is the result. `A^2` is not `A`.

    If either side is too large to expand, they are compared exactly at a random point, with no list of
    terms. Raises InputError for a formula that cannot be read or names no component of the network.

    >>> net = Network("a", "b")
    >>> net.add_cable("A", "a", "b")
    >>> net.add_cable("B", "a", "b")
    >>> check_formula(net, "1 - (1 - A)*(1 - B)").agrees
    True
    >>> check_formula(net, "A + B").differences
    (Difference(term='A*B', expected=-1, given=0),)
    """
    problem_of(net := in_service(net))
    names = list(net.components)
    program = Program(formula, names)
    warn_if_disconnected(net)
    try:
        given, expected = _expand(program), inclusion_exclusion(net)
    except LimitError:
        return FormulaCheck(agrees_with_engine(net, partial(_residue, program)), "engine", None)
    differences = []
    for term in sorted(sorted(add(given.copy(), expected, -1)), key=len):
        c = given.get(term, 0)
        differences.append(
            Difference(term_text(term, names), expected.get(term, 0), int(c) if c.denominator == 1 else c)
        )
    return FormulaCheck(not differences, "inclusion-exclusion", tuple(differences))


def _expand(program: Program) -> Terms:
    """The formula's terms. The cost of each operation is bounded before it is done."""
    values: list[Terms] = []
    degrees: list[int] = []
    bits: list[int] = []
    left = MAX_STEPS
    for kind, operand in program.operations:
        value: Terms = {}
        if kind == "name":
            value, degree = {(operand,): 1}, 1
        elif kind == "number":
            value, degree = {(): operand} if operand else {}, 0
        else:
            places = [operand[0]] * operand[1] if kind == "^" else operand
            if kind == "+":
                degree, count = max(degrees[i] for i in places), sum(len(values[i]) for i in places)
                size = max(bits[i] for i in places)
            else:
                degree, count, size = sum(degrees[i] for i in places), 1, sum(bits[i] for i in places)
                for i in places:
                    count = min(count * (len(values[i]) or 1), MAX_STEPS)
            left -= count * (4 if kind == "+" else degree + 8) * (1 + size // 64) + len(places) // 4
            if left < 0 or size > MAX_BITS:
                raise LimitError("the formula is too large to expand")
            if kind == "+":
                for i in places:
                    add(value, values[i])
            else:
                value = multiply(values[i] for i in places)
        values.append(value)
        degrees.append(degree)
        bits.append(max(((c.numerator * c.denominator).bit_length() - 1 for c in value.values()), default=0))
    if bits[program.result] > MAX_BITS:
        raise LimitError("the formula is too large to expand")
    return values[program.result]


def _residue(program: Program, point: Sequence[int]) -> int:
    values: list[int] = []
    for kind, operand in program.operations:
        if kind == "name":
            value = point[operand]
        elif kind == "number":
            value = operand.numerator * pow(operand.denominator, -1, PRIME)
        elif kind == "^":
            value = pow(values[operand[0]], operand[1], PRIME)
        elif kind == "+":
            value = sum(values[place] for place in operand)
        else:
            value = residue_product([values[place] for place in operand])
        values.append(value % PRIME)
    return values[program.result]
