"""Read a network from a register and the tables beside it."""

from pathlib import Path

from netrel.files.model.reading import blank_network
from netrel.files.register.reading import add_register
from netrel.network.documents import types_with_file
from netrel.network.network import Network
from netrel.network.request import Request
from netrel.tables.table import Source, with_hints


def read_tables(source: Source, request: Request) -> Network:
    document = {"name": source.stem if isinstance(source, Path) else ""} | request.changes_as_lists()
    net = blank_network(document | {"type": types_with_file({}, request.types, request.hints.encoding)})
    add_register(net, with_hints(source, request.hints, last=request.last_table), request.as_of)
    return net
