"""Distances agree with pyproj's, and positions count as geographic only where that is known."""

import networkx as nx
import numpy as np
import pyproj
import pytest

from netrel import Network
from netrel.network.places import MEAN_RADIUS_KM, geodesic_km, great_circle_km, is_geographic, positions


@pytest.mark.parametrize("metres", [1, 1e3, 1e5, 1e7])
def test_distances(metres):
    chance = np.random.default_rng(1)
    x, y, bearing = chance.uniform([-180, -89, 0], [180, 89, 360], (2000, 3)).T
    for geod, distance, error in (
        (pyproj.Geod(ellps="WGS84"), geodesic_km, 2e-6),
        (pyproj.Geod(a=1000 * MEAN_RADIUS_KM, f=0), great_circle_km, 1e-8),
    ):
        ends = np.column_stack(geod.fwd(x, y, bearing, np.full(len(x), metres))[:2])
        assert distance(np.column_stack([x, y]), ends) == pytest.approx(metres / 1000, rel=error)


def test_no_distance():
    assert geodesic_km((14, 50), (14, 50)) == great_circle_km((14, 50), (14, 50)) == 0


@pytest.mark.parametrize(("keys", "expected"), [(("longitude", "latitude"), True), (("x", "y"), False)])
def test_coordinates_say_what_they_are(keys, expected):
    net = Network()
    net.add_cable("A", "a", "b", length_km=112)
    assert not is_geographic(net)
    for node, place in (("a", (14, 50)), ("b", (14, 51))):
        net.add_node(node, **dict(zip(keys, place, strict=True)))
    assert positions(net) == {"a": (14, 50), "b": (14, 51)}
    assert is_geographic(net) == expected


@pytest.mark.parametrize(("length", "expected"), [(130, True), (1, False), (5000, False), (None, False)])
def test_a_bare_position_is_geographic_if_the_lengths_agree(length, expected):
    graph = nx.Graph([("a", "b", {"length_km": length} if length else {})])
    nx.set_node_attributes(graph, {"a": (14, 50), "b": (14, 51)}, "pos")
    assert is_geographic(Network.from_networkx(graph)) == expected
