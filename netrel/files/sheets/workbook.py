"""Which sheet of a workbook holds what.

A sheet's name says what it is. One whose name says nothing is a side table if a column lists the names that
the cables use, and another gives them a property.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace

from netrel.arguments import argument
from netrel.errors import InputError, LimitError, at, listing, unknown, warn
from netrel.files.register.layout import REGISTER
from netrel.files.sheets.kinds import LAYOUTS, SheetKind, SideKind, kind_named
from netrel.files.sheets.sheet import Sheet
from netrel.storage.text import FilePath, read_bytes
from netrel.tables.sources import workbooks
from netrel.tables.sources.grids import Grid
from netrel.tables.table import Hints, hint

Names = Mapping[SideKind, Collection[str]]
"""The nodes, types and risks that the cables name."""


class Workbook:
    """The sheets of one file, and which of them have been taken.

    Attributes
    ----------
    chosen
        The sheets that the user named, each with the hint that did.
    """

    def __init__(self, file: FilePath, grids: Mapping[str, Grid], hints: Hints) -> None:
        self.file, self._hints = file, hints
        self.sheets = [Sheet(file, hints, grid, name) for name, grid in grids.items()]
        self.chosen = {sheet: name for name in hints.sheets if (sheet := self.sheet_called(name))}
        self._taken: set[Sheet] = set()
        self._sought: set[SheetKind | None] = set()

    def sheet_called(self, name: str) -> Sheet | None:
        """By its name, whatever the case, or else by its number from 1."""
        known = {str(place): sheet for place, sheet in enumerate(self.sheets, 1)}
        known |= {str(sheet.name).strip().casefold(): sheet for sheet in self.sheets}
        return known.get(name.strip().casefold())

    def sheet_required(self, name: str) -> Sheet:
        if sheet := self.sheet_called(name):
            return sheet
        with at(str(self.file)):
            raise unknown("sheet", name, [sheet.name for sheet in self.sheets])

    def take(self, sheets: list[Sheet]) -> list[Sheet]:
        self._taken.update(sheets)
        self._hints.used.update(self.chosen[sheet] for sheet in sheets if sheet in self.chosen)
        return sheets

    def named(self, kind: SheetKind) -> list[Sheet]:
        """The sheets at hand whose names say that they are of this kind."""
        return [sheet for sheet in self._at_hand() if kind_named(str(sheet.name)) == kind]

    def register(self, hints: Hints) -> Sheet | None:
        """The sheet of cables, under the register's own `hints`. None if no sheet has the columns needed."""
        fitting = [sheet for sheet in self.sheets if replace(sheet, hints=hints).score(REGISTER).fits]
        chosen = {sheet: name for name in hints.sheets if (sheet := self.sheet_called(name))}
        self.chosen |= chosen
        fitting = [sheet for sheet in fitting if sheet in chosen] or fitting
        fitting = [sheet for sheet in fitting if not sheet.grid.hidden] or fitting
        if len(fitting) > 1:
            fitting = [sheet for sheet in fitting if not sheet.marks()] or fitting
            fitting = _without_other_kinds(fitting)
        if len(fitting) > 1:
            several = listing(sheet.name for sheet in fitting)
            raise InputError(
                f"{self.file}: sheets {several} all have the columns needed; choose one with {hint('sheet')}"
            )
        if not fitting:
            return None
        [sheet] = self.take(fitting)
        if sheet.grid.hidden and sheet not in chosen:
            warn(f"{self.file}: sheet {sheet.name!r}: this sheet is hidden; {hint('sheet')} chooses another")
        return replace(sheet, hints=hints)

    def side_sheets(self, kind: SideKind, names: Names, *, by_name_alone: bool = False) -> list[Sheet]:
        """All the sheets of one kind or, if the user has named some of those, only these."""
        found = [sheet for sheet in self._at_hand() if self._is_of(kind, sheet, names, by_name_alone)]
        self._sought.add(kind)
        return self.take([sheet for sheet in found if sheet in self.chosen] or found)

    def likeliest(self, kind: SideKind) -> list[Sheet]:
        """For a file that is said to hold this kind: the sheet with the most of its columns."""
        sheets = [sheet for sheet in self._at_hand() if sheet in self.chosen] or self._at_hand()
        scores = {sheet: sheet.score(LAYOUTS[kind]) for sheet in sheets}
        best = [sheet for sheet in sheets if scores[sheet] == max(scores.values())]
        if not best:
            raise InputError(f"{self.file}: there is no sheet of {kind}s")
        if len(best) > 1 and scores[best[0]].fits:
            several = listing(sheet.name for sheet in best)
            raise InputError(
                f"{self.file}: sheets {several} could each hold the {kind}s; choose with {hint('sheet')}"
            )
        return self.take(best[:1])

    def tell_unread(self, elsewhere: Collection[str]) -> None:
        """Name the sheets that hold a table and were not taken, unless the user has chosen among them."""
        if not self._taken:
            return
        unread: dict[str, list[str | None]] = {}
        for sheet in self._at_hand():
            kind = kind_named(str(sheet.name))
            if sheet.holds_a_table and kind not in elsewhere and (reason := self._why_unread(kind)):
                unread.setdefault(reason, []).append(sheet.name)
        for reason, sheets in unread.items():
            warn(f"{self.file}: sheet {listing(sheets)} {reason}")

    def _why_unread(self, kind: SheetKind | None) -> str | None:
        """None if the user need not be told."""
        if kind == "note":
            return None
        if kind == "failure":
            return f"was not read; to fit failure laws to it, name this file with {argument('failures')}"
        if self.chosen:
            return None
        if kind in self._sought:
            return f"was not read, since no column of it lists the {kind}s that the cables name"
        if kind in LAYOUTS:
            return f"was not read; a model file names its table of {kind}s under the key '{kind}s'"
        return "lacks the columns needed, and was not read"

    def _at_hand(self) -> list[Sheet]:
        """The sheets that nothing has taken. A hidden one counts only if the user names it."""
        free = [sheet for sheet in self.sheets if sheet not in self._taken]
        return [sheet for sheet in free if sheet in self.chosen or not sheet.grid.hidden]

    def _is_of(self, kind: SideKind, sheet: Sheet, names: Names, by_name_alone: bool) -> bool:
        layout, said = LAYOUTS[kind], kind_named(str(sheet.name))
        if said in ("failure", "note", "setting") or not sheet.has_rows(layout):
            return False
        if by_name_alone:
            return said == kind
        if said == kind and sheet.score(layout).fits:
            return any(column.matches(names[kind]) for column in sheet.columns(layout)) or kind == "type"
        column = sheet.name_column(layout, names[kind])
        if column is None or said == kind:
            return column is not None
        if sheet.score(REGISTER).fits and not sheet.marks():
            return False
        # "Cable data" may well list the types.
        return (said != "cable" or kind == "type") and sheet.has_properties(layout, column)


def _without_other_kinds(registers: list[Sheet]) -> list[Sheet]:
    """A sheet of routes or of faults may have a from and a to as well. Its name tells it from the cables."""
    return [sheet for sheet in registers if kind_named(str(sheet.name)) in ("cable", None)] or registers


def opened(file: FilePath, hints: Hints) -> Workbook | None:
    """None if the file is no workbook."""
    data = read_bytes(file)
    if not workbooks.is_workbook(data):
        return None
    try:
        with at(str(file)):
            return Workbook(file, {name: grid() for name, grid in workbooks.sheet_grids(data).items()}, hints)
    except LimitError as error:
        raise LimitError(f"{file}: {error}") from None
