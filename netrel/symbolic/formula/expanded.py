"""The expanded formula and the signed sums, from the subgraphs' tables of terms."""

from collections.abc import Mapping, Sequence

from netrel.errors import LimitError, warnings_heard
from netrel.network.network import Network
from netrel.network.station import Station
from netrel.symbolic.formula.lines import FLOATS, Expression, Line, Names, add, multiply, term, value_of
from netrel.symbolic.sums.expansion import Expansion, alternating_terms, enumerated
from netrel.symbolic.sums.signed_sums import signed_sums
from netrel.symbolic.terms import Terms

_LARGEST_TOTAL = 1_000
"""Of an alternating sum's terms, without their signs. Up to there, rounding errors stay near 1e-13."""


def expanded(net: Network) -> Expression:
    return _sum(alternating_terms(enumerated(net)), list(net.components))


def by_sums(net: Network, result: str, names: Names, label: str = "") -> list[Line]:
    """S0, S1, … and their alternating total. With the label X, they are called S0_X, S1_X, …."""
    components = list(net.components)
    lines = []
    for loops, each in enumerate(_listed_sums(net)):
        products = [[_sum(terms, components) for terms in factors] for factors in each.products]
        name = names.new(f"S{loops}_{label}" if label else f"S{loops}")
        lines.append((name, add(*(multiply(*factors) for factors in products))))
    return [*lines, (result, add(*(term((-1) ** k, name) for k, (name, _) in enumerate(lines))))]


def by_sums_of_ends(subsystems: Mapping[str, Network], result: str, names: Names) -> list[Line]:
    """A station: each end's sums and their total, and then F = F_X · F_CP · F_Y."""
    lines: list[Line] = []
    factors = []
    for label, part in subsystems.items():
        factors.append(names.new(f"F_{label}"))
        if label == "CP":  # a single component
            lines.append((factors[-1], expanded(part)))
        else:
            lines += by_sums(part, factors[-1], names, label)
    return [*lines, (result, multiply(*factors))]


def _listed_sums(net: Network) -> list[Expansion]:
    if not isinstance(net, Station):
        return enumerated(net)
    with warnings_heard(only=True):
        sums = [each._expansion for each in signed_sums(net, check=False).sums]
    if not all(each.listed for each in sums):
        raise LimitError("the signed sums have too many terms to list; use the factored form")
    return sums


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
