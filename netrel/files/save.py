"""Save a network as a model file, a graph file or a register."""

from collections.abc import Hashable, Iterator
from pathlib import Path
from typing import Any

from netrel.errors import InputError, at, listing, warn
from netrel.files import graphs
from netrel.files.model.reading import FORMAT
from netrel.network.internals import check_names
from netrel.network.network import Network
from netrel.network.properties import Types
from netrel.network.station import Station
from netrel.results import Result
from netrel.storage.atomic import write_file
from netrel.storage.text import FilePath
from netrel.storage.toml_blocks import block, toml_key
from netrel.tables import writing as tables

SUFFIXES = (".toml", *graphs.SUFFIXES, *tables.SUFFIXES)


def save(net: Network | Result, /, path: FilePath, *, table: str | None = None) -> None:
    """Write a network, a station or a result, in the format that the suffix of `path` names.

    A model file (`.toml`) holds everything. So does a graph file (`.graphml`, `.gml`, `.json`, `.dot`,
    `.gv`), but there a station becomes a plain network. A register (`.csv`, `.tsv`, `.xlsx`) holds only
    cables. A ModelWarning says what is lost. For a result, `table` names the one table to write.

    Names in a file are text. A node that is not, such as 7 or (0, 1), is saved as its `str`, with a
    ModelWarning. Raises InputError if two nodes would then share a name, if a terminal or risk is
    unknown, or if the file cannot be written.

    >>> from tempfile import TemporaryDirectory
    >>> from netrel import load
    >>> net = Network(source="IN", target="OUT")
    >>> net.add_cable("A", "IN", "OUT", failures_per_year=0.1)
    >>> with TemporaryDirectory() as folder:
    ...     save(net, Path(folder, "line.toml"))
    ...     load(Path(folder, "line.toml")).components == net.components
    True
    """
    if isinstance(net, Result):
        from netrel.files.results import save_result

        save_result(net, path, table)
        return
    with at(str(path)):
        if not isinstance(net, Network):
            raise InputError(
                f"expected a Network or a result, not {type(net).__name__}; call save(net, path)"
            )
        if table is not None:
            raise InputError("table chooses among the tables of a result, and this is a network")
    if lost := save_network(net, path):
        warn(loss_message(path, lost))


def loss_message(path: FilePath, lost: list[str]) -> str:
    return f"{path} cannot hold {'; '.join(lost)}. A .toml file holds everything"


def save_network(net: Network, path: FilePath) -> list[str]:
    """Write the file, and return a phrase for each thing that it cannot hold."""
    suffix = Path(path).suffix.lower()
    lost = ["the station's ends and groups (it becomes a plain network)"] * isinstance(net, Station)
    with at(str(path)):
        if suffix not in SUFFIXES:
            raise InputError(f"a network's file ends in {', '.join(SUFFIXES[:-1])} or {SUFFIXES[-1]}")
        check_names(net)
        if suffix == ".toml":
            content, lost = model_text(net), []
        elif suffix in graphs.SUFFIXES:
            from netrel.files.graphs.writing import graph_text

            content = graph_text(net, _node_names(net), Path(path))
        else:
            from netrel.files.register.writing import register_rows

            rows, more = register_rows(net, _node_names(net))
            lost += more
    if suffix in tables.SUFFIXES:
        tables.write_tables(path, {"cables": rows})
    else:
        write_file(path, content)
    return lost


def model_text(net: Network) -> str:
    """The content of a model file."""
    head = {"format": FORMAT, "name": net.name or None, "time_years": net.time_years}
    return "\n".join(_station(net, head) if isinstance(net, Station) else _network(net, head, "", {}))


def _network(net: Network, head: dict[str, Any], table: str, inherited: Types) -> Iterator[str]:
    """The blocks of a network, at the top of the file or within `table`."""
    check_names(net)
    names = _node_names(net)
    prefix = f"{table}." if table else ""

    def terminals(nodes: tuple[Hashable, ...]) -> str | list[str] | None:
        return names[nodes[0]] if len(nodes) == 1 else [names[node] for node in nodes] or None

    goal = {"all_targets": True} if net.all_targets else {"target": terminals(net.targets)}
    yield block(f"[{table}]" if table else "", head | {"source": terminals(net.sources)} | goal)
    for part in net.cables.values():
        ends = {"from": names[part.ends[0]], "to": names[part.ends[1]]}
        yield block(f"[[{prefix}cable]]", {"name": part.name} | ends | part.given)
    degree = net.graph.degree
    for node, name in names.items():
        given = net.nodes[node].given
        if given or not degree(node):
            yield block(f"[[{prefix}node]]", {"name": name} | given)
    for part in net.components.values():
        if part.kind == "risk":
            yield block(f"[[{prefix}risk]]", {"name": part.name} | part.given)
    yield from _types({key: given for key, given in net.types.items() if inherited.get(key) != given}, prefix)


def _station(station: Station, head: dict[str, Any]) -> Iterator[str]:
    yield block("", head)
    yield block("[station]", {"needs": station.needs, "cp": _group(station._cp)})
    for key, end in (("x", station._x), ("y", station._y)):
        if isinstance(end, Network):
            yield from _network(end, {"name": end.name or None}, f"station.{key}", station._own_types)
        else:
            yield block(f"[station.{key}]", {group: _group(given) for group, given in end.items()})
    yield from _types(station._own_types, "")


def _group(given: dict[str, Any]) -> object:
    return given["reliability"] if list(given) == ["reliability"] else given


def _types(types: Types, prefix: str) -> Iterator[str]:
    return (block(f"[{prefix}type.{toml_key(name)}]", given) for name, given in types.items())


def _node_names(net: Network) -> dict[Hashable, str]:
    owners: dict[str, Hashable] = {}
    for node in net.nodes:
        if (other := owners.setdefault(str(node), node)) is not node:
            raise InputError(f"nodes {other!r} and {node!r} would both be saved as {str(node)!r}; rename one")
    if changed := [node for node in net.nodes if not isinstance(node, str)]:
        message = f"names in a file are text, so node {listing(changed, most=3)} will load as text"
        warn(message)
    return {node: name for name, node in owners.items()}
