"""Order a mesh's branches, and turn them into the steps of the search.

The source holds slot 0 throughout. That multiplies the states from its first link on, so the order is
turned to meet the source late.
"""

from collections.abc import Sequence
from typing import NamedTuple

from netrel.engine.budget import MAX_STATES, Budget
from netrel.engine.every_target.merging import Branch
from netrel.engine.ordering.order import Order
from netrel.engine.problem import ALWAYS, Core, Link
from netrel.errors import LimitError

SOURCE = 0
"""The source's slot."""

_WIDEST = 255
"""A state keeps the number of a slot in one byte."""

_PLAIN_WORK = 2e6
"""Up to this many predicted states, a better order would not repay the loading of a kernel."""

_TRY, _MOST_TRIES = 150, 20
"""One more greedy order is tried for every so many predicted states a link, up to so many."""

_DEARER = 10
"""What a state costs here, in states of the compiled search."""

_MOST_EFFORT = 6e7
"""The effort up to which ordering gets more for that reason: about two seconds."""


class Step(NamedTuple):
    """The decision of a branch, or of a risk. A node that can fail is a risk to all its branches."""

    signal: int
    flag: int | None = None
    """Where a state notes that the risk has failed. None for a branch, which has the further fields."""
    branch: int = -1
    tail: int = 0
    head: int = 0
    """The slots of its ends."""
    tail_departs: int = 0
    head_departs: int = 0
    """When the ends leave the frontier. No two nodes have the same number."""
    tail_flag: int | None = None
    threats: tuple[int, ...] = ()
    """The flags of the tail's own failure, and of all that takes the branch out."""
    leaving: tuple[int, ...] = ()
    closing: tuple[int, ...] = ()
    """The slots, and the flags, that are free after this step."""


class Steps(NamedTuple):
    """The steps of one mesh, with the most slots and flags that they hold at once."""

    steps: list[Step]
    slots: int
    flags: int


class _DearOrder(Order):
    """An order whose states cost more than those of the compiled search, and so is worth more effort."""

    runs = 1

    def _allowance(self, max_work: float) -> float:
        usual = super()._allowance(max_work)
        return max(usual, min(usual * _DEARER * self.runs, _MOST_EFFORT))


class Orders:
    """Orders each mesh once, for as many `runs` from different sources as are to come."""

    def __init__(self, runs: int = 1) -> None:
        self._runs = runs
        self._places: dict[int, int] = {}

    def steps(self, mesh: list[Branch], source: int, nodes: list[int]) -> Steps:
        """The steps for `mesh`, in which the `source` does not fail. `nodes` has the nodes' signals."""
        if any(branch.cable not in self._places for branch in mesh):
            for place, index in enumerate(self._order(mesh, source, nodes), len(self._places)):
                self._places.update(dict.fromkeys(mesh[index].cables(), place))
        order = sorted(range(len(mesh)), key=lambda index: self._places[mesh[index].cable])
        if _source_comes_early([mesh[index] for index in order], source):
            order.reverse()
        return _steps(mesh, order, source, nodes)

    def _order(self, mesh: list[Branch], source: int, nodes: list[int]) -> list[int]:
        number = {source: 0}
        links = []
        for branch in mesh:
            tail, head = (number.setdefault(end, len(number)) for end in (branch.tail, branch.head))
            links.append(Link(tail, head, True, branch.cable, branch.risks))
        signals = [ALWAYS if node == source else nodes[node] for node in number]
        order = _DearOrder(Core(signals, links, 0, set(range(1, len(number)))))
        order.runs = self._runs
        order.restart(lambda work: min(work * self._runs / (_TRY * len(links)), _MOST_TRIES))
        order.small = order.work * self._runs <= _PLAIN_WORK
        plan = order.plan(Budget(MAX_STATES, MAX_STATES, lambda share: None))
        index = {branch.cable: place for place, branch in enumerate(mesh)}
        return [index[step.signal] for step in plan.steps if not step.risk]


def _source_comes_early(branches: Sequence[Branch], source: int) -> bool:
    """Whether more of the work lies after the source's last link than before its first."""
    last = {end: place for place, branch in enumerate(branches) for end in (branch.tail, branch.head)}
    frontier: set[int] = set()
    before = after = 0
    for place, branch in enumerate(branches):
        frontier |= {branch.tail, branch.head}
        if place > last[source]:
            after += 3 ** len(frontier)
        elif source not in frontier:
            before += 3 ** len(frontier)
        frontier -= {end for end in (branch.tail, branch.head) if last[end] == place}
    return after > before


class _Seats(dict[int, int]):
    """Numbers from 0 up, each held by one owner at a time."""

    size = 0

    def take(self, owner: int) -> int:
        self[owner] = min(set(range(len(self) + 1)).difference(self.values()))
        self.size = max(self.size, len(self))
        if self.size > _WIDEST:
            raise LimitError(f"the search would have to hold more than {_WIDEST} nodes or risks at once")
        return self[owner]


def _steps(mesh: list[Branch], order: list[int], source: int, nodes: list[int]) -> Steps:
    threats, last_link, last_use = [], {}, {}
    for place, index in enumerate(order):
        ends = [end for end in (mesh[index].tail, mesh[index].head) if end != source]
        threats.append([*mesh[index].risks, *(nodes[end] for end in ends if nodes[end] != ALWAYS)])
        last_link.update(dict.fromkeys(ends, place))
        last_use.update(dict.fromkeys(threats[place], place))
    last_link[source] = len(order)

    steps = []
    slots, flags = _Seats(), _Seats()
    slots.take(source)
    for place, index in enumerate(order):
        tail, head = mesh[index].tail, mesh[index].head
        steps += [Step(risk, flags.take(risk)) for risk in threats[place] if risk not in flags]
        for end in (tail, head):
            if end not in slots:
                slots.take(end)
        step = Step(
            signal=mesh[index].signal,
            branch=index,
            tail=slots[tail],
            head=slots[head],
            tail_departs=last_link[tail] * len(nodes) + tail,
            head_departs=last_link[head] * len(nodes) + head,
            tail_flag=None if tail == source else flags.get(nodes[tail]),
            threats=tuple(flags[risk] for risk in threats[place]),
            leaving=tuple(slots.pop(end) for end in (tail, head) if last_link[end] == place),
            closing=tuple(
                flags.pop(risk) for risk in dict.fromkeys(threats[place]) if last_use[risk] == place
            ),
        )
        steps.append(step)
    return Steps(steps, slots.size, flags.size)
