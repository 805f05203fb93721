"""The network, coloured by criticality where that is known."""

from netrel.errors import InputError, LimitError
from netrel.views.diagram.draw import draw
from netrel.views.report.blocks import Drawing
from netrel.views.report.outages import outages_of
from netrel.views.report.section import Content, Section, or_left_out
from netrel.views.report.study import Study


def write(study: Study) -> Content:
    try:
        colour, caption = study.ranking(), "The darker and thicker a cable, the more it matters."
    except (InputError, LimitError):  # the section on importance says why
        colour, caption = None, ""
    with or_left_out():
        diagram = draw(study.net, colour=colour)
    return Content([Drawing(diagram, caption, outages=outages_of(study.net))])


SECTION = Section("diagram", "Diagram", write, place="first page")
