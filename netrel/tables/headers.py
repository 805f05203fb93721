"""Which column of a table is which."""

import difflib
import re
import unicodedata
from collections import defaultdict
from typing import Any, NamedTuple

from netrel.errors import InputError, listing
from netrel.tables.layouts import Layout
from netrel.tables.sources.grids import MERGED, Row, trimmed
from netrel.tables.table import Hints
from netrel.tables.units import Unit

_SIGNS = str.maketrans({"%": "percent", "ω": "ohm", "ł": "l"})
_REMARK = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*", re.DOTALL)
_OTHER_WORDS = ("country", "county", "account", "model", "entity")
"""Like a key, and yet no misspelling of it."""
_YES_OR_NO = ("yn", "yesno", "10", "01", "truefalse", "tf", "1yes", "1yes0no", "janein")


class Match(NamedTuple):
    """What a header means."""

    key: str
    unit: Unit | None = None
    reverse: bool = False
    named: bool = False
    """Whether a hint chose it."""
    remark: str = ""
    """Words in the header that may be a unit or a coding, and were passed over."""


def plain(title: str) -> str:
    """Without case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", title).casefold().translate(_SIGNS)
    return "".join(char for char in letters if char.isalnum() or char in "€$£")


def titles_of(row: Row) -> list[str]:
    def title(cell: Any) -> str:
        return (
            "" if cell == MERGED else trimmed(cell) if isinstance(cell, str) else str(cell).removesuffix(".0")
        )

    return list(map(title, row))


class Vocabulary:
    """The headers that a layout and the user's hints give a meaning."""

    def __init__(self, layout: Layout, hints: Hints) -> None:
        self._layout, self._hints = layout, hints
        self._own = {
            plain(key): Match(key, column.units.get(column.unit or ""))
            for key, column in layout.columns.items()
        }
        self._others: dict[str, Match] = {}
        for key, column in layout.columns.items():
            for name in (*column.names.split(), key):
                for spelling, unit in column.units.items():
                    if name != "_" or len(spelling) > 1:
                        self._others.setdefault(plain(name) + spelling, Match(key, unit))
                        self._others.setdefault(f"{plain(name)}in{spelling}", Match(key, unit))
                self._others[name] = Match(key)
            self._others |= dict.fromkeys(column.opposites.split(), Match(key, None, True))

    def score(self, titles: list[str]) -> tuple[bool, int]:
        """Whether these could be the header, and how many of them have a meaning."""
        keys = {match.key for match in self._named(titles).values()}
        keys |= {match.key for title in titles if (match := self._meaning(title))}
        return bool(keys) and keys.issuperset(self._needed()), len(keys)

    def is_units(self, row: Row, titles: list[str]) -> bool:
        """Whether this row, just under the header, holds only units. A cable may well be named "m"."""
        named = self._named(titles)
        found = []
        for index, (title, cell) in enumerate(zip(titles, titles_of(row), strict=False)):
            if plain(cell) and (match := named.get(index) or self._meaning(title)):
                found.append(not _split(cell)[0] or plain(cell) in self._layout.columns[match.key].units)
        return bool(found) and all(found)

    def match(self, titles: list[str]) -> dict[int, Match]:
        """The columns that have a meaning, by position. Raises InputError where that would be a guess."""
        found = self._named(titles, note=True)
        taken = {match.key for match in found.values()}
        claims: dict[str, dict[int, Match]] = defaultdict(dict)
        for index, title in enumerate(titles):
            if index not in found and (match := self._meaning(title)) and match.key not in taken:
                claims[match.key][index] = match
        for key, rivals in claims.items():
            own = {index: match for index, match in rivals.items() if plain(titles[index]) == plain(key)}
            if len(own) > 1:
                raise InputError(f"column {titles[max(own)]!r} appears twice")
            if len(own or rivals) > 1:
                several = listing(titles[index] for index in rivals)
                raise InputError(
                    f"columns {several} could each be {key!r}; choose with --column {key}=HEADER"
                )
            found |= own or rivals
        absent = {plain(key): key for key in self._layout.columns if key not in taken and key not in claims}
        for index, title in enumerate(titles):
            if index not in found and not self._meaning(title):
                self._refuse_near_miss(title, absent)
        found = {index: found[index] for index in sorted(found) if index >= 0}
        keys = {match.key for match in found.values()}
        missing = [key for key in self._needed() if key not in keys]
        if missing or not keys:
            wanted = listing(missing) or f"among {listing(self._layout.columns)}"
            lost = [header for key, header in self._hints.columns if (key, header) not in self._hints.used]
            way_out = f"it has no {listing(lost)} either" if lost else "--column KEY=HEADER names another"
            raise InputError(
                f"no column {wanted} in the header, which has {listing(filter(None, titles), 20)}; {way_out}"
            )
        return found

    def _needed(self) -> list[str]:
        return list(self._layout.columns if self._layout.chosen else self._layout.required)

    def _meaning(self, title: str) -> Match | None:
        name = plain(title := title[:200])
        if match := self._own.get(name) or self._others.get(name):
            return match
        if (parts := _REMARK.fullmatch(title)) and (match := self._meaning(parts[1])):
            column = self._layout.columns[match.key]
            if column.kind in ("flag", "status"):
                return match if plain(parts[2]) in _YES_OR_NO else None
            if plain(parts[2]) in column.units or not plain(parts[2]):
                return match._replace(unit=column.units.get(plain(parts[2]), match.unit))
            if column.kind not in ("number", "numbers"):
                return match
            if match.key == "cost":  # the budget is in its unit, whatever that is
                return match._replace(remark=parts[2])
        return None

    def _named(self, titles: list[str], note: bool = False) -> dict[int, Match]:
        """The columns that the user named. A key that has none gets a position below 0."""
        found: dict[int, Match] = {}
        for place, (key, header) in enumerate(self._hints.columns):
            same = [index for index, title in enumerate(titles) if title == header.strip()] or [
                index
                for index, title in enumerate(titles)
                if plain(header) and plain(header) in (plain(title), plain(_split(title)[0]))
            ]
            if not (match := self._meaning(key)) or not (same := same if header else [-1 - place]):
                continue
            if note:
                self._hints.used.add((key, header))
                if len(same) > 1:
                    raise InputError(f"column {header!r} appears twice")
                if same[0] in found or any(other.key == match.key for other in found.values()):
                    raise InputError(f"--column {key}={header}: that key or header is named twice")
                match = self._as_named(key, match, titles[same[0]] if header else "")
            found[same[0]] = match
        return found

    def _as_named(self, key: str, match: Match, title: str) -> Match:
        """A header's own unit counts, unless the key insists on one."""
        column, (stem, remark) = self._layout.columns[match.key], _split(title)
        insists = match.unit is not None and plain(key) != plain(match.key)
        own = self._meaning(title)
        if own and own.key == match.key and own.reverse and not match.reverse:
            raise InputError(f"--column {key}={title}: the header says the reverse; leave the hint out")
        last = "".join(re.findall(r"%|[^\W_]+", stem)[-1:])  # a capital alone is seldom a unit
        unit = column.units.get(plain(remark or ("" if len(last) == 1 and last.isupper() else last)))
        if insists and unit and unit != match.unit and unit.name != "percent":
            raise InputError(f"--column {key}={title}: the header says {unit.name}")
        understood = unit or insists or column.kind not in ("number", "numbers") or not plain(remark)
        return match._replace(
            unit=match.unit if insists else unit or match.unit,
            named=insists or not unit,
            remark="" if understood else remark,
        )

    def _refuse_near_miss(self, title: str, absent: dict[str, str]) -> None:
        """A column that was meant to be read, and is ignored, would change the answer."""
        parts = _REMARK.fullmatch(title)
        if plain(title) in _OTHER_WORDS:
            return
        if parts and (match := self._meaning(parts[1])) and match.key in absent.values():
            key, problem = match.key, f"column {title!r}: cannot tell what {parts[2]!r} means"
            if opposites := self._layout.columns[key].opposites.split():
                choice = f"--column '{key}={title}' if 1 is {key}, or '{opposites[0]}={title}' if not"
                raise InputError(f"{problem}; give {choice}")
        elif not self._layout.chosen and (near := difflib.get_close_matches(plain(title), absent, 1, 0.8)):
            key, problem = absent[near[0]], f"unknown column {title!r}"
        else:
            return
        raise InputError(
            f"{problem}; did you mean {key!r}? "
            f"Say so with --column '{key}={title}', or deny it with --column {key}="
        )


def _split(title: str) -> tuple[str, str]:
    """A header, and what it has in brackets at its end."""
    parts = _REMARK.fullmatch(title[:200])
    return (parts[1], parts[2]) if parts else (title, "")
