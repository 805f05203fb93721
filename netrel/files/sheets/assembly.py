"""Find a model's tables, read them, and put their rows into its network."""

import difflib
from collections.abc import Hashable
from dataclasses import replace
from pathlib import Path

from netrel.errors import InputError, listing, warn
from netrel.files.formats import is_map
from netrel.files.sheets.kinds import LAYOUTS, SideKind
from netrel.files.sheets.sheet import Sheet, only_sheet
from netrel.files.sheets.side_tables import Faults, SideTable
from netrel.files.sheets.workbook import Names, Workbook, opened
from netrel.network.components import Component
from netrel.network.internals import add_passive_nodes, described_nodes, rebuilt
from netrel.network.network import Network
from netrel.network.properties.read_only import read_only
from netrel.network.properties.resolving import Properties, has_law, with_defaults
from netrel.network.requests.defaults import overridden
from netrel.tables.names import lookalikes
from netrel.tables.table import Hints, Table, TableLike, as_table, is_file

NO_NAMES: Names = {"node": (), "type": (), "risk": ()}
_SHOWN = 8


class Assembly:
    """The tables of one call of `load`: the workbooks that are open, and the faults found so far.

    Attributes
    ----------
    verbatim
        Whether netrel wrote the tables. A risk with no law, or a node with no cable, is then meant.
    """

    def __init__(self, hints: Hints) -> None:
        self.hints, self.faults, self.verbatim = hints, Faults(), False
        self._books: dict[Path, Workbook | None] = {}
        self._tables: list[SideTable] = []
        self._given: list[str] = []
        """The kinds for which a table was given, in place of the register's own sheets."""

    def workbook(self, source: object) -> Workbook | None:
        if not is_file(source):
            return None
        key = Path(source).resolve()
        if key not in self._books:
            self._books[key] = opened(source, self.hints)
        return self._books[key]

    def side_table(
        self,
        kind: SideKind,
        given: TableLike | None,
        names: Names,
        as_of: float | None,
        book: Workbook | None = None,
    ) -> SideTable:
        """The table that was `given`, or else the sheets of this kind in the register's `book`."""
        if kind == "node" and given is not None and is_map(as_table(given)._source):
            return self._points(as_table(given), names, as_of)
        table, sheets = SideTable(kind), []
        with self.faults.noted():
            if given is not None:
                self._given.append(kind)
                sheets = self._sheets_in(given, kind, names)
            elif book is not None:
                sheets = book.side_sheets(kind, names, by_name_alone=self.verbatim)
        for sheet in sheets:
            table.read(sheet, names[kind], as_of, self.faults)
        self._tables.append(table)
        return table

    def _points(self, given: Table, names: Names, as_of: float | None) -> SideTable:
        """The table of nodes that a map's points make."""
        from netrel.files.gis.points import points_in

        points = points_in(Path(str(given._source)), self._hints_for(given._hints), set(names["node"]))
        with points.in_own_terms("the table of nodes"):
            table = self.side_table("node", points.columns, names, as_of)
        for records in table.records:
            records.name = points.layer.title
        return table

    def settle(self) -> None:
        """Give the warnings of all the tables so far, and raise one InputError for all their faults."""
        for table in self._tables:
            table.settle(self.faults)
        self._tables.clear()
        self.faults.settle()

    def tell_unread(self, *, has_log: bool, has_types: bool = False) -> None:
        """Name the sheets that were not read. A log, or the types, may be read at another time."""
        elsewhere = [kind for kind, is_read in (("failure", has_log), ("type", has_types)) if is_read]
        for book in filter(None, self._books.values()):
            book.tell_unread([*elsewhere, *self._given])

    def with_nodes_and_risks(self, net: Network, nodes: SideTable, risks: SideTable) -> Network:
        """`net` with these rows. They outrank what it says of the same nodes and risks."""
        if not (nodes.entries or risks.entries):
            return net
        by_text = {str(node): node for node in net.nodes}
        for table in (nodes, risks):
            _drop_descriptions(table, net)
        if not self.verbatim:
            _never_fail(risks, net)
        if not self.faults.messages and not nodes.in_doubt:
            with self.faults.noted():
                _tell_mismatches(nodes, net, verbatim=self.verbatim)

        def has_already(kind: str, name: str) -> bool:
            if kind == "risk":
                return name in net.risks
            return name in by_text and bool(net.nodes[by_text[name]].given)

        changes: dict[tuple[str, str], Properties] = {}
        for table in (risks,) if _add_at_once(net, nodes, by_text) else (nodes, risks):
            for name, entry in table.entries.items():
                with entry.blamed():
                    if has_already(table.kind, name):
                        with_defaults(entry.properties, net.types)
                        changes[table.kind, name] = entry.properties
                    elif table.kind == "node":
                        net.add_node(by_text.get(name, name), **entry.properties)
                    else:
                        net.add_risk(name, **entry.properties)

        def given(part: Component) -> Properties:
            change = changes.get((part.kind, part.name))
            return overridden(part.given, change) if change else part.given

        return rebuilt(net, given=given) if changes else net

    def _hints_for(self, own: Hints) -> Hints:
        """A table's own hints, and the command's where those are silent."""
        return replace(own.over(self.hints), used=self.hints.used)

    def _sheets_in(self, given: TableLike, kind: SideKind, names: Names) -> list[Sheet]:
        table = as_table(given)
        hints, book = self._hints_for(table._hints), self.workbook(table._source)
        if book is None:
            sheets = [only_sheet(table._source, hints, LAYOUTS[kind], f"the table of {kind}s")]
        elif table._hints.sheets:
            sheets = book.take([book.sheet_required(table._hints.sheets[0])])
        else:
            sheets = book.side_sheets(kind, names) or book.likeliest(kind)
        return [replace(sheet, hints=hints) for sheet in sheets]


