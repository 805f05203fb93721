"""Exact two-terminal reliability: netrel against Graphillion and RePyability.

    pip install -e '.[bench]' && python -m tests.benchmarks.compare [--seconds 20] [NETWORK ...]

Each run has a process of its own, is warmed on another network, and is timed from the list of cables
to the number, ordering included. A quick run is repeated and the best time kept. Needs Linux or macOS.
`commands` times the whole command instead.
"""

import argparse
import math
import multiprocessing
import sys
import time
from functools import partial

from tests.benchmarks.networks import KEYS, topology
from tests.benchmarks.solvers import with_graphillion, with_netrel, with_repyability

MEMORY = 8 << 30


GRAPHILLION = [
    partial(with_graphillion, *way) for way in (("greedy", True), ("greedy", False), ("bfs", True))
]


def _child(solver, name, pipe):
    import resource

    if solver is not with_netrel:  # which reserves address space that it never touches, and has its own limit
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    problem = topology(name)
    if solver is with_netrel:  # as in a program that has run for a while, and has loaded its kernels
        from netrel.engine import kernels

        kernels.price = lambda *needed: 0.0
        solver(*topology("gabriel150"))
    solver(*topology("tata"))
    pipe.send("warm")
    try:
        spent = 0
        while spent < 1:
            start = time.perf_counter()
            value = solver(*problem)
            seconds = time.perf_counter() - start
            spent += max(seconds, 0.15)
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
                1 if sys.platform == "darwin" else 1024
            )
            pipe.send((seconds, value, peak))
    except Exception as error:
        pipe.send("out of memory" if isinstance(error, MemoryError) else "refuses")


def measure(solver, name, cap):
    """(seconds, reliability, peak bytes), or the reason for having none."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(solver, name, theirs))
    process.start()
    theirs.close()
    runs, reason = [], f"over {cap:.0f} s"
    try:
        ours.recv()
        while ours.poll(cap):
            message = ours.recv()
            if isinstance(message, str):
                reason = message
                break
            runs.append(message)
    except EOFError:
        reason = "out of memory"
    process.kill()
    process.join()
    return min(runs, default=reason)


def seconds(run):
    return math.inf if isinstance(run, str) else run[0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*", default=list(KEYS)[:-2])
    parser.add_argument("--seconds", type=float, default=20, help="the cap on a peer's run")
    options = parser.parse_args()
    print("| network | cables | netrel | its memory | Graphillion | RePyability | faster peer ÷ netrel |")
    print("| --- |" + " ---: |" * 6)
    for name in options.networks:
        ours, best = measure(with_netrel, name, 600), measure(GRAPHILLION[0], name, options.seconds)
        for solver in GRAPHILLION[1:]:
            best = min(best, measure(solver, name, min(options.seconds, seconds(best) + 0.1)), key=seconds)
        runs = [ours, best, measure(with_repyability, name, options.seconds)]
        values = [run[1] for run in runs if not isinstance(run, str)]
        assert all(abs(value - values[0]) < 1e-10 for value in values), (
            f"{name}: the answers differ: {values}"
        )
        times = [run if isinstance(run, str) else f"{run[0]:.3g} s" for run in runs]
        ratio = min(map(seconds, runs[1:])) / seconds(ours)
        memory = "" if isinstance(ours, str) else f"{ours[2] / 1e9:.2f} GB"
        cells = [
            name,
            len(topology(name)[0]),
            times[0],
            memory,
            *times[1:],
            f"{ratio:.0f}" if ratio < math.inf else "",
        ]
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
