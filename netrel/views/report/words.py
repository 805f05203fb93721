"""The findings in plain words."""

from typing import Any

from netrel.analysis.reliability import Analysis
from netrel.network.components import Component
from netrel.network.network import Network
from netrel.network.properties import LAWS
from netrel.network.station import Station
from netrel.views.diagram.figure import is_bundle
from netrel.views.diagram.text import depends_on_time
from netrel.wording import counted, figure, names, percent


def fixed(net: Network) -> list[str]:
    """The components whose reliability is a number, whatever the horizon."""
    parts = net.components.values()
    return [part.name for part in parts if not depends_on_time(part.law) and all(part.chances or ())]


def is_timed(net: Network) -> bool:
    return any(depends_on_time(part.law) for part in net.components.values())


def question(net: Network) -> str:
    if isinstance(net, Station):
        return "The station works while end X, the command point and end Y all do."
    targets = (
        "every node"
        if net.all_targets
        else f"{'each of ' * (len(net.targets) > 1)}{names(net.targets, most=8)}"
    )
    return f"The network works while {targets} can be reached from {names(net.sources, 'or', 8)}."


def headline(net: Network, answer: Analysis, cut_off: bool) -> str:
    q, noun = answer.unreliability, "station" if isinstance(net, Station) else "network"
    within = f" within {counted(net.time_years, 'year')}, if nothing is repaired" * is_timed(net)
    if cut_off:
        return f"The {noun} cannot work as it is modelled."
    if not answer.interval and not q:
        return f"As modelled, the chance that the {noun} fails{within}{',' * bool(within)} is 0."
    if not q and answer.interval:
        bound = percent(answer.interval[1])
        return f"Sampling saw no failure. The chance that the {noun} fails{within} is likely below {bound}."
    odds = f"about 1 in {figure(1 / q, 2)}" if 1e-300 < q < 0.2 else ""
    size = (
        f"{percent(q)}, or {odds}" if odds and q >= 1e-5 else odds or (percent(q) if q >= 1e-5 else figure(q))
    )
    size = "over 99.999 %" if q == 1 else size
    chance = "estimated chance" if answer.interval else "chance"
    return f"The {chance} that the {noun} fails{within}{',' * bool(within)} is {size}."


def summary(net: Network, answer: Analysis, results: dict[str, Any], budgeted: bool) -> list[tuple[str, str]]:
    """A sentence for each finding, with the section that it comes from."""
    lines = []
    if answer.out_of_service:
        lines.append(("method", f"This is a what-if, with {names(answer.out_of_service)} out of service."))
    if answer.interval:
        spread = _between(answer.interval)
        lines.append(("method", f"This is sampled, not exact: the chance of failure lies {spread}."))
    if answer.uncertainty:
        spread = _between(answer.uncertainty.interval)
        lines.append(
            ("method", f"As the laws are fitted to records, the chance of failure may lie {spread}.")
        )
    ranking = results["importance"].components if "importance" in results else ()
    if ranking and (top := ranking[0]).criticality > 0:
        gain = f"if it never failed, the chance of failure would be {percent(top.criticality)} lower"
        label = "The command point" if isinstance(net, Station) and top.name == "CP" else None
        lines.append(
            ("importance", f"{label or f'{top.kind.capitalize()} {top.name}'} matters most: {gain}.")
        )
    if (cuts := results.get("cuts")) and 0 not in cuts.orders:
        single = [cut[0] for cut in cuts.cuts if len(cut) == 1]
        which = f"There are {len(single):,} single points" if len(single) > 1 else "There is one single point"
        alone = f"{which} of failure: {names(single)}."
        alone += " A bundle of cables counts as one." * any(
            is_bundle(net.components[name]) for name in single
        )
        lines.append(("cuts", alone if single else "There is no single point of failure."))
    if (repaired := results.get("availability")) and repaired.failures_per_year:
        rate = repaired.failures_per_year
        often = f"{figure(rate, 2)} times a year" if rate > 0.5 else f"once in {figure(1 / rate, 2)} years"
        lasting = f"lasting {figure(repaired.mean_outage_hours, 2)} hours on average"
        lines.append(("availability", f"With repair, expect an outage about {often}, {lasting}."))
    if (plan := results.get("renewal")) and plan.replace:
        which = names(plan.replace) if len(plan.replace) <= 4 else counted(len(plan.replace), "cable")
        change = f"would lower the chance of failure to {percent(plan.unreliability_after)}"
        opening = "Replacing" if budgeted else "For example, replacing"
        lines.append(("renewal", f"{opening} {which}, at a cost of {plan.cost:,.12g}, {change}."))
    return lines


def _between(interval: tuple[float, float]) -> str:
    digits = 3 if interval[1] > 1.1 * interval[0] else 4
    return "between {} % and {} % (95 % interval)".format(*(figure(100 * end, digits) for end in interval))


def law(part: Component) -> str:
    """A component's own failure law, or where it comes from."""
    if part.out_of_service:
        return "out of service"
    own = {key: value for key, value in part.given.items() if key in (*LAWS, "combine")}
    return spelt(own) if own else "of its type"


def spelt(value: Any) -> str:
    """Properties much as a model file has them."""
    if isinstance(value, dict):
        return ", ".join(f"{key} {_inner(item)}" for key, item in value.items() if key != "uncertainty")
    return (
        ", ".join(map(_inner, value))
        if isinstance(value, list)
        else f"{value:.12g}"
        if isinstance(value, float)
        else str(value)
    )


def _inner(value: Any) -> str:
    return f"({spelt(value)})" if isinstance(value, dict | list) else spelt(value)
