"""Open a model file as a document of keys, and take the cable types from one.

This much of reading lies below `files`, so that `Network.from_networkx` can take a file of types too.
"""

import re
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from netrel.checks import text
from netrel.errors import InputError, LimitError, at
from netrel.network.internals import add_types
from netrel.network.network import Network
from netrel.network.properties.resolving import Properties, in_order, keyed
from netrel.network.switching import SWITCHING_KEYS
from netrel.storage.text import read_text

FORMAT = 1
"""The newest format of model file that this release reads, and the one it writes."""

MAX_BYTES = 100_000_000
"""The largest model file. It is parsed whole, in memory; so many cables belong in a register."""
MAX_DEPTH = 32
"""The most parts in a dotted key, since the parser's memory grows with the square of their number."""

SHARED_KEYS = ("format", "name", "time_years", "as_of", "type", "types", *SWITCHING_KEYS)
NETWORK_KEYS = ("source", "target", "all_targets", "cable", "cables", "node", "nodes", "risk", "risks")
# At the start of a line, or after { or a comma: MAX_DEPTH bare or quoted words, each with a dot behind it.
_DEEP_KEY = re.compile(
    rf"""(?:^|[{{,])[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){{{MAX_DEPTH}}}""",
    re.MULTILINE,
)

Document = dict[str, Any]


class TypesTable(NamedTuple):
    """The types that a table has been read for, and where it is."""

    place: str
    types: dict[str, Properties]


def read_document(file: Path, encoding: str | None) -> Document:
    """The keys of a model file, once its format and its outermost keys are known to be right."""
    if file.suffix.lower() != ".toml":
        raise InputError(f"{file}: expected a model file, whose name ends in .toml")
    content = read_text(file, MAX_BYTES, encoding)
    if _DEEP_KEY.search(content):
        raise LimitError(f"{file}: a key is nested more than {MAX_DEPTH} deep")
    with at(str(file)):
        try:
            document = tomllib.loads(content)
        except ValueError as error:
            raise InputError(f"not valid TOML: {error}") from None
        except RecursionError:
            raise InputError("not valid TOML: brackets are nested too deeply") from None
        check_format(document.get("format", 1))
        keyed(document, (*SHARED_KEYS, *NETWORK_KEYS, "station", "origin"))
    return document


def check_format(version: object) -> None:
    if type(version) is not int or version < 1:
        raise InputError(f"format must be a whole number from 1, not {version!r}")
    if version > FORMAT:
        raise InputError(f"format {version} is newer than this netrel reads ({FORMAT}); upgrade netrel")


def name_as_text(key: str, value: object) -> str:
    """A name as a flag or a register would give it. A bare 7 is "7"."""
    return str(value) if type(value) is int else text(key, value)


def blank_network(document: Document) -> Network:
    """A network with the document's question and types, and no cables yet."""

    def terminals(key: str) -> list[str] | None:
        value = document.get(key)
        if value is None:
            return None
        return [name_as_text(key, node) for node in (value if isinstance(value, list) else [value])]

    keys = ("all_targets", "name", "time_years", *SWITCHING_KEYS)
    options = {key: document[key] for key in keys if key in document}
    net = Network(terminals("source"), terminals("target"), **options)
    add_types(net, document.get("type", {}))
    return net


def types_with_file(
    own: dict[str, Properties], file: Path | TypesTable | None, encoding: str | None
) -> dict[str, Properties]:
    """The types in `file`, which a model's `own` may add to, but not contradict."""
    if file is None:
        return own
    place, types = file if isinstance(file, TypesTable) else _types_in(file, encoding)
    types = dict(types)
    for name, given in own.items():
        if twice := [key for key in given if key in types.get(name, ())]:
            raise InputError(f"type {name!r}: {twice[0]} is given in {place} too; keep one")
        types[name] = types.get(name, {}) | given
    return types


def _types_in(file: Path, encoding: str | None) -> TypesTable:
    stated = read_document(file, encoding).get("type")
    with at(str(file)):
        if not (types := in_order(stated or {})):
            raise InputError("there is no [type.NAME] in it")
    return TypesTable(str(file), types)
