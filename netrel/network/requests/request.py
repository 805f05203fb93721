"""What the caller of `load` or `Network.from_networkx` says, beside the model itself."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from netrel.arguments import argument
from netrel.checks import flag, number
from netrel.errors import InputError, at
from netrel.network.internals import origin_of, set_origin, set_switching, stated_sources, stated_targets
from netrel.network.network import Network, Terminals
from netrel.network.origin import Origin
from netrel.network.properties.resolving import Properties, fallback_law
from netrel.network.requests.defaults import Defaults
from netrel.network.requests.documents import Document, TypesTable
from netrel.tables.dates import moment_of
from netrel.tables.table import SUFFIXES, Hints, TableLike, is_file
from netrel.tables.values.days import day_of

JOIN_METRES = 1.0
TABLE_KEYWORDS = ("types", "nodes", "risks", "failures")
"""The keywords of `load` that name a table beside the model."""


@dataclass(frozen=True)
class Request:
    """The caller's keywords, checked. A reader heeds those up to `join_metres`; `load` applies the rest.

    Attributes
    ----------
    changes
        The `source`, `target`, `all_targets` and `time_years` that replace the model's own.
    hints
        How to read tables and text.
    last_table
        Whether no other table of the command is left to take a hint.
    as_of
        The year, with a fraction, that ages count to.
    types
        A model file of types, or the types of a table that has been read.
    type_table
        A table of types that is still to be read.
    nodes, risks
        Tables of nodes and of shared risks.
    join_metres
        How near the ends of two lines on a map must be to count as one node.
    failures
        A log of failures, to fit each type's law to.
    first_year, last_year
        The period that the log covers.
    two_way
        Whether to ignore the directions of cables.
    repair_hours, cost_per_km
        For what has none.
    fallback
        The law for the cables that have none.
    failed
        The components to take out of service.
    switching
        The switching times that replace the model's own.
    """

    changes: Document
    hints: Hints
    last_table: bool
    as_of: float | None
    types: Path | TypesTable | None
    type_table: TableLike | None
    nodes: TableLike | None
    risks: TableLike | None
    join_metres: float
    failures: TableLike | None
    first_year: float | None
    last_year: float | None
    two_way: bool
    repair_hours: float | None
    cost_per_km: float | None
    fallback: Properties
    failed: Terminals
    switching: Mapping[str, float]

    @property
    def has_tables(self) -> bool:
        """Whether it names any table beside the model."""
        return any(table is not None for table in (self.type_table, self.nodes, self.risks, self.failures))

    def changes_as_lists(self) -> Document:
        """The changes for a model whose names are text, where a tuple can only be several nodes."""
        return {
            key: list(value) if isinstance(value, tuple) else value for key, value in self.changes.items()
        }

    def finish(self, net: Network) -> Network:
        """`net` with the times, the defaults, a law for cables that have none, and what is out of service."""
        set_switching(net, self.switching)
        fallback = self.fallback
        given = fallback | {"repair_hours": self.repair_hours, "cost_per_km": self.cost_per_km}
        stated = {key: value for key, value in given.items() if value is not None}
        set_origin(net, origin_of(net).then(Origin(defaults=stated)))
        if self.two_way or self.repair_hours is not None or self.cost_per_km is not None:
            defaults = Defaults(fallback, self.repair_hours, self.cost_per_km, self.two_way)
            net, fallback = defaults.applied_to(net), {}
        if not fallback and self.failed is None:
            return net
        return net.replace(**fallback, failed=self.failed)


def request_of(
    hints: Hints,
    *,
    last_table: bool = True,
    source: Terminals,
    target: Terminals,
    all_targets: bool,
    time_years: float | None,
    reliability: float | None,
    failures_per_100km_year: float | None,
    failed: Terminals,
    types: TableLike | None,
    as_of: datetime.date | float | str | None,
    nodes: TableLike | None = None,
    risks: TableLike | None = None,
    join_metres: float = JOIN_METRES,
    failures: TableLike | None = None,
    first_year: float | None = None,
    last_year: float | None = None,
    two_way: bool = False,
    repair_hours: float | None = None,
    cost_per_km: float | None = None,
    switching: Mapping[str, float] | None = None,
) -> Request:
    asked = Network(source, target, all_targets=all_targets)
    changes: Document = {}
    if source is not None:
        changes["source"] = source if isinstance(source, tuple) else stated_sources(asked)
    if all_targets:
        changes |= {"target": None, "all_targets": True}
    elif target is not None:
        changes["target"] = target if isinstance(target, tuple) else stated_targets(asked)
        changes["all_targets"] = False
    if time_years is not None:
        changes["time_years"] = number("time_years", time_years)
    if failures is None and (first_year is not None or last_year is not None):
        period = f"{argument('first_year')} and {argument('last_year')}"
        raise InputError(f"{period} give the period of a log; name that with {argument('failures')}")
    type_file = Path(types) if is_file(types) and not is_table_file(Path(types)) else None
    return Request(
        changes=changes,
        hints=hints,
        last_table=last_table,
        as_of=reference_year(as_of, hints),
        types=type_file,
        type_table=None if type_file else types,
        nodes=nodes,
        risks=risks,
        join_metres=number("join_metres", join_metres),
        failures=failures,
        first_year=_number_if_given("first_year", first_year),
        last_year=_number_if_given("last_year", last_year),
        two_way=flag("two_way", two_way),
        repair_hours=_number_if_given("repair_hours", repair_hours),
        cost_per_km=_number_if_given("cost_per_km", cost_per_km),
        fallback=fallback_law(reliability, failures_per_100km_year),
        failed=failed,
        switching=switching or {},
    )


def is_table_file(file: Path) -> bool:
    return file.suffix.lower() in SUFFIXES


def _number_if_given(keyword: str, value: float | None) -> float | None:
    return None if value is None else number(keyword, value)


def reference_year(as_of: object, hints: Hints) -> float | None:
    """A calendar year, or the middle of a day."""
    if as_of is None:
        return None
    with at("as_of"):
        day = day_of(as_of, hints.date_order) if isinstance(as_of, str) else None
        return moment_of(day or as_of)
