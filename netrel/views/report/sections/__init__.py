"""The sections of the report, a module each. To add one, define its `SECTION` and list it here.

`availability.py` is a short one to start from.
"""

from netrel.views.report.sections import (
    assumptions,
    availability,
    curve,
    cuts,
    diagram,
    formula,
    importance,
    inputs,
    method,
    reading,
    renewal,
    sums,
)

SECTIONS = (
    diagram.SECTION,
    cuts.SECTION,
    importance.SECTION,
    curve.SECTION,
    availability.SECTION,
    renewal.SECTION,
    sums.SECTION,
    formula.SECTION,
    # A section that runs an analysis goes above this line, so that its warnings are among the assumptions.
    reading.SECTION,
    assumptions.SECTION,
    method.SECTION,
    inputs.SECTION,
)
