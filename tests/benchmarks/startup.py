"""Start-up against importing NetworkX, and how loading grows with a register's size.

Run: python tests/benchmarks/startup.py
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import netrel

BRIDGE = Path(__file__).parents[2] / "models" / "bridge.toml"
ROUNDS = 15


def seconds(action, *arguments, **options):
    start = time.perf_counter()
    action(*arguments, **options)
    return time.perf_counter() - start


def python(*arguments):
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # an installed package has its bytecode
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL, env=environment)


def startup():
    """The two commands take turns, so that a busy machine slows both alike."""
    commands = [("-c", "import networkx"), ("-m", "netrel", "analyze", BRIDGE)]
    rounds = [[seconds(python, *command) for command in commands] for _ in range(ROUNDS)]
    base, ours = map(statistics.median, zip(*rounds, strict=True))
    print(
        f"import networkx {base:.2f} s, netrel analyze {ours:.2f} s: {ours / base:.2f}x (target: at most 3x)"
    )


def loading():
    load, times = netrel.load, []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "chain.csv")
        for size in (10_000, 100_000):
            file.write_text(
                "name,from,to,reliability\n" + "".join(f"c{i},{i},{i + 1},0.9999\n" for i in range(size))
            )
            times.append(seconds(load, file))
    print(f"load 10,000 cables {times[0]:.2f} s, 100,000 cables {times[1]:.2f} s: {times[1] / times[0]:.1f}x")


if __name__ == "__main__":
    startup()
    loading()
