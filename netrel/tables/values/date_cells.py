"""Columns of dates and years, which old records often give roughly or not at all."""

import datetime
import re
from collections.abc import Sequence

from netrel.errors import InputError
from netrel.tables.dates import FIRST_YEAR, LAST_YEAR, may_be_month, moment_of, year_of
from netrel.tables.sources.grids import trimmed
from netrel.tables.values import days, vague_years
from netrel.tables.values.cells import Cells

_DAY_NUMBER = re.compile(r"[1-7]\d{4}([.,]\d+)?")
_GROUPED_YEAR = re.compile(r"[12][.,'\s]\d{3}")


class DateCells(Cells):
    """A column of the kind `date` or `year`."""

    def _values(self, cells: Sequence[object]) -> list[object]:
        bare = {
            cell: days.without_clock(trimmed(cell)) if isinstance(cell, str) else cell for cell in set(cells)
        }
        distinct = set(bare.values())
        self._shown = days.order_shown(cell for cell in distinct if isinstance(cell, str))
        self._has_fractions = any(map(_is_fraction, distinct))
        values = {cell: self._value(cell, self._date) for cell in distinct}
        return list(map({cell: values[own] for cell, own in bare.items()}.__getitem__, cells))

    def _spelling(self, cell: object) -> object:
        return days.without_clock(trimmed(cell)) if isinstance(cell, str) else cell

    def _is_nothing(self, text: str) -> bool:
        return False

    def _date(self, cell: object) -> float | None:
        text = str(cell).removesuffix(".0")
        if cell == datetime.time() or vague_years.is_no_date(text):  # a 0, formatted as a date, is a time
            return self._no_date(cell)
        day = self._day(cell, text)
        if not isinstance(day, datetime.date):
            if (year := year_of(day)) == 1900:
                self._count("1900", cell, "read as the year 1900, which databases also write for unknown")
            return year
        if vague_years.is_no_day(day):
            return self._no_date(cell)
        days_counted = day.toordinal() - self._source.day_zero.toordinal()
        if isinstance(cell, datetime.date) and FIRST_YEAR <= days_counted <= LAST_YEAR:
            raise InputError(
                f"{day:%Y-%m-%d} is how a year looks in a cell formatted as a date; format it as a number"
            )
        return moment_of(day) if self._column.kind == "year" else year_of(day)

    def _no_date(self, cell: object) -> float | None:
        self._count("no date", cell, "read as an empty cell, since that says there is no date")
        return None

    def _day(self, cell: object, text: str) -> object:
        """A date, or else whatever may be a year."""
        if isinstance(cell, float | int) and cell <= LAST_YEAR:
            if self._has_fractions:
                return cell
            if text[4:] == ".1":
                self._doubt("month", text, "is read as a tenth of the year, not as January or October")
            return text if may_be_month(text) else cell
        if _DAY_NUMBER.fullmatch(text):
            day = self._source.day_zero + datetime.timedelta(int(text[:5]))
            self._doubt("day", text, f"is read as a spreadsheet's day number, {day}")
            return day
        if _GROUPED_YEAR.fullmatch(text):  # a year, formatted as if it were an amount
            return text[0] + text[2:]
        if self._column.kind == "year" and (year := vague_years.rough_year(text)):
            self._count("rough", cell, "read as exact: as the year named, or the middle of the years named")
            return year
        return days.day_of(text, self._order, self._shown) or cell


def _is_fraction(cell: object) -> bool:
    """Whether a number has decimals that cannot be a month, as 2024.25 has."""
    if not isinstance(cell, float) or not FIRST_YEAR <= cell <= LAST_YEAR:
        return False
    return len(str(cell)) > len("2024.5") and not may_be_month(str(cell))
