"""Lay the supply indices out for a reader, in the units of the trade."""

import math
from collections.abc import Sequence
from itertools import groupby

from netrel.analysis.supply.results import ComponentShare, Fault, Supply
from netrel.arguments import either
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.results import TextTable
from netrel.wording import about, chance, counted, figure, names, percent

_ROWS = 10
_NAMED = 8
"""The most load points that are named for each step of a restoration."""

_Columns = dict[str, Sequence[object]]


def tables_of(result: Supply) -> list[TextTable]:
    assumed = TextTable("Assumed", (), [(f"- {line}",) for line in result.assumed])
    if result.fault:
        return [*_fault(result.fault, result), assumed]
    lists = [_feeders(result), _load_points(result), _components(result)]
    return [TextTable("", (), _headline(result)), *(table for table in lists if table.rows), assumed]


def _headline(result: Supply) -> list[tuple[str, object]]:
    def estimate(key: str, unit: str, scale: float = 1.0) -> str:
        text = f"{figure(scale * getattr(result, key), 4)} {unit}"
        if interval := getattr(result.uncertainty, f"{key}_interval", None):
            low, high = (figure(scale * bound) for bound in interval)
            if low != high:
                text += f" (95 % interval {low} to {high})"
        return text

    rows: list[tuple[str, object]] = []
    if result.saidi_hours is not None and result.asai is not None:
        rows += [
            ("customer minutes lost (SAIDI)", estimate("saidi_hours", "minutes a customer a year", 60)),
            ("SAIDI in hours", about(result.saidi_hours)),
            ("interruptions (SAIFI)", estimate("saifi", "a customer a year")),
            ("mean interruption (CAIDI)", estimate("caidi_hours", "minutes", 60) if result.saifi else None),
            ("momentary interruptions (MAIFI)", estimate("maifi", "a customer a year")),
            ("availability (ASAI)", chance(result.asai, result.saidi_hours / HOURS_PER_YEAR)),
        ]
    if result.ens_mwh is not None:
        rows.append(("energy not supplied (ENS)", estimate("ens_mwh", "MWh a year")))
    rows += [("missing", line) for line in result.missing]
    if served := _served(result.customers, result.load_mw):
        rows.append(("served", f"{served} at {counted(len(result.load_points), 'load point')}"))
    rows.append(("faults a year", f"{figure(result.faults_per_year)} in the model, at the present ages"))
    if log := result.recorded:
        period = f"{math.floor(log.first_year)} to {math.floor(log.last_year)}"
        rows += [
            ("", f"{figure(log.faults_per_year)} in the log ({counted(log.faults, 'fault')}, {period})"),
            ("", "the log is a mean over years when the cables were younger, so ageing sets the two apart"),
        ]
    if result.out_of_service:
        rows.append(("out of service", result.out_of_service))
    if drawn := result.uncertainty:
        basis = f"estimated from {drawn.draws:,} draws, seed {drawn.seed}"
        rows.append(("intervals", f"from the fitted laws alone, {basis}; a single year varies more"))
    return rows


def _served(customers: float, load_mw: float) -> str:
    served = []
    if customers:
        served.append(counted(customers, "customer"))
    if load_mw:
        served.append(f"{figure(load_mw)} MW")
    return names(served)


def _minutes(hours: float | None) -> str:
    return figure(None if hours is None else 60 * hours)


def _count(customers: float) -> str:
    return f"{customers:,.12g}"


def _table(title: str, key: str, count: int, columns: _Columns) -> TextTable:
    """The first rows of the list `key`, which has `count` in all."""
    if count > _ROWS:
        title += f": {_ROWS} of {count:,} ({either(f'.{key}', '-o FILE.xlsx')} has all)"
    return TextTable(title, list(columns), list(zip(*columns.values(), strict=True)))


