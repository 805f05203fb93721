"""What the caller of `load` or `Network.from_networkx` says, beside the model itself."""

import datetime
from dataclasses import dataclass
from pathlib import Path

from netrel.checks import number
from netrel.errors import at
from netrel.network.documents import Document
from netrel.network.internals import stated_sources, stated_targets
from netrel.network.network import Network, Terminals
from netrel.network.properties import Properties, fallback_law
from netrel.storage.text import FilePath
from netrel.tables.dates import moment_of
from netrel.tables.table import Hints
from netrel.tables.values.days import day_of


@dataclass(frozen=True)
class Request:
    """The caller's keywords, checked. A reader heeds all but the last two, which `finish` applies.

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
        A file of cable types.
    fallback
        The law for the cables that have none.
    failed
        The components to take out of service.
    """

    changes: Document
    hints: Hints
    last_table: bool
    as_of: float | None
    types: Path | None
    fallback: Properties
    failed: Terminals

    def changes_as_lists(self) -> Document:
        """The changes for a model whose names are text, where a tuple can only be several nodes."""
        return {
            key: list(value) if isinstance(value, tuple) else value for key, value in self.changes.items()
        }

    def finish(self, net: Network) -> Network:
        if not self.fallback and self.failed is None:
            return net
        return net.replace(**self.fallback, failed=self.failed)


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
    types: FilePath | None,
    as_of: datetime.date | float | str | None,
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
    fallback = fallback_law(reliability, failures_per_100km_year)
    return Request(
        changes,
        hints,
        last_table,
        reference_year(as_of, hints),
        None if types is None else Path(types),
        fallback,
        failed,
    )


def reference_year(as_of: object, hints: Hints) -> float | None:
    """A calendar year, or the middle of a day."""
    if as_of is None:
        return None
    with at("as_of"):
        day = day_of(as_of, hints.date_order) if isinstance(as_of, str) else None
        return moment_of(day or as_of)
