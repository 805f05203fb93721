"""Which failures together bring the network down?"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from netrel import progress
from netrel.arguments import argument, either
from netrel.checks import whole
from netrel.engine.cuts.combine import Structure
from netrel.engine.cuts.search import Cut, Effort
from netrel.errors import LimitError
from netrel.network.network import Network
from netrel.network.outages import in_service, out_of_service
from netrel.network.to_problem import problem_of, warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.runtime.gc_pause import in_bulk
from netrel.wording import years

MAX_CUTS, MAX_STEPS = 500_000, 10_000_000
"""For an order that was asked for."""
FEW_CUTS, FEW_STEPS = 20_000, 1_000_000
"""For each order that is tried unasked."""

_HIGHEST_UNASKED = 8
"""The highest order that is tried unasked."""

_SHOWN = 20


class _Cut(NamedTuple):
    places: list[int]
    """Its components, as rising places in `net.components`."""
    probability: float
    """NaN if a law is missing."""

    def rank(self) -> tuple[int, float, list[int]]:
        """By order, then the likeliest first and the unknown last."""
        unlikeliness = 1 if math.isnan(self.probability) else -self.probability
        return len(self.places), unlikeliness, self.places


@dataclass(frozen=True)
class Cuts(Result):
    """Minimal cut sets by order, and within an order the likeliest first.

    Attributes
    ----------
    cuts : list of list of str
        The components of each cut. One empty cut means that the network is down already.
    orders : list of int
        The size of each cut.
    probabilities : list of float or None
        For each cut, the chance that all of it fails within the horizon. None if a law is missing.
    max_order : int or None
        The list is complete up to this order. None if it holds every cut.
    time_years : float
        The horizon, in years from today.
    out_of_service : list of str
        The components that are taken to have failed already.
    """

    _main_table = "cuts"
    _side_by_side = {"cuts": "components", "orders": "order", "probabilities": "probability"}

    cuts: list[list[str]]
    orders: list[int]
    probabilities: list[float | None]
    max_order: int | None
    time_years: float
    out_of_service: list[str]

    def _tables(self) -> list[TextTable]:
        single = [cut[0] for cut in self.cuts if len(cut) == 1]
        extent = "all there are" if self.max_order is None else f"all up to order {self.max_order}"
        rows: list[tuple[str, object]] = [
            ("single points of failure", f"{len(single):,}" if single else "none"),
            ("minimal cuts", f"{len(self.cuts):,}: {extent}"),
            ("horizon", years(self.time_years)),
        ]
        if self.out_of_service:
            rows.append(("out of service", self.out_of_service))
        tables = [TextTable("", (), rows)]
        for order in sorted(set(self.orders)):
            start, count = self.orders.index(order), self.orders.count(order)
            shown = range(start, start + min(count, _SHOWN))
            title = f"Order {order}: {count:,}"
            if count > _SHOWN:
                title += f" (the first {_SHOWN}; {either('.cuts', '--json')} has all)"
            chances = [None if (q := self.probabilities[at]) is None else f"{q:.4g}" for at in shown]
            names = [self.cuts[at] or "(none: the network is down already)" for at in shown]
            tables.append(
                TextTable(title, ("probability", "components"), list(zip(chances, names, strict=True)))
            )
        return tables


def _listed(
    structure: Structure, components: int, max_order: int | None, report: Callable[[float], None]
) -> tuple[list[Cut], int | None]:
    """The cuts, and the order up to which they are complete: None if they are all there are."""
    if max_order is None:
        with suppress(LimitError):
            return structure.cuts(components, FEW_CUTS, Effort(FEW_STEPS, report)), None
    order = 1 if max_order is None else whole("max_order", max_order, 1)
    try:
        found = structure.cuts(order, MAX_CUTS, Effort(MAX_STEPS, report))
    except LimitError:
        way_round = "importance ranks the components too"
        if order > 1:
            way_round = f"ask for a lower {argument('max_order')}"
        raise LimitError(
            f"the cuts up to order {order} are too many, or too slow to find; {way_round}"
        ) from None
    with suppress(LimitError):
        while max_order is None and order < _HIGHEST_UNASKED:
            found, order = structure.cuts(order + 1, FEW_CUTS, Effort(FEW_STEPS, report)), order + 1
    return found, order


@in_bulk()
def cuts(net: Network, max_order: int | None = None) -> Cuts:
    """The minimal cut sets: the smallest sets of components whose joint failure cuts off a target.

    Cables, failing nodes and shared risks all count. A cut is minimal if it stops being one when any of its
    components works. Its order is its size, so order 1 is a single point of failure.

    Parameters
    ----------
    net : Network
        The network. Failure laws are needed only for the cuts' probabilities.
    max_order : int, optional
        List the cuts of up to this many components. By default all cuts are listed if there are at most
        20,000 and they are quick to find, and otherwise the lowest orders.

    Returns
    -------
    Cuts
        The cuts. Its `max_order` says how far the list is complete.

    Raises
    ------
    InputError
        If a source, a target or a risk is missing, or `max_order` is not a whole number from 1.
    LimitError
        If the orders asked for have more than 500,000 cuts, or take too long to search.

    References
    ----------
    Barlow and Proschan, "Statistical Theory of Reliability and Life Testing", 1975.

    Examples
    --------
    >>> net = Network("a", "b")
    >>> net.add_risk("trench", reliability=0.999)
    >>> for name in "AB":
    ...     net.add_cable(name, "a", "b", reliability=0.9, risks=["trench"])
    >>> cuts(net).cuts
    [['trench'], ['A', 'B']]
    """
    structure = Structure(problem_of(rest := in_service(net)))
    parts = list(rest.components.values())
    with progress.task("Finding the cuts") as report:
        found, order = _listed(structure, len(parts), max_order, report)
    warn_if_disconnected(net)
    if any(parts[place].out_of_service for cut in found for place in cut):
        found = [()]  # a terminal itself is out

    fails = [part.chances[1] if part.chances else math.nan for part in parts]
    ranked = [_Cut(sorted(cut), float(math.prod(fails[place] for place in cut))) for cut in found]
    ranked.sort(key=_Cut.rank)
    return Cuts(
        cuts=[[parts[place].name for place in cut.places] for cut in ranked],
        orders=[len(cut.places) for cut in ranked],
        probabilities=[None if math.isnan(cut.probability) else cut.probability for cut in ranked],
        max_order=order,
        time_years=net.time_years,
        out_of_service=out_of_service(net),
    )
