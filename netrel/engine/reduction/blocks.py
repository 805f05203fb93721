"""Split a core at its cut nodes."""

from collections import defaultdict

from netrel.engine.problem import ALWAYS, Core, Link

_Block = tuple[int, list[Link]]
"""The node by which a block is entered, and its links."""


def blocks(core: Core, required: list[int]) -> list[Core]:
    """The independent parts of `core`, with fresh node numbers. Signals that must work join `required`.

    Every route into a two-connected block passes its entry node. So the network works exactly when each
    block leads from its entry to those of its nodes that are targets or have targets beyond them.
    Blocks that share a risk stay together.
    """
    found, needed = needed_blocks(core)
    required += [core.nodes[node] for node in sorted(needed) if core.nodes[node] != ALWAYS]
    lone = [links[0] for _, links in found if len(links) == 1]
    certain = {risk for link in lone for risk in link.risks}
    required += [*(link.signal for link in lone), *sorted(certain)]
    meshes = [(entry, links) for entry, links in found if len(links) > 1]
    if certain:
        meshes = [
            (entry, [link._replace(risks=tuple(r for r in link.risks if r not in certain)) for link in links])
            for entry, links in meshes
        ]
    return [_joined(group, core, needed) for group in _sharing_risks(meshes)]


def needed_blocks(core: Core) -> tuple[list[_Block], set[int]]:
    """Hopcroft and Tarjan's search: the blocks on the way to a target, and the nodes that must be fed.

    The search for every target relies on the order of the blocks.
    """
    around: list[list[tuple[int, Link]]] = [[] for _ in core.nodes]
    for link in core.links:
        around[link.tail].append((link.head, link))
        around[link.head].append((link.tail, link))
    depth, lowest = [-1] * len(around), [0] * len(around)
    leads_on = [node in core.targets for node in range(len(around))]
    found, needed, trail = [], set(core.targets), list[Link]()
    depth[core.source] = 0
    stack = [(core.source, iter(around[core.source]), 0)]
    while stack:
        node, rest, mark = stack[-1]
        for other, link in rest:
            if depth[other] < 0:
                depth[other] = lowest[other] = len(stack)
                stack.append((other, iter(around[other]), len(trail)))
                break
            if depth[other] < depth[node]:
                trail.append(link)
                lowest[node] = min(lowest[node], depth[other])
        else:
            stack.pop()
            if stack:
                parent = stack[-1][0]
                lowest[parent] = min(lowest[parent], lowest[node])
                leads_on[parent] |= leads_on[node]
                if lowest[node] >= depth[parent]:
                    if leads_on[node]:
                        found.append((parent, trail[mark:]))
                        needed.add(parent)
                    del trail[mark:]
    return found[::-1], needed


def _sharing_risks(meshes: list[_Block]) -> list[list[_Block]]:
    """The blocks in groups, such that no two groups share a risk."""
    users = defaultdict(list)
    risks = [{risk for link in links for risk in link.risks} for _, links in meshes]
    for index, own in enumerate(risks):
        for risk in own:
            users[risk].append(index)
    groups, seen = [], set()
    for start in range(len(meshes)):
        if start not in seen:
            group = [start]
            seen.add(start)
            for index in group:
                fresh = {other for risk in risks[index] for other in users.pop(risk, ()) if other not in seen}
                seen |= fresh
                group += fresh
            groups.append([meshes[index] for index in sorted(group)])
    return groups


def _joined(group: list[_Block], core: Core, needed: set[int]) -> Core:
    """One core from blocks in order of distance. An entry that lies in none of the others is the source."""
    number: dict[int, int] = {}
    nodes, links, targets = [ALWAYS], [], set()
    for entry, own in group:
        number.setdefault(entry, 0)
        for tail, head, two_way, signal, risks in own:
            for node in (tail, head):
                if node not in number:
                    number[node] = len(nodes)
                    nodes.append(ALWAYS if node in needed else core.nodes[node])
                    if node in needed:
                        targets.add(number[node])
            links.append(Link(number[tail], number[head], two_way, signal, risks))
    return Core(nodes, links, 0, targets)
