"""The signed sums F = S0 − S1 + S2 − …, and their check."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple, overload

from netrel.arguments import either
from netrel.errors import LimitError
from netrel.network.network import Network
from netrel.network.outages import in_service
from netrel.network.series import chain
from netrel.network.station import Station
from netrel.network.to_problem import warn_if_disconnected
from netrel.results import Result, TextTable
from netrel.symbolic.names import text_name
from netrel.symbolic.sums import expansion
from netrel.symbolic.sums.counting import counted
from netrel.symbolic.sums.expansion import Expansion
from netrel.symbolic.sums.inclusion_exclusion import inclusion_exclusion
from netrel.symbolic.sums.matrices import Matrix, connection_matrices
from netrel.symbolic.sums.residues import agrees_with_engine
from netrel.symbolic.sums.subgraphs import MAX_SUBGRAPHS
from netrel.symbolic.terms import EXACT

if TYPE_CHECKING:
    import sympy

SHOWN_SUBGRAPHS = 40
SHOWN_CHARACTERS = 600
"""The readable table leaves out a formula past either size."""

_METHODS = {
    "inclusion-exclusion": "inclusion-exclusion over the minimal paths, term by term",
    "engine": "the exact engine, in exact arithmetic",
}


@dataclass(frozen=True)
class Check(Result):
    """An independent check of the signed sums' total.

    Attributes
    ----------
    method : str
        "inclusion-exclusion" compares term by term. "engine" compares with the exact engine modulo a large
        prime, at a seeded random point and at the model's own values. Otherwise "none".
    agrees : bool or None
        None if no check ran.
    """

    method: str
    agrees: bool | None


@dataclass(frozen=True)
class Sum(Result):
    """One signed sum Sk, without its sign.

    Attributes
    ----------
    loops : int
        The number k of independent loops in each of its subgraphs.
    subgraphs : int
        How many subgraphs it adds up.
    value : float or None
        Its value over the horizon. None if one of its components has no failure law.
    """

    loops: int
    subgraphs: int
    value: float | None
    _expansion: Expansion = field(repr=False)
    _names: list[str] = field(repr=False)

    @cached_property
    def formula(self) -> str | None:
        """The sum as text, which `check_formula` can read; None if its terms are too many to list."""
        if not self._expansion.listed:
            return None
        return self._expansion.text([text_name(name) for name in self._names])

    @cached_property
    def _expression(self) -> "sympy.Expr":
        if not self._expansion.listed:
            raise LimitError(
                f"the signed sums have too many terms to list; sums.sums[{self.loops}] has this one's value"
                " and count, and netrel.formula(net, 'factored') gives a formula"
            )
        return self._expansion.expression(self._names)

    def to_dict(self) -> dict[str, Any]:
        """The sum as JSON data.

        Returns
        -------
        dict
            Its `loops`, `subgraphs`, `value` and `formula`.
        """
        return super().to_dict() | {"formula": self.formula}

    def _row(self) -> tuple[object, ...]:
        formula = f"(long: see {either('.formula', '--json')})" if self._expansion.listed else "(not listed)"
        if self.subgraphs <= SHOWN_SUBGRAPHS and self.formula and len(self.formula) <= SHOWN_CHARACTERS:
            formula = self.formula
        return f"S{self.loops}", "-" if self.loops % 2 else "+", self.subgraphs, self.value, formula


@dataclass(frozen=True)
class SignedSums(Result):
    """S0, S1, … and their alternating total, from `signed_sums`.

    Indexing and iteration give each Sk as a SymPy expression, or raise LimitError if its terms are too many
    to list.

    Attributes
    ----------
    sums : tuple of Sum
        S0, S1, … in order.
    reliability, unreliability : float or None
        `S0 − S1 + S2 − …` and its complement. None if a failure law is missing.
    check : Check
        Whether an independent method gives the same total.
    matrices : tuple of Matrix, or None
        The connection matrices, if they were asked for. A station has those of its two ends.
    """

    _main_table = "sums"

    sums: tuple[Sum, ...]
    reliability: float | None
    unreliability: float | None
    check: Check
    matrices: tuple[Matrix, ...] | None = field(default=None, kw_only=True, repr=False)
    _net: Network = field(kw_only=True, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The sums as JSON data.

        Returns
        -------
        dict
            The attributes by name. It has `matrices` only if they were asked for.
        """
        if self.matrices is None:
            return super().to_dict()
        return super().to_dict() | {"matrices": [matrix.to_dict() for matrix in self.matrices]}

    def _status(self) -> int:
        return int(self.check.agrees is False)

    def __len__(self) -> int:
        return len(self.sums)

    @overload
    def __getitem__(self, loops: int) -> "sympy.Expr": ...

    @overload
    def __getitem__(self, loops: slice) -> list["sympy.Expr"]: ...

    def __getitem__(self, loops: int | slice) -> "sympy.Expr | list[sympy.Expr]":
        if isinstance(loops, slice):
            return [each._expression for each in self.sums[loops]]
        return self.sums[loops]._expression

    def __iter__(self) -> Iterator["sympy.Expr"]:
        return (each._expression for each in self.sums)

    def _tables(self) -> list[TextTable]:
        return [self._table("Signed sums"), TextTable("", (), self._summary()), *self._matrix_tables()]

    def _matrix_tables(self) -> list[TextTable]:
        if self.matrices == ():
            return [TextTable("", (), [("connection matrices", "none, as no subgraph has a loop")])]
        return [table for matrix in self.matrices or () for table in matrix._tables()]

    def _table(self, title: str) -> TextTable:
        return TextTable(
            title, ("sum", "sign", "subgraphs", "value", "formula"), [s._row() for s in self.sums]
        )

    def _summary(self) -> list[tuple[str, object]]:
        terms = [f"{'-' if loops % 2 else '+'} S{loops}" for loops in range(len(self))]
        rows: list[tuple[str, object]] = [("F", " ".join(terms)[2:])]
        if self.reliability is None:
            rows.append(("reliability", "unknown: some components have no failure law"))
        else:
            rows += [("reliability", self.reliability), ("unreliability", self.unreliability)]
        if self.check.agrees is None:
            return [*rows, ("check", "not run")]
        verdict = "agrees" if self.check.agrees else "DISAGREES"
        return [*rows, ("check", f"{verdict} with {_METHODS[self.check.method]}")]


