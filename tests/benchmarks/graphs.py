"""Graph files, time against size: `python -m tests.benchmarks.graphs`. The networks are synthetic."""

import random
import tempfile
import time
from pathlib import Path

import netrel


def network(cables):
    rng, nodes = random.Random(0), cables // 2
    net = netrel.Network("N0", "N1")
    for index in range(cables):
        ends = f"N{index % nodes}", f"N{rng.randrange(nodes)}"
        net.add_cable(f"K{index}", *ends, reliability=rng.uniform(0.9, 1), length_km=rng.randrange(1, 50))
    return net


def seconds(function, *arguments):
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


def main():
    print("| format | edges | MB | write, s | read, s |\n| --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        for cables in (10_000, 100_000):
            net = network(cables)
            for suffix in ("graphml", "gml", "json", "dot"):
                file = Path(folder, f"net.{suffix}")
                write, read = seconds(netrel.save, net, file), seconds(netrel.load, file)
                print(
                    f"| {suffix} | {cables:,} | {file.stat().st_size / 1e6:.1f} | {write:.2f} | {read:.2f} |"
                )


if __name__ == "__main__":
    main()
