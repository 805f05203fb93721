"""A grid's indices, with the log beside the model, and its feeders and worst load points."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from netrel.views.report.blocks import Block, Column, Paragraph, Row, Table, table_of
from netrel.views.report.section import SUPPLY_INDICES, Content, Finding, Rank, Section
from netrel.views.report.study import Study
from netrel.wording import figure, percent

if TYPE_CHECKING:
    from netrel.analysis.supply.results import Supply

_WORST = 10
"""How many feeders, and how many load points, are listed."""


def write_indices(study: Study) -> Content:
    found = study.analyses.supply()
    return Content([table_of(found._tables()[0])], list(_findings(study, found)))


def _findings(study: Study, found: "Supply") -> Iterator[Finding]:
    key = {"saidi": "saidi_hours", "ens": "ens_mwh"}.get(study.objective.name, study.objective.name)
    if interval := getattr(found.uncertainty, f"{key}_interval", None):
        low, high = map(study.shown, interval)
        if low != high:
            spread = f"between {low} and {high} (95 % interval)"
            yield Finding(f"As the failure laws are fitted to records, that may lie {spread}.", Rank.CAVEAT)
    if found.saifi and found.caidi_hours:
        often, long = figure(found.saifi, 2), figure(60 * found.caidi_hours)
        yield Finding(f"A customer has {often} interruptions a year (SAIFI), of {long} minutes each (CAIDI).")
    if log := found.recorded:
        period = f"from {math.floor(log.first_year)} to {math.floor(log.last_year)}"
        expected = f"The model expects {figure(found.faults_per_year)} faults a year at today’s ages"
        yield Finding(f"{expected}; the log has {figure(log.faults_per_year)} a year {period}.")


def write_feeders(study: Study) -> Content:
    found = study.analyses.supply()
    blocks: list[Block] = []
    if found.feeders:
        blocks += [Paragraph("A feeder is named after its first cable."), _feeders(found)]
    if found.load_points:
        blocks.append(_load_points(study, found))
    return Content(blocks)


def _feeders(found: "Supply") -> Table:
    shown = found.feeders[:_WORST]
    numbers = {"Faults a year": [figure(feeder.faults_per_year) for feeder in shown]}
    if found.saidi_hours:
        lost = [feeder.customers * (feeder.saidi_hours or 0) / found.customers for feeder in shown]
        numbers |= {
            "Customers": [f"{feeder.customers:,.12g}" for feeder in shown],
            "SAIFI": [figure(feeder.saifi) for feeder in shown],
            "SAIDI (min)": [figure(feeder.saidi_hours and 60 * feeder.saidi_hours) for feeder in shown],
            "Of all minutes lost": [percent(round(own / found.saidi_hours, 4)) for own in lost],
        }
    if found.load_mw:
        numbers["ENS (MWh)"] = [figure(feeder.ens_mwh) for feeder in shown]
    words = {"Feeder": [feeder.name for feeder in shown], "Busbar": [feeder.busbar for feeder in shown]}
    return _table("Feeders, worst first", len(found.feeders), words, numbers)


def _load_points(study: Study, found: "Supply") -> Table:
    shown = found.load_points[:_WORST]
    words = {
        "Load point": [study.places.sites[point.name] for point in shown],
        "Feeder": [point.feeder or "–" for point in shown],
    }
    numbers = {}
    if found.customers:
        numbers["Customers"] = [f"{point.customers:,.12g}" for point in shown]
    numbers["Interruptions a year"] = [figure(point.failures_per_year) for point in shown]
    numbers["Minutes off a year"] = [figure(60 * point.outage_hours_per_year) for point in shown]
    if found.load_mw:
        numbers["ENS (MWh)"] = [figure(point.ens_mwh) for point in shown]
    return _table("Load points, longest off first", len(found.load_points), words, numbers)


def _table(title: str, count: int, words: dict[str, list[str]], numbers: dict[str, list[str]]) -> Table:
    """The first rows of `count` in all, from its columns of words and of numbers."""
    if count > _WORST:
        title += f": {_WORST} of {count:,}"
    columns = [*map(Column, words), *(Column(header, numeric=True) for header in numbers)]
    return Table(
        columns, [Row(cells) for cells in zip(*words.values(), *numbers.values(), strict=True)], title
    )


INDICES = Section("supply", "Supply indices", write_indices, serves=SUPPLY_INDICES)
FEEDERS = Section("feeders", "The worst feeders and load points", write_feeders, serves=SUPPLY_INDICES)
