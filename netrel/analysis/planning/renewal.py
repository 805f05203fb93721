"""Choose the cables to replace within a budget."""

import copy
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypedDict

import numpy as np

from netrel.analysis.compiled import evaluator_of
from netrel.analysis.planning.branch_and_bound import search
from netrel.analysis.planning.candidates import EQUAL, as_typed, candidates_of
from netrel.analysis.planning.heuristic import good_plan, oldest_first
from netrel.analysis.planning.plans import Plan, Plans
from netrel.arguments import either
from netrel.checks import number
from netrel.errors import LimitError, listing
from netrel.network.network import Network
from netrel.network.outages import out_of_service
from netrel.network.to_problem import chances_of, problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.wording import counted, years

EFFORT = 2e9
"""Steps (see `Plans`) for the heuristic, and as many again for the proof: a second or two each.

The heuristic always finishes its first plans. With `FEW` candidates it gets a twentieth of this.
"""

FEW, EFFORT_FOR_FEW = 22, 1e11
"""The proof gets more steps when no more than this many candidates fit the budget.

That is a minute or two, though most such proofs end within a second.
"""

_BUDGETS = 24
"""The plot shows about this many budgets, which share one `EFFORT`."""

_MOST_ROWS = 30
_LARGEST = Fraction(10**300)


class OldestFirst(TypedDict):
    """The plan that goes through the candidates by age, and takes each that still fits."""

    replace: list[str]
    cost: float
    unreliability_after: float


class ReplacedCable(TypedDict):
    """One cable of a plan, with its own unreliability as it is and when new."""

    name: str
    age_years: float
    cost: float
    unreliability_before: float
    unreliability_after: float


class BudgetPoint(NamedTuple):
    """The unreliability that one budget buys: the least that was found, and that of oldest first."""

    budget: float
    best: float
    oldest_first: float


