"""Each tool's way from a list of cables (from, to, reliability) to the two-terminal reliability.

As a script it is the least program that a peer's user would write: solvers.py PEER REGISTER SOURCE TARGET
"""

import csv
import sys
from functools import partial


def with_netrel(cables, source, target):
    import netrel

    net = netrel.Network(source, target)
    for index, (start, end, p) in enumerate(cables):
        net.add_cable(f"c{index}", start, end, reliability=p)
    return netrel.analyze(net, method="exact").reliability


def with_graphillion(traversal, from_terminal, cables, source, target):
    from graphillion import GraphSet

    chances = {(start, end): p for start, end, p in cables}
    GraphSet.set_universe(list(chances), traversal=traversal, source=source if from_terminal else None)
    return GraphSet.reliability(chances, [source, target])


def with_repyability(cables, source, target):
    from repyability import Network

    links = {f"c{index}": (start, end, 1 - p) for index, (start, end, p) in enumerate(cables)}
    return float(Network(links, source, target).sf())


PEERS = {"Graphillion": partial(with_graphillion, "greedy", True), "RePyability": with_repyability}

if __name__ == "__main__":
    peer, register, source, target = sys.argv[1:]
    with open(register, newline="") as file:  # noqa: PTH123
        rows = [(row["from"], row["to"], float(row["reliability"])) for row in csv.DictReader(file)]
    print(PEERS[peer](rows, source, target))
