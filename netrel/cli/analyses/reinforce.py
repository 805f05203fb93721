"""`netrel reinforce`."""

from typing import Annotated

import netrel
from netrel.cli.options import ObjectiveName, option, prints, reads_model
from netrel.cli.output import note
from netrel.results import Result
from netrel.storage.atomic import plan_output
from netrel.tables.table import Hints, with_hints


@prints(plot=True)
@reads_model
def reinforce(
    net: "netrel.Network",
    hints: Hints,
    budget: Annotated[float, option("B", "The most to spend, in the unit of the costs.")],
    objective: ObjectiveName = "unreliability",
    options: Annotated[
        str | None, option("TABLE", "What could be built: changes of device, and new cables.")
    ] = None,
    remote_switch_cost: Annotated[
        float | None, option("C", "Offer to control any manual switch remotely, at this cost each.")
    ] = None,
    link_km: Annotated[
        float | None, option("KM", "Offer every new link up to this length, from the nodes' coordinates.")
    ] = None,
    new_type: Annotated[
        str | None, option("NAME", "The type of those links. Without it, they are like the existing cables.")
    ] = None,
    save_model: Annotated[str | None, option("FILE", "Save the model with the plan built.")] = None,
) -> Result:
    """Choose the switches and new cables to build within a budget."""
    from netrel.files.save import loss_message, save_network

    if options is None:
        hints.check()
    if save_model is not None:
        plan_output(save_model)
    result = netrel.reinforce(
        net,
        budget,
        objective=objective,
        options=None if options is None else with_hints(options, hints),
        remote_switch_cost=remote_switch_cost,
        link_km=link_km,
        new_type=new_type,
    )
    if save_model is not None and (lost := save_network(result.network, save_model)):
        note("warning", loss_message(save_model, lost))
    return result
