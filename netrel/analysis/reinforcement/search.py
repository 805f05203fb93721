"""Look for a good plan where there are too many to try.

A plan is filled greedily with *offers*: single options, and pairs that may pay only together. It is then
improved by exchanges, each of which drops some options or forces an offer in, and fills the plan again. After
each round, the best parts of all the plans seen are combined. The effort is counted and not timed, so the
same input always gives the same plan.
"""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import NamedTuple

from netrel import progress
from netrel.analysis.reinforcement.groups import best_combination, independent_groups
from netrel.analysis.reinforcement.terms import NOTHING, ROUNDING, Plan, Tally

MAX_EFFORT = 3_000_000
"""The work on exchanges, in the steps of `Term.effort`. The first filling is always completed."""

_PAIRS = 400
"""About the most pairs that one term offers."""
_FEW = 16
"""A term with no more options than this offers all their pairs."""
_STEPS = 3
"""For how many steps each independent group is also filled on its own."""
_FORCED = 40
"""How many offers are forced in at each round: so many by gain, and so many by gain for the money."""


class _Offer(NamedTuple):
    for_the_money: float
    gain: float
    cost: int
    options: Plan


def searched_plan(tally: Tally) -> Plan:
    """A plan within the budget that no exchange improves, or the best when the effort is spent."""
    search = _Search(tally)
    with progress.task("Choosing a first plan") as report:
        plan = NOTHING
        while offer := search.best_offer(plan, NOTHING):
            plan |= offer.options
            report(tally.cost(plan) / max(tally.budget, 1))
    value, start = tally.value(plan), tally.effort
    with progress.task("Trying exchanges") as report:
        improved = True
        while improved and tally.effort - start < MAX_EFFORT:
            before, seen = value, [NOTHING, plan]
            for dropped, forced in search.exchanges(plan):
                seen.append(other := search.exchanged(plan, dropped, forced))
                if (other_value := tally.value(other)) < value * (1 - ROUNDING):
                    plan, value = other, other_value
                report((tally.effort - start) / MAX_EFFORT)
                if tally.effort - start >= MAX_EFFORT:
                    break
            combined = search.combined(seen, until=start + MAX_EFFORT)
            if combined is not None and (other_value := tally.value(combined)) < value * (1 - ROUNDING):
                plan, value = combined, other_value
            improved = value < before
    return plan


def without_idle(tally: Tally, plan: Plan) -> Plan:
    """The plan without the options that it is no worse without. The dearest go first."""
    while True:
        options = sorted(plan)
        idle = [option for option, gain in zip(options, tally.each(plan, options), strict=True) if gain >= 0]
        if not idle:
            return plan
        plan -= {max(idle, key=tally.costs.__getitem__)}


