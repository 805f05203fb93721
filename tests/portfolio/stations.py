"""Seeded synthetic station models."""

import random
from itertools import pairwise
from pathlib import Path

import netrel


def write_station(file, seed, ends=("X", "Y"), pickets=5):
    """Each end is a ladder of two cable routes with ties, from the command point to a signal."""
    rng, net = (
        random.Random(seed),
        netrel.Network("CP", [f"signal {end}" for end in ends], name=f"Station {seed}"),
    )
    net.add_type("paper", weibull={"shape": 2.6, "scale_years": 14, "reference_km": 100})
    for end in ends:
        routes = [
            ["CP", *(f"{end}{side}{place}" for place in range(pickets)), f"signal {end}"] for side in "ab"
        ]
        pairs = [pair for route in routes for pair in pairwise(route)]
        pairs += [(a, b) for a, b in zip(*routes, strict=True) if a != b and rng.random() < 0.6]
        for start, stop in pairs:
            length, age = round(rng.uniform(0.1, 0.9), 2), rng.randrange(60)
            net.add_cable(
                f"W{len(net.components)}", start, stop, type="paper", length_km=length, age_years=age
            )
    Path(file).parent.mkdir(exist_ok=True)
    netrel.save(net, file)
    return str(file)
