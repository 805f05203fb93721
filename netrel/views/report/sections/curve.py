"""The reliability and the hazard over time."""

from netrel.analysis.curve.curve import curve
from netrel.views.plots.plot import plot
from netrel.views.report.blocks import Illustrated, Picture, table_of
from netrel.views.report.section import Content, Section, command, or_left_out
from netrel.views.report.study import Study


def write(study: Study) -> Content:
    level = 0.9 if study.answer.reliability > 0.9 else 0.5  # one that the network has yet to fall to
    needs = f"a failure law that depends on time for every cable; {command('curve')} names those without"
    with or_left_out(needs):
        study.analyses.require_bounds()
        result = curve(study.net, required_reliability=level)
    picture = Picture(plot(result)._render(".svg"), "The reliability R(t) and the hazard, without repair")
    tables = [table_of(table, captioned=False) for table in result._tables()[:2]]
    return Content([Illustrated(picture, tables)])


SECTION = Section("curve", "Reliability over time", write, serves=["unreliability"])
