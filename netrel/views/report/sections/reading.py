"""How the input was read: what had to be assumed, and what became of each column."""

from collections import defaultdict
from collections.abc import Iterator

from netrel.network.internals import origin_of
from netrel.network.origin import Origin
from netrel.views.report.blocks import Block, Bullets, Column, Facts, Heading, Paragraph, Row, Table
from netrel.views.report.section import Content, Section
from netrel.views.report.study import Study
from netrel.wording import figure


def write(study: Study) -> Content:
    origin = origin_of(study.net)
    blocks: list[Block] = []
    if facts := list(_facts(origin)):
        blocks.append(Facts(facts))
    if origin.warnings:
        warnings = [origin.without_folders(warning) for warning in origin.warnings]
        blocks += [Heading("Assumptions and warnings", name="warnings"), Bullets(warnings, "caution")]
    blocks += _columns(origin)
    return Content(blocks or [Paragraph("The model was taken as it was stated, with no warnings.")])


def _facts(origin: Origin) -> Iterator[tuple[str, str]]:
    if origin.as_of is not None:
        yield "ages are counted to", f"{round(origin.as_of, 2):g}"
    if origin.removed:
        yield "cables left out as removed", f"{len(origin.removed):,}"
    if log := origin.fault_record:
        period = f"from {int(log.first_year)} to {int(log.last_year)}"
        yield "faults in the log", f"{log.faults:,.0f} {period}, or {figure(log.faults_per_year, 3)} a year"


def _columns(origin: Origin) -> Iterator[Block]:
    rows: dict[str, list[Row]] = defaultdict(list)
    for column in origin.columns:
        rows[column.table].append(Row([column.header, column.key or "not used", column.remark]))
    for table, own in rows.items():
        yield Heading(origin.without_folders(table))
        yield Table([Column("Column"), Column("Read as"), Column("Remark")], own)


SECTION = Section("reading", "How the input was read", write)
