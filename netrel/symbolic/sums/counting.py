"""The signed sums' values and subgraph counts, without listing a subgraph.

Reliability is multilinear. Give every cable the weight `p·z`, and every node but the sources the weight
`1/z` times its reliability. A subgraph with k loops then weighs `z^k` times its term, so the coefficient
of `z^k` in the network's reliability is `(−1)^k·Sk`. With every p at 1 it is the count of subgraphs.

The sums are huge and nearly cancel, so the polynomial is found exactly: by its values at z = 1, 2, …
modulo many primes, then interpolation and the Chinese remainder theorem.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING

import networkx as nx

from netrel import progress
from netrel.engine.compiler import compile_problem
from netrel.engine.diagram.diagram import Diagram
from netrel.engine.problem import ALWAYS, FIRST_COMPONENT
from netrel.errors import LimitError
from netrel.network.network import Network
from netrel.network.to_problem import problem_of
from netrel.symbolic.sums.expansion import Expansion
from netrel.symbolic.terms import EXACT, exact_chances

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

MAX_GATES = 30_000_000
MAX_STEPS = 60_000_000_000
"""Gates times points times primes: about a minute."""

_PRIME_BITS = 26
_REFUSAL = (
    "the subgraphs are too many to list, and too costly even to count;"
    " analyze gives the reliability without them"
)


def counted(net: Network) -> list[Expansion]:
    """S0, S1, … with no terms. Every value is None if any component has no failure law."""
    problem = problem_of(net)
    nodes, powers = list(problem.nodes), [int(part.kind == "cable") for part in net.components.values()]
    for node in sorted(set(range(len(nodes))) - set(problem.sources)):
        if nodes[node] == ALWAYS:
            nodes[node] = FIRST_COMPONENT + len(powers)
            powers.append(0)
        powers[nodes[node] - FIRST_COMPONENT] = -1
    try:
        diagram = compile_problem(replace(problem, components=len(powers), nodes=nodes), max_gates=MAX_GATES)
    except LimitError:
        raise LimitError(_REFUSAL) from None
    # The most loops are those of the whole graph, with its sources merged.
    terms = sum(powers) + nx.number_weakly_connected_components(net.graph)

    known = [chance for chance in exact_chances(net) if chance is not None]
    complete = len(known) == len(net.components)
    digits = sum(map(_decimal_places, known)) if complete else 0
    count_bits = len(problem.links) * math.log2(3)  # a cable is left out, or used in one of two directions
    primes = (2 * count_bits + digits * math.log2(10)) / (_PRIME_BITS - 1)
    if primes * (terms + 8) * (len(diagram) + 20 * (terms + len(powers)) + 3 * primes) > MAX_STEPS:
        raise LimitError(_REFUSAL)

    ones = [Decimal(1)] * len(powers)
    counts = _coefficients(diagram, ones, powers, terms, 1, count_bits)
    while len(counts) > 1 and not counts[-1]:
        counts.pop()
    if not complete:
        return [Expansion([], count, None) for count in counts]
    bits = digits * math.log2(10) + max(counts).bit_length()
    scaled = _coefficients(diagram, known + ones[len(known) :], powers, len(counts), 10**digits, bits)
    return [
        Expansion([], count, EXACT.scaleb(value, -digits))
        for count, value in zip(counts, scaled, strict=True)
    ]


def _decimal_places(chance: Decimal) -> int:
    return max(-int(chance.normalize(EXACT).as_tuple().exponent), 0)


def _coefficients(
    diagram: Diagram, chances: list[Decimal], powers: list[int], terms: int, scale: int, bits: float
) -> list[int]:
    """`scale·Sk` for each k below `terms`: whole numbers of at most `bits` bits."""
    import numpy as np

    from netrel.engine.diagram.residues import Residues

    residues = Residues(diagram, terms, primes=bits / 26 + 1)
    ratios = [chance.as_integer_ratio() for chance in chances]
    result, modulus = [0] * terms, 1
    with progress.task("Counting subgraphs") as report:
        for prime in _primes():
            inverses = np.array([pow(z, -1, prime) for z in range(1, terms + 1)])
            weights = np.array([np.ones(terms, np.int64), np.arange(1, terms + 1), inverses])[powers]
            residue = {ratio: ratio[0] * pow(ratio[1], -1, prime) % prime for ratio in set(ratios)}
            own = np.array([residue[ratio] for ratio in ratios])
            values = residues.of(own[:, None] * weights % prime, prime)
            found = _interpolated(values, inverses, prime)
            factor, lift = scale % prime, pow(modulus, -1, prime)
            for k, coefficient in enumerate(found.tolist()):
                result[k] += modulus * (((-1) ** k * coefficient * factor - result[k]) * lift % prime)
            modulus *= prime
            if modulus.bit_length() > bits + 2:
                break
            report(modulus.bit_length() / (bits + 2))
    return result


def _interpolated(
    values: "NDArray[np.int64]", inverses: "NDArray[np.int64]", prime: int
) -> "NDArray[np.int64]":
    """The coefficients of the polynomial with these `values` at 1, 2, …, by Newton's divided differences."""
    for order in range(1, len(values)):
        values[order:] = (values[order:] - values[order - 1 : -1]) * inverses[order - 1] % prime
    for point in range(len(values) - 1, 0, -1):
        values[point - 1 : -1] = (values[point - 1 : -1] - point * values[point:]) % prime
    return values


def _primes() -> Iterator[int]:
    from sympy import prevprime

    prime = 1 << _PRIME_BITS
    while True:
        yield (prime := int(prevprime(prime)))
