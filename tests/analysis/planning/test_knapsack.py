"""The knapsack search against every subset, and against a table over whole budgets."""

import itertools
import random

import numpy as np
import pytest

from netrel.analysis.planning.knapsack import knapsack

GAINS = {
    "unrelated": lambda share, rng: rng.uniform(-0.1, 1),
    "proportional": lambda share, rng: share,
    "a bonus for each": lambda share, rng: share + 0.1,
    "a fee for each": lambda share, rng: share - 0.1,
    "nearly proportional": lambda share, rng: share * rng.uniform(0.999, 1.001),
}


def problem(kind, count, dearest, rng):
    costs = [rng.randint(0, dearest) for _ in range(count)]
    return np.array([GAINS[kind](cost / dearest, rng) for cost in costs]), costs


def assert_best_by_table(gains, costs, budget):
    table = np.zeros(budget + 1)
    for gain, cost in zip(gains, costs, strict=True):
        table[cost:] = np.maximum(table[cost:], table[: budget + 1 - cost] + gain)
    chosen, gap = knapsack(gains, costs, budget)
    assert gap == 0 and np.dot(costs, chosen) <= budget
    assert gains[chosen].sum() == pytest.approx(table[-1], rel=1e-11)


@pytest.mark.parametrize("kind", GAINS)
@pytest.mark.parametrize("dearest", [6, 10**4, 10**25])
def test_no_subset_is_better(kind, dearest):
    rng = random.Random(dearest)
    for _ in range(12):
        gains, costs = problem(kind, rng.randint(1, 9), dearest, rng)
        budget = max(0, sum(cost for cost in costs if rng.random() < 0.5) - rng.choice([0, 1]))
        best = max(
            sum(itertools.compress(gains, taken))
            for taken in itertools.product([False, True], repeat=len(costs))
            if sum(itertools.compress(costs, taken)) <= budget
        )
        for limit in (None, 1):
            chosen, gap = knapsack(gains, costs, budget, limit)
            assert sum(itertools.compress(costs, chosen)) <= budget
            assert gains[chosen].sum() + gap >= best - 1e-11
            assert gap == 0 or limit or dearest > 2**61


@pytest.mark.parametrize("kind", GAINS)
def test_hundreds_of_items_agree_with_a_table_of_budgets(kind):
    rng = random.Random(1)
    for _ in range(4):
        gains, costs = problem(kind, 200, 300, rng)
        assert_best_by_table(gains, costs, rng.randint(300, sum(costs)))


@pytest.mark.parametrize("kind", GAINS)
def test_ten_thousand_items_are_proved(kind):
    gains, costs = problem(kind, 10_000, 10**6, random.Random(2))
    chosen, gap = knapsack(gains, costs, sum(costs) // 7)
    assert gap == 0 and np.dot(costs, chosen) <= sum(costs) // 7


@pytest.mark.parametrize("seed", range(40))
def test_a_fee_and_a_price_for_each_metre_leave_a_remainder(seed):
    rng = random.Random(seed)
    metres = np.array([rng.randint(5, 40) for _ in range(30)])
    costs, budget = (7 * metres + rng.choice([-20, 3, 53])).tolist(), rng.randint(400, 3000)
    assert_best_by_table(metres.astype(float), costs, budget)
