"""Find the best plan for certain, by trying every plan of each independent group where they are few."""

from collections.abc import Iterator
from itertools import islice

from netrel.analysis.reinforcement.groups import best_combination, independent_groups
from netrel.analysis.reinforcement.terms import NOTHING, Plan, Tally

MAX_PLANS = 150_000
"""The most plans to try, over all groups."""
MAX_EFFORT = 4_000_000
"""The most work on the terms, in the steps of `Term.effort`."""


def proved_plan(tally: Tally) -> Plan | None:
    """The best plan within the budget, or None if there are too many to try."""
    groups, room = [], MAX_PLANS
    for options in independent_groups(tally):
        plans = list(islice(_plans(tally, options), room + 1))
        room -= len(plans)
        if room < 0:
            return None
        groups.append(plans)
    effort = sum(
        term.effort * len({plan & term.options for plan in plans})
        for plans in groups
        for term in map(tally.terms.__getitem__, tally.affected(NOTHING.union(*plans)))
    )
    if effort > MAX_EFFORT:
        return None

    return best_combination(tally, groups)


def _plans(tally: Tally, options: list[int]) -> Iterator[Plan]:
    """Every plan of these options that fits the budget, those of fewer options first."""
    yield NOTHING
    level = [(NOTHING, 0, tally.budget)]
    while level:
        smaller, level = level, []
        for plan, start, left in smaller:
            for place in range(start, len(options)):
                option = options[place]
                if tally.costs[option] > left:
                    break
                if plan.isdisjoint(tally.rivals[option]):
                    larger = plan | {option}
                    level.append((larger, place + 1, left - tally.costs[option]))
                    yield larger
