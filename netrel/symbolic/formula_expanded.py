"""The expanded formula and the signed sums, from the list of subgraphs."""

from collections import Counter

from netrel.network.network import Network
from netrel.symbolic.formula_lines import Expression, Line, Names, add, term
from netrel.symbolic.subgraphs import MAX_SUBGRAPHS, subgraphs

_Terms = Counter[tuple[int, ...]]
"""The coefficient of each product of numbered components."""


def _tables(net: Network, limit: int) -> list[_Terms]:
    """The terms of S0, S1, …"""
    number = {name: place for place, name in enumerate(net.components)}
    found = subgraphs(net, limit=limit)
    tables: list[_Terms] = [Counter() for _ in range(found[-1].loops + 1 if found else 0)]
    for subgraph in found:
        tables[subgraph.loops][tuple(sorted(map(number.__getitem__, subgraph.components)))] += 1
    return tables


def expanded(net: Network, limit: int = MAX_SUBGRAPHS) -> Expression:
    total: _Terms = Counter()
    for loops, terms in enumerate(_tables(net, limit)):
        (total.subtract if loops % 2 else total.update)(terms)
    return _sum(net, total)


def by_sums(net: Network, result: str, names: Names) -> list[Line]:
    lines = [(names.new(f"S{k}"), _sum(net, terms)) for k, terms in enumerate(_tables(net, MAX_SUBGRAPHS))]
    return [*lines, (result, add(*(term((-1) ** k, name) for k, (name, _) in enumerate(lines))))]


def _sum(net: Network, terms: _Terms) -> Expression:
    name = list(net.components).__getitem__
    return add(*(term(terms[key], *map(name, key)) for key in sorted(terms, key=lambda key: (len(key), key))))
