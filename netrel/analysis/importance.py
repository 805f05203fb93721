"""Which component matters most?"""

import math
from dataclasses import dataclass

import numpy as np

from netrel.analysis.compiled import evaluator_of
from netrel.arguments import either
from netrel.engine.cuts.combine import Structure
from netrel.engine.cuts.search import Effort
from netrel.errors import LimitError
from netrel.network.network import Network
from netrel.network.outages import in_service, out_of_service
from netrel.network.to_problem import chances_of, problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.wording import years

MAX_MESH, MAX_STEPS = 40, 1_500_000
"""Fussell–Vesely needs every cut of each mesh: the most cables in one after reduction, and the effort.

That many steps take a second or two.
"""

_SHOWN = 25


@dataclass(frozen=True)
class ComponentImportance(Result):
    """One component's importance measures. A ratio may be infinite, or NaN where it is 0/0.

    Q is the network's unreliability, Q⁺ that with the component perfect, and Q⁻ that with it failed.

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
    """

    name: str
    kind: str
    unreliability: float
    birnbaum: float
    criticality: float
    raw: float
    rrw: float
    fussell_vesely: float | None


@dataclass(frozen=True)
class Importance(Result):
    """The components ranked by `importance`.

    Attributes
    ----------
    components : tuple of ComponentImportance
        Those in service, highest criticality first. Equal ones keep the model's order.
    unreliability : float
        The network's unreliability over the horizon.
    fussell_vesely_left_out : str or None
        Why that measure is missing, if it is.
    time_years : float
        The horizon, in years from today.
    out_of_service : list of str
        The components that are taken to have failed already.
    """

    _main_table = "components"

    components: tuple[ComponentImportance, ...]
    unreliability: float
    fussell_vesely_left_out: str | None
    time_years: float
    out_of_service: list[str]

    def _tables(self) -> list[TextTable]:
        rows: list[tuple[str, object]] = [("unreliability", f"{self.unreliability:.6g}")]
        if self.components and (top := self.components[0]).criticality > 0:
            gain = f"if it never failed, the unreliability would be {100 * top.criticality:.3g} % lower"
            rows.insert(0, ("matters most", f"{top.kind} {top.name}: {gain}"))
        rows.append(("horizon", years(self.time_years)))
        if self.out_of_service:
            rows.append(("out of service", self.out_of_service))
        measures = {"unreliability": "unreliability", "birnbaum": "Birnbaum", "criticality": "criticality"}
        measures |= {"raw": "RAW", "rrw": "RRW"}
        if self.fussell_vesely_left_out:
            rows.append(("no Fussell-Vesely", self.fussell_vesely_left_out))
        else:
            measures["fussell_vesely"] = "Fussell-Vesely"
        ranking = [
            (part.name, part.kind, *(float(f"{getattr(part, key):.4g}") for key in measures))
            for part in self.components[:_SHOWN]
        ]
        count = len(self.components)
        title = "By criticality"
        if count > _SHOWN:
            title += f": the first {_SHOWN} of {count:,} ({either('.components', '--json')} has all)"
        return [TextTable("", (), rows), TextTable(title, ("name", "kind", *measures.values()), ranking)]


def importance(net: Network, *, fussell_vesely: bool = True) -> Importance:
    """How much each cable, node and risk matters, over the horizon.

    With Q the network's unreliability, Q⁺ that with the component perfect and Q⁻ that with it failed, the
    Birnbaum importance is `Q⁻ − Q⁺`, the criticality `1 − Q⁺/Q`, the risk achievement worth `Q⁻/Q` and the
    risk reduction worth `Q/Q⁺`. The Fussell–Vesely importance is the chance that a minimal cut holding the
    component has failed, over Q. All are exact.

    Parameters
    ----------
    net : Network
        The network, with its sources, targets and failure laws.
    fussell_vesely : bool
        Whether to try that measure, which needs every minimal cut. It is None where those are too many.

    Returns
    -------
    Importance
        The components' measures, highest criticality first.

    Raises
    ------
    InputError
        If a source, a target, a risk or a failure law is missing.
    LimitError
        If the network's decision diagram is too large to keep.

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
    problem_of(net)
    p, q = map(np.array, chances_of(net))
    evaluator = evaluator_of(net)
    warn_if_disconnected(net)
    total = evaluator.chances(p[None], q[None], failing=True)[0]
    birnbaum = evaluator.derivatives(p, q, tolerance=1e-9)
    perfect = total - q * birnbaum
    for place in np.flatnonzero(perfect < total / 2):  # there the difference would cancel
        works, fails = p.copy(), q.copy()
        works[place], fails[place] = 1.0, 0.0
        perfect[place] = evaluator.chances(works[None], fails[None], failing=True)[0]
    with np.errstate(all="ignore"):
        criticality = np.minimum(q * birnbaum / total, 1.0)
        achievement_worth = 1 + p * birnbaum / total
        reduction_worth = total / perfect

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
        )
        for place, part in enumerate(net.components.values())
        if not part.out_of_service
    ]
    parts.sort(key=_rank, reverse=True)
    return Importance(tuple(parts), float(total), reason, net.time_years, out_of_service(net))


def _share(chance: float, total: float) -> float:
    return min(chance / total, 1.0) if total else math.nan


def _rank(part: ComponentImportance) -> tuple[float, float]:
    """Rounded, so that components which matter equally stay in the model's order."""
    gain = part.unreliability * part.birnbaum
    return float(f"{gain:.9g}"), float(f"{part.birnbaum:.9g}")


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
