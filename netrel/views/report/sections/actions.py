"""The few things to do, for the first page: the best of the plan, or else the weakest spots."""

from netrel.analysis.objectives import DOWNTIME
from netrel.analysis.planning.results import Renewal
from netrel.arguments import argument
from netrel.errors import InputError, LimitError
from netrel.views.report.blocks import Block, Column, Paragraph, Row, Table
from netrel.views.report.section import Content, Section, command
from netrel.views.report.sections.importance import SHARE, gain_column, leaders
from netrel.views.report.sections.renewal import best_first, money
from netrel.views.report.study import Study
from netrel.wording import counted, percent

_FEW = 5


def write(study: Study) -> Content:
    plan = study.useful_plan()
    return Content(_steps(study, plan) if plan else _weak_spots(study))


def _steps(study: Study, plan: Renewal) -> list[Block]:
    cables = best_first(plan)
    rows = []
    for cable in cables[:_FEW]:
        name = cable["name"]
        cells = [name, study.places.where(name), study.dependents(name), money(cable["cost"])]
        rows.append(Row([*cells, study.shown(cable["gain"])], [name]))
    if len(cables) > 1:
        total = ["Whole plan", counted(len(cables), "cable"), "", money(plan.cost)]
        rows.append(Row([*total, study.shown(plan.before - plan.after)], plan.replace))
    columns = [Column("Replace"), Column("Where"), Column(study.dependents_title)]
    columns += [Column("Cost", numeric=True), gain_column(study)]
    caption = f"The {_FEW} that gain most for their cost" if len(cables) > _FEW else ""
    if study.budget is None:
        caption = ". ".join(filter(None, [f"An example, for a budget of {money(plan.budget)}", caption]))
    return [Table(columns, rows, caption)]


def _weak_spots(study: Study) -> list[Block]:
    try:
        parts = leaders(study)[:_FEW]
    except (InputError, LimitError):  # the section on importance is left out for this reason
        return []
    if not parts:
        return []
    costs = [study.net.components[part.name].properties.get("cost") for part in parts]
    rows = []
    for part, cost in zip(parts, costs, strict=True):
        cells = [part.name, study.places.where(part.name), study.dependents(part.name)]
        if any(costs):
            cells.append("–" if cost is None else money(cost))
        rows.append(Row([*cells, study.shown(part.gain), percent(part.share)], [part.name]))
    columns = [Column("Protect first"), Column("Where"), Column(study.dependents_title)]
    if any(costs):
        columns.append(Column("Cost", numeric=True))
    text = f"A gain is what would go if that one never failed. {_way_to_a_plan(study, has_costs=any(costs))}"
    return [Table([*columns, gain_column(study), SHARE], rows), Paragraph(text.strip())]


def _way_to_a_plan(study: Study, *, has_costs: bool) -> str:
    if study.asks_for_plan:
        return ""
    if has_costs:
        needs = f"a {argument('budget')}, and a {argument('new_type')} unless the cables age"
        return f"For a renewal plan, give {needs}."
    if study.objective is DOWNTIME:
        return f"Given a cost per km, {command('reinforce')} chooses the new links that gain most."
    return "A renewal plan needs the cables’ costs."


SECTION = Section("actions", "What to do", write, place="first page")
