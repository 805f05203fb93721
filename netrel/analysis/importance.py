"""Which component matters most?"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from netrel.analysis.compiled import evaluator_of
from netrel.engine.cuts.combine import Structure
from netrel.engine.cuts.search import Effort
from netrel.errors import LimitError
from netrel.network.network import Network
from netrel.network.outages import in_service, out_of_service
from netrel.network.to_problem import chances_of, problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.wording import years

MAX_MESH, MAX_STEPS = 40, 1_500_000
"""Fussell–Vesely needs every cut of each mesh: the most cables in one after reduction, and the effort."""

_SHOWN = 25


@dataclass(frozen=True)
class ComponentImportance(Result):
    """One component's measures. A ratio may be infinite, or NaN where it is 0/0."""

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
    """The components, highest criticality first."""

    _main_table = "components"

    components: tuple[ComponentImportance, ...]
    unreliability: float
    fussell_vesely_left_out: str | None
    """Why that measure is missing."""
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
        title = "By criticality" + f": the first {_SHOWN} of {count:,} (--json has all)" * (count > _SHOWN)
        return [TextTable("", (), rows), TextTable(title, ("name", "kind", *measures.values()), ranking)]


def importance(net: Network, *, fussell_vesely: bool = True) -> Importance:
    """How much each cable, node and risk matters, over the horizon.

    With Q the network's unreliability, Q⁺ that with the component perfect and Q⁻ that with it failed:
    `birnbaum` is Q⁻ − Q⁺, `criticality` is 1 − Q⁺/Q, the risk achievement worth `raw` is Q⁻/Q, and the
    risk reduction worth `rrw` is Q/Q⁺. `fussell_vesely` is the chance that a minimal cut holding the
    component has failed, over Q; it is None where the cuts are too many, or if not asked for.

    Raises InputError if a failure law is missing, and LimitError if the diagram is too large.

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
        ratios = (np.minimum(q * birnbaum / total, 1.0), 1 + p * birnbaum / total, total / perfect)

    failed_cuts, reason = _failed_cuts(net) if fussell_vesely else ({}, "not asked for")
    shares: list[Any] = [
        None if reason else min(failed_cuts.get(name, 0.0) / float(total), 1.0) if total else math.nan
        for name in net.components
    ]
    columns = (column.tolist() for column in (q, birnbaum, *ratios))
    parts = [
        ComponentImportance(part.name, part.kind, *row)
        for part, *row in zip(net.components.values(), *columns, shares, strict=True)
        if not part.out_of_service
    ]
    # Rounded, so that components which matter equally stay in the model's order.
    parts.sort(
        key=lambda part: [-float(f"{x:.9g}") for x in (part.unreliability * part.birnbaum, part.birnbaum)]
    )
    return Importance(tuple(parts), float(total), reason, net.time_years, out_of_service(net))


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
