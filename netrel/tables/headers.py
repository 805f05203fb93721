"""What one header means. A table's column and a graph's attribute are matched here alike."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from netrel.tables.layouts import Column
from netrel.tables.units import Unit

_MAX_LENGTH = 200
_SIGNS = str.maketrans({"%": "percent", "ω": "ohm", "ł": "l"})
_REMARK = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*", re.DOTALL)
_YES_OR_NO = ("yn", "yesno", "10", "01", "truefalse", "tf", "1yes", "1yes0no", "janein")
_OTHER_WORDS = ("country", "county", "account", "model", "entity")
"""Like a key, and yet no misspelling of it."""


class Match(NamedTuple):
    """What a header means."""

    key: str
    unit: Unit | None = None
    reverse: bool = False
    """Whether it is a flag that says the opposite of the key, as `in service` does of `out_of_service`."""
    named: bool = False
    """Whether a hint chose it."""
    remark: str = ""
    """Words in the header that may be a unit or a coding, and were passed over."""


class Parts(NamedTuple):
    """A header, and what it has in brackets at its end, if it has brackets."""

    stem: str
    remark: str | None


class Matcher:
    """Gives a header its meaning among some columns.

    >>> from netrel.tables.layouts import FAULT_LOG
    >>> match = Matcher(FAULT_LOG.columns).meaning("MTTR (days)")
    >>> match.key, match.unit.name
    ('repair_hours', 'days')
    """

    def __init__(self, columns: Mapping[str, Column]) -> None:
        self._columns = columns
        self._spellings: dict[str, Match] = {}
        for key, column in columns.items():
            for name in (*column.names.split(), key):
                self._add_with_units(name, key)
                self._spellings[name] = Match(key)
            self._spellings |= dict.fromkeys(column.opposites.split(), Match(key, reverse=True))
        for key, column in columns.items():  # a key outranks another column's other names
            self._spellings[plain(key)] = Match(key, column.units.get(column.unit or ""))

    def _add_with_units(self, name: str, key: str) -> None:
        stem = plain(name)
        for spelling, unit in self._columns[key].units.items():
            if stem or len(spelling) > 1:  # one letter alone is no header
                self._spellings.setdefault(f"{stem}{spelling}", Match(key, unit))
                self._spellings.setdefault(f"{stem}in{spelling}", Match(key, unit))

    def meaning(self, title: str) -> Match | None:
        if match := self._spellings.get(plain(title[:_MAX_LENGTH])):
            return match
        stem, remark = parts_of(title)
        if remark is None or not (match := self.meaning(stem)):
            return None
        column, said = self._columns[match.key], plain(remark)
        if column.kind in ("flag", "status"):
            return match if said in _YES_OR_NO else None
        if said in column.units:
            return match._replace(unit=column.units[said])
        if not said or not column.is_numeric:
            return match
        if match.key == "cost":  # the budget is in its unit, whatever that is
            return match._replace(remark=remark)
        return None


def plain(title: str) -> str:
    """Without case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", title).casefold().translate(_SIGNS)
    return "".join(char for char in letters if char.isalnum() or char in "€$£")


def parts_of(title: str) -> Parts:
    found = _REMARK.fullmatch(title[:_MAX_LENGTH])
    return Parts(found[1], found[2]) if found else Parts(title, None)


def misspelt(title: str, keys: Iterable[str]) -> str | None:
    """The key that `title` is probably a misspelling of.

    >>> misspelt("Reliabilty", ["reliability", "count"]), misspelt("Country", ["count"])
    ('reliability', None)
    """
    name = plain(title[:_MAX_LENGTH])
    if name in _OTHER_WORDS:
        return None
    spellings = {plain(key): key for key in keys}
    near = difflib.get_close_matches(name, spellings, n=1, cutoff=0.8)
    return spellings[near[0]] if near else None
