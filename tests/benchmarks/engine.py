"""The engine alone: python -m tests.benchmarks.engine [kinds] [scaling] [passes] [sampling] [coverage]"""

import contextlib
import random
import sys
import time

import numpy as np

import netrel
from tests.benchmarks.networks import topology
from tests.benchmarks.shapes import SHAPES


def model(name, *, all_targets=False, nodes=False, one_way=0.0, trenches=0, unreliability=None, seed=0):
    """Each trench holds three cables drawn from anywhere, which is the hard case."""
    cables, source, target = topology(name)
    rng = random.Random(seed)
    net = netrel.Network(source, None if all_targets else target, all_targets=all_targets)
    shared = {f"t{index}": rng.sample(range(len(cables)), 3) for index in range(trenches)}
    for index, (start, end, p) in enumerate(cables):
        risks = [trench for trench, members in shared.items() if index in members]
        directed = rng.random() < one_way
        net.add_cable(
            f"c{index}", start, end, unreliability=unreliability or 1 - p, one_way=directed, risks=risks
        )
    for trench in shared:
        net.add_risk(trench, unreliability=unreliability or 0.01)
    for node in list(net.graph) * nodes:
        net.add_node(node, unreliability=unreliability or 0.01)
    return net


def timed(function, *arguments, repeats=1, **options):
    best, result = float("inf"), None
    for _ in range(repeats):
        start = time.perf_counter()
        with contextlib.suppress(netrel.LimitError):
            result = function(*arguments, **options)
        best = min(best, time.perf_counter() - start)
    return best, result


def kinds():
    mixed = dict(nodes=True, one_way=0.2, trenches=15)
    for label, nets in {
        "germany50, all targets": [model("germany50", all_targets=True)],
        "germany50, failing nodes": [model("germany50", nodes=True)],
        "grid12, all one-way": [model("grid12", one_way=1)],
        "germany50, a fifth one-way, failing nodes, 15 trenches": [
            model("germany50", **mixed, seed=s) for s in range(10)
        ],
    }.items():
        runs = [timed(netrel.analyze, net, method="exact", repeats=1 + (len(nets) == 1)) for net in nets]
        print(
            label,
            *sorted(f"{seconds:.3f} s" + " (refused)" * (result is None) for seconds, result in runs),
            sep="; ",
        )


def scaling():
    for shape in SHAPES:
        small, large = (timed(netrel.analyze, shape(size), repeats=2)[0] for size in (10_000, 100_000))
        print(f"{shape.__name__}: {small:.2f} s, {large:.2f} s, {large / small:.1f}×")


def passes():
    for name in ("north-america", "grid10"):
        net = model(name)
        analyze, (build, compiled) = (
            timed(netrel.analyze, net, repeats=3)[0],
            timed(netrel.compile, net),
        )
        rows = np.random.default_rng(0).uniform(0.8, 1, (256, len(compiled.components)))
        one, slopes = timed(compiled.reliability, repeats=9)[0], timed(compiled.derivatives, repeats=9)[0]
        each = timed(compiled.reliability, rows, repeats=3)[0] / len(rows)
        print(
            f"{name} {compiled}: compile {build / analyze:.1f}× analyze; one evaluation {one * 1e3:.2f} ms;"
        )
        print(f"  derivatives {slopes / one:.1f}× that; each of 256 rows {each / one:.2f}×")


def sampling():
    netrel.analyze(model("tata"), method="sample")
    for name, q, precision in (
        ("grid10", 1e-4, 0.05),
        ("grid10", 1e-4, 0.01),
        ("europe", None, 0.01),
        ("world", None, 0.01),
        ("world", 1e-5, 0.01),
    ):
        seconds, result = timed(
            netrel.analyze, model(name, unreliability=q), method="sample", precision=precision
        )
        print(f"{name}, cables at {q}, precision {precision}: {result.unreliability:.3g} in {seconds:.1f} s")


def coverage(runs=200):
    for label, net in {
        "germany50": model("germany50"),
        "grid10 at 1e-4": model("grid10", unreliability=1e-4),
        "north-america, all targets, at 1e-6": model("north-america", all_targets=True, unreliability=1e-6),
        "giul39, a fifth one-way, at 1e-3": model("giul39", one_way=0.2, unreliability=1e-3),
    }.items():
        exact = netrel.analyze(net, method="exact").unreliability
        intervals = [
            netrel.analyze(net, method="sample", precision=0.05, seed=seed).interval for seed in range(runs)
        ]
        print(
            f"{label}: {exact:.3g} is inside {sum(low <= exact <= high for low, high in intervals)} of {runs}"
        )


if __name__ == "__main__":
    netrel.analyze(model("germany50", trenches=2))
    for part in sys.argv[1:] or ["kinds", "scaling", "passes", "sampling", "coverage"]:
        globals()[part]()
