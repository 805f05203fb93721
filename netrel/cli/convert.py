"""`netrel convert`."""

import netrel
from netrel.cli.options import reads_model


@reads_model
def convert(net: "netrel.Network") -> None:
    """Write a model in another format."""
    raise NotImplementedError
