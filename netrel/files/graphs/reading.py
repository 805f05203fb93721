"""Read a graph file, whatever its format."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from netrel.errors import InputError, LimitError, at, warn
from netrel.network.graphs.building import network_of
from netrel.network.graphs.data import Graph
from netrel.network.network import Network
from netrel.network.requests.request import Request
from netrel.storage.codepages import decodes, encoding_argument, likeliest
from netrel.storage.text import decoded, read_bytes

MAX_BYTES = 100_000_000

# Unicode shows in the bytes themselves, and editors that change it leave the declaration as it was.
_CODE_PAGE = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf|ucs|us-|ascii)([\w.-]{1,30})""", re.I)
_CHARSET = re.compile(
    rb"""\bcharset"?\s{0,9}=\s{0,9}"?(latin-?1|l1|iso[-_]?8859-1|iso-ir-100|big-?5)\b""", re.IGNORECASE
)
_NOT_LATIN1 = re.compile(rb"[\0\x80-\x9f]|^(\xff\xfe|\xfe\xff)")
_LATIN1_WORD = re.compile(rb"[A-Za-z]{0,30}[\xa0-\xff][A-Za-z\xa0-\xff]{0,30}")


def read_graph(
    file: Path, request: Request, parse: Callable[[str], Graph], *, latin1: bool = False
) -> Network:
    """The network in a graph file. `parse` makes a graph of its text.

    `latin1` is for a format whose own rule is that what is not UTF-8 is Latin-1.
    """
    data, encoding = read_bytes(file, MAX_BYTES), request.hints.encoding
    if encoding is None and (declared := _CODE_PAGE.match(data)):
        encoding = declared[1].decode()
    elif encoding is None and latin1 and not decodes(data, "utf-8"):
        encoding = _legacy_encoding(data, file)
    text = decoded(data, str(file), encoding)
    try:
        with at(str(file)):
            graph = parse(text)
            if not graph.nodes:
                raise InputError("the graph has no nodes")
            return network_of(graph, request, name=file.stem, place=str(file))
    except LimitError as error:
        raise LimitError(f"{file}: {error}") from None


def _legacy_encoding(data: bytes, file: Path) -> str | None:
    """What DOT's `charset` says, or else Latin-1. None if the bytes are plainly something else."""
    if declared := _CHARSET.search(data):
        return "big5" if declared[1].lower().startswith(b"big") else "latin-1"
    if _NOT_LATIN1.search(data) or not (word := _LATIN1_WORD.search(data)):
        return None
    with suppress(InputError):
        if likeliest(data)[0] == "cp1251":  # Cyrillic words have no plain letters, unlike any in Latin-1
            return None
    doubt = f"not UTF-8, so read as Latin-1 by the format's rule, as in {word[0].decode('latin-1')!r}"
    warn(f"{file}: {doubt}; {encoding_argument()} names another code page")
    return "latin-1"
