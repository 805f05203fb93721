"""The one reader of tables. The caller gives a layout, and gets typed columns or every fault at once."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress
from operator import itemgetter
from typing import Any

from netrel.errors import InputError, LimitError, at, by_row, listing, warn
from netrel.runtime.gc_pause import in_bulk
from netrel.storage.text import decoded, read_bytes
from netrel.tables import finding, notes
from netrel.tables.heading import Heading
from netrel.tables.layouts import NO_BLANK, Layout
from netrel.tables.lives.status_cells import StatusCells
from netrel.tables.sources import workbooks
from netrel.tables.sources.grids import Grid, Row, filled, object_grid
from netrel.tables.table import Hints, TableLike, as_table, is_file
from netrel.tables.values.cells import Cells, Source
from netrel.tables.values.date_cells import DateCells
from netrel.tables.values.name_cells import ENDS, NameCells
from netrel.tables.values.plausibility import doubts_of
from netrel.tables.vocabulary import Vocabulary, titles_of

_SHIFTED = "is a header missing, or is there a comma in a number or name that has no quotes round it?"
_FIGURE = re.compile(r"\W*\d[\d\W]*")
_EMPTY = InputError("the cell is empty")
_CELLS: dict[str, type[Cells]] = {
    "text": NameCells,
    "texts": NameCells,
    "date": DateCells,
    "year": DateCells,
    "status": StatusCells,
}


@dataclass
class Records:
    """A table's good rows, as columns, and what is wrong with the others."""

    name: str
    lines: Sequence[int] = ()
    """Each row's number, as an editor or a spreadsheet shows it."""
    columns: dict[str, list[Any]] = field(default_factory=dict)
    """By key. A column with no values is left out."""
    units: dict[str, str] = field(default_factory=dict)
    """The stated unit of each column that keeps its own."""
    problems: dict[int, str] = field(default_factory=dict)
    """By line. A caller may add its own before it calls `settle`."""
    doubts: list[str] = field(default_factory=list)

    def settle(self) -> None:
        """Give the warnings, and raise one InputError for all bad rows."""
        for doubt in self.doubts:
            warn(f"{self.name}: {doubt}")
        if self.problems:
            raise self.error()

    def error(self) -> InputError:
        return InputError("\n".join(f"{self.name}: {line}" for line in by_row(self.problems).split("\n")))


@in_bulk()
def read(source: TableLike, layout: Layout, name: str = "the table") -> Records:
    """Raises InputError if the table as a whole cannot be read. `name` is for one that is no file."""
    table = as_table(source)
    hints, words = table._hints, Vocabulary(layout, table._hints)
    data = text = None
    if is_file(table._source):
        name, data = str(table._source), read_bytes(table._source)
        text = None if workbooks.is_workbook(data) else decoded(data, name, hints.encoding)
    try:
        with at(name):
            if text is not None:
                grid = finding.in_text(text, words)
            elif data is not None:
                shared = not table._last or bool(hints.used)
                grid = finding.in_workbook(data, words, hints, shared, layout.among_sheets)
            else:
                grid = object_grid(table._source)
        records = Records(f"{name}: sheet {grid.sheet!r}" if grid.sheet else name)
        records.doubts += grid.doubts
        with at(records.name):
            _Reading(grid, words, layout, hints, records).run()
            if table._last:
                hints.check()
    except LimitError as error:
        raise LimitError(f"{name}: {error}") from None
    return records