class _Search:
    """The moves of the search. A term's offers are kept for as long as the plan near it stays the same."""

    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._near = [
            NOTHING.union(*(tally.terms[place].options for place in tally.affected(term.options)))
            for term in tally.terms
        ]
        self._groups = list(map(frozenset, independent_groups(tally)))
        self._known: list[dict[tuple[Plan, bool], list[_Offer]]] = [{} for _ in tally.terms]

    def best_offer(self, plan: Plan, barred: Plan) -> _Offer | None:
        """The offer with the most gain for the money, among those that fit the budget."""
        left, best = self._tally.budget - self._tally.cost(plan), None
        if not left and all(self._tally.costs):
            return None
        for place in range(len(self._known)):
            for offer in self._offers(place, plan):
                if offer.gain <= 0 or (best and offer[:2] <= best[:2]):
                    break
                if offer.cost <= left and barred.isdisjoint(offer.options):
                    best = offer
                    break
        return best

    def exchanges(self, plan: Plan) -> Iterator[tuple[Plan, Plan]]:
        """What to drop and what to force in, with the likeliest exchanges first."""
        tally, options = self._tally, sorted(plan)
        for option in options:
            yield frozenset([option]), NOTHING
        places = range(len(self._known))
        offers = [offer for place in places for offer in self._offers(place, plan, widely=True)]
        by_gain = sorted(offers, key=lambda offer: -offer.gain)
        for_the_money = sorted(offers, key=lambda offer: -offer.for_the_money)
        forced = list(dict.fromkeys(offer.options for offer in by_gain[:_FORCED] + for_the_money[:_FORCED]))
        for added in forced:
            yield NOTHING, added
        for term in tally.terms:
            if len(own := plan & term.options) > 1:
                yield own, NOTHING
        for pair in combinations(options, 2):
            yield frozenset(pair), NOTHING
        for place, term in enumerate(tally.terms):
            if term.screening_effort:  # a screen hides the rivals of what is built, so start afresh
                for offer in self._offers(place, NOTHING, widely=True):
                    yield plan & term.options, offer.options
        for added in forced:
            for option in options:
                yield frozenset([option]), added

    def exchanged(self, plan: Plan, dropped: Plan, forced: Plan) -> Plan:
        """The plan after an exchange. What is dropped may come back, but not at the first step."""
        tally = self._tally
        plan = plan.difference(dropped, *(tally.rivals[option] for option in forced)) | forced
        while tally.cost(plan) > tally.budget:
            plan -= self._weakest(plan, sorted(option for option in plan - forced if tally.costs[option]))
        starts_afresh = bool(forced) and plan == forced
        if offer := self.best_offer(plan, barred=NOTHING if starts_afresh else dropped):
            plan |= offer.options
        plan = without_idle(tally, plan) if forced else plan
        while offer := self.best_offer(plan, NOTHING):
            plan |= offer.options
        if starts_afresh and (options := sorted(plan - forced)):
            # An early choice may have been made all but idle by later ones.
            return min(plan, self.exchanged(plan, self._weakest(plan, options), NOTHING), key=tally.value)
        return plan

    def _weakest(self, plan: Plan, options: list[int]) -> Plan:
        """The one of these options that the plan would miss least, for its cost."""
        tally = self._tally
        losses = dict(zip(options, tally.each(plan, options), strict=True))
        return frozenset([max(options, key=lambda option: tally.for_the_money(losses[option], [option]))])

    def combined(self, seen: list[Plan], until: int) -> Plan | None:
        """The best plan that has, in each group, its part of a plan `seen` and perhaps an offer.

        Offers are added only `until` the tally has reached that effort.
        """
        tally, groups = self._tally, []
        if len(self._groups) < 2:
            return None
        for group in self._groups:
            parts = dict.fromkeys([*(plan & group for plan in seen), *self._beginnings(group)])
            for part in list(parts):
                for place in tally.affected(group):
                    best: dict[int, _Offer] = {}  # for each cost
                    for offer in self._offers(place, part) if tally.effort < until else ():
                        if offer.options <= group:
                            best.setdefault(offer.cost, offer)
                    parts |= dict.fromkeys(part | offer.options for offer in islice(best.values(), _FEW))
            groups.append(list(parts))
        return best_combination(tally, groups)

    def _beginnings(self, group: Plan) -> Iterator[Plan]:
        """The first steps of filling one group alone, which may lead to more than any pair gains."""
        plan, places = NOTHING, self._tally.affected(group)
        for _ in range(_STEPS):
            offers = [offer for place in places for offer in self._offers(place, plan)[:1]]
            yield plan
            best = max(offers, key=lambda offer: offer[:2], default=None)
            if best is None or self._tally.cost(plan) + best.cost > self._tally.budget:
                return
            plan |= best.options

    def _offers(self, place: int, plan: Plan, *, widely: bool = False) -> list[_Offer]:
        """What one term could add to the plan, with the most gain for the money first."""
        self._tally.effort += 1
        near, known = plan & self._near[place], self._known[place]
        widely = widely and self._tally.terms[place].screening_effort > 0
        if (near, widely) not in known:
            offers = self._new_offers(place, near, widely=widely)
            known[near, widely] = sorted(offers, key=lambda offer: offer[:2], reverse=True)
        return known[near, widely]

    def _new_offers(self, place: int, plan: Plan, *, widely: bool) -> list[_Offer]:
        tally, term = self._tally, self._tally.terms[place]
        promising = term.promising(plan & term.options, widely=widely)
        tally.effort += term.screening_effort
        options = [
            option
            for option in sorted(promising)
            if tally.costs[option] <= tally.budget and plan.isdisjoint(tally.rivals[option])
        ]
        singles = self._priced(plan, [frozenset([option]) for option in options])
        are_few = len(options) <= _FEW and not term.screening_effort
        leaders = [option for option in options if are_few or option in term.enablers]
        ranked = sorted(singles, key=lambda offer: -offer.for_the_money)
        pairs = dict.fromkeys(
            partner.options | {leader}
            for leader in leaders
            for partner in ranked[: _PAIRS // len(leaders)]
            if partner.options.isdisjoint(tally.rivals[leader])
            and partner.cost + tally.costs[leader] <= tally.budget
        )
        return singles + self._priced(plan, list(pairs))

    def _priced(self, plan: Plan, additions: list[Plan]) -> list[_Offer]:
        tally = self._tally
        return [
            _Offer(tally.for_the_money(gain, options), gain, tally.cost(options), options)
            for options, gain in zip(additions, tally.gains(plan, additions), strict=True)
        ]
