"""Choose the switchgear and the new cables that lower an objective most within a budget."""

from collections.abc import Sequence
from dataclasses import replace

from netrel.analysis.objectives import Objective, SupplyIndex, advice_on, objective_for
from netrel.analysis.planning.candidates import as_typed
from netrel.analysis.reinforcement.connection import connection_term
from netrel.analysis.reinforcement.feeders import feeder_terms
from netrel.analysis.reinforcement.links.offers import Links, links_within
from netrel.analysis.reinforcement.options import (
    SIDES,
    DeviceChange,
    NewCable,
    Option,
    devices_of,
    names_no_device,
    remote_switches,
    with_options,
)
from netrel.analysis.reinforcement.proof import proved_plan
from netrel.analysis.reinforcement.results import Measure, Reinforcement
from netrel.analysis.reinforcement.search import searched_plan, without_idle
from netrel.analysis.reinforcement.table import read_options
from netrel.analysis.reinforcement.terms import NOTHING, ROUNDING, Plan, Tally, Term
from netrel.arguments import argument
from netrel.checks import number
from netrel.errors import InputError, listing, warn, warnings_heard
from netrel.network.internals import origin_of, set_origin
from netrel.network.network import Network
from netrel.tables.table import TableLike
from netrel.wording import names

_DEVICES_WRITTEN_OUT = (
    "the input named no device, so those that the reinforcement did not choose are assumed: a breaker at "
    "each source and a manual switch at every other end"
)
"""For the origin of the changed network, in which those devices look as if the user had stated them."""


def reinforce(
    net: Network,
    budget: float,
    *,
    objective: str = "unreliability",
    options: TableLike | None = None,
    remote_switch_cost: float | None = None,
    link_km: float | None = None,
    new_type: str | None = None,
    cost_per_km: float | None = None,
) -> Reinforcement:
    """Choose the changes of device and the new cables that lower an objective most within a budget.

    This is the problem of switch placement and network expansion. Gains do not add: a remote tie is worth
    little without a remote switch that isolates the fault, and a new cable brings faults of its own. Where
    the plans are few, all are tried. Otherwise a search with a fixed effort gives the best that it finds.

    Parameters
    ----------
    net : Network
        The network as it is.
    budget : float
        The most to spend, in the unit of the costs.
    objective : str, default "unreliability"
        The number to lower: "unreliability", "downtime", "saidi", "saifi" or "ens". Devices affect only the
        last three.
    options : path, Table, DataFrame or list of dict, optional
        A table in which each row has a `name` and a `cost`. A change of device also has `cable`, `end` and
        `device`, and a new cable has `from`, `to` and a register's other columns.
    remote_switch_cost : float, optional
        Offer to turn any manual switch into a remote one, at this cost each.
    link_km : float, optional
        Offer a new link between any two nodes that no cable joins, if it would be no longer than this. Its
        length is estimated from their coordinates. For a supply index it is a tie.
    new_type : str, optional
        The type of those links. What that leaves unsaid of their failure rate, repair time and price is as
        was given to `load`, or else the mean of the existing cables.
    cost_per_km : float, optional
        The price of those links, in place of any other.

    Returns
    -------
    Reinforcement
        What to build, the objective before and after, and the changed `network`.

    Raises
    ------
    InputError
        If there is no option, if rows of the table are wrong, or if the network lacks what the objective
        needs.
    LimitError
        If more than 50,000 pairs of nodes are within `link_km`.

    See Also
    --------
    renew : Choose the cables to replace.

    References
    ----------
    R. Billinton and S. Jonnavithula, "Optimal switching device placement in radial distribution systems",
    IEEE Transactions on Power Delivery 11(3), 1996.

    Examples
    --------
    >>> net = Network(source="S")
    >>> net.add_cable("A", "S", "a", failures_per_year=0.1, repair_hours=10)
    >>> net.add_cable("B", "a", "b", failures_per_year=0.2, repair_hours=10)
    >>> net.add_node("a", customers=100)
    >>> plan = reinforce(net, 5000, objective="saidi", remote_switch_cost=5000)
    >>> plan.build, round(plan.before, 6), round(plan.after, 6), plan.optimal
    (['B at a'], 1.2, 1.02, True)
    """
    budget, goal = number("budget", budget), objective_for(net, objective)
    if options is None and remote_switch_cost is None and link_km is None:
        ways = [argument(keyword) for keyword in ("options", "remote_switch_cost", "link_km")]
        raise InputError(f"there is nothing to choose from: give {names(ways, 'or')}")
    listed = _listed(net, goal, options, remote_switch_cost)
    links = _links(net, goal, listed, link_km, new_type, cost_per_km)
    offered = [*listed, *links.options]
    _check_choice(goal, offered, link_km)
    with warnings_heard() as doubts:
        before = goal.value(net)
    tally = Tally(_terms(net, goal, offered, budget), offered, budget)
    proved = proved_plan(tally)
    plan = without_idle(tally, searched_plan(tally) if proved is None else proved)
    gains = _in_order(tally, plan)
    chosen = [offered[place] for place in gains]
    changed = with_options(net, chosen)
    if names_no_device(net) and not names_no_device(changed):
        origin = origin_of(net)
        set_origin(changed, replace(origin, warnings=[*origin.warnings, _DEVICES_WRITTEN_OUT]))
    with warnings_heard(only=True) as doubts_after:
        after = goal.value(changed)
    for doubt in doubts_after:
        if doubt not in doubts:
            warn(f"with the plan built, {doubt}")
    devices = devices_of(net)
    error_before, error_after = goal.error(net), goal.error(changed)
    errors = None
    if error_before is not None or error_after is not None:
        errors = {"before": error_before or 0.0, "after": error_after or 0.0}
    if (error_after or 0.0) > ROUNDING * after:  # no value is too high, so only this plan's error counts
        proved = None
    return Reinforcement(
        objective=goal.name,
        unit=goal.unit,
        before=before,
        after=after,
        build=[option.name for option in chosen],
        cost=float(sum(as_typed(option.cost) for option in chosen)),
        budget=budget,
        optimal=proved is not None and not links.left_out,
        option_count=len(offered) + links.left_out,
        measures=[
            _measure(changed, devices, option, gain, -gain_of_dropping)
            for option, gain, gain_of_dropping in zip(
                chosen, gains.values(), tally.each(plan, list(gains)), strict=True
            )
        ],
        assumed=_assumed(net, goal, listed) + links.assumed,
        advice=advice_on(net, goal, before),
        errors=errors,
        network=changed,
    )


