"""The single points of failure, and the likeliest of the other minimal cuts."""

import heapq
from contextlib import suppress

from netrel.analysis.cuts import Cuts, cuts
from netrel.errors import LimitError
from netrel.network.network import Network
from netrel.views.diagram.figure import is_bundle
from netrel.views.report.blocks import MAX_ROWS, Block, Column, Paragraph, Row, Table
from netrel.views.report.headline import noun
from netrel.views.report.section import Content, Finding, Section, or_left_out
from netrel.views.report.study import Study
from netrel.wording import figure, names

_LIKELIEST = 10
"""How many cuts of several components are listed."""
_MOST_FOR_ALL_CUTS, _SMALL_ORDER = 150, 3
_CHANCE = Column("Chance", numeric=True)
_NO_SINGLE_POINT = "There is no single point of failure."


def write(study: Study) -> Content:
    with or_left_out():
        found = _search(study.net)
    if 0 in found.orders:
        failure = "further failure" if study.answer.out_of_service else "failure"
        return Content(
            [Paragraph(f"The network is down already, with no {failure}.")],
            headline=f"The {noun(study.net)} cannot work as it is modelled.",
        )
    blocks = [*_single_points(study, found), *_larger_cuts(study, found)]
    if found.max_order is not None:
        unsearched = f"Cuts of more than {found.max_order} were not searched, and some may be likelier."
        blocks.append(Paragraph(f"{unsearched} The reliability counts them all."))
    return Content(blocks, [Finding(_finding(study.net, found))])


def _search(net: Network) -> Cuts:
    """Listing all the cuts of a large network would take longer than the rest of the report."""
    if len(net.components) > _MOST_FOR_ALL_CUTS:
        with suppress(LimitError):
            return cuts(net, _SMALL_ORDER)
    return cuts(net)


def _single_points(study: Study, found: Cuts) -> list[Block]:
    count = found.orders.count(1)
    if not count:
        return [Paragraph(_NO_SINGLE_POINT)]
    subject = "This failure" if count == 1 else f"Each of these {count} failures"
    text = f"{subject} brings the network down by itself."
    if count > MAX_ROWS:
        text += f" The likeliest {MAX_ROWS} are listed."
    rows = []
    for place in range(min(count, MAX_ROWS)):
        name, chance = found.cuts[place][0], figure(found.probabilities[place])
        rows.append(Row([name, study.places.where(name), study.places.cut_off(name), chance], [name]))
    columns = [Column("Fails"), Column("Where"), Column("Cuts off"), _CHANCE]
    return [Paragraph(text), Table(columns, rows, long=True)]


def _larger_cuts(study: Study, found: Cuts) -> list[Block]:
    places = [place for place, order in enumerate(found.orders) if order > 1]
    if not places:
        return []
    subject = "One cut has" if len(places) == 1 else f"{len(places):,} cuts have"
    sizes = {None: "2 or more", 2: "2"}.get(found.max_order, f"2 to {found.max_order}")
    text = "A cut is a smallest set of components that bring it down by failing together. "
    text += f"{subject} {sizes} components"
    text += "; these are the likeliest." if len(places) > _LIKELIEST else "."
    likeliest = heapq.nlargest(_LIKELIEST, places, key=lambda place: found.probabilities[place] or 0)
    rows = []
    for place in likeliest:
        cut = found.cuts[place]
        where = "; ".join(map(study.places.where, cut))
        rows.append(Row([" + ".join(cut), where, figure(found.probabilities[place])], cut))
    return [Paragraph(text), Table([Column("Fails"), Column("Where"), _CHANCE], rows)]


def _finding(net: Network, found: Cuts) -> str:
    single = [cut[0] for cut in found.cuts if len(cut) == 1]
    if not single:
        return _NO_SINGLE_POINT
    opening = f"There are {len(single):,} single points" if len(single) > 1 else "There is one single point"
    text = f"{opening} of failure: {names(single)}."
    if any(is_bundle(net.components[name]) for name in single):
        text += " A bundle of cables counts as one."
    return text


SECTION = Section(
    "cuts", "Single points of failure and cuts", write, place="beside the diagram", serves=["unreliability"]
)
