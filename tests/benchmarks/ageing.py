"""The cost of `curve` and `availability`, as multiples of one `analyze`.

python -m tests.benchmarks.ageing [NETWORK ...]
"""

import random
import sys
import time

import netrel
from tests.benchmarks.networks import topology


def network(name):
    """A topology with synthetic ages and two failure modes."""
    cables, source, target = topology(name)
    rng = random.Random(0)
    net = netrel.Network(source, target)
    laws = {"damage": {"failures_per_year": 0.01}, "wear": {"weibull": {"shape": 3, "scale_years": 60}}}
    net.add_type("cable", modes=laws, repair_hours=24)
    for place, (start, end, _) in enumerate(cables):
        net.add_cable(f"c{place}", start, end, type="cable", age_years=rng.uniform(1, 40))
    return net


def timed(analysis, net):
    start = time.perf_counter()
    result = analysis(net.replace())  # a copy, so that its diagram is built again
    return time.perf_counter() - start, result


def main(names):
    for name in names:
        net = network(name)
        netrel.availability(net)
        netrel.curve(net)  # these two load the kernels
        base = min(timed(netrel.analyze, net)[0] for _ in range(3))
        print(f"{name}: analyze {base:.3f} s")
        for label, analysis, model in (
            ("curve", netrel.curve, net),
            ("availability", netrel.availability, net),
            ("availability of every node", netrel.availability, net.replace(all_targets=True)),
        ):
            seconds, result = timed(analysis, model)
            remark = getattr(result, "targets_left_out", None) or ""
            print(f"  {label}: {seconds:.2f} s, {seconds / base:.0f} times {remark}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or ["germany50", "north-america"])
