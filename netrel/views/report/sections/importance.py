"""The ranking of the components."""

import math

from netrel.analysis.importance import ComponentImportance
from netrel.analysis.objectives import UNRELIABILITY
from netrel.network.station import Station
from netrel.views.report.blocks import MAX_ROWS, Column, Inline, Number, Paragraph, Ranking, Row, Span
from netrel.views.report.headline import ALL_BUT_CERTAIN
from netrel.views.report.section import Content, Finding, Rank, Section, or_left_out
from netrel.views.report.study import Study
from netrel.wording import figure, percent

SHARE = Column("Share", numeric=True)
_CRITICALITY = Column("Criticality", numeric=True)
_MEASURES = [Column(title, numeric=True) for title in ("Unreliability", "Birnbaum", "RAW", "RRW")]
_ON_MEASURES: list[Inline] = [
    Span("Criticality", "emphasis"),
    " is the share of the unreliability that would go if the component never failed. ",
    Span("Birnbaum", "emphasis"),
    " is the chance that it decides the outcome. If it is out, the unreliability is ",
    Span("RAW", "emphasis"),
    " times as high; if it is perfect, ",
    Span("RRW", "emphasis"),
    " times lower.",
]
_GAIN_UNITS = {"saidi": "SAIDI min", "saifi": "SAIFI", "ens": "MWh a year", "downtime": "min a year"}


def write(study: Study) -> Content:
    with or_left_out():
        result = study.ranking()
    parts = result.components
    columns = [Column("Name"), Column("Where"), Column(study.dependents_title)]
    if study.objective is UNRELIABILITY:
        explanation, ranked_by = [*_ON_MEASURES], _CRITICALITY
        columns += [_CRITICALITY, *_MEASURES]
    else:
        explanation, ranked_by = [_on_gains(study)], SHARE
        columns += [gain_column(study), SHARE]
    if len(parts) > MAX_ROWS:
        explanation.append(f" The first {MAX_ROWS} of {len(parts):,} are listed.")
    if result.errors:
        explanation.append(f" The network is {result.errors._in_words()}.")
    ranking = Ranking(columns, [_row(study, part) for part in parts[:MAX_ROWS]], ranked_by)
    return Content([Paragraph(explanation), ranking], [_finding(study, top) for top in leaders(study)[:1]])


def gain_column(study: Study) -> Column:
    unit = _GAIN_UNITS.get(study.objective.name, study.objective.shown_unit or "chance of failure")
    return Column(f"Gain ({unit})", numeric=True)


def leaders(study: Study) -> list[ComponentImportance]:
    """The components with a gain, highest first. No single one has any while a failure is all but certain."""
    parts = [part for part in study.ranking().components if part.share > 0]
    if study.objective is UNRELIABILITY:
        return [part for part in parts if study.value - part.gain <= ALL_BUT_CERTAIN]
    return parts


def _on_gains(study: Study) -> str:
    objective = study.objective
    text = f"A gain is how far {objective_in_words(study)} would fall if that one never failed, "
    text += f"in {objective.shown_unit}. "
    if study.is_supply:
        return f"{text}Customers are back after switching, except for those who are off until the repair."
    return f"{text}An outage counts for each cable that is down in it, so shares can add up past 100 %."


def objective_in_words(study: Study) -> str:
    title = "chance of failure" if study.objective is UNRELIABILITY else study.objective.title
    return title if title.isupper() else f"the {title}"


def _row(study: Study, part: ComponentImportance) -> Row:
    if study.objective is UNRELIABILITY:
        numbers = [_number(value, 3) for value in (part.criticality, part.unreliability, part.birnbaum)]
        numbers += [_number(value, 4) for value in (part.raw, part.rrw)]
    else:
        numbers = [Number(part.gain, study.shown(part.gain)), Number(part.share, percent(part.share))]
    return Row([part.name, study.places.where(part.name), study.dependents(part.name), *numbers], [part.name])


def _number(value: float | None, digits: int) -> Number:
    return Number(math.nan if value is None else value, figure(value, digits))


def _finding(study: Study, top: ComponentImportance) -> Finding:
    if isinstance(study.net, Station) and top.name == "CP":
        subject = "The command point"
    elif top.kind == "cable" and not isinstance(study.net, Station):
        subject = f"Cable {top.name} ({study.places.where(top.name)})"
    else:
        subject = f"{top.kind.capitalize()} {top.name}"
    share = "almost 100 %" if ALL_BUT_CERTAIN < top.share < 1 else percent(top.share)
    gain = f"if it never failed, {objective_in_words(study)} would be {share} lower"
    return Finding(f"{subject} matters most: {gain}.", Rank.ORDINARY if study.is_supply else Rank.LEADING)


SECTION = Section("importance", "Which cable matters most", write, place="beside the diagram")
