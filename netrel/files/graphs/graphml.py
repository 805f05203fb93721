"""GraphML, with the labels, positions and arrows that yEd adds to it."""

import html
import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from netrel.errors import InputError
from netrel.files.graphs.reading import read_graph
from netrel.files.graphs.writing import Writer
from netrel.network.graphs.data import Attributes, Edge, Graph, by_arrows, editor_named, limit_depth, truth
from netrel.network.network import Network
from netrel.network.requests.request import Request

UNWRITABLE = re.compile(r"[\0-\x08\x0b-\x1f\ufffe\uffff]")

_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*>")
_OWN_ENTITY = re.compile(r"&(?!#|(?:amp|lt|gt|quot|apos);)[\w.:-]+;")
_OWNERS = ("graphml", "graph", "node", "edge")
_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}


@dataclass(slots=True)
class _Element:
    tag: str
    given: dict[str, str]
    text: list[str] = field(default_factory=list)
    data: Attributes = field(default_factory=dict)
    look: Attributes = field(default_factory=dict)

    def need(self, key: str) -> str:
        if key not in self.given:
            raise InputError(f"<{self.tag}> has no {key}")
        return self.given[key]


class _Reader:
    """Expat's handlers. No tree is kept."""

    def __init__(self) -> None:
        self.graph = Graph()
        self.open: list[_Element] = []
        self.owners: list[_Element] = []
        self.names: dict[str, dict[str, str]] = defaultdict(dict)
        """For each key's id, its name for each kind of owner that it is declared for."""
        self.defaults: dict[str, Attributes] = defaultdict(dict)
        self.default_keys: dict[tuple[str, str], str] = {}
        self.directed: list[bool] = []
        self.found = False

    def start(self, tag: str, given: dict[str, str]) -> None:
        element = _Element(tag := tag.rpartition(":")[2], given)
        if not self.open and tag != "graphml":
            raise InputError(f"expected <graphml>, not <{tag}>")
        if not self.open:
            self.graph.editor = editor_named(" ".join(given.values()))  # its namespaces
        # Whatever lies within <data> or <key> is no part of the graph.
        within = "graphml"
        if self.open:
            within = self.open[-1].tag if self.open[-1] is self.owners[-1] else ""
        self.open.append(element)
        limit_depth(len(self.open))
        if tag in ("hyperedge", "locator"):
            raise InputError(f"<{tag}> is not supported; give each cable as an <edge> in this file")
        if tag in _OWNERS and within in _OWNERS:
            if tag == "graph":
                self._open_graph(element)
            elif tag != "graphml" and within != "graph":
                raise InputError(f"<{tag}> belongs directly in a <graph>")
            self.owners.append(element)
        elif tag == "key":
            self._declare(element)
        elif within in _OWNERS and tag not in ("data", "desc", "port"):
            self.graph.doubts[:] = [f"unknown elements such as <{tag}> were ignored"]

    def _declare(self, key: _Element) -> None:
        """Some tools declare a key twice, or use one id for both nodes and edges."""
        name = key.given.get("attr.name", key.need("id"))
        if self.names[key.given["id"]].setdefault(key.given.get("for", "all"), name) != name:
            raise InputError(f"two keys have the id {key.given['id']!r}")

    def _name(self, key: str, owner: str) -> str:
        names = self.names.get(key) or {"all": key}
        return names.get(owner) or names.get("all") or next(iter(names.values()))

    def _default(self, key: _Element, value: str) -> None:
        scope = key.given.get("for", "all")
        name = self._name(key.given["id"], scope)
        for kind in ("graph", "node", "edge") if scope == "all" else (scope,):
            earlier = self.defaults[kind].get(name, value)
            if earlier != value and self.default_keys.get((kind, name)) == key.given["id"]:
                raise InputError(f"key {key.given['id']!r} has two different defaults")
            self.defaults[kind][name], self.default_keys[kind, name] = value, key.given["id"]

    def _open_graph(self, element: _Element) -> None:
        if self.owners[-1].tag == "node":
            self.graph.groups.append(self.owners[-1].need("id"))
        elif self.found:
            raise InputError("a second <graph>; keep one in a file")
        self.found = True
        default = element.given.get("edgedefault")
        if default not in ("directed", "undirected", None):
            raise InputError(f"edgedefault must be 'directed' or 'undirected', not {default!r}")
        self.directed.append(default == "directed" if default else any(self.directed[-1:]))

    def text(self, text: str) -> None:
        if self.open[-1] is not self.owners[-1]:
            self.open[-1].text.append(text)

    def end(self, _: str) -> None:
        element, owner = self.open.pop(), self.owners[-1]
        if element is owner:
            self._close(self.owners.pop())
        elif element.tag == "data" and self.open[-1] is owner:
            name = self._name(element.need("key"), owner.tag)
            if owner.data.setdefault(name, value := "".join(element.text)) != value:
                raise InputError(f"{name} is given twice")
        elif element.tag == "default" and (parent := self.open[-1]).tag == "key":
            self._default(parent, "".join(element.text))
        elif element.tag in ("NodeLabel", "EdgeLabel") and (label := "".join(element.text).strip()):
            owner.look.setdefault("label", label)
        elif element.tag == "Arrows":
            owner.look["arrows"] = [element.given.get(end, "none") != "none" for end in ("source", "target")]
        elif element.tag == "LineStyle" and owner.tag == "edge":
            owner.look["visible"] = element.given.get("hasColor") != "false"
        elif element.tag == "Geometry":
            try:
                x, y, width, height = (
                    float(element.given.get(key, 0)) for key in ("x", "y", "width", "height")
                )
            except ValueError:
                raise InputError("<Geometry> must hold numbers") from None
            owner.look["pos"] = [x + width / 2, -y - height / 2]

    def _close(self, element: _Element) -> None:
        arrows, visible = element.look.pop("arrows", None), element.look.pop("visible", True)
        data = element.look | self.defaults[element.tag] | element.data
        if element.tag == "node":
            self.graph.add_node(element.need("id"), data)
        elif element.tag == "edge":
            own = element.given.get("directed")
            directed = self.directed[-1] if own is None else truth("directed", own)
            edge = Edge(
                element.need("source"), element.need("target"), directed, data, element.given.get("id")
            )
            # yEd calls every graph directed.
            self.graph.add_edge(by_arrows(edge, *arrows) if arrows and own is None else edge, visible=visible)
        elif len(self.owners) > 1:
            self.graph.unread.update(element.data)
        else:
            self.graph.attributes = data | self.graph.attributes
        if element.tag == "graph":
            self.directed.pop()


