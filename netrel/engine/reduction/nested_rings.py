"""The diagram of rings upon rings, where every node is a target: n·log n gates, where a search needs n².

Such a core is built of *pieces* between two nodes, put in series or in parallel. A piece is *whole* if it
joins each of its inner nodes to an end, and *joined* if it also joins the ends. Let `through(A, high, low)`
be the signal that is `high` if A is joined, `low` if it is only whole, and NEVER otherwise. Then

    in series     through(A·B, high, low) = through(A, through(B, high, low), joined(B) and low)
    in parallel   through(A+B, high, low) = through(A, whole(B) and high, through(B, high, low))

Each merge expands only the smaller of its two pieces, so a link is expanded at most log₂ n times.
"""

from typing import NamedTuple

from netrel.engine.diagram.builder import Gates
from netrel.engine.problem import ALWAYS, Core


class _Merge(NamedTuple):
    """Two pieces, by number: first the links, then the merges."""

    larger: int
    smaller: int
    in_series: bool


def nested_rings(core: Core, gates: Gates) -> int | None:
    """Add the core's diagram to `gates`, and return its signal. None if the core is of another kind."""
    if len(core.targets) < len(core.nodes) - 1 or any(link.risks or not link.two_way for link in core.links):
        return None
    merges = _merges(core)
    if merges is None:
        return None
    gates.related_conditions = True
    links = len(core.links)
    joined, whole = [link.signal for link in core.links], [ALWAYS] * links

    def through(piece: int, high: int, low: int) -> int:
        while piece >= links:
            piece, smaller, in_series = merges[piece - links]
            inner = through(smaller, high, low)
            if in_series:
                high, low = inner, gates.series([joined[smaller], low])
            else:
                high, low = gates.series([whole[smaller], high]), inner
        return gates.choice(joined[piece], high, low)

    for larger, smaller, in_series in merges:
        one_joined = through(smaller, whole[larger], joined[larger])
        if in_series:
            joined.append(gates.series([joined[smaller], joined[larger]]))
            whole.append(one_joined)
        else:
            joined.append(one_joined)
            whole.append(gates.series([whole[smaller], whole[larger]]))
    return joined[-1]


def _merges(core: Core) -> list[_Merge] | None:
    """The merges that make the core one piece; None if some node always keeps three neighbours."""
    merges: list[_Merge] = []
    sizes = [1] * len(core.links)
    around: list[dict[int, int]] = [{} for _ in core.nodes]  # the piece that leads to each neighbour

    def merge(first: int, second: int, *, in_series: bool) -> int:
        larger, smaller = (first, second) if sizes[first] >= sizes[second] else (second, first)
        merges.append(_Merge(larger, smaller, in_series))
        sizes.append(sizes[first] + sizes[second])
        return len(sizes) - 1

    def add(tail: int, head: int, piece: int) -> None:
        if head in around[tail]:
            piece = merge(around[tail][head], piece, in_series=False)
        around[tail][head] = around[head][tail] = piece

    for piece, link in enumerate(core.links):
        add(link.tail, link.head, piece)
    queue = list(range(len(core.nodes)))
    while queue:
        node = queue.pop()
        if len(around[node]) == 2:
            (before, first), (after, second) = around[node].items()
            around[node].clear()
            del around[before][node], around[after][node]
            add(before, after, merge(first, second, in_series=True))
            queue += (before, after)
    return merges if len(merges) == len(core.links) - 1 else None
