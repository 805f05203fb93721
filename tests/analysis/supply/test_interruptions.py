import random

import numpy as np
import pytest

from netrel.analysis.supply.grid import Times, grid_of
from netrel.analysis.supply.interruptions import Interruptions
from tests.analysis.supply import oracle

TIMES = [Times(), Times(0.5, 0.05, 5), Times(1, 0.1, 6), Times(0.06, 0.2, 5), Times(2, 0, 0)]


def check(net, times):
    nodes, parts = list(net.nodes), list(net.components.values())
    found = Interruptions(grid_of(net, times))
    repair, rates = (
        np.array([part.properties.get(key, 0.0) for part in parts])
        for key in ("repair_hours", "failures_per_year")
    )
    expected = np.full((len(parts), len(nodes)), np.nan)
    for place, part in enumerate(parts):
        if not part.out_of_service:
            for node, hours in oracle.hours_off(net, part.name, *times[:2]).items():
                expected[place, nodes.index(node)] = hours
        np.testing.assert_array_equal(found.hours_off(place, repair[place])[: len(nodes)], expected[place])

    sustained = expected * 60 > times.momentary_minutes + 1e-9
    tables = sustained, np.where(sustained, expected, 0), ~np.isnan(expected) & ~sustained
    weights = np.zeros(found.grid.size)
    weights[: len(nodes)] = np.random.default_rng(0).random(len(nodes))
    for table, of_fault, of_vertex in zip(
        tables, found.of_faults(repair, weights), found.of_vertices(repair, rates), strict=True
    ):
        np.testing.assert_allclose(of_fault, table @ weights[: len(nodes)], atol=1e-12)
        np.testing.assert_allclose(of_vertex[: len(nodes)], rates @ table, atol=1e-12)


@pytest.mark.parametrize("batch", range(10))
def test_random_grids_agree_with_brute_force(batch):
    for seed in range(30 * batch, 30 * batch + 30):
        check(oracle.random_grid(seed, most_nodes=5 + batch), TIMES[seed % len(TIMES)])


def test_what_is_out_of_service_neither_fails_nor_conducts():
    for seed in range(60):
        net = oracle.random_grid(seed)
        check(net.replace(failed=random.Random(seed).choice([*net.components, *net.nodes])), Times())
