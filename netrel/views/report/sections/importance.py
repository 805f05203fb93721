"""The ranking of the components."""

import math

from netrel.analysis.importance import ComponentImportance
from netrel.network.network import Network
from netrel.network.station import Station
from netrel.views.report.blocks import MAX_ROWS, Column, Inline, Number, Paragraph, Ranking, Row, Span
from netrel.views.report.section import Content, Finding, Rank, Section, Study, or_left_out
from netrel.wording import figure, percent

_CRITICALITY = Column("Criticality", numeric=True)
_COLUMNS = (
    Column("Name"),
    Column("Kind"),
    _CRITICALITY,
    Column("Unreliability", numeric=True),
    Column("Birnbaum", numeric=True),
    Column("RAW", numeric=True),
    Column("RRW", numeric=True),
)


def write(study: Study) -> Content:
    with or_left_out():
        result = study.ranking()
    parts = result.components
    explanation: list[Inline] = [
        Span("Criticality", "emphasis"),
        " is the share of the unreliability that would go if the component never failed. ",
        Span("Birnbaum", "emphasis"),
        " is the chance that it decides the outcome. If it is out, the unreliability is ",
        Span("RAW", "emphasis"),
        " times as high; if it is perfect, ",
        Span("RRW", "emphasis"),
        " times lower.",
    ]
    if len(parts) > MAX_ROWS:
        explanation.append(f" The first {MAX_ROWS} of {len(parts):,} are listed.")
    if result.errors:
        explanation.append(f" The network is {result.errors._in_words()}.")
    ranking = Ranking(_COLUMNS, [_row(part) for part in parts[:MAX_ROWS]], ranked_by=_CRITICALITY)
    findings = [_finding(study.net, parts[0])] if parts and parts[0].share > 0 else []
    return Content([Paragraph(explanation), ranking], findings)


def _row(part: ComponentImportance) -> Row:
    chances = [_number(value, 3) for value in (part.criticality, part.unreliability, part.birnbaum)]
    ratios = [_number(value, 4) for value in (part.raw, part.rrw)]
    return Row([part.name, part.kind, *chances, *ratios], [part.name])


def _number(value: float | None, digits: int) -> Number:
    return Number(math.nan if value is None else value, figure(value, digits))


def _finding(net: Network, top: ComponentImportance) -> Finding:
    if isinstance(net, Station) and top.name == "CP":
        subject = "The command point"
    else:
        subject = f"{top.kind.capitalize()} {top.name}"
    gain = f"if it never failed, the chance of failure would be {percent(top.share)} lower"
    return Finding(f"{subject} matters most: {gain}.", Rank.LEADING)


SECTION = Section("importance", "Which cable matters most", write, place="beside the diagram")
