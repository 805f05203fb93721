"""Turn the cells of one column into values."""

import datetime
import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from numbers import Real
from typing import cast

from netrel.errors import InputError
from netrel.tables.dates import LAST_YEAR, moment_of, year_of
from netrel.tables.headers import Match, plain
from netrel.tables.layouts import Column
from netrel.tables.sources.grids import MERGED, trimmed
from netrel.tables.table import hint
from netrel.tables.units import Unit
from netrel.tables.values import days, numbers
from netrel.tables.values.flags import yes_or_no

_FAILED = "failed failure fail fault event broken ausfall ausgefallen porucha awaria"
_SURVIVED = "censored right-censored suspended suspension survived survivor running working ok s c zensiert"
_STATES = dict.fromkeys(_FAILED.split(), True) | dict.fromkeys([*_SURVIVED.split(), "in service"], False)
_NOTHING = frozenset(("n/a", "na", "null", "\\n"))
_SHEET_ERROR = re.compile(
    r"#(N/A|NV|(DIV/0|VALUE|WERT|REF|BEZUG|NUM|NULL|SPILL)!|NAME\?|ERROR|FORMULA \(.*|##+)|Err:\d+"
)
_GUARDED = re.compile(r"'+[=+\-@]")
_DAY_ZERO = datetime.date(1899, 12, 30)
_NO_DATES = ("0001-01-01", "1753-01-01", "1899-12-30", "1899-12-31", "1900-01-01", "9999-12-31")


class Cells:
    """One column. `read` gives its values: None for an empty cell, and an InputError for a bad one."""

    def __init__(self, cells: Sequence[object], column: Column, match: Match, from_text: bool) -> None:
        self._from_text = from_text
        self.given, self._column, self.match = cells, column, match
        self._types = set(map(type, cells))
        if bool in self._types:  # True and 1 would be one key
            self.given = [str(cell) if isinstance(cell, bool) else cell for cell in cells]
        self._mark: str | None = None
        self._orders: tuple[str | None, str | None] = (None, None)
        self._words: set[str] = set()
        self.units = {match.unit} if match.unit else set[Unit]()
        """Those that the header and the cells state."""
        self.assumed = 0.0
        """The largest value that states no unit."""
        self.doubts: dict[str, str] = {}
        """An example of each kind of reading that is likely, but not certain."""
        self.faulty = False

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
        kind, cells = self._column.kind, self.given
        self._mark = mark
        if kind == "number" and mark and str in self._types:
            self._doubt_mark(mark)
        if kind == "number" and (quick := self._plain_numbers()) is not None:
            return list(quick)
        if kind in ("date", "year"):
            cells = [days.without_clock(trimmed(cell)) if isinstance(cell, str) else cell for cell in cells]
        distinct = set(cells)
        if kind in ("date", "year"):
            self._orders = order, days.order_shown(cell for cell in distinct if isinstance(cell, str))
        elif kind in ("flag", "status"):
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
        try:
            if isinstance(cell, str):
                cell = trimmed(cell)
                if not cell.strip("-–—"):
                    return None
                if cell.casefold() in _NOTHING and self._column.kind not in ("text", "texts"):
                    self._doubt("nothing", cell, "is read as an empty cell")
                    return None
                if cell in ("NULL", "\\N"):
                    self._doubt("null", cell, "is read as a name, not as an empty cell")
                if cell == MERGED:
                    raise InputError("the cell is merged with another; unmerge them and fill in each")
                if cell[0] in "#E" and _SHEET_ERROR.fullmatch(cell):
                    raise InputError(f"the cell holds the spreadsheet error {cell}")
            return convert(cell)
        except InputError as error:
            self.faulty = True
            return error

    def _text(self, cell: object) -> str:
        if isinstance(cell, str):  # an apostrophe guards a name such as =1+1 in a CSV file
            if cell.count("\n") and re.search(r"[,;\t].*\n.*[,;\t]", cell):
                raise InputError("the cell seems to hold whole rows; is a quotation mark out of place?")
            return unicodedata.normalize(
                "NFC", cell[1:] if self._from_text and _GUARDED.match(cell) else cell
            )
        if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
            raise InputError(f"expected a name, not the date or time {cell}; format the column as text")
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)

    def _texts(self, cell: object) -> list[str]:
        return list(filter(None, map(trimmed, self._text(cell).split("|"))))

    def _numbers(self, cell: object) -> float | list[float]:
        values = [
            self._number(item)
            for item in (map(trimmed, cell.split("|")) if isinstance(cell, str) else [cell])
        ]
        return values if len(values) > 1 else values[0]

    def _number(self, cell: object) -> float:
        column, unit = self._column, self.match.unit
        if isinstance(cell, str):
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
        elif isinstance(cell, datetime.timedelta) and "hours" in column.units:
            value, unit = cell.total_seconds() / 3600, column.units["hours"]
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

    def _flag(self, cell: object) -> bool:
        word = str(cell).casefold()
        if word == "f" and "t" in self._words:
            return self.match.reverse
        if (answer := yes_or_no(word)) is None:
            states = ", failed, censored" if self._column.kind == "status" else ""
            raise InputError(f"expected true or false (or yes, no, 1, 0{states}), not {cell!r:.60}")
        return answer != self.match.reverse

    def _status(self, cell: object) -> bool:
        """A word such as "failed" means what it says, whichever way round the header is."""
        word = str(cell).casefold()
        if word == "f" and "t" not in self._words:
            if self._words.isdisjoint("sc"):
                raise InputError("F may mean failed or false; write 1 or 0")
            return True
        return _STATES[word] if word in _STATES else self._flag(cell)

    def _date(self, cell: object, noon: bool = False) -> float | None:
        if not isinstance(day := self._day(cell), datetime.date):
            return year_of(day)
        if (spelt := str(day)[:10]) in _NO_DATES:
            self._doubt("null", spelt, "is how databases say that there is no date, and is read so")
            return None
        if isinstance(cell, datetime.date) and "1904-12" < spelt < "1906-02":
            raise InputError(
                f"{spelt} is how a year looks in a cell formatted as a date; format it as a number"
            )
        return moment_of(day) if noon else year_of(day)

    def _year(self, cell: object) -> float | None:
        return self._date(cell, noon=True)

    def _day(self, cell: object) -> object:
        if isinstance(cell, float | int) and cell <= LAST_YEAR:
            return cell
        text = str(cell).removesuffix(".0")
        if re.fullmatch(r"[1-7]\d{4}([.,]\d+)?", text):
            day = _DAY_ZERO + datetime.timedelta(int(text[:5]))
            self._doubt("day", text, f"is read as a spreadsheet's day number, {day}")
            return day
        if re.fullmatch(r"[12][.,'\s]\d{3}", text):  # a year, formatted as if it were an amount
            return text[0] + text[2:]
        return days.day_of(text, *self._orders) or cell

    def _doubt(self, kind: str, cell: str, reading: str) -> None:
        message = f"{cell!r} {reading}"
        self.doubts[kind] = min(message, self.doubts.get(kind, message))
