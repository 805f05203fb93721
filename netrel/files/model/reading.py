"""Read a model file, with the register, the types and the ends that it names."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from netrel.checks import text
from netrel.errors import InputError, at, listing, warn
from netrel.network.documents import NETWORK_KEYS, Document, read_document, types_with_file
from netrel.network.internals import add_types, check_names, recall_origin
from netrel.network.network import Network
from netrel.network.properties import CABLE_KEYS, NODE_KEYS, RISK_KEYS, Properties, Types, in_order, keyed
from netrel.network.request import Request, reference_year
from netrel.network.station import End, Station
from netrel.tables.table import SUFFIXES, Table, with_hints

_ENDS = ("name", "from", "to")
_TABLE_KEYS = {"cable": (*_ENDS, *CABLE_KEYS), "node": ("name", *NODE_KEYS), "risk": ("name", *RISK_KEYS)}
_REGISTER_KEYS = ("file", "sheet", "columns", "encoding", "decimal", "date_order")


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
    return document | {"type": types}, replace(request, as_of=request.as_of or own_date, types=None)


def _types(document: Document, folder: Path, request: Request) -> dict[str, Properties]:
    """Those of the file of types, which the document's own may add to, but not contradict."""
    own = in_order(document.get("type", {}))
    if isinstance(document.get("types"), dict):
        raise InputError("types names a file; did you mean [type.NAME]?")
    file = request.types
    if file is None and "types" in document:
        file = folder / text("types", document["types"])
    return types_with_file(own, file, request.hints.encoding)


def _name(key: str, value: object) -> str:
    """A name as text, which is how a flag or a register would give it. A bare 7 is "7"."""
    return str(value) if type(value) is int else text(key, value)


def blank_network(document: Document) -> Network:
    """A network with the document's question and types, and no cables yet."""

    def terminals(key: str) -> list[str] | None:
        value = document.get(key)
        if value is None:
            return None
        return [_name(key, node) for node in (value if isinstance(value, list) else [value])]

    options = {key: document[key] for key in ("all_targets", "name", "time_years") if key in document}
    net = Network(terminals("source"), terminals("target"), **options)
    add_types(net, document.get("type", {}))
    return net


def _network(document: Document, folder: Path, changes: Document, request: Request) -> Network:
    net = blank_network(document | changes)
    risks = list(_entries(document, "risk"))
    if "cables" in document:
        with at("cables"):
            _add_named_register(net, document["cables"], folder, request, {risk.name for risk in risks})
    for cable in _entries(document, "cable"):
        net.add_cable(cable.name, *cable.ends, **cable.properties)
    for node in _entries(document, "node"):
        net.add_node(node.name, **node.properties)
    for risk in risks:
        net.add_risk(risk.name, **risk.properties)
    check_names(net)
    _warn_of_strays(net)
    return net


def _add_named_register(net: Network, given: object, folder: Path, request: Request, risks: set[str]) -> None:
    """Add the register that `cables` names, as a file's name or as a table with that and hints."""
    from netrel.files.register.reading import add_register

    if isinstance(given, list) or (isinstance(given, dict) and "from" in given):
        raise InputError("expected the file name of one register; did you mean [[cable]]?")
    options = dict(keyed(given, _REGISTER_KEYS, ("file",))) if isinstance(given, dict) else {"file": given}
    file = folder / text("the file name", options.pop("file"))
    hints = request.hints.over(Table(file, **options)._hints)
    theirs = request.hints  # the caller checks those, since another table may yet take them
    table = with_hints(file, hints, last=not (theirs.sheets or theirs.columns))
    add_register(net, table, request.as_of, risks)
    own = tuple(pair for pair in hints.columns if pair not in theirs.columns)
    replace(hints, sheets=() if theirs.sheets else hints.sheets, columns=own).check()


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
            name, *ends = [_name(key, properties.pop(key)) for key in required]
        yield _Entry(name, ends, properties)


def _warn_of_strays(net: Network) -> None:
    """A failing node or a risk that touches no cable is most often a misspelt name."""
    cables = net.cables.values()
    touched = {end for cable in cables for end in cable.ends} | {*net.sources, *net.targets}
    named = {risk for cable in cables for risk in cable.risks}
    for kind, used in (("node", touched), ("risk", named)):
        if strays := [key for key, part in net.components.items() if part.kind == kind and key not in used]:
            message = f"no cable names {kind} {listing(strays)}, so its failure changes nothing"
            warn(message)


def _station(document: Document, folder: Path, changes: Document, request: Request) -> Station:
    if misplaced := [key for key in document | changes if key in NETWORK_KEYS]:
        raise InputError(f"a station runs from X to Y, so {misplaced[0]!r} belongs in one of its ends")
    document = document | changes
    types = document["type"]
    options = {key: document[key] for key in ("name", "time_years") if key in document}
    with at("station"):
        station = dict(keyed(document["station"], ("x", "cp", "y", "needs"), required=("x", "cp", "y")))
        for key in ("x", "y"):
            with at(key):
                station[key] = _end(station[key], folder, types, request)
        return Station(**station, types=types, **options)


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
    values = [end.get(key) for key in NETWORK_KEYS]
    items = [item for value in values for item in (value if isinstance(value, list) else [value])]
    return any(map(_belongs_to_a_network, items))


def _belongs_to_a_network(item: object) -> bool:
    """Whether this is a terminal's name, a cable or a register."""
    if isinstance(item, dict):
        return "from" in item or "file" in item
    return isinstance(item, str)
