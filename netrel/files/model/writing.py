"""Write a network or a station as a model file. Each component keeps its properties as they were given."""

from collections.abc import Hashable, Iterator, Mapping
from pathlib import Path

from netrel.errors import at
from netrel.files.node_names import node_names
from netrel.network.internals import check_names, stated_parts, stated_switching, stored_origin
from netrel.network.network import Network
from netrel.network.origin import LISTS
from netrel.network.properties.resolving import Properties, Types
from netrel.network.requests.documents import FORMAT
from netrel.network.station import Station
from netrel.storage.atomic import write_file
from netrel.storage.toml_blocks import block, toml_key, toml_value


def write(net: Network, file: Path) -> list[str]:
    """Write the file. It holds everything, so the list of what is lost is empty."""
    with at(str(file)):
        content = model_text(net) + _origin(net)
    write_file(file, content)
    return []


def model_text(net: Network) -> str:
    """The content of a model file, less its origin."""
    head = {"format": FORMAT, "name": net.name or None, "time_years": net.time_years, **stated_switching(net)}
    if isinstance(net, Station):
        return "\n".join(_station(net, head))
    return "\n".join(_network(net, head, table="", inherited={}))


def _origin(net: Network) -> str:
    """The table [origin], with a line for each item of its lists. It is left out if it would be empty."""
    if not (table := stored_origin(net)):
        return ""
    lines = ["\n# How the input was read. The report shows this, and the table may be deleted.\n"]
    lines.append(block("[origin]", {key: value for key, value in table.items() if key not in LISTS}))
    for key in LISTS:
        if key in table:
            lines += [f"{key} = [\n", *(f"    {toml_value(item)},\n" for item in table[key]), "]\n"]
    # A file's name may hold bytes that are no characters.
    return "".join(lines).encode(errors="replace").decode()


def _network(net: Network, head: Mapping[str, object], table: str, inherited: Types) -> Iterator[str]:
    """The blocks of a network, at the top of the file or within `table`, less the `inherited` types."""
    check_names(net)
    names = node_names(net)
    prefix = f"{table}." if table else ""

    def terminals(nodes: tuple[Hashable, ...]) -> str | list[str] | None:
        if len(nodes) == 1:
            return names[nodes[0]]
        return [names[node] for node in nodes] or None

    goal = {"all_targets": True} if net.all_targets else {"target": terminals(net.targets)}
    yield block(f"[{table}]" if table else "", {**head, "source": terminals(net.sources), **goal})
    for name, cable in net.cables.items():
        start, end = cable.ends
        yield block(
            f"[[{prefix}cable]]", {"name": name, "from": names[start], "to": names[end]} | cable.given
        )
    degree = net.graph.degree
    for node, part in net.nodes.items():
        if part.given or not degree(node):
            yield block(f"[[{prefix}node]]", {"name": names[node]} | part.given)
    for name, risk in net.risks.items():
        yield block(f"[[{prefix}risk]]", {"name": name} | risk.given)
    own_types = {name: given for name, given in net.types.items() if inherited.get(name) != given}
    yield from _types(own_types, prefix)


def _station(station: Station, head: Mapping[str, object]) -> Iterator[str]:
    parts = stated_parts(station)
    yield block("", head)
    yield block("[station]", {"needs": station.needs, "cp": _group(parts.cp)})
    for key, end in (("x", parts.x), ("y", parts.y)):
        if isinstance(end, Network):
            yield from _network(end, {"name": end.name or None}, f"station.{key}", parts.types)
        else:
            yield block(f"[station.{key}]", {group: _group(given) for group, given in end.items()})
    yield from _types(parts.types, "")


def _group(given: Properties) -> object:
    """A group that has nothing but a reliability is written as that alone."""
    return given["reliability"] if list(given) == ["reliability"] else given


def _types(types: Types, prefix: str) -> Iterator[str]:
    return (block(f"[{prefix}type.{toml_key(name)}]", given) for name, given in types.items())
