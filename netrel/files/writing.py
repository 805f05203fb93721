"""Save a network as a model file."""

import warnings
from collections.abc import Hashable, Iterator
from pathlib import Path
from typing import Any

from netrel.atomic import write_file
from netrel.errors import InputError, ModelWarning, at, listing
from netrel.files.reading import FORMAT
from netrel.life.blocks import block, toml_key
from netrel.network.network import Network
from netrel.network.properties import Types
from netrel.network.station import Station
from netrel.textfiles import FilePath


def save(net: Network, path: FilePath) -> None:
    """Write a network or station as one self-contained model file, which `load` reads back unchanged.

    Names in a file are text. A node that is not, such as 7 or (0, 1), is saved as its `str`, with a
    ModelWarning. Raises InputError if two nodes would then share a name, if a terminal or risk is
    unknown, or if the file is not `.toml` or cannot be written.

    >>> from tempfile import TemporaryDirectory
    >>> from netrel import load
    >>> net = Network(source="IN", target="OUT")
    >>> net.add_cable("A", "IN", "OUT", failures_per_year=0.1)
    >>> with TemporaryDirectory() as folder:
    ...     save(net, Path(folder, "line.toml"))
    ...     load(Path(folder, "line.toml")).components == net.components
    True
    """
    with at(str(path)):
        if not isinstance(net, Network):
            raise InputError(f"expected a Network, not {type(net).__name__}; call save(net, path)")
        if Path(path).suffix.lower() != ".toml":
            raise InputError("the name of a model file ends in .toml")
        head = {"format": FORMAT, "name": net.name or None, "time_years": net.time_years}
        blocks = list(_station(net, head) if isinstance(net, Station) else _network(net, head, "", {}))
    write_file(path, "\n".join(blocks))


def _network(net: Network, head: dict[str, Any], table: str, inherited: Types) -> Iterator[str]:
    """The blocks of a network, at the top of the file or within `table`."""
    net._check(terminals=False)
    names = _node_names(net)
    prefix = f"{table}." if table else ""

    def terminals(nodes: tuple[Hashable, ...]) -> str | list[str] | None:
        return names[nodes[0]] if len(nodes) == 1 else [names[node] for node in nodes] or None

    goal = {"all_targets": True} if net.all_targets else {"target": terminals(net.targets)}
    yield block(f"[{table}]" if table else "", head | {"source": terminals(net.sources)} | goal)
    for part in net._cables():
        ends = {"from": names[part.ends[0]], "to": names[part.ends[1]]}
        yield block(f"[[{prefix}cable]]", {"name": part.name} | ends | part.given)
    for node, name in names.items():
        given = net._nodes[node].given if node in net._nodes else {}
        if given or not net._graph.degree(node):
            yield block(f"[[{prefix}node]]", {"name": name} | given)
    for part in net.components.values():
        if part.kind == "risk":
            yield block(f"[[{prefix}risk]]", {"name": part.name} | part.given)
    yield from _types(
        {key: given for key, given in net._types.items() if inherited.get(key) != given}, prefix
    )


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
    for node in net._graph:
        if (other := owners.setdefault(str(node), node)) is not node:
            raise InputError(f"nodes {other!r} and {node!r} would both be saved as {str(node)!r}; rename one")
    if changed := [node for node in net._graph if not isinstance(node, str)]:
        message = f"names in a model file are text, so node {listing(changed, most=3)} will load as text"
        warnings.warn(message, ModelWarning, stacklevel=4)
    return {node: name for name, node in owners.items()}
