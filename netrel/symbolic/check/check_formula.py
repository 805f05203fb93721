"""Check a formula of the user's own against a network."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

from netrel.errors import LimitError
from netrel.network.network import Network
from netrel.network.outages import in_service
from netrel.network.to_problem import problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.symbolic.check.parsing import Program
from netrel.symbolic.sums.inclusion_exclusion import inclusion_exclusion
from netrel.symbolic.sums.residues import PRIME, agrees_with_engine, residue_product
from netrel.symbolic.terms import Terms, add, multiply, term_text

if TYPE_CHECKING:
    import sympy

MAX_STEPS = 6_000_000
"""Factors written while a formula is expanded. A term counts as a few more."""
MAX_BITS = 10_000
"""The size of a coefficient."""
SHOWN = 50
"""Rows in the readable table."""


@dataclass(frozen=True)
class Difference(Result):
    """A term, with its coefficient in the network's polynomial and in the formula.

    Attributes
    ----------
    term : str
        The product of components, such as `A*B`.
    expected : int
        Its coefficient in the network's polynomial.
    given : int or Fraction
        Its coefficient in the formula.
    """

    term: str
    expected: int
    given: int | Fraction

    def to_dict(self) -> dict[str, Any]:
        """The difference as JSON data.

        Returns
        -------
        dict
            Its `term`, `expected` and `given`. A fraction becomes a float, or text if no float can hold it.
        """
        fits = isinstance(self.given, Fraction) and 1e-300 < abs(self.given) < 1e300
        return super().to_dict() | ({"given": float(self.given)} if fits else {})


@dataclass(frozen=True)
class FormulaCheck(Result):
    """The verdict of `check_formula`.

    Attributes
    ----------
    agrees : bool
        Whether the formula is the network's reliability polynomial.
    method : str
        "inclusion-exclusion" if they were compared term by term, or "engine" if at a random point.
    differences : tuple of Difference, or None
        The terms that differ, shortest first. None if the polynomials were too large to expand.
    """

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


def check_formula(net: Network, formula: "str | float | sympy.Expr | sympy.Poly") -> FormulaCheck:
    """Whether `formula` is the network's reliability polynomial, and the terms that differ.

    Both are expanded and compared term by term, so `A^2` is not `A`. If either is too large to expand, they
    are compared exactly at a random point modulo the prime 2^127 − 1, with no list of terms. A wrong
    polynomial of degree d agrees at no more than d in 2^127 − 1 of such points.

    Parameters
    ----------
    net : Network
        The network, with its sources and targets. It needs no failure laws.
    formula : str or sympy.Expr
        A SymPy expression whose symbols are named like the components, or text: numbers, names, `+ - * ^
        **` and brackets. A name that is not a plain word goes in double quotes. Lines that read `name =
        expression` define sub-expressions, and the last line is the result. Text is never run as code.

    Returns
    -------
    FormulaCheck
        The verdict, and the terms that differ.

    Raises
    ------
    InputError
        If the formula cannot be read, or has a name that is no component of the network.
    LimitError
        If the network is too large for the exact engine as well.

    References
    ----------
    Schwartz, "Fast Probabilistic Algorithms for Verification of Polynomial Identities", 1980.

    Examples
    --------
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
        coefficient = given.get(term, 0)
        if coefficient.denominator == 1:
            coefficient = int(coefficient)
        differences.append(Difference(term_text(term, names), expected.get(term, 0), coefficient))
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
