"""Which cables to replace, for the user's budget or for an example."""

from netrel.analysis.objectives import UNRELIABILITY
from netrel.analysis.planning.plans import Plans
from netrel.analysis.planning.results import Renewal, ReplacedCable
from netrel.arguments import argument
from netrel.errors import LimitError, warn
from netrel.results import cell
from netrel.views.plots.plot import plot
from netrel.views.report.blocks import (
    MAX_ROWS,
    Block,
    Column,
    Facts,
    Illustrated,
    Paragraph,
    Picture,
    Row,
    Table,
)
from netrel.views.report.headline import ALL_BUT_CERTAIN
from netrel.views.report.section import Content, Finding, LeftOut, Rank, Section, command, or_left_out
from netrel.views.report.sections.importance import gain_column, objective_in_words
from netrel.views.report.study import Study
from netrel.wording import counted, figure, names, percent

MAX_WORK_TO_PLOT = 500_000
"""The plot takes two dozen more plans, each of which costs about the gates times the candidates."""


def write(study: Study) -> Content:
    plan = _plan(study)
    blocks: list[Block] = []
    if study.budget is None:
        example = f"No budget was given, so this is an example, for a budget of {money(plan.budget)}."
        blocks.append(Paragraph(example))
    picture = None
    if _is_quick_to_plot(study, plan):
        picture = Picture(plot(plan)._render(".svg"), f"The {study.objective.title} against the budget")
    blocks.append(Illustrated(picture, [_facts(plan)]))
    if not plan.replace:
        nothing = f"No renewal within a budget of {money(plan.budget)} lowers {objective_in_words(study)}."
        return Content(blocks, [Finding(nothing)] if study.asks_for_plan else [])
    rank = Rank.LEADING if study.is_supply else Rank.ORDINARY
    return Content([*blocks, _table(study, plan)], [Finding(_finding(study, plan), rank)])


def money(amount: float) -> str:
    """Large sums without their small change."""
    return f"{amount:,.0f}" if 1000 <= amount < 1e15 else f"{amount:,.6g}"


def best_first(plan: Renewal) -> list[ReplacedCable]:
    return sorted(plan.cables, key=lambda cable: -cable["gain_per_cost"])


def _plan(study: Study) -> Renewal:
    """A plan that was asked for is not left out quietly: missing data is an error, and a limit a warning."""
    if not study.asks_for_plan:
        cables = f"cables that age, or a {argument('new_type')}"
        with or_left_out(f"{cables}, and a cost for each; {command('renew')} names the gaps"):
            return study.plan()
    try:
        return study.plan()
    except LimitError as error:
        warn(f"there is no renewal plan: {error}")
        raise LeftOut(str(error)) from error


def _is_quick_to_plot(study: Study, plan: Renewal) -> bool:
    if study.objective is not UNRELIABILITY:
        return study.is_supply
    return not isinstance(plan._plans, Plans) or plan._plans.gates * len(plan.candidates) <= MAX_WORK_TO_PLOT


def _facts(plan: Renewal) -> Facts:
    """What the plan prints, less what the table and the summary say better."""
    said = {"replace", "advice"} if plan.replace else {"advice"}
    return Facts([(cell(label), cell(text)) for label, text in plan._tables()[0].rows if label not in said])


def _table(study: Study, plan: Renewal) -> Table:
    columns = [Column("Replace"), Column("Where"), Column(study.dependents_title), Column("Type")]
    columns += [*(Column(title, numeric=True) for title in ("km", "Age", "Cost")), gain_column(study)]
    rows = []
    for cable in best_first(plan)[:MAX_ROWS]:
        name = cable["name"]
        cells = [name, study.places.where(name), study.dependents(name), cable["type"] or "–"]
        cells += [figure(cable["length_km"]), figure(cable["age_years"], 2), money(cable["cost"])]
        rows.append(Row([*cells, study.shown(cable["gain"])], [name]))
    caption = "The cables of the plan, with the most gain for the cost first"
    if len(plan.cables) > MAX_ROWS:
        caption += f": {MAX_ROWS:,} of {len(plan.cables):,}"
    return Table(columns, rows, caption)


def _finding(study: Study, plan: Renewal) -> str:
    opening = "For example, replacing" if study.budget is None else "Replacing"
    which = names(plan.replace) if len(plan.replace) <= 4 else counted(len(plan.replace), "cable")
    if study.objective is not UNRELIABILITY:
        fall = percent((plan.before - plan.after) / plan.before)
        after = f"{study.shown(plan.after)} {study.objective.shown_unit}"
        change = f"would lower {objective_in_words(study)} by {fall}, to {after}"
    elif plan.after > ALL_BUT_CERTAIN:
        change = "would still leave a failure all but certain"
    else:
        change = f"would lower the chance of failure to {percent(plan.after)}"
    return f"{opening} {which}, at a cost of {money(plan.cost)}, {change}."


SECTION = Section("renewal", "Renewal plan", write)