class _Reading:
    """One grid on its way into `records`. An index is a column's position, and a place a row's."""

    def __init__(self, grid: Grid, words: Vocabulary, layout: Layout, hints: Hints, records: Records) -> None:
        self.grid, self.layout, self.hints, self.records = grid, layout, hints, records
        self.heading = heading = Heading(grid, words, layout)
        self.titles, self.bare, self.found = heading.titles, heading.bare, heading.found
        self.rows, self.lines = heading.rows, heading.lines
        records.doubts += heading.doubts
        self.faults: dict[int, list[str]] = {}
        """By position among the rows."""
        self.gaps: set[int] = set()
        """The rows with an empty cell in a patchy column. They are records, unless they read as notes."""
        self.refusals: list[str] = []
        """What is wrong with whole columns."""

    def run(self) -> None:
        short = self._even_out()
        columns = {index: self._cells(index, self.rows) for index in self.found}
        mark = self._decimal_mark(columns.values())
        values = {index: cells.read(mark, self.hints.date_order) for index, cells in columns.items()}

        empty = [
            index
            for index in values
            if not self._required(index) and all(value is None for value in values[index])
        ]
        if empty and self.layout.chosen and self.rows:
            raise InputError(f"column {self.titles[empty[0]]!r} is empty")
        for index in sorted(values.keys() - empty):
            self._note_faults(index, values[index], columns[index].faulty)

        def has_figures(place: int) -> bool:
            return any(isinstance(own[place], float | bool) for own in values.values()) or any(
                _FIGURE.fullmatch(str(self.rows[place][index])) for index in self._numeric()
            )

        others = notes.other_rows(
            self.rows, self.bare, min(values), self.gaps.union(self.faults), short, has_figures
        )
        ends = [index for index, match in self.found.items() if match.key in ENDS]
        guesses = notes.lookalike_rows(self.rows, ends if len(ends) == 2 else [], self.faults, has_figures)
        others |= dict.fromkeys(guesses.others, True)
        if len(others) == len(self.rows):
            raise InputError("there are no rows under the header")
        keep = [True] * len(self.rows)
        for place in (*others, *self.faults):
            keep[place] = False
        records = self.records
        records.problems = {
            self.lines[at]: "; ".join(own) for at, own in self.faults.items() if at not in others
        }
        records.lines = list(compress(self.lines, keep))
        for index, match in self.found.items():
            cells = columns[index]
            if any(others.values()) and self._is_in_doubt(index, cells):  # perhaps only by a note or a total
                cells = self._cells(index, (row for at, row in enumerate(self.rows) if at not in others))
                cells.read(mark, self.hints.date_order)
            if index in empty:
                records.doubts += [f"column {self.titles[index]!r}: {own}" for own in cells.doubts.values()]
            else:
                records.columns[match.key] = list(compress(values[index], keep))
                self._check(index, cells, records.columns[match.key])
        if self.refusals:
            raise InputError("\n".join(filter(None, [*self.refusals, by_row(records.problems)])))
        for what in dict.fromkeys(guesses.unsure.values()):
            if lines := [self.lines[at] for at, own in guesses.unsure.items() if own == what and keep[at]]:
                records.doubts.append(f"row {listing(lines)} may be {what}, but is read as a record")
        self._tell(empty, [place for place in short if keep[place]], others)

    def _cells(self, index: int, rows: Iterable[Row]) -> Cells:
        match = self.found[index]
        column, source = self.layout.columns[match.key], Source(bool(self.grid.delimiter), self.grid.day_zero)
        return _CELLS.get(column.kind, Cells)(list(map(itemgetter(index), rows)), column, match, source)

    def _is_in_doubt(self, index: int, cells: Cells) -> bool:
        column = self.layout.columns[self.found[index].key]
        lacks_a_unit = cells.assumed and (column.usual is not None or cells.units)
        return bool(cells.doubts or lacks_a_unit or len(cells.units) > 1)

    def _decimal_mark(self, columns: Iterable[Cells]) -> str | None:
        """The table's one decimal mark, if the user names it or the cells show it."""
        if self.hints.decimal:
            return "." if self.hints.decimal == "point" else ","
        marks = {mark for cells in columns for mark in cells.marks}
        # Where the comma is the decimal mark, spreadsheets do not separate cells by it.
        if not marks and self.grid.delimiter == "," and not self._has_commas():
            return "."
        return marks.pop() if len(marks) == 1 else None

    def _required(self, index: int) -> bool:
        return self.found[index].key in self.layout.required

    def _numeric(self) -> list[int]:
        return [at for at, match in self.found.items() if self.layout.columns[match.key].is_numeric]

    def _has_commas(self) -> bool:
        return any("," in "".join(map(itemgetter(index), self.rows)) for index in self._numeric())

    def _even_out(self) -> list[int]:
        """Give all rows the header's width. Return those that lacked a named column."""
        width, comma, short = len(self.titles), self.grid.delimiter == ",", []
        named = max(index + 1 for index, title in enumerate(self.titles) if title)
        for place, row in enumerate(self.rows):
            if len(row) < width:
                if len(row) < named:
                    short.append(place)
                row += [""] * (width - len(row))
            elif len(row) > width and (stray := filled(row[width:])):
                self.faults[place] = [f"{stray[0]!r} is under no column; {_SHIFTED}"]
            elif len(row) > width and comma:  # 0,9 may have pushed an empty cell off the end
                self.faults[place] = [f"{len(row)} cells, but the header has {width}; {_SHIFTED}"]
        untitled = [index for index in range(1, width) if not self.titles[index]] if comma else []
        for index in untitled:
            for place, row in enumerate(self.rows):
                if row[index].isdigit():
                    self.faults[place] = [f"{row[index]!r} is under no column; {_SHIFTED}"]
        return short

    def _note_faults(self, index: int, values: list[object], faulty: bool) -> None:
        blank = NO_BLANK if self._required(index) else self.layout.columns[self.found[index].key].blank
        if self.found[index].key in self.layout.patchy:
            blank = None
            self.gaps.update(place for place, value in enumerate(values) if value is None)
        if faulty or (blank is not None and None in values):
            for place, value in enumerate(values):
                if value is None:
                    value = values[place] = _EMPTY if blank is NO_BLANK else blank
                if isinstance(value, InputError):
                    self.faults.setdefault(place, []).append(f"column {self.titles[index]!r}: {value}")

    def _check(self, index: int, cells: Cells, values: list[object]) -> None:
        key, place = self.found[index].key, f"column {self.titles[index]!r}"
        column = self.layout.columns[key]
        if self.hints.decimal:
            cells.doubts.pop("mark", None)
        try:
            doubts = list(doubts_of(self.titles[index], cells, column, values, self.grid.sheet is not None))
        except InputError as error:
            self.refusals.append(f"{place}: {error}")
            return
        self.records.doubts += [f"{place}: {doubt}" for doubt in doubts]
        if column.unit is None and cells.units:
            self.records.units[key] = min(cells.units).name

    def _tell(self, empty: list[int], short: list[int], others: dict[int, bool]) -> None:
        doubts = self.records.doubts
        doubts += self.heading.account(self.records.name, empty, others)
        if short:
            rows = listing(self.lines[place] for place in short)
            doubts.append(f"row {rows}: fewer cells than the header; the last ones count as empty")
        if skipped := sorted(place for place, said in others.items() if said):
            rows, start = listing(self.lines[place] for place in skipped), filled(self.rows[skipped[0]])[0]
            doubts.append(f"row {rows}: passed over as a note or a total: {titles_of([start])[0][:60]!r}")
