"""Compare a polynomial with the engine at random points, in exact arithmetic modulo a large prime."""

import random
from collections.abc import Callable, Sequence
from decimal import Decimal

from netrel.engine.compiler import compile_problem
from netrel.network.network import Network
from netrel.network.to_problem import problem_of
from netrel.symbolic.terms import EXACT, Terms, exact_chances

PRIME = 2**127 - 1
"""Two different polynomials of degree d agree at a random point with probability at most d / PRIME."""


class _Residue(int):
    """An integer whose products stay below PRIME."""

    __slots__ = ()

    def __add__(self, other: int) -> "_Residue":
        return _Residue(int.__add__(self, other))

    def __mul__(self, other: int) -> "_Residue":
        return _Residue(int.__mul__(self, other) % PRIME)

    __radd__, __rmul__ = __add__, __mul__


def agrees_with_engine(
    net: Network, polynomial: Callable[[Sequence[int]], int] | None, reliability: Decimal | None = None
) -> bool:
    """Whether the engine gives `polynomial` at a seeded point, and `reliability` at the model's own."""
    diagram = compile_problem(problem_of(net))

    def gives(point: list[int], value: int) -> bool:
        works, _ = diagram.fold([_Residue(p) for p in point], [_Residue(1 - p) for p in point])
        return (works - value) % PRIME == 0

    rng = random.Random(0)
    point = [rng.randrange(PRIME) for _ in net.components]
    if polynomial and not gives(point, polynomial(point)):
        return False
    if reliability is None:
        return True
    # A component with no law is in no term, or there would be no reliability: any value serves for it.
    return gives([_residue(chance or Decimal(0)) for chance in exact_chances(net)], _residue(reliability))


def value_at(terms: Terms, point: Sequence[int]) -> int:
    """The residue of a polynomial with whole coefficients."""
    return sum(c * residue_product([point[place] for place in term]) for term, c in terms.items()) % PRIME


def residue_product(factors: Sequence[int]) -> int:
    result = 1
    for factor in factors:
        result = result * factor % PRIME
    return result


def _residue(value: Decimal) -> int:
    exponent = int(value.as_tuple().exponent)
    return int(EXACT.remainder(EXACT.scaleb(value, -exponent), PRIME)) * pow(10, exponent, PRIME) % PRIME
