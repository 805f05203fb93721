"""Choose the order in which the search decides a core's links: nothing else affects its cost as much."""

from collections.abc import Callable, Sequence

from netrel.engine.budget import Budget
from netrel.engine.frontier.plan import Plan, oriented, plan
from netrel.engine.ordering.cost import WIDEST, Cost
from netrel.engine.ordering.greedy import greedy_order, tree_order
from netrel.engine.problem import Core
from netrel.errors import LimitError

PLAIN_WORK = 1000
"""Up to this many predicted states, plain Python is done long before Numba has loaded."""

# Effort is counted in states, about 30 ns each, and never by the clock: one input gives one order.
_SHARE = 0.25
"""The part of the predicted search that ordering may spend."""
_SET_UP = 150
"""What preparing a beam search costs, for each link."""
_MOST_EFFORT = 4e8
"""What ordering may spend on one core at the most: some ten seconds."""
_MAX_WIDTH = 4096
"""The most candidates that the beam search keeps."""
_TREE_FROM = 300
"""Above this many nodes `tree_order` is tried first, since a beam search takes quadratic time."""
_GOLDEN = (5**0.5 - 1) / 2
"""Steps of this share of a range cover it evenly, however many are taken."""
_LANE_BITS = 12
"""The most risks that are kept in lanes at once. Each doubles the lanes, and further ones join the state."""


def ordered(cores: list[Core]) -> list["Order"]:
    """A first order for each core, the hardest first so that a refusal comes early."""
    orders = sorted(map(Order, cores), key=lambda order: -order.work)
    small = sum(order.work for order in orders) <= PLAIN_WORK
    for order in orders:
        order.small = small
    return orders


class Order:
    """The best order found so far. `states` predicts the states after each link, and `work` is their sum."""

    small = False
    """Whether the whole problem is one for plain Python."""
    settled = False
    """Whether the order is final."""

    def __init__(self, core: Core) -> None:
        self.core, self.links = core, oriented(core)
        self._cost = Cost(core, self.links)
        self.directed = self._cost.directed
        around: list[dict[int, None]] = [{} for _ in core.nodes]
        for link in self.links:
            around[link.tail][link.head] = around[link.head][link.tail] = None
        self._neighbours = [list(others) for others in around]
        self.work = float("inf")
        self._offer(greedy_order(self._neighbours, core.source))

    def plan(self, budget: Budget, *, lanes: bool = False) -> Plan:
        """Settle the order, and tell `budget` what to expect of it."""
        if not self.small and not self.settled:
            self._improve(budget.max_work)
            self.settled = True
        result = self.steps(_LANE_BITS if lanes and not self.small else 0)
        if not self.small and result.slots + result.risk_bits > WIDEST:
            raise LimitError(
                f"the exact search would have to hold more than {WIDEST} nodes and risks at once"
            )
        budget.begin([self.states[place] for place in result.link_steps])
        return result

    def steps(self, lane_bits: int = 0) -> Plan:
        """The plan for the order as it stands."""
        return plan(self.core, [self.links[index] for index in self._indices], lane_bits)

    def restart(self, affordable: Callable[[float], float]) -> int:
        """Look for a better order with no kernel, and return the number of tries.

        They start from where the first order ends, and then from nodes spread evenly along it. `affordable`
        says how many tries a predicted work is worth.
        """
        first, tries = self._nodes, 0
        if len(first) > _TREE_FROM and affordable(self.work) >= 1 and (nodes := tree_order(self._neighbours)):
            self._offer(nodes)
        while tries + 1 <= min(affordable(self.work), len(first)):
            self._offer(greedy_order(self._neighbours, first[-1 - int(tries * _GOLDEN % 1 * len(first))]))
            tries += 1
        return tries

    def _improve(self, max_work: float) -> None:
        """Look for a better order, with effort in proportion to the work that is still predicted."""
        size = len(self.core.nodes)
        if self.work < _SET_UP * len(self.links) / 2:
            return
        if size > _TREE_FROM and (nodes := tree_order(self._neighbours)):
            self._offer(nodes)
        # One candidate tries each node on its fringe, and copies its counters, at every placement.
        unit = size * (20 + max(map(len, self._neighbours)) + len(self._cost.kinds) / 100)
        width, spent, beam = 1, 0.0, None
        while width <= _MAX_WIDTH:
            # Start from a terminal, then from any node, then from where the best order so far ends.
            for starts in ([self.core.source, *self.core.targets], range(size), None):
                spent += unit * width
                if spent > self._allowance(max_work):
                    return
                if beam is None:
                    from netrel.engine.ordering.beam import Beam

                    beam = Beam(self.links, self._cost, size)
                if nodes := beam.order(starts or self._nodes[-1:], width, self.work):
                    self._offer(nodes)
            width *= 4

    def _allowance(self, max_work: float) -> float:
        """The effort that ordering may spend. An order far out of reach gets less, to be refused soon."""
        share = 2 * _SHARE if self.directed else _SHARE  # such states are slower to search
        excess = max(min(self.work / max_work, 10), 1)
        return min(share * self.work, _MOST_EFFORT / excess)

    def _offer(self, nodes: Sequence[int]) -> None:
        """Decide each link when its later end is placed, first those that let a node leave the frontier."""
        place = [0] * len(nodes)
        for index, node in enumerate(nodes):
            place[node] = index
        last = [max(map(place.__getitem__, others)) for others in self._neighbours]
        keys = []
        for tail, head, _, _, _ in self.links:
            early, late = (tail, place[head]) if place[tail] < place[head] else (head, place[tail])
            keys.append((late, last[early] != late, place[early]))
        indices = sorted(range(len(keys)), key=keys.__getitem__)
        states = self._cost.states(indices)
        if sum(states) < self.work:
            self._nodes, self._indices, self.states, self.work = list(nodes), indices, states, sum(states)
