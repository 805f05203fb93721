"""Predict how many states a frontier search will hold, for any order of the links.

The count depends on four tallies: frontier nodes that can pass something on (outlets), those that can
still be entered (inlets), open risks, and terminals met. Each is kept by *counters*. A counter's value
is `OPENED · (links seen that open it) + (links to come that keep it open)`, and it is open while both
parts are positive. Deciding a link adds a fixed amount to a few counters.
"""

from collections.abc import Iterable
from functools import cache

from netrel.engine.problem import ALWAYS, Core, Link

KINDS = 4
OUTLET, INLET, RISK, TERMINAL = range(KINDS)
OPENED = 1 << 15
WIDEST = 63
"""The most nodes and risks on the frontier: a compiled state keeps a bit for each in one signed word."""


class Cost:
    """The counters of one core, whose links are `links`."""

    def __init__(self, core: Core, links: list[Link]) -> None:
        size = len(core.nodes)
        self.directed = not all(link.two_way for link in links)
        failing = sum(signal != ALWAYS for signal in core.nodes) / size
        self.kinds = [OUTLET] * size + ([INLET] * size if self.directed else [])
        self.initial = [0] * len(self.kinds)
        self.changes: list[list[tuple[int, int]]] = []
        extra: dict[tuple[int, int], int] = {}

        def counter(kind: int, owner: int) -> int:
            if (kind, owner) not in extra:
                extra[kind, owner] = len(self.kinds)
                self.kinds.append(kind)
                self.initial.append(kind == TERMINAL)
            return extra[kind, owner]

        terminals = {core.source, *core.targets}
        if 2 * len(core.targets) > size:  # nearly every block holds a target, so that is no choice
            terminals = {core.source} if self.directed else set()
        for tail, head, two_way, _, risks in links:
            changes = []
            for node, enters, leaves in ((tail, two_way, True), (head, True, two_way)):
                self.initial[node] += leaves
                changes.append((node, OPENED * (enters or node == core.source) - leaves))
                if self.directed:
                    self.initial[size + node] += enters
                    changes.append((size + node, OPENED * (leaves or node in core.targets) - enters))
                if node in terminals:
                    changes.append((counter(TERMINAL, node), OPENED))
            for risk in risks:
                self.initial[counter(RISK, risk)] += 1
                changes.append((counter(RISK, risk), OPENED - 1))
            self.changes.append(changes)
        self.table = _table(self.directed, round(failing, 1))

    def states(self, order: Iterable[int]) -> list[float]:
        """The expected number of states after each link, with the links' indices in `order`."""
        counters, tally, result = list(self.initial), [0] * KINDS, []
        kinds, table = self.kinds, self.table
        for index in order:
            for counter, amount in self.changes[index]:
                before = counters[counter]
                after = counters[counter] = before + amount
                was_open = before > OPENED and before % OPENED > 0
                is_open = after > OPENED and after % OPENED > 0
                tally[kinds[counter]] += is_open - was_open
            outlets, inlets, risks, terminals = tally
            result.append(
                table[min(outlets, WIDEST)][min(inlets, WIDEST)][min(terminals, 2)] * (1 << min(risks, 62))
            )
        return result


@cache
def _table(directed: bool, failing: float) -> list[list[tuple[float, ...]]]:
    """States by outlets, inlets and terminals met; `failing` is the share of the nodes that can fail.

    The growth for each frontier node is that measured on sparse, nearly flat networks. With two-way
    links, a terminal adds the choice of which block holds it. With one-way links it saves states,
    since who reaches whom no longer matters among the nodes that it feeds.
    """
    widths = range(WIDEST + 1)
    if not directed:
        marks = [(1.0, 1 + 0.3 * width, 1.5 + 0.45 * width) for width in widths]
        return [[tuple((3 + failing) ** width / 5 * factor for factor in marks[width])] for width in widths]
    growths = ((7.0, 20), (4.7, 8), (3.8, 8))
    meshed = [
        [max((growth + 0.6 * failing) ** width * (1 + failing) / spare, 1.0) for growth, spare in growths]
        for width in widths
    ]
    return [
        [
            tuple(states * 2.0 ** abs(outlets - inlets) for states in meshed[min(outlets, inlets)])
            for inlets in widths
        ]
        for outlets in widths
    ]
