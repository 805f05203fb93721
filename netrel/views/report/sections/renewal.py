"""Which cables to replace, for the user's budget or for an example."""

import math

from netrel.analysis.planning.candidates import candidates_of
from netrel.analysis.planning.plans import Plans
from netrel.analysis.planning.renewal import renew
from netrel.analysis.planning.results import Renewal
from netrel.arguments import argument
from netrel.errors import LimitError, warn
from netrel.views.plots.plot import plot
from netrel.views.report.blocks import (
    MAX_ROWS,
    Block,
    Column,
    Illustrated,
    Paragraph,
    Picture,
    Row,
    Table,
    table_of,
)
from netrel.views.report.section import Content, Finding, LeftOut, Section, Study, command, or_left_out
from netrel.wording import counted, figure, names, percent

MAX_GATES_TO_PLOT = 500_000
"""The plot takes two dozen more plans, which need minutes on a decision diagram with more gates."""


def write(study: Study) -> Content:
    plan = _example_plan(study) if study.budget is None and study.new_type is None else _asked_plan(study)
    blocks: list[Block] = []
    if study.budget is None:
        example = f"No budget was given, so this is an example, for a budget of {plan.budget:,.12g}."
        blocks.append(Paragraph(example))
    picture = None
    if not isinstance(plan._plans, Plans) or plan._plans.gates <= MAX_GATES_TO_PLOT:
        picture = Picture(plot(plan)._render(".svg"), "The unreliability against the budget")
    blocks.append(Illustrated(picture, [table_of(plan._tables()[0])]))
    if not plan.replace:
        return Content(blocks)
    return Content([*blocks, _table(plan)], [_finding(plan, is_example=study.budget is None)])


def _example_plan(study: Study) -> Renewal:
    cables = f"cables that age, or a {argument('new_type')}"
    with or_left_out(f"{cables}, and a cost for each; {command('renew')} names the gaps"):
        return _plan(study)


def _asked_plan(study: Study) -> Renewal:
    """A plan that was asked for is not left out quietly: missing data is an error, and a limit a warning."""
    try:
        return _plan(study)
    except LimitError as error:
        warn(f"there is no renewal plan: {error}")
        raise LeftOut(str(error)) from error


def _plan(study: Study) -> Renewal:
    study.require_bounds()
    budget = study.budget
    if budget is None:
        costs = [float(item.cost) for item in candidates_of(study.net, study.new_type, None)]
        round_tenth = float(f"{math.fsum(costs) / 10:.2g}")
        budget = max(round_tenth, min(costs))
    return renew(study.net, budget, new_type=study.new_type)


def _table(plan: Renewal) -> Table:
    titles = ("Age (years)", "Cost", "Its unreliability now", "When new")
    columns = [Column("Cable to replace"), *(Column(title, numeric=True) for title in titles)]
    rows = []
    for cable in plan.cables[:MAX_ROWS]:
        before, after = figure(cable["unreliability_before"]), figure(cable["unreliability_after"])
        cells = [cable["name"], figure(cable["age_years"]), f"{cable['cost']:,.12g}", before, after]
        rows.append(Row(cells, [cable["name"]]))
    return Table(columns, rows)


def _finding(plan: Renewal, *, is_example: bool) -> Finding:
    opening = "For example, replacing" if is_example else "Replacing"
    which = names(plan.replace) if len(plan.replace) <= 4 else counted(len(plan.replace), "cable")
    change = f"would lower the chance of failure to {percent(plan.after)}"
    return Finding(f"{opening} {which}, at a cost of {plan.cost:,.12g}, {change}.")


SECTION = Section("renewal", "Renewal plan", write)
