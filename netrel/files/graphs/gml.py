"""GML, the Graph Modelling Language."""

import html
import re
from collections.abc import Iterator
from pathlib import Path

from netrel.errors import InputError, at
from netrel.files.graphs.reading import read_graph
from netrel.files.graphs.writing import Writer
from netrel.network.graphs.data import (
    Attributes,
    Edge,
    Graph,
    by_arrows,
    editor_named,
    limit_depth,
    limit_edges,
    truth,
)
from netrel.network.network import Network
from netrel.network.requests.request import Request

UNWRITABLE = re.compile(r"[\0-\x08\x0b-\x1f\x7f-\x9f]|^(\(\)|\[\]|_networkx_list_start)$")

_TOKEN = re.compile(r'(?:\s|#.*)*+("[^"]*"|[^\s\[\]"#]+|.|\Z)')
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w+);")
_NUMBER = re.compile(r"[+-]?(\d++\.?\d*+|\.\d++)([eE][+-]?\d+)?")
_NAMES = ("id", "source", "target", "label", "name", "key", "risks", "from_node")


class _Repeated(list):
    """The values of a key that occurs more than once, which is how GML writes a list."""


def read(file: Path, request: Request) -> Network:
    return read_graph(file, request, parse, latin1=True)


def write(net: Network, file: Path) -> list[str]:
    return Writer(render, UNWRITABLE).write(net, file)


def parse(text: str) -> Graph:
    top = _tables(text)
    if not isinstance(own := top.get("graph"), dict):
        raise InputError("expected one 'graph [ … ]'")
    nodes, edges = _all(own, "node"), _all(own, "edge")
    limit_edges(len(edges))
    graph = Graph(own, directed=truth("directed", own.pop("directed", 0)))
    graph.simple = not truth("multigraph", own.pop("multigraph", 1))
    yed = top.get("Creator") == "yFiles"
    graph.editor = "yEd" if yed else editor_named(str(top.get("Creator")))
    for place, node in enumerate(nodes, 1):
        with at(f"node number {place}"):
            graph.add_node(name := _id(node, "id"), node)
        if node.get("isGroup"):
            graph.groups.append(name)
        if isinstance(look := node.get("graphics"), dict) and isinstance(y := look.get("y"), int | float):
            node.setdefault("pos", [look.get("x"), -y if yed else y])
    for place, item in enumerate(edges, 1):
        with at(f"edge number {place}"):
            directed = truth("directed", item.pop("directed")) if "directed" in item else graph.directed
            key = item.pop("key", None)
            edge = Edge(_id(item, "source"), _id(item, "target"), directed, item, str(key) if key else None)
        look = item.get("graphics")
        if yed and isinstance(look, dict):  # yEd calls every graph directed
            arrows = (
                look.get(f"{end}Arrow", "none") != "none" or look.get("arrow") in (old, "both")
                for end, old in (("source", "first"), ("target", "last"))
            )
            edge = by_arrows(edge, *arrows)
        graph.add_edge(edge, visible=not isinstance(look, dict) or look.get("visible") != 0)
    return graph


def _tables(text: str) -> Attributes:
    stack: list[Attributes] = [{}]
    key = None
    for match in _TOKEN.finditer(text):
        token = match[1]
        if key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and (token[:1].isalpha() or token[:1] == "_"):
            key = token
        elif key is None and not token and len(stack) == 1:
            break
        elif key is None or token in ("]", '"', ""):
            line = text.count("\n", 0, match.start(1)) + 1
            wanted = f"a value for {key!r}" if key else "a key or ']'"
            found = repr(token[:40]) if token else "the end of the file"
            raise InputError(f"line {line}: not valid GML: expected {wanted}, not {found}")
        else:
            table, value = stack[-1], _value(key, token)
            if key not in table:
                table[key] = _Repeated() if value == "_networkx_list_start" else value
            elif isinstance(table[key], _Repeated):
                table[key].append(value)
            else:
                table[key] = _Repeated([table[key], value])
            if isinstance(value, dict):
                limit_depth(len(stack))
                stack.append(value)
            key = None
    return stack[0]


def _value(key: str, token: str) -> Attributes | str | float:
    if token == "[":
        return {}
    if token[0] == '"':
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
    if key in _NAMES or not _NUMBER.fullmatch(token):
        return token
    return int(token) if token.isdecimal() and len(token) < 19 else float(token)


def _all(table: Attributes, key: str) -> list[Attributes]:
    items = table.pop(key, [])
    items = items if isinstance(items, list) else [items]
    if not all(isinstance(item, dict) for item in items):
        raise InputError(f"each {key} must be a list in brackets")
    return items


def _id(item: Attributes, key: str) -> str:
    if not isinstance(value := item.pop(key, None), str):
        raise InputError(f"{key} is missing" if value is None else f"{key} must be one id, not {value!r}")
    return value


def render(graph: Graph) -> str:
    ids = {node: place for place, node in enumerate(graph.nodes)}
    head = {"directed": graph.directed} | ({"multigraph": True} if graph.has_parallels() else {})
    lines = ["graph [", *_lines(head | graph.attributes, "  ")]
    for node, given in graph.nodes.items():
        own = {"id": ids[node], "label": node}  # other tools take the label for the name
        for key, value in given.items():
            if key == "pos":
                own["graphics"] = dict(zip("xy", value, strict=True))
            else:
                own["display_label" if key == "label" else key] = value
        lines += _lines({"node": own}, "  ")
    for edge in graph.edges:
        lines += _lines(
            {"edge": {"source": ids[edge.start], "target": ids[edge.end]} | edge.attributes}, "  "
        )
    return "\n".join([*lines, "]\n"])


def _lines(table: Attributes, indent: str) -> Iterator[str]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from (f"{indent}{key} [", *_lines(value, indent + "  "), f"{indent}]")
        elif isinstance(value, str):
            plain = value.replace("&", "&amp;").replace('"', "&quot;")
            yield f'{indent}{key} "' + re.sub("[^ -~]", lambda char: f"&#{ord(char[0])};", plain) + '"'
        elif isinstance(value, float):  # a real number must have a point
            yield f"{indent}{key} " + (repr(value) if "." in repr(value) else repr(value).replace("e", ".0e"))
        else:
            yield f"{indent}{key} {value:d}"
