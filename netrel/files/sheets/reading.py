"""Read a network from a register and the tables beside it, or add such tables to a graph or a map."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from netrel.errors import InputError, at, listing, warn
from netrel.files.register import station
from netrel.files.register.reading import add_records
from netrel.files.sheets.assembly import NO_NAMES, Assembly, names_in, types_in
from netrel.files.sheets.cables import add_missing_types, names_of, read_cables
from netrel.files.sheets.origin_sheet import recall_from
from netrel.files.sheets.settings import is_as_written, read_settings
from netrel.files.sheets.side_tables import SideTable
from netrel.files.sheets.workbook import Workbook, opened
from netrel.network.internals import add_types
from netrel.network.network import Network
from netrel.network.properties.resolving import Properties
from netrel.network.requests.defaults import overridden
from netrel.network.requests.documents import Document, TypesTable, blank_network, types_with_file
from netrel.network.requests.request import Request
from netrel.tables.table import Source, TableLike, as_table, is_file


def read_tables(source: Source, request: Request) -> Network:
    """The network in a register, with the other sheets of its workbook and the caller's tables."""
    assembly = Assembly(request.hints)
    book = assembly.workbook(source)
    try:
        cables = read_cables(source, book, request.hints, last=request.last_table and not request.has_tables)
    except InputError:
        if not station.is_station(source, request):
            raise
        cables = None
    if cables is None:
        return _read_station(source, request, assembly, book)
    stated = _settings(book, assembly)
    as_of = request.as_of or stated.get("as_of")
    names = names_of(cables)
    types = assembly.side_table("type", request.type_table, names, as_of, book)
    nodes = assembly.side_table("node", request.nodes, names, as_of, book)
    risks = assembly.side_table("risk", request.risks, names, as_of, book)

    title = source.stem if isinstance(source, Path) else ""
    net = blank_network({"name": title} | stated | request.changes_as_lists())
    all_types = _types_under_file(types, request)
    with assembly.faults.noted(), at(types.place):
        add_types(net, all_types)
    types.in_doubt |= all_types.keys() - net.types.keys()
    add_missing_types(net, cables, types, fitted=request.failures is not None)
    with assembly.faults.noted():
        add_records(net, cables, as_of, {*risks.entries, *risks.in_doubt})
    net = assembly.with_nodes_and_risks(net, nodes, risks)
    if book is not None:
        recall_from(book, net)
    assembly.settle()
    assembly.tell_unread(has_log=request.failures is not None)
    return net


def _read_station(source: Source, request: Request, assembly: Assembly, book: Workbook | None) -> Network:
    cables = station.read_rows(source, request)
    table = assembly.side_table("type", request.type_table, names_of(cables), request.as_of, book)
    assembly.settle()
    title = source.stem if isinstance(source, Path) else ""
    return station.station_of(cables, _types_under_file(table, request), title, request)


def _settings(book: Workbook | None, assembly: Assembly) -> Document:
    if book is None:
        return {}
    with assembly.faults.noted():
        for sheet in book.take(book.named("setting")[:1]):
            stated = read_settings(sheet)
            assembly.verbatim = is_as_written(sheet)
            return stated
    return {}


def _types_under_file(table: SideTable, request: Request) -> dict[str, Properties]:
    """The table's types. A file of types outranks it, so that fitted laws can replace a catalogue's."""
    types = types_in(table)
    replaced = []
    for name, given in types_with_file({}, request.types, request.hints.encoding).items():
        own = types.get(name, {})
        types[name] = overridden(own, given)
        if any(types[name].get(key) != value for key, value in own.items()):
            replaced.append(name)
    if replaced:
        warn(f"{table.place}: for type {listing(replaced)}, what {request.types} says counts instead")
    return types


def read_beside(read: Callable[[Request], Network], request: Request) -> Network:
    """The network that `read` gives from a graph or a map, with the tables that `request` names."""
    assembly = Assembly(request.hints)
    if request.type_table is not None:
        request = replace(request, types=read_types(request.type_table, assembly), type_table=None)
    net = read(request)
    if request.nodes is not None or request.risks is not None:
        names = names_in(net)
        nodes = assembly.side_table("node", request.nodes, names, request.as_of)
        risks = assembly.side_table("risk", request.risks, names, request.as_of)
        net = assembly.with_nodes_and_risks(net, nodes, risks)
        assembly.settle()
    return net


def read_types(given: TableLike, assembly: Assembly) -> TypesTable:
    """A table of types, read before any cable."""
    table = assembly.side_table("type", given, NO_NAMES, None)
    assembly.settle()
    return TypesTable(table.place, types_in(table))


def log_of(request: Request) -> TableLike | None:
    """The log of failures, narrowed to its sheet if it shares a workbook with other tables."""
    if request.failures is None:
        return None
    table, hints = as_table(request.failures), request.hints
    if not is_file(table._source) or table._hints.sheets or not hints.used.issuperset(hints.sheets):
        return request.failures
    book = opened(table._source, replace(table._hints.over(hints), used=hints.used))
    if book is None or len(book.sheets) < 2 or len(logs := book.named("failure")) != 1:
        return request.failures
    return logs[0].table()
