"""What all the sections of one report work from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from netrel.analysis.importance import Importance
from netrel.analysis.objectives import DOWNTIME, UNRELIABILITY, Objective, SupplyIndex
from netrel.analysis.planning.results import Renewal
from netrel.analysis.reliability import Analysis
from netrel.errors import InputError, LimitError
from netrel.network.internals import origin_of
from netrel.network.network import Network
from netrel.views.diagram.paper import Page
from netrel.views.report.analyses import Analyses
from netrel.views.report.places import Places
from netrel.wording import figure


@dataclass(frozen=True)
class Study:
    """A network with its analyses, the objective that leads and the user's options."""

    net: Network
    analyses: Analyses
    objective: Objective
    reason: str
    """A sentence on why this objective leads."""
    model_sha256: str
    budget: float | None
    new_type: str | None
    page: Page
    heard: Sequence[str]
    """The warnings of the analyses. It grows as the sections are written."""
    gaps: dict[str, str] = field(default_factory=dict)
    """Why sections were left out, by their titles. It grows in the same way."""
    findings: list[str] = field(default_factory=list)
    """The sentences of the summary so far."""

    @property
    def is_supply(self) -> bool:
        """Whether the objective is an index of `supply`. There is then no `answer`."""
        return isinstance(self.objective, SupplyIndex)

    @property
    def answer(self) -> Analysis:
        return self.analyses.answer()

    @property
    def value(self) -> float:
        """The objective, in its own unit."""
        if self.objective is UNRELIABILITY:
            return self.answer.unreliability
        return self.analyses.downtime() if self.objective is DOWNTIME else self.ranking().value

    @property
    def warnings(self) -> list[str]:
        """Those from reading the model and from the analyses so far, each once."""
        return list(dict.fromkeys([*origin_of(self.net).warnings, *self.heard]))

    @cached_property
    def places(self) -> Places:
        return Places(self.net)

    @property
    def asks_for_plan(self) -> bool:
        return self.budget is not None or self.new_type is not None

    def ranking(self) -> Importance:
        """The components by their gain. Raises what `importance` raises."""
        return self.analyses.ranking(self.objective)

    def plan(self) -> Renewal:
        """Raises what `renew` raises."""
        return self.analyses.plan(self.objective, self.budget, self.new_type)

    def useful_plan(self) -> Renewal | None:
        """The plan, if there is one and it replaces anything. The section on renewal says why not."""
        try:
            plan = self.plan()
        except (InputError, LimitError):
            return None
        return plan if plan.replace else None

    def shown(self, value: float) -> str:
        """A value of the objective, or a gain, in the unit of a table."""
        return figure(self.objective.shown_scale * value)

    @cached_property
    def _customers_off(self) -> dict[str, tuple[float, float]]:
        parts = self.analyses.supply().components
        return {part.name: (part.customers_interrupted, part.customers_dependent) for part in parts}

    @property
    def dependents_title(self) -> str:
        """The header of a column of `dependents`."""
        return "Customers off" if self._counts_customers else "Alone, it cuts off"

    def dependents(self, name: str) -> str:
        """Who suffers when this component fails."""
        if not self._counts_customers:
            return self.places.cut_off(name) if self.net.targets else "–"
        off, waiting = self._customers_off[name]
        if not waiting:
            return f"{off:,.12g}"
        return f"{off:,.12g} ({'all' if waiting == off else f'{waiting:,.12g}'} until repair)"

    @property
    def _counts_customers(self) -> bool:
        return self.is_supply and self.analyses.supply().customers > 0
