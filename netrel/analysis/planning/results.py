"""A renewal plan, and how a reader sees it."""

import copy
import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypedDict

import numpy as np

from netrel import progress
from netrel.analysis.messages import at_most, bounded
from netrel.analysis.objectives import OBJECTIVES, UNRELIABILITY, LinearObjective, Objective
from netrel.analysis.planning.candidates import as_typed
from netrel.analysis.planning.planner import Plan, Planner, Prices
from netrel.arguments import either
from netrel.errors import listing
from netrel.results import Result, TextTable
from netrel.wording import about, counted, figure, years

_BUDGETS = 24
"""The plot shows about this many budgets, which share the effort of one search."""

_MOST_ROWS = 30
_LARGEST = Fraction(10**300)


class OldestFirst(TypedDict):
    """The plan that goes through the candidates by age, and takes each that still fits."""

    replace: list[str]
    cost: float
    unreliability_after: float | None
    after: float


ReplacedCable = TypedDict(
    "ReplacedCable",
    {
        "name": str,
        "age_years": float,
        "cost": float,
        "unreliability_before": float | None,
        "unreliability_after": float | None,
        "from": str,
        "to": str,
        "type": str | None,
        "length_km": float | None,
        "gain": float,
        "gain_per_cost": float,
        "year": int | None,
    },
)
"""One cable of a plan."""


class PlanYear(TypedDict):
    """One year of a plan, and the objective in it: with the plan, with no renewal, and with oldest first."""

    year: int
    replace: list[str]
    cost: float
    after: float
    without: float
    oldest_first: float


class PlanErrors(TypedDict):
    """By how much the objective may be higher than is given: with no plan, with this, with oldest first."""

    before: float
    after: float
    oldest_first: float


class BudgetPoint(NamedTuple):
    """The objective that one budget buys: the least that was found, and that of oldest first."""

    budget: float
    best: float
    oldest_first: float


