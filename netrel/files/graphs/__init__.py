"""Graph files. A format's module has `parse(text)`, `render(graph)` and the pattern `UNWRITABLE`."""

import re
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from netrel.errors import InputError, LimitError, at, warn
from netrel.network.network import Network
from netrel.storage.text import decoded, read_bytes

MAX_BYTES = 100_000_000

_MODULES = {".graphml": "graphml", ".gml": "gml", ".json": "node_link", ".dot": "dot", ".gv": "dot"}
SUFFIXES = tuple(_MODULES)

# Unicode shows in the bytes themselves, and editors that change it leave the declaration as it was.
_CODE_PAGE = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf|ucs|us-|ascii)([\w.-]{1,30})""", re.I)


def format_of(file: Path) -> ModuleType:
    return import_module(f"netrel.files.graphs.{_MODULES[file.suffix.lower()]}")


def read_graph(
    file: Path, changes: dict[str, Any], encoding: str | None = None, *, by_length: bool = False
) -> Network:
    """The network in a graph file. `changes` replace its question; `by_length` says lengths will count."""
    from netrel.files.graphs.reading import network_of

    data = read_bytes(file, MAX_BYTES)
    if encoding is None and (declared := _CODE_PAGE.match(data)):
        encoding = declared[1].decode()
    text = decoded(data, str(file), encoding)
    try:
        with at(str(file)):
            graph = format_of(file).parse(text)
            if not graph.nodes:
                raise InputError("the graph has no nodes")
            net = network_of(graph, file.stem, changes, by_length)
    except LimitError as error:
        raise LimitError(f"{file}: {error}") from None
    for doubt in graph.doubts:
        warn(f"{file}: {doubt}")
    return net
