"""`netrel availability`."""

from typing import Annotated

import typer

import netrel
from netrel.analysis.availability.limit import MAX_TARGETS
from netrel.cli.options import prints, reads_model
from netrel.results import Result


def _whole_number(given: str | int) -> int:
    """Typer's own conversion would turn the default into a number that seems to be given."""
    if isinstance(given, int):
        return given
    try:
        return int(given)
    except ValueError:
        raise typer.BadParameter(f"{given!r} is not a valid integer.") from None


@prints()
@reads_model
def availability(
    net: "netrel.Network",
    max_targets: Annotated[
        int,
        typer.Option(
            metavar="N",
            parser=_whole_number,
            show_default=False,
            help="The most targets that get their own figures; 0 skips them. "
            "Without it all do, or 1,000 if a cable is one-way.",
        ),
    ] = MAX_TARGETS,
) -> Result:
    """With repair: the availability, failures a year and mean outage."""
    return netrel.availability(net, max_targets=max_targets)
