"""Graph files. A format's module has `parse(text)`, `render(graph)` and the pattern `UNWRITABLE`."""

import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from types import ModuleType

from netrel.errors import InputError, LimitError, at
from netrel.network.graphs.building import network_of
from netrel.network.graphs.data import Graph
from netrel.network.network import Network
from netrel.network.request import Request
from netrel.storage.text import decoded, read_bytes

MAX_BYTES = 100_000_000

_MODULES = {".graphml": "graphml", ".gml": "gml", ".json": "node_link", ".dot": "dot", ".gv": "dot"}
SUFFIXES = tuple(_MODULES)

# Unicode shows in the bytes themselves, and editors that change it leave the declaration as it was.
_CODE_PAGE = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf|ucs|us-|ascii)([\w.-]{1,30})""", re.I)


def format_of(file: Path) -> ModuleType:
    return import_module(f"netrel.files.graphs.{_MODULES[file.suffix.lower()]}")


def read_graph(file: Path, request: Request, parse: Callable[[str], Graph]) -> Network:
    """The network in a graph file. `changes` replace its question; `by_length` says lengths will count."""
    data, encoding = read_bytes(file, MAX_BYTES), request.hints.encoding
    if encoding is None and (declared := _CODE_PAGE.match(data)):
        encoding = declared[1].decode()
    text = decoded(data, str(file), encoding)
    try:
        with at(str(file)):
            graph = parse(text)
            if not graph.nodes:
                raise InputError("the graph has no nodes")
            return network_of(graph, request, name=file.stem, place=str(file))
    except LimitError as error:
        raise LimitError(f"{file}: {error}") from None
