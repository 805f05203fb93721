"""`netrel sums`."""

from typing import Annotated

import typer

import netrel
from netrel.cli.options import option, prints, reads_model
from netrel.errors import at
from netrel.network.internals import check_question
from netrel.results import Result
from netrel.storage.text import read_text


@prints(formula=True)
@reads_model
def sums(
    net: "netrel.Network",
    no_check: Annotated[bool, typer.Option("--no-check", help="Skip the independent check.")] = False,
    check_formula: Annotated[
        str | None, option("FORMULA", "Check this formula against the network instead.")
    ] = None,
    check_formula_file: Annotated[
        str | None, option("FILE", "Check the formula in this text file instead.")
    ] = None,
    matrices: Annotated[bool, typer.Option("--matrices", help="Add the connection matrices.")] = False,
) -> Result:
    """Build the signed sums of paths and loops, and check them."""
    if (check_formula is not None) + (check_formula_file is not None) + no_check > 1:
        raise typer.BadParameter("give only one of --check-formula, --check-formula-file and --no-check")
    if check_formula_file is not None:
        check_formula = read_text(check_formula_file)
    if check_formula is None:
        return netrel.signed_sums(net, check=not no_check, matrices=matrices)
    if matrices:
        raise typer.BadParameter("--matrices goes with the sums, not with the check of a formula")
    check_question(net)  # first, so that a fault of the model is not laid to the formula
    with at(check_formula_file or "--check-formula"):
        return netrel.check_formula(net, check_formula)
