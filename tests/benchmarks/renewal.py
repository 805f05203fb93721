"""The time and quality of `renew` on real topologies with synthetic ages and costs.

Run it with `python -m tests.benchmarks.renewal`.
"""

import random
import time

import netrel
from netrel.analysis.compiled import evaluator_of
from tests.benchmarks.networks import topology

CASES = [
    ("germany50", 20),
    ("germany50", 40),
    ("germany50", 88),
    ("north-america", 20),
    ("north-america", 350),
]


def aged(name):
    cables, source, target = topology(name)
    net, rng = netrel.Network(source, target), random.Random(0)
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


if __name__ == "__main__":
    main()
