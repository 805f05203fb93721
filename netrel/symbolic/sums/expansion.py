"""The signed sums as data: enumerated for a network, convolved for networks in series."""

import decimal
import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from typing import Any

from netrel.network.network import Network
from netrel.symbolic.sums.residues import value_at
from netrel.symbolic.sums.subgraphs import subgraphs
from netrel.symbolic.terms import EXACT, Terms, add, exact_chances, exact_value, multiply, sum_text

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

    def expression(self, names: Sequence[str]) -> Any:
        """The SymPy expression. The terms are already merged, so they only need SymPy's own order."""
        import sympy

        def polynomial(terms: Terms) -> Any:
            used = sorted({place for term in terms for place in term}, key=names.__getitem__)
            symbols = [sympy.Symbol(names[place]) for place in used]
            rank = {place: index for index, place in enumerate(used)}
            rows = []
            for term, c in terms.items():
                # SymPy orders products by length and then factor by factor, with a number ahead of symbols.
                row = [c - self.subgraphs - 1] * (c > 1) + sorted([rank[place] for place in term])
                factors = [sympy.Integer(c)] * (c > 1) + [symbols[index] for index in row[c > 1 :]]
                rows.append((len(row), row, sympy.Mul._from_args(factors, True)))
            return sympy.Add._from_args([row[2] for row in sorted(rows)], True)

        parts = [[polynomial(terms) for terms in factors] for factors in self.products]
        if len(parts) == 1 == len(parts[0]):
            return parts[0][0]
        return sympy.Add(*(sympy.Mul(*factors) for factors in parts))


def enumerated(net: Network) -> list[Expansion]:
    """S0, S1, … from the list of subgraphs."""
    found = subgraphs(net)
    place = {name: index for index, name in enumerate(net.components)}.__getitem__
    sums: list[Counter] = [Counter() for _ in range(found[-1].loops + 1 if found else 1)]
    for loops, _, components in found:
        sums[loops][tuple(sorted(map(place, components)))] += 1
    chances = exact_chances(net)
    return [Expansion([[dict(terms)]], terms.total(), exact_value(terms, chances)) for terms in sums]


def convolved(net: Network, parts: Sequence[tuple[Network, list[Expansion]]]) -> list[Expansion]:
    """The sums of `net`, which is `parts` in series: a subgraph is one from each part, and loops add up."""
    place = {name: index for index, name in enumerate(net.components)}
    numbered = []
    for part, sums in parts:
        new = [place[name] for name in part.components]
        numbered.append([
            (k, each, {tuple(sorted([new[old] for old in term])): c for term, c in each.expanded().items()})
            for k, each in enumerate(sums)
            if each.subgraphs
        ])  # fmt: skip
    groups = defaultdict(list)
    for choice in product(*numbered):
        groups[sum(k for k, _, _ in choice)].append(choice)
    result = []
    for loops in range(max(groups, default=0) + 1):
        values: list[list[Any]] = [[each.value for _, each, _ in choice] for choice in groups[loops]]
        with decimal.localcontext(EXACT):
            value: Any = (
                None if any(None in row for row in values) else sum(map(math.prod, values), Decimal(0))
            )
        count = sum(math.prod(each.subgraphs for _, each, _ in choice) for choice in groups[loops])
        result.append(
            Expansion([[terms for _, _, terms in choice] for choice in groups[loops]], count, value)
        )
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
    values: list[Any] = [each.value for each in sums]
    with decimal.localcontext(EXACT):
        return None if None in values else Decimal(sum(values[::2]) - sum(values[1::2]))


def alternating_residue(sums: Sequence[Expansion], point: Sequence[int]) -> int:
    """S0 − S1 + S2 − … at a point, modulo the prime."""
    shared = {id(terms): terms for each in sums for factors in each.products for terms in factors}
    values = {key: value_at(terms, point) for key, terms in shared.items()}
    return sum(
        (-1) ** loops * math.prod(values[id(terms)] for terms in factors)
        for loops, each in enumerate(sums)
        for factors in each.products
    )