def _feeders(result: Supply) -> TextTable:
    shown = result.feeders[:_ROWS]
    columns: _Columns = {
        "first cable": [feeder.name for feeder in shown],
        "busbar": [feeder.busbar for feeder in shown],
        "faults a year": [figure(feeder.faults_per_year) for feeder in shown],
    }
    if result.customers:
        lost = [feeder.customers * (feeder.saidi_hours or 0) / result.customers for feeder in shown]
        columns |= {
            "customers": [_count(feeder.customers) for feeder in shown],
            "SAIFI": [figure(feeder.saifi) for feeder in shown],
            "SAIDI (min)": [_minutes(feeder.saidi_hours) for feeder in shown],
            "of all minutes lost": [_share(own, result.saidi_hours) for own in lost],
        }
    if result.load_mw:
        columns["ENS (MWh)"] = [figure(feeder.ens_mwh) for feeder in shown]
    return _table("Feeders, worst first", "feeders", len(result.feeders), columns)


def _load_points(result: Supply) -> TextTable:
    shown = result.load_points[:_ROWS]
    columns: _Columns = {
        "load point": [str(point.name) for point in shown],
        "feeder": [point.feeder for point in shown],
    }
    if result.customers:
        columns["customers"] = [_count(point.customers) for point in shown]
    columns |= {
        "interruptions a year": [figure(point.failures_per_year) for point in shown],
        "minutes off a year": [_minutes(point.outage_hours_per_year) for point in shown],
    }
    if result.load_mw:
        columns["ENS (MWh)"] = [figure(point.ens_mwh) for point in shown]
    return _table("Load points, longest off first", "load_points", len(result.load_points), columns)


def _components(result: Supply) -> TextTable:
    shown = result.components[:_ROWS]
    columns: _Columns = {
        "component": [part.name for part in shown],
        "ends": [_ends(part) for part in shown],
        "faults a year": [figure(part.failures_per_year) for part in shown],
    }
    if result.customers:
        columns |= {
            "customers off": [_count(part.customers_interrupted) for part in shown],
            "until repair": [_count(part.customers_dependent) for part in shown],
            "SAIDI (min)": [_minutes(part.saidi_hours) for part in shown],
            "share": [_share(part.saidi_hours, result.saidi_hours) for part in shown],
        }
    if result.load_mw:
        columns["ENS (MWh)"] = [figure(part.ens_mwh) for part in shown]
    title = "Components, largest share first"
    if not (result.customers or result.load_mw):
        title = "Components, most faults first"
    return _table(title, "components", len(result.components), columns)


def _ends(part: ComponentShare) -> str:
    return " to ".join(map(str, part.ends)) if part.kind == "cable" else f"(a {part.kind})"


def _share(part: float | None, whole: float | None) -> str | None:
    return percent(round(part / whole, 4)) if part is not None and whole else None


def _fault(fault: Fault, result: Supply) -> list[TextTable]:
    title = f"A fault of {fault.kind} {fault.name}"
    if not fault.load_points:
        return [TextTable(title, (), [("interrupts", "no load point")])]
    rows = [("interrupts", counted(len(fault.load_points), "load point"))]
    if result.customers:
        rows += [
            ("customers off", f"{_count(fault.customers)} of {_count(result.customers)}"),
            ("customer minutes lost", figure(fault.customer_minutes, 4)),
        ]
    if result.load_mw:
        rows.append(("energy not supplied (MWh)", figure(fault.ens_mwh)))
    rows.append(("repair", _duration(fault.repair_hours)))

    steps = []
    for (back, means), group in groupby(
        fault.load_points, lambda point: (_duration(point.outage_hours), point.restored_by)
    ):
        points = list(group)
        served = _served(sum(point.customers for point in points), sum(point.load_mw for point in points))
        when = f"{back} (momentary)" if points[0].momentary else back
        steps.append((when, means, served or None, names([point.name for point in points], most=_NAMED)))
    heading = "Who is back when"
    if len(fault.load_points) > _NAMED:
        heading += f" ({either('.fault.load_points', '-o FILE.xlsx')} names all)"
    return [TextTable(title, (), rows), TextTable(heading, ("after", "by", "who", "load points"), steps)]


def _duration(hours: float) -> str:
    if math.isnan(hours):
        return "unknown (no repair_hours)"
    return f"{figure(60 * hours)} min" if hours < 1 else f"{figure(hours)} h"