@dataclass(frozen=True)
class StationSums(SignedSums):
    """A station's signed sums. It has the attributes of `SignedSums` too.

    Attributes
    ----------
    needs : str
        Whether an end needs "any" or "all" of its cable groups.
    subsystems : mapping of str to SignedSums
        The sums of X, CP and Y.
    """

    needs: str
    subsystems: Mapping[str, SignedSums]

    def _tables(self) -> list[TextTable]:
        tables = [part._table(f"Subsystem {label}") for label, part in self.subsystems.items()]
        rows: list[tuple[str, object]] = [("a grouped end needs", f"{self.needs} of its cable groups")]
        rows += [(f"F_{label}", part.reliability) for label, part in self.subsystems.items()]
        whole = self._table("Station, F = F_X * F_CP * F_Y")
        return [*tables, whole, TextTable("", (), [*rows, *self._summary()]), *self._matrix_tables()]


def signed_sums(net: Network, *, check: bool = True, matrices: bool = False) -> SignedSums:
    """The sums of `F = S0 − S1 + S2 − …`, where Sk adds up the subgraphs with k loops.

    A subgraph is an acyclic set of arcs that holds every target, with each arc on a path from a source to a
    target. Its term is the product of its cables, risks and failing nodes. These are the terms of
    inclusion–exclusion over the minimal paths that do not cancel.

    Values are worked out exactly and rounded once. Past 250,000 subgraphs each Sk keeps its value and count
    but has no formula.

    Parameters
    ----------
    net : Network
        The network or station. Failure laws are needed only for the values.
    check : bool
        Whether to compare the total with inclusion–exclusion over the minimal paths or, past its limit,
        with the exact engine.
    matrices : bool
        Whether to add the connection matrices, which show the pairs of subgraphs that make one more loop.

    Returns
    -------
    SignedSums
        The sums and their total. For a station it is a `StationSums`, which adds `needs` and `subsystems`.

    Raises
    ------
    InputError
        If a source, a target or a risk is missing.
    LimitError
        If even counting the subgraphs is too much work, or the network is too large for either check,
        or a connection matrix would have more than 24 rows.

    References
    ----------
    Ciufudean, Filote and Larionescu, "New Digraph Models for Diagnosis of Electric Cables", Electronics and
    Electrical Engineering, 2009.

    Satyanarayana and Prabhakar, "New Topological Formula and Rapid Algorithm for Reliability Analysis of
    Complex Networks", 1978.

    Examples
    --------
    >>> net = Network("a", "b")
    >>> net.add_cable("A", "a", "b", reliability=0.9)
    >>> net.add_cable("B", "a", "b", reliability=0.8)
    >>> sums = signed_sums(net)
    >>> list(sums), sums.reliability, sums.check.agrees
    ([A + B, A*B], 0.98, True)
    """
    net = in_service(net).replace()  # a copy, since the caller may edit `net` before the sums are saved
    sums = _sums_of(net, check)
    return replace(sums, matrices=connection_matrices(net)) if matrices else sums


