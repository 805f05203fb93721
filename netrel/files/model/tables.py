"""The tables that a model file names under `cables`, `nodes`, `risks` and `types`."""

from collections.abc import Callable, Collection
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from netrel.checks import text
from netrel.errors import InputError, at
from netrel.files.formats import is_map
from netrel.files.register.reading import add_records
from netrel.files.sheets.assembly import NO_NAMES, Assembly, names_in
from netrel.files.sheets.cables import add_missing_types, names_of, read_cables
from netrel.files.sheets.reading import read_types
from netrel.files.sheets.side_tables import SideTable
from netrel.network.network import Network
from netrel.network.properties.resolving import keyed
from netrel.network.requests.documents import Document, TypesTable
from netrel.network.requests.request import Request
from netrel.tables.reader import Records
from netrel.tables.table import Source, Table

_FILE_KEYS = ("file", "sheet", "columns", "encoding", "decimal", "date_order")


class NamedTables:
    """A network's tables. The caller's table of nodes or risks takes the place of the document's.

    `drawn` is the register that was made of the document's cables, if those are a map.
    """

    def __init__(
        self, document: Document, folder: Path, request: Request, drawn: Source | None = None
    ) -> None:
        self._request, self._assembly = request, Assembly(request.hints)
        self._cables: Records | None = None
        self._is_drawn = drawn is not None
        if drawn is not None:
            self._cables = read_cables(drawn, None, request.hints, last=False)
        elif "cables" in document:
            with at("cables"):
                self._cables = _read_named_register(document["cables"], folder, request, self._assembly)
        self._nodes = _side_table(document, "nodes", folder) if request.nodes is None else request.nodes
        risks = _side_table(document, "risks", folder) if request.risks is None else request.risks
        names = names_of(self._cables) if self._cables and risks is not None else NO_NAMES
        self._risks = self._assembly.side_table("risk", risks, names, request.as_of)

    def add_cables(self, net: Network, own_risks: Collection[str]) -> None:
        """Add the register's cables, which may name the risks of the table and the document's own."""
        if self._cables is None:
            return
        add_missing_types(net, self._cables, SideTable("type"), fitted=self._request.failures is not None)
        risks = {*own_risks, *self._risks.entries, *self._risks.in_doubt}
        with self._assembly.faults.noted(), nullcontext() if self._is_drawn else at("cables"):
            add_records(net, self._cables, self._request.as_of, risks)

    def with_nodes_and_risks(self, net: Network) -> Network:
        """`net` with the other tables. Raises one InputError for the bad rows of them all."""
        assembly, request = self._assembly, self._request
        names = NO_NAMES if self._nodes is None else names_in(net)
        nodes = assembly.side_table("node", self._nodes, names, request.as_of)
        net = assembly.with_nodes_and_risks(net, nodes, self._risks)
        assembly.settle()
        assembly.tell_unread(has_log=request.failures is not None, has_types=bool(net.types))
        return net


def with_named_tables(
    document: Document, folder: Path, request: Request, fill: Callable[[NamedTables], Network]
) -> Network:
    """The network that `fill` makes of the document's tables."""
    given = document.get("cables")
    name = given.get("file") if isinstance(given, dict) else given
    if not (isinstance(name, str) and is_map(name)):
        return fill(NamedTables(document, folder, request))
    from netrel.files.gis.reading import read

    with at("cables"):
        hints = replace(request.hints.over(_table_named(given, folder)._hints), used=request.hints.used)
    nodes = _side_table(document, "nodes", folder) if request.nodes is None else request.nodes
    others = {key: value for key, value in document.items() if key != "nodes"}

    def build(drawn: Source, completed: Request) -> Network:
        return fill(NamedTables(others, folder, completed, drawn))

    return read(folder / name, replace(request, hints=hints, nodes=nodes), build)


def types_named(given: object, folder: Path, request: Request) -> TypesTable:
    """The caller's table of types, or else the one that is `given` under `types`."""
    table = request.type_table
    if table is None:
        with at("types"):
            table = _table_named(given, folder)
    return read_types(table, Assembly(request.hints))


def _side_table(document: Document, key: str, folder: Path) -> Table | None:
    """The table of nodes or risks that `key` names, if any."""
    if key not in document:
        return None
    given = document[key]
    with at(key):
        if isinstance(given, list) or (isinstance(given, dict) and "file" not in given):
            raise InputError(
                f"expected the file name of one table; did you mean [[{key.removesuffix('s')}]]?"
            )
        return _table_named(given, folder)


def _table_named(given: object, folder: Path) -> Table:
    """A table that is given by its file's name, or by that and hints."""
    options = dict(keyed(given, _FILE_KEYS, ("file",))) if isinstance(given, dict) else {"file": given}
    return Table(folder / text("the file name", options.pop("file")), **options)


def _read_named_register(given: object, folder: Path, request: Request, assembly: Assembly) -> Records:
    if isinstance(given, list) or (isinstance(given, dict) and "from" in given):
        raise InputError("expected the file name of one register; did you mean [[cable]]?")
    table = _table_named(given, folder)
    theirs = request.hints  # the caller checks those, since another table may yet take them
    hints = theirs.over(table._hints)
    book = assembly.workbook(table._source)
    records = read_cables(table._source, book, hints, last=not (theirs.sheets or theirs.columns))
    own = tuple(pair for pair in hints.columns if pair not in theirs.columns)
    replace(hints, sheets=() if theirs.sheets else hints.sheets, columns=own).check()
    return records
