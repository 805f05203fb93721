"""How often the network is down, and for how long, if failures are repaired."""

from netrel.analysis.availability.availability import Availability, availability
from netrel.views.report.blocks import table_of
from netrel.views.report.section import Content, Finding, Section, Study, command, or_left_out
from netrel.wording import figure


def write(study: Study) -> Content:
    needs = f"a failure rate and repair_hours for each component; {command('availability')} names the gaps"
    with or_left_out(needs):
        study.require_bounds()
        result = availability(study.net)
    findings = [_finding(result)] if result.failures_per_year else []
    return Content([table_of(table) for table in result._tables()], findings)


def _finding(result: Availability) -> Finding:
    rate = result.failures_per_year
    often = f"{figure(rate, 2)} times a year" if rate > 0.5 else f"once in {figure(1 / rate, 2)} years"
    lasting = f"lasting {figure(result.mean_outage_hours, 2)} hours on average"
    return Finding(f"With repair, expect an outage about {often}, {lasting}.")


SECTION = Section("availability", "Availability with repair", write)
