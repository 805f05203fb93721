"""Which component matters most?"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from netrel.analysis.diagrams import WIDEST_ERROR, evaluator_of
from netrel.analysis.messages import at_most, bounded
from netrel.analysis.objectives import OBJECTIVES, UNRELIABILITY, Objective, advice_on, objective_for
from netrel.analysis.site_names import whereabouts
from netrel.arguments import either
from netrel.engine.cuts.combine import Structure
from netrel.engine.cuts.search import Effort
from netrel.errors import LimitError
from netrel.network.network import Network
from netrel.network.outages import in_service, out_of_service
from netrel.network.to_problem import chances_of, problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.wording import figure, percent, years

MAX_MESH, MAX_STEPS = 40, 1_500_000
"""Fussell–Vesely needs every cut of each mesh: the most cables in one after reduction, and the effort.

That many steps take a second or two.
"""

_SHOWN = 25


@dataclass(frozen=True)
class ComponentImportance(Result):
    """One component's importance measures. A ratio may be infinite, or NaN where it is 0/0.

    Q is the network's unreliability, Q⁺ that with the component perfect, and Q⁻ that with it failed. Under
    any other objective, only `name`, `kind`, `gain` and `share` are given, and the rest are None.

    Attributes
    ----------
    name : str
        The component's name.
    kind : str
        "cable", "node" or "risk".
    unreliability : float
        Its own chance of failing within the horizon.
    birnbaum : float
        `Q⁻ − Q⁺`: the chance that the network hangs on it.
    criticality : float
        `1 − Q⁺/Q`: the share of the unreliability that would go if it never failed.
    raw : float
        `Q⁻/Q`, the risk achievement worth: how much worse the network is while it is out.
    rrw : float
        `Q/Q⁺`, the risk reduction worth: how much better it can make the network.
    fussell_vesely : float or None
        The chance that a minimal cut which holds it has failed, over Q. None if that was left out.
    gain : float
        How far the objective would fall if it never failed.
    share : float
        Its gain over the objective's value. For the unreliability, this is the criticality.
    birnbaum_error : float or None
        Past the exact method, how far `birnbaum` can be off. The gain can be off by this times the
        component's unreliability. None if they are exact.
    """

    name: str
    kind: str
    unreliability: float | None
    birnbaum: float | None
    criticality: float | None
    raw: float | None
    rrw: float | None
    fussell_vesely: float | None
    gain: float
    share: float
    birnbaum_error: float | None = None


@dataclass(frozen=True)
class ImportanceErrors(Result):
    """How far the measures can be off, in a network past the exact method. Each holds for every component.

    Attributes
    ----------
    unreliability : float
        The network's may be higher by this much.
    criticality : float
        The largest difference from a true criticality.
    raw, rrw : float
        The largest difference from the true ratio, as a share of the one given. A ratio that could be off
        by more than 5 % is NaN, and does not count here.
    """

    unreliability: float
    criticality: float
    raw: float
    rrw: float

    def _in_words(self) -> str:
        ratios = at_most(100 * max(self.raw, self.rrw))
        return bounded(
            f"the unreliability may be higher by {at_most(self.unreliability)}, each criticality is within "
            f"{at_most(self.criticality)}, and RAW and RRW are within {ratios} %"
        )


@dataclass(frozen=True)
class Importance(Result):
    """The components ranked by `importance`.

    Attributes
    ----------
    components : tuple of ComponentImportance
        Those in service, highest gain first. Equal ones keep the model's order.
    unreliability : float or None
        The network's unreliability over the horizon. None under any other objective.
    fussell_vesely_left_out : str or None
        Why that measure is missing, if it is.
    time_years : float
        The horizon, in years from today.
    out_of_service : list of str
        The components that are taken to have failed already.
    objective, unit : str
        The name of the number by which they are ranked, and its unit. A probability's is empty.
    value : float
        That number for the network as it is.
    advice : str or None
        Why another objective would serve better, if one would.
    errors : ImportanceErrors or None
        How far the measures of the unreliability can be off. None if they are exact.
    """

    _main_table = "components"

    components: tuple[ComponentImportance, ...]
    unreliability: float | None
    fussell_vesely_left_out: str | None
    time_years: float
    out_of_service: list[str]
    objective: str
    unit: str
    value: float
    advice: str | None
    _where: dict[str, str] = field(default_factory=dict, repr=False, compare=False, kw_only=True)
    errors: ImportanceErrors | None = None

    def _tables(self) -> list[TextTable]:
        goal = OBJECTIVES[self.objective]
        return self._by_criticality() if goal is UNRELIABILITY else self._by_gain(goal)

    def _by_gain(self, goal: Objective) -> list[TextTable]:
        rows: list[tuple[str, object]] = [(goal.title, goal.words(self.value))]
        if self.components and (top := self.components[0]).gain > 0:
            gain = f"if it never failed, the {goal.title} would be {percent(top.share)} lower"
            rows.insert(0, ("matters most", f"{top.kind} {self._named(top)}: {gain}"))
        if self.out_of_service:
            rows.append(("out of service", self.out_of_service))
        ranking = [
            (self._named(part), part.kind, figure(goal.shown_scale * part.gain, 4), percent(part.share))
            for part in self.components[:_SHOWN]
        ]
        title = self._titled(f"By the gain if it never failed, in {goal.shown_unit}")
        return [TextTable("", (), rows), TextTable(title, ("name", "kind", "gain", "share"), ranking)]

    def _named(self, part: ComponentImportance) -> str:
        return f"{part.name} ({self._where[part.name]})" if part.name in self._where else part.name

    def _titled(self, title: str) -> str:
        if (count := len(self.components)) <= _SHOWN:
            return title
        return f"{title}: the first {_SHOWN} of {count:,} ({either('.components', '--json')} has all)"

    def _by_criticality(self) -> list[TextTable]:
        rows: list[tuple[str, object]] = [("unreliability", f"{self.unreliability:.6g}")]
        if self.components and (top := self.components[0]).share > 0:
            gain = f"if it never failed, the unreliability would be {100 * top.share:.3g} % lower"
            rows.insert(0, ("matters most", f"{top.kind} {self._named(top)}: {gain}"))
        rows.append(("horizon", years(self.time_years)))
        if self.out_of_service:
            rows.append(("out of service", self.out_of_service))
        if self.advice:
            rows.append(("advice", self.advice))
        if self.errors:
            rows.append(("error", self.errors._in_words()))
        measures = {"unreliability": "unreliability", "birnbaum": "Birnbaum", "criticality": "criticality"}
        measures |= {"raw": "RAW", "rrw": "RRW"}
        if self.fussell_vesely_left_out:
            rows.append(("no Fussell-Vesely", self.fussell_vesely_left_out))
        else:
            measures["fussell_vesely"] = "Fussell-Vesely"
        ranking = [
            (self._named(part), part.kind, *(float(f"{getattr(part, key):.4g}") for key in measures))
            for part in self.components[:_SHOWN]
        ]
        title = self._titled("By criticality")
        return [TextTable("", (), rows), TextTable(title, ("name", "kind", *measures.values()), ranking)]


def importance(net: Network, *, fussell_vesely: bool = True, objective: str = "unreliability") -> Importance:
    """How much each cable, node and risk matters.

    A component's gain is how far the objective would fall if it never failed. The unreliability over the
    horizon has five more measures.

    With Q the network's unreliability, Q⁺ that with the component perfect and Q⁻ that with it failed, the
    Birnbaum importance is `Q⁻ − Q⁺`, the criticality `1 − Q⁺/Q`, the risk achievement worth `Q⁻/Q` and the
    risk reduction worth `Q/Q⁺`. The Fussell–Vesely importance is the chance that a minimal cut holding the
    component has failed, over Q. All are exact, unless the network is past the exact method. Then they come
    from its likely states, and the result states their `errors`.

    Parameters
    ----------
    net : Network
        The network, with its sources, targets and failure laws.
    fussell_vesely : bool
        Whether to try that measure, which needs every minimal cut. It is None where those are too many.
    objective : {"unreliability", "downtime", "saidi", "saifi", "ens"}
        The number to rank by: the unreliability, the targets' mean outage hours a year from `availability`,
        or an index of `supply`, which needs no target.

    Returns
    -------
    Importance
        The components' measures, highest gain first.

    Raises
    ------
    InputError
        If a source, a target, a risk, a failure law or something else that the objective needs is missing.
    LimitError
        If the network is past the exact method, and its likely states give no close bounds.

    References
    ----------
    Birnbaum, "On the Importance of Different Components in a Multicomponent System", 1969.

    Fussell, "How to Hand-Calculate System Reliability and Safety Characteristics", 1975.

    Examples
    --------
    >>> net = Network("a", "c")
    >>> net.add_cable("A", "a", "b", reliability=0.5)
    >>> net.add_cable("B", "b", "c", reliability=0.75)
    >>> [(part.name, part.birnbaum, part.rrw) for part in importance(net).components]
    [('A', 0.75, 2.5), ('B', 0.5, 1.25)]
    """
    goal = objective_for(net, objective)
    parts, value, reason, errors = (
        _measures(net, fussell_vesely) if goal is UNRELIABILITY else _gains(net, goal)
    )
    return Importance(
        components=tuple(sorted(parts, key=_rank, reverse=True)),
        unreliability=value if goal is UNRELIABILITY else None,
        fussell_vesely_left_out=reason,
        time_years=net.time_years,
        out_of_service=out_of_service(net),
        objective=goal.name,
        unit=goal.unit,
        value=value,
        advice=advice_on(net, goal, value),
        _where=whereabouts(net),
        errors=errors,
    )


class _Measured(NamedTuple):
    parts: list[ComponentImportance]
    value: float
    fussell_vesely_left_out: str | None
    errors: ImportanceErrors | None = None


def _gains(net: Network, goal: Objective) -> _Measured:
    value, gains = goal.gains(net)
    parts = [
        ComponentImportance(
            name=part.name,
            kind=part.kind,
            unreliability=None,
            birnbaum=None,
            criticality=None,
            raw=None,
            rrw=None,
            fussell_vesely=None,
            gain=gain,
            share=_share(gain, value),
        )
        for part, gain in zip(net.components.values(), gains.tolist(), strict=True)
        if not part.out_of_service
    ]
    return _Measured(parts, value, "it is a measure of the unreliability")


def _measures(net: Network, fussell_vesely: bool) -> _Measured:
    problem_of(net)
    p, q = map(np.array, chances_of(net))
    evaluator = evaluator_of(net)
    warn_if_disconnected(net)
    total = evaluator.chances(p[None], q[None], failing=True)[0]
    birnbaum, birnbaum_errors = evaluator.slopes(p, q, tolerance=1e-9)
    error = evaluator.errors(p[None], q[None])[0]
    perfect = total - q * birnbaum
    with np.errstate(all="ignore"):
        perfect_errors = np.fmin(birnbaum_errors, error / p)
    for place in np.flatnonzero(perfect < total / 2):  # there the difference would cancel
        works, fails = p.copy(), q.copy()
        works[place], fails[place] = 1.0, 0.0
        perfect[place] = evaluator.chances(works[None], fails[None], failing=True)[0]
        perfect_errors[place] = evaluator.errors(works[None], fails[None])[0]
    with np.errstate(all="ignore"):
        criticality = np.minimum(q * birnbaum / total, 1.0)
        achievement_worth = 1 + p * birnbaum / total
        reduction_worth = total / perfect

    errors = None
    if not evaluator.exact:
        serving = np.array([not part.out_of_service for part in net.components.values()])
        # Each ratio is of two unreliabilities that are both too low, so their errors do not add.
        share = float(_relative(error, total))
        raw_errors = np.maximum(_relative(birnbaum_errors, total + p * birnbaum), share)
        rrw_errors = np.maximum(_relative(perfect_errors, perfect), share)
        achievement_worth[raw_errors > WIDEST_ERROR] = reduction_worth[rrw_errors > WIDEST_ERROR] = math.nan
        errors = ImportanceErrors(
            unreliability=float(error),
            criticality=float(_relative(q * birnbaum_errors + error, total)[serving].max(initial=0.0)),
            raw=float(raw_errors[serving & (raw_errors <= WIDEST_ERROR)].max(initial=0.0)),
            rrw=float(rrw_errors[serving & (rrw_errors <= WIDEST_ERROR)].max(initial=0.0)),
        )

    failed_cuts, reason = _failed_cuts(net) if fussell_vesely else ({}, "not asked for")
    parts = [
        ComponentImportance(
            name=part.name,
            kind=part.kind,
            unreliability=float(q[place]),
            birnbaum=float(birnbaum[place]),
            criticality=float(criticality[place]),
            raw=float(achievement_worth[place]),
            rrw=float(reduction_worth[place]),
            fussell_vesely=None if reason else _share(failed_cuts.get(part.name, 0.0), float(total)),
            gain=float(q[place] * birnbaum[place]),
            share=float(criticality[place]),
            birnbaum_error=None if evaluator.exact else float(birnbaum_errors[place]),
        )
        for place, part in enumerate(net.components.values())
        if not part.out_of_service
    ]
    return _Measured(parts, float(total), reason, errors)


def _relative(errors: ArrayLike, values: ArrayLike) -> NDArray[np.float64]:
    """No error is none, even beside a value of 0."""
    with np.errstate(all="ignore"):
        return np.where(errors, np.divide(errors, values), 0.0)


def _share(chance: float, total: float) -> float:
    return min(chance / total, 1.0) if total else math.nan


def _rank(part: ComponentImportance) -> tuple[float, float]:
    """Rounded, so that components which matter equally stay in the model's order."""
    return float(f"{part.gain:.9g}"), float(f"{part.birnbaum or 0:.9g}")


def _failed_cuts(net: Network) -> tuple[dict[str, float], str | None]:
    """By name, the chance that a minimal cut holding the component has failed; or why that is unknown."""
    structure = Structure(problem_of(rest := in_service(net)))
    try:
        if any(len(core.links) > MAX_MESH for core in structure.cores):
            raise LimitError
        chances = structure.failed_cuts(*chances_of(rest), Effort(MAX_STEPS))
    except (LimitError, RecursionError):
        return {}, "the minimal cuts are too many; criticality is close to it where failures are rare"
    return dict(zip(rest.components, chances, strict=True)), None
