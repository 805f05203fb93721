"""How far certain bounds reach: python -m tests.benchmarks.bounds [reliable] [kinds] [grids] [unscaled]"""

import os
import random
import resource
import sys

import netrel
from tests.benchmarks.networks import topology
from tests.oracle import grid


def model(name, divisor, *, all_targets=False, nodes=False, one_way=0.0, trenches=0):
    """A benchmark network with its unreliabilities divided. A trench holds three cables from anywhere."""
    cables, source, target = topology(name)
    rng = random.Random(0)
    net = netrel.Network(source, None if all_targets else target, all_targets=all_targets)
    shared = {f"t{index}": rng.sample(range(len(cables)), 3) for index in range(trenches)}
    for index, (start, end, p) in enumerate(cables):
        risks = [trench for trench, members in shared.items() if index in members]
        directed = rng.random() < one_way
        net.add_cable(f"c{index}", start, end, unreliability=(1 - p) / divisor, one_way=directed, risks=risks)
    for trench in shared:
        net.add_risk(trench, unreliability=0.01 / divisor)
    for node in list(net.graph) * nodes:
        net.add_node(node, unreliability=0.01 / divisor)
    return net


def show(label, net, **options):
    start = sum(os.times()[:4])  # with the processes that sample
    result = netrel.analyze(net, **options)
    seconds = sum(os.times()[:4]) - start
    low, high = result.interval or (0, 0)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    width = f"{(high - low) / result.unreliability:.0e}" if high else ""
    cells = label, f"{result.unreliability:.6g}", result.method, width, f"{seconds:.1f} s", f"{peak:.2f} GB"
    print("|", " | ".join(cells), "|", flush=True)


def reliable():
    show("europe ÷ 80, sampled to 1 %", model("europe", 80), method="sample")
    for name in ("gabriel300", "europe", "world"):
        show(f"{name} ÷ 80", model(name, 80))
    show("world ÷ 80, bounded to 1e-7", model("world", 80), method="bounded", precision=1e-7)


def kinds():
    show("europe ÷ 80, all targets", model("europe", 80, all_targets=True))
    show("europe ÷ 80, a twentieth one-way", model("europe", 80, one_way=0.05))
    hard = model("europe", 80, nodes=True, trenches=15)
    show("europe ÷ 80, failing nodes, 15 trenches, bounded to 1e-4", hard, method="bounded", precision=1e-4)


def grids():
    for side in (20, 40):
        show(f"{side}×{side} grid at 0.001", grid(side, 0.999))


def unscaled():
    show("gabriel300", model("gabriel300", 1))
    show("europe, bounded to 1e-4", model("europe", 1), method="bounded", precision=1e-4)
    show("world", model("world", 1))


if __name__ == "__main__":
    for warm_up in ("auto", "sample"):
        netrel.analyze(model("gabriel300", 80), method=warm_up, precision=0.5)
    for part in sys.argv[1:] or ("reliable", "kinds", "grids", "unscaled"):
        globals()[part]()