@dataclass(frozen=True)
class Renewal(Result):
    """A plan of replacements, from `renew`.

    In a plan over several years, the objective's values and gains are means over those years, except within
    `years`.

    Attributes
    ----------
    replace : list of str
        The cables to replace, in the model's order.
    cost : float
        What they cost together.
    budget : float
        The budget that was given.
    unreliability_before, unreliability_after : float or None
        The same as `before` and `after` if the objective is the unreliability, and otherwise None.
    optimal : bool
        Whether the plan is proved the best. If not, it is a heuristic's.
    lower_bound : float
        No plan within the budget has a lower objective.
    oldest_first : dict
        The `replace`, `cost`, `after` and `unreliability_after` of taking, by age, each candidate that still
        fits.
    gain_over_oldest_first : float
        How much lower the objective is than under that plan.
    cables : list of dict
        Each cable to replace: its `name`, `from`, `to`, `type`, `length_km`, `age_years` today and `cost`.
        Its `gain` is how much higher the objective would be if it alone were left out of the plan, and
        `gain_per_cost` is that over its cost. Its `year`, and its own `unreliability_before` and
        `unreliability_after`, are None where they do not apply.
    candidates : list of str
        The cables that were considered and that replacement improves.
    new_type : str or None
        The type of a new cable. None if it has the old one's law.
    time_years : float
        The model's horizon, in years from today. Only the unreliability depends on it.
    out_of_service : list of str
        The components that are taken to have failed already.
    objective, unit : str
        The name of the number that the plan lowers, and its unit. A probability's is empty.
    before, after : float
        The objective without the plan, and with it.
    years : list of dict, or None
        For a plan over several years, each `year` from 1, what to `replace` at its start and the `cost`. Its
        objective is `after` with the plan, `without` with no renewal, and `oldest_first` under that rule.
    advice : str or None
        Why another objective would serve better, if one would.
    errors : dict or None
        Past the exact method, by how much the objective may be higher than is given: `before`, `after`, and
        under `oldest_first`. None if those values are exact.
    """

    _plot = "renewal"

    _main_table = "cables"

    replace: list[str]
    cost: float
    budget: float
    unreliability_before: float | None
    unreliability_after: float | None
    optimal: bool
    lower_bound: float
    oldest_first: OldestFirst
    gain_over_oldest_first: float
    cables: list[ReplacedCable]
    candidates: list[str]
    new_type: str | None
    time_years: float
    out_of_service: list[str]
    objective: str
    unit: str
    before: float
    after: float
    years: list[PlanYear] | None
    advice: str | None
    errors: PlanErrors | None
    _plans: Prices = field(repr=False, compare=False)
    _sites: dict[str, str] = field(default_factory=dict, repr=False, compare=False, kw_only=True)

    @property
    def _goal(self) -> Objective:
        return OBJECTIVES[self.objective]

    def _tables(self) -> list[TextTable]:
        tables = [TextTable("", (), self._summary())]
        if self.years:
            tables.append(self._year_by_year(self.years))
        if self.cables:
            tables.append(self._own_chances() if self._goal is UNRELIABILITY else self._gains())
        return tables

    def _summary(self) -> list[tuple[str, object]]:
        goal, after, oldest = self._goal, self.after, self.oldest_first["after"]
        budget, before = f"{self.budget:,.15g}", f"{goal.title} now"
        if self.years:
            budget += f" a year for {years(len(self.years))}"
            before = f"mean {goal.title} with no renewal"
        rows: list[tuple[str, object]] = [
            ("replace", _some(self.replace) or f"nothing: no plan within the budget lowers the {goal.title}"),
            ("cost", f"{self.cost:,.15g} of a budget of {budget}"),
            (before, goal.words(self.before)),
            ("with this plan", f"{goal.words(after)} ({_lower(after, self.before)})"),
            ("with oldest first", f"{goal.words(oldest)}, for a cost of {self.oldest_first['cost']:,.15g}"),
            ("against oldest first", _lower(after, oldest)),
            ("method", self._method()),
        ]
        if self.errors:
            now, planned = at_most(self.errors["before"]), at_most(self.errors["after"])
            claim = f"the {goal.title} may be higher by {now} now, and by {planned} with this plan"
            rows.append(("error", bounded(claim)))
        new_law = f"type {self.new_type!r}" if self.new_type else "the old one's law"
        if self.new_type and goal is not UNRELIABILITY:
            new_law = f"the law of {new_law}, and its repair time if it has one"
        rows.append(("a new cable", f"has age 0 and {new_law}"))
        if self.out_of_service:
            rows.append(("out of service", self.out_of_service))
        if goal is UNRELIABILITY:
            rows.append(("horizon", f"{years(self.time_years)}, from replacement today"))
        else:
            when = "at the start of each year" if self.years else "today"
            rows.append(("failure rates", f"are the hazards at the cables' ages {when}"))
            rows.append(
                ("at age 0", "a hazard of 0 stands; an infinite one gives way to its first year's mean")
            )
        if self.advice:
            rows.append(("advice", self.advice))
        return rows

    def _method(self) -> str:
        among = counted(len(self.candidates), "candidate")
        if self.optimal:
            return f"optimal: proved the best plan for {among}"
        if isinstance(self._goal, LinearObjective) or (self.errors and self.lower_bound > 0.99 * self.after):
            gap = figure(100 * (self.after - self.lower_bound) / (self.after or 1), 2)
            return f"not proved the best for {among}, but no plan is more than {gap} % lower"
        bound = (
            f"{self.lower_bound:.4g}" if self._goal is UNRELIABILITY else self._goal.words(self.lower_bound)
        )
        return f"heuristic for {among}, not proved the best; no plan gets below {bound}"

    def _year_by_year(self, plan: list[PlanYear]) -> TextTable:
        goal = self._goal
        rows = []
        for year in plan:
            values = year["after"], year["without"], year["oldest_first"]
            shown = [about(goal.shown_scale * value) for value in values]
            rows.append((year["year"], len(year["replace"]), f"{year['cost']:,.15g}", *shown))
        headers = ("year", "cables", "cost", "with this plan", "with no renewal", "with oldest first")
        return TextTable(f"Year by year: {goal.title} in {goal.shown_unit}", headers, rows)

    def _own_chances(self) -> TextTable:
        rows = [
            (
                cable["name"],
                f"{cable['age_years']:g}",
                f"{cable['cost']:,.15g}",
                f"{cable['unreliability_before']:.3g}",
                f"{cable['unreliability_after']:.3g}",
            )
            for cable in self.cables[:_MOST_ROWS]
        ]
        headers = ("cable", "age in years", "cost", "its unreliability now", "when new")
        return TextTable(self._shortened(), headers, rows)

    def _gains(self) -> TextTable:
        """The cables by year, and within it by their gain for the money."""
        goal = self._goal
        money = 10 ** math.ceil(math.log10(self.cost / len(self.cables) or 1))
        ranked = sorted(self.cables, key=lambda cable: (cable["year"] or 0, -cable["gain_per_cost"]))
        headers = ["cable", "from", "to", "type", "km", "age", "cost", "gain", f"gain per {figure(money)}"]
        rows = []
        for cable in ranked[:_MOST_ROWS]:
            ends = [self._sites.get(node, node) for node in (cable["from"], cable["to"])]
            row: list[object] = [cable["name"], *ends, cable["type"], cable["length_km"]]
            row += [figure(cable["age_years"]), f"{cable['cost']:,.15g}"]
            row += [
                figure(goal.shown_scale * gain) for gain in (cable["gain"], money * cable["gain_per_cost"])
            ]
            rows.append([cable["year"], *row] if self.years else row)
        title = f"Gains in {goal.shown_unit}"
        if self.years:
            headers.insert(0, "year")
            title += f", as a mean over the {years(len(self.years))}"
        return TextTable(". ".join(filter(None, [title, self._shortened()])), headers, rows)

    def _shortened(self) -> str:
        if len(self.cables) <= _MOST_ROWS:
            return ""
        whole = either(".cables", "--json")
        return f"The first {_MOST_ROWS} of {len(self.cables):,} cables; {whole} has them all"

    def _curve(self) -> list[BudgetPoint]:
        """What other budgets would buy today, from nothing to the cost of every candidate."""
        plans, chosen = copy.copy(self._plans), set(self.replace)
        assert isinstance(plans, Planner)
        own = plans.affordable(as_typed(self.budget))
        budgets = {own, *(plans.total * step**2 // _BUDGETS**2 for step in range(_BUDGETS + 1))}
        rows = []
        starts: list[Plan] = []
        for budget in progress.each(sorted(budgets), "Trying other budgets"):
            if budget == own:
                plan = np.array([name in chosen for name in self.candidates])
            else:
                plan = plans.sketch(budget, starts, 1 / _BUDGETS, prove=self.optimal)
            starts = [plan]
            amount = self.budget if budget == own < plans.total else float(min(budget * plans.unit, _LARGEST))
            rows.append(BudgetPoint(amount, plans.value(plan), plans.value(plans.oldest_first(budget))))
        return rows


def _some(names: list[str]) -> str:
    return ", ".join(names) if len(names) <= 8 else f"{len(names):,} cables: {listing(names, most=4)}"


def _lower(value: float, reference: float) -> str:
    if value >= reference:
        return "the same"
    if 0 < value < reference / 100:
        return f"lower by a factor of {reference / value:.3g}"
    return f"{100 * (reference - value) / reference:.3g} % lower"
