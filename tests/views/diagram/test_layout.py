"""Layouts are legible and follow positions; checked with plain geometry."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
import topohub

from netrel import Network
from netrel.views.diagram.figure import Figure
from tests.oracle import grid, random_network


def backbone(key, every=1):
    """A public network, in which one node in `every` keeps its position."""
    graph = nx.node_link_graph(topohub.get(key), edges="edges")
    for i, node in enumerate(graph):
        if not every or i % every:
            del graph.nodes[node]["pos"]
    return Network.from_networkx(graph, reliability=0.99)


def placed(graph, positions):
    nx.set_node_attributes(graph, dict(enumerate(positions)), "pos")
    return Network.from_networkx(graph, reliability=0.9)


def assert_legible(net):
    figure = Figure(net)
    layout = figure.arranged()
    sizes = [box.size for box in figure.boxes] + [link.label for link in figure.links]
    boxes = list(zip([*layout.points.tolist(), *layout.labels.tolist()], sizes, strict=True))
    for (a, first), (b, second) in itertools.combinations(boxes, 2):
        assert (
            abs((a - b).real) >= (first + second).real / 2 or abs((a - b).imag) >= (first + second).imag / 2
        )
    t, nodes = np.linspace(0, 1, 200)[:, None], np.array(sizes[: len(figure.boxes)])
    for link, (a, b, c, d) in zip(figure.links, layout.curves, strict=True):
        assert (a, d) == pytest.approx((layout.points[link.tail], layout.points[link.head]))
        gap = a * (1 - t) ** 3 + 3 * b * t * (1 - t) ** 2 + 3 * c * t**2 * (1 - t) + d * t**3 - layout.points
        behind = ((abs(gap.real) < nodes.real / 2) & (abs(gap.imag) < nodes.imag / 2)).any(axis=0)
        assert set(np.flatnonzero(behind)) == {link.tail, link.head}
    return layout


CASES = {
    "grid": lambda: grid(10),
    "germany50": lambda: backbone("sndlib/germany50"),
    "germany50, some positions": lambda: backbone("sndlib/germany50", 3),
    "north america": lambda: backbone("backbone/north_america"),
    "north america, no positions": lambda: backbone("backbone/north_america", 0),
    "parallel cables": lambda: Network.from_networkx(nx.MultiGraph([(0, 1)] * 12 + [(1, 1)] * 3)),
    "star": lambda: Network.from_networkx(nx.star_graph(40)),
    "no cables": lambda: Network.from_networkx(nx.empty_graph(30)),
    "one spot": lambda: placed(nx.wheel_graph(9), [(5, 5)] * 9),
    "two spots": lambda: placed(nx.wheel_graph(12), [(5, 5), (6, 5)] * 6),
    "all in line": lambda: placed(nx.complete_graph(5), [(i, 0) for i in range(5)]),
    "extreme numbers": lambda: placed(nx.cycle_graph(4), [(-9e299, 0), (9e299, 0), (0, 1e-300), (0, 0)]),
}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("case", CASES)
def test_nothing_hides_a_label_and_no_cable_passes_behind_a_node(case):
    assert assert_legible(CASES[case]()).collisions == 0


@pytest.mark.parametrize("seed", range(30))
def test_small_networks_of_every_kind_are_legible(seed):
    assert_legible(random_network(random.Random(seed), nodes=7, cables=12))


@pytest.mark.parametrize(("keys", "expected"), [(("x", "y"), False), (("longitude", "latitude"), True)])
def test_the_names_of_coordinates_say_whether_they_are_degrees(keys, expected):
    graph = nx.path_graph(2)
    for node, place in enumerate([(10.1, 60.2), (11.3, 60.4)]):
        graph.nodes[node].update(zip(keys, place, strict=True))
    assert Figure(Network.from_networkx(graph)).boxes[0].in_degrees == expected


def test_nodes_follow_their_positions():
    net = backbone("sndlib/germany50")
    given = np.array([data["position"] for _, data in net.graph.nodes(data=True)])
    points = Figure(net).arranged().points
    assert np.corrcoef(given[:, 0], points.real)[0, 1] > 0.99
    assert np.corrcoef(given[:, 1], points.imag)[0, 1] > 0.99


@pytest.mark.parametrize(
    "square",
    [
        [(179.1, 59.5), (-178.9, 59.5), (-178.9, 60.5), (179.1, 60.5)],  # cos 60° = 1/2, over the date line
        [(500_000, 5e6), (500_040, 5e6), (500_040, 5e6 + 40), (500_000, 5e6 + 40)],
    ],
)
def test_a_square_on_the_ground_is_a_square_on_the_page(square):
    a, b, _, d = Figure(placed(nx.cycle_graph(4), square)).arranged().points
    assert (b - a).real > 0
    assert (d - a) / (b - a) == pytest.approx(1j, abs=0.02)


def test_a_far_node_or_a_long_chain_does_not_stretch_the_page():
    far = placed(nx.cycle_graph(6), [(0, 0), (10, 0), (10, 10), (0, 10), (-10, 10), (1e7, 1e7)])
    for net in (far, Network.from_networkx(nx.path_graph(200))):
        layout = assert_legible(net)
        assert abs(layout.high - layout.low) < 4000