def _listed(
    net: Network, goal: Objective, table: TableLike | None, remote_switch_cost: float | None
) -> list[Option]:
    """The options of the table, and the remote switches."""
    options = [] if table is None else read_options(table, net, goal)
    if remote_switch_cost is not None:
        options += _unlisted(remote_switches(net, number("remote_switch_cost", remote_switch_cost)), options)
    return options


def _links(
    net: Network,
    goal: Objective,
    listed: Sequence[Option],
    link_km: float | None,
    new_type: str | None,
    cost_per_km: float | None,
) -> Links:
    if link_km is None:
        for keyword, value in (("new_type", new_type), ("cost_per_km", cost_per_km)):
            if value is not None:
                raise InputError(
                    f"{argument(keyword)} describes the links that {argument('link_km')} offers; give that "
                    f"too, or give the new cables their own in {argument('options')}"
                )
        return Links([], 0, [])
    if cost_per_km is not None:
        cost_per_km = number("cost_per_km", cost_per_km)
    link_km = number(argument("link_km"), link_km, positive=True)
    return links_within(net, goal, listed, link_km=link_km, new_type=new_type, cost_per_km=cost_per_km)


def _check_choice(goal: Objective, options: Sequence[Option], link_km: float | None) -> None:
    """Refuse options of which none can change the objective, and warn if some cannot."""
    if link_km is not None and not options:
        raise InputError(
            f"no two nodes that lack a cable are within {link_km:g} km; give a longer {argument('link_km')}"
        )
    if not options:
        raise InputError("the network has no manual switch to control remotely")
    changes = [option.name for option in options if isinstance(option, DeviceChange)]
    if changes and not isinstance(goal, SupplyIndex):
        message = f"a change of device does not affect {goal.title}"
        if len(changes) == len(options):
            raise InputError(f"{message}; offer new cables, or give {argument('objective', 'saidi')}")
        warn(f"{message}, so {listing(changes)} cannot be chosen")


