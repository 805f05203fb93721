"""The sections of the report, a module each. To add one, define its `SECTION` and list it here.

`curve.py` is a short one to start from.
"""

from netrel.views.report.sections import (
    actions,
    assumptions,
    availability,
    curve,
    cuts,
    diagram,
    formula,
    importance,
    inputs,
    method,
    pairs,
    reading,
    renewal,
    sums,
    supply,
)

SECTIONS = (
    supply.INDICES,
    supply.FEEDERS,
    availability.FOR_DOWNTIME,
    pairs.SECTION,
    cuts.SECTION,
    importance.SECTION,
    formula.SECTION,
    sums.SECTION,
    curve.SECTION,
    availability.SECTION,
    renewal.SECTION,
    # The first page is written late, since the diagram gets the room that the findings leave.
    diagram.SECTION,
    actions.SECTION,
    # A section that runs an analysis goes above this line, so that its warnings are among the assumptions.
    assumptions.SECTION,
    reading.SECTION,
    method.SECTION,
    availability.ALL_TARGETS,
    inputs.SECTION,
)
