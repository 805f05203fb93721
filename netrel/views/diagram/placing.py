"""Where the nodes go. A point is a complex number, in points, with y upwards."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import networkx as nx
import numpy as np

from netrel.views.diagram.graphviz import stress_layout


@dataclass(frozen=True)
class Box:
    """A node to be placed."""

    size: complex
    position: complex | None = None
    pointed: bool = False
    """A hexagon and not a rectangle."""
    in_degrees: bool = False
    """Whether its position is a longitude and a latitude."""


@dataclass(frozen=True)
class Link:
    """A cable between two boxes, given by their indices."""

    tail: int
    head: int
    label: complex
    """The size of its label."""
    arrows: tuple[bool, bool] = (False, False)
    """Whether to leave room for an arrowhead at its tail and at its head."""


def across(size: np.ndarray | complex, direction: np.ndarray | complex) -> np.ndarray:
    """The length of the line through the centre of a rectangle, along a unit vector."""
    return 1 / np.maximum(np.abs(direction.real) / size.real, np.abs(direction.imag) / size.imag)


def is_mapped(boxes: Sequence[Box]) -> bool:
    """Whether the given positions say anything: that takes two different ones."""
    return len({box.position for box in boxes} - {None}) > 1


def first_places(
    boxes: Sequence[Box], links: Sequence[Link], starts: Sequence[int], ends: Sequence[int], slack: float
) -> np.ndarray:
    """Points that follow the given positions, or else run from `starts` on the left to `ends` on the right.

    `slack` is the length of bare line that a cable should show.
    """
    if len(boxes) < 2:
        return np.zeros(len(boxes), complex)
    needs: dict[tuple[int, int], float] = {}
    for link in links:
        if link.tail != link.head:
            pair = (min(link.tail, link.head), max(link.tail, link.head))
            room = link.label.real + (boxes[link.tail].size + boxes[link.head].size).real / 2 + slack
            needs[pair] = max(room + (12 if pair in needs else 0), min(needs.get(pair, 0) + 4, 600))
    unit = float(np.median(list(needs.values()) or [box.size.real + slack for box in boxes]))
    # Equal lengths keep a regular network regular; only a much longer label stretches its cable.
    lengths = {pair: need if need > 1.4 * unit else unit for pair, need in needs.items()}
    pinned = _mapped(boxes, list(needs), unit) if is_mapped(boxes) else {}
    if len(pinned) == len(boxes):
        return np.array(list(pinned.values()))
    if not pinned and (line := _straight(len(boxes), lengths)) is not None:
        return _folded(_turned(line, [], starts, ends), unit)
    points = np.array(stress_layout(len(boxes), lengths | _ties(len(boxes), lengths, pinned, unit), pinned))
    if not pinned:
        return _folded(_turned(points, list(needs), starts, ends), unit)
    points += np.mean([point - points[node] for node, point in pinned.items()])
    points[list(pinned)] = list(pinned.values())
    return points


def _straight(count: int, lengths: dict[tuple[int, int], float]) -> np.ndarray | None:
    """The points of a plain chain, which a stress layout would leave sagging; None for any other network."""
    graph = nx.Graph(list(lengths))
    tips = [node for node, degree in graph.degree if degree == 1]
    if len(graph) < count or len(tips) != 2 or not nx.is_tree(graph):
        return None
    points = np.zeros(count, complex)
    for a, b in nx.bfs_edges(graph, tips[0]):
        points[b] = points[a] + lengths[min(a, b), max(a, b)]
    return points


def _ties(
    count: int, lengths: dict[tuple[int, int], float], pinned: dict[int, complex], unit: float
) -> dict[tuple[int, int], float]:
    """Unseen links that keep the separate pieces of a network near one another."""
    graph = nx.empty_graph(count)
    graph.add_edges_from(lengths)
    firsts = [min(piece) for piece in sorted(nx.connected_components(graph), key=len, reverse=True)]
    return {(firsts[(i - 1) // 3], node): 1.2 * unit for i, node in enumerate(firsts) if i}


def _mapped(boxes: Sequence[Box], pairs: list[tuple[int, int]], unit: float) -> dict[int, complex]:
    """The given positions, scaled so that a typical cable is `unit` long."""
    given = {node: box.position for node, box in enumerate(boxes) if box.position is not None}
    points = np.array(list(given.values()))
    if boxes[0].in_degrees:
        x = points.real
        if np.ptp(x % 360) < np.ptp(x) / 2:  # astride the date line
            x = x % 360
        points = x * max(math.cos(math.radians(points.imag.mean())), 0.1) + 1j * points.imag
    points -= points[0]
    points /= abs(points).max() or 1
    graph = nx.empty_graph(len(boxes))
    graph.add_edges_from(pairs)
    at = dict(zip(given, points, strict=True))
    steps = []  # distance per cable, from each placed node to the placed nodes that are fewest cables away
    for node in at:
        for hops, layer in enumerate(nx.bfs_layers(graph, node)):
            if found := [abs(at[node] - at[other]) / hops for other in layer if hops and other in at]:
                steps += found
                break
    step = np.median([step for step in steps if step > 1e-12] or [1 / math.sqrt(len(boxes))])
    points *= 1.15 * unit / step
    widest = unit * (4 if len(at) == len(boxes) else 4 + len(boxes) - len(at))
    # A map of towns and deserts would be mostly blank, so empty bands shrink until it fits its nodes.
    for _ in range(20):
        closed = _closed_up(points.real, widest) + 1j * _closed_up(points.imag, widest)
        if np.ptp(closed.real) * np.ptp(closed.imag) <= 5 * unit**2 * len(boxes) + 40 * unit**2:
            break
        widest *= 0.8
    points = closed
    return dict(zip(given, points, strict=True))


def _closed_up(values: np.ndarray, widest: float) -> np.ndarray:
    """The values in the same order, with no empty stretch wider than `widest`."""
    distinct, places = np.unique(values, return_inverse=True)
    return np.concatenate([[0], np.minimum(np.diff(distinct), widest).cumsum()])[places]


def _turned(
    points: np.ndarray, pairs: list[tuple[int, int]], starts: Sequence[int], ends: Sequence[int]
) -> np.ndarray:
    points = points - points.mean()
    axis = points[list(ends)].mean() - points[list(starts)].mean() if starts and ends else 0
    if abs(axis) < 0.3 * abs(points).max():
        axis = np.sqrt((points**2).sum())  # the longest axis
        axis *= -1 if (points[starts[0] if starts else 0] * axis.conjugate()).real > 0 else 1
    points = points * np.exp(-1j * np.angle(axis))
    first = next((y for y in points.imag if abs(y) > 5), 0)
    points = points.conjugate() if first < 0 else points
    if len(pairs) > 6:  # a grid is set square to the page
        squareness = np.mean([np.exp(4j * np.angle(points[a] - points[b])) for a, b in pairs])
        if abs(squareness) > 0.85:
            points = points * np.exp(-1j * (np.angle(squareness * np.exp(-0.2j)) + 0.2) / 4)
    return points


def _folded(points: np.ndarray, unit: float) -> np.ndarray:
    """A long thin network, such as a chain, wound into rows."""
    length, height = np.ptp(points.real), np.ptp(points.imag)
    if length < 14 * unit or length < 8 * height:
        return points
    radius = max(height, 0.6 * unit)
    row = math.sqrt(3 * radius * length)
    number, along = np.divmod(points.real - points.real.min(), row + math.pi * radius)
    side = np.where(number % 2, -1, 1) * (points.imag - points.imag.min() - height / 2)
    turn = np.maximum(along - row, 0) / radius
    bent = np.minimum(along, row) + (radius + side) * 1j * np.exp(-1j * turn)
    return np.where(number % 2, row - bent.conjugate(), bent) - 2j * radius * number


def spread(points: np.ndarray, boxes: Sequence[Box], links: Sequence[Link], slack: float) -> np.ndarray:
    """Push crowded nodes apart, until none touch and each cable has room for its label."""
    count = len(boxes)
    sizes = np.array([box.size for box in boxes], complex)
    labels = np.zeros((count, count), complex)
    for link in links:
        pair = min(link.tail, link.head), max(link.tail, link.head)
        labels[pair] = complex(
            max(labels[pair].real, link.label.real), max(labels[pair].imag, link.label.imag)
        )
    first, second = np.triu_indices(count, 1)
    wanted = (sizes[first] + sizes[second]) / 2 + labels[first, second]
    wanted += np.where(labels[first, second] == 0, 22, 0.6 * slack) * (1 + 1j)
    points = points + 0.01 * np.sqrt(np.arange(count)) * np.exp(2.4j * np.arange(count))  # parts twins
    for _ in range(30):
        near = abs(points[first] - points[second]) < 1.5 * abs(wanted)
        a, b, room = first[near], second[near], wanted[near]
        for _ in range(10):
            gap = points[b] - points[a]
            direction = np.exp(1j * np.angle(gap))
            lack = np.maximum(across(room, direction) - abs(gap), 0)
            if lack.max(initial=0) < 1:
                return points
            push = np.zeros(count, complex)
            np.add.at(push, b, lack * direction)
            np.add.at(push, a, -lack * direction)
            points = points + 0.4 * push / np.maximum(abs(push) / 40, 1)
    return points
