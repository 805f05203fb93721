"""The benchmark set: topologies from topohub and three grids, with synthetic reliabilities."""

import random

import networkx as nx
import topohub

KEYS = {
    "germany50": "sndlib/germany50",
    "giul39": "sndlib/giul39",
    "tata": "topozoo/TataNld",
    "gabriel100": "gabriel/100/0",
    "gabriel150": "gabriel/150/0",
    "north-america": "backbone/north_america",
    "africa": "backbone/africa",
    "grid9x14": (9, 14),
    "grid10": (10, 10),
    "gabriel200": "gabriel/200/0",
    "europe-land": "backbone/europe_nosc",
    "grid12": (12, 12),
    "gabriel300": "gabriel/300/0",
    "europe": "backbone/europe",
    "world": "backbone/world",
}


def topology(name):
    """Shuffled cables (from, to, reliability between 0.85 and 0.99), and two terminals far apart."""
    key = KEYS[name]
    graph = (
        nx.grid_2d_graph(*key)
        if isinstance(key, tuple)
        else nx.node_link_graph(topohub.get(key), edges="edges")
    )
    graph = nx.convert_node_labels_to_integers(nx.Graph(graph))

    def farthest(node):
        distances = nx.single_source_shortest_path_length(graph, node)
        return max(distances, key=distances.get)

    rng = random.Random(0)
    cables = [(start, end, round(rng.uniform(0.85, 0.99), 4)) for start, end in graph.edges]
    rng.shuffle(cables)
    return cables, *sorted([farthest(0), farthest(farthest(0))])
