"""Read a graph file, whatever its format."""

import re
from collections.abc import Callable
from pathlib import Path

from netrel.errors import InputError, LimitError, at
from netrel.network.graphs.building import network_of
from netrel.network.graphs.data import Graph
from netrel.network.network import Network
from netrel.network.request import Request
from netrel.storage.text import decoded, read_bytes

MAX_BYTES = 100_000_000

# Unicode shows in the bytes themselves, and editors that change it leave the declaration as it was.
_CODE_PAGE = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf|ucs|us-|ascii)([\w.-]{1,30})""", re.I)


def read_graph(file: Path, request: Request, parse: Callable[[str], Graph]) -> Network:
    """The network in a graph file. `parse` makes a graph of its text."""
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