def _unlisted(switches: list[DeviceChange], listed: Sequence[Option]) -> list[DeviceChange]:
    """The switches for which the table has no price of its own."""
    priced = {(one.cable, one.side, one.device) for one in listed if isinstance(one, DeviceChange)}
    switches = [one for one in switches if (one.cable, one.side, one.device) not in priced]
    if taken := sorted({one.name for one in switches} & {one.name for one in listed}):
        raise InputError(
            f"option {listing(taken)}: {argument('remote_switch_cost')} gives that name to another; rename it"
        )
    return switches


def _terms(net: Network, goal: Objective, options: Sequence[Option], budget: float) -> list[Term]:
    """The quickest way to evaluate plans for this objective."""
    if isinstance(goal, SupplyIndex):
        return feeder_terms(net, goal.name, options)
    return [connection_term(net, goal, options, budget)]


def _in_order(tally: Tally, plan: Plan) -> dict[int, float]:
    """Each option's gain, if each step builds the option or pair with the most gain for the money."""
    if any(term.screening_effort for term in tally.terms):
        return _in_order_from_the_end(tally, plan)
    steps = [frozenset([option]) for option in sorted(plan)]
    for term in tally.terms:
        for enabler in sorted(plan & term.enablers):
            steps += [frozenset([enabler, other]) for other in sorted(plan & term.options - {enabler})]
    ordered: dict[int, float] = {}
    gains = dict(zip(steps, tally.gains(NOTHING, steps), strict=True))
    while gains:
        best = max(gains, key=lambda step: tally.for_the_money(gains[step], step))
        for option in sorted(sorted(best), key=lambda option: -gains[frozenset([option])]):
            [ordered[option]] = tally.each(frozenset(ordered), [option])
        gains = {step: gain for step, gain in gains.items() if step.isdisjoint(best)}
        terms = set(tally.affected(best))
        changed = [step for step in gains if not terms.isdisjoint(tally.affected(step))]
        gains.update(zip(changed, tally.gains(frozenset(ordered), changed), strict=True))
    return ordered


def _in_order_from_the_end(tally: Tally, plan: Plan) -> dict[int, float]:
    """The same where evaluation is dear: the last option is the one that is missed least for its cost."""
    backwards = {}
    while options := sorted(plan):
        losses = {option: abs(gain) for option, gain in zip(options, tally.each(plan, options), strict=True)}
        last = min(options, key=lambda option: tally.for_the_money(losses[option], [option]))
        backwards[last] = losses[last]
        plan -= {last}
    return dict(reversed(backwards.items()))


def _measure(
    net: Network, devices: dict[str, list[str | None]], option: Option, gain: float, loss: float
) -> Measure:
    """`net` has the plan built, and `devices` are those from before."""
    if isinstance(option, NewCable):
        return Measure(
            name=option.name,
            kind="tie" if "open" in option.given else "cable",
            cable=option.name,
            ends=list(map(str, option.ends)),
            end=None,
            node=None,
            device=None,
            old_device=None,
            length_km=net.cables[option.name].properties.get("length_km"),
            cost=option.cost,
            gain=gain,
            loss_if_omitted=loss,
        )
    ends = list(map(str, net.cables[option.cable].ends))
    return Measure(
        name=option.name,
        kind="device",
        cable=option.cable,
        ends=ends,
        end=SIDES[option.side],
        node=ends[option.side],
        device=option.device,
        old_device=devices[option.cable][option.side],
        length_km=None,
        cost=option.cost,
        gain=gain,
        loss_if_omitted=loss,
    )


def _assumed(net: Network, goal: Objective, options: Sequence[Option]) -> list[str]:
    if not isinstance(goal, SupplyIndex):
        return []
    lines = ["Faults come one at a time, devices never fail, and every tie can carry the load."]
    by_default = names_no_device(net)
    if by_default:
        lines.append(
            "The model names no device, so each cable has a breaker at a source and a manual switch at any "
            "other end."
        )
    if any(isinstance(option, NewCable) for option in options):
        if by_default:
            lines.append("A new cable gets the same devices, at the ends for which its row names none.")
        else:
            lines.append("A new cable has only the devices that its row names, and a switch at an open end.")
    return lines
