"""`netrel draw`."""

from typing import TYPE_CHECKING, Annotated, Literal, cast

import typer

import netrel
from netrel.analysis.objectives import OBJECTIVES, UNRELIABILITY
from netrel.arguments import argument
from netrel.cli.options import AsJson, NewType, option, reads_model
from netrel.cli.output import show_json
from netrel.errors import InputError
from netrel.results import Result
from netrel.storage.atomic import check_writable
from netrel.tables.table import Hints, with_hints

if TYPE_CHECKING:
    Colour = str
else:
    Colour = Literal[("importance", *OBJECTIVES, "outage")]

_COLOURS = "Colour each part by its share of an objective, or each node by its outage hours."
_OBJECTIVE = "The number to colour by and to lower. Without it, the colour's, or else the unreliability."


@reads_model
def draw(
    net: "netrel.Network",
    hints: Hints,
    output: Annotated[str, option("FILE", "An .svg, .png, .pdf, .dot or .geojson file.", "--output", "-o")],
    view: Annotated[
        Literal["network", "subgraphs"], typer.Option(help="The network, or its paths and loops.")
    ] = "network",
    colour: Annotated[Colour | None, typer.Option("--colour", "--color", help=_COLOURS)] = None,
    page: Annotated[
        str | None, option("A4|A3|letter", "Fit the drawing to this paper, on several sheets if need be.")
    ] = None,
    budget: Annotated[float | None, option("B", "Mark the best plan for this budget.")] = None,
    objective: Annotated[str | None, option("NAME", _OBJECTIVE)] = None,
    new_type: NewType = None,
    options: Annotated[
        str | None, option("TABLE", "Plan what to build from this table, instead of what to renew.")
    ] = None,
    remote_switch_cost: Annotated[
        float | None, option("C", "Plan which switches to control remotely, at this cost each.")
    ] = None,
    link_km: Annotated[float | None, option("KM", "Plan which links to lay, of up to this length.")] = None,
    as_json: AsJson = False,
) -> None:
    """Draw the network as a map or a diagram, or its paths and loops."""
    from netrel.views.diagram.paper import Page, page_named

    if options is None:
        hints.check()
    check_writable(output)
    paper = None if page is None else cast(Page, page_named(page))
    goal = objective or (colour if colour and colour in OBJECTIVES else UNRELIABILITY.name)
    if colour == "importance" or (objective and colour is None):
        colour = goal
    builds = any(offer is not None for offer in (options, remote_switch_cost, link_km))
    plan: Result | None = None
    if budget is None:
        if builds or new_type is not None:
            raise InputError(f"a plan needs {argument('budget')}")
    elif builds:
        plan = netrel.reinforce(
            net,
            budget,
            objective=goal,
            options=None if options is None else with_hints(options, hints),
            remote_switch_cost=remote_switch_cost,
            link_km=link_km,
            new_type=new_type,
        )
    else:
        plan = netrel.renew(net, budget, objective=goal, new_type=new_type)
    netrel.draw(net, output, view=view, colour=colour, page=paper, plan=plan)
    if as_json:
        show_json({"view": view, "file": output})
