"""The head of a table: its titles, what each column means, and where the records begin."""

from collections.abc import Collection
from itertools import zip_longest

from netrel.errors import InputError, at, listing
from netrel.tables import finding
from netrel.tables.headers import Match, Unclear, parts_of
from netrel.tables.headers.matching import stated_factors
from netrel.tables.headers.unused import concern_over
from netrel.tables.headers.words import terms_in, words_of
from netrel.tables.layouts import NO_BLANK, Layout
from netrel.tables.lives import statuses
from netrel.tables.readings import ColumnReading, note_reading
from netrel.tables.sources.grids import HEAD, Grid, Row, filled
from netrel.tables.table import column_hint
from netrel.tables.units import spelt_out
from netrel.tables.values.flags import yes_or_no
from netrel.tables.vocabulary import Vocabulary, titles_of


class Heading:
    """A grid, parted into its header and the rows under it. An index is a column's position."""

    def __init__(self, grid: Grid, words: Vocabulary, layout: Layout) -> None:
        self._layout, self._words = layout, words
        header = finding.header_of(grid, words)
        top = header.place
        rows, lines = grid.whole(top)
        if not any(map(filled, rows[:HEAD])):
            raise InputError(f"there is no header in the first {HEAD} rows")
        self.bare = titles_of(rows[top])
        """The cells of the header's first row."""
        self.titles = header.joined or self.bare
        """Each column's header, with what other rows add to it."""
        line, start = lines[top], top + (2 if header.joined else 1)
        if line and start < len(rows) and words.is_units(rows[start], self.titles):
            self._add_units(titles_of(rows[start]))
            start += 1
        if top:
            self._add_units(list(map(self._unit_above, self.titles, titles_of(rows[top - 1]))))
        self.rows: list[Row] = rows[start:]
        self.lines = lines[start:]
        self.doubts: list[str] = []
        with at(f"row {line}" if line else "the header"):
            self.found: dict[int, Match] = words.match(self.titles, self._suits)
            self._check_costs()
            if layout.life:
                self._find_status()
                self._check_span()
        if wide := [lines[at] for at in range(top) if len(filled(rows[at])) >= max(len(self.found), 3)]:
            self.doubts.append(f"row {listing(wide)}: passed over, since the header is row {line}")
        if self.rows and words.score(titles_of(self.rows[0]), strictly=True).known > 2:
            self.doubts.append(f"row {self.lines[0]} looks like a second header, but is read as a record")

    def account(self, table: str, empty: Collection[int], notes: Collection[int]) -> list[str]:
        """Note how each column was read, and return the doubts. All rows must have the header's width.

        `empty` has the indices of the known columns without a value, and `notes` the positions of the rows
        that are no records.
        """
        doubts, harmless = [], []
        for index, title in enumerate(self.titles):
            if index in empty:
                note_reading(ColumnReading(table, title, None, "it is empty"))
            elif match := self.found.get(index):
                note_reading(ColumnReading(table, title, match.key, self._remark_on(match)))
            elif title or self._is_filled(index, notes):
                name = title or f"number {index + 1}"
                concern = self._concern_over(title) if self._is_filled(index, notes) else None
                note_reading(ColumnReading(table, name, None, concern or ""))
                if concern:
                    doubts.append(f"column {title!r} is not used: {concern}")
                else:
                    harmless.append(name)
        read = {match.key for index, match in self.found.items() if index not in empty}
        if self._layout.chosen:
            doubts.clear()
        elif harmless and self._layout.quiet_with not in read:
            doubts.append(f"ignored column {listing(harmless, most=50)}")
        if gaps := [
            self.titles[i] for i in empty if self._layout.columns[self.found[i].key].blank is NO_BLANK
        ]:
            doubts.append(f"column {listing(gaps)} is empty, so the table was read as if it were not there")
        return doubts

    def _add_units(self, cells: list[str]) -> None:
        units = [_unwrapped(cell) for cell in cells[: len(self.titles)]]
        self.titles = [
            f"{title} ({unit})" if unit else title for title, unit in zip_longest(self.titles, units)
        ]

    def _unit_above(self, title: str, cell: str) -> str:
        """The row over the header may have anything, so a cell counts only if it is a unit of its column."""
        alone, both = self._words.reading(title), self._words.reading(f"{title} ({_unwrapped(cell)})")
        if not (alone and cell and isinstance(both, Match) and self._words.is_unit(cell, both)):
            return ""
        if not isinstance(alone, Match) or not alone.unit or alone.unit.name == "fraction":
            return cell
        if both.unit != alone.unit:
            raise InputError(f"column {title!r}: the row above gives another unit, {cell!r}")
        return ""

    def _cells(self, index: int) -> list[object]:
        return filled(row[index] for row in self.rows if index < len(row))

    def _suits(self, index: int, match: Match) -> bool:
        column = self._layout.columns[match.key]
        if column.only_marks:
            return all(yes_or_no(cell) is not None for cell in self._cells(index) if str(cell).strip("-–—"))
        if match.rank and terms_in(self.titles[index]).intersection(column.groups.split()):
            cells = self._cells(index)
            return len(set(cells)) == len(cells)
        if words_of(parts_of(self.titles[index]).stem) in [(term,) for term in column.classes.split()]:
            cells = self._cells(index)
            return 2 * len(set(cells)) <= len(cells) and all(str(cell)[:1].isalpha() for cell in cells)
        return True

    def _is_filled(self, index: int, notes: Collection[int]) -> bool:
        return any(row[index] != "" for place, row in enumerate(self.rows) if place not in notes)

    def _remark_on(self, match: Match) -> str:
        column = self._layout.columns[match.key]
        if match.reverse:
            return "yes and no are reversed"
        if match.remark and match.key == "cost":
            return f"the values stay in {match.remark!r}"
        if match.remark:
            return f"{match.remark!r} is not understood, so the values stand as they are"
        if match.unit is None:
            return (
                f"in {spelt_out(column.unit)}, unless a cell says otherwise"
                if column.usual and column.unit
                else ""
            )
        factor = match.unit.size / column.units[column.unit].size if column.unit else 1
        stated = f"the unit is {spelt_out(match.unit.name)}"
        if factor == 1:
            return "" if match.unit.name == "fraction" else stated
        if factor.numerator == 1:
            return f"{stated}, so the values are divided by {factor.denominator:,}"
        return f"{stated}, so the values are multiplied by {float(factor):,.10g}"

    def _find_status(self) -> None:
        """Without a status all items count as failed, so no column that may be one is passed over."""
        if self._words.is_hinted("failed") or any(match.key == "failed" for match in self.found.values()):
            return
        unused = {
            index: set(titles_of(list(set(self._cells(index)))))
            for index in range(len(self.titles))
            if index not in self.found
        }
        if (index := statuses.status_column(unused, self.titles)) is not None:
            self.found = dict(sorted((self.found | {index: Match("failed")}).items()))
        elif all(match.key != "upper" for match in self.found.values()):
            doubts = [statuses.doubt_over(self.titles[index], cells) for index, cells in unused.items()]
            for doubt in filter(None, doubts):
                if self._layout.life == "time":
                    raise InputError(doubt)
                self.doubts.append(doubt)  # in an ageing test, it is usual that all fail

    def _check_span(self) -> None:
        """A start and an end may bound the time that an item was watched, or the time of its failure."""
        titles = {match.key: self.titles[index] for index, match in self.found.items()}
        start, end = titles.get("entry"), titles.get(self._layout.life or "")
        if not (start and end) or self._words.is_hinted("entry") or "entry" in start.casefold():
            return
        if (own := self._words.reading(start)) and isinstance(own, Match) and own.key == "entry":
            return
        bounds = (
            f"if it failed between them, give {column_hint('lower', start)} and {column_hint('upper', end)}"
        )
        if "failed" not in titles:
            watched = f"if each item was watched from one to the other, give {column_hint('entry', start)}"
            raise InputError(f"columns {start!r} and {end!r} have no status beside them; {watched}; {bounds}")
        self.doubts.append(
            f"columns {start!r} and {end!r} are read as the ages, not dates, between which each item was "
            f"watched; {bounds}"
        )

    def _check_costs(self) -> None:
        """A cost stays in its column's unit, such as k€, and a cost per length does not."""
        costs = {match.key: index for index, match in self.found.items() if match.key.startswith("cost")}
        if len(costs) > 1 and any(factor.times != 1 for factor in stated_factors(self.titles[costs["cost"]])):
            raise InputError(
                f"column {self.titles[costs['cost']]!r}: beside a cost per length, give the costs in full"
            )

    def _concern_over(self, title: str) -> str | None:
        """Why it may matter that a column is not used."""
        used = {match.key: self.titles[index] for index, match in self.found.items()}
        reading = self._words.reading(title)
        if reading is None:
            return (
                None
                if not (like := concern_over(title, self._layout.columns, used))
                else f"it looks like {like}"
            )
        keys = reading.keys if isinstance(reading, Unclear) else (reading.key,)
        if any(map(self._words.is_hinted, keys)) or keys in (("name",), ("year",)):
            return None
        if rivals := [key for key in keys if key in used]:
            doubt = f"it may be {rivals[0]}, but that is read from {used[rivals[0]]!r}"
            return (
                f"{doubt}; {column_hint(keys[0], title)} chooses it" if isinstance(reading, Match) else doubt
            )
        if not self._layout.columns[keys[0]].only_marks:
            return None
        return f"it would be the mark {keys[0]}, but not all its values are yes, no or empty"


def _unwrapped(unit: str) -> str:
    return unit[1:-1] if unit[:1] + unit[-1:] in ("()", "[]") else unit
