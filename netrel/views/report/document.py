"""Write every section, and gather what they say into a document of no particular format."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from netrel import progress
from netrel.network.network import Network
from netrel.tables.dates import today
from netrel.views.report.blocks import Link, Paragraph
from netrel.views.report.headline import headline, introduction
from netrel.views.report.section import Content, Finding, LeftOut, Section, Study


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


def document_of(study: Study, sections: Sequence[Section]) -> Document:
    chapters = []
    with progress.task("Writing the report") as show_progress:
        for done, section in enumerate(sections):
            show_progress(done / len(sections))
            chapters.append(_chapter(section, study))
    findings = [(finding, chapter.section) for chapter in chapters for finding in chapter.content.findings]
    stated = (chapter.content.headline for chapter in chapters if chapter.content.headline)
    return Document(
        net=study.net,
        title=study.net.name or "Cable network",
        date=today(),
        headline=next(stated, None) or headline(study.net, study.answer),
        introduction=introduction(study.net, study.answer),
        summary=sorted(findings, key=lambda pair: pair[0].rank),
        notices=_notices(chapters, len(study.warnings)),
        chapters=chapters,
    )


def _chapter(section: Section, study: Study) -> Chapter:
    try:
        return Chapter(section, section.write(study))
    except LeftOut as gap:
        note = Paragraph(f"Left out. {gap.reason[:1].upper()}{gap.reason[1:]}.", "missing")
        return Chapter(section, Content([note, *gap.blocks]), gap.reason)


def _notices(chapters: Sequence[Chapter], warnings: int) -> list[Paragraph]:
    notices = [Paragraph(chapter.content.alarm, "alarm") for chapter in chapters if chapter.content.alarm]
    if warnings:
        link = Link("warning" if warnings == 1 else f"{warnings} warnings", "warnings")
        notices.append(Paragraph(["Read the ", link, " on the input before you rely on this."], "caution"))
    return notices
