"""Turn the cells of one column into values."""

import datetime
import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from numbers import Real
from typing import NamedTuple, cast

from netrel.errors import InputError, listing
from netrel.tables.headers import Match, plain
from netrel.tables.layouts import Column
from netrel.tables.sources.grids import DAY_ZERO, MERGED, trimmed
from netrel.tables.sources.marked import Marked
from netrel.tables.table import hint
from netrel.tables.units import Unit
from netrel.tables.values import durations, numbers, placeholders
from netrel.tables.values.flags import yes_or_no

_NO_BOUND = frozenset(("inf", "+inf", "-inf", "infinity", "∞", "*", "nan"))
_NOTHING = frozenset(("n/a", "na", "null", "\\n"))
_SHEET_ERROR = re.compile(
    r"#(N/A|NV|(DIV/0|VALUE|WERT|REF|BEZUG|NUM|NULL|SPILL)!|NAME\?|ERROR|FORMULA \(.*|##+)|Err:\d+"
)
_MINUTES_AND_SECONDS = re.compile(r"\d+:\d\d")


class Source(NamedTuple):
    """What a cell's meaning depends on in the table that it comes from."""

    is_text: bool = False
    day_zero: datetime.date = DAY_ZERO


class Cells:
    """One column. `read` gives its values: None for an empty cell, and an InputError for a bad one.

    This class reads numbers and flags, and its subclasses names, dates and statuses.
    """

    def __init__(self, cells: Sequence[object], column: Column, match: Match, source: Source) -> None:
        self._source = source
        self.given, self._column, self.match = cells, column, match
        self._types = set(map(type, cells))
        if bool in self._types:  # True and 1 would be one key
            self.given = [str(cell) if isinstance(cell, bool) else cell for cell in cells]
        self._mark: str | None = None
        self._order: str | None = None
        self._counted: dict[tuple[str, str], set[object]] = defaultdict(set)
        self._words: set[str] = set()
        self.units = {match.unit} if match.unit else set[Unit]()
        """Those that the header and the cells state."""
        self.assumed = 0.0
        """The largest value that states no unit."""
        self.doubts: dict[str, str] = {}
        """An example of each kind of reading that is likely, but not certain."""
        self.faulty = False
        if Marked in self._types:
            self._unmark()

    def _unmark(self) -> None:
        """Keep the marks only where they may be the values' unit. A price has the unit of the budget."""
        if any(isinstance(cell, Marked) and cell.is_unsure for cell in self.given):
            self.doubts["formula"] = (
                "a formula holds 0, and may never have been calculated; recalculate the workbook and save it"
            )
        has_units = bool(self._column.units) and not self.match.key.startswith("cost")
        self.given = [
            cell.value if isinstance(cell, Marked) and not (has_units and cell.unit) else cell
            for cell in self.given
        ]
        self._types = set(map(type, self.given))

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks that the column shows."""
        if not self._column.is_numeric or str not in self._types:
            return set()
        items = "|".join(cell for cell in self.given if isinstance(cell, str))
        marks = [mark for mark in ".," if mark in items]
        if len(marks) == 1 and numbers.decimal_marks(items[:2000].split("|")[:-1]) == set(marks):
            return set(marks)
        return numbers.decimal_marks(set(items.split("|"))) if marks else set()

    def read(self, mark: str | None, order: str | None) -> list[object]:
        self._mark, self._order = mark, order
        values = self._values(self.given)
        if self._counted:
            counts = Counter[object]()
            for cell, count in Counter(self.given).items():
                counts[self._spelling(cell)] += count
            for (kind, reading), cells in self._counted.items():
                examples = listing(sorted(str(cell).removesuffix(".0") for cell in cells), most=4)
                count = sum(counts[cell] for cell in cells)
                rows = "1 row" if count == 1 else f"{count:,} rows"
                self.doubts[kind] = f"{examples}, in {rows}, is {reading}"
        return values

    def _values(self, cells: Sequence[object]) -> list[object]:
        kind, mark = self._column.kind, self._mark
        if kind == "number" and mark and str in self._types:
            self._doubt_mark(mark)
        if self._column.is_numeric and (quick := self._plain_numbers()) is not None:
            return list(quick)
        distinct = set(cells)
        if kind in ("flag", "status"):
            self._words = {trimmed(str(cell)).casefold() for cell in distinct}
        convert = getattr(self, f"_{kind}")
        values = {cell: self._value(cell, convert) for cell in distinct}
        if kind == "flag" and self.match.reverse and set(values.values()) == {False, None}:
            self.doubts["blank"] = "has only marks and empty cells, so an empty cell is read as no"
            values = {cell: value is None for cell, value in values.items()}
        return list(map(values.__getitem__, cells))

    def _doubt_mark(self, mark: str) -> None:
        """Beside 840, and with no other decimal in its column, 1.250 may well be thousands."""
        if not self.marks:
            cells = [cell for cell in self.given if isinstance(cell, str)]
            marked = {trimmed(cell) for cell in cells if mark in cell}
            doubtful = list(filter(numbers.is_doubtful, marked))
            if doubtful and any(cell.isdecimal() and len(cell) > 2 for cell in map(trimmed, cells)):
                self._doubt("mark", min(doubtful), f"is read as a decimal; {hint('decimal')} names the mark")

    def _plain_numbers(self) -> list[float] | None:
        """The usual column, of bare numbers within range, in one sweep."""
        column, cells, mark = self._column, self.given, self._mark
        if column.unit and self.match.unit and self.match.unit.name != column.unit:
            return None
        if self._types == {str}:
            text = "\n".join(cast(Sequence[str], cells))
            if not re.fullmatch(rf"[0-9\n{mark or ''}eE+-]*", text):
                return None
            cells = text.replace(",", ".").split("\n") if mark == "," else cells
        elif not self._types <= {float, int}:
            return None
        with suppress(ValueError, OverflowError):
            values = list(map(float, cast(Sequence[str | float], cells)))
            most = max(values)
            if (
                len(values) == len(self.given)
                and column.least <= min(values) <= most <= column.most
                and most < math.inf
            ):
                self.assumed = 0.0 if self.match.unit else most
                return values
        return None

    def _value(self, cell: object, convert: Callable[[object], object]) -> object:
        if self._column.open_ended and str(cell).strip().casefold() in _NO_BOUND:
            return None
        try:
            if isinstance(cell, str):
                cell = trimmed(cell)
                if placeholders.is_dash(cell) or self._is_nothing(cell):
                    return None
                if cell == MERGED:
                    raise InputError("the cell is merged with another; unmerge them and fill in each")
                if cell[0] in "#E" and _SHEET_ERROR.fullmatch(cell):
                    raise InputError(f"the cell holds the spreadsheet error {cell}")
            return convert(cell)
        except InputError as error:
            self.faulty = True
            return error

    def _spelling(self, cell: object) -> object:
        """A cell as it is when it is converted."""
        return trimmed(cell) if isinstance(cell, str) else cell

    def _is_nothing(self, text: str) -> bool:
        if text.casefold() == "nan":  # a calculation went wrong, as with a spreadsheet's error
            return False
        if text.casefold() in _NOTHING or (self._column.is_numeric and placeholders.says_unknown(text)):
            self._count("nothing", text, "read as an empty cell")
            return True
        return False

    def _numbers(self, cell: object) -> float | list[float]:
        values = [
            self._number(item)
            for item in (map(trimmed, cell.split("|")) if isinstance(cell, str) else [cell])
        ]
        return values if len(values) > 1 else values[0]

    def _number(self, cell: object) -> float:
        column, unit = self._column, self.match.unit
        if "hours" in column.units and (hours := self._duration(cell)) is not None:
            value, unit = hours, column.units["hours"]
        elif isinstance(cell, Marked):
            value, unit = cell.value, self._unit_shown(cell.unit)
        elif isinstance(cell, str):
            if cell.startswith(">") and column.unit == "megohms":  # the end of the meter's range
                self._doubt("range", cell, "is read as that limit")
                cell = cell[1:].strip()
            digits, sign = numbers.split(cell)
            if sign and (unit := column.units.get(plain(sign))) is None:
                raise InputError(f"expected a number, not {cell!r}: {sign!r} is no unit of this column")
            value = numbers.value_of(digits, self._mark)
            if numbers.is_doubtful(digits) and digits[-4] != self._mark:
                self._doubt(
                    "mark",
                    cell,
                    f"is read as thousands, unlike the decimals; {hint('decimal')} names the mark",
                )
        elif isinstance(cell, Real | Decimal):
            value = float(cell) if -1e308 < cell < 1e308 else math.inf  # type: ignore[operator]
        else:
            raise InputError(f"expected a number, not the {type(cell).__name__} {cell}")
        if not math.isfinite(value):
            raise InputError(f"expected a finite number, not {cell!r:.60}")
        if unit is None:
            self.assumed = max(self.assumed, value)
        else:
            self.units.add(unit)
            if column.unit and unit.name != column.unit:
                value = numbers.scaled(value, unit.size / column.units[column.unit].size)
        if not column.least <= value <= column.most:
            wanted = (
                f"between {column.least:g} and {column.most:g}"
                if column.most < math.inf
                else f"{column.least:g} or more"
            )
            may_be_percent = column.most == 1 and 1 < value <= 100 and "%" not in str(cell)
            percent = "; a percentage needs % in the cell or the header" if may_be_percent else ""
            raise InputError(f"must be {wanted}, not {cell}{percent}")
        return value

    def _unit_shown(self, sign: str) -> Unit | None:
        """The unit of a number whose format shows `sign` after it."""
        stated, shown = self.match.unit, self._column.units.get(plain(sign))
        if shown is None:
            if stated is None:
                self._doubt("format", sign, "in the cells' format is no unit of this column, and is ignored")
            return stated
        # A header that is just the key, as "reliability" is, has the key's unit only by default.
        if stated and stated.size != shown.size and stated.name != "fraction":
            raise InputError(f"the header says {stated.name}, but the cell's format shows {sign!r}")
        return shown

    def _duration(self, cell: object) -> float | None:
        """The hours in a cell such as 36:30, or None if it is none."""
        hours, stated = durations.hours_of(cell, self._source.day_zero), self.match.unit
        if hours is None or isinstance(cell, datetime.timedelta):
            return hours
        if self._column.unit == "years":
            raise InputError(f"expected a number, not the time {cell}")
        if stated and stated.name == "minutes" and _MINUTES_AND_SECONDS.fullmatch(str(cell)):
            raise InputError(f"{cell!r} may be hours and minutes, or minutes and seconds; write a number")
        may_be_clock = self._column.unit is None and not stated
        if isinstance(cell, datetime.date) or may_be_clock:
            self._doubt("duration", str(cell), f"is read as a duration of {hours:g} hours")
        return hours

    def _flag(self, cell: object) -> bool:
        word = str(cell).casefold()
        if word == "f" and "t" in self._words:
            return self.match.reverse
        if (answer := yes_or_no(word)) is None:
            states = ", failed, censored" if self._column.kind == "status" else ""
            raise InputError(f"expected true or false (or yes, no, 1, 0{states}), not {cell!r:.60}")
        return answer != self.match.reverse

    def _count(self, kind: str, cell: object, reading: str) -> None:
        """A doubt that will say how many rows it concerns."""
        self._counted[kind, reading].add(cell)

    def _doubt(self, kind: str, cell: str, reading: str) -> None:
        message = f"{cell!r} {reading}"
        self.doubts[kind] = min(message, self.doubts.get(kind, message))
