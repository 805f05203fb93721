"""Graphviz's DOT language.

The parser is here because Graphviz's own merges repeated edges and splits a name such as W-1 without a
word, and pydot's takes minutes over a large file. The tests compare it with Graphviz's.
"""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from pathlib import Path
from typing import NamedTuple

from netrel.errors import InputError, listing
from netrel.files.graphs.reading import read_graph
from netrel.files.graphs.writing import Writer
from netrel.network.graphs.data import Attributes, Edge, Graph, by_arrows, limit_depth, limit_edges
from netrel.network.network import Network
from netrel.network.requests.request import Request

# DOT cannot end a string in a backslash, and Graphviz keeps names that start with % for itself.
UNWRITABLE = re.compile(r"[\0-\x08\x0b-\x1f\\]|^%")

_TOKEN = re.compile(
    r"""(?:\s|//.*|\#.*|/\*(?s:.*?)\*/)*+
    (?: (?P<sign>--|->|[][{}=;,:+]|\Z)
      | "(?P<quoted>(?:[^"\\]++|\\[\s\S])*+)"
      | (?P<word>(?:-?(?:\.[0-9]++|[0-9]++\.?+[0-9]*+)(?:[eE][+-]?[0-9]++)?+|(?:\w|[^\s\0-\x7f])++))
        (?![\w.]|-[\w.])
      | (?P<other>[\w.-]+|.) )""",
    re.VERBOSE,
)
_ANGLE = re.compile("[<>]")
_NO_COLOUR = re.compile("transparent|invis|none|#[0-9a-f]{6}00", re.IGNORECASE)
_ZERO = re.compile(r"0++\.?0*|\.0+")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_COMPASS = ("n", "ne", "e", "se", "s", "sw", "w", "nw", "c", "_")
_ARROWS = {"forward": (False, True), "back": (True, False), "both": (True, True), "none": (False, False)}


class _Token(NamedTuple):
    kind: str
    """A sign or a keyword is its own kind. That of the end of the file is empty."""
    text: str
    offset: int


def _tokens(text: str) -> Iterator[_Token]:
    place = 0
    while match := _TOKEN.match(text, place):
        kind = match.lastgroup or ""
        token, start, place = match[kind], match.start(kind), match.end()
        if kind == "sign":
            kind = token
        elif kind == "word":
            kind = token.lower() if token.lower() in _KEYWORDS else "a name"
        elif kind == "quoted":
            kind, token = "a name", token.replace("\\\n", "").replace('\\"', '"')
        elif token == "<":
            depth = 0
            for angle in _ANGLE.finditer(text, start):
                depth += 1 if angle[0] == "<" else -1
                if depth == 0:
                    kind, place = "a name", angle.end()
                    token = html.unescape(re.sub("<[^<>]*>", "", text[start + 1 : place - 1]))
                    break
        yield _Token(kind, token, start)


