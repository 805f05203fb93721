"""Merge links in series and in parallel, and drop dead ends.

Links a and b in series, through a node v, are one link with R = R(a) · R(v) · R(b). In parallel, they are
one with Q = Q(a) · Q(b).
"""

from netrel.engine.diagram.builder import Gates, Values
from netrel.engine.problem import Core, Link

_MAX_RISKS = 16
"""The search must hold all of a link's risks at once, so a merge may not gather more than this."""

_Key = tuple[int, int, bool, tuple[int, ...]]
"""A link less its signal: (tail, head, two_way, risks). A plain tuple, since every link makes several."""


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
        tail, head, _, _ = key
        del at_node[tail][key], at_node[head][key]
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
        first_tail, first_head, first_two_way, first_risks = first
        second_tail, second_head, second_two_way, second_risks = second
        risks = tuple(sorted({*first_risks, *second_risks}))
        if len(risks) > _MAX_RISKS:
            continue
        before = first_tail if first_head == node else first_head
        after = second_tail if second_head == node else second_head
        if node in terminals:
            plain = first_two_way and second_two_way and not risks and before != after
            if plain and isinstance(gates, Values) and before in terminals and after in terminals:
                pair = take(first), take(second)
                required.append(gates.parallel(*pair))
                add(before, after, True, gates.both_given_either(*pair), ())
                terminals.remove(node)
                queue += (before, after)
            continue
        taken = [take(key) for key in keys]
        forward = (first_two_way or first_head == node) and (second_two_way or second_tail == node)
        backward = (first_two_way or first_tail == node) and (second_two_way or second_head == node)
        if before != after and (forward or backward):
            tail, head = (before, after) if forward else (after, before)
            add(tail, head, forward and backward, gates.series([taken[0], core.nodes[node], taken[1]]), risks)
        queue += (before, after)
    links = [
        Link(tail, head, two_way, signal, risks) for (tail, head, two_way, risks), signal in signals.items()
    ]
    return Core(core.nodes, links, core.source, terminals - {core.source})
