"""The expanded formula and the signed sums, from the subgraphs' tables of terms."""

from collections.abc import Sequence

from netrel.network.network import Network
from netrel.symbolic.formula.lines import FLOATS, Expression, Line, Names, add, multiply, term, value_of
from netrel.symbolic.sums.expansion import alternating_terms, enumerated
from netrel.symbolic.sums.signed_sums import signed_sums
from netrel.symbolic.terms import Terms

_LARGEST_TOTAL = 1_000
"""Of an alternating sum's terms, without their signs. Up to there, rounding errors stay near 1e-13."""


def expanded(net: Network) -> Expression:
    return _sum(alternating_terms(enumerated(net)), list(net.components))


def by_sums(net: Network, result: str, names: Names) -> list[Line]:
    """S0, S1, … and their alternating total. A large station's are products of its subsystems' sums."""
    components = list(net.components)
    lines = []
    for each in signed_sums(net, check=False).sums:
        products = [[_sum(terms, components) for terms in factors] for factors in each._expansion.products]
        lines.append((names.new(f"S{each.loops}"), add(*(multiply(*factors) for factors in products))))
    return [*lines, (result, add(*(term((-1) ** k, name) for k, (name, _) in enumerate(lines))))]


def cancels(lines: Sequence[Line]) -> bool:
    """Whether floating point would lose digits that matter. It is worst where every reliability is 1."""
    unsigned = {**FLOATS, "-": abs}
    totals: dict[str, int] = {}
    for name, expression in lines:
        totals[name] = value_of(expression, lambda symbol: totals.get(symbol, 1), unsigned)
    return totals[lines[-1][0]] > _LARGEST_TOTAL


def _sum(terms: Terms, components: Sequence[str]) -> Expression:
    ordered = sorted(sorted(terms), key=len)
    return add(*(term(terms[key], *map(components.__getitem__, key)) for key in ordered))
