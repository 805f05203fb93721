"""What the answer takes for granted, what the report leaves out, and the warnings of the analyses."""

from collections.abc import Iterator

from netrel.analysis.objectives import DOWNTIME
from netrel.network.internals import origin_of
from netrel.network.network import Network
from netrel.network.station import Station
from netrel.views.diagram.figure import is_bundle
from netrel.views.diagram.text import depends_on_time, is_timed
from netrel.views.report.blocks import Block, Bullets, Heading
from netrel.views.report.section import Content, Section
from netrel.views.report.study import Study
from netrel.wording import names, years


def write(study: Study) -> Content:
    blocks: list[Block] = [Bullets(list(_assumed(study)))]
    if study.gaps:
        gaps = [f"{title}: {reason}." for title, reason in study.gaps.items()]
        blocks += [Heading("Left out of this report"), Bullets(gaps, "missing")]
    on_input = origin_of(study.net).warnings
    if others := [warning for warning in study.warnings if warning not in on_input]:
        # The summary leads to the warnings on the input, if there are any.
        blocks += [Heading("Warnings", name=None if on_input else "warnings"), Bullets(others, "caution")]
    return Content(blocks)


def _assumed(study: Study) -> Iterator[str]:
    if study.is_supply:
        yield from study.analyses.supply().assumed
        return
    yield from _on_failures(study.net)
    if study.objective is DOWNTIME:
        yield "Any working route serves at once. Each repair starts at once, however many are under way."
        yield "Each failure rate stays as it is at the component’s present age."
        yield "The figures are means over many years. Most years have no outage at a site with many nines."
    else:
        yield from _on_time(study)
    yield from _on_groups(study.net)


def _on_failures(net: Network) -> Iterator[str]:
    kinds = {part.kind for part in net.components.values()}
    yield "Only reachability counts. There is no load flow, capacity or switching time."
    independent = "Components fail independently of each other"
    if "risk" in kinds:
        yield f"{independent}, except that a shared risk takes out every cable that names it."
    else:
        yield f"{independent}: the model names no shared risk, such as a common trench."
    yield "Only the nodes among the inputs can fail." if "node" in kinds else "No node can fail."


def _on_time(study: Study) -> Iterator[str]:
    net = study.net
    if not is_timed(net):
        yield (
            "The components’ reliabilities are fixed numbers, "
            "so the answer holds for whatever period they do."
        )
        return
    subject = "Every component in service" if study.answer.out_of_service else "Every component"
    yield (
        f"{subject} works today, at its present age. The reliability is over {years(net.time_years)} "
        "with no repair; only the availability counts repairs."
    )
    uncertain = (part for part in net.components.values() if all(part.chances or ()))
    if fixed := [part.name for part in uncertain if not depends_on_time(part.law)]:
        yield f"The fixed reliability of {names(fixed)} is taken to cover that whole time."


def _on_groups(net: Network) -> Iterator[str]:
    if isinstance(net, Station):
        yield f"An end made of cable groups needs {'any one' if net.needs == 'any' else 'all'} of them."
    if bundles := [part for part in net.components.values() if is_bundle(part)]:
        text = "A bundle of cables counts as one component, in the cuts too."
        if any(part.properties.get("combine", "mean") == "mean" for part in bundles):
            text += " Unless it says otherwise, its reliability is the mean of its cables’."
        yield text


SECTION = Section("assumptions", "Assumptions", write)
