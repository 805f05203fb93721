"""How often the network and each target are down, and for how long, if failures are repaired."""

from collections.abc import Iterator, Sequence

from netrel.analysis.availability.availability import Availability, TargetAvailability
from netrel.analysis.availability.nines import nines_shown
from netrel.analysis.objectives import DOWNTIME
from netrel.laws.scalar import HOURS_PER_YEAR
from netrel.views.report.blocks import MAX_ROWS, Block, Column, Facts, Row, Table
from netrel.views.report.headline import percent_available, target_noun, time_down
from netrel.views.report.section import Content, Finding, Rank, Section, command, or_left_out
from netrel.views.report.study import Study
from netrel.wording import figure

_WORST = 10
"""How many targets are listed here. A report on the downtime lists them all at its end."""


def write(study: Study) -> Content:
    needs = f"a failure rate and repair_hours for each component; {command('availability')} names the gaps"
    with or_left_out(needs):
        found = study.analyses.availability()
    blocks: list[Block] = [Facts(list(_facts(study, found)))]
    if found.targets and len(found.targets) > 1:
        caption = f"Each {target_noun(study.net)} on its own, worst first"
        if len(found.targets) > _WORST:
            caption += f": {_WORST} of {len(found.targets):,}"
        blocks.append(_table(study, found.targets[:_WORST], caption))
    return Content(blocks, list(_findings(study, found)))


def write_all_targets(study: Study) -> Content:
    targets = study.analyses.availability().targets or []
    if len(targets) <= _WORST:
        return Content([])
    shown = sorted(targets[:MAX_ROWS], key=lambda target: study.places.sites[target.name].casefold())
    caption = f"The worst {MAX_ROWS:,} of {len(targets):,}" if len(targets) > MAX_ROWS else ""
    return Content([_table(study, shown, caption)])


def _facts(study: Study, found: Availability) -> Iterator[tuple[str, str]]:
    count, noun = len(study.net.targets), target_noun(study.net)
    if count > 1 and found.downtime_hours is not None:
        average = "customer" if found._by_customers else noun
        yield f"the average {average}", time_down(found.downtime_hours / HOURS_PER_YEAR)
    yield (
        f"one or more of the {count:,} {noun}s" if count > 1 else "the target",
        time_down(found.unavailability),
    )
    if found.failures_per_year:
        yield "such an outage comes", _outages(found)
    if found.targets_left_out:
        yield f"each {noun}", f"left out: {found.targets_left_out}"
    if found.error_bound:
        yield "error", f"each unavailability is right to within {figure(found.error_bound, 2)}"


def _table(study: Study, targets: Sequence[TargetAvailability], caption: str) -> Table:
    titles = ("Nines", "Available", "Minutes down a year", "Outages a year", "Mean outage (h)")
    columns = [Column(target_noun(study.net).capitalize()), *(Column(own, numeric=True) for own in titles)]
    rows = []
    for target in targets:
        level = nines_shown(target.nines), percent_available(target.unavailability)
        outages = target.outage_minutes_per_year, target.failures_per_year, target.mean_outage_hours
        rows.append(Row([study.places.sites[target.name], *level, *map(figure, outages)]))
    return Table(columns, rows, caption)


def _findings(study: Study, found: Availability) -> Iterator[Finding]:
    if study.objective is DOWNTIME and found.targets and len(found.targets) > 1:
        worst, noun = found.targets[0], target_noun(study.net)
        name = study.places.sites[worst.name]
        yield Finding(f"The worst {noun}, {name}, is {time_down(worst.unavailability)}.", Rank.LEADING)
        if found.failures_per_year:
            share = percent_available(found.unavailability)
            together = f"All {len(found.targets):,} {noun}s are connected at once for {share} of the time"
            yield Finding(f"{together}. Some {noun} is cut off {_outages(found)}.", Rank.LEADING)
    elif found.failures_per_year:
        yield Finding(f"With repair, expect an outage {_outages(found)}.")


def _outages(found: Availability) -> str:
    rate = found.failures_per_year
    often = f"{figure(rate, 2)} times a year" if rate > 0.5 else f"once in {figure(1 / rate, 2)} years"
    return f"about {often}, lasting {figure(found.mean_outage_hours, 2)} hours on average"


SECTION = Section("availability", "Availability with repair", write, serves=["unreliability"])
FOR_DOWNTIME = Section("availability", "Availability", write, serves=["downtime"])
ALL_TARGETS = Section("targets", "The availability of each, by name", write_all_targets, serves=["downtime"])
