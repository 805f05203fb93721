"""The whole command, from a register on disk to the printed answer, beside a script for each peer.

    python -m tests.benchmarks.commands [--seconds 5] [--first] [NETWORK ...]

A *cold* run starts with no compiled code. A *warm* one has it in the cache. `--first` instead times the
first run of several commands. The clock is the wall's, unless `--cpu` is given for a busy machine.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks.networks import topology
from tests.benchmarks.solvers import PEERS

FILL_CACHE = """
import netrel
from netrel.engine import kernels
from tests.benchmarks.engine import model
kernels.price = lambda *needed: 0.0
netrel.analyze(model("gabriel150"))
"""


class Run(NamedTuple):
    seconds: float
    output: str = ""
    compiled: bool = False
    failure: str = ""

    def __str__(self):
        return self.failure or f"{self.seconds:.2f} s" + (" (compiles)" if self.compiled else "")


def processor_time():
    times = os.times()
    return times.children_user + times.children_system


def run(clock, *arguments, cache=None, cap=None):
    """Run Python with Numba's `cache` in this folder, or else in an empty one."""
    with tempfile.TemporaryDirectory() as empty:
        environment = os.environ | {"NUMBA_CACHE_DIR": str(cache or empty), "PYTHONDONTWRITEBYTECODE": ""}
        command, start = [sys.executable, *map(str, arguments)], clock()
        try:
            done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=cap)
        except subprocess.TimeoutExpired:
            return Run(math.inf, failure=f"over {cap:.0f} s")
        if done.returncode:
            return Run(math.inf, failure="fails")
        return Run(clock() - start, done.stdout, "compiling" in done.stderr)


def register(name, folder, *, rates=False):
    """The network as a file, with its source and its target. With `rates` it gives failures a year."""
    cables, source, target = topology(name)
    rows = [f"name,from,to,{'failures_per_year' if rates else 'reliability'}\n"]
    for index, (start, end, p) in enumerate(cables):
        rows.append(f"c{index},n{start},n{end},{-math.log(p) if rates else p}\n")
    file = folder / f"{name}.csv"
    file.write_text("".join(rows))
    return file, f"n{source}", f"n{target}"


def beside_peers(names, folder, clock, cap):
    cache = folder / "cache"
    run(clock, "-c", FILL_CACHE, cache=cache)
    print("| Network | Cables | netrel, cold | netrel, warm |", " | ".join(PEERS), "|")
    print("| --- |" + " ---: |" * (3 + len(PEERS)))
    for name in names:
        file, source, target = register(name, folder)
        command = ["-m", "netrel", "analyze", file, "--source", source, "--target", target, "--json"]
        ours = [run(clock, *command), run(clock, *command, cache=cache)]
        script = Path(__file__).with_name("solvers.py")
        theirs = [run(clock, script, peer, file, source, target, cap=cap) for peer in PEERS]
        values = [json.loads(each.output)["reliability"] for each in ours]
        values += [float(each.output) for each in theirs if not each.failure]
        assert max(values) - min(values) < 1e-10, f"{name}: the answers differ: {values}"
        print("|", " | ".join(map(str, [name, len(topology(name)[0]), *ours, *theirs])), "|", flush=True)


def first_runs(names, folder, clock):
    commands = {
        "analyze": [],
        "importance": [],
        "availability": ["--repair-hours", "10"],
        "report": ["--repair-hours", "10", "-o", folder / "report.html"],
    }
    print("| Network |", " | ".join(f"`{command}`" for command in commands), "|")
    print("| --- |" + " ---: |" * len(commands))
    for name in names:
        file, source, target = register(name, folder, rates=True)
        model = [file, "--source", source, "--target", target]
        runs = [run(clock, "-m", "netrel", command, *model, *flags) for command, flags in commands.items()]
        print("|", " | ".join(map(str, [name, *runs])), "|", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*", default=["tata", "north-america", "grid9x14", "grid10"])
    parser.add_argument("--seconds", type=float, default=5, help="the cap on a peer's run")
    parser.add_argument("--first", action="store_true", help="time the first run of several commands")
    parser.add_argument("--cpu", action="store_true", help="count processor time")
    options = parser.parse_args()
    clock = processor_time if options.cpu else time.perf_counter
    with tempfile.TemporaryDirectory() as folder:
        if options.first:
            first_runs(options.networks, Path(folder), clock)
        else:
            beside_peers(options.networks, Path(folder), clock, options.seconds)


if __name__ == "__main__":
    main()
