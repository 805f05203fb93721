"""An option for each new link up to some length."""

from collections.abc import Sequence
from typing import NamedTuple

from netrel.analysis.objectives import UNRELIABILITY, Objective, SupplyIndex
from netrel.analysis.reinforcement.links.design import design_of
from netrel.analysis.reinforcement.links.routes import routes_within
from netrel.analysis.reinforcement.links.ties import shortlist
from netrel.analysis.reinforcement.options import NewCable, Option, default_devices, names_no_device
from netrel.analysis.site_names import site_names
from netrel.errors import at
from netrel.network.internals import rebuilt
from netrel.network.network import Network
from netrel.tables.names import unused
from netrel.wording import counted


class Links(NamedTuple):
    """The options, how many more were screened out at once, and what was assumed, for a reader."""

    options: list[NewCable]
    left_out: int
    assumed: list[str]


def links_within(
    net: Network,
    objective: Objective,
    listed: Sequence[Option],
    *,
    link_km: float,
    new_type: str | None,
    cost_per_km: float | None,
) -> Links:
    """The new links. A cable that is `listed` between the same nodes takes the place of one."""
    routes, estimate = routes_within(net, link_km)
    design = design_of(net, new_type, cost_per_km, repaired=objective is not UNRELIABILITY)
    assumed = [
        f"A new link's length is estimated as {estimate}.",
        *design.assumed,
        "A new link has a route of its own, and none is offered beside an existing cable.",
    ]
    priced = {frozenset(option.ends) for option in listed if isinstance(option, NewCable)}
    routes = [route for route in routes if frozenset(route.ends) not in priced]
    count, as_ties = len(routes), isinstance(objective, SupplyIndex)
    if as_ties:
        routes = shortlist(net, routes)
        assumed.append("A new link is a tie, which is normally open at its second end.")
        if len(routes) < count:
            assumed.append(
                f"Of {counted(count, 'tie')}, the search took {len(routes):,}: the shortest from each node, "
                "within its feeder and to others."
            )
    needs_devices = as_ties and not names_no_device(net)
    names, sources, trial = site_names(net), set(net.sources), rebuilt(net)
    taken = {*net.components, *(option.name for option in listed)}
    options = []
    for ends, length_km in routes:
        name = unused(f"{names[ends[0]]}-{names[ends[1]]}", taken)
        given = design.given | {"length_km": length_km}
        if as_ties:
            given["open"] = "to"
        if needs_devices:
            given |= default_devices(ends, sources)
        with at("a new link"):
            Network.add_cable(trial, name, *ends, **given)
        cost = float(f"{trial.cables[name].properties['cost']:.12g}")
        options.append(NewCable(name, cost, ends, given))
    return Links(options, count - len(routes), assumed)
