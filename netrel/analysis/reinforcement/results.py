"""A reinforcement plan, as its reader gets it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from netrel.analysis.messages import at_most, bounded
from netrel.analysis.objectives import Objective, objective_named
from netrel.analysis.site_names import site_names
from netrel.network.network import Network
from netrel.results import Result, TextTable
from netrel.wording import counted, figure, percent


@dataclass(frozen=True)
class Measure(Result):
    """One thing that a reinforcement plan builds.

    Attributes
    ----------
    name : str
        The option's name.
    kind : {"device", "cable", "tie"}
        A change of device, a new cable, or a new cable that is normally open.
    cable : str
        The cable that is changed or laid.
    ends : list of str
        The nodes that this cable runs from and to.
    end, node : str or None
        For a change of device, which end it is at, "from" or "to", and the node there.
    device, old_device : str or None
        For a change of device, the new one and the one that it replaces, if any.
    length_km : float or None
        The length of a new cable, if it has one.
    cost : float
        What it costs.
    gain : float
        The objective's fall by building it after those that are listed before it. These gains add up to
        that of the plan.
    loss_if_omitted : float
        How much higher the objective would be if the plan were built without this one.
    """

    name: str
    kind: str
    cable: str
    ends: list[str]
    end: str | None
    node: str | None
    device: str | None
    old_device: str | None
    length_km: float | None
    cost: float
    gain: float
    loss_if_omitted: float

    def _in_words(self, sites: Mapping[str, str]) -> str:
        start, end = (sites[node] for node in self.ends)
        if self.kind != "device":
            length = "" if self.length_km is None else f", {figure(self.length_km)} km"
            return f"new {self.kind} from {start} to {end}{length}"
        what = f"{self.old_device} to {self.device}" if self.old_device else f"new {self.device}"
        return f"{what}, towards {end if self.end == 'from' else start}"


@dataclass(frozen=True)
class Reinforcement(Result):
    """What `reinforce` has chosen to build.

    Attributes
    ----------
    objective, unit : str
        The number that is lowered, and the unit of its values and gains.
    before, after : float
        The objective of the network as it is, and with the plan built.
    build : list of str
        The names of the chosen options, in an order that gains much for the money early.
    cost, budget : float
        What the plan costs, and what it might have cost.
    optimal : bool
        Whether it is proved that no plan within the budget is better. Otherwise it is the best found.
    option_count : int
        How many options there were to choose from.
    measures : list of Measure
        What is built where, at what cost and with what gain, in the order of `build`.
    assumed : list of str
        What netrel has assumed.
    advice : str or None
        Why another objective would serve better, if one would.
    errors : dict or None
        Past the exact method, by how much the objective may be higher than `before` and than `after`, under
        those two keys. None if both are exact.
    network : Network
        The network with the plan built, to analyse, draw or save. It is not part of `to_dict`.
    """

    objective: str
    unit: str
    before: float
    after: float
    build: list[str]
    cost: float
    budget: float
    optimal: bool
    option_count: int
    measures: list[Measure]
    assumed: list[str]
    advice: str | None
    errors: dict[str, float] | None
    network: Network = field(repr=False, compare=False)

    _main_table = "measures"
    _plot = "reinforcement"

    def _tables(self) -> list[TextTable]:
        objective = objective_named(self.objective)
        gain = self.before - self.after
        share = f", or {percent(gain / self.before)}" if gain > 0 else ""
        summary = [
            (f"{objective.title} before", objective.words(self.before)),
            (f"{objective.title} after", objective.words(self.after)),
            ("gain", objective.words(gain) + share),
            ("build", f"{len(self.build):,} of {counted(self.option_count, 'option')}"),
            ("cost", f"{self.cost:,.12g} of {self.budget:,.12g}"),
            ("choice", self._choice()),
        ]
        if self.advice:
            summary.append(("advice", self.advice))
        if self.errors:
            before, after = (at_most(self.errors[key] * objective.shown_scale) for key in ("before", "after"))
            claim = f"the {objective.title} may be higher by {before} before, and by {after} after"
            summary.append(("error", bounded(claim)))
        tables = [TextTable("", (), summary)]
        if self.measures:
            tables.append(self._what_to_build(objective))
        if self.assumed:
            tables.append(TextTable("Assumed", (), [(line,) for line in self.assumed]))
        return tables

    def _what_to_build(self, objective: Objective) -> TextTable:
        sites = {str(node): name for node, name in site_names(self.network).items()}
        has_devices = any(measure.kind == "device" for measure in self.measures)
        headers = ["option", "what", "cost", "gain", "loss if omitted"]
        if has_devices:
            headers[1:1] = "cable", "at"
        rows = []
        for measure in self.measures:
            row: list[object] = [measure.name, measure._in_words(sites), f"{measure.cost:,.12g}"]
            row += [figure(gain * objective.shown_scale) for gain in (measure.gain, measure.loss_if_omitted)]
            if has_devices:
                row[1:1] = measure.cable, measure.node and sites[measure.node]
            rows.append(row)
        unit = f" (gains in {objective.shown_unit})" if objective.shown_unit else ""
        return TextTable(f"What to build, each gain after those above it{unit}", headers, rows)

    def _choice(self) -> str:
        if self.optimal:
            return "proved the best" if self.build else "nothing within the budget gains anything"
        if self.errors:
            return "the best that was found, but not proved the best"
        return "the best that a search found; there are too many plans to prove it"
