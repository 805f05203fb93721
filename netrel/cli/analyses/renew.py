"""`netrel renew`."""

from typing import Annotated

import netrel
from netrel.cli.options import NewType, ObjectiveName, option, prints, reads_model
from netrel.results import Result


@prints(plot=True)
@reads_model
def renew(
    net: "netrel.Network",
    budget: Annotated[float, option("B", "The most to spend, in the unit of the costs.")],
    new_type: NewType = None,
    candidate: Annotated[list[str] | None, option("NAME", "Consider only this cable. Repeatable.")] = None,
    objective: ObjectiveName = "unreliability",
    years: Annotated[
        int | None, option("N", "Spend the budget in each of N years, while the cables age.")
    ] = None,
) -> Result:
    """Choose the cables to replace within a budget."""
    return netrel.renew(
        net, budget, new_type=new_type, candidates=candidate or None, objective=objective, years=years
    )
