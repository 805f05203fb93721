"""The pairs of sites that are connected least of the time."""

from netrel.analysis.availability.nines import in_words, minutes_shown, nines_shown
from netrel.analysis.pairs import pairs
from netrel.views.report.blocks import Column, Paragraph, Row, Table
from netrel.views.report.headline import target_noun
from netrel.views.report.section import Content, LeftOut, Section, command, or_left_out
from netrel.views.report.study import Study
from netrel.wording import counted, figure

MAX_NODES, MAX_LOOPS = 200, 50
"""The pairs take one search for each node, which is quick only in a small and sparse network."""
_WORST = 10


def write(study: Study) -> Content:
    net = study.net
    if target_noun(net) != "site" or len(net.nodes) < 3:
        return Content([])
    is_large = len(net.nodes) > MAX_NODES or len(net.cables) - len(net.nodes) >= MAX_LOOPS
    if is_large or any(cable.one_way for cable in net.cables.values()):
        raise LeftOut(f"they would take longer than the rest of the report; {command('pairs')} lists them")
    with or_left_out():
        found = pairs(net)
    rows = []
    for pair in found.pairs[:_WORST]:
        level = nines_shown(pair["nines"]), minutes_shown(pair["unavailability"])
        rows.append(Row([pair["from_name"], pair["to_name"], *level, figure(pair["failures_per_year"])]))
    titles = ("Nines", "Minutes down a year", "Outages a year")
    columns = [Column("From"), Column("To"), *(Column(title, numeric=True) for title in titles)]
    text = f"The mean of all {counted(len(found.pairs), 'pair')} of sites: {in_words(found.unavailability)}."
    return Content([Paragraph(text), Table(columns, rows)])


SECTION = Section("pairs", "The worst pairs", write, serves=["downtime"])