@dataclass(frozen=True)
class Renewal(Result):
    """A plan of replacements, from `renew`.

    Attributes
    ----------
    replace : list of str
        The cables to replace, in the model's order.
    cost : float
        What they cost together.
    budget : float
        The budget that was given.
    unreliability_before, unreliability_after : float
        The network's unreliability over the horizon, as it is and with the plan.
    optimal : bool
        Whether the plan is proved the best. If not, it is a heuristic's.
    lower_bound : float
        No plan within the budget has a lower unreliability.
    oldest_first : dict
        The `replace`, `cost` and `unreliability_after` of taking, by age, each candidate that still fits.
    gain_over_oldest_first : float
        How much lower the unreliability is than under that plan.
    cables : list of dict
        Each cable to replace: its `name`, `age_years` and `cost`, and its own `unreliability_before` and
        `unreliability_after`.
    candidates : list of str
        The cables that were considered and that replacement improves.
    new_type : str or None
        The type of a new cable. None if it has the old one's law.
    time_years : float
        The horizon, in years from today.
    out_of_service : list of str
        The components that are taken to have failed already.
    """

    _plot = "renewal"

    _main_table = "cables"

    replace: list[str]
    cost: float
    budget: float
    unreliability_before: float
    unreliability_after: float
    optimal: bool
    lower_bound: float
    oldest_first: OldestFirst
    gain_over_oldest_first: float
    cables: list[ReplacedCable]
    candidates: list[str]
    new_type: str | None
    time_years: float
    out_of_service: list[str]
    _plans: Plans = field(repr=False, compare=False)

    def _tables(self) -> list[TextTable]:
        before, after = self.unreliability_before, self.unreliability_after
        oldest, count = self.oldest_first["unreliability_after"], len(self.candidates)
        among = counted(count, "candidate")
        proved = f"optimal: proved the best plan for {among}"
        unproved = f"heuristic for {among}, not proved the best; no plan gets below {self.lower_bound:.4g}"
        new_law = f"type {self.new_type!r}" if self.new_type else "the old one's law"
        rows: list[tuple[str, object]] = [
            ("replace", _some(self.replace) or "nothing: no plan within the budget lowers the unreliability"),
            ("cost", f"{self.cost:,.15g} of a budget of {self.budget:,.15g}"),
            ("unreliability now", f"{before:.6g}"),
            ("with this plan", f"{after:.6g} ({_lower(after, before)})"),
            ("with oldest first", f"{oldest:.6g}, for a cost of {self.oldest_first['cost']:,.15g}"),
            ("against oldest first", _lower(after, oldest)),
            ("method", proved if self.optimal else unproved),
            ("a new cable", f"has age 0 and {new_law}"),
        ]
        if self.out_of_service:
            rows.append(("out of service", self.out_of_service))
        rows.append(("horizon", f"{years(self.time_years)}, from replacement today"))
        tables = [TextTable("", (), rows)]
        cables = [
            (
                cable["name"],
                f"{cable['age_years']:g}",
                f"{cable['cost']:,.15g}",
                f"{cable['unreliability_before']:.3g}",
                f"{cable['unreliability_after']:.3g}",
            )
            for cable in self.cables[:_MOST_ROWS]
        ]
        title = ""
        if len(self.cables) > _MOST_ROWS:
            whole = either(".cables", "--json")
            title = f"The first {_MOST_ROWS} of {len(self.cables):,} cables; {whole} has them all"
        if cables:
            headers = ("cable", "age in years", "cost", "its unreliability now", "when new")
            tables.append(TextTable(title, headers, cables))
        return tables

    def _curve(self) -> list[BudgetPoint]:
        """What other budgets would buy, from nothing to the cost of every candidate."""
        plans, chosen = copy.copy(self._plans), set(self.replace)
        own = plans.affordable(as_typed(self.budget))
        budgets = {own, *(plans.total * step**2 // _BUDGETS**2 for step in range(_BUDGETS + 1))}
        rows = []
        starts: list[Plan] = []
        for budget in sorted(budgets):
            if budget == own:
                plan, value = np.array([name in chosen for name in self.candidates]), self.unreliability_after
            else:
                best = good_plan(plans, budget, EFFORT / _BUDGETS, starts)
                if self.optimal:
                    search(plans, budget, best, EFFORT / _BUDGETS)
                plan, value = best.plan, best.value
            starts = [plan]
            amount = self.budget if budget == own < plans.total else float(min(budget * plans.unit, _LARGEST))
            rows.append(BudgetPoint(amount, value, plans.value(oldest_first(plans, budget))))
        return rows


def _some(names: list[str]) -> str:
    return ", ".join(names) if len(names) <= 8 else f"{len(names):,} cables: {listing(names, most=4)}"


def _lower(value: float, reference: float) -> str:
    if value >= reference:
        return "the same"
    if 0 < value < reference / 100:
        return f"lower by a factor of {reference / value:.3g}"
    return f"{100 * (reference - value) / reference:.3g} % lower"


def renew(
    net: Network, budget: float, *, new_type: str | None = None, candidates: Iterable[str] | None = None
) -> Renewal:
    """The cables whose replacement today, within `budget`, leaves the least unreliability over the horizon.

    This is a knapsack problem in which the gains do not simply add: one cable's worth depends on what else
    is replaced. A replaced cable restarts at age 0. Of plans that are equal to 12 digits, the cheapest is
    taken.

    The plan is `optimal` if branch and bound finishes within a fixed number of steps, as it does for about
    20 candidates and often for more. Otherwise it is a heuristic's, and no worse than oldest first.

    Parameters
    ----------
    net : Network
        The network. Each cable that replacement would improve needs a `cost`.
    budget : float
        The most that may be spent, in the unit of the costs.
    new_type : str, optional
        The type whose law a new cable has. By default it keeps the old one's law.
    candidates : iterable of str, optional
        The cables to consider. By default, all.

    Returns
    -------
    Renewal
        The plan, and how it compares with replacing the oldest first. `netrel.plot` shows what other
        budgets would buy.

    Raises
    ------
    InputError
        If a candidate has no cost, a name or a failure law is missing, or no cable can be improved.
    LimitError
        If the network's decision diagram is too large to keep.

    Examples
    --------
    >>> net = Network("a", "c")
    >>> net.add_type("paper", weibull={"shape": 3, "scale_years": 40})
    >>> net.add_cable("feeder", "a", "b", type="paper", age_years=30, cost=5)
    >>> net.add_cable("main", "b", "c", type="paper", age_years=50, cost=5)
    >>> net.add_cable("spare", "b", "c", type="paper", age_years=45, cost=5)
    >>> plan = renew(net, 5)
    >>> plan.replace, plan.optimal, plan.oldest_first["replace"]
    (['feeder'], True, ['main'])
    """
    budget = number("budget", budget)
    problem_of(net)  # refuses a faulty question before anything else
    chances, found = chances_of(net), candidates_of(net, new_type, candidates)
    warn_if_disconnected(net)
    try:
        evaluator = evaluator_of(net)
    except LimitError as error:
        raise LimitError(f"renew needs the network's diagram, so plan a part at a time: {error}") from None
    column = {name: index for index, name in enumerate(net.components)}
    plans = Plans(evaluator, chances, [column[item.name] for item in found], found)
    limit = plans.affordable(as_typed(budget))

    few = np.count_nonzero(plans.costs <= limit) <= FEW
    best = good_plan(plans, limit, EFFORT / 20 if few else EFFORT)  # with few, the proof does the work
    bound = search(plans, limit, best, EFFORT_FOR_FEW if few else EFFORT)

    before, after = plans.value(np.zeros(len(found), bool)), plans.value(best.plan)
    by_age = oldest_first(plans, limit)
    by_age_after = plans.value(by_age)
    if by_age_after <= after * (1 + EQUAL):  # they differ by rounding alone
        by_age_after = after
    chosen = [found[index] for index in np.flatnonzero(best.plan)]
    return Renewal(
        replace=[item.name for item in chosen],
        cost=float(best.cost * plans.unit),
        budget=budget,
        unreliability_before=before,
        unreliability_after=after,
        optimal=bound is None,
        lower_bound=after if bound is None else min(bound, after),
        oldest_first={
            "replace": [found[index].name for index in np.flatnonzero(by_age)],
            "cost": float(plans.cost(by_age) * plans.unit),
            "unreliability_after": by_age_after,
        },
        gain_over_oldest_first=by_age_after - after,
        cables=[
            {
                "name": item.name,
                "age_years": item.age_years,
                "cost": float(item.cost),
                "unreliability_before": item.old[1],
                "unreliability_after": item.new[1],
            }
            for item in chosen
        ],
        candidates=[item.name for item in found],
        new_type=new_type,
        time_years=net.time_years,
        out_of_service=out_of_service(net),
        _plans=plans,
    )
