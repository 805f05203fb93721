"""Write every section, and gather what they say into a document of no particular format."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from netrel import progress
from netrel.analysis.objectives import UNRELIABILITY
from netrel.arguments import argument
from netrel.network.network import Network
from netrel.tables.dates import today
from netrel.views.report.blocks import Link, Paragraph
from netrel.views.report.headline import headline, introduction
from netrel.views.report.section import Content, Finding, LeftOut, Section
from netrel.views.report.study import Study


@dataclass(frozen=True)
class Chapter:
    """A section as it was written for one network. `left_out` says why it has no result."""

    section: Section
    content: Content
    left_out: str | None = None


@dataclass(frozen=True)
class Document:
    """All that a renderer needs."""

    net: Network
    title: str
    date: datetime.date
    headline: str
    introduction: Paragraph
    summary: Sequence[tuple[Finding, Section]]
    """Each finding, with the section that has the details."""
    notices: Sequence[Paragraph]
    """The alarms and the pointer to the warnings, which close the summary."""
    chapters: Sequence[Chapter]
    left_out: Mapping[str, str] = field(default_factory=dict)
    """Why sections are missing, by their names."""


def document_of(study: Study, sections: Sequence[Section]) -> Document:
    """Of those `sections` that serve the study's objective."""
    written = []
    serving = [section for section in sections if study.objective.name in section.serves]
    with progress.task("Writing the report") as show_progress:
        for done, section in enumerate(serving):
            show_progress(done / len(serving))
            written.append(chapter := _chapter(section, study))
            study.findings.extend(finding.text for finding in chapter.content.findings)
    chapters = [chapter for chapter in written if chapter.content.blocks]
    chapters.sort(key=lambda chapter: chapter.section.place != "first page")
    findings = [(finding, chapter.section) for chapter in chapters for finding in chapter.content.findings]
    stated = (chapter.content.headline for chapter in chapters if chapter.content.headline)
    gaps = {chapter.section.name: chapter.left_out for chapter in written if chapter.left_out}
    return Document(
        net=study.net,
        title=study.net.name or "Cable network",
        date=today(),
        headline=next(stated, None) or headline(study),
        introduction=introduction(study),
        summary=sorted(findings, key=lambda pair: pair[0].rank),
        notices=_notices(chapters, len(study.warnings)),
        chapters=chapters,
        left_out=gaps | _displaced(study, sections),
    )


def _chapter(section: Section, study: Study) -> Chapter:
    """A section that is left out has no blocks, unless it can still show some."""
    try:
        return Chapter(section, section.write(study))
    except LeftOut as gap:
        if not gap.blocks:
            study.gaps[section.title] = gap.reason
            return Chapter(section, Content([]), gap.reason)
        note = Paragraph(f"Left out. {gap.reason[:1].upper()}{gap.reason[1:]}.", "missing")
        return Chapter(section, Content([note, *gap.blocks]), gap.reason)


def _displaced(study: Study, sections: Sequence[Section]) -> dict[str, str]:
    """The sections of a report on the reliability for which this objective has no use."""
    reason = f"it does not serve this objective; {argument('objective', UNRELIABILITY.name)} has it"
    kept = {section.name for section in sections if study.objective.name in section.serves}
    usual = [section.name for section in sections if UNRELIABILITY.name in section.serves]
    return {name: reason for name in usual if name not in kept}


def _notices(chapters: Sequence[Chapter], warnings: int) -> list[Paragraph]:
    notices = [Paragraph(chapter.content.alarm, "alarm") for chapter in chapters if chapter.content.alarm]
    if warnings:
        link = Link("warning" if warnings == 1 else f"{warnings} warnings", "warnings")
        notices.append(Paragraph(["Read the ", link, " on the input before you rely on this."], "caution"))
    return notices
