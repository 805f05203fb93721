"""Give a network's types the failure laws and repair times that a log of failures shows."""

import math
from dataclasses import replace

from netrel.arguments import argument
from netrel.errors import at, listing, warn
from netrel.life.fleet_rates.fleet import read_log, study_fleet
from netrel.life.fleet_rates.inventory import UNTYPED, Inventory
from netrel.life.fleet_rates.results import Fleet, FleetType
from netrel.life.fleet_rates.study import Settings
from netrel.life.law_result import PLAIN_TYPE
from netrel.network.components import Component
from netrel.network.internals import origin_of, rebuilt, set_origin
from netrel.network.network import Network
from netrel.network.origin import FaultRecord
from netrel.network.properties.resolving import LAW_KEYS, Properties, has_law
from netrel.network.requests.request import Request
from netrel.tables.dates import TO_TODAY, date_of, is_whole, moment_of, today
from netrel.tables.table import Table, TableLike, column_hint, with_hints
from netrel.wording import counted, figure

_CONFIDENCE = 0.95


def with_fitted_laws(net: Network, request: Request) -> Network:
    """A copy of `net` whose types have the laws and repair times fitted to `request.failures`.

    What the log shows of a type replaces what the type had. A stand-in, such as the cautious rate of a type
    that never failed, only fills a gap. Whatever a cable states itself is kept. Cables with no age are listed
    in the origin, for `with_assumed_ages`.
    """
    settings = Settings(request.first_year, request.last_year, 5, "poisson", 1, None, _CONFIDENCE)
    as_of = _reference_year(net, request)
    with at(argument("failures")):
        cables = _inventory(net, as_of)
    log = read_log(_log_table(request), cables, settings)
    assert log
    result = study_fleet(cables, log, settings)
    warn(_summary(result))
    if not cables.has_types:
        warn(f"no cable has a type, so one law serves all; {column_hint('type', 'HEADER')} names a column")

    types = {}
    for name in cables.rows_by_type:
        found = result.types[name if log.type_names else PLAIN_TYPE]
        types[name] = _fitted_type(name, net.types.get(name, {}), found)
    additions = _additions(net, cables)
    _warn_of_own_values(net, result)

    def given(part: Component) -> Properties:
        if part.kind == "cable" and part.name in additions:
            return part.given | additions[part.name]
        return part.given

    fitted = rebuilt(net, types=types, given=given)
    record = FaultRecord(result.failures, result.first_year, result.last_year, result.failures_per_year)
    undated = [
        name
        for name, cable in net.cables.items()
        if "age_years" not in cable.properties and not has_law(cable.given)
    ]
    undated = list(dict.fromkeys([*origin_of(net).undated, *undated]))
    set_origin(fitted, replace(origin_of(net), fault_record=record, as_of=as_of, undated=undated))
    return fitted


def _log_table(request: Request) -> TableLike:
    """The log, with the command's hints unless it has its own."""
    assert request.failures is not None
    if isinstance(request.failures, Table):
        return request.failures
    return with_hints(request.failures, request.hints, last=False)


def _reference_year(net: Network, request: Request) -> float | None:
    """What the cables' ages count to. None if they have none."""
    if as_of := origin_of(net).as_of or request.as_of:
        return as_of
    if not any("age_years" in cable.properties for cable in net.cables.values()):
        return None
    day = today()
    warn(f"{TO_TODAY}, {day}, in setting them against the log; {argument('as_of')} fixes the date")
    return moment_of(day)


def _inventory(net: Network, as_of: float | None) -> Inventory:
    """The network's cables, in their order, and then those that were removed."""
    stated = [cable.properties for cable in net.cables.values()]
    gone = origin_of(net).removed
    return Inventory(
        laid=[_year_laid(own.get("age_years"), as_of) for own in stated] + [own.year_laid for own in gone],
        removed=[*[None] * len(stated), *(own.year_removed for own in gone)],
        length_km=[own.get("length_km") for own in stated] + [own.length_km for own in gone],
        types=[own.get("type") for own in stated] + [own.type for own in gone],
        names=[*net.cables, *(own.name for own in gone)],
    )


