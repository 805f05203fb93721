"""The network, coloured by each part's share of the objective, with the plan marked."""

import math
from dataclasses import replace

from netrel.analysis.importance import ComponentImportance, importance
from netrel.analysis.planning.replacement import renewed
from netrel.analysis.planning.results import Renewal
from netrel.errors import InputError, LimitError, warnings_heard
from netrel.network.internals import check_names
from netrel.views.diagram.draw import check_size, drawn
from netrel.views.diagram.maps.ground import has_map
from netrel.views.diagram.paper import room_on
from netrel.views.diagram.plan import marks_of
from netrel.views.diagram.shading import Shading, shading_of
from netrel.views.report.blocks import Drawing, Span, Table
from netrel.views.report.headline import introduction
from netrel.views.report.outages import outages_of
from netrel.views.report.screen import on_screen
from netrel.views.report.section import Content, Section, or_left_out
from netrel.views.report.sections import actions, method
from netrel.views.report.study import Study

_FIXED_HEIGHT = 300
"""The points of the first page for its title, headline, headings, captions, notice and a short table."""
_LINE_HEIGHT, _CHARACTER_WIDTH = 14, 5.4
_LEAST_HEIGHT = 200
_CAPTION = "The darker and thicker a cable, the more it matters."


def write(study: Study) -> Content:
    net, plan = study.net, study.useful_plan()
    with or_left_out():
        check_size(net)
        check_names(net)
    try:
        shading, caption = shading_of(net, study.ranking()), _CAPTION
    except (InputError, LimitError):  # the section on importance is left out for this reason
        shading, caption = None, ""
    marks, after = marks_of(net, plan) if plan else None, None
    height = _room_left(study)
    with or_left_out():
        diagram = drawn(net, shading, marks, study.page, height=height)
        screen = on_screen(net, shading, marks) if plan or has_map(net) or diagram.sheets else None
        if plan and shading and (later := _shading_after(study, plan, shading)):
            after = on_screen(net, later, marks)
    return Content([Drawing(diagram, caption, after, outages_of(net, switched=study.is_supply), screen)])


def _room_left(study: Study) -> float:
    """About the height that the words of the first page leave for the drawing, in points."""
    room = room_on(study.page)
    per_line = room.real / _CHARACTER_WIDTH
    words = "".join(own.text if isinstance(own, Span) else str(own) for own in introduction(study).text)
    lines = sum(math.ceil(len(text) / per_line) for text in (words, *study.findings, *method.caveats(study)))
    for block in actions.write(study).blocks:
        if isinstance(block, Table):  # a row with long names wraps
            lines += sum(int(len("   ".join(map(str, row.cells))) / per_line) for row in block.rows)
    return max(room.imag - _FIXED_HEIGHT - _LINE_HEIGHT * lines, _LEAST_HEIGHT)


def _shading_after(study: Study, plan: Renewal, now: Shading) -> Shading | None:
    """On today's scale, and as shares of today's value, so that what the plan mends is seen to fade."""
    net = renewed(study.net, set(plan.replace), plan.new_type)
    try:
        with warnings_heard(only=True):
            ranking = importance(net, fussell_vesely=False, objective=plan.objective)
    except LimitError:
        return None
    parts = tuple(_as_share_of(part, plan.before) for part in ranking.components)
    return replace(shading_of(net, replace(ranking, components=parts)), fixed_scale=now.scale())


def _as_share_of(part: ComponentImportance, value: float) -> ComponentImportance:
    share = part.gain / value
    return replace(part, share=share, criticality=None if part.criticality is None else share)


SECTION = Section("diagram", "Diagram", write, place="first page")
