"""Columns of names, which stay as they are written unless they stand for no name at all."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from itertools import filterfalse
from typing import cast

from netrel.errors import InputError, listing
from netrel.tables.sources.grids import trimmed
from netrel.tables.values import escapes, placeholders
from netrel.tables.values.cells import Cells

ENDS = ("from", "to")
"""The keys of the columns that join rows to each other. A placeholder there would join strangers."""

_ORDINARY = re.compile(r"(?!Err:|percent-)(?=\D*\d)\w[ -~]*(?<! )", re.ASCII)
"""A name with a digit, which needs no trimming and can be no placeholder."""
_ORDINARY_LINES = re.compile(r"(?:(?!Err:|percent-)(?=\w)[ -/:-~]*+\d[ -~]*+(?<! )\n)*+", re.ASCII)
"""Such names, each with a line break after it."""
_GUARDED = re.compile(r"'+[=+\-@]")
_DELIMITER = re.compile(r"[,;\t]")
_NO_RISK = ("n/a", "none")


def _are_all_ordinary(names: Sequence[str]) -> bool:
    lines = "\n".join(names) + "\n"
    return bool(_ORDINARY_LINES.fullmatch(lines)) and lines.count("\n") == len(names)


class NameCells(Cells):
    """A column of the kind `text` or `texts`."""

    def _values(self, cells: Sequence[object]) -> list[object]:
        self._odd_ends: set[str] = set()
        is_text = self._column.kind == "text" and self._types == {str}
        if is_text and _are_all_ordinary(cast(Sequence[str], cells)):
            return list(cells)
        distinct = set(cells)
        if is_text:
            distinct = set(filterfalse(_ORDINARY.fullmatch, distinct))  # type: ignore[arg-type]
        convert = self._text if self._column.kind == "text" else self._texts
        values = {cell: self._value(cell, convert) for cell in distinct}
        if self._odd_ends:
            self.doubts["ends"] = (
                f"{listing(sorted(self._odd_ends))} may mean unknown or as above, but is read as the name "
                "of one node, which joins all the cables that end there"
            )
        return list(map(values.get, cells, cells))

    def _is_nothing(self, text: str) -> bool:
        if self._column.kind == "texts" and (
            text.casefold() in _NO_RISK or placeholders.is_question_mark(text)
        ):
            self._doubt("nothing", text, "is read as an empty cell")
            return True
        return False

    def _text(self, cell: object) -> str:
        if isinstance(cell, str):
            return escapes.decoded(unicodedata.normalize("NFC", self._name(cell)))
        if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
            raise InputError(f"expected a name, not the date or time {cell}; format the column as text")
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)

    def _texts(self, cell: object) -> list[str]:
        return list(filter(None, map(trimmed, self._text(cell).split("|"))))

    def _name(self, text: str) -> str:
        # An apostrophe guards a name such as "-" anywhere, and one such as =1+1 in a CSV file.
        if text[0] == "'" and (
            placeholders.needs_guard(text[1:]) or (self._source.is_text and _GUARDED.match(text))
        ):
            return text[1:]
        if "\n" in text and sum(bool(_DELIMITER.search(line)) for line in text.split("\n")) > 1:
            raise InputError("the cell seems to hold whole rows; is a quotation mark out of place?")
        if placeholders.is_ditto_mark(text) and self.match.key != "label":
            raise InputError(f"{text!r} is a ditto mark; write out the name, since rows may have been sorted")
        if text in ("NULL", "\\N"):
            self._doubt("null", text, "is read as a name, not as an empty cell")
        elif self.match.key in ENDS:
            if placeholders.is_question_mark(text):
                raise InputError(f"{text!r} names no node; give each unknown end a name of its own")
            if placeholders.may_be_no_name(text):
                self._odd_ends.add(text)
        return text