def read(file: Path, request: Request) -> Network:
    return read_graph(file, request, parse)


def write(net: Network, file: Path) -> list[str]:
    return Writer(render, UNWRITABLE).write(net, file)


def parse(text: str) -> Graph:
    def doctype(name: str, system: object, public: object, has_subset: int) -> None:
        if has_subset or _OWN_ENTITY.search(text):
            raise InputError("XML entities and other declarations are never expanded; remove the DOCTYPE")

    reader, parser = _Reader(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = doctype
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text
    if declaration := _DECLARATION.match(text):  # the text is decoded already
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise InputError(f"not valid XML: {error}") from None
    except InputError as error:
        raise InputError(f"line {parser.CurrentLineNumber}: {error}") from None
    return reader.graph


def render(graph: Graph) -> str:
    nodes = {node: _with_coordinates(given) for node, given in graph.nodes.items()}
    edges = [edge.attributes for edge in graph.edges]
    types: dict[tuple[str, str], str] = {}
    for scope, tables in (("graph", [graph.attributes]), ("node", list(nodes.values())), ("edge", edges)):
        for table in tables:
            for key, value in table.items():
                if types.setdefault((scope, key), _TYPES[type(value)]) != _TYPES[type(value)]:
                    types[scope, key] = "string"

    def data(scope: str, table: Attributes) -> str:
        return "".join(f'<data key="{scope}_{key}">{_text(value)}</data>' for key, value in table.items())

    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f'  <key id="{scope}_{key}" for="{scope}" attr.name="{key}" attr.type="{kind}"/>'
            for (scope, key), kind in types.items()
        ),
        f'  <graph edgedefault="{"directed" if graph.directed else "undirected"}">',
        f"    {data('graph', graph.attributes)}",
        *(f'    <node id="{_id(node)}">{data("node", given)}</node>' for node, given in nodes.items()),
        *(
            f'    <edge source="{_id(edge.start)}" target="{_id(edge.end)}">'
            f"{data('edge', edge.attributes)}</edge>"
            for edge in graph.edges
        ),
    ]
    return "\n".join([*lines, "  </graph>", "</graphml>\n"])


def _with_coordinates(given: Attributes) -> Attributes:
    """With `pos` as text, and again as the x and y that other tools look for."""
    if "pos" not in given:
        return given
    x, y = given["pos"]
    return given | {"pos": f"{x},{y}", "x": x, "y": y}


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else html.escape(str(value), quote=False)


def _id(name: str) -> str:
    return html.escape(name).replace("\n", "&#10;").replace("\t", "&#9;")
