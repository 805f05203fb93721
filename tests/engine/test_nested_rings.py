"""Diagrams of rings upon rings, which are built without a search."""

import math
import random
from fractions import Fraction
from itertools import pairwise

import pytest

import netrel
from netrel.engine import compiler
from netrel.engine.diagram.evaluate import Evaluator
from netrel.engine.ordering import order
from netrel.network.to_problem import problem_of
from tests.benchmarks import shapes
from tests.oracle import enumerated, stated_reliabilities


def random_rings(rng, cables, unreliability):
    pairs, nodes = [(0, 1)], 2
    while len(pairs) < cables:
        start, end = rng.choice(pairs)
        inner = rng.randint(1, 2)
        pairs += pairwise([start, *range(nodes, nodes + inner), end])
        nodes += inner
    net = netrel.Network(rng.randrange(nodes), all_targets=True)
    for index, ends in enumerate(pairs):
        net.add_cable(f"c{index}", *ends, unreliability=unreliability())
    return net


@pytest.fixture
def always(monkeypatch):
    monkeypatch.setattr(compiler, "_NESTED_FROM", -1)
    monkeypatch.setattr(order, "PLAIN_WORK", -1)


def test_the_diagram_matches_state_enumeration(always):
    rng, nested = random.Random(0), 0
    for _ in range(25):
        net = random_rings(rng, 8, lambda: rng.randint(1, 15) / 16)
        diagram, chances = compiler.compile_problem(problem_of(net)), list(stated_reliabilities(net).values())
        nested += diagram.related_conditions
        assert diagram.fold(chances, [1 - p for p in chances])[0] == enumerated(net)
    assert nested > 20


def test_tiny_derivatives_keep_their_digits(always):
    rng = random.Random(1)
    net = random_rings(rng, 30, lambda: 10 ** rng.uniform(-9, -6))
    diagram = compiler.compile_problem(problem_of(net))
    fails = [Fraction(part.chances[1]) for part in net.components.values()]

    def given(index, q):
        own = [*fails[:index], q, *fails[index + 1 :]]
        return diagram.fold([1 - q for q in own], own)[1]

    expected = [float(given(index, 1) - given(index, 0)) for index in range(len(fails))]
    assert min(expected) < 1e-20
    chances = zip(*(part.chances for part in net.components.values()), strict=True)
    assert list(Evaluator(diagram).derivatives(*chances)) == pytest.approx(expected, rel=1e-9, abs=0)


def test_a_mesh_is_left_to_the_search(always):
    net = netrel.Network(0, all_targets=True)
    for tail in range(4):
        for head in range(tail):
            net.add_cable(f"{tail}-{head}", tail, head, reliability=0.5)
    assert not compiler.compile_problem(problem_of(net)).related_conditions
    assert netrel.compile(net).reliability() == pytest.approx(38 / 64)


def test_deep_nesting_takes_few_gates():
    net = shapes.rings(10_000, 3, nested=True)
    assert len(compiler.compile_problem(problem_of(net))) < 10_000 * math.log2(10_000)
    assert netrel.compile(net).unreliability() == pytest.approx(netrel.analyze(net).unreliability, rel=1e-10)