def names_in(net: Network) -> Names:
    risks = {risk for cable in net.cables.values() for risk in cable.risks}
    return {"node": set(map(str, net.nodes)), "type": net.types.keys(), "risk": risks}


def types_in(table: SideTable) -> dict[str, Properties]:
    return {name: entry.properties for name, entry in table.entries.items()}


def _add_at_once(net: Network, nodes: SideTable, by_text: dict[str, Hashable]) -> bool:
    """Add all the rows if they are new nodes that cannot fail, as is usual. Otherwise add none."""
    stated = {by_text.get(name, name): entry.properties for name, entry in nodes.entries.items()}
    if described_nodes(net) or any(has_law(own) or "type" in own for own in stated.values()):
        return False
    try:
        add_passive_nodes(net, {node: read_only(own) for node, own in stated.items()})
    except InputError:
        return False
    return True


def _drop_descriptions(table: SideTable, net: Network) -> None:
    """A column of types that names no defined type only describes the rows, as "primary" does."""
    for records in table.records:
        named = dict.fromkeys(filter(None, records.columns.get("type", ())))
        if named and named.keys().isdisjoint(net.types):
            records.doubts.append(f"type {listing(named, 4)} is not defined, so that column changes nothing")
            for name, entry in table.entries.items():
                if entry.properties.get("type") in named:
                    kept = {key: value for key, value in entry.properties.items() if key != "type"}
                    table.entries[name] = entry._replace(properties=kept)


def _never_fail(risks: SideTable, net: Network) -> None:
    """A list of routes often has no failure rates."""
    lawless = [
        name
        for name, entry in risks.entries.items()
        if not has_law(entry.properties)
        and not has_law(net.types.get(entry.properties.get("type", ""), {}))
        and not (name in net.risks and net.risks[name].law)
    ]
    for name in lawless:
        risks.entries[name].properties["failures_per_year"] = 0.0
    if lawless:
        warn(f"{risks.place}: risk {listing(lawless)} has no failure law, so it never fails")
    if risks.entries and not risks.in_doubt:
        named = names_in(net)["risk"]
        if strays := [name for name in risks.entries if name not in named and name not in lawless]:
            warn(f"{risks.place}: no cable names risk {listing(strays)}, so its failure changes nothing")


def _tell_mismatches(nodes: SideTable, net: Network, *, verbatim: bool) -> None:
    """A row that no cable names, or an end that has no row, is most often a misspelt name."""
    if not nodes.entries:
        return
    ends = {str(end): None for cable in net.cables.values() for end in cable.ends}
    strays = [name for name in nodes.entries if name not in ends]
    missing = [end for end in ends if end not in nodes.entries]
    if verbatim and not missing:
        return
    if len(strays) == len(nodes.entries) and ends:
        raise InputError(
            f"{nodes.place}: no row names the end of a cable; "
            f"it has {listing(strays, 3)}, and the cables have {listing(missing, 3)}"
        )
    meant = {stray: end for stray in strays[:_SHOWN] if (end := _likest(stray, missing))}
    if strays:
        message = f"{nodes.place}: no cable ends at {listing(strays, _SHOWN)}"
        if meant:
            message += (
                f"; did you mean {listing(dict.fromkeys(meant.values()), _SHOWN)}, as the cables have it?"
            )
        warn(message)
    if missing := [end for end in missing if end not in meant.values()]:
        count = f"{len(missing):,} of the {len(ends):,} nodes"
        warn(f"{nodes.place}: no row for {count}, so it says nothing of {listing(missing, 5)}")


def _likest(stray: str, ends: list[str]) -> str | None:
    """The cable end that `stray` is most likely a misspelling of."""
    same = [name for group in lookalikes([stray, *ends]) if stray in group for name in group[1:]]
    return next(iter(same or difflib.get_close_matches(stray, ends, n=1, cutoff=0.75)), None)
