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


class Cost:
    """The counters of one core, whose links are `links`."""

    def __init__(self, core: Core, links: list[Link]) -> None:
        size = len(core.nodes)
        self.directed = not all(link.two_way for link in links)
        self.failing = sum(signal != ALWAYS for signal in core.nodes) / size
        self.all_terminal = 2 * len(core.targets) > size
        self.kinds = [OUTLET] * size + [INLET] * (size * self.directed)
        self.initial = [0] * len(self.kinds)
        self.changes: list[list[tuple[int, int]]] = []
        extra: dict[tuple[int, int], int] = {}

        def counter(kind: int, owner: int) -> int:
            if (kind, owner) not in extra:
                extra[kind, owner] = len(self.kinds)
                self.kinds.append(kind)
                self.initial.append(kind == TERMINAL)
            return extra[kind, owner]

        terminals = () if self.all_terminal else {core.source, *core.targets}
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
        self.table = _table(self.directed, round(self.failing, 1), self.all_terminal)

    def states(self, order: Iterable[int]) -> list[float]:
        """The expected number of states after each link, with the links' indices in `order`."""
        counters, tally, result = list(self.initial), [0] * KINDS, []
        kinds, table = self.kinds, self.table
        for index in order:
            for counter, amount in self.changes[index]:
                before = counters[counter]
                after = counters[counter] = before + amount
                tally[kinds[counter]] += (after > OPENED and after % OPENED > 0) - (
                    before > OPENED and before % OPENED > 0
                )
            outlets, inlets, risks, terminals = tally
            result.append(
                table[min(outlets, WIDEST)][min(inlets, WIDEST)][min(terminals, 2)] * (1 << min(risks, 62))
            )
        return result


@cache
def _table(directed: bool, failing: float, all_terminal: bool) -> list[list[tuple[float, ...]]]:
    """States by outlets, inlets and terminals met. The growth per node is typical of sparse, flat networks."""
    growth = 3.0 + 1.0 * failing
    table = []
    for outlets in range(WIDEST + 1):
        row = []
        for inlets in range(WIDEST + 1 if directed else 1):
            both, either = (min(outlets, inlets), abs(outlets - inlets)) if directed else (outlets, 0)
            plain = (growth + directed) ** both * 2.0**either / 5
            row.append((plain, plain * (1 + 0.3 * both), plain * (1 + 0.3 * both) * 1.5))
        table.append(row)
    return table
