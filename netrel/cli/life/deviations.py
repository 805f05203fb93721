"""`netrel life deviations`."""

from typing import Annotated

from netrel import life
from netrel.cli.options import option, prints
from netrel.results import Result


@prints(plot=True)
def deviations(
    size: Annotated[
        list[int] | None, option("N", "The size of a sample. Repeatable. Default: twelve, from 2 to 150.")
    ] = None,
) -> Result:
    """How far the mean of uniform values strays by chance."""
    return life.deviations(sizes=size or None)
