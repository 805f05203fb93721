"""The gaps and mismatches in a fleet's records: how many of each kind, and what was done about them."""

from dataclasses import dataclass, fields

import numpy as np

from netrel.errors import listing, warn
from netrel.life.arrays import Mask
from netrel.life.fleet_rates.counts import Counts
from netrel.life.fleet_rates.inventory import UNTYPED, Inventory
from netrel.life.fleet_rates.records import Log, Standing
from netrel.results import Result, TextTable
from netrel.wording import counted, figure, names, percent


@dataclass(frozen=True)
class Flaws(Result):
    """How many records were incomplete, or did not match the other table.

    Attributes
    ----------
    cables_without_year_laid : int
        They are taken to be as old as the rest of their type.
    cables_without_length : int
        They are given the mean length of their type.
    cables_without_type : int
        They form the type `untyped`. It is 0 if no cable has a type.
    failures_without_cable : int
        Those that name no cable, where others do. They count towards the level of the rate.
    failures_without_type : int
        Those whose type cannot be told. They are shared among the types.
    failures_on_removed_cables : int
        Those on a cable that the inventory does not have in service at the time.
    failures_on_renewed_cables : int
        Those dated before their cable was laid.
    failures_without_exposure : float
        How many of the last two kinds are left out of the rates, along with their cables' exposure. The
        others are shared among the types.
    failures_contradicting_inventory : int
        Those for which the log states another type or year laid. The inventory's are used.
    duplicate_rows : int
        The rows of the log that repeat another, and are left out.
    """

    cables_without_year_laid: int
    cables_without_length: int
    cables_without_type: int
    failures_without_cable: int
    failures_without_type: int
    failures_on_removed_cables: int
    failures_on_renewed_cables: int
    failures_without_exposure: float
    failures_contradicting_inventory: int
    duplicate_rows: int

    def _tables(self) -> list[TextTable]:
        rows = [(key.replace("_", " "), figure(count, 6)) for key, count in self.to_dict().items() if count]
        return [TextTable("Flaws in the records", (), rows)]


NO_FLAWS = Flaws(**{field.name: 0 for field in fields(Flaws)})


def flaws_of(cables: Inventory, log: Log, counts: Counts) -> Flaws:
    """Count the flaws of each kind."""
    totals = np.bincount(counts.standing, log.count, len(Standing)).astype(int).tolist()
    return Flaws(
        cables_without_year_laid=int(np.isnan(cables.laid).sum()),
        cables_without_length=int(cables.unmeasured.sum()),
        cables_without_type=cables.untyped,
        failures_without_cable=int(log.count[log.unnamed].sum()),
        failures_without_type=totals[Standing.NO_TYPE],
        failures_on_removed_cables=totals[Standing.REMOVED],
        failures_on_renewed_cables=totals[Standing.RENEWED],
        failures_without_exposure=round(counts.left_out, 3),
        failures_contradicting_inventory=totals[Standing.CONTRADICTED],
        duplicate_rows=len(log.duplicate_lines),
    )


def warn_of_cables(flaws: Flaws) -> None:
    """Say what was assumed for the cables that lack something."""
    assumptions = [
        (flaws.cables_without_year_laid, "year laid: taken to be as old as others of the same type"),
        (flaws.cables_without_length, "length: given the mean length of the type"),
        (flaws.cables_without_type, f"type: fitted as the type {UNTYPED!r}"),
    ]
    for count, text in assumptions:
        if count:
            warn(f"{counted(count, 'cable')} with no {text}")


def warn_of_log(flaws: Flaws, log: Log, counts: Counts) -> None:
    """Say what became of the failures that do not match one cable."""

    def described(own: Mask, what: str) -> str:
        if not own.any():
            return ""
        return f"{counted(log.count[own].sum(), 'failure')} {what} ({_rows(log.lines[own].tolist())})"

    if log.outside:
        warn(f"failures outside the study period are left out: {log.outside}")
    if lines := log.duplicate_lines:
        warn(f"{counted(len(lines), 'duplicate')} of the same cable and day ({_rows(lines)}): left out")
    if text := described(
        counts.standing == Standing.CONTRADICTED, "with another type or year laid than the inventory's"
    ):
        warn(f"{text}: the inventory is followed")
    if text := described(counts.standing == Standing.NO_TYPE, "with no cable or type"):
        warn(f"{text}: shared among the types")
    if text := described(log.unnamed & (counts.standing == Standing.MATCHED), "with no cable"):
        warn(f"{text}: counted towards the type's rate")
    gone = [
        described(counts.standing == Standing.REMOVED, "whose cable is not in the inventory"),
        described(counts.standing == Standing.RENEWED, "whose cable has been renewed since"),
    ]
    if text := names([part for part in gone if part]):
        warn(f"{text}: {_fate(flaws, float(log.count.sum()))}")


def _fate(flaws: Flaws, total: float) -> str:
    """What became of the failures on cables that have gone."""
    left_out = flaws.failures_without_exposure
    if not left_out:
        return "counted in the rates, and shared among the types"
    fate = "left out of the rates along with the old cable's km-years, which are unknown"
    if left_out < flaws.failures_on_removed_cables + flaws.failures_on_renewed_cables:
        fate = f"{figure(left_out)} of them {fate}"
    return f"{fate} (counted, they would add {percent(left_out / (total - left_out))})"


def _rows(lines: list[int]) -> str:
    return f"{'rows' if len(lines) > 1 else 'row'} {listing(lines, 5)} of the log"
