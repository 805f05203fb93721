"""The head of a table: its titles, what each column means, and where the records begin."""

from collections.abc import Collection

from netrel.errors import InputError, at, listing
from netrel.tables import finding
from netrel.tables.headers import Match
from netrel.tables.layouts import NO_BLANK, Layout
from netrel.tables.sources.grids import HEAD, Grid, Row, filled
from netrel.tables.vocabulary import Vocabulary, titles_of


class Heading:
    """A grid, parted into its header and the rows under it. An index is a column's position."""

    def __init__(self, grid: Grid, words: Vocabulary, layout: Layout) -> None:
        self._layout = layout
        top = finding.header_of(grid, words).place
        rows, lines = grid.whole(top)
        if not any(map(filled, rows[:HEAD])):
            raise InputError(f"there is no header in the first {HEAD} rows")
        self.bare = titles_of(rows[top])
        """The cells of the header's own row."""
        self.titles = self.bare
        """Each column's header, with what other rows add to it."""
        line, start = lines[top], top + 1
        if line and start < len(rows) and words.is_units(rows[start], self.titles):
            units = [unit.strip("()[]") for unit in titles_of(rows[start])] + [""] * len(self.titles)
            self.titles = [
                f"{own} ({unit})" if unit else own for own, unit in zip(self.titles, units, strict=False)
            ]
            start += 1
        self.rows: list[Row] = rows[start:]
        self.lines = lines[start:]
        with at(f"row {line}" if line else "the header"):
            self.found: dict[int, Match] = words.match(self.titles)
        self.doubts: list[str] = []
        if wide := [lines[at] for at in range(top) if len(filled(rows[at])) >= max(len(self.found), 3)]:
            self.doubts.append(f"row {listing(wide)}: passed over, since the header is row {line}")
        if self.rows and words.score(titles_of(self.rows[0])).known > 2:
            self.doubts.append(f"row {self.lines[0]} looks like a second header, but is read as a record")

    def account(self, table: str, empty: Collection[int], notes: Collection[int]) -> list[str]:
        """The doubts about the columns that were not used, once all rows have the header's width.

        `empty` has the indices of the known columns without a value, and `notes` the positions of the rows
        that are no records.
        """
        doubts = []
        ignored = [
            title or f"number {index + 1}"
            for index, title in enumerate(self.titles)
            if index not in self.found
            and (title or any(row[index] != "" for at, row in enumerate(self.rows) if at not in notes))
        ]
        if ignored and not self._layout.chosen:
            doubts.append(f"ignored column {listing(ignored, most=50)}")
        if gaps := [
            self.titles[i] for i in empty if self._layout.columns[self.found[i].key].blank is NO_BLANK
        ]:
            doubts.append(f"column {listing(gaps)} is empty, so the table was read as if it were not there")
        return doubts
