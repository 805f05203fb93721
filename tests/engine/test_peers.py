"""Real topologies against Graphillion, where the `bench` extra is installed."""

import pytest

from tests.benchmarks.compare import with_graphillion, with_netrel
from tests.benchmarks.networks import topology


@pytest.mark.parametrize("name", ["germany50", "giul39", "tata"])
def test_a_real_topology_matches_graphillion(name):
    pytest.importorskip("graphillion")
    problem = topology(name)
    assert with_netrel(*problem) == pytest.approx(with_graphillion("greedy", True, *problem), abs=1e-12)
