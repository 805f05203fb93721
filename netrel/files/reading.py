"""Load a network from a model file or a cable register."""

import tomllib
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from netrel.bulk import in_bulk
from netrel.errors import InputError, ModelWarning, at, listing, number
from netrel.files import graphs, tables
from netrel.files.register import ENDS, add_register
from netrel.network.network import Network, Terminals
from netrel.network.properties import CABLE_KEYS, NODE_KEYS, RISK_KEYS, fallback_law, in_order, keyed, text
from netrel.network.station import End, Station
from netrel.textfiles import FilePath, read_text

FORMAT = 1
"""The newest format of model file that this release reads, and the one it writes."""

_SHARED_KEYS = ("format", "name", "time_years", "type")
_NETWORK_KEYS = ("source", "target", "all_targets", "cable", "cables", "node", "risk")
_TABLE_KEYS = {"cable": (*ENDS, *CABLE_KEYS), "node": ("name", *NODE_KEYS), "risk": ("name", *RISK_KEYS)}

Document = dict[str, Any]


@in_bulk()
def load(
    path: FilePath,
    *,
    source: Terminals = None,
    target: Terminals = None,
    all_targets: bool = False,
    time_years: float | None = None,
    reliability: float | None = None,
    failures_per_100km_year: float | None = None,
    failed: Terminals = None,
) -> Network:
    """The network or station in a model file (`.toml`) or a cable register (`.csv`, `.tsv`, `.txt`).

    `source`, `target`, `all_targets` and `time_years` replace the file's own; a register has none.
    `reliability` serves the cables that have no failure law, and `failed` takes components out of
    service. Names in files are text, so a terminal
    given as the integer 7 means the node "7".

    Raises InputError, naming the file, the table or row, and the field.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     _ = Path(folder, "line.csv").write_text("name,from,to\\nA,IN,X\\nB,X,OUT")
    ...     load(Path(folder, "line.csv"), source="IN", target="OUT", reliability=0.9)
    <Network 'line': 3 nodes, 2 cables>
    """
    asked = Network(source, target, all_targets=all_targets)
    changes: Document = {}
    if source is not None:
        changes["source"] = list(source) if isinstance(source, tuple) else asked._source
    if target is not None or all_targets:
        targets = list(target) if isinstance(target, tuple) else asked._target
        changes |= {"target": None if all_targets else targets, "all_targets": all_targets}
    if time_years is not None:
        changes["time_years"] = number("time_years", time_years)
    fallback = fallback_law(reliability, failures_per_100km_year)

    file = Path(path)
    if file.suffix.lower() in tables.SUFFIXES:
        net = _blank({"name": file.stem} | changes)
        add_register(net, file)
    elif file.suffix.lower() in graphs.SUFFIXES:
        net = graphs.read_graph(file, changes)
    else:
        document = _document(file)
        with at(str(file)):
            net = (_station if "station" in document else _network)(document, file.parent, changes)
    with at(str(file)):
        net._check(terminals=False)
        return net.replace(**fallback, failed=failed) if fallback or failed is not None else net


def _document(file: Path) -> Document:
    if file.suffix.lower() != ".toml":
        kinds = f"a model file (.toml) or a cable register ({', '.join(tables.SUFFIXES)})"
        raise InputError(f"{file}: expected {kinds}")
    content = read_text(file)
    with at(str(file)):
        try:
            document = tomllib.loads(content)
        except ValueError as error:
            raise InputError(f"not valid TOML: {error}") from None
        except RecursionError:
            raise InputError("not valid TOML: brackets are nested too deeply") from None
        version = document.get("format", 1)
        if type(version) is not int or version < 1:
            raise InputError(f"format must be a whole number from 1, not {version!r}")
        if version > FORMAT:
            raise InputError(f"format {version} is newer than this netrel reads ({FORMAT}); upgrade netrel")
        keyed(document, (*_SHARED_KEYS, *_NETWORK_KEYS, "station"))
    return document


def _name(key: str, value: object) -> str:
    """A name as text, which is how a flag or a register would give it. A bare 7 is "7"."""
    return str(value) if type(value) is int else text(key, value)


