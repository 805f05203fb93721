"""The reliability as a formula."""

from netrel.network.station import Station
from netrel.symbolic.formula.formula import Formula, formula
from netrel.symbolic.formula.lines import size
from netrel.views.report.blocks import Equations, Paragraph, table_of
from netrel.views.report.section import Content, LeftOut, Section, command, or_left_out
from netrel.views.report.study import Study

SHORT_SYMBOLS, SHORT_LINES = 600, 40
"""The most that a formula has if it is shown open."""
MAX_SYMBOLS = 30_000
"""The most that it has if it is shown at all."""


def write(study: Study) -> Content:
    subsystems = [table_of(study.answer._tables()[1])] if isinstance(study.net, Station) else []
    try:
        typeset = _typeset(study)
    except LeftOut as gap:
        raise LeftOut(gap.reason, subsystems) from gap
    text = "A component’s name stands for its reliability."
    if len(typeset.lines) > 1:
        text += " Each line uses only those above it, and the last is the result."
    return Content([Paragraph(text), typeset, *subsystems])


def _typeset(study: Study) -> Equations:
    with or_left_out():
        study.analyses.require_exact()
        found = formula(study.net)
    if _symbols(found) > MAX_SYMBOLS:
        count = len(found._listing.lines)
        raise LeftOut(f"its {count:,} lines need more than a page; {command('formula')} exports them")
    return equations_of(found)


def equations_of(found: Formula) -> Equations:
    lines = found._listing.lines
    return Equations(lines, long=len(lines) > SHORT_LINES or _symbols(found) > SHORT_SYMBOLS)


def _symbols(found: Formula) -> int:
    return sum(size(expression) for _, expression in found._listing.lines)


SECTION = Section("formula", "Formula", write, serves=["unreliability"])
