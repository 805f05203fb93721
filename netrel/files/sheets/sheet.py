"""A first look at a table that has not been read yet: does it hold cables, and which column has the names?"""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from netrel.errors import at, warnings_heard
from netrel.files.register.layout import REGISTER
from netrel.storage.text import read_text
from netrel.tables import finding
from netrel.tables.headers import Matcher, plain
from netrel.tables.layouts import Layout
from netrel.tables.sources.grids import Grid, filled, object_grid
from netrel.tables.table import Hints, Source, Table, is_file, with_hints
from netrel.tables.values.flags import yes_or_no
from netrel.tables.vocabulary import Score, Vocabulary, titles_of


class Column(NamedTuple):
    """A header, and the first of the cells under it, as text."""

    title: str
    cells: list[str]

    def matches(self, names: Collection[str]) -> int:
        return sum(cell in names for cell in set(self.cells))

    def lists(self, names: Collection[str]) -> bool:
        """Whether it is a list of these names: it has few repeats, and they agree for the most part."""
        cells = [cell for cell in self.cells if cell]
        found = self.matches(names)
        return found > 0 and len(set(cells)) >= 0.8 * len(cells) and 2 * found >= min(len(cells), len(names))


@dataclass(frozen=True, eq=False)
class Sheet:
    """One sheet of a workbook or, if it has no `name`, the only table in its source."""

    source: Source
    hints: Hints
    grid: Grid
    name: str | None = None

    @cached_property
    def holds_a_table(self) -> bool:
        return sum(len(filled(row)) > 1 for row in self.grid.head) > 1

    def table(self) -> Table:
        """The sheet for the reader."""
        sheets = () if self.name is None else (self.name,)
        return with_hints(self.source, replace(self.hints, sheets=sheets), last=False)

    def with_names(self, layout: Layout, names: Collection[str]) -> "Sheet":
        """The sheet with a hint for the column that lists the `names`, where its cells show that.

        A hint such as name=ID may be meant for the register, so the cells outrank it. And that the register
        has no column of names, or of types, says nothing of this table, which needs one.
        """
        listed, hinted = self.name_column(layout, names), self._name_hints(layout)
        pairs = [pair for pair in self.hints.columns if pair not in hinted or (pair[1] and not listed)]
        if listed:
            self.hints.used.update(pair for pair in hinted if plain(pair[1]) == plain(listed.title))
            pairs.append(("name", listed.title))
        return replace(self, hints=replace(self.hints, columns=tuple(pairs)))

    def _name_hints(self, layout: Layout) -> list[tuple[str, str]]:
        """The hints for the column of names. In a table of types, the key `type` is one of them."""
        meaning = Matcher(layout.columns).meaning
        return [pair for pair in self.hints.columns if (match := meaning(pair[0])) and match.key == "name"]

    def score(self, layout: Layout) -> Score:
        return finding.header_of(self.grid, Vocabulary(layout, self.hints)).score

    def columns(self, layout: Layout) -> list[Column]:
        top = finding.header_of(self.grid, Vocabulary(layout, self.hints)).place
        rows = self.grid.head if is_file(self.source) else self.grid.whole(top)[0]
        columns = zip_longest(*map(titles_of, rows[top:]), fillvalue="")
        return [Column(title, cells) for title, *cells in columns]

    def has_rows(self, layout: Layout) -> bool:
        """Whether there is anything under the header. A template's sheet may be left empty."""
        return any(any(column.cells) for column in self.columns(layout))

    def marks(self) -> list[Column]:
        """The columns `source` and `target`, if they hold only yes and no, and so not the ends of cables."""
        return [
            column
            for column in self.columns(REGISTER)
            if plain(column.title) in ("source", "target")
            and all(yes_or_no(cell) is not None for cell in column.cells if cell)
        ]

    def name_column(self, layout: Layout, names: Collection[str]) -> Column | None:
        """The column that lists the `names` that the cables use, whatever its header.

        A hint settles a tie, or else a header that says so.
        """
        columns = self.columns(layout)
        hinted = {plain(header) for _, header in self._name_hints(layout)}
        meaning = Matcher(layout.columns).meaning
        keys = {column.title: match.key for column in columns if (match := meaning(column.title))}
        candidates = [
            column
            for column in columns
            if column.title
            and layout.columns[keys.get(column.title, "name")].kind == "text"
            and column.lists(names)
        ]
        return max(
            candidates,
            key=lambda column: (
                column.matches(names),
                plain(column.title) in hinted,
                keys.get(column.title) == "name",
            ),
            default=None,
        )

    def has_properties(self, layout: Layout, names: Column) -> bool:
        """Whether any column but that of the `names` says something of use."""
        meaning = Matcher(layout.columns).meaning
        hinted = {header: key for key, header in self.hints.columns}
        titles = [column.title for column in self.columns(layout) if column.title != names.title]
        matches = (meaning(hinted.get(title, title)) for title in titles)
        return any(match and match.key != "name" for match in matches)


def only_sheet(source: Source, hints: Hints, layout: Layout, name: str) -> Sheet:
    """The table in a text file or in memory. `name` is for one that is no file."""
    if not is_file(source):
        with at(name):
            return Sheet(source, hints, object_grid(source))
    with warnings_heard(only=True):  # the reader gives them
        text = read_text(source, encoding=hints.encoding)
    with at(str(source)):
        return Sheet(source, hints, finding.in_text(text, Vocabulary(layout, hints)))
