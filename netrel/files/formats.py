"""The formats of file that hold a network: how each is recognised, read and written.

To add a format, write a module with these two functions, and give it an entry in `FORMATS`:

    def read(file: Path, request: Request) -> Network
    def write(net: Network, file: Path) -> list[str]  # a phrase for each thing that the file cannot hold

A module is imported only when a file of its format is met.
"""

import pkgutil
import re
from dataclasses import dataclass
from pathlib import Path

from netrel.errors import InputError
from netrel.network.network import Network
from netrel.network.requests.request import Request
from netrel.storage.text import read_bytes
from netrel.tables import table as tables


@dataclass(frozen=True)
class Format:
    """One format of file.

    Attributes
    ----------
    name
        What a user would call it.
    suffixes
        How the names of its files end, in lower case.
    reader, writer
        Where the two functions are, as "module:function" below `netrel.files`. Without a writer, the
        format is only read.
    content
        What a file must contain to be of this format, where several formats share a suffix. The one that
        states no content takes the remaining files, and is the one that is written.
    only_read
        Those of its suffixes under which it cannot be written.
    takes_tables
        Whether its reader sees to the tables of nodes, types and risks. If not, `load` does.
    """

    name: str
    suffixes: tuple[str, ...]
    reader: str
    writer: str | None = None
    content: re.Pattern[bytes] | None = None
    only_read: tuple[str, ...] = ()
    takes_tables: bool = False

    def read(self, file: Path, request: Request) -> Network:
        return pkgutil.resolve_name(f"netrel.files.{self.reader}")(file, request)

    def write(self, net: Network, file: Path) -> list[str]:
        """Write the file, and return a phrase for each thing that it cannot hold."""
        return pkgutil.resolve_name(f"netrel.files.{self.writer}")(net, file)

    def writes(self, suffix: str) -> bool:
        return self.writer is not None and suffix in self.suffixes and suffix not in self.only_read


_GEOJSON = re.compile(
    rb'\A(?!.*"(?:links|edges)"\s*:\s*\[).*"type"\s*:\s*"Feature(?:Collection)?"', re.DOTALL
)
"""A node-link graph may hold features among its attributes, but it also has a list of links."""

_PANDAPOWER = re.compile(
    rb'\A[^\[]{0,200}"_class"\s*:\s*"pandapowerNet"'
    rb'|\A(?=.*"ext_grid"\s*:\s*[{"])(?=.*"bus"\s*:\s*[{"])(?!.*"(?:links|edges|features)"\s*:\s*\[)',
    re.DOTALL,
)
"""The oldest files do not name their class, and are known by their tables."""

FORMATS = (
    Format("model file", (".toml",), "model.reading:read", "model.writing:write", takes_tables=True),
    Format("GraphML", (".graphml",), "graphs.graphml:read", "graphs.graphml:write"),
    Format("GML", (".gml",), "graphs.gml:read", "graphs.gml:write"),
    Format("node-link JSON", (".json",), "graphs.node_link:read", "graphs.node_link:write"),
    Format("pandapower JSON", (".json",), "pandapower.reading:read", content=_PANDAPOWER),
    Format("GeoJSON", (".geojson",), "gis.reading:read", takes_tables=True),
    Format("GeoJSON", (".json",), "gis.reading:read", content=_GEOJSON, takes_tables=True),
    Format("GeoPackage", (".gpkg",), "gis.reading:read", takes_tables=True),
    Format("Shapefile", (".shp", ".zip"), "gis.reading:read", takes_tables=True),
    Format("DOT", (".dot", ".gv"), "graphs.dot:read", "graphs.dot:write"),
    Format(
        "cable register",
        tables.SUFFIXES,
        "sheets.reading:read_tables",
        "sheets.writing:write",
        only_read=(".tab", ".txt", ".xlsm", ".xls", ".ods"),
        takes_tables=True,
    ),
)


def readable_suffixes() -> tuple[str, ...]:
    return tuple(dict.fromkeys(suffix for known in FORMATS for suffix in known.suffixes))


def writable_suffixes() -> tuple[str, ...]:
    return tuple(suffix for suffix in readable_suffixes() if any(known.writes(suffix) for known in FORMATS))


def is_map(source: object) -> bool:
    """Whether a file that is given as a table is a map."""
    suffixes = [suffix for known in FORMATS if known.reader.startswith("gis.") for suffix in known.suffixes]
    return tables.is_file(source) and Path(source).suffix.lower() in suffixes


def format_to_read(file: Path) -> Format:
    """The format of an existing file. Its content is looked at only where the suffix does not settle it."""
    candidates = [known for known in FORMATS if file.suffix.lower() in known.suffixes]
    if not candidates:
        suffixes = ", ".join(readable_suffixes())
        raise InputError(f"{file}: expected a model file, a register or a graph: {suffixes}")
    if len(candidates) > 1:
        data = read_bytes(file)
        for known in candidates:
            if known.content and known.content.search(data):
                return known
    return _usual(candidates)


def format_to_write(file: Path) -> Format:
    """The format that the suffix of `file` asks for."""
    candidates = [known for known in FORMATS if known.writes(file.suffix.lower())]
    if not candidates:
        *others, last = writable_suffixes()
        raise InputError(f"a network's file ends in {', '.join(others)} or {last}")
    return _usual(candidates)


def _usual(candidates: list[Format]) -> Format:
    return next((known for known in candidates if known.content is None), candidates[0])
