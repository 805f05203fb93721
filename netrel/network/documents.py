"""Open a model file as a document of keys, and take the cable types from one.

This much of reading lies below `files`, so that `Network.from_networkx` can take a file of types too.
"""

import re
import tomllib
from pathlib import Path
from typing import Any

from netrel.errors import InputError, LimitError, at
from netrel.network.properties import Properties, in_order, keyed
from netrel.storage.text import read_text

FORMAT = 1
"""The newest format of model file that this release reads, and the one it writes."""

MAX_BYTES = 100_000_000
"""The largest model file. It is parsed whole, in memory; so many cables belong in a register."""
MAX_DEPTH = 32
"""The most parts in a dotted key, since the parser's memory grows with the square of their number."""

SHARED_KEYS = ("format", "name", "time_years", "as_of", "type", "types")
NETWORK_KEYS = ("source", "target", "all_targets", "cable", "cables", "node", "risk")
# At the start of a line, or after { or a comma: MAX_DEPTH bare or quoted words, each with a dot behind it.
_DEEP_KEY = re.compile(
    rf"""(?:^|[{{,])[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){{{MAX_DEPTH}}}""",
    re.MULTILINE,
)

Document = dict[str, Any]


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
        version = document.get("format", 1)
        if type(version) is not int or version < 1:
            raise InputError(f"format must be a whole number from 1, not {version!r}")
        if version > FORMAT:
            raise InputError(f"format {version} is newer than this netrel reads ({FORMAT}); upgrade netrel")
        keyed(document, (*SHARED_KEYS, *NETWORK_KEYS, "station", "origin"))
    return document


def types_with_file(
    own: dict[str, Properties], file: Path | None, encoding: str | None
) -> dict[str, Properties]:
    """The types in `file`, which a model's `own` may add to, but not contradict."""
    if file is None:
        return own
    stated = read_document(file, encoding).get("type")
    with at(str(file)):
        if not (types := in_order(stated or {})):
            raise InputError("there is no [type.NAME] in it")
    for name, given in own.items():
        if twice := [key for key in given if key in types.get(name, ())]:
            raise InputError(f"type {name!r}: {twice[0]} is given in {file} too; keep one")
        types[name] = types.get(name, {}) | given
    return types
