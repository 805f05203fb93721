"""`netrel sums`."""

from typing import Annotated

import typer

import netrel
from netrel.cli.options import AsJson, reads_model
from netrel.cli.output import show
from netrel.errors import at
from netrel.textfiles import read_text


@reads_model
def sums(
    net: "netrel.Network",
    no_check: Annotated[bool, typer.Option("--no-check", help="Skip the independent check.")] = False,
    compare: Annotated[
        str | None, typer.Option(metavar="FORMULA", help="Check this formula against the network instead.")
    ] = None,
    compare_file: Annotated[
        str | None, typer.Option(metavar="FILE", help="The same, for a formula in a text file.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Build the signed sums of paths and loops, and check them."""
    if (compare is not None) + (compare_file is not None) + no_check > 1:
        raise typer.BadParameter("give only one of --compare, --compare-file and --no-check")
    if compare_file is not None:
        compare = read_text(compare_file)
    if compare is None:
        result = netrel.signed_sums(net, check=not no_check)
        show(result, as_json, agrees=result.check.agrees is not False)
    else:
        net._check()  # first, so that a fault of the model is not laid to the formula
        with at(compare_file or "--compare"):
            comparison = netrel.check_formula(net, compare)
        show(comparison, as_json, agrees=comparison.agrees)