def _year_laid(age_years: float | None, as_of: float | None) -> float | None:
    """A whole age gives a calendar year, and any other a day."""
    if age_years is None or as_of is None:
        return None
    return math.floor(as_of) - age_years if is_whole(age_years) else as_of - age_years


def _summary(result: Fleet) -> str:
    first, last = (
        f"{year:.0f}" if is_whole(year) else str(date_of(year))
        for year in (result.first_year, result.last_year)
    )
    text = (
        f"laws are fitted to {counted(result.failures, 'failure')} from {first} to {last}, "
        f"or {figure(result.failures_per_year)} a year"
    )
    if result.period_from_log:
        flags = f"{argument('first_year')} and {argument('last_year')}"
        text += f"; that period is taken from the log, and {flags} set it"
    return text


def _fitted_type(name: str, stated: Properties, found: FleetType) -> Properties:
    """The type's properties with what was fitted, which is told in one line."""
    properties = dict(stated)
    if has_law(properties) and not found.fit:
        parts = [f"keeps its stated law, as {found.note}"]
    else:
        parts = [_law_in_brief(found)]
        if has_law(properties):
            parts[0] += ", in place of its stated law"
        properties = {key: value for key, value in stated.items() if key not in (*LAW_KEYS, "combine")}
        properties |= found.law or {}
    if found.failures_with_repair_hours:
        parts.append(f"repair {figure(found.repair_hours)} h")
        if "repair_hours" in properties:
            parts[-1] += f", in place of the stated {figure(properties['repair_hours'])} h"
        properties["repair_hours"] = found.repair_hours
    elif found.repair_hours is not None and "repair_hours" not in properties:
        parts.append(f"repair {figure(found.repair_hours)} h, the mean of all types")
        properties["repair_hours"] = found.repair_hours
    warn(f"type {name!r}: {'; '.join(parts)}")
    return properties


def _law_in_brief(found: FleetType) -> str:
    if not found.fit:
        rate = figure((found.law or {})["failures_per_100km_year"])
        exposure = f"{figure(found.exposure_km_years)} km-years"
        return f"no failure in {exposure}, so a cautious {rate} per 100 km and year, {found.cautious_basis}"
    rate = figure(found.failures_per_100km_year)
    text = f"{counted(round(found.failures), 'failure')}, {rate} per 100 km and year"
    curve = found.fits[found.fit]
    if curve.shape_interval is None:
        return f"{text}, constant as the records show no more"
    low, high = map(figure, curve.shape_interval)
    return f"{text}, Weibull shape {figure(curve.shape)} ({low} to {high})"


def _additions(net: Network, cables: Inventory) -> dict[str, Properties]:
    """By cable: the type and the length that it lacks and its fitted law needs."""
    additions: dict[str, Properties] = {}
    for row, cable in enumerate(net.cables.values()):
        added: Properties = {}
        if "type" not in cable.properties:
            added["type"] = cables.types[row]
        if cables.unmeasured[row] and not has_law(cable.given):
            added["length_km"] = float(cables.length_km[row])
        if added:
            additions[cable.name] = added
    assumptions = {"length_km": "no length, so given the mean length of the type"}
    if cables.has_types:
        assumptions["type"] = f"no type, so fitted as the type {UNTYPED!r}"
    for key, assumption in assumptions.items():
        if lacking := [name for name, added in additions.items() if key in added]:
            warn(f"cable {listing(lacking)}: {assumption}")
    return additions


def _warn_of_own_values(net: Network, result: Fleet) -> None:
    if own := [name for name, cable in net.cables.items() if has_law(cable.given)]:
        warn(f"cable {listing(own)}: its own failure law is kept, and not the fitted one")
    own = [name for name, cable in net.cables.items() if "repair_hours" in cable.given]
    if own and any(found.repair_hours is not None for found in result.types.values()):
        warn(f"cable {listing(own)}: its own repair time is kept, and not the log's mean")
