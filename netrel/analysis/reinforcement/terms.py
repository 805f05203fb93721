"""An objective as a sum of terms, and the tally that evaluates plans by them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from netrel.analysis.objectives import Objective
from netrel.analysis.planning.candidates import as_typed
from netrel.analysis.reinforcement.options import DeviceChange, NewCable, Option, with_options
from netrel.errors import warnings_heard
from netrel.network.network import Network

Plan = frozenset[int]
NOTHING: Plan = frozenset()

ROUNDING = 1e-11
"""Two values closer than this, relative to their size, count as equal."""


class Term(ABC):
    """A part of an objective. An objective with a quick way to evaluate a plan has a subclass of its own.

    Attributes
    ----------
    options
        The only options that can change it.
    enablers
        Those of them that may pay only together with another, as a tie does with a switch.
    effort
        The work of one evaluation, in steps of a few microseconds.
    screening_effort
        That of one call of `promising`. It is 0 if the term does not screen.
    """

    options: Plan
    enablers: Plan
    effort: int
    screening_effort = 0

    @abstractmethod
    def values(self, plans: Sequence[Plan]) -> list[float]:
        """Its value for each plan, all of which lie within `options`."""

    def effort_for(self, plans: Sequence[Plan]) -> int:
        """The work that the `values` of these plans would take now."""
        return len(plans) * self.effort

    def promising(self, plan: Plan, *, widely: bool) -> Plan:
        """The options that a search should try to add to `plan`. A subclass may screen them cheaply.

        `widely` asks also for those that would be worth making room for.
        """
        return self.options


class WholeNetwork(Term):
    """Any objective that switchgear does not affect, evaluated by building each plan."""

    def __init__(self, net: Network, objective: Objective, options: Sequence[Option]) -> None:
        self._net, self._objective, self._all = net, objective, options
        self.options = self.enablers = frozenset(
            place for place, option in enumerate(options) if isinstance(option, NewCable)
        )
        self.effort = 300 + 30 * len(net.cables)

    def values(self, plans: Sequence[Plan]) -> list[float]:
        with warnings_heard(only=True):
            return [
                self._objective.value(with_options(self._net, [self._all[place] for place in sorted(plan)]))
                for plan in plans
            ]


class Tally:
    """The costs and values of plans. No term is evaluated twice for the same options.

    Attributes
    ----------
    terms
        The terms that some option can change. Values leave the others out.
    terms_of
        For each option, the places of the terms that it can change.
    costs, budget
        Whole numbers in one unit, so that sums of costs are exact.
    rivals
        For each option, itself and the others for the same end of a cable. A plan holds at most one.
    effort
        The work done so far.
    """

    def __init__(self, terms: Sequence[Term], options: Sequence[Option], budget: float) -> None:
        amounts = [as_typed(option.cost) for option in options]
        unit = math.lcm(*(amount.denominator for amount in amounts))
        self.costs = [int(amount * unit) for amount in amounts]
        self.budget = math.floor(as_typed(budget) * unit)
        self.terms = [term for term in terms if term.options]
        self.terms_of: list[list[int]] = [[] for _ in options]
        for place, term in enumerate(self.terms):
            for option in term.options:
                self.terms_of[option].append(place)
        self.rivals = _rivals(options)
        self.effort = 0
        self._known: list[dict[Plan, float]] = [{} for _ in self.terms]

    def cost(self, plan: Iterable[int]) -> int:
        return sum(map(self.costs.__getitem__, plan))

    def affected(self, options: Iterable[int]) -> list[int]:
        """The terms that these options can change."""
        return sorted({term for option in options for term in self.terms_of[option]})

    def value(self, plan: Plan) -> float:
        self.effort += len(self.terms)
        return sum(self.values(place, [plan & term.options])[0] for place, term in enumerate(self.terms))

    def values(self, place: int, plans: Sequence[Plan]) -> list[float]:
        """One term's values, for plans within its options."""
        term, known = self.terms[place], self._known[place]
        if new := [plan for plan in dict.fromkeys(plans) if plan not in known]:
            self.effort += term.effort_for(new)
            known.update(zip(new, term.values(new), strict=True))
        self.effort += len(plans)
        return [known[plan] for plan in plans]

    def gains(self, plan: Plan, changes: Sequence[Plan]) -> list[float]:
        """The fall in value by each change alone. It adds the options that `plan` lacks, and drops others."""
        by_term: dict[int, list[int]] = {}
        for index, change in enumerate(changes):
            for place in self.affected(change):
                by_term.setdefault(place, []).append(index)
        gains, sizes = [0.0] * len(changes), [0.0] * len(changes)
        for place, indices in sorted(by_term.items()):
            options = self.terms[place].options
            own = plan & options
            now, *others = self.values(place, [own, *(own ^ (changes[index] & options) for index in indices)])
            for index, value in zip(indices, others, strict=True):
                gains[index] += now - value
                sizes[index] += now
        return [gain if abs(gain) > ROUNDING * size else 0.0 for gain, size in zip(gains, sizes, strict=True)]

    def each(self, plan: Plan, options: Sequence[int]) -> list[float]:
        """The `gains` of adding or dropping each of these options on its own."""
        return self.gains(plan, [frozenset([option]) for option in options])

    def for_the_money(self, gain: float, options: Iterable[int]) -> float:
        """A gain over its cost. What is free comes first, if it gains anything."""
        cost = self.cost(options)
        if cost:
            return gain / (cost / max(self.budget, 1) or math.ulp(1.0))
        return math.copysign(math.inf, gain) if gain else 0.0


def _rivals(options: Sequence[Option]) -> list[Plan]:
    sites = [(one.cable, one.side) if isinstance(one, DeviceChange) else one.name for one in options]
    sharing: dict[object, list[int]] = {}
    for place, site in enumerate(sites):
        sharing.setdefault(site, []).append(place)
    return [frozenset(sharing[site]) for site in sites]
