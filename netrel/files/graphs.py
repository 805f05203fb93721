"""Graph formats."""

from pathlib import Path
from typing import Any

from netrel.network.network import Network

SUFFIXES = (".graphml", ".gml", ".json", ".dot", ".gv")


def read_graph(file: Path, changes: dict[str, Any], encoding: str | None = None) -> Network:
    raise NotImplementedError