def _blank(document: Document) -> Network:
    """A network with the document's question and types, and no cables yet."""

    def terminals(key: str) -> list[str] | None:
        value = document.get(key)
        if value is None:
            return None
        return [_name(key, node) for node in (value if isinstance(value, list) else [value])]

    options = {key: document[key] for key in ("all_targets", "name", "time_years") if key in document}
    net = Network(terminals("source"), terminals("target"), **options)
    net._add_types(document.get("type", {}))
    return net


def _network(document: Document, folder: Path, changes: Document) -> Network:
    net = _blank(document | changes)
    risks = list(_entries(document, "risk"))
    if "cables" in document:
        with at("cables"):
            if isinstance(document["cables"], list | dict):
                raise InputError("expected the file name of one register; did you mean [[cable]]?")
            known = {names[0] for names, _ in risks}
            add_register(net, folder / text("the file name", document["cables"]), known)
    for (name, start, end), properties in _entries(document, "cable"):
        net.add_cable(name, start, end, **properties)
    for (name,), properties in _entries(document, "node"):
        net.add_node(name, **properties)
    for (name,), properties in risks:
        net.add_risk(name, **properties)
    net._check(terminals=False)
    _warn_of_strays(net)
    return net


def _entries(document: Document, kind: str) -> Iterator[tuple[list[str], Document]]:
    """Each [[kind]] table, as its names (a cable's has its ends too) and its other properties."""
    entries = document.get(kind, [])
    if not isinstance(entries, list):
        raise InputError(f"{kind} must be a list of tables, each headed [[{kind}]] in double brackets")
    required = ENDS if kind == "cable" else ("name",)
    for place, entry in enumerate(entries, 1):
        named = isinstance(entry, dict) and isinstance(entry.get("name"), str) and entry["name"].strip()
        with at(f"{kind} {entry['name']!r}" if named else f"[[{kind}]] number {place}"):
            properties = dict(keyed(entry, _TABLE_KEYS[kind], required))
            names = [_name(key, properties.pop(key)) for key in required]
        yield names, properties


def _warn_of_strays(net: Network) -> None:
    """A failing node or a risk that touches no cable is most often a misspelt name."""
    cables = net._cables()
    touched = {end for cable in cables for end in cable.ends} | {*net.sources, *net.targets}
    named = {risk for cable in cables for risk in cable.risks}
    for kind, used in (("node", touched), ("risk", named)):
        if strays := [key for key, part in net.components.items() if part.kind == kind and key not in used]:
            message = f"no cable names {kind} {listing(strays)}, so its failure changes nothing"
            warnings.warn(message, ModelWarning, stacklevel=4)


def _station(document: Document, folder: Path, changes: Document) -> Station:
    if misplaced := [key for key in document | changes if key in _NETWORK_KEYS]:
        raise InputError(f"a station runs from X to Y, so {misplaced[0]!r} belongs in one of its ends")
    document = document | changes
    types = in_order(document.get("type", {}))
    options = {key: document[key] for key in ("name", "time_years") if key in document}
    with at("station"):
        station = dict(keyed(document["station"], ("x", "cp", "y", "needs"), required=("x", "cp", "y")))
        for key in ("x", "y"):
            with at(key):
                station[key] = _end(station[key], folder, types)
        return Station(**station, types=types, **options)


def _end(end: Any, folder: Path, types: Mapping[str, Any]) -> End:
    """One end of a station: the name of a model file, a network written in place, or cable groups."""
    if isinstance(end, str):
        file = folder / end
        if file.suffix.lower() in tables.SUFFIXES:
            raise InputError(
                f"a register has no terminals; write {{ cables = {end!r}, source = …, target = … }}"
            )
        document = _document(file)
        with at(str(file)):
            if "station" in document:
                raise InputError("an end must be a network, not another station")
            return _network(document, file.parent, {})
    if not _is_network(end):
        return end
    keyed(end, ("name", "type", *_NETWORK_KEYS))
    return _network(end | {"type": {**types, **in_order(end.get("type", {}))}}, folder, {})


def _is_network(end: object) -> bool:
    """Groups may have any name, `source` and `cable` too, but no group is text or has a `from`."""
    if not isinstance(end, dict):
        return False
    values = [end.get(key) for key in _NETWORK_KEYS]
    items = [item for value in values for item in (value if isinstance(value, list) else [value])]
    return any(isinstance(item, str) or (isinstance(item, dict) and "from" in item) for item in items)
