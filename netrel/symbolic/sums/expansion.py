"""The signed sums as data: enumerated for a network, convolved for networks in series."""

import decimal
import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from netrel.network.network import Network
from netrel.symbolic.sums.residues import value_at
from netrel.symbolic.sums.subgraphs import subgraphs
from netrel.symbolic.terms import EXACT, Term, Terms, add, exact_chances, exact_value, multiply, sum_text

if TYPE_CHECKING:
    import sympy

MAX_EXPANDED = 10_000
"""With more subgraphs than this, the sums of networks in series stay products of their parts' sums."""


@dataclass(frozen=True)
class Expansion:
    """One Sk: the sum of `products`, each a list of polynomials to multiply. Usually there is just one.

    A sum that was counted without listing its subgraphs has subgraphs but no products.
    """

    products: list[list[Terms]]
    subgraphs: int
    value: Decimal | None

    @property
    def listed(self) -> bool:
        return bool(self.products) or not self.subgraphs

    def expanded(self) -> Terms:
        if len(self.products) == 1 == len(self.products[0]):
            return self.products[0][0]
        total: Terms = {}
        for factors in self.products:
            add(total, multiply(factors))
        return total

    def text(self, written: Sequence[str]) -> str:
        def factor(terms: Terms, alone: bool) -> str:
            return sum_text(terms, written) if alone or len(terms) == 1 else f"({sum_text(terms, written)})"

        return (
            " + ".join("*".join(factor(terms, len(each) == 1) for terms in each) for each in self.products)
            or "0"
        )

    def expression(self, names: Sequence[str]) -> "sympy.Expr":
        """The SymPy expression. The terms are already merged, so they only need SymPy's own order."""
        import sympy

        def polynomial(terms: Terms) -> "sympy.Expr":
            used = sorted({place for term in terms for place in term}, key=names.__getitem__)
            symbols = [sympy.Symbol(names[place]) for place in used]
            rank = {place: index for index, place in enumerate(used)}
            rows = []
            for term, c in terms.items():
                # SymPy orders products by length and then factor by factor, with a number ahead of symbols.
                order = sorted([rank[place] for place in term])
                factors = [symbols[index] for index in order]
                if c > 1:
                    order.insert(0, c - self.subgraphs - 1)  # below 0, and so below every rank
                    factors.insert(0, sympy.Integer(c))
                rows.append((len(order), order, sympy.Mul._from_args(factors, True)))
            return sympy.Add._from_args([written for _, _, written in sorted(rows)], True)

        parts = [[polynomial(terms) for terms in factors] for factors in self.products]
        if len(parts) == 1 == len(parts[0]):
            return parts[0][0]
        return sympy.Add(*(sympy.Mul(*factors) for factors in parts))


def enumerated(net: Network) -> list[Expansion]:
    """S0, S1, … from the list of subgraphs."""
    found = subgraphs(net)
    place = {name: index for index, name in enumerate(net.components)}.__getitem__
    sums: list[Counter[Term]] = [Counter() for _ in range(found[-1].loops + 1 if found else 1)]
    for loops, _, components in found:
        sums[loops][tuple(sorted(map(place, components)))] += 1
    chances = exact_chances(net)
    return [Expansion([[dict(terms)]], terms.total(), exact_value(terms, chances)) for terms in sums]


class _Factor(NamedTuple):
    """One Sk of one of the networks in series, with its terms numbered as in the whole."""

    loops: int
    terms: Terms
    subgraphs: int
    value: Decimal | None


def _factor(loops: int, own: Expansion, places: Sequence[int]) -> _Factor:
    terms = {tuple(sorted([places[old] for old in term])): c for term, c in own.expanded().items()}
    return _Factor(loops, terms, own.subgraphs, own.value)


def _sum_of_products(choices: Sequence[Sequence[_Factor]]) -> Expansion:
    value = None
    if all(factor.value is not None for choice in choices for factor in choice):
        with decimal.localcontext(EXACT):
            value = Decimal(sum(math.prod(factor.value or 0 for factor in choice) for choice in choices))
    return Expansion(
        products=[[factor.terms for factor in choice] for choice in choices],
        subgraphs=sum(math.prod(factor.subgraphs for factor in choice) for choice in choices),
        value=value,
    )


def convolved(net: Network, parts: Sequence[tuple[Network, list[Expansion]]]) -> list[Expansion]:
    """The sums of `net`, which is `parts` in series: a subgraph is one from each part, and loops add up."""
    place = {name: index for index, name in enumerate(net.components)}
    numbered = []
    for part, sums in parts:
        places = [place[name] for name in part.components]
        numbered.append([_factor(loops, each, places) for loops, each in enumerate(sums) if each.subgraphs])
    groups = defaultdict(list)
    for choice in product(*numbered):
        groups[sum(factor.loops for factor in choice)].append(choice)
    result = [_sum_of_products(groups[loops]) for loops in range(max(groups, default=0) + 1)]
    if sum(each.subgraphs for each in result) > MAX_EXPANDED:
        return result
    return [Expansion([[each.expanded()]], each.subgraphs, each.value) for each in result]


def alternating_terms(sums: Sequence[Expansion]) -> Terms:
    """S0 − S1 + S2 − …, expanded."""
    total: Terms = {}
    for loops, each in enumerate(sums):
        add(total, each.expanded(), (-1) ** loops)
    return total


def alternating_value(sums: Sequence[Expansion]) -> Decimal | None:
    """S0 − S1 + S2 − … at the model's own reliabilities."""
    values = [each.value for each in sums if each.value is not None]
    if len(values) < len(sums):
        return None
    with decimal.localcontext(EXACT):
        return Decimal(sum(values[::2]) - sum(values[1::2]))


def alternating_residue(sums: Sequence[Expansion], point: Sequence[int]) -> int:
    """S0 − S1 + S2 − … at a point, modulo the prime."""
    shared = {id(terms): terms for each in sums for factors in each.products for terms in factors}
    values = {key: value_at(terms, point) for key, terms in shared.items()}
    return sum(
        (-1) ** loops * math.prod(values[id(terms)] for terms in factors)
        for loops, each in enumerate(sums)
        for factors in each.products
    )
