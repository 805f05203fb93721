"""The time and quality of `renew` on real topologies with synthetic ages and costs.

Run it with `python -m tests.benchmarks.renewal`.
"""

import random
import time

import netrel
from netrel.analysis.diagrams import evaluator_of
from netrel.analysis.planning.heuristic import good_plan
from netrel.analysis.planning.unreliability import EFFORT
from tests.benchmarks.networks import topology

CASES = [
    ("germany50", 20),
    ("germany50", 40),
    ("germany50", 88),
    ("north-america", 20),
    ("north-america", 350),
]


def aged(name, seed=0):
    cables, source, target = topology(name)
    net, rng = netrel.Network(source, target), random.Random(seed)
    net.add_type("paper", weibull={"shape": 3, "scale_years": 45, "reference_km": 1})
    for index, (start, end, _) in enumerate(cables):
        km, age = rng.uniform(0.3, 2), rng.randint(5, 50)
        net.add_cable(
            f"c{index}", start, end, type="paper", length_km=km, age_years=age, cost=round(100 * km)
        )
    return net


def main():
    print("network        candidates  gates   seconds  optimal  after/before  after/oldest  after/bound")
    for name, count in CASES:
        net = aged(name)
        gates, names = len(evaluator_of(net).diagram), list(net.components)[:count]
        budget = sum(net.components[cable].properties["cost"] for cable in names) // (3 if count < 50 else 10)
        start = time.process_time()
        plan = netrel.renew(net, budget, candidates=names)
        seconds, after = time.process_time() - start, plan.unreliability_after
        ratios = (plan.unreliability_before, plan.oldest_first["unreliability_after"], plan.lower_bound)
        print(
            f"{name:14} {len(names):<11} {gates:<7} {seconds:<8.2f} {plan.optimal!s:8}",
            *(f"{after / reference:<13.3g}" for reference in ratios),
        )


def heuristic_alone():
    """The heuristic's unreliability over the proved optimum, on germany50 with 88 candidates."""
    ratios = []
    for seed in range(12):
        plan = netrel.renew(aged("germany50", seed), budget := 300 + 100 * seed)
        if plan.optimal:
            ratios.append(good_plan(plan._plans, budget, EFFORT).value / plan.unreliability_after)
    hits = sum(ratio < 1 + 1e-9 for ratio in ratios)
    print(
        f"{len(ratios)} of 12 proved; the heuristic alone finds {hits}, and at worst {max(ratios):.3f} times"
    )


if __name__ == "__main__":
    main()
    heuristic_alone()
