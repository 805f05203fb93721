"""Turn an order of links into the steps of a frontier search.

The *frontier* is the set of nodes with both decided and undecided links. Each holds a numbered *slot*
while it is there, and each risk holds a numbered bit from its first link to its last. A node that can
fail is treated as a risk to all its links.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from netrel.engine.problem import ALWAYS, Core, Link


class Step(NamedTuple):
    """Branch on one signal. Sets of slots and of risks are bit masks."""

    signal: int
    risk: int
    """The bit that records this signal's failure if it is a risk; 0 if it is a link."""
    tail: int
    head: int
    two_way: int
    threats: int
    """The risks that take the link out."""
    new_source: int
    new_targets: int
    """The slots where the source and targets enter, before the branch."""
    tail_departs: int
    head_departs: int
    """When the two ends leave the frontier; no two nodes have the same number."""
    inlets: int
    outlets: int
    """The slots whose nodes still have links in, and links out, after the step."""
    open_risks: int
    source_entered: int
    targets_entered: int
    """Whether the source, and all the targets, have entered by now."""


_BLANK = Step._make(0 for _ in Step._fields)


class Plan(NamedTuple):
    """A core's steps, with the most slots and risk bits that they hold at once."""

    steps: list[Step]
    slots: int
    risk_bits: int
    directed: bool
    link_steps: list[int]
    """For each step, the place in the order of the link that it serves."""
    lane_risks: list[tuple[int, ...]]
    """For each step, the risks to its link that are kept in lanes, and so have no step or bit."""
    links: Sequence[Link]
    """In the order in which they are decided."""


def oriented(core: Core) -> list[Link]:
    """The links as the search takes them. In a directed core, the fewer directions the fewer states."""
    if all(link.two_way for link in core.links):
        return core.links
    last = next(iter(core.targets)) if len(core.targets) == 1 else -1
    links = []
    for link in core.links:
        if link.two_way and (link.head == core.source or link.tail == last):
            link = link._replace(tail=link.head, head=link.tail, two_way=False)
        elif link.tail == core.source or link.head == last:
            link = link._replace(two_way=False)
        links.append(link)
    return links


class _Pool:
    """Hands out the lowest free number."""

    def __init__(self) -> None:
        self.held: dict[int, int] = {}
        self.size = 0
        self._free: list[int] = []

    def take(self, owner: int) -> int:
        self.held[owner] = heappop(self._free) if self._free else self.size
        self.size = max(self.size, self.held[owner] + 1)
        return self.held[owner]

    def release(self, owner: int) -> None:
        heappush(self._free, self.held.pop(owner))


def _laned(links: Sequence[Link], most: int) -> set[int]:
    """The risks to keep in lanes: each that opens while fewer than `most` of them are open."""
    last = {risk: place for place, link in enumerate(links) for risk in link.risks}
    chosen, held = set(), set[int]()
    for place, link in enumerate(links):
        if link.risks:
            opening = [risk for risk in link.risks if risk in last and risk not in chosen]
            held.update(opening[: most - len(held)])
            chosen |= held
            for risk in link.risks:
                if risk not in held or last[risk] == place:
                    held.discard(risk)
                    last.pop(risk, None)
    return chosen


def plan(core: Core, links: Sequence[Link], lane_bits: int = 0) -> Plan:
    """The steps that decide `links` in the order given, with up to `lane_bits` risks at a time in lanes."""
    laned = _laned(links, lane_bits)
    threats = [
        [
            risk
            for risk in (*link.risks, core.nodes[link.tail], core.nodes[link.head])
            if risk != ALWAYS and risk not in laned
        ]
        for link in links
    ]
    last_in, last_out, last_use = [-1] * len(core.nodes), [-1] * len(core.nodes), {}
    for place, link in enumerate(links):
        last_out[link.tail] = last_in[link.head] = place
        if link.two_way:
            last_out[link.head] = last_in[link.tail] = place
        for risk in threats[place]:
            last_use[risk] = place

    departs = [
        max(last) * len(core.nodes) + node for node, last in enumerate(zip(last_in, last_out, strict=True))
    ]

    steps: list[Step] = []
    link_steps = []
    slots, bits = _Pool(), _Pool()
    inlets = outlets = open_risks = source_entered = 0
    targets_to_come = len(core.targets)
    for place, link in enumerate(links):
        mask = new_source = new_targets = 0
        for risk in threats[place]:
            if risk not in bits.held:
                bit = 1 << bits.take(risk)
                open_risks |= bit
                steps.append(
                    _BLANK._replace(
                        signal=risk,
                        risk=bit,
                        inlets=inlets,
                        outlets=outlets,
                        open_risks=open_risks,
                        source_entered=source_entered,
                        targets_entered=int(not targets_to_come),
                    )
                )
                link_steps.append(place)
            mask |= 1 << bits.held[risk]
        for node in (link.tail, link.head):
            if node not in slots.held:
                bit = 1 << slots.take(node)
                inlets, outlets = inlets | bit, outlets | bit
                if node == core.source:
                    new_source, source_entered = bit, 1
                elif node in core.targets:
                    new_targets, targets_to_come = new_targets | bit, targets_to_come - 1
        tail, head = slots.held[link.tail], slots.held[link.head]
        for node, slot in ((link.tail, tail), (link.head, head)):
            if last_in[node] <= place:
                inlets &= ~(1 << slot)
            if last_out[node] <= place:
                outlets &= ~(1 << slot)
            if last_in[node] <= place and last_out[node] <= place:
                slots.release(node)
        for risk in threats[place]:
            if last_use[risk] == place:
                open_risks &= ~(1 << bits.held[risk])
                bits.release(risk)
        steps.append(
            Step(
                signal=link.signal,
                risk=0,
                tail=tail,
                head=head,
                two_way=int(link.two_way),
                threats=mask,
                new_source=new_source,
                new_targets=new_targets,
                tail_departs=departs[link.tail],
                head_departs=departs[link.head],
                inlets=inlets,
                outlets=outlets,
                open_risks=open_risks,
                source_entered=source_entered,
                targets_entered=int(not targets_to_come),
            )
        )
        link_steps.append(place)
    lane_risks = [
        tuple(risk for risk in links[place].risks if risk in laned) if laned and not step.risk else ()
        for step, place in zip(steps, link_steps, strict=True)
    ]
    directed = not all(link.two_way for link in links)
    return Plan(steps, slots.size, bits.size, directed, link_steps, lane_risks, links)


def without_lanes(core: Core, laned: Plan) -> Plan:
    """The same order, with every risk in the state."""
    return plan(core, laned.links) if any(laned.lane_risks) else laned
