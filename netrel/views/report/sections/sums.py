"""The signed sums, with their independent check."""

from netrel.errors import LimitError, warnings_heard
from netrel.network.network import Network
from netrel.network.outages import in_service
from netrel.network.station import Station
from netrel.results import cell
from netrel.symbolic.formula.formula import formula
from netrel.symbolic.sums.counting import counted
from netrel.symbolic.sums.signed_sums import SignedSums, StationSums, signed_sums, totals_of
from netrel.symbolic.sums.subgraphs import subgraphs
from netrel.views.report.blocks import MAX_ROWS, Block, Column, Equations, Heading, Paragraph, Row, Table
from netrel.views.report.section import Content, LeftOut, Section, command, or_left_out
from netrel.views.report.sections.formula import SHORT_SYMBOLS, equations_of
from netrel.views.report.study import Study

MAX_LISTED = 2000
"""The most subgraphs that are listed. Nobody reads more terms, and counting is then quicker."""
MAX_COUNTED, MAX_COUNTED_LOOPS = 150, 25
"""Past so many components or loops, counting would take longer than the rest of the report."""

_METHOD = (
    "The reliability is F = S0 − S1 + S2 − …, where S0 adds up the direct paths and Sk the subgraphs with k "
    "loops (Ciufudean, Filote and Larionescu, “New Digraph Models for Diagnosis of Electric Cables”)."
)
_DISAGREEMENT = "The signed sums disagree with their check. Do not rely on this report."


def write(study: Study) -> Content:
    with or_left_out():
        study.analyses.require_exact()
        sums = _sums(study.net)
    terms = _terms(study.net, sums)
    blocks = [Paragraph(_METHOD), _check(sums), *terms]
    if isinstance(study.net, Station):
        blocks.append(Heading("The station: F = F_X · F_CP · F_Y"))
    blocks.append(_table(sums))
    if not terms:
        blocks.append(Paragraph("The terms are too many to typeset here.", "missing"))
    return Content(blocks, alarm=_DISAGREEMENT if sums.check.agrees is False else None)


def _sums(net: Network) -> SignedSums:
    """Listed if the subgraphs are few, and else only counted, if that is quick."""
    if all(map(_has_few_subgraphs, net.subsystems.values() if isinstance(net, Station) else [net])):
        return signed_sums(net)
    if len(net.components) > MAX_COUNTED or len(net.cables) - len(net.nodes) >= MAX_COUNTED_LOOPS:
        way = command("signed_sums", "sums")
        raise LeftOut(f"the subgraphs are too many for a report; {way} counts them")
    working = in_service(net)
    return SignedSums(*totals_of(working, counted(working), check=True), _net=working)


def _has_few_subgraphs(net: Network) -> bool:
    try:
        subgraphs(in_service(net), limit=MAX_LISTED)
    except LimitError:
        return False
    return True


def _check(sums: SignedSums) -> Paragraph:
    if sums.check.agrees is None:
        return Paragraph("Check: not run.", "caution")
    total = "the total" if sums.reliability is None else f"the total, {cell(sums.reliability)},"
    verdict = dict(sums._summary())["check"]
    return Paragraph(f"Check: {total} {verdict}.", "passed" if sums.check.agrees else "alarm")


def _terms(net: Network, sums: SignedSums) -> list[Block]:
    """The sums written out, where they are short: those of a station's two ends, or of the whole network."""
    if not (isinstance(net, Station) and isinstance(sums, StationSums)):
        whole = _if_short(net, sums)
        return [whole] if whole else []
    blocks: list[Block] = []
    for end in ("X", "Y"):
        if equations := _if_short(net.subsystems[end], sums.subsystems[end]):
            blocks += [Heading(f"End {end}"), equations]
    return blocks


def _if_short(net: Network, sums: SignedSums) -> Equations | None:
    if sum(own.subgraphs for own in sums.sums) > SHORT_SYMBOLS or sums.sums[0].formula is None:
        return None
    with warnings_heard(only=True):
        equations = equations_of(formula(net, "sums"))
    return None if equations.long else equations


def _table(sums: SignedSums) -> Table:
    rows = []
    for own in sums.sums[:MAX_ROWS]:
        sign = "−" if own.loops % 2 else "+"
        subgraphs = f"{own.subgraphs:,}" if own.subgraphs < 10**24 else "over 1e24"
        rows.append(Row([f"{sign} S{own.loops}", subgraphs, cell(own.value)]))
    columns = [Column("Sum"), Column("Subgraphs", numeric=True), Column("Value", numeric=True)]
    return Table(columns, rows, long=True)


SECTION = Section("sums", "Signed sums", write, serves=["unreliability"])
