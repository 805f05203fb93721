"""Assume an age for the cables that a register leaves undated."""

from collections import defaultdict
from statistics import median

from netrel.errors import listing, warn
from netrel.network.components import Component
from netrel.network.internals import origin_of, rebuilt
from netrel.network.network import Network
from netrel.network.properties.resolving import PARAMETERS, Properties, tables_within


def with_assumed_ages(net: Network) -> Network:
    """`net`, with an age for each cable of a register that has none and whose law depends on one.

    The age is the median of the dated cables of its type, or else of all dated cables. If no cable is
    dated, it counts as new. One warning states the assumptions. Call this once the laws are final, since a
    fit has to know which ages are unknown.
    """
    cables = net.cables
    undated = [cables[name] for name in origin_of(net).undated if name in cables]
    by_type: dict[str | None, list[str]] = defaultdict(list)
    for cable in filter(_needs_an_age, undated):
        by_type[cable.properties.get("type")].append(cable.name)
    if not by_type:
        return net
    known = _known_ages(net)
    if not known:
        names = [name for own in by_type.values() for name in own]
        warn(f"cable {listing(names)}: no age or year laid, so counted as new")
        return net

    overall = median(age for ages in known.values() for age in ages)
    assumed: dict[str, float] = {}
    phrases = []
    for kind, names in by_type.items():
        if kind is not None and kind in known:
            age, basis = median(known[kind]), f"the dated cables of type {kind!r}"
        else:
            age, basis = overall, "all dated cables"
        assumed |= dict.fromkeys(names, age)
        phrases.append(f"{round(age, 1):g} years for {listing(names)}, the median of {basis}")
    warn(f"some cables have no age or year laid, so an age is assumed: {'; '.join(phrases)}")

    def given(part: Component) -> Properties:
        if part.kind == "cable" and part.name in assumed:
            return part.given | {"age_years": assumed[part.name]}
        return part.given

    return rebuilt(net, given=given)


def _needs_an_age(cable: Component) -> bool:
    """Whether the cable has no age, and yet a law that depends on one."""
    if "age_years" in cable.properties:
        return False
    return any(law in table for table in tables_within(cable.properties) for law in PARAMETERS)


def _known_ages(net: Network) -> dict[str | None, list[float]]:
    """The ages of the cables that have one, by type."""
    ages = defaultdict(list)
    for cable in net.cables.values():
        if "age_years" in cable.properties:
            ages[cable.properties.get("type")].append(cable.properties["age_years"])
    return ages
