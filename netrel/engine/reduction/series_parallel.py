"""Merge links in series and in parallel, and drop dead ends."""

from netrel.engine.diagram.builder import Gates, Values
from netrel.engine.problem import Core, Link

_MAX_RISKS = 16
"""The search must hold all of a link's risks at once, so a merge may not gather more than this."""

_Key = tuple[int, int, bool, tuple[int, ...]]


def series_parallel(core: Core, gates: Gates, required: list[int]) -> Core:
    """The same question on fewer links. Parallel links merge if they agree in direction and risks.

    Where only numbers are wanted, a target between two terminals goes too: one of its two links must
    work, which joins `required`, and given that, the pair is one link.
    """
    terminals = {core.source, *core.targets}
    signals: dict[_Key, int] = {}
    at_node: list[dict[_Key, None]] = [{} for _ in core.nodes]

    def add(tail: int, head: int, two_way: bool, signal: int, risks: tuple[int, ...]) -> None:
        key = (head, tail, True, risks) if two_way and head < tail else (tail, head, two_way, risks)
        signals[key] = gates.parallel(signals[key], signal) if key in signals else signal
        at_node[tail][key] = at_node[head][key] = None

    def take(key: _Key) -> int:
        del at_node[key[0]][key], at_node[key[1]][key]
        return signals.pop(key)

    for link in core.links:
        add(*link)
    queue = list(reversed(range(len(core.nodes))))
    while queue:
        node = queue.pop()
        if not 0 < len(at_node[node]) <= 2 or node == core.source:
            continue
        keys = list(at_node[node])
        first, second = keys[0], keys[-1]
        risks = tuple(sorted({*first[3], *second[3]}))
        if len(risks) > _MAX_RISKS:
            continue
        before, after = first[0] + first[1] - node, second[0] + second[1] - node
        if node in terminals:
            plain = first[2] and second[2] and not risks and before != after
            if plain and isinstance(gates, Values) and before in terminals and after in terminals:
                pair = take(first), take(second)
                required.append(gates.parallel(*pair))
                add(before, after, True, gates.both_given_either(*pair), ())
                terminals.remove(node)
                queue += (before, after)
            continue
        taken = [take(key) for key in keys]
        forward = (first[2] or first[1] == node) and (second[2] or second[0] == node)
        backward = (first[2] or first[0] == node) and (second[2] or second[1] == node)
        if before != after and (forward or backward):
            tail, head = (before, after) if forward else (after, before)
            add(tail, head, forward and backward, gates.series([taken[0], core.nodes[node], taken[1]]), risks)
        queue += (before, after)
    links = [
        Link(tail, head, two_way, signal, risks) for (tail, head, two_way, risks), signal in signals.items()
    ]
    return Core(core.nodes, links, core.source, terminals - {core.source})
