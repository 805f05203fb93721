"""Read a model file, with the register, the types and the ends that it names."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from netrel.checks import text
from netrel.errors import InputError, at, listing, warn
from netrel.network.internals import check_names, recall_origin, set_switching
from netrel.network.network import Network
from netrel.network.properties.resolving import (
    CABLE_KEYS,
    NODE_KEYS,
    RISK_KEYS,
    Properties,
    Types,
    in_order,
    keyed,
)
from netrel.network.requests.documents import (
    NETWORK_KEYS,
    Document,
    TypesTable,
    blank_network,
    name_as_text,
    read_document,
    types_with_file,
)
from netrel.network.requests.patterns import expand_patterns
from netrel.network.requests.request import Request, is_table_file, reference_year
from netrel.network.station import End, Station
from netrel.tables.table import SUFFIXES

_ENDS = ("name", "from", "to")
_TABLE_KEYS = {"cable": (*_ENDS, *CABLE_KEYS), "node": ("name", *NODE_KEYS), "risk": ("name", *RISK_KEYS)}


class _Entry(NamedTuple):
    """One [[cable]], [[node]] or [[risk]] table."""

    name: str
    ends: list[str]
    """Only a cable has them."""
    properties: Document


def read(file: Path, request: Request) -> Network:
    """The network or station in a model file."""
    changes = request.changes_as_lists()
    document = read_document(file, request.hints.encoding)
    with at(str(file)):
        document, request = _resolved(document, file.parent, request)
        build = _station if "station" in document else _network
        return recall_origin(build(document, file.parent, changes, request), document.get("origin"))


def _resolved(document: Document, folder: Path, request: Request) -> tuple[Document, Request]:
    """The document with all its types in it, and the request for what it names."""
    own_date = reference_year(document.get("as_of"), request.hints)
    types = _types(document, folder, request)
    request = replace(request, as_of=request.as_of or own_date, types=None, type_table=None)
    return document | {"type": types}, request


def _types(document: Document, folder: Path, request: Request) -> dict[str, Properties]:
    """Those of the file of types, which the document's own may add to, but not contradict."""
    own = in_order(document.get("type", {}))
    return types_with_file(own, _named_types(document, folder, request), request.hints.encoding)


def _named_types(document: Document, folder: Path, request: Request) -> Path | TypesTable | None:
    """The caller's file or table of types, or else the document's."""
    given = document.get("types")
    if isinstance(given, dict) and not isinstance(given.get("file"), str):
        raise InputError("types names a file; did you mean [type.NAME]?")
    if request.type_table is None:
        if request.types is not None or given is None:
            return request.types
        if not isinstance(given, dict) and not is_table_file(file := folder / text("types", given)):
            return file
    from netrel.files.model.tables import types_named

    return types_named(given, folder, request)


def _network(document: Document, folder: Path, changes: Document, request: Request) -> Network:
    net = blank_network(document | changes)
    if document.keys().isdisjoint(("cables", "nodes", "risks")) and not request.has_tables:
        _add_entries(net, document)
    else:
        from netrel.files.model.tables import NamedTables, with_named_tables

        def fill(tables: NamedTables, blank: Network = net) -> Network:
            tables.add_cables(blank, [risk.name for risk in _entries(document, "risk")])
            _add_entries(blank, document)
            return tables.with_nodes_and_risks(blank)

        net = with_named_tables(document, folder, request, fill)
    expand_patterns(net)
    check_names(net)
    _warn_of_strays(net, document)
    return net


def _add_entries(net: Network, document: Document) -> None:
    for cable in _entries(document, "cable"):
        net.add_cable(cable.name, *cable.ends, **cable.properties)
    for node in _entries(document, "node"):
        net.add_node(node.name, **node.properties)
    for risk in _entries(document, "risk"):
        net.add_risk(risk.name, **risk.properties)


def _entries(document: Document, kind: str) -> Iterator[_Entry]:
    """Each [[kind]] table, with its keys known to be allowed."""
    entries = document.get(kind, [])
    if not isinstance(entries, list):
        raise InputError(f"{kind} must be a list of tables, each headed [[{kind}]] in double brackets")
    required = _ENDS if kind == "cable" else ("name",)
    for place, entry in enumerate(entries, 1):
        named = isinstance(entry, dict) and isinstance(entry.get("name"), str) and entry["name"].strip()
        with at(f"{kind} {entry['name']!r}" if named else f"[[{kind}]] number {place}"):
            properties = dict(keyed(entry, _TABLE_KEYS[kind], required))
            name, *ends = [name_as_text(key, properties.pop(key)) for key in required]
        yield _Entry(name, ends, properties)


def _warn_of_strays(net: Network, document: Document) -> None:
    """A failing node or a risk that touches no cable is most often a misspelt name."""
    cables = net.cables.values()
    touched = {end for cable in cables for end in cable.ends} | {*net.sources, *net.targets}
    named = {risk for cable in cables for risk in cable.risks}
    for kind, used in (("node", touched), ("risk", named)):
        stated = [str(entry["name"]) for entry in document.get(kind, ())]
        failing = {key for key, part in net.components.items() if part.kind == kind} if stated else ()
        if strays := [name for name in stated if name in failing and name not in used]:
            message = f"no cable names {kind} {listing(strays)}, so its failure changes nothing"
            warn(message)


def _station(document: Document, folder: Path, changes: Document, request: Request) -> Station:
    if misplaced := [key for key in document | changes if key in NETWORK_KEYS]:
        raise InputError(f"a station runs from X to Y, so {misplaced[0]!r} belongs in one of its ends")
    if request.nodes is not None or request.risks is not None:
        raise InputError("a table of nodes or risks belongs in one of the station's ends, as nodes or risks")
    document = document | changes
    types = document["type"]
    options = {key: document[key] for key in ("name", "time_years") if key in document}
    with at("station"):
        station = dict(keyed(document["station"], ("x", "cp", "y", "needs"), required=("x", "cp", "y")))
        for key in ("x", "y"):
            with at(key):
                station[key] = _end(station[key], folder, types, request)
        net = Station(**station, types=types, **options)
    set_switching(net, document)
    return net


def _end(end: Any, folder: Path, types: Types, request: Request) -> End:
    """One end of a station: the name of a model file, a network written in place, or cable groups."""
    if isinstance(end, str):
        file = folder / end
        if file.suffix.lower() in SUFFIXES:
            raise InputError(
                f"a register has no terminals; write {{ cables = {end!r}, source = …, target = … }}"
            )
        document = read_document(file, request.hints.encoding)
        with at(str(file)):
            if "station" in document:
                raise InputError("an end must be a network, not another station")
            document, request = _resolved(document, file.parent, request)
            return _network(document, file.parent, {}, request)
    if not _is_network(end):
        return end
    keyed(end, ("name", "type", *NETWORK_KEYS))
    return _network(end | {"type": {**types, **in_order(end.get("type", {}))}}, folder, {}, request)


def _is_network(end: object) -> bool:
    """Groups may have any name, `source` and `cable` too, but no group is text or has a `from`."""
    if not isinstance(end, dict):
        return False
    values = [end.get(key) for key in NETWORK_KEYS if key not in ("nodes", "risks")]
    items = [item for value in values for item in (value if isinstance(value, list) else [value])]
    return any(map(_belongs_to_a_network, items))


def _belongs_to_a_network(item: object) -> bool:
    """Whether this is a terminal's name, a cable or a register."""
    if isinstance(item, dict):
        return "from" in item or "file" in item
    return isinstance(item, str)