@dataclass
class _Scope:
    """A graph or subgraph: the defaults that it sets itself, and what is in it."""

    defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})
    members: dict[str, None] = field(default_factory=dict)
    inner: dict[str, "_Scope"] = field(default_factory=dict)


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = _tokens(text)
        self.kind, self.token, self.offset = next(self.tokens)
        self.graph = Graph(labels_name=False)
        self.scopes: list[_Scope] = []
        self.defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        self.strict = False
        self.known: dict[tuple[str | bool | None, ...], Edge] = {}
        self.repeated: list[str] = []
        self.ports: dict[str, None] = {}

    def accept(self, kind: str) -> bool:
        if found := self.kind == kind:
            self.kind, self.token, self.offset = next(self.tokens)
        return found

    def expect(self, kind: str) -> str:
        token = self.token
        if not self.accept(kind):
            wanted = {"a name": kind, "": "the end of the file"}.get(kind, repr(kind))
            found = repr(token[:40]) if self.kind else "the end of the file"
            hint = "; put it in quotes" if kind == "a name" and token[:1].isalnum() else ""
            raise InputError(f"not valid DOT: expected {wanted}, not {found}{hint}")
        return token

    def name(self) -> str:
        parts = [self.expect("a name")]
        while self.accept("+"):
            parts.append(self.expect("a name"))
        return "".join(parts)

    def file(self) -> None:
        self.strict = self.accept("strict")
        self.graph.directed = self.accept("digraph")
        if not self.graph.directed:
            self.expect("graph")
        if self.kind == "a name":
            self.graph.attributes["name"] = self.name()
        self.body(_Scope())
        self.accept(";")
        self.expect("")

    def body(self, scope: _Scope) -> None:
        self.expect("{")
        self.scopes.append(scope)
        limit_depth(len(self.scopes))
        outer = self.defaults
        self.defaults = {kind: outer[kind] | scope.defaults[kind] for kind in outer}
        for defaults in self.defaults.values():
            self.graph.count(defaults)
        while not self.accept("}"):
            if not self.accept(";"):
                self.statement()
        self.scopes.pop()
        self.defaults = outer

    def statement(self) -> None:
        if (kind := self.kind) in ("graph", "node", "edge"):
            self.accept(kind)
            if self.kind != "[":
                raise InputError(f"not valid DOT: {kind!r} is a keyword; as a name, put it in quotes")
            self.set(kind, self.attributes())
            return
        first = self.name() if kind not in ("subgraph", "{") else None
        if first is not None and self.accept("="):
            self.set("graph", {first: self.name()})
            return
        chain = [self.ends(first)]
        while self.kind in ("--", "->"):
            self.expect("->" if self.graph.directed else "--")
            chain.append(self.ends(None if self.kind in ("subgraph", "{") else self.name()))
        given = self.attributes()
        if len(chain) == 1 and first is None:
            self.graph.unread.update(given)
        elif len(chain) == 1:
            for node in chain[0]:
                self.graph.count(given)
                self.graph.nodes[node] |= given
        for starts, ends in pairwise(chain):
            limit_edges(len(self.graph.edges) + len(self.repeated) + len(starts) * len(ends))
            for start, end in product(starts, ends) if starts and ends else ():
                self.edge(start, end, given)

    def set(self, kind: str, given: Attributes) -> None:
        if kind != "graph":
            self.defaults[kind] |= given
            self.scopes[-1].defaults[kind] |= given
        elif len(self.scopes) == 1:
            self.graph.attributes |= given
        else:
            self.graph.unread.update(given)

    def ends(self, node: str | None) -> list[str] | dict[str, None]:
        """The nodes on one side of an edge: a list that starts with `node`, or else a subgraph."""
        if node is None:
            scope = _Scope()
            if self.accept("subgraph") and self.kind == "a name":
                scope = self.scopes[-1].inner.setdefault(self.name(), scope)
            self.body(scope)
            return scope.members
        nodes = []
        while True:
            nodes.append(node)
            if node not in self.graph.nodes:
                self.graph.add_node(node, dict(self.defaults["node"]))
            for scope in self.scopes[1:]:
                scope.members[node] = None
            while self.accept(":"):
                if (port := self.name()) not in _COMPASS:
                    self.ports[f"{node}:{port}"] = None
            if not self.accept(","):
                return nodes
            node = self.name()

    def attributes(self) -> Attributes:
        given: Attributes = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.name()
                self.expect("=")
                given[key] = self.name()
                if not self.accept(","):
                    self.accept(";")
        return given

    def edge(self, start: str, end: str, given: Attributes) -> None:
        edge = Edge(start, end, self.graph.directed, self.defaults["edge"] | given, given.get("key"))
        if self.strict or edge.key is not None:
            ends = (start, end) if edge.directed else sorted((start, end))
            if (first := self.known.setdefault((*ends, self.strict or edge.key), edge)) is not edge:
                self.graph.count(edge.attributes)
                first.attributes.update(given)
                self.repeated.append(f"{start}-{end}")
                return
        self.graph.add_edge(edge)


