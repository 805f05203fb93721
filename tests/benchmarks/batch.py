"""1,000 synthetic stations on one core and on two: `python -m tests.benchmarks.batch`. Linux only."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.portfolio.stations import write_station


def seconds(folder, cores):
    """The best of three whole commands, start-up included, confined to so many cores."""
    allowed, times = sorted(os.sched_getaffinity(0))[:cores], []
    command = [sys.executable, "-m", "netrel", "batch", folder, "-o", str(Path(folder, "all.csv"))]
    for _ in range(3):
        start = time.perf_counter()
        subprocess.run(
            command, check=True, capture_output=True, preexec_fn=lambda: os.sched_setaffinity(0, allowed)
        )
        times.append(time.perf_counter() - start)
    return min(times)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(1000):
            write_station(Path(folder, f"{seed}.toml"), seed)
        one, two = seconds(folder, 1), seconds(folder, 2)
    print(f"one core {one:.1f} s, two cores {two:.1f} s: {one / two:.2f}× as fast")
