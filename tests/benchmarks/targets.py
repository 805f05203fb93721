"""Every target beside one target, and all pairs: python -m tests.benchmarks.targets [NAME ...]

Each cable is down for a share of the time that is drawn between 0.01 and 0.15, or for an 80th of that.
"""

import sys
import time

import networkx as nx

import netrel
from netrel.analysis.availability.every_target import (
    outages_between,
    outages_of,
    target_weights,
    weighted_unavailability,
)
from tests.benchmarks.networks import topology

LONG = 100_000
SHAPES = {"tree": lambda: nx.random_labeled_tree(LONG, seed=0), "ring": lambda: nx.cycle_graph(LONG)}
CASES = [
    ("tata", 80),
    ("gabriel150", 80),
    ("north-america", 80),
    ("grid10", 80),
    ("grid10", 1),
    ("europe", 80),
    ("tree", 80),
    ("ring", 80),
]
PAIRS = ("tata", "gabriel150")


def repaired(name, divisor):
    """The network with two terminals far apart."""
    if name in SHAPES:
        cables, source, target = [(*ends, 0.92) for ends in SHAPES[name]().edges], 0, LONG // 2
    else:
        cables, source, target = topology(name)
    net = netrel.Network(source, target)
    for index, (start, end, reliability) in enumerate(cables):
        down = (1 - reliability) / divisor
        net.add_cable(f"c{index}", start, end, failures_per_year=down / (1 - down) * 730, repair_hours=12)
    return net


def timed(function, *arguments):
    started = time.process_time()
    result = function(*arguments)
    return time.process_time() - started, result


if __name__ == "__main__":
    netrel.availability(repaired("grid10", 1))  # loads the kernels
    print("| Network | Cables | Mean q | One target | Every target | Gap | Derivatives | All pairs |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |")
    for name, divisor in CASES:
        if sys.argv[1:] and name not in sys.argv[1:]:
            continue
        net = repaired(name, divisor)
        every = net.replace(all_targets=True)
        try:
            one = f"{timed(netrel.availability, net)[0]:.2g} s"
        except netrel.LimitError:
            one = "refused"
        seconds, found = timed(outages_of, every)
        slopes, _ = timed(weighted_unavailability, every, target_weights(every))
        pairs = f"{timed(outages_between, every)[0]:.2g} s" if name in PAIRS and divisor > 1 else ""
        print(
            f"| {name} | {len(net.cables):,} | {0.08 / divisor:g} | {one} | {seconds:.2g} s | "
            f"{found.gap:.1g} | {slopes:.2g} s | {pairs} |",
            flush=True,
        )
