"""Run the Graphviz that pygraphviz carries, in silence."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache

_LOCK = threading.Lock()  # Graphviz keeps global state


@contextmanager
def _quiet() -> Iterator[None]:
    """Fontconfig and Pango write their remarks straight to file descriptor 2, past `sys.stderr`."""
    with _LOCK, ExitStack() as undo:
        with suppress(OSError):  # a process may have no standard error
            saved = os.dup(2)
            undo.callback(os.close, saved)
            undo.callback(os.dup2, saved, 2)
            sink = os.open(os.devnull, os.O_WRONLY)
            os.dup2(sink, 2)
            os.close(sink)
        yield


def render(dot: str, form: str, **attributes: str) -> bytes:
    """`dot`, in which all has its place already, as SVG, PNG or PDF."""
    import pygraphviz

    with _quiet():
        graph = pygraphviz.AGraph(string=dot)
        graph.graph_attr.update(attributes)
        graph.has_layout = True
        return graph.draw(format=form)


def stress_layout(
    count: int, lengths: dict[tuple[int, int], float], pinned: dict[int, complex]
) -> list[complex]:
    """Points for nodes 0 to `count` − 1 whose distances follow the graph's. Some may be `pinned`."""
    import pygraphviz

    with _quiet():
        graph = pygraphviz.AGraph(start="1", notranslate="true", inputscale="72")
        graph.node_attr.update(shape="point", label="")
        graph.add_nodes_from(range(count))
        for (tail, head), length in lengths.items():
            graph.add_edge(tail, head, len=f"{length / 72:.4f}")
        # Gradient descent untangles; majorisation then makes symmetric networks look symmetric.
        for mode in ("sgd", "major") if count <= 150 else ("sgd",):
            for node, point in pinned.items():
                graph.get_node(node).attr["pos"] = f"{point.real:.2f},{point.imag:.2f}!"
            graph.graph_attr.update(mode=mode, **({"epsilon": "1e-7"} if mode == "major" else {}))
            graph.layout("neato")
        places = [graph.get_node(node).attr["pos"].rstrip("!").split(",") for node in range(count)]
    return [complex(float(x), float(y)) for x, y in places]


@cache
def has_fonts() -> bool:
    """Whether letters can be drawn. With no font installed, Pango draws empty boxes and embeds nothing."""
    probe = 'graph { a [pos="0,0", label="Text"] }'
    return sys.platform != "linux" or b"/Font" in render(probe, "pdf")
