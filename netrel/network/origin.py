"""What is known of a network's input, beyond the model that it describes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from netrel.tables.readings import ColumnReading


class RemovedCable(NamedTuple):
    """A row of a register whose cable is gone. Its years in service still count towards a failure rate."""

    name: str | None
    type: str | None
    length_km: float | None
    year_laid: float | None
    year_removed: float


class FaultRecord(NamedTuple):
    """What the log held that a network's laws were fitted to."""

    faults: float
    first_year: float
    last_year: float
    faults_per_year: float


@dataclass(frozen=True)
class Origin:
    """Where a network came from, and how that was read.

    Attributes
    ----------
    files
        The files that it was loaded from, each with its SHA-256.
    warnings
        The warnings on reading them, which include each assumption that was made.
    columns
        How each column of each table was read.
    as_of
        The year, with a fraction, that ages were counted to, if any were.
    removed
        The cables that the register lists as removed.
    fault_record
        The log of failures in brief, if one was given.
    """

    files: Mapping[str, str] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    columns: Sequence[ColumnReading] = ()
    as_of: float | None = None
    removed: Sequence[RemovedCable] = ()
    fault_record: FaultRecord | None = None
