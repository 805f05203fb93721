"""The direct paths and the subgraphs with 1, 2, … loops."""

from typing import NamedTuple

from netrel.errors import LimitError
from netrel.network.network import Network
from netrel.symbolic.sums.routes import Arc, Chain, Routes, Run, Step

MAX_SUBGRAPHS = 250_000
CABLES_EACH = 24
"""The listing may hold this many cables in all for each subgraph of the limit, or of the default limit."""
WORK_EACH = 10
"""Likewise for the steps of the search."""


class Subgraph(NamedTuple):
    """One term of the signed sums."""

    loops: int
    arcs: tuple[Arc, ...]
    """(tail node, head node, cable name). A path's arcs are in order from source to target."""
    components: tuple[str, ...]
    """Its cables, risks and failing nodes, each once."""


def subgraphs(net: Network, *, limit: int = MAX_SUBGRAPHS, direct: bool = False) -> list[Subgraph]:
    """Every acyclic subgraph that holds all targets, with each arc on a path from a source to a target.

    No arc enters a source, and `loops` is the number of arcs less the number of nodes other than sources.
    The fewest loops come first; `direct` keeps only those with none. Raises LimitError, before any
    subgraph is built, if there are more than `limit` or they are too long to list.

    >>> net = Network("a", "b")
    >>> net.add_cable("A", "a", "b")
    >>> net.add_cable("B", "a", "b")
    >>> [(found.loops, sorted(found.components)) for found in subgraphs(net)]
    [(0, ['A']), (0, ['B']), (1, ['A', 'B'])]
    """
    routes = Routes(net)
    if not all(target in routes.distance for target in routes.targets):
        return []
    always = [name for node in routes.targets if node in routes.sources for name in routes.component_of(node)]
    result = []
    for loops, chosen in sorted(_search(routes, len(net.nodes), limit, direct), key=lambda found: found[0]):
        arcs: list[Arc] = []
        components = always.copy()
        while chosen:
            run, chosen = chosen
            arcs += run.arcs
            components += run.components
        result.append(Subgraph(loops, tuple(arcs), tuple(dict.fromkeys(components))))
    return result


def _search(routes: Routes, nodes: int, limit: int, direct: bool) -> list[tuple[int, Chain]]:
    """Each subgraph's loop count and runs.

    Go depth first from the targets against the arcs. A node, when first met, picks one or more of the
    runs that can feed it from a source without touching the route that led to it. A cycle would have to
    touch that route, so every choice ends in a subgraph, and a subgraph fixes every choice: none is
    repeated or thrown away, and the time between two of them is polynomial.
    """
    scale = max(limit, MAX_SUBGRAPHS)
    room, most_work = scale * CABLES_EACH, scale * WORK_EACH + 20 * nodes
    present = [node in routes.sources for node in range(nodes)]
    added: list[int] = []
    todo: Chain = None
    for target in sorted(routes.targets, key=routes.distance.__getitem__):  # the farthest is met first
        todo = (Step(target, routes.distance[target], Run(target, (), ()), None, None), todo)
    chosen: Chain = None
    loops = cables = 0
    found: list[tuple[int, Chain]] = []
    untried: list[tuple[list[Step], int, Chain, Chain, int, int, int]] = []
    while True:
        if todo:
            step, todo = todo
            if present[step.node]:
                continue
            present[step.node] = True
            added.append(step.node)
            feeds, picks = step.feeds or routes.feeds(step, present), 1
            routes.work += 1
            if routes.work > most_work:
                raise _too_many(f"need more than {most_work:,} steps to list", direct)
        else:
            found.append((loops, chosen))
            room -= cables
            if len(found) > limit:
                raise _too_many(f"number more than {limit:,}", direct)
            if room < 0:
                raise _too_many(f"hold more than {scale * CABLES_EACH:,} cables in all", direct)
            if not untried:
                return found
            feeds, picks, todo, chosen, loops, cables, kept = untried.pop()
            while len(added) > kept:
                present[added.pop()] = False
        following = picks * 2 if direct else picks + 1  # bit i of `picks` stands for feeds[i]
        if following.bit_length() <= len(feeds):
            untried.append((feeds, following, todo, chosen, loops, cables, len(added)))
        loops += picks.bit_count() - 1
        while picks:
            place = picks.bit_length() - 1
            picks ^= 1 << place
            step = feeds[place]
            chosen = (step.run, chosen)
            cables += len(step.run.arcs)
            if not present[step.node]:
                todo = (step, todo)


def _too_many(reason: str, direct: bool) -> LimitError:
    return LimitError(
        f"the {'minimal paths' if direct else 'paths and loop subgraphs'} {reason}; "
        "analyze gives the exact reliability, and formula a factored formula, without listing them"
    )
