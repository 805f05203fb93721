"""Polynomials as plain dictionaries of terms, which are far cheaper to build than SymPy expressions."""

import decimal
import math
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import chain, groupby
from typing import Any

from netrel.network.network import Network
from netrel.symbolic.names import text_name

Term = tuple[int, ...]
"""The factors, as sorted places in `net.components`. A squared factor is there twice."""
Terms = dict[Term, Any]
"""Each term's coefficient, an integer or a fraction, and never 0."""

EXACT = decimal.Context(prec=decimal.MAX_PREC, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
"""Under this context, sums and products of decimals are never rounded."""


def add(total: Terms, terms: Terms, sign: int = 1) -> Terms:
    """Add `terms` to `total`, in place."""
    for term, coefficient in terms.items():
        if merged := total.get(term, 0) + sign * coefficient:
            total[term] = merged
        else:
            del total[term]
    return total


def multiply(factors: Iterable[Terms]) -> Terms:
    """The expanded product. Lone terms are joined in one go, so that a long product takes linear time."""
    lone: list[tuple[Term, Any]] = []
    several = []
    for factor in factors:
        if len(factor) == 1:
            lone += factor.items()
        else:
            several.append(factor)
    total = {tuple(sorted(chain.from_iterable(term for term, _ in lone))): math.prod(c for _, c in lone)}
    for factor in sorted(several, key=len):
        before, total = total, {}
        for term, scale in before.items():
            add(total, {tuple(sorted(term + other)): scale * c for other, c in factor.items()})
    return total


def product(factors: list[Any]) -> Any:
    """Multiply in pairs while there are many: exact numbers grow, and one by one would be quadratic."""
    while len(factors) > 64:
        factors = [math.prod(factors[start : start + 2]) for start in range(0, len(factors), 2)]
    return math.prod(factors)


def exact_chances(net: Network) -> list[Decimal | None]:
    """Each component's reliability as typed. The smaller of p and q carries the digits."""
    pairs = [part.chances for part in net.components.values()]
    return [
        pair and (Decimal(str(pair[0])) if pair[0] < pair[1] else EXACT.subtract(1, Decimal(str(pair[1]))))
        for pair in pairs
    ]


def exact_value(terms: Terms, chances: Sequence[Decimal | None]) -> Decimal | None:
    """The value with no rounding at all, or None if a factor has no failure law."""
    missing = {place for place, chance in enumerate(chances) if chance is None}
    if missing and not all(map(missing.isdisjoint, terms)):
        return None
    with decimal.localcontext(EXACT):
        return sum((c * product([chances[place] for place in term]) for term, c in terms.items()), Decimal(0))


def term_text(term: Term, names: Sequence[str]) -> str:
    """One term, such as `A^2*B`."""
    powers = ((text_name(names[place]), len(list(repeats))) for place, repeats in groupby(term))
    return "*".join(name if power == 1 else f"{name}^{power}" for name, power in powers) or "1"


def sum_text(terms: Mapping[Term, int], written: Sequence[str]) -> str:
    """A sum of terms with positive coefficients and no squares, from names that are already `written`."""
    pieces = []
    for term in sorted(sorted(terms), key=len):
        factors = "*".join([written[place] for place in term])
        pieces.append(f"{terms[term]}*{factors}" if terms[term] > 1 else factors or "1")
    return " + ".join(pieces) or "0"