def read(file: Path, request: Request) -> Network:
    return read_graph(file, request, parse, latin1=True)


def write(net: Network, file: Path) -> list[str]:
    return Writer(render, UNWRITABLE, labels_name=False, mixes_edges=True).write(net, file)


def parse(text: str) -> Graph:
    parser = _Parser(text)
    try:
        parser.file()
    except InputError as error:
        line = text.count("\n", 0, parser.offset) + 1
        raise InputError(f"line {line}: {error}") from None
    graph = parser.graph
    if (graph.attributes.get("name"), graph.attributes.get("layout")) == ("netrel", "nop2"):
        raise InputError("this is a picture from `netrel draw`; `netrel convert` writes a model as DOT")
    if parser.repeated:
        cause = "the graph is strict" if parser.strict else "its key is the same"
        graph.doubts.append(f"edge {listing(parser.repeated)} is repeated but counts once, since {cause}")
    if parser.ports:
        graph.doubts.append(f"in {listing(parser.ports)} the part after ':' is a port, not part of the name")
    graph.invisible_edges = [edge for edge in graph.edges if _is_invisible(edge.attributes)]
    graph.invisible_nodes = [node for node, given in graph.nodes.items() if "invis" in given.get("style", "")]
    graph.edges = [_as_drawn(edge) for edge in graph.edges if not _is_invisible(edge.attributes)]
    for given in (*graph.nodes.values(), *(edge.attributes for edge in graph.edges)):
        given.pop("len", None)  # neato's wish for the picture
        if "\\" in given.get("label", ""):
            given["label"] = re.sub(r"\\(.)", _unescaped, given["label"])
    return graph


def _is_invisible(edge: Attributes) -> bool:
    return (
        "invis" in edge.get("style", "")
        or _NO_COLOUR.fullmatch(edge.get("color", "")) is not None
        or _ZERO.fullmatch(edge.get("penwidth", "")) is not None
    )


def _unescaped(escape: re.Match[str]) -> str:
    if escape[1] in "nlr":
        return "\n"
    return "" if escape[1] in "NGETHL" else escape[1]  # these stand for names, which are known anyway


def _as_drawn(edge: Edge) -> Edge:
    way = edge.attributes.pop("dir", "") or ("forward" if edge.directed else "none")
    if way not in _ARROWS:
        raise InputError(f"edge {edge.ends!r}: dir must be one of {listing(_ARROWS)}, not {way!r}")
    tail, head = (edge.attributes.get(key) != "none" for key in ("arrowtail", "arrowhead"))
    at_start, at_end = _ARROWS[way]
    return by_arrows(edge, at_start and tail, at_end and head)


def render(graph: Graph) -> str:
    lines = [f"{key}={_quoted(value)}" for key, value in graph.attributes.items()]
    for node, given in graph.nodes.items():
        pos = {"pos": "{},{}".format(*given["pos"])} if "pos" in given else {}
        lines.append(_quoted(node) + _list(given | pos))
    keyword, link = ("digraph", "->") if graph.directed else ("graph", "--")
    for edge in graph.edges:
        way = {"dir": "both"} if graph.directed and not edge.directed else {}
        lines.append(f"{_quoted(edge.start)} {link} {_quoted(edge.end)}{_list(edge.attributes | way)}")
    return keyword + " {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _list(given: Attributes) -> str:
    return " [" + ", ".join(f"{key}={_quoted(value)}" for key, value in given.items()) + "]" if given else ""


def _quoted(value: object) -> str:
    """In pieces, since Graphviz takes no string of more than 16,384 bytes."""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    pieces = (text[start : start + 4000].replace('"', '\\"') for start in range(0, len(text), 4000))
    return '"' + '" + "'.join(pieces) + '"'