def _sums_of(net: Network, check: bool) -> SignedSums:
    if not isinstance(net, Station):
        sums = _listed_or_counted(net)
        warn_if_disconnected(net)
        return SignedSums(*totals_of(net, sums, check), _net=net)
    parts = {}
    for label, part in net.subsystems.items():
        try:
            parts[label] = (part, _listed_or_counted(part))
        except LimitError as error:
            raise LimitError(f"subsystem {label}: {error}") from None
    links = list(parts.values())
    if len(net.subsystems["Y"].sources) > 1:  # the cables that join CP to these are in no subsystem
        rest = Network(time_years=net.time_years)
        chain(rest, [part for part, _ in links[1:]], ["", ""])
        links[1:] = [(rest, _listed_or_counted(rest))]
    warn_if_disconnected(net)
    subsystems = {
        label: SignedSums(*totals_of(part, sums, check), _net=part) for label, (part, sums) in parts.items()
    }
    listed = all(each.listed for _, sums in links for each in sums)
    whole = expansion.convolved(net, links) if listed else counted(net)
    totals = totals_of(net, whole, check)
    failed = (part.check for part in subsystems.values() if part.check.agrees is False)
    totals = totals._replace(check=next(failed, totals.check))
    return StationSums(*totals, net.needs, subsystems, _net=net)


def _listed_or_counted(net: Network) -> list[Expansion]:
    try:
        return expansion.enumerated(net)
    except LimitError:
        return counted(net)


class _Totals(NamedTuple):
    """The fields of `SignedSums`."""

    sums: tuple[Sum, ...]
    reliability: float | None
    unreliability: float | None
    check: Check


def totals_of(net: Network, sums: list[Expansion], check: bool) -> _Totals:
    names, total = list(net.components), expansion.alternating_value(sums)
    rows = tuple(
        Sum(loops, each.subgraphs, None if each.value is None else float(each.value), each, names)
        for loops, each in enumerate(sums)
    )
    verdict = _check(net, sums) if check else Check("none", None)
    if total is None:
        return _Totals(rows, None, None, verdict)
    return _Totals(rows, float(total), float(EXACT.subtract(1, total)), verdict)


def _check(net: Network, sums: list[Expansion]) -> Check:
    listed, total = all(each.listed for each in sums), expansion.alternating_value(sums)
    if not listed and total is None:
        return Check("none", None)
    if listed and sum(each.subgraphs for each in sums) <= MAX_SUBGRAPHS:
        with suppress(LimitError):
            return Check("inclusion-exclusion", inclusion_exclusion(net) == expansion.alternating_terms(sums))
    polynomial = partial(expansion.alternating_residue, sums) if listed else None
    try:
        return Check("engine", agrees_with_engine(net, polynomial, total))
    except LimitError:
        skip = either("check=False", "--no-check")
        raise LimitError(f"the network is too large for either check; {skip} skips it") from None
