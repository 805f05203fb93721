"""Shrink a problem to the independent cores that need a search. Each pass takes linear time."""

from collections import defaultdict

from netrel.engine.diagram.builder import Gates
from netrel.engine.problem import ALWAYS, NEVER, Core, Link, Problem
from netrel.engine.reduction.blocks import blocks
from netrel.engine.reduction.series_parallel import series_parallel

_MAX_PASSES = 12
"""One reduction can open the way to another. Stopping early costs speed, never exactness."""


def reduce(problem: Problem, gates: Gates) -> tuple[list[int], list[Core]]:
    """Signals and cores, all independent, such that the network works exactly when they all do."""
    required: list[int] = []
    cores = []
    pending = [(single_source(problem, required), 0)]
    while pending:
        core, passes = pending.pop()
        if not core.targets:
            continue
        size = len(core.links)
        pruned = _pruned(core)
        if pruned is None:
            return [NEVER], []
        parts = blocks(series_parallel(_merged_risks(pruned, gates), gates, required), required)
        for part in reversed(parts):
            if len(part.links) == size or passes == _MAX_PASSES:
                cores.append(part)
            else:
                pending.append((part, passes + 1))
    return required, cores


def single_source(problem: Problem, required: list[int]) -> Core:
    """Require the targets' own signals, and merge the sources into one node that cannot fail.

    A source that works is fed whatever else happens, so its failure is a risk to its links and no more.
    """
    nodes, sources, source = list(problem.nodes), set(problem.sources), problem.sources[0]
    for node in problem.targets if len(sources) > 1 else [source, *problem.targets]:
        required.append(nodes[node])
        nodes[node] = ALWAYS
    links = problem.links
    if len(sources) > 1:
        links = []
        for link in problem.links:
            own = tuple(
                nodes[end] for end in (link.tail, link.head) if end in sources and nodes[end] != ALWAYS
            )
            tail, head = (source if end in sources else end for end in (link.tail, link.head))
            links.append(Link(tail, head, link.two_way, link.signal, link.risks + own))
        nodes[source] = ALWAYS
    return Core(nodes, links, source, set(problem.targets) - sources)


def _pruned(core: Core) -> Core | None:
    """Keep the links that lead from the source towards a target. None if a target is out of reach.

    Nothing useful enters the source or leaves a lone target, so the links kept there count as two-way.
    """
    source = core.source
    last = next(iter(core.targets)) if len(core.targets) == 1 else -1
    onward: list[list[int]] = [[] for _ in core.nodes]
    back: list[list[int]] = [[] for _ in core.nodes]
    for tail, head, two_way, _, _ in core.links:
        if head != source and tail != last:
            onward[tail].append(head)
            back[head].append(tail)
        if two_way and tail != source and head != last:
            onward[head].append(tail)
            back[tail].append(head)
    useful = _reached(onward, {source})
    if not core.targets <= useful:
        return None
    useful &= _reached(back, core.targets)
    links = []
    for link in core.links:
        tail, head, two_way, _, _ = link
        if tail != head and tail in useful and head in useful:
            if two_way:
                links.append(link)
            elif head != source and tail != last:
                links.append(link._replace(two_way=tail == source or head == last))
    return Core(core.nodes, links, source, core.targets)


def _reached(neighbours: list[list[int]], starts: set[int]) -> set[int]:
    seen, queue = set(starts), list(starts)
    for node in queue:
        for other in neighbours[node]:
            if other not in seen:
                seen.add(other)
                queue.append(other)
    return seen


def _merged_risks(core: Core, gates: Gates) -> Core:
    """Risks that threaten the same links become one, and a risk to a single link becomes part of it."""
    users = defaultdict(list)
    for index, link in enumerate(core.links):
        for risk in link.risks:
            users[risk].append(index)
    if not users:
        return core
    alike = defaultdict(list)
    for risk, indices in users.items():
        alike[tuple(indices)].append(risk)
    signals = [link.signal for link in core.links]
    shared: list[list[int]] = [[] for _ in core.links]
    for group, risks in alike.items():
        if len(group) == 1:
            signals[group[0]] = gates.series([signals[group[0]], *risks])
        else:
            merged = gates.series(risks)
            for index in group:
                shared[index].append(merged)
    links = [
        Link(link.tail, link.head, link.two_way, signal, tuple(sorted(risks)))
        for link, signal, risks in zip(core.links, signals, shared, strict=True)
    ]
    return Core(core.nodes, links, core.source, core.targets)
